"""Four theories of how risky the tax saved on interest is, as set out in Fernández (2007)."""

from dataclasses import dataclass

import numpy as np

from coclib import _checks as check
from coclib._checks import Floats, InputError
from coclib.valuation.discounting import check_growth

THEORIES = ("myers", "harris_pringle", "miles_ezzell", "fernandez")


@dataclass(frozen=True)
class TaxShield:
    """A theory: each year, ``saving`` per unit of opening debt is discounted at ``rate``."""

    theory: str
    unlevered_cost: float
    debt_cost: float
    tax: float

    @property
    def rate(self) -> float:
        return self.debt_cost if self.theory == "myers" else self.unlevered_cost

    @property
    def saving(self) -> float:
        r0, rd = self.unlevered_cost, self.debt_cost
        if self.theory == "fernandez":
            return self.tax * r0
        if self.theory == "miles_ezzell":  # each saving is safe during its own last year
            return self.tax * rd * (1 + r0) / (1 + rd)
        return self.tax * rd

    def risk_shifted(self, debt: Floats, shield_value: Floats) -> Floats:
        """The amount of debt whose business risk the owners bear: X in rE = r0 + (r0 - rD) X / E."""
        if self.theory == "myers":
            return debt - shield_value
        if self.theory == "miles_ezzell":
            return debt * (1 - self.tax * self.debt_cost / (1 + self.debt_cost))
        if self.theory == "fernandez":
            return debt * (1 - self.tax)
        return debt

    def value(self, debt: Floats, growth: float | None) -> Floats:
        """Value of the shields at dates 0..N for a debt schedule."""
        value = np.zeros_like(debt)
        if growth is not None and self.saving * debt[-1]:
            if self.theory == "myers":
                name = "the cost of debt, at which 'myers' discounts the tax shield"
                check_growth(growth, self.rate, name)
            value[-1] = self.saving * debt[-1] / (self.rate - growth)
        for t in reversed(range(len(debt) - 1)):
            value[t] = (self.saving * debt[t] + value[t + 1]) / (1 + self.rate)
        return value

    def debt_at_ratio(self, ratio: float, unlevered: Floats, growth: float | None) -> Floats:
        """The debt at dates 0..N that is ``ratio`` of a value which includes its own shields."""
        saving = self.saving * ratio  # per unit of firm value
        shield = np.zeros_like(unlevered)
        if growth is not None and saving:
            if growth >= self.rate - saving:
                raise InputError(
                    f"growth={growth:g} with debt_ratio={ratio:g}: the tax shield has no finite "
                    f"value unless growth is below {self.rate - saving:.2%}. Lower one of them."
                )
            if self.rate - saving - growth < 0.01 <= self.rate - growth:
                check.warn(
                    f"Growth of {growth:.2%} is within one point of the most that this debt ratio "
                    f"allows ({self.rate - saving:.2%}): small changes will swing the value."
                )
            shield[-1] = saving * unlevered[-1] / (self.rate - saving - growth)
        for t in reversed(range(len(shield) - 1)):
            shield[t] = (saving * unlevered[t] + shield[t + 1]) / (1 + self.rate - saving)
        return ratio * (unlevered + shield)

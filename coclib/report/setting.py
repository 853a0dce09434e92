"""The assumptions as they apply to one firm, with the gaps filled from its accounts."""

import math
from statistics import fmean
from typing import Any

from coclib._checks import InputError
from coclib.accounts.statements import Statements
from coclib.report.assumptions import INDUSTRIES, KEYS, Assumption, Assumptions

LARGE = 1e9  # euro of revenue from which we use the large firms' coverage table
WHEN_UNKNOWN = {
    "euro_rate": "It needs euro_rate in the assumptions: the euro that one unit of the currency buys.",
    "ebit_margin": "None of the last five years has both ebit and revenue; set ebit_margin.",
}


class Setting:
    def __init__(self, statements: Statements, given: Assumptions) -> None:
        self.statements = statements
        self.entries: dict[str, Assumption] = {name: given._entry(name) for name in KEYS}

        def fill(name: str, value: Any, origin: tuple[str, str] | None = None) -> None:
            self.entries[name] = given._entry(name, value, origin)

        source = "The accounts" if statements.currency else "Assumed: the accounts do not say"
        fill("currency", statements.currency or "EUR", (source, str(statements.years[-1])))
        rate = {"EUR": 1.0, "USD": self["dollar_rate"]}.get(self["currency"])
        fill("euro_rate", rate, ("Follows from the currency" if rate else "Not known", ""))
        if self["currency"] == "EUR" and self["euro_rate"] != 1:
            raise InputError(
                f"euro_rate={self['euro_rate']:g}, but the accounts are in euro. Set currency too."
            )
        if self["currency"] == "USD" and "dollar_rate" not in given.sources:  # one rate, two names
            self.entries["dollar_rate"] = max(
                self.entries["dollar_rate"], self.entries["euro_rate"], key=lambda e: not e.default
            )
        peers = INDUSTRIES.loc[self["industry"]].to_dict()
        fill("unlevered_beta", peers["unlevered_beta"])
        fill("correlation", peers["correlation"])
        fill("asset_volatility", peers["equity_volatility"] / (1 + peers["debt_to_equity"]))
        fill("plan_growth", self["growth"], ("The same as growth for ever", ""))
        margins = self.margins()
        years = f"{min(margins)} to {max(margins)}" if margins else ""
        fill(
            "ebit_margin",
            fmean(margins.values()) if margins else None,
            ("Mean of the accounts", years),
        )

    def __getitem__(self, name: str) -> Any:
        if (value := self.entries[name].value) is None:
            raise InputError(WHEN_UNKNOWN.get(name, f"It needs {name} in the assumptions."))
        return value

    def margins(self) -> dict[int, float]:
        get = self.statements.get
        return {
            year: get("ebit", year) / get("revenue", year)
            for year in self.statements.years[-5:]
            if get("revenue", year) > 0 and not math.isnan(get("ebit", year))
        }

    def is_large(self) -> bool:
        """False when the revenue or the euro rate is unknown."""
        return self.statements.get("revenue") * (self.entries["euro_rate"].value or 0) >= LARGE

    def revenue_in_euro(self) -> float:
        return self.statements.need("revenue") * self["euro_rate"]

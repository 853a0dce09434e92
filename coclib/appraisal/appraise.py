"""Everything that a report shows. Beyond the finding, each part is worked out when first asked for."""

from dataclasses import dataclass
from functools import cached_property, partial

from coclib.accounts import Statements, ratios
from coclib.accounts.ratio_analysis import Ratios
from coclib.appraisal import sensitivity
from coclib.appraisal.cross_checks import CrossCheck, cross_check
from coclib.appraisal.debt_routes import ROUTES, Route, rate_paid, route
from coclib.appraisal.finding import Finding, find
from coclib.appraisal.inputs import Anchor, Inputs
from coclib.appraisal.methods import METHODS
from coclib.appraisal.outcome import Outcome, attempt
from coclib.credit.altman import AltmanScore, altman_score

ALTMAN_MODELS = ("private", "non_manufacturing", "emerging_market")


@dataclass(frozen=True)
class Appraisal:
    firm: Statements
    inputs: Inputs
    finding: Finding

    @cached_property
    def grid(self) -> tuple[sensitivity.GridPoint, ...]:
        if not self.finding.value.result:
            return ()
        return sensitivity.by_rate_and_growth(self.inputs, self.finding.rates.wacc)

    @cached_property
    def drivers(self) -> tuple[sensitivity.Driver, ...]:
        value = self.finding.value.result
        return sensitivity.drivers(self.inputs, value.business) if value else ()

    @cached_property
    def cross_checks(self) -> dict[Anchor, CrossCheck]:
        return {method: cross_check(method, self.inputs) for method in METHODS}

    @cached_property
    def routes(self) -> dict[str, Outcome[Route]]:
        return {key: route(key, self.inputs) for key in ROUTES}

    @cached_property
    def rate_paid(self) -> float:
        return rate_paid(self.firm)

    @cached_property
    def altman(self) -> dict[str, Outcome[AltmanScore]]:
        return {model: attempt(partial(altman_score, self.firm, model)) for model in ALTMAN_MODELS}

    @cached_property
    def ratios(self) -> Ratios:
        return ratios(self.firm, tax=self.inputs.tax)


def appraise(inputs: Inputs) -> Appraisal:
    return Appraisal(inputs.firm, inputs, find(inputs))

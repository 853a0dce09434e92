"""How far the value moves when an assumption does. Each figure is a whole new valuation."""

from dataclasses import dataclass, replace
from functools import partial

from coclib.appraisal.finding import find
from coclib.appraisal.inputs import Inputs
from coclib.appraisal.outcome import attempt
from coclib.appraisal.value import value_at

POINT = 0.01


@dataclass(frozen=True)
class Driver:
    change: str
    effect: float  # on the business


@dataclass(frozen=True)
class GridPoint:
    growth: float
    wacc: float
    business: float


def by_rate_and_growth(inputs: Inputs, wacc: float) -> tuple[GridPoint, ...]:
    """The value on a grid of rates and growth, without points where growth reaches the WACC."""
    points = []
    for growth in (inputs.growth + step * POINT for step in (-1, 0, 1)):
        changed = inputs.but(growth=growth)
        for rate in (wacc + step * POINT for step in (-2, -1, 0, 1, 2)):
            if value := attempt(partial(value_at, changed, rate)).result:
                points.append(GridPoint(growth, rate, value.business))
    return tuple(points)


def drivers(inputs: Inputs, business: float) -> tuple[Driver, ...]:
    """One step in each assumption, the largest effect first."""
    trials = {
        "A margin one point lower": _leaner(inputs),
        "A risk-free rate one point higher": inputs.but(risk_free=inputs.risk_free + POINT),
        "Growth for ever one point lower": inputs.but(growth=inputs.growth - POINT),
        "The net assets fetching ten points less": inputs.but(
            recovery=max(inputs.recovery - 10 * POINT, 0)
        ),
    }
    if inputs.multiple:
        trials["A multiple of EBITDA one lower"] = inputs.but(
            multiple=max(inputs.multiple - 1, 0.1)
        )
    found = []
    for change, trial in trials.items():
        finding = attempt(partial(find, trial)).result
        value = finding.value.result if finding else None
        if value and (value.business != business or change.startswith("A margin")):
            found.append(Driver(change, value.business - business))
    return tuple(sorted(found, key=lambda driver: -abs(driver.effect)))


def _leaner(inputs: Inputs) -> Inputs:
    if not inputs.plan:
        return inputs.but(ebit_margin=(inputs.ebit_margin or 0) - POINT)
    scenarios = (replace(s, ebit=s.ebit - POINT * s.revenue[1:]) for s in inputs.plan.scenarios)
    return inputs.but(plan=replace(inputs.plan, scenarios=tuple(scenarios)))

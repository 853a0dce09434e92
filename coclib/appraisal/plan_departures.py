"""Where the user's plan departs from the firm's past."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from coclib.accounts import Statements
from coclib.accounts.normalising import working_capital, yearly_growth
from coclib.appraisal import history
from coclib.appraisal.own_work import OwnPlan, OwnScenario

LEAP = 1.5  # a year's revenue over that of the year before, or the other way round
STEP = 0.05  # in working capital over revenue, from the accounts to the plan's first year


@dataclass(frozen=True)
class Measure:
    label: str
    past: float  # NaN if the accounts do not show it
    period: str  # of the past
    planned: dict[str, float]  # by scenario
    tolerance: float  # the gap that needs no remark

    @property
    def departing(self) -> dict[str, float]:
        gaps = self.planned.items()
        return {name: figure for name, figure in gaps if abs(figure - self.past) > self.tolerance}


def measures(plan: OwnPlan, firm: Statements) -> list[Measure]:
    revenues, margins = history.revenues(firm), history.margins(firm)
    latest = revenues.get(firm.years[-1], math.nan)
    spent = [firm.get("capex", year) / revenue for year, revenue in revenues.items()]
    if not spent or math.isnan(sum(spent)):  # to stand still, a firm invests about what wears out
        spent = [firm.get("depreciation") / latest]
    last = str(firm.years[-1])
    recent = f"{min(revenues)} to {max(revenues)}" if len(revenues) > 1 else last
    growth = yearly_growth([*revenues.values()]) if len(revenues) > 1 else math.nan
    past = [
        ("Yearly growth of revenue", growth, recent, 0.05),
        ("EBIT margin, in the last year", margins.get(firm.years[-1], math.nan), last, 0.02),
        ("Capex, as a share of revenue", float(np.mean(spent)), recent, 0.03),
        (
            "Working capital over revenue, in the last year",
            working_capital(firm) / latest,
            last,
            0.05,
        ),
    ]
    by_scenario = {scenario.name: _figures(scenario) for scenario in plan.scenarios}
    return [
        Measure(
            label, figure, period, {name: own[i] for name, own in by_scenario.items()}, tolerance
        )
        for i, (label, figure, period, tolerance) in enumerate(past)
    ]


def _figures(plan: OwnScenario) -> list[float]:
    """In the order of `measures`. A share of no revenue is NaN."""
    first, last = plan.revenue[0] or math.nan, plan.revenue[-1] or math.nan
    return [
        yearly_growth([first, *plan.revenue[1:]]),
        float(plan.ebit[-1] / last),
        float(plan.capex.sum() / (plan.revenue[1:].sum() or math.nan)),
        float(plan.working_capital[-1] / last),
    ]


def departures(plan: OwnPlan, firm: Statements) -> Iterator[str]:
    def named(scenario: str) -> str:
        return f" ({scenario})" if len(plan.scenarios) > 1 else ""

    for measure in measures(plan, firm):
        if measure.departing:
            planned = " and ".join(f"{x:.1%}{named(name)}" for name, x in measure.departing.items())
            yield (
                f"The plan departs from the past. {measure.label}: {planned}, against "
                f"{measure.past:.1%} in the accounts of {measure.period}."
            )
    for scenario in plan.scenarios:
        before, after = scenario.revenue[:-1], scenario.revenue[1:]
        leaps = np.flatnonzero((before > 0) & ((after > LEAP * before) | (after < before / LEAP)))
        if len(leaps):
            change = after[leaps[0]] / before[leaps[0]] - 1
            year = plan.first_year + leaps[0]
            yield f"The plan's revenue changes by {change:+.0%} in {year}{named(scenario.name)}."
        opening, first = scenario.working_capital[:2]
        if before[0] > 0 and abs(first - opening * after[0] / before[0]) > STEP * after[0]:
            yield (
                f"The plan's working capital goes from {opening:,.0f} to {first:,.0f} in "
                f"{plan.first_year}{named(scenario.name)}. Check that it is the level, not the change."
            )
        if after[-1] > before[0] and scenario.capex.sum() < 0.75 * scenario.depreciation.sum():
            yield f"The plan grows, yet invests much less than its depreciation{named(scenario.name)}."

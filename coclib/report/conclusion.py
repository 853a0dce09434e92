"""The conclusion as one frozen record. The JSON's "conclusion" is this, name for name."""

from dataclasses import asdict, dataclass
from typing import Any

from coclib.appraisal.appraise import Appraisal
from coclib.appraisal.debt_routes import route
from coclib.appraisal.inputs import Anchor, Basis
from coclib.appraisal.rates import Line
from coclib.appraisal.sensitivity import Driver, GridPoint
from coclib.appraisal.value import Multiple, Value, shares, tax_saving
from coclib.report import words


@dataclass(frozen=True)
class ScenarioValue:
    name: str
    probability: float
    business: float  # by its cash flows
    equity: float | None


@dataclass(frozen=True)
class Conclusion:
    """The rate and the value that a report arrives at, with the steps between them.

    The main ones are ``unlevered_cost``, ``equity_cost`` and ``wacc``; then ``business``, ``equity``
    (all the shares) and ``stake_value``. Rates are decimals, and amounts are in whole units of the
    currency. If an amount is None, ``reason`` says why. Taught in Lecture 17.
    """

    date: str  # of the market figures
    valuation_date: str
    basis: Basis
    anchor: Anchor
    listed: bool
    summary: str
    record: str  # how these rules did against prices

    lines: tuple[Line, ...]  # they add up to the unlevered cost
    unlevered_cost: float
    promised_rate: float  # what lenders would ask of the firm as it is financed today
    debt_cost: float  # in the WACC
    debt_weight: float
    equity_cost: float
    wacc: float
    default_probability: float  # within a year, beyond a typical firm's

    stake: float
    control_discount: float
    marketability_discount: float

    scenarios: tuple[ScenarioValue, ...] = ()
    by_cash_flows: float | None = None
    by_multiple: Multiple | None = None
    going_concern: float | None = None
    break_up: float | None = None
    business: float | None = None
    factor: float | None = None  # of the range
    business_low: float | None = None
    business_high: float | None = None
    by_rate_and_growth: tuple[GridPoint, ...] = ()
    what_matters_most: tuple[Driver, ...] = ()

    bridge: dict[str, float] | None = None
    shortfall: float | None = None
    equity: float | None = None
    equity_low: float | None = None
    equity_high: float | None = None
    stake_pro_rata: float | None = None
    stake_value: float | None = None
    reason: str = ""


def conclusion_of(appraisal: Appraisal) -> Conclusion:
    inputs, finding = appraisal.inputs, appraisal.finding
    lenders = route("coverage", inputs).result
    is_rated = lenders and "debt_cost" not in inputs.given
    return Conclusion(
        date=inputs.market_date,
        valuation_date=inputs.valuation_date.isoformat(),
        basis=inputs.basis,
        anchor=inputs.anchor,
        listed=inputs.listed,
        summary=words.summary(inputs, finding),
        record=words.record(inputs, finding.value.result),
        lines=finding.lines,
        promised_rate=lenders.cost.cost_of_debt if lenders and is_rated else inputs.debt_cost,
        default_probability=inputs.default_probability,
        stake=inputs.stake,
        control_discount=inputs.control_discount,
        marketability_discount=inputs.marketability_discount,
        **asdict(finding.rates),
        **_amounts(appraisal),
    )


def _amounts(appraisal: Appraisal) -> dict[str, Any]:
    value, span = appraisal.finding.value.result, appraisal.finding.range
    if not (value and span):
        return {"reason": appraisal.finding.value.reason}
    business = {
        "scenarios": scenario_values(appraisal, value),
        "by_cash_flows": value.cash_flows,
        "by_multiple": value.multiple,
        "going_concern": value.going_concern,
        "break_up": value.break_up,
        "business": value.business,
        "factor": span.factor,
        "business_low": span.low.business,
        "business_high": span.high.business,
        "by_rate_and_growth": appraisal.grid,
        "what_matters_most": appraisal.drivers,
    }
    low, middle, high = span.low.shares, span.middle.shares, span.high.shares
    if not (low and middle and high):
        return business | {"reason": words.NO_DEBT}
    return business | {
        "bridge": dict(middle.bridge.steps),
        "shortfall": middle.bridge.shortfall,
        "equity": middle.equity,
        "equity_low": low.equity,
        "equity_high": high.equity,
        "stake_pro_rata": middle.pro_rata,
        "stake_value": middle.stake,
    }


def scenario_values(appraisal: Appraisal, value: Value) -> tuple[ScenarioValue, ...]:
    """The value of each scenario in the user's plan. With no such plan there are none."""
    inputs, found = appraisal.inputs, []
    for scenario, business in zip(value.scenarios, value.by_scenario) if inputs.plan else ():
        own = shares(inputs, business, tax_saving(inputs, scenario, appraisal.finding.rates.wacc))
        equity = own.equity if own else None
        found.append(ScenarioValue(scenario.name, scenario.probability, business, equity))
    return tuple(found)

"""The value at each method's rate, and whether its record on real prices lets it serve as a check."""

from dataclasses import dataclass

from coclib.appraisal.inputs import ANCHORS, Anchor, Inputs
from coclib.appraisal.methods import Estimate, estimate
from coclib.appraisal.outcome import Outcome, attempt
from coclib.appraisal.rates import Rates, with_debt
from coclib.appraisal.track_record import deciding_record
from coclib.appraisal.value import Value, value_at


@dataclass(frozen=True)
class Verdict:
    usable: bool
    why: str


@dataclass(frozen=True)
class CrossCheck:
    name: str
    estimate: Outcome[Estimate]
    verdict: Verdict
    rates: Rates | None
    value: Outcome[Value]


def verdict(method: Anchor, found: Estimate, inputs: Inputs) -> Verdict:
    if found.objection:
        return Verdict(False, f"{found.what} {found.objection}")
    if inputs.normal_ebit <= 0 and not inputs.plan:
        return Verdict(False, f"{found.what} With no profit, no rate gives a value to compare.")
    record = deciding_record(method, inputs)
    history = f"On such firms its values were typically {record.ratio:.1f} times the price."
    return Verdict(not record.misses_prices, f"{found.what} {history}")


def cross_check(method: Anchor, inputs: Inputs) -> CrossCheck:
    name, outcome = ANCHORS[method], estimate(method, inputs)
    if not (found := outcome.result):
        no_value = Outcome[Value](None, outcome.reason)
        return CrossCheck(name, outcome, Verdict(False, outcome.reason), None, no_value)
    rates = attempt(lambda: with_debt(found.unlevered_cost, inputs))
    value = attempt(lambda: value_at(inputs, rates.need().wacc))
    return CrossCheck(name, outcome, verdict(method, found, inputs), rates.result, value)

"""The valuation from end to end: one rate, one value, and the range that real prices allow."""

from dataclasses import dataclass

from coclib.appraisal.inputs import Inputs
from coclib.appraisal.outcome import Outcome, attempt
from coclib.appraisal.rates import Line, Rates, rate_lines, with_debt
from coclib.appraisal.track_record import range_factor
from coclib.appraisal.value import Shares, Value, shares, value_at


@dataclass(frozen=True)
class Level:
    business: float
    shares: Shares | None  # None if the debt is not known


@dataclass(frozen=True)
class Range:
    factor: float  # the business is divided and multiplied by it
    low: Level
    middle: Level
    high: Level


@dataclass(frozen=True)
class Finding:
    lines: tuple[Line, ...]
    rates: Rates
    value: Outcome[Value]
    range: Range | None  # None if there is no value

    @property
    def shares(self) -> Shares | None:
        return self.range.middle.shares if self.range else None


def find(inputs: Inputs) -> Finding:
    lines = rate_lines(inputs)
    rates = with_debt(sum(line.rate for line in lines), inputs)
    value = attempt(lambda: value_at(inputs, rates.wacc))
    return Finding(lines, rates, value, _range(inputs, value.result) if value.result else None)


def _range(inputs: Inputs, value: Value) -> Range:
    factor = range_factor(inputs)
    amounts = (value.business / factor, value.business, value.business * factor)
    return Range(factor, *(Level(a, shares(inputs, a, value.tax_saving)) for a in amounts))

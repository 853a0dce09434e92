"""How each method did against real prices, for firms of this size (the table "price_record")."""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from coclib.appraisal.inputs import Inputs
from coclib.tables import load

NEAR = 1.25  # a value within this factor of the price is near it
FEWEST_CASES = 50  # with which a size class can condemn or clear a method


@dataclass(frozen=True)
class Record:
    """``ratio`` is the median of value / price and ``error`` the median miss, with 95% intervals."""

    sample: str
    method: str
    listed: bool
    firms: str  # in words
    size: float  # the median: euro of EBIT if private, dollars of revenue if listed
    cases: int
    ratio: float
    ratio_low: float
    ratio_high: float
    error: float
    error_low: float
    error_high: float
    factor: float  # of the range that held half of the prices

    @property
    def misses_prices(self) -> bool:
        return self.ratio_low > NEAR or self.ratio_high < 1 / NEAR


@cache
def by_size(method: str, listed: bool) -> tuple[Record, ...]:
    """The size classes, smallest first. A row with no size pools several of them."""
    rows = load("price_record").dropna(subset="size").sort_values("size").reset_index()
    records = (Record(**{str(k): v for k, v in row.items()}) for row in rows.to_dict("records"))
    return tuple(r for r in records if r.method == method and r.listed == listed)


@cache
def pooled(method: str, listed: bool) -> Record:
    """The method's record on all the sales together, or on all the listed firms."""
    rows = load("price_record").loc["listed" if listed else "sales"].reset_index()
    (row,) = rows[rows["method"] == method].to_dict("records")
    return Record(**{str(name): value for name, value in row.items()})


def size_of(inputs: Inputs) -> float:
    return max(inputs.dollars if inputs.listed else inputs.euro_ebit, 1)


def record_of(method: str, inputs: Inputs) -> Record:
    """The method's record in the size class that is nearest to this firm."""
    classes = by_size(method, inputs.listed)
    return min(classes, key=lambda record: abs(math.log(record.size / size_of(inputs))))


def deciding_record(method: str, inputs: Inputs) -> Record:
    own = record_of(method, inputs)
    return own if own.cases >= FEWEST_CASES else pooled(method, inputs.listed)


def range_factor(inputs: Inputs) -> float:
    """How wide the range of values is, by the record of the method that sets the rate.

    It is interpolated between size classes, so that it never jumps.
    """
    classes = by_size(inputs.anchor, inputs.listed)
    sizes = np.log([record.size for record in classes])
    return float(np.interp(math.log(size_of(inputs)), sizes, [r.factor for r in classes]))

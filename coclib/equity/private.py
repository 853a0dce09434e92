"""The cost of capital that the prices of private firms imply.

The idea is the implied private company pricing line of Dohmeyer and Butler (2012), of whose paper we
have only the abstract. The line, the typical firm and the table "private_premiums" are our own.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import InputError
from coclib.equity.bottom_up import own_weight
from coclib.tables.lookup import table_of
from coclib.valuation import implied_rate


@dataclass(frozen=True)
class TypicalFirm:
    """Round figures near the middle of the firms, industries and countries that gave the prices."""

    ebitda_margin: float = 0.15
    ebit_margin: float = 0.12
    sales_to_capital: float = 2.0
    growth: float = 0.02
    tax: float = 0.27
    debt_weight: float = 0.22

    @property
    def ebit_share(self) -> float:
        """EBIT for each unit of EBITDA."""
        return self.ebit_margin / self.ebitda_margin

    @property
    def cash_share(self) -> float:
        """Next year's free cash flow for each unit of this year's EBITDA."""
        nopat = self.ebit_margin * (1 + self.growth) * (1 - self.tax)
        return (nopat - self.growth / self.sales_to_capital) / self.ebitda_margin


TYPICAL = TypicalFirm()


def price_line(ebitda: ArrayLike, multiples: ArrayLike) -> tuple[float, float]:
    """The level and the slope of multiple = level x ebitda ** slope, fitted to prices (lecture 15).

    It is a straight line in the logarithms, by least squares. The level is the multiple at an
    ``ebitda`` of 1, so give that in millions.

    >>> [round(x, 3) for x in price_line([1, 10, 100], [4, 6, 9])]
    [4.0, 0.176]
    """
    ebitda, multiples = labels.matched(ebitda=ebitda, multiples=multiples)
    sizes = check.array("ebitda", ebitda)
    paid = check.sized("multiples", multiples, len(sizes), "one for each firm")
    check.positive("ebitda", sizes.min())
    check.positive("multiples", paid.min())
    if sizes.min() == sizes.max():
        raise InputError("ebitda: a line needs firms of at least two sizes.")
    slope, intercept = np.polyfit(np.log(sizes), np.log(paid), 1)
    return float(np.exp(intercept)), float(slope)


def implied_unlevered_cost(multiple: float) -> float:
    """The rate with no debt at which a typical firm is worth this multiple of its EBITDA (lecture 15).

    The typical firm turns 53% of its EBITDA into next year's free cash flow, which grows by 2%.
    `implied_rate` gives the WACC that its buyer accepts. With 22% of debt and tax at 27%, the rate
    with no debt is WACC / (1 - 0.27 x 0.22).

    >>> round(implied_unlevered_cost(5), 3)
    0.141
    """
    price = check.positive("multiple", multiple)
    wacc = implied_rate(price=price, cash_flow=TYPICAL.cash_share, growth=TYPICAL.growth)
    return wacc / (1 - TYPICAL.tax * TYPICAL.debt_weight)


def private_multiple(ebitda: float, *, table: pd.DataFrame | None = None) -> float:
    """The multiple of EBITDA that private firms of this size sell for (lecture 15).

    ``ebitda`` is in whole euro. The multiple is read from the table "private_premiums".

    >>> round(private_multiple(1_000_000), 1)
    5.3
    """
    return _at_size(table, "ebitda", ebitda, "multiple")


def private_premium(ebit: float, *, table: pd.DataFrame | None = None) -> float:
    """What buyers of a private firm ask beyond the CAPM's rate, by its size (lecture 15).

    It is the rate that prices imply less the CAPM's, so it pays at once for small size, for shares
    that are hard to sell, and for a typical firm's chance of failure. ``ebit`` is a normal year's,
    in whole euro. The premium is read from the table "private_premiums".

    >>> round(private_premium(800_000), 3)
    0.055
    """
    return check.rate("The premium", _at_size(table, "ebit", ebit, "premium"))


def premiums_with_deals(
    ebitda: ArrayLike, multiples: ArrayLike, *, table: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The table "private_premiums", moved towards the prices of sales that you know of.

    Each sale's multiple is divided by the usual one for its ``ebitda``, in whole euro. A few prices
    prove little, so with n sales the median of those ratios gets a weight of n / (n + 10). Each
    premium then moves by as much as the rate that the new multiple implies (lecture 15).

    >>> moved = premiums_with_deals([1e6] * 10, [2 * private_multiple(1e6)] * 10)
    >>> round(private_multiple(1e6, table=moved) / private_multiple(1e6), 2)
    1.5
    """
    ebitda, multiples = labels.matched(ebitda=ebitda, multiples=multiples)
    usual = [private_multiple(size, table=table) for size in check.array("ebitda", ebitda)]
    paid = check.sized("multiples", multiples, len(usual), "one for each sale")
    check.positive("multiples", paid.min())
    factor = 1 + own_weight(len(paid)) * (np.median(paid / usual) - 1)

    rows = table_of("private_premiums", table, "multiple", "premium")
    before, after = rows["multiple"], rows["multiple"] * factor
    change = after.map(implied_unlevered_cost) - before.map(implied_unlevered_cost)
    return rows.assign(multiple=after, premium=(rows["premium"] + change).clip(lower=0))


def _at_size(table: pd.DataFrame | None, measure: str, size: float, column: str) -> float:
    """Between rows, in a straight line against the logarithm of the size. Beyond them, level."""
    rows = table_of("private_premiums", table, measure, column)
    sizes, values = rows[measure].to_numpy(dtype=float), rows[column].to_numpy(dtype=float)
    order = sizes.argsort()
    smallest = check.positive(f"The table's smallest {measure}", sizes.min())
    place = np.log(max(check.number(measure, size), smallest))
    return float(np.interp(place, np.log(sizes[order]), values[order]))

"""The cost of capital that the prices of private firms imply.

The idea is the implied private company pricing line of Dohmeyer and Butler (2012), of whose paper we
have only the abstract. The line, the typical firm and the table "private_premiums" are our own.
"""

from __future__ import annotations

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
    """Fit the line that says how the multiple paid for a firm rises with its size.

        multiple = level * ebitda ** slope

    This is a straight line in the logarithms, and is fitted by least squares. The result is the
    pair (level, slope). Taught in Lecture 15.

    Parameters
    ----------
    ebitda
        The EBITDA of each firm that was sold. Give it in millions, since the level is the multiple
        at an EBITDA of 1.
    multiples
        The price of each business over its EBITDA.

    Examples
    --------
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
    """The cost of capital without debt at which a typical firm is worth a given multiple.

        multiple       = 0.529 * (1 + wacc) ** 0.5 / (wacc - 0.02)
        unlevered_cost = wacc / (1 - 0.27 * 0.22)

    Our typical firm turns 52.9% of its EBITDA into next year's free cash flow, which grows by 2% a
    year. It pays tax at 27%, and debt is 22% of its value. `implied_rate` solves the first line for
    the WACC that its buyer accepts. Taught in Lecture 15.

    Parameters
    ----------
    multiple
        The price of the business over its EBITDA.

    Examples
    --------
    >>> round(implied_unlevered_cost(5), 3)
    0.141
    """
    price = check.positive("multiple", multiple)
    wacc = implied_rate(price=price, cash_flow=TYPICAL.cash_share, growth=TYPICAL.growth)
    return wacc / (1 - TYPICAL.tax * TYPICAL.debt_weight)


def private_multiple(ebitda: float, *, table: pd.DataFrame | None = None) -> float:
    """The multiple of EBITDA that private firms of a given size sell for.

        multiple = 5.35 * (ebitda / 1e6) ** 0.131

    That is our price line. The function reads it from the table "private_premiums", so the result
    is very close to it between the table's rows, and stays level beyond the first and the last.
    Taught in Lecture 15.

    Parameters
    ----------
    ebitda
        A normal year's EBITDA, in whole euro.
    table
        Your own version of that table, such as `premiums_with_deals` gives.

    Examples
    --------
    >>> round(private_multiple(1_000_000), 1)
    5.3
    """
    return _at_size(table, "ebitda", ebitda, "multiple")


def private_premium(ebit: float, *, table: pd.DataFrame | None = None) -> float:
    """The yearly return that buyers of a private firm ask above the CAPM's rate, by its size.

        premium = unlevered cost that prices imply - the CAPM's rate,  and at least 0

    It pays at once for small size, for shares that are hard to sell, and for a typical firm's
    chance of failure. The function reads it from our table "private_premiums". Between two rows it
    follows a straight line against the logarithm of EBIT, and beyond the ends it stays level.
    Taught in Lecture 15.

    Parameters
    ----------
    ebit
        A normal year's EBIT, in whole euro.
    table
        Your own version of that table, such as `premiums_with_deals` gives.

    Examples
    --------
    >>> round(private_premium(800_000), 3)
    0.055
    """
    return check.rate("The premium", _at_size(table, "ebit", ebit, "premium"))


def premiums_with_deals(
    ebitda: ArrayLike, multiples: ArrayLike, *, table: pd.DataFrame | None = None
) -> pd.DataFrame:
    """The table "private_premiums", moved towards the prices of sales that you know of.

        ratio        = median of multiples / private_multiple(ebitda)
        new multiple = old multiple * (1 + (ratio - 1) * n / (n + 10))

    Here n is the number of sales, so a few prices move the table only a little. Each premium then
    changes by as much as `implied_unlevered_cost` does, but never falls below 0. Give the result as
    ``table=`` to `private_premium` or `private_multiple`. Taught in Lecture 15.

    Parameters
    ----------
    ebitda
        The EBITDA of each firm that was sold, in whole euro.
    multiples
        The price of each business over its EBITDA.
    table
        Your own version of the table to start from.

    Examples
    --------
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
    """Read a column at a size: on a straight line against ln(size), and level beyond the ends."""
    rows = table_of("private_premiums", table, measure, column)
    sizes, values = rows[measure].to_numpy(dtype=float), rows[column].to_numpy(dtype=float)
    order = sizes.argsort()
    smallest = check.positive(f"The table's smallest {measure}", sizes.min())
    place = np.log(max(check.number(measure, size), smallest))
    return float(np.interp(place, np.log(sizes[order]), values[order]))

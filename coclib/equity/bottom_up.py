"""A beta from named comparables, and how far to trust it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table, cell
from coclib.valuation import unlever_beta

PERSISTENCE = 2 / 3  # of a beta's distance from the average (Blume 1975)
FEW_FIRMS = 10  # the number at which we give a group's own figure half the weight


@dataclass(frozen=True, repr=False)
class BottomUpBeta(ShowsWorking):
    """The result of `bottom_up_beta`.

    Attributes
    ----------
    beta
        The beta of the business without debt or cash, after shrinking if you asked for that.
    average
        The same, before any shrinking.
    std_error
        The standard error of the firms' mean. It is NaN (not a number) for a single firm.
    firms
        A row for each firm: its beta, debt_to_equity, unlevered beta, cash_to_value, and the beta
        corrected for cash.
    method
        "median" or "mean".
    """

    beta: float
    average: float
    std_error: float
    firms: pd.DataFrame
    method: str

    def _working(self) -> Table:
        specs = [".2f", ".0%", ".2f", ".0%", ".2f"]
        rows = [[str(name), *map(cell, values, specs)] for name, *values in self.firms.itertuples()]
        totals = {self.method.capitalize(): self.average, "Standard error": self.std_error}
        if self.beta != self.average:
            totals["After shrinking"] = self.beta
        rows += [[name, "", "", "", "", cell(value, ".2f")] for name, value in totals.items()]
        return Table(
            ["", "Beta", "Debt / equity", "Unlevered", "Cash / value", "Without cash"], rows
        )


def bottom_up_beta(
    comparables: pd.DataFrame, *, tax: float, average: str = "median", towards: float | None = None
) -> BottomUpBeta:
    """The beta of a business, from the betas of similar listed firms without their debt and cash.

        unlevered = beta / (1 + (1 - tax) * debt_to_equity)
        corrected = unlevered / (1 - cash_to_value)

    The result is the average of the corrected betas. Cash is taken out because its beta is 0, which
    makes a firm look safer than its business is. Taught in Lecture 13.

    Parameters
    ----------
    comparables
        A DataFrame with a row for each firm, and the columns beta and debt_to_equity. It may also
        have cash_to_value, which is cash over the value of the whole firm.
    tax
        Their tax rate, as a decimal.
    average
        "median" or "mean".
    towards
        The beta of a wider group of firms. If you give it, `shrink_beta` moves the average towards
        it.

    Returns
    -------
    BottomUpBeta
        It has the ``beta``, its ``std_error``, and the working for each of the ``firms``.

    Examples
    --------
    >>> import pandas as pd
    >>> peers = {"beta": [1.5, 0.9], "debt_to_equity": [1, 0], "cash_to_value": [0, 0.25]}
    >>> found = bottom_up_beta(pd.DataFrame(peers, index=["A", "B"]), tax=0.5)
    >>> round(found.beta, 2), round(found.std_error, 2)
    (1.1, 0.1)
    """
    check.choice("average", average, ["median", "mean"])
    if not isinstance(comparables, pd.DataFrame) or comparables.empty:
        raise InputError("comparables: expected a DataFrame with a row for each listed firm.")
    if absent := sorted({"beta", "debt_to_equity"} - set(comparables)):
        raise InputError(f"comparables has no column {', '.join(absent)}.")
    rows = []
    for name, firm in comparables.iterrows():
        try:
            unlevered = unlever_beta(firm["beta"], debt_to_equity=firm["debt_to_equity"], tax=tax)
            cash = check.share("cash_to_value", firm.get("cash_to_value", 0), below_one=True)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
        rows.append((firm["beta"], firm["debt_to_equity"], unlevered, cash, unlevered / (1 - cash)))
    columns = ["beta", "debt_to_equity", "unlevered", "cash_to_value", "corrected"]
    firms = pd.DataFrame(rows, index=comparables.index, columns=columns)
    centre = float(firms["corrected"].agg(average))
    std_error = float(firms["corrected"].std()) / math.sqrt(len(firms))
    beta = centre if towards is None else shrink_beta(centre, towards=towards, firms=len(firms))
    return BottomUpBeta(beta, centre, std_error, firms, average)


def shrink_beta(beta: float, *, towards: float, firms: int) -> float:
    """Move the beta of a small group of firms towards that of a wider group.

        shrunk = weight * beta + (1 - weight) * towards
        weight = 2/3 * firms / (firms + 10)

    Over time, measured betas move about a third of the way back to the average (Blume 1975). That
    we move a small group further is our own rule. Taught in Lecture 13.

    Parameters
    ----------
    beta
        The small group's average beta.
    towards
        The wider group's beta.
    firms
        The number of firms in the small group.

    Examples
    --------
    >>> round(shrink_beta(1.4, towards=0.8, firms=10), 2)
    1.0
    """
    weight = PERSISTENCE * own_weight(firms)
    return weight * check.number("beta", beta) + (1 - weight) * check.number("towards", towards)


def adjusted_beta(
    beta: float, *, std_error: float, peer_beta: float, peer_deviation: float
) -> float:
    """Move a measured beta towards that of similar firms, by Vasicek's (1973) adjustment.

        adjusted = weight * beta + (1 - weight) * peer_beta
        weight   = peer_deviation ** 2 / (peer_deviation ** 2 + std_error ** 2)

    The less exact the measurement, the further it moves. Taught in Lecture 07.

    Parameters
    ----------
    beta, std_error
        The measured beta and its standard error, such as `estimate_beta` gives.
    peer_beta, peer_deviation
        The mean and the standard deviation of the similar firms' betas.

    Examples
    --------
    >>> round(adjusted_beta(1.8, std_error=0.4, peer_beta=1.0, peer_deviation=0.3), 3)
    1.288
    """
    spread = check.positive("peer_deviation", peer_deviation) ** 2
    weight = spread / (spread + check.non_negative("std_error", std_error) ** 2)
    return weight * check.number("beta", beta) + (1 - weight) * check.number("peer_beta", peer_beta)


def pure_play_betas(betas: ArrayLike, revenue: pd.DataFrame) -> pd.Series:
    """The beta of each industry, from firms that sell in several industries.

        a firm's beta = sum of (its share of revenue * the industry's beta) + noise

    The industries' betas are found by least squares (Kaplan and Peterson 1998), and returned as a
    Series. This is our reading of the "adjusted" betas in Feldman (2005), Table 5.2. He describes
    the aim but gives neither the formula nor the data, so his figures cannot be reproduced. Taught
    in Lecture 07.

    Parameters
    ----------
    betas
        The beta of each firm.
    revenue
        A DataFrame of revenue, with a row for each firm and a column for each industry.

    Examples
    --------
    >>> import pandas as pd
    >>> sales = pd.DataFrame({"radio": [100, 50], "chips": [0, 50]})
    >>> pure_play_betas([0.8, 1.2], sales).round(2).to_dict()
    {'radio': 0.8, 'chips': 1.6}
    """
    if not isinstance(revenue, pd.DataFrame):
        raise InputError("revenue: expected a DataFrame with a column for each industry.")
    sales = check.array("revenue", revenue, dimensions=(2,))
    check.non_negative("revenue", sales.min())
    check.positive("Each firm's revenue", sales.sum(axis=1).min())
    betas = labels.like("betas", labels.column(betas), "revenue", revenue.index)
    y = check.sized("betas", betas, len(sales), "one for each firm")
    found, _, rank, _ = np.linalg.lstsq(sales / sales.sum(axis=1, keepdims=True), y)
    if rank < sales.shape[1]:
        raise InputError("The firms' mixes are too alike to tell the industries apart. Add firms.")
    return pd.Series(found, index=revenue.columns, name="beta")


def own_weight(firms: int) -> float:
    """The weight of a small group's own average against a wider one: firms / (firms + 10)."""
    firms = check.count("firms", firms)
    return firms / (firms + FEW_FIRMS)

"""Flows on dates of their own. A year is 365 days, as in Excel's XNPV and XIRR."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats, InputError
from coclib._times import times
from coclib.valuation.internal_rate import the_only

LOWEST, HIGHEST = -30.0, 700.0  # the range of ln(1 + rate) that a float can represent


def xnpv(rate: float, flows: ArrayLike, dates: Any = None) -> float:
    """The net present value of cash flows that fall on any dates.

        value = sum of flow / (1 + rate) ** (days / 365)

    The days are counted from the earliest date, and the value is for that date. A year has 365
    days, as in Excel's XNPV. Taught in Lecture 01.

    Parameters
    ----------
    rate
        The yearly discount rate, as a decimal.
    flows
        The cash flows. Money paid out is negative.
    dates
        One for each flow, in any order: dates, or texts such as "2024-12-31". Leave it out if
        ``flows`` is a Series that is labelled by its dates.

    Examples
    --------
    >>> round(xnpv(0.10, [-90, 121], ["2025-01-01", "2027-01-01"]), 2)
    10.0
    """
    amounts, years = _by_date(flows, dates)
    return float(
        (amounts / (1 + check.discount_rates("rate", check.number("rate", rate))) ** years).sum()
    )


def xirr(flows: ArrayLike, dates: Any = None) -> float:
    """The internal rate of return of cash flows that fall on any dates.

        0 = sum of flow / (1 + rate) ** (days / 365)

    It is the yearly rate at which `xnpv` is zero. Flows with several such rates, or none, are
    refused. Taught in Lecture 01.

    Parameters
    ----------
    flows
        The cash flows. Money paid out is negative.
    dates
        One for each flow, in any order: dates, or texts such as "2024-12-31". Leave it out if
        ``flows`` is a Series that is labelled by its dates.

    Examples
    --------
    >>> round(xirr([-100, 5, 105], ["2025-01-01", "2025-07-02", "2026-01-01"]), 4)
    0.1025
    """
    amounts, years = _by_date(flows, dates)
    roots = _roots(amounts[amounts != 0], years[amounts != 0])
    return the_only([float(np.expm1(root)) for root in roots], "Decide by xnpv.")


def _by_date(flows: ArrayLike, dates: Any) -> tuple[Floats, Floats]:
    """The net flow of each date, and the years since the first."""
    flows, dates = labels.matched(flows=flows, dates=dates)
    if dates is None and not isinstance(flows, pd.Series):
        raise InputError("Give the dates, or flows as a Series that is labelled by them.")
    given = (
        flows.index
        if dates is None
        else pd.Index(np.atleast_1d(dates) if np.isscalar(dates) else dates)
    )
    when = times(given)
    if not isinstance(when, pd.DatetimeIndex) or when.hasnans:
        raise InputError('dates: expected a date for each flow, such as "2024-12-31".')
    own = times(flows.index) if isinstance(flows, pd.Series) else None
    if isinstance(own, pd.DatetimeIndex) and own.sort_values().equals(when.sort_values()):
        when = own
    amounts = check.sized("flows", flows, len(when), "one for each date")
    days, place = np.unique((when.normalize() - when.normalize().min()).days, return_inverse=True)
    return np.bincount(place, amounts).astype(float), days / 365


def _roots(amounts: Floats, years: Floats) -> list[float]:
    """Every u at which the sum of amount x exp(-u x years) is zero.

    Multiplying each amount by (c - years), for a c at a change of sign, removes that change. By
    Rolle's theorem the new sum's roots separate the old one's. So go down to a sum with no change
    of sign, and so no root, and climb back.
    """
    signs, sizes = np.sign(amounts), np.log(np.abs(amounts))
    levels = []
    for change in np.flatnonzero(np.diff(signs)):
        levels.append((signs, sizes))
        factor = (years[change] + years[change + 1]) / 2 - years
        signs, sizes = signs * np.sign(factor), sizes + np.log(np.abs(factor))
    roots: list[float] = []
    for signs, sizes in reversed(levels):
        roots = _between([LOWEST, *roots, HIGHEST], signs, sizes, years)
    return roots


def _between(edges: list[float], signs: Floats, sizes: Floats, years: Floats) -> list[float]:
    """The roots of the sum, given edges with at most one root between each and the next."""
    from scipy.optimize import brentq  # slow to import

    def total(u: float) -> float:
        logs = sizes - u * years
        return float(signs @ np.exp(logs - logs.max()))

    values = [0.0 if abs(value) < 1e-13 else value for value in map(total, edges)]
    touching = [edge for edge, value in zip(edges[1:-1], values[1:-1]) if not value]
    crossed = [i for i in range(len(edges) - 1) if values[i] * values[i + 1] < 0]
    return sorted(touching + [brentq(total, edges[i], edges[i + 1], xtol=1e-14) for i in crossed])

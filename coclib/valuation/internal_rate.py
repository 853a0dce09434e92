"""Internal rates of return: the roots of NPV, a polynomial in x = 1 / (1 + rate)."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats, InputError

BLOCK = 8192  # rows solved together: few enough to stay in the processor's cache


def irr_roots(flows: ArrayLike) -> list[float]:
    """Every internal rate of return of a project, as a list from the lowest to the highest.

        0 = sum of flows[t] / (1 + rate) ** t,  for t = 0, 1, 2, ...

    Flows that change sign more than once can have several such rates. Only rates above -100% count,
    and the list is empty if there is none. Taught in Lecture 01.

    Parameters
    ----------
    flows
        One for each period, starting today. Money paid out is negative.

    Examples
    --------
    >>> [round(rate, 4) for rate in irr_roots([-100, 230, -132])]
    [0.1, 0.2]
    """
    amounts = np.trim_zeros(check.array("flows", labels.cash_flows("flows", flows)))
    if amounts.size == 0:
        raise InputError("flows are all zero, so every rate gives an NPV of zero.")
    polynomial = amounts[::-1] / np.abs(amounts).max()
    # Leave out last flows that are all but zero: np.roots would divide by them.
    polynomial = polynomial[np.argmax(np.abs(polynomial) > 1e-30) :]

    def is_root(x: float) -> bool:
        return bool(abs(np.polyval(polynomial, x)) <= 1e-13 * np.polyval(np.abs(polynomial), x))

    # Rounding splits a repeated root into near neighbours, some of them slightly complex.
    candidates = [z for z in np.roots(polynomial) if abs(z.imag) < 1e-3 * z.real]
    groups: list[list[float]] = []
    for x in sorted(z.real for z in candidates if z.imag == 0 or is_root(z.real)):
        if groups and x - groups[-1][-1] < 1e-3 * x and is_root((groups[-1][-1] + x) / 2):
            groups[-1].append(x)
        else:
            groups.append([x])
    return sorted(float(1 / np.mean(group) - 1) for group in groups)


def irr(flows: ArrayLike) -> Any:
    """The internal rate of return: the rate per period at which a project's NPV is zero.

        0 = sum of flows[t] / (1 + rate) ** t,  for t = 0, 1, 2, ...

    A project with several such rates, or none, is refused; `irr_roots` lists them all. Taught in
    Lecture 01.

    Parameters
    ----------
    flows
        One for each period, starting today. Money paid out is negative. A table with a row for each
        project gives one rate for each row. Rows with several rates or none then get NaN (not a
        number), with a single warning.

    Examples
    --------
    >>> round(irr([-100, 60, 60]), 4)
    0.1307
    """
    amounts = check.array("flows", labels.cash_flows("flows", flows), dimensions=(1, 2))
    if amounts.ndim == 2:
        return _irr_by_row(amounts)
    return the_only(irr_roots(amounts), "Decide by NPV; irr_roots lists them all.")


def mirr(flows: ArrayLike, finance_rate: float, reinvest_rate: float) -> float:
    """The modified IRR: the growth from what is paid, valued today, to what is received.

        paid     = sum of outflow[t] / (1 + finance_rate) ** t
        received = sum of inflow[t] * (1 + reinvest_rate) ** (N - t)
        mirr     = (received / paid) ** (1 / N) - 1

    The periods t run from 0, which is today, to N. Taught in Lecture 01.

    Parameters
    ----------
    flows
        One for each period. At least one must be negative (an outflow), and one positive.
    finance_rate
        The rate at which outflows are discounted, as a decimal.
    reinvest_rate
        The rate that inflows earn until the end, as a decimal.

    Examples
    --------
    >>> round(mirr([-120_000, 39_000, 30_000, 21_000, 37_000, 46_000], 0.10, 0.12), 4)
    0.1261
    """
    amounts = check.array("flows", labels.cash_flows("flows", flows))
    if not amounts.min() < 0 < amounts.max():
        raise InputError("flows need an outflow and an inflow to have a rate of return.")
    years = np.arange(len(amounts))
    paid = -np.minimum(amounts, 0) @ (1 + check.rate("finance_rate", finance_rate)) ** -years
    received = (
        np.maximum(amounts, 0) @ (1 + check.rate("reinvest_rate", reinvest_rate)) ** years[::-1]
    )
    return float((received / paid) ** (1 / years[-1]) - 1)


def the_only(roots: list[float], advice: str) -> float:
    """The one rate in ``roots``. None, or several, is an error."""
    if not roots:
        raise InputError("These flows have no internal rate of return: their NPV is never zero.")
    if len(roots) > 1:
        listed = ", ".join(f"{root:.2%}" for root in roots)
        raise InputError(
            f"These flows have {len(roots)} internal rates of return ({listed}). {advice}"
        )
    return roots[0]


def _irr_by_row(rows: Floats) -> Floats:
    blocks = (rows[start : start + BLOCK] for start in range(0, len(rows), BLOCK))
    rates = np.concatenate([_newton(np.ascontiguousarray(block.T)) for block in blocks])
    unsolved = np.flatnonzero(np.isnan(rates))
    has_both_signs = (rows[unsolved] > 0).any(axis=1) & (rows[unsolved] < 0).any(axis=1)
    for i in unsolved[has_both_signs]:
        if len(roots := irr_roots(rows[i])) == 1:
            rates[i] = roots[0]
    if (failed := np.flatnonzero(np.isnan(rates))).size:
        check.warn(
            f"{failed.size} of {len(rows)} rows have several internal rates of return or none, "
            f"and are NaN. The first is row {failed[0]}; irr_roots shows why."
        )
    return rates


def _newton(by_date: Floats) -> Floats:
    """Newton's method on many projects at once; NaN unless the root is proved the only one.

    Horner's partial sums are the values of the flows still to come. If at a root they never
    change sign, dividing the root out leaves a polynomial with no positive root.
    """
    x = np.full(by_date.shape[1], 0.9)
    with np.errstate(all="ignore"):
        for _ in range(30):
            value, slope = by_date[-1].copy(), np.zeros_like(x)
            for flow in by_date[-2::-1]:
                slope *= x
                slope += value
                value *= x
                value += flow
            step = value / slope
            x -= step
            moving = np.abs(step) > 1e-9 * np.abs(x)  # convergence is quadratic: 1e-18 is left
            if not moving.any():
                break
        to_come, lowest, highest = np.zeros((3, len(x)))
        for flow in by_date[:0:-1]:
            to_come *= x
            to_come += flow
            np.minimum(lowest, to_come, out=lowest)
            np.maximum(highest, to_come, out=highest)
        proved = ~moving & np.isfinite(x) & (x > 0) & ((lowest == 0) | (highest == 0))
        return np.where(proved, 1 / x - 1, np.nan)

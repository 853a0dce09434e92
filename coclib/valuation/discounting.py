"""Present values. Every function says at which date its first flow falls."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import InputError
from coclib._times import times

FASTEST_GROWTH = 0.06  # no rich economy grows faster for long, even with inflation
NEAR_GROWTH = 0.01  # a smaller gap between rate and growth gives a multiple above 100


def npv(rate: ArrayLike, flows: ArrayLike, *, first_period: float = 0) -> Any:
    """The net present value: what a project's cash flows are worth today.

        value = sum of flows[t] / (1 + rate) ** (first_period + t),  for t = 0, 1, ...

    The first flow falls today and is not discounted. Taught in Lecture 01.

    Parameters
    ----------
    rate
        The discount rate per period, as a decimal. A list of rates gives one value for each. If the
        rate changes from year to year, use `present_value`.
    flows
        One for each period. Money paid out is negative. A table with a row for each project gives
        one value for each row. Flows labelled by year are put in order, and a year that is left out
        has no flow.
    first_period
        When the first flow falls, in periods from now. Excel's NPV puts it one period away, which
        is ``first_period=1``.

    Examples
    --------
    >>> round(npv(0.10, [-500_000, 200_000, 300_000, 200_000]), 2)
    80015.03
    >>> round(npv(0.10, [-500_000, 200_000, 300_000, 200_000], first_period=1), 2)
    72740.93
    """
    flows = labels.cash_flows("flows", flows)
    if isinstance(flows, pd.DataFrame):
        rate = labels.like("rate", rate, "the projects in flows", flows.index)
    elif (
        isinstance(rate, pd.Series)
        and rate.index.dtype.kind != "f"
        and times(rate.index) is not None
    ):
        check.warn(
            "Each rate gives a value of its own. For a rate in each year, use present_value."
        )
    rates = check.discount_rates("rate", rate)
    amounts = check.array("flows", flows, dimensions=(1, 2))
    if rates.ndim == 1 and amounts.ndim == 2 and len(rates) != len(amounts):
        raise InputError(f"rate has {len(rates)} entries, but flows has {len(amounts)} rows.")
    dates = check.number("first_period", first_period) + np.arange(amounts.shape[-1])
    value = (amounts / (1 + rates[..., np.newaxis]) ** dates).sum(axis=-1)
    return float(value) if value.ndim == 0 else value


def present_value(rates: ArrayLike, flows: ArrayLike) -> float:
    """The value today of yearly cash flows, when each year has a discount rate of its own.

        value = flows[0] / (1 + rates[0])
                + flows[1] / ((1 + rates[0]) * (1 + rates[1])) + ...

    The first flow comes one year from now. Taught in Lecture 02.

    Parameters
    ----------
    rates
        The rate during each year, as decimals.
    flows
        The flow at the end of each year.

    Examples
    --------
    >>> round(present_value([0.10, 0.20], [110, 132]), 2)
    200.0
    """
    flows, rates = labels.timeline(flows=flows, rates=rates)
    amounts = check.array("flows", flows)
    yearly = check.sized("rates", rates, len(amounts), "one for each flow")
    if (yearly == -1).any():
        raise InputError("rates: a rate of -1 (-100%) cannot discount anything.")
    if yearly.max() > 1:  # one below -1 is let through: a year of negative equity implies it
        check.discount_rates("rates", yearly.max())
    factors = np.cumprod(1 + yearly)
    return float((amounts / factors).sum())


def annuity(rate: float, periods: float, payment: float = 1.0) -> float:
    """The value today of the same payment in each of several periods.

        value = payment * (1 - (1 + rate) ** -periods) / rate

    Each payment comes at the end of its period. At a rate of zero, the value is the sum of the
    payments. Taught in Lecture 01.

    Parameters
    ----------
    rate
        The discount rate per period, as a decimal.
    periods
        The number of payments.
    payment
        The amount of each. With the default of 1, the result is the annuity factor.

    Examples
    --------
    >>> round(annuity(0.08, 4, 9.60), 2)
    31.8
    """
    rate, periods = check.rate("rate", rate), check.non_negative("periods", periods)
    factor = -np.expm1(-periods * np.log1p(rate)) / rate if rate else periods
    return float(check.number("payment", payment) * factor)


def bond_price(
    *, face: float, coupon_rate: float, market_rate: float, years: float, payments_per_year: int = 1
) -> float:
    """The price of a bond: the value of its coupons, plus that of its face value at the end.

        price  = coupon * (1 - (1 + r) ** -n) / r + face / (1 + r) ** n
        coupon = face * coupon_rate / payments_per_year
        r      = market_rate / payments_per_year
        n      = years * payments_per_year

    The price is for the moment just after a coupon is paid. If n is not a whole number, the result
    is very close to the price without accrued interest. Taught in Lecture 01.

    Parameters
    ----------
    face
        The amount that is repaid at the end.
    coupon_rate
        A year's coupons over the face value, as a decimal.
    market_rate
        The yearly return that buyers ask on such bonds, as a decimal.
    years
        The time until the bond is repaid.
    payments_per_year
        The number of coupons in a year.

    Examples
    --------
    >>> round(bond_price(face=1000, coupon_rate=0.08, market_rate=0.10, years=10), 2)
    877.11
    """
    per_year = check.count("payments_per_year", payments_per_year)
    periods, face = check.positive("years", years) * per_year, check.non_negative("face", face)
    coupon = face * check.share("coupon_rate", coupon_rate) / per_year
    rate = check.rate("market_rate", market_rate) / per_year
    return annuity(rate, periods, coupon) + face / (1 + rate) ** periods


def bond_yield(
    *, price: float, face: float, coupon_rate: float, years: float, payments_per_year: int = 1
) -> float:
    """The yield to maturity: the yearly rate at which a bond's payments are worth its price.

        price = bond_price(face, coupon_rate, market_rate, years, payments_per_year)

    This is solved for market_rate, which must lie between -50% and 100%. The result is the rate per
    period times the number of periods in a year. Taught in Lecture 01.

    Parameters
    ----------
    price
        The price just after a coupon, in the same units as ``face``.
    face
        The amount that is repaid at the end.
    coupon_rate
        A year's coupons over the face value, as a decimal.
    years
        The time until the bond is repaid.
    payments_per_year
        The number of coupons in a year.

    Examples
    --------
    >>> round(bond_yield(price=877.11, face=1000, coupon_rate=0.08, years=10), 4)
    0.1
    """
    from scipy.optimize import brentq  # slow to import

    price, face = check.positive("price", price), check.positive("face", face)
    terms: dict[str, Any] = {
        "coupon_rate": coupon_rate,
        "years": years,
        "payments_per_year": payments_per_year,
    }

    def excess(rate: float) -> float:
        return bond_price(face=face, market_rate=rate, **terms) - price

    if excess(-0.5) < 0 or excess(1) > 0:
        raise InputError(
            f"price={price:g} gives no yield between -50% and 100%. Is it in the units of face?"
        )
    if coupon_rate and not 0.2 < price / face < 3:
        check.warn(
            f"price={price:g} is {price / face:.0%} of face={face:g}. Are both in the same units?"
        )
    return float(brentq(excess, -0.5, 1, xtol=1e-14))


def terminal_value(next_flow: float, *, rate: float, growth: float = 0.0) -> float:
    """The value of a cash flow that grows for ever (the Gordon growth model).

        value = next_flow / (rate - growth)

    The value is for the date one year before the first flow. Taught in Lecture 00.

    Parameters
    ----------
    next_flow
        The first flow.
    rate
        The yearly discount rate, as a decimal.
    growth
        The yearly growth of the flow, as a decimal. It must be below the rate.

    Examples
    --------
    >>> round(terminal_value(102, rate=0.10, growth=0.02), 2)
    1275.0
    """
    growth, rate = check.rate("growth", growth), check.rate("rate", rate)
    check_growth(growth, rate, "the discount rate")
    check_lasting_growth(growth)
    check_last_flow(check.number("next_flow", next_flow))
    return float(next_flow) / (rate - growth)


def check_last_flow(flow: float) -> None:
    if flow < 0:
        check.warn(
            "The flow that lasts for ever is negative, and owners would close such a business. "
            "Extend the plan until the flow has settled."
        )


def check_lasting_growth(growth: float) -> None:
    if growth > FASTEST_GROWTH + 1e-12:
        check.warn(
            f"Growth of {growth:.2%} for ever would outgrow the economy. Unless the currency has "
            "high inflation, keep it near the risk-free rate or below."
        )


def check_growth(growth: float, rate: float, rate_name: str) -> None:
    """Refuse perpetual growth at or above the rate that discounts it, and warn close below."""
    gap = round(rate - growth, 12)
    if gap <= 0:
        raise InputError(
            f"growth={growth:g} is not below {rate_name} ({rate:.2%}): flows that grow as fast "
            "as they are discounted have no finite value. Lower the growth rate."
        )
    if gap < NEAR_GROWTH:
        check.warn(
            f"Growth of {growth:.2%} is within one point of {rate_name} ({rate:.2%}): the terminal "
            f"value is {1 / gap:,.0f} times a year's flow, and small changes will swing it."
        )

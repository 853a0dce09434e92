"""From a plan's cash flows, or from a multiple, to the value of a business."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats, InputError
from coclib.valuation.discounting import check_last_flow, terminal_value


def discounted_cash_flow(
    flows: ArrayLike,
    *,
    rate: float,
    growth: float,
    mid_year: bool = True,
    elapsed: float = 0,
    can_close: bool = False,
) -> float:
    """The value today of a business's yearly cash flows, of which the last grows for ever.

        at year ends = sum of flows[t] / (1 + rate) ** t
                       + flows[N + 1] / (rate - growth) / (1 + rate) ** N
        at mid-year  = at year ends * (1 + rate) ** 0.5

    The years t of the plan run from 1 to N. Taught in Lecture 14.

    Parameters
    ----------
    flows
        The free cash flow of each year of the plan, and then of the first year after it.
    rate
        The yearly discount rate, usually the WACC, as a decimal.
    growth
        The yearly growth of the last flow, as a decimal. It must be below the rate.
    mid_year
        A firm earns all through the year, so on average a flow arrives half a year before the year
        ends. If True, every flow is discounted for half a year less, those after the plan too.
    elapsed
        The part of the plan, in years, that has passed by the valuation date. Its flows are left
        out, and the rest are that much nearer.
    can_close
        If True, the owners stop at the end of the year that suits them best. So they never pay for
        losses that are not won back later.

    Examples
    --------
    >>> round(discounted_cash_flow([100, 102], rate=0.10, growth=0.02, mid_year=False))
    1250
    >>> round(discounted_cash_flow([100, 102], rate=0.10, growth=0.02))
    1311
    >>> round(discounted_cash_flow([110, -50], rate=0.10, growth=0, mid_year=False, can_close=True))
    100
    """
    parts = present_values(flows, rate=rate, growth=growth, mid_year=mid_year, elapsed=elapsed)
    if check.flag("can_close", can_close):
        return float(max(0, parts.cumsum().max()))
    check_last_flow(parts[-1])
    return float(parts.sum())


def present_values(
    flows: ArrayLike, *, rate: float, growth: float, mid_year: bool = True, elapsed: float = 0
) -> Floats:
    """The terms of `discounted_cash_flow`: one for each planned year, and one for all the rest."""
    rate, mid_year = check.rate("rate", rate), check.flag("mid_year", mid_year)
    *planned, lasting = check.array("flows", *labels.timeline(flows=flows))
    if check.non_negative("elapsed", elapsed) > len(planned):
        raise InputError(f"elapsed={elapsed:g}: the plan has only {len(planned)} years.")
    factors = discount_factors(rate, len(planned), mid_year=mid_year, elapsed=elapsed)
    start_of_lasting = len(planned) - elapsed - (0.5 if mid_year else 0)
    after = lasting * terminal_value(1, rate=rate, growth=growth) / (1 + rate) ** start_of_lasting
    return np.append(planned * factors, after)


def discount_factors(rate: float, years: int, *, mid_year: bool, elapsed: float) -> Floats:
    """What 1 of each year's flow is worth today, if only the part still to come is counted."""
    ends = np.arange(1, years + 1) - elapsed
    to_come = ends.clip(0, 1)
    dates = ends - to_come / 2 if mid_year else ends
    return to_come / (1 + rate) ** dates


def implied_rate(*, price: float, cash_flow: float, growth: float) -> float:
    """The return that a buyer accepts: the rate at which a growing flow is worth the price paid.

        price = cash_flow * (1 + rate) ** 0.5 / (rate - growth)

    This is solved for the rate, as a quadratic in x = (1 + rate) ** 0.5. Flows come in the middle
    of each year. With flows at year ends, the rate would be cash_flow / price + growth. Taught in
    Lecture 15, on the prices of private firms.

    Parameters
    ----------
    price
        What was paid for the business.
    cash_flow
        Next year's free cash flow.
    growth
        Its yearly growth for ever, as a decimal.

    Examples
    --------
    >>> round(implied_rate(price=1311, cash_flow=100, growth=0.02), 4)
    0.1
    """
    cash_yield = check.positive("cash_flow", cash_flow) / check.positive("price", price)
    x = (cash_yield + (cash_yield**2 + 4 * (1 + check.rate("growth", growth))) ** 0.5) / 2
    return float(x**2 - 1)


@check.each_warning_once()
def value_by_multiple(
    earnings: float,
    multiples: ArrayLike,
    *,
    listed_rate: float | None = None,
    rate: float | None = None,
    growth: float = 0.0,
) -> float:
    """The value of a firm from the multiples of similar firms, such as EBITDA times EV/EBITDA.

        value = earnings * median of multiples * scale
        scale = (listed_rate - growth) / (rate - growth),  or 1 if you give no rates

    A multiple is roughly 1 / (rate - growth), so listed firms' multiples contain their own discount
    rate. The scale allows for a firm whose rate is higher. It is our rule. Taught in Lecture 14.

    Parameters
    ----------
    earnings
        The firm's normal earnings, of the kind that the multiples use.
    multiples
        One multiple, or one for each similar firm. Any of zero or less is left out, with a warning.
    listed_rate, rate
        The listed firms' discount rate and this firm's, as decimals. Give both or neither.
    growth
        The yearly growth of all these firms for ever, as a decimal.

    Examples
    --------
    >>> value_by_multiple(100, [7, 8, 15])
    800.0
    >>> round(value_by_multiple(100, 8, listed_rate=0.08, rate=0.10, growth=0.02))
    600
    """
    given = np.atleast_1d(check.array("multiples", labels.column(multiples), dimensions=(0, 1)))
    check.positive("multiples", float(given.max()))
    if left_out := int((given <= 0).sum()):
        check.warn(f"A firm with a loss has no multiple: {left_out} of {len(given)} were left out.")
    value = check.positive("earnings", earnings) * float(np.median(given[given > 0]))
    if listed_rate is None and rate is None:
        return value
    own = terminal_value(1, rate=check.rate("rate", rate), growth=growth)
    listed = terminal_value(1, rate=check.rate("listed_rate", listed_rate), growth=growth)
    return value * own / listed


def value_in_distress(
    going_concern: float, *, default_probability: float, forced_sale: float, years: float = 1
) -> float:
    """The value of a business that may default, and would then have to be sold in a hurry.

        value = (1 - p) * going_concern + p * forced_sale
        p     = 1 - (1 - default_probability) ** years

    The chance of default belongs here, in the value, and not in the discount rate. Taught in
    Lecture 14.

    Parameters
    ----------
    going_concern
        The value of the business if it carries on.
    default_probability
        The chance of default in one year, as a decimal.
    forced_sale
        What the business would bring after a default. See `closing_value`.
    years
        For how many years the firm runs that risk.

    Examples
    --------
    >>> round(value_in_distress(1000, default_probability=0.1, forced_sale=400, years=2))
    886
    """
    yearly = check.share("default_probability", default_probability)
    survival = (1 - yearly) ** check.positive("years", years)
    failed = (1 - survival) * check.non_negative("forced_sale", forced_sale)
    return float(survival * check.non_negative("going_concern", going_concern) + failed)


def closing_value(net_assets: float, *, recovery: float, closing_cost: float = 0) -> float:
    """What is left if a business is closed and its assets are sold.

        value = recovery * net_assets - closing_cost,  and at least 0

    This is the least that a business is worth, since its owners can choose to close it. Taught in
    Lecture 14.

    Parameters
    ----------
    net_assets
        The book value of what the business uses: its net operating assets.
    recovery
        The share of that value that a sale would bring, as a decimal.
    closing_cost
        What it costs to close, as an amount.

    Examples
    --------
    >>> closing_value(2750, recovery=0.5, closing_cost=300)
    1075.0
    """
    sold = check.share("recovery", recovery) * check.number("net_assets", net_assets)
    return max(sold - check.non_negative("closing_cost", closing_cost), 0.0)

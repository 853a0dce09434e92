"""The market's own inputs: the premium that prices imply, and a country's addition to it."""

import numpy as np

from coclib import _checks as check
from coclib._checks import InputError


def implied_premium(
    *, price: float, cash_flow: float, growth: float, risk_free: float, years: int = 5
) -> float:
    """The market risk premium that today's share prices imply, by Damodaran's method.

        price   = sum of cash_flow * (1 + growth) ** t / (1 + r) ** t
                  + after / (1 + r) ** years
        after   = cash_flow * (1 + growth) ** years * (1 + risk_free) / (r - risk_free)
        premium = r - risk_free

    This is solved for r, with t from 1 to ``years``. After those years, the payouts grow for ever
    at the risk-free rate. The example is the S&P 500 in January 2008. Taught in Lecture 13.

    Parameters
    ----------
    price
        The level of the share index.
    cash_flow
        Last year's dividends and buybacks, in index points.
    growth
        Their yearly growth in the first years, as a decimal.
    risk_free
        The yearly risk-free rate, as a decimal.
    years
        How long that growth lasts.

    Examples
    --------
    >>> round(implied_premium(price=1468.36, cash_flow=59.03, growth=0.05, risk_free=0.0402), 4)
    0.0437
    """
    from scipy.optimize import brentq

    price, risk_free = check.positive("price", price), check.rate("risk_free", risk_free)
    dates = np.arange(1, check.count("years", years) + 1)
    payouts = check.positive("cash_flow", cash_flow) * (1 + check.rate("growth", growth)) ** dates

    def overvaluation(premium: float) -> float:
        discount = (1 + risk_free + premium) ** dates
        after = payouts[-1] * (1 + risk_free) / premium
        return float((payouts / discount).sum() + after / discount[-1] - price)

    if overvaluation(1) > 0:
        raise InputError(
            f"cash_flow={cash_flow:g} on price={price:g} implies a premium above 100%. Give both "
            "in index points."
        )
    return float(brentq(overvaluation, 1e-12, 1))


def country_premium(default_spread: float, *, relative_volatility: float = 1.5234) -> float:
    """What a country's risk adds to the market risk premium of a mature market.

        premium = default_spread * relative_volatility

    The example is Italy in January 2026. Taught in Lecture 13.

    Parameters
    ----------
    default_spread
        What the government's bonds yield above safe bonds, as a decimal.
    relative_volatility
        The volatility of shares over that of government bonds. The default is Damodaran's figure
        for emerging markets in January 2026.

    Examples
    --------
    >>> round(country_premium(0.01618), 4)
    0.0246
    """
    spread = check.share("default_spread", default_spread)
    return spread * check.positive("relative_volatility", relative_volatility)

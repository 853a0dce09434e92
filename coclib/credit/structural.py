"""Merton's (1974) model: the owners hold a call on the assets, struck at what the firm owes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from coclib import _checks as check
from coclib._checks import Floats, InputError
from coclib._display import ShowsWorking, Table, steps


@dataclass(frozen=True, repr=False)
class Merton(ShowsWorking):
    """The result of `merton` or `merton_from_equity`.

    Rates compound continuously. If you gave several debts, each figure that depends on the debt is
    an array.

    Attributes
    ----------
    assets, volatility
        The market value of the firm's assets, and their yearly volatility.
    risk_free
        The risk-free rate.
    equity, debt_value
        What the shares and the debt are worth today.
    default_probability
        N(-d2): the risk-neutral chance that the assets are worth less than the debt when it is due.
    promised_yield
        The lenders' yearly return if they are paid in full.
    lenders_share_of_risk
        N(-d1): the lenders' part of any small change in the value of the assets.
    """

    assets: float
    volatility: float
    risk_free: float
    equity: Any
    debt_value: Any
    default_probability: Any
    promised_yield: Any
    lenders_share_of_risk: Any

    def expected_debt_return(self, unlevered_cost: float) -> Any:
        """The return that the lenders expect, after allowing for default.

            expected = risk_free
                       + (unlevered_cost - risk_free) * N(-d1) * assets / debt_value

        As debt grows, it rises from the risk-free rate to the unlevered cost. Taught in Lecture 09.

        Parameters
        ----------
        unlevered_cost
            The yearly return expected on the firm's assets, as a decimal.

        Examples
        --------
        >>> firm = merton(assets=42, volatility=0.20, debt=40, risk_free=0.10, years=0.5)
        >>> round(float(firm.expected_debt_return(0.15)), 3)  # 0.10 + 0.05 * 0.221 * 42 / 37.24
        0.112
        """
        premium = check.rate("unlevered_cost", unlevered_cost) - self.risk_free
        return self.risk_free + premium * self.lenders_share_of_risk * self.assets / self.debt_value

    def _working(self) -> Table:
        def listed(values: Any, spec: str) -> str:
            shown = [format(value, spec) for value in np.atleast_1d(values)]
            return ", ".join(shown if len(shown) < 6 else [*shown[:2], "...", shown[-1]])

        lines = [
            ("Assets", self.assets, ",.2f", f"with a volatility of {self.volatility:.2%}"),
            ("Equity", listed(self.equity, ",.2f"), "", "a call on the assets"),
            ("Debt", listed(self.debt_value, ",.2f"), "", "the rest"),
            ("Promised yield", listed(self.promised_yield, ".2%"), "", ""),
            ("Probability of default", listed(self.default_probability, ".1%"), "", "risk-neutral"),
        ]
        return steps("", lines)


def merton(
    *, assets: float, volatility: float, debt: ArrayLike, risk_free: float, years: float = 1
) -> Merton:
    """Split the value of a firm between its owners and its lenders, by Merton's (1974) model.

        equity     = assets * N(d1) - debt * exp(-risk_free * years) * N(d2)
        debt_value = assets - equity
        d1         = (ln(assets / debt) + risk_free * years) / s + s / 2
        d2         = d1 - s
        s          = volatility * years ** 0.5

    N is the cumulative normal distribution. The owners hold a call option: they keep the assets
    only if they pay the debt. The risk-neutral probability of default is N(-d2). Taught in
    Lecture 09.

    Parameters
    ----------
    assets
        The market value of the whole firm today.
    volatility
        The standard deviation of the assets' yearly return, as a decimal.
    debt
        The amount due at the end, with its interest. A list gives a result for each amount.
    risk_free
        The yearly risk-free rate, compounded continuously, as a decimal.
    years
        The time until the debt is due.

    Returns
    -------
    Merton
        It has ``equity``, ``debt_value``, ``default_probability`` and ``promised_yield``.

    Examples
    --------
    >>> firm = merton(assets=42, volatility=0.20, debt=40, risk_free=0.10, years=0.5)
    >>> round(float(firm.equity), 2)
    4.76
    """
    due = check.array("debt", debt, dimensions=(0, 1))
    check.positive("debt", due.min())
    years, assets = check.positive("years", years), check.positive("assets", assets)
    if_safe = due * np.exp(-check.rate("risk_free", risk_free) * years)
    d1, d2 = distances(if_safe / assets, _volatility(volatility) * years**0.5)
    debt_value = assets * ndtr(-d1) + if_safe * ndtr(d2)
    return Merton(
        assets=assets,
        volatility=volatility,
        risk_free=risk_free,
        equity=assets * ndtr(d1) - if_safe * ndtr(d2),
        debt_value=debt_value,
        default_probability=ndtr(-d2),
        promised_yield=np.log(due / debt_value) / years,
        lenders_share_of_risk=ndtr(-d1),
    )


def merton_from_equity(
    *, equity: float, equity_volatility: float, debt: float, risk_free: float, years: float = 1
) -> Merton:
    """Merton's model for a listed firm, whose assets' value and volatility cannot be seen.

        equity = assets * N(d1) - debt * exp(-risk_free * years) * N(d2)
        equity * equity_volatility = assets * volatility * N(d1)

    The two equations are solved together for assets and volatility. `merton` explains N, d1 and d2.
    Taught in Lecture 09.

    Parameters
    ----------
    equity
        The market value of the firm's shares.
    equity_volatility
        The standard deviation of their yearly return, as a decimal.
    debt
        The amount due at the end, with its interest.
    risk_free
        The yearly risk-free rate, compounded continuously, as a decimal.
    years
        The time until the debt is due.

    Returns
    -------
    Merton
        It has the ``assets`` and the ``volatility`` that were found, and all that `merton` gives.

    Examples
    --------
    >>> hull = merton_from_equity(equity=3, equity_volatility=0.80, debt=10, risk_free=0.05)
    >>> round(hull.assets, 2), round(hull.volatility, 4), round(float(hull.default_probability), 3)
    (12.4, 0.2123, 0.127)
    """
    equity = check.positive("equity", equity)
    equity_volatility = _volatility(equity_volatility, "equity_volatility")
    risk = equity * equity_volatility
    discount = np.exp(-check.rate("risk_free", risk_free) * check.positive("years", years))
    most = (equity + check.positive("debt", debt) * discount) * 1.001

    from scipy.optimize import brentq  # slow to import

    def firm(volatility: float) -> Merton:
        def at(assets: float) -> Merton:
            return merton(
                assets=assets, volatility=volatility, debt=debt, risk_free=risk_free, years=years
            )

        return at(
            brentq(lambda v: at(v).equity - equity, equity * 0.999, most, xtol=1e-13 * equity)
        )

    def excess_risk(volatility: float) -> float:
        found = firm(volatility)
        return (1 - found.lenders_share_of_risk) * volatility * found.assets - risk

    return firm(brentq(excess_risk, risk / most, equity_volatility))


def merton_loss_rate(volatility: float, leverage: ArrayLike = 1.0) -> Any:
    """The share of a one-year loan that lenders expect to lose, in Merton's model.

        loss = N(-d2) - N(-d1) / leverage
        d1   = -ln(leverage) / volatility + volatility / 2
        d2   = d1 - volatility

    N is the cumulative normal distribution. At a leverage of 1, the loss is 2 N(volatility / 2) -
    1, or about 0.4 times the volatility. Taught in Lecture 10.

    Parameters
    ----------
    volatility
        The standard deviation of the assets' yearly return, as a decimal.
    leverage
        Debt over the value of the firm. A list gives a loss for each.

    Examples
    --------
    >>> round(float(merton_loss_rate(0.25)), 6)
    0.099476
    """
    x = check.array("leverage", leverage, dimensions=(0, 1))
    check.non_negative("leverage", x.min())
    d1, d2 = distances(x, _volatility(volatility))
    return ndtr(-d2) - ndtr(-d1) / np.maximum(x, 1e-300)


def risk_neutral_rate(
    risk_free: float, default_probability: float, loss_rate: float = 1.0
) -> float:
    """The interest rate at which a risky loan is expected to earn just the risk-free rate.

        rate = (risk_free + loss) / (1 - loss)
        loss = default_probability * loss_rate

    The loan lasts a year, and all figures are decimals. Taught in Lecture 09.

    Parameters
    ----------
    risk_free
        The risk-free rate.
    default_probability
        The chance of default within the year.
    loss_rate
        The share of what is due that is lost in a default. By default it is all of it.

    Examples
    --------
    >>> round(risk_neutral_rate(0.03, 0.0845), 5)
    0.12507
    """
    loss = check.share("default_probability", default_probability) * check.share(
        "loss_rate", loss_rate
    )
    if loss == 1:
        raise InputError("No yield makes up for the certain loss of everything.")
    return (check.rate("risk_free", risk_free) + loss) / (1 - loss)


def distances(leverage: Floats, volatility: float) -> tuple[Floats, Floats]:
    """d1 and d2, for debt discounted at the risk-free rate as a share of the assets."""
    with np.errstate(divide="ignore"):
        d1 = -np.log(leverage) / volatility + volatility / 2
    return d1, d1 - volatility


def _volatility(value: float, name: str = "volatility") -> float:
    if check.positive(name, value) > 4:
        raise InputError(f"{name}={value:g}: it is a decimal; did you mean {value / 100:g}?")
    return float(value)

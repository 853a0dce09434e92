"""The CAPM, the effect of debt on rates and betas, and the weighted average cost of capital."""

from coclib import _checks as check
from coclib._checks import InputError


def capm(*, risk_free: float, beta: float, market_premium: float) -> float:
    """The return that investors require, by the capital asset pricing model (Sharpe 1964).

        required return = risk_free + beta * market_premium

    Rates are yearly, as decimals. Taught in Lecture 01.

    Parameters
    ----------
    risk_free
        The return on a safe government bond.
    beta
        How strongly the investment moves with the stock market. The market's own beta is 1.
    market_premium
        The market's expected return less the risk-free rate.

    Examples
    --------
    >>> round(capm(risk_free=0.08, beta=1.5, market_premium=0.085), 4)
    0.2075
    """
    premium = check.number("beta", beta) * check.rate("market_premium", market_premium)
    return check.rate("risk_free", risk_free) + premium


def relever_cost(
    unlevered_cost: float, *, debt_cost: float, debt_to_equity: float, tax: float
) -> float:
    """The cost of equity of a firm with debt, from its cost of capital without debt.

        equity_cost = unlevered_cost
                      + (unlevered_cost - debt_cost) * (1 - tax) * debt_to_equity

    This holds for a fixed amount of debt that is never repaid (Modigliani and Miller 1963). Rates
    are yearly, as decimals. Taught in Lecture 01.

    Parameters
    ----------
    unlevered_cost
        The cost of capital of the same firm without debt.
    debt_cost
        The cost of debt before tax.
    debt_to_equity
        Debt over equity, at market values.
    tax
        The tax rate. If the firm keeps a constant debt ratio instead, give 0.

    Examples
    --------
    >>> round(relever_cost(0.1825, debt_cost=0.10, debt_to_equity=1 / 3, tax=0.40), 4)
    0.199
    """
    r0, rd = check.rate("unlevered_cost", unlevered_cost), check.rate("debt_cost", debt_cost)
    if gearing := _gearing(debt_to_equity, tax):
        check.above_debt("unlevered_cost", r0, rd)
    return r0 + (r0 - rd) * gearing


def unlever_cost(
    equity_cost: float, *, debt_cost: float, debt_to_equity: float, tax: float
) -> float:
    """The cost of capital that a firm would have without its debt: `relever_cost` in reverse.

        unlevered_cost = (equity_cost + debt_cost * x) / (1 + x)
        x              = (1 - tax) * debt_to_equity

    This holds for a fixed amount of debt that is never repaid. Rates are yearly, as decimals.
    Taught in Lecture 01.

    Parameters
    ----------
    equity_cost
        The cost of equity with the debt.
    debt_cost
        The cost of debt before tax.
    debt_to_equity
        Debt over equity, at market values.
    tax
        The tax rate. If the firm keeps a constant debt ratio instead, give 0.

    Examples
    --------
    >>> round(unlever_cost(0.2075, debt_cost=0.12, debt_to_equity=2 / 3, tax=0.40), 4)
    0.1825
    """
    re, rd = check.rate("equity_cost", equity_cost), check.rate("debt_cost", debt_cost)
    if gearing := _gearing(debt_to_equity, tax):
        check.above_debt("equity_cost", re, rd)
    return (re + rd * gearing) / (1 + gearing)


def relever_beta(
    unlevered_beta: float, *, debt_to_equity: float, tax: float, debt_beta: float = 0.0
) -> float:
    """The beta of a firm's shares, from the beta of its business and the amount of its debt.

        equity_beta = unlevered_beta
                      + (unlevered_beta - debt_beta) * (1 - tax) * debt_to_equity

    With a debt beta of 0, this is the formula of Hamada (1972). Taught in Lecture 01, and used for
    a private firm in Lecture 07.

    Parameters
    ----------
    unlevered_beta
        The beta of the business without debt.
    debt_to_equity
        Debt over equity, at market values. It is negative for a firm with more cash than debt.
    tax
        The tax rate, as a decimal.
    debt_beta
        The beta of the debt. It is 0 if the debt is safe.

    Examples
    --------
    >>> round(relever_beta(0.73, debt_to_equity=300 / 700, tax=0.40), 2)
    0.92
    """
    beta = check.number("unlevered_beta", unlevered_beta)
    return beta + (beta - check.number("debt_beta", debt_beta)) * _gearing(debt_to_equity, tax)


def unlever_beta(
    equity_beta: float, *, debt_to_equity: float, tax: float, debt_beta: float = 0.0
) -> float:
    """The beta of a business without its debt: `relever_beta` in reverse.

        unlevered_beta = (equity_beta + debt_beta * x) / (1 + x)
        x              = (1 - tax) * debt_to_equity

    Taught in Lecture 01.

    Parameters
    ----------
    equity_beta
        The beta of the firm's shares.
    debt_to_equity
        Debt over equity, at market values. It is negative for a firm with more cash than debt.
    tax
        The tax rate, as a decimal.
    debt_beta
        The beta of the debt. It is 0 if the debt is safe.

    Examples
    --------
    >>> round(unlever_beta(1.5, debt_to_equity=1, tax=0.5), 2)
    1.0
    """
    gearing = _gearing(debt_to_equity, tax)
    lenders = check.number("debt_beta", debt_beta) * gearing
    return (check.number("equity_beta", equity_beta) + lenders) / (1 + gearing)


def wacc(
    *,
    equity: float,
    debt: float,
    equity_cost: float,
    debt_cost: float,
    tax: float,
    preferred: float = 0.0,
    preferred_cost: float | None = None,
) -> float:
    """The weighted average cost of capital: what all the firm's investors require, after tax.

        wacc = (equity * equity_cost + debt * debt_cost * (1 - tax)
                + preferred * preferred_cost) / (equity + debt + preferred)

    Rates are yearly, as decimals. Taught in Lecture 01, and with preferred stock in Lecture 08.

    Parameters
    ----------
    equity, debt, preferred
        Their market values, or their shares of the total. For a firm with more cash than debt,
        ``debt`` is negative.
    equity_cost
        The cost of equity with this debt.
    debt_cost
        The cost of debt before tax. If ``debt`` is negative, it is what the cash earns.
    tax
        The tax rate.
    preferred_cost
        The cost of preferred stock, if there is any.

    Examples
    --------
    >>> round(wacc(equity=3, debt=1, equity_cost=0.199, debt_cost=0.10, tax=0.40), 5)
    0.16425
    """
    equity, debt = check.non_negative("equity", equity), check.number("debt", debt)
    preferred = check.non_negative("preferred", preferred)
    total = check.positive("equity + debt + preferred", equity + debt + preferred)
    if preferred and preferred_cost is None:
        raise InputError(f"preferred={preferred:g} needs a preferred_cost.")
    re, rd = check.rate("equity_cost", equity_cost), check.rate("debt_cost", debt_cost)
    if debt and equity:
        check.above_debt("equity_cost", re, rd)
    if debt > 0:
        check.bears_interest(rd)
    if -debt > (equity + preferred) / 2:
        check.warn(
            f"debt={debt:g}: net cash is most of the equity, so small errors swing the WACC. "
            "Value the business without the cash, and add the cash afterwards."
        )
    required = (
        equity * re
        + debt * rd * (1 - check.share("tax", tax))
        + preferred * check.rate("preferred_cost", preferred_cost or 0.0)
    )
    return required / total


def convert_rate(rate: float, *, inflation: float, to_inflation: float) -> float:
    """A discount rate in another currency, with the same return after inflation.

        new rate = (1 + rate) * (1 + to_inflation) / (1 + inflation) - 1

    Rates are yearly, as decimals. Taught in Lecture 13.

    Parameters
    ----------
    rate
        The rate in the first currency.
    inflation
        The inflation expected in the first currency.
    to_inflation
        The inflation expected in the other currency.

    Examples
    --------
    >>> round(convert_rate(0.071, inflation=0.02, to_inflation=0.10), 4)
    0.155
    """
    real = (1 + check.rate("rate", rate)) / (1 + check.rate("inflation", inflation))
    return real * (1 + check.rate("to_inflation", to_inflation)) - 1


def _gearing(debt_to_equity: float, tax: float) -> float:
    return check.gearing(debt_to_equity) * (1 - check.share("tax", tax))

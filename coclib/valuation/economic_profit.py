"""Profit after a charge for capital, and values built from it at one constant rate."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._display import ShowsWorking, Table, steps
from coclib.valuation.discounting import npv, terminal_value


def eva(nopat: ArrayLike, *, capital: ArrayLike, wacc: ArrayLike) -> pd.Series:
    """Economic value added: each year's profit after a charge for all the capital used.

        eva = nopat - wacc * capital

    The result is a Series for the years 1, 2 and so on. Taught in Lecture 03.

    Parameters
    ----------
    nopat
        Each year's operating profit after tax.
    capital
        The capital that each year is charged for: usually that at the start of the year.
    wacc
        The cost of capital, as a decimal: one rate, or one for each year.

    Examples
    --------
    >>> eva([150, 90], capital=[1000, 1000], wacc=0.10).tolist()
    [50.0, -10.0]
    """
    nopat, capital, wacc = labels.timeline(("capital",), nopat=nopat, capital=capital, wacc=wacc)
    profit = check.array("nopat", nopat)
    n = len(profit)
    rates = check.yearly("wacc", wacc, n)
    charge = [check.rate("wacc", r) for r in rates] * check.sized(
        "capital", capital, n, "one a year"
    )
    return pd.Series(profit - charge, index=pd.RangeIndex(1, n + 1, name="year"), name="eva")


def eva_ratios(eva: ArrayLike, *, revenue: ArrayLike) -> pd.DataFrame:
    """The EVA margin and EVA momentum, which let you compare firms of different sizes.

        margin   = eva / revenue
        momentum = (eva - last year's eva) / last year's revenue

    The result has these two columns, and a row for the years 1, 2 and so on. Year 1 has no
    momentum. Taught in Lecture 03.

    Parameters
    ----------
    eva
        Each year's economic value added.
    revenue
        Each year's revenue.

    Examples
    --------
    >>> eva_ratios([50, 80], revenue=[1000, 1600]).loc[2].to_dict()
    {'margin': 0.05, 'momentum': 0.03}
    """
    eva, revenue = labels.timeline(eva=eva, revenue=revenue)
    profit = pd.Series(check.array("eva", eva))
    sales = pd.Series(check.sized("revenue", revenue, len(profit), "one a year"))
    check.positive("revenue", sales.min())
    ratios = pd.DataFrame({"margin": profit / sales, "momentum": profit.diff() / sales.shift()})
    return ratios.set_axis(pd.RangeIndex(1, len(profit) + 1, name="year"))


def market_value_added(eva: ArrayLike, *, wacc: float, growth: float | None = None) -> float:
    """Market value added (MVA): the value today of all future economic value added.

        mva   = sum of eva[t] / (1 + wacc) ** t  +  after / (1 + wacc) ** N
        after = eva[N] * (1 + growth) / (wacc - growth)

    The years t run from 1 to N. Add today's capital to get the value of the firm. Taught in
    Lecture 03.

    Parameters
    ----------
    eva
        The EVA at the end of each year.
    wacc
        The yearly cost of capital, as a decimal.
    growth
        The yearly growth of EVA for ever after year N. If you leave it out, EVA stops at year N.

    Examples
    --------
    >>> round(market_value_added([50], wacc=0.10, growth=0.0), 2)
    500.0
    """
    (eva,) = labels.timeline(eva=eva)
    return _stream(check.array("eva", eva), check.rate("wacc", wacc), growth)


def residual_income_value(
    net_income: ArrayLike,
    *,
    book_equity: ArrayLike,
    equity_cost: float,
    growth: float | None = None,
) -> float:
    """The value of equity: today's book equity, plus the value of future residual income.

        income[t] = net_income[t] - equity_cost * book_equity[t - 1]
        value     = book_equity[0] + sum of income[t] / (1 + equity_cost) ** t

    The years t run from 1 to N, or for ever if you give ``growth``. Taught in Lecture 03.

    Parameters
    ----------
    net_income
        The profit after interest and tax, for the years 1 to N.
    book_equity
        The equity in the accounts at the start of each of those years. The first is today's.
    equity_cost
        The yearly cost of equity, as a decimal.
    growth
        The yearly growth of residual income for ever after year N. If you leave it out, residual
        income stops at year N.

    Examples
    --------
    >>> round(residual_income_value([150], book_equity=[1000], equity_cost=0.10, growth=0.0), 2)
    1500.0
    """
    net_income, book_equity = labels.timeline(
        ("book_equity",), net_income=net_income, book_equity=book_equity
    )
    income, rate = check.array("net_income", net_income), check.rate("equity_cost", equity_cost)
    book = check.sized("book_equity", book_equity, len(income), "the opening equity of each year")
    return float(book[0]) + _stream(income - rate * book, rate, growth)


@dataclass(frozen=True, repr=False)
class Claims(ShowsWorking):
    """The result of `value_claims`.

    Attributes
    ----------
    debt, equity
        What the lenders' claim and the owners' claim are worth today.
    firm
        Their sum.
    """

    debt: float
    equity: float
    firm: float

    def _working(self) -> Table:
        lines = [
            ("Lenders' claim", self.debt, ",.2f", "interest and repayments, at the cost of debt"),
            ("Owners' claim", self.equity, ",.2f", "flows to equity, at the cost of equity"),
            ("Firm", self.firm, ",.2f", "the sum of the claims"),
        ]
        return steps("", lines)


def value_claims(
    *,
    to_lenders: ArrayLike,
    to_equity: ArrayLike,
    debt_cost: float,
    equity_cost: float,
    growth: float | None = None,
) -> Claims:
    """The value of a firm as the sum of what its lenders and its owners will receive.

        debt   = sum of to_lenders[t] / (1 + debt_cost) ** t
        equity = sum of to_equity[t] / (1 + equity_cost) ** t
        firm   = debt + equity

    The years t run from 1 to N, or for ever if you give ``growth``. Taught in Lecture 03.

    Parameters
    ----------
    to_lenders
        Each year's interest and repayments, less new borrowing.
    to_equity
        Each year's flow to the owners.
    debt_cost
        The yearly cost of debt before tax, as a decimal.
    equity_cost
        The yearly cost of equity with this debt (the levered cost), as a decimal.
    growth
        The yearly growth of both flows for ever after year N. If you leave it out, they stop.

    Returns
    -------
    Claims
        It has ``debt``, ``equity`` and ``firm``.

    Examples
    --------
    >>> round(value_claims(to_lenders=[108], to_equity=[230], debt_cost=0.08,
    ...                    equity_cost=0.15).firm, 2)
    300.0
    """
    to_lenders, to_equity = labels.timeline(to_lenders=to_lenders, to_equity=to_equity)
    debt = _stream(
        check.array("to_lenders", to_lenders), check.rate("debt_cost", debt_cost), growth
    )
    rate = check.rate("equity_cost", equity_cost)
    check.above_debt("equity_cost", rate, float(debt_cost))
    equity = _stream(check.array("to_equity", to_equity), rate, growth)
    return Claims(debt, equity, debt + equity)


def _stream(flows: check.Floats, rate: float, growth: float | None) -> float:
    """The value today of flows in years 1 to N. Given a growth, the last goes on for ever."""
    value: float = npv(rate, flows, first_period=1)
    if growth is None:
        return value
    after = flows[-1] * terminal_value(1 + check.rate("growth", growth), rate=rate, growth=growth)
    return float(value + after / (1 + rate) ** len(flows))

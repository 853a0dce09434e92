"""Adjusted present value of a level project, and of a loan, each part at the rate that fits its risk."""

from dataclasses import dataclass

import pandas as pd

from coclib import _checks as check
from coclib._display import ShowsWorking, Table, table
from coclib.valuation.discounting import annuity


@dataclass(frozen=True, repr=False)
class AdjustedPresentValue(ShowsWorking):
    """The result of `adjusted_present_value`.

    Attributes
    ----------
    value
        The project's adjusted present value.
    parts
        The present values that add up to it, by name.
    """

    value: float
    parts: pd.Series

    def _working(self) -> Table:
        return table({"Present value": {**self.parts[self.parts != 0], "APV": self.value}}, ",.0f")


def adjusted_present_value(
    *,
    investment: float,
    pretax_cash_flow: float,
    years: int,
    unlevered_cost: float,
    risk_free: float,
    tax: float,
    salvage: float = 0.0,
    working_capital: float = 0.0,
    working_capital_rate: float | None = None,
    loan: float = 0.0,
    debt_cost: float = 0.0,
    issue_cost: float = 0.0,
    distress_probability: float = 0.0,
    distress_cost: float = 0.0,
) -> AdjustedPresentValue:
    """The adjusted present value (APV) of a project that earns the same amount each year.

        value = - investment - working_capital
                + pretax_cash_flow * (1 - tax)  each year, at unlevered_cost
                + salvage * (1 - tax)           at the end, at unlevered_cost
                + working_capital               at the end, at working_capital_rate
                + tax * investment / years      each year, at risk_free
                + tax * debt_cost * loan        each year, at debt_cost
                - issue_cost - distress_probability * distress_cost

    Each flow is discounted at the rate beside it, which fits its risk. The first five lines are the
    NPV without debt, and the rest are the effects of the loan. Flows come at year ends, and rates
    are yearly, as decimals. Taught in Lecture 02.

    Parameters
    ----------
    investment
        Paid today, and depreciated to zero in equal yearly amounts.
    pretax_cash_flow
        Each year's cash flow, before depreciation and tax.
    years
        The life of the project.
    unlevered_cost
        The cost of capital of the project without debt.
    risk_free
        The risk-free rate.
    tax
        The tax rate.
    salvage
        What the assets sell for at the end. Their book value is then zero, so all of it is taxed.
    working_capital
        Paid today, and recovered at the end.
    working_capital_rate
        The rate at which that recovery is discounted. By default it is the risk-free rate.
    loan, debt_cost
        The amount that is borrowed today and repaid at the end, and its interest rate.
    issue_cost
        The cost of arranging the loan: an amount paid today, less any tax relief.
    distress_probability
        The chance of financial distress during the project's whole life.
    distress_cost
        The present value of what that distress would cost.

    Returns
    -------
    AdjustedPresentValue
        It has the ``value``, and the ``parts`` that add up to it.

    Examples
    --------
    >>> round(adjusted_present_value(
    ...     investment=5e6, pretax_cash_flow=1.5e6, years=5, unlevered_cost=0.18, risk_free=0.04,
    ...     tax=0.34, salvage=5e5, working_capital=1e5, loan=3e6, debt_cost=0.125).value, -1)
    189930.0
    """
    n, tax = check.count("years", years), check.share("tax", tax)
    r0, rf = check.rate("unlevered_cost", unlevered_cost), check.rate("risk_free", risk_free)
    rw = rf if working_capital_rate is None else working_capital_rate
    recovered = (1 + check.rate("working_capital_rate", rw)) ** -n
    interest = check.non_negative("loan", loan) * check.rate("debt_cost", debt_cost)
    investment = check.non_negative("investment", investment)
    if loan:
        check.above_debt("unlevered_cost", r0, float(debt_cost))
    if loan and not debt_cost:
        check.warn(f"loan={loan:g} has no debt_cost, so it pays no interest and saves no tax.")
    operating = check.number("pretax_cash_flow", pretax_cash_flow) * (1 - tax)
    chance = check.share("distress_probability", distress_probability)
    parts = {
        "Investment": -investment,
        "Working capital": -check.number("working_capital", working_capital) * (1 - recovered),
        "Salvage after tax": check.number("salvage", salvage) * (1 - tax) / (1 + r0) ** n,
        "Operating cash flow": annuity(r0, n, operating),
        "Depreciation tax shield": annuity(rf, n, tax * investment / n),
        "Interest tax shield": annuity(debt_cost, n, tax * interest),
        "Issue costs": -check.non_negative("issue_cost", issue_cost),
        "Distress costs": -chance * check.non_negative("distress_cost", distress_cost),
    }
    return AdjustedPresentValue(sum(parts.values()), pd.Series(parts))


def loan_npv(
    *, loan: float, rate: float, years: int, tax: float, market_rate: float | None = None
) -> float:
    """What a loan adds to a project's APV: the amount, less the value of what is paid back.

        value = loan - sum of loan * rate * (1 - tax) / (1 + market_rate) ** t
                     - loan / (1 + market_rate) ** years

    Interest is paid at the end of each year t. A loan at the market rate is worth exactly its tax
    shield. A subsidised loan, whose rate is lower, is worth more. Taught in Lecture 02.

    Parameters
    ----------
    loan
        The amount that is borrowed today, and repaid at the end.
    rate
        Its yearly interest rate, as a decimal.
    years
        The time until it is repaid.
    tax
        The tax rate, as a decimal.
    market_rate
        The usual yearly rate for such loans. By default it is the loan's own rate.

    Examples
    --------
    >>> round(loan_npv(loan=300, rate=0.08, years=4, tax=0.40), 2)
    31.8
    >>> round(loan_npv(loan=300, rate=0.03, years=4, tax=0.40, market_rate=0.08), 2)
    61.61
    """
    loan, n = check.non_negative("loan", loan), check.count("years", years)
    interest = loan * check.rate("rate", rate) * (1 - check.share("tax", tax))
    market = check.rate("market_rate", rate if market_rate is None else market_rate)
    return loan - annuity(market, n, interest) - loan / (1 + market) ** n

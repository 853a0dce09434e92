"""A forecast: from a few assumptions to three statements that tie out, and on to a value."""

import warnings
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats
from coclib._display import ShowsWorking, Table, table
from coclib.accounts.items import LABELS
from coclib.accounts.operations import Operations, revenue_path
from coclib.accounts.statements import Statements
from coclib.valuation import npv, value_firm
from coclib.valuation.firm import FirmValuation

NAMES = LABELS | {"nopat": "NOPAT"}
TITLES = {"income": "Profit and loss", "balance": "Balance sheet", "cash_flow": "Cash flow"}


@dataclass(frozen=True, repr=False)
class Plan(ShowsWorking):
    """Three planned statements that agree with one another, as `forecast` returns them.

    ``income``, ``balance`` and ``cash_flow`` are DataFrames with a row for each year. The balance
    sheet starts with the last actual one. Used in the cases Alpha and Gamma.
    """

    income: pd.DataFrame
    balance: pd.DataFrame
    cash_flow: pd.DataFrame
    tax: float
    debt_cost: float
    _operations: Operations

    def value(self, unlevered_cost: float, *, growth: float) -> FirmValuation:
        """The value of the business without its cash, by `coclib.valuation.value_firm`.

            value = present value at unlevered_cost of (free cash flow + tax * interest)

        So the tax shields are as risky as the business. Flows come at the end of each year. One more
        year is added in which profit, capital and debt all grow at ``growth``, so that the flow which
        lasts for ever pays for exactly that growth. The method is taught in Lecture 02.

        Parameters
        ----------
        unlevered_cost
            The cost of capital with no debt, per year, as a decimal.
        growth
            For ever after the plan, per year. It must be below the unlevered cost.

        Returns
        -------
        FirmValuation
            The values and the rates in every year.

        Examples
        --------
        >>> items = {"revenue": 1000, "depreciation": 50, "fixed_assets": 500, "cash": 20,
        ...          "financial_debt": 200, "equity": 420}
        >>> firm = Statements(pd.DataFrame(items, index=[2024]))
        >>> plan = forecast(firm, growth=[0], ebit_margin=0.2, tax=0.25, debt_cost=0.05)
        >>> round(float(plan.value(0.10, growth=0).values.loc[0, "unlevered"]))  # 150 / 0.10
        1500
        """
        lasting = self._operations.one_more_year(growth)
        debt = self.balance["debt"]
        return value_firm(
            lasting.free_cash_flow,
            unlevered_cost=unlevered_cost,
            debt_cost=self.debt_cost,
            tax=self.tax,
            debt=np.append(debt, debt.iloc[-1] * (1 + growth)),
            growth=growth,
            tax_shield="harris_pringle",
            nopat=lasting.nopat,
            invested_capital=lasting.capital,
        )

    def value_parts(self, unlevered_cost: float, *, growth: float) -> pd.Series:
        """Five amounts that add up to the value of the equity.

            equity = years of the plan + years after it + tax shield + cash - debt

        The first three are the parts of `value`, today. The method is taught in Lecture 02, and used in
        the cases Alpha and Gamma.

        Parameters
        ----------
        unlevered_cost
            The cost of capital with no debt, per year, as a decimal.
        growth
            For ever after the plan, per year. It must be below the unlevered cost.

        Examples
        --------
        >>> items = {"revenue": 1000, "depreciation": 50, "fixed_assets": 500, "cash": 20,
        ...          "financial_debt": 200, "equity": 420}
        >>> firm = Statements(pd.DataFrame(items, index=[2024]))
        >>> plan = forecast(firm, growth=[0], ebit_margin=0.2, tax=0.25, debt_cost=0.05)
        >>> round(plan.value_parts(0.10, growth=0).sum())  # 150 / 0.10 + 2.5 / 0.10 + 20 - 200
        1345
        """
        with warnings.catch_warnings():
            # No cost of equity is used here, and the sum shows its sign.
            warnings.filterwarnings("ignore", "Equity is not positive")
            today = self.value(unlevered_cost, growth=growth).values.loc[0]
        planned = npv(unlevered_cost, self.cash_flow["free_cash_flow"], first_period=1)
        parts = {
            "Years of the plan": planned,
            "Years after it": today["unlevered"] - planned,
            "Tax shield": today["tax_shield"],
            "Cash": self.balance["cash"].iloc[0],
            "Debt": -today["debt"],
        }
        return pd.Series(parts)

    def show(self, statement: str = "income", *, scale: float = 1) -> Table:
        """One of the three statements as a table, with a column for each year.

        Parameters
        ----------
        statement
            "income", "balance" or "cash_flow".
        scale
            Amounts are divided by it: 1000 shows thousands.
        """
        frame = getattr(self, check.choice("statement", statement, TITLES))
        names = {name: NAMES.get(name, name.replace("_", " ").capitalize()) for name in frame}
        shown = frame.rename(columns=names).T / check.positive("scale", scale)
        return table(shown, ",.0f", title=TITLES[statement])

    def _working(self) -> Table:
        return self.show()


def forecast(
    statements: Statements,
    *,
    growth: ArrayLike,
    ebit_margin: ArrayLike,
    tax: float,
    debt_cost: float,
    fixed_assets: ArrayLike | None = None,
    working_capital: ArrayLike | None = None,
    debt: ArrayLike | None = None,
) -> Plan:
    """Plan the income statement, the balance sheet and the cash flow, from the latest accounts.

        revenue[t] = revenue[t - 1] * (1 + growth[t])
        ebit = revenue * ebit_margin
        free_cash_flow = ebit * (1 - tax) - rise in fixed assets - rise in working capital

    Depreciation keeps its ratio to fixed assets, interest runs on the debt at the start of each year,
    and a loss earns a tax credit. Cash stays level: owners receive what is left, or pay in what is
    short. Rates are decimals. Taught in the case Alpha, and used again in the case Gamma.

    Parameters
    ----------
    statements
        The accounts. Their latest year needs revenue, depreciation, fixed_assets, cash,
        financial_debt and equity.
    growth
        Of revenue: a list with one rate for each year to be planned.
    ebit_margin
        EBIT / revenue: one number, or one for each year.
    tax, debt_cost
        The tax rate, and the yearly interest rate on the debt.
    fixed_assets, working_capital
        As shares of revenue: one number, or one for each year. By default they keep today's shares.
        Working capital is all that is not fixed assets, cash, debt or equity.
    debt
        The amount at the year's end: one number, or one for each year. By default it keeps pace with
        revenue.

    Returns
    -------
    Plan
        With the DataFrames ``income``, ``balance`` and ``cash_flow``, and the methods ``show``,
        ``value`` and ``value_parts``.

    Examples
    --------
    >>> items = {"revenue": 1000, "depreciation": 50, "fixed_assets": 500, "cash": 20,
    ...          "financial_debt": 200, "equity": 420}
    >>> firm = Statements(pd.DataFrame(items, index=[2024]))
    >>> plan = forecast(firm, growth=[0.10], ebit_margin=0.2, tax=0.25, debt_cost=0.05)
    >>> round(plan.cash_flow.loc[2025, "free_cash_flow"])  # 220 x 0.75 - 50 - 10
    105
    """
    growth, ebit_margin, fixed_assets, working_capital, debt = labels.timeline(
        growth=growth,
        ebit_margin=ebit_margin,
        fixed_assets=fixed_assets,
        working_capital=working_capital,
        debt=debt,
    )
    need, tax, debt_cost = (
        statements.need,
        check.share("tax", tax),
        check.rate("debt_cost", debt_cost),
    )
    all_revenue = revenue_path(need("revenue"), growth)
    sales, revenue, n = all_revenue[0], all_revenue[1:], len(all_revenue) - 1

    def path(name: str, opening: float, share: ArrayLike | None) -> Floats:
        return np.append(
            opening, revenue * check.yearly(name, opening / sales if share is None else share, n)
        )

    cash, book = need("cash"), need("equity")
    fixed = path("fixed_assets", need("fixed_assets"), fixed_assets)
    owed = path("debt", need("financial_debt"), None)
    if debt is not None:
        owed[1:] = check.yearly("debt", debt, n)
        check.non_negative("debt", owed.min())
    working = path("working_capital", book + owed[0] - cash - fixed[0], working_capital)

    ebit = revenue * [
        check.rate("ebit_margin", m) for m in check.yearly("ebit_margin", ebit_margin, n)
    ]
    depreciation = fixed[:-1] * (need("depreciation") / fixed[0] if fixed[0] else 0)
    interest = debt_cost * owed[:-1]
    income_tax = tax * (ebit - interest)
    net_income = ebit - interest - income_tax
    income = {
        "revenue": revenue,
        "ebitda": ebit + depreciation,
        "depreciation": depreciation,
        "ebit": ebit,
        "interest_expense": interest,
        "income_tax": income_tax,
        "net_income": net_income,
    }
    operations = Operations(all_revenue, fixed + working, ebit, taxable=ebit, tax=tax)
    to_all = {
        "nopat": operations.nopat,
        "depreciation": depreciation,
        "investment": -np.diff(fixed) - depreciation,
        "into_working_capital": -np.diff(working),
    }
    free = operations.free_cash_flow
    lenders = {"interest_after_tax": -interest * (1 - tax), "new_debt": np.diff(owed)}
    to_owners = free + sum(lenders.values())
    balance = {
        "fixed_assets": fixed,
        "working_capital": working,
        "cash": np.full(n + 1, cash),
        "debt": owed,
        "equity": book + np.append(0, np.cumsum(net_income - to_owners)),
    }
    years = pd.Index(statements.years[-1] + np.arange(n + 1), name="year")
    flows = to_all | {"free_cash_flow": free} | lenders | {"to_owners": to_owners}
    frames = (
        pd.DataFrame(income, years[1:]),
        pd.DataFrame(balance, years),
        pd.DataFrame(flows, years[1:]),
    )
    return Plan(*frames, tax, debt_cost, operations)

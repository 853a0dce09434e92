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
    """Each statement has a row per year; the balance sheet starts with the last actual one."""

    income: pd.DataFrame
    balance: pd.DataFrame
    cash_flow: pd.DataFrame
    tax: float
    debt_cost: float
    _operations: Operations

    def value(self, unlevered_cost: float, *, growth: float) -> FirmValuation:
        """The business without its cash, by `value_firm`, with shields as risky as the business.

        One more year is added in which profit, capital and debt all grow at ``growth``, so that
        the flow which lasts for ever pays for exactly that growth.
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
        """Five amounts that add up to the value of the equity."""
        with (
            warnings.catch_warnings()
        ):  # no cost of equity is used here, and the sum shows its sign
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
        """Show "income", "balance" or "cash_flow", with amounts divided by ``scale``."""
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
    """Plan one year for each rate of revenue ``growth``. The rest are one number, or one a year.

    ``fixed_assets`` and ``working_capital`` are shares of revenue and ``debt`` is an amount; by
    default all three keep pace with revenue. Working capital is all that is not fixed assets, cash,
    debt or equity. Depreciation keeps its ratio to fixed assets, interest runs on opening debt, and
    a loss earns a tax credit. Cash stays level: owners receive what is left, or pay in what is short.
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

"""The one model behind every plan: revenue, profit and capital, and the cash that they leave."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats
from coclib._display import ShowsWorking, Table, table
from coclib.valuation.taxes import taxable_profits

PLAIN_YEARS = 5


@dataclass(frozen=True, repr=False)
class Operations(ShowsWorking):
    """A plan's figures, year by year, as `plain_plan` and `yearly_plan` return them.

    Entry 0 of ``revenue`` and of ``capital`` is the year before the plan. ``ebit``, ``taxable``,
    ``nopat`` and ``free_cash_flow`` start in year 1. Taught in Lecture 14.
    """

    revenue: Floats
    capital: Floats
    ebit: Floats
    taxable: Floats  # the EBIT on which tax is paid
    tax: float

    @property
    def nopat(self) -> Floats:
        """Operating profit after tax in each year: ebit - tax * taxable."""
        return self.ebit - self.tax * self.taxable

    @property
    def free_cash_flow(self) -> Floats:
        """The cash for lenders and owners in each year: nopat - the rise in capital."""
        return self.nopat - np.diff(self.capital)

    def one_more_year(self, growth: float, *, new_capital: float | None = None) -> "Operations":
        """The same plan, with the first year of growth for ever added at its end.

            ebit = last ebit * (1 + growth)
            rise in capital = last revenue * growth * new_capital

        That year pays full tax, and pays for its own growth. Taught in Lecture 14.

        Parameters
        ----------
        growth
            Growth for ever, per year, as a decimal.
        new_capital
            The capital that one unit of new revenue needs. By default, as much as the old revenue has.

        Examples
        --------
        >>> plan = plain_plan(1000, ebit_margin=0.1, growth=0, sales_to_capital=2, tax=0.25)
        >>> longer = plan.one_more_year(0.02, new_capital=0.5)
        >>> round(float(longer.free_cash_flow[-1]), 1)  # 102 x 0.75 - 20 x 0.5
        66.5
        """
        more = self.revenue[-1] * check.rate("growth", growth)
        needed = self.capital[-1] / self.revenue[-1] if new_capital is None else new_capital
        ebit = self.ebit[-1] * (1 + growth)
        return replace(
            self,
            revenue=np.append(self.revenue, self.revenue[-1] + more),
            capital=np.append(self.capital, self.capital[-1] + more * needed),
            ebit=np.append(self.ebit, ebit),
            taxable=np.append(self.taxable, max(ebit, 0)),
        )

    def _working(self) -> Table:
        lines = {
            "Revenue": self.revenue[1:],
            "EBIT": self.ebit,
            "Tax": -self.tax * self.taxable,
            "New capital": -np.diff(self.capital),
            "Free cash flow": self.free_cash_flow,
        }
        by_year = zip(*lines.values())
        return table({t: dict(zip(lines, row)) for t, row in enumerate(by_year, 1)}, ",.0f")


def revenue_path(revenue: float, growth: ArrayLike) -> Floats:
    """The last actual year's revenue, and then one for each rate of growth."""
    factors = [1 + check.rate("growth", rate) for rate in check.array("growth", growth)]
    return check.positive("revenue", revenue) * np.cumprod([1, *factors])


def plain_plan(
    last_revenue: float,
    *,
    ebit_margin: float,
    growth: float,
    sales_to_capital: float,
    tax: float,
    trend: float = 0,
    capital: float = 0,
) -> Operations:
    """A plan of five years at one margin and one rate of growth.

        revenue[t] = last_revenue * (1 + trend) * (1 + growth) ** t
        new capital[t] = revenue[t] * growth / (1 + growth) / sales_to_capital
        free_cash_flow[t] = revenue[t] * ebit_margin * (1 - tax) - new capital[t]

    The years t run from 1 to 5. A loss pays no tax. Rates are decimals. Taught in Lecture 14.

    Parameters
    ----------
    last_revenue
        The revenue of the year before the plan.
    ebit_margin
        EBIT / revenue in every year, such as the `normal_margin`.
    growth
        Of revenue, per year.
    sales_to_capital
        The new revenue that one unit of new capital supports.
    tax
        The tax rate.
    trend
        One step in revenue in the first year, such as the `revenue_trend`. It uses, or leaves idle,
        the capital that the firm already has, so it needs no new capital.
    capital
        What the firm has invested at the start. It does not change the cash flows.

    Returns
    -------
    Operations
        With ``revenue``, ``ebit``, ``nopat``, ``capital`` and ``free_cash_flow`` by year.

    Examples
    --------
    >>> plan = plain_plan(1000, ebit_margin=0.1, growth=0.02, sales_to_capital=2, tax=0.25)
    >>> round(float(plan.free_cash_flow[0]), 1)  # 102 x 0.75 - 20 / 2
    66.5
    """
    last = check.positive("last_revenue", last_revenue)
    revenue = revenue_path(last * (1 + check.rate("trend", trend)), [growth] * PLAIN_YEARS)
    new_capital = (revenue - revenue[0]) / check.positive("sales_to_capital", sales_to_capital)
    ebit = revenue[1:] * check.rate("ebit_margin", ebit_margin)
    return Operations(
        revenue=np.append(last, revenue[1:]),
        capital=check.number("capital", capital) + new_capital,
        ebit=ebit,
        taxable=taxable_profits(ebit),
        tax=check.share("tax", tax),
    )


def yearly_plan(
    *,
    revenues: ArrayLike,
    ebit: ArrayLike,
    depreciation: ArrayLike,
    capex: ArrayLike,
    working_capital: ArrayLike,
    tax: float,
    capital: float = 0,
) -> Operations:
    """The free cash flows of a plan that you give year by year.

        free_cash_flow = ebit - tax * taxable profit + depreciation - capex - rise in working_capital

    The taxable profit is EBIT, less any losses carried forward from earlier years of the plan. All
    amounts are in the same unit, oldest year first. Taught in Lecture 14.

    Parameters
    ----------
    revenues
        For the year before the plan, and then for each of its years.
    ebit
        Earnings before interest and tax, for each year of the plan.
    depreciation, capex
        For each year of the plan, or one amount for all. Capex is what is spent on fixed assets.
    working_capital
        Its level at the end of the year before the plan, and then at the end of each of its years.
    tax
        The tax rate, as a decimal.
    capital
        What the firm has invested at the start. It does not change the cash flows.

    Returns
    -------
    Operations
        With ``revenue``, ``ebit``, ``nopat``, ``capital`` and ``free_cash_flow`` by year.

    Examples
    --------
    >>> plan = yearly_plan(revenues=[900, 1000, 1100], ebit=[-20, 100], depreciation=[30, 30],
    ...                    capex=[40, 40], working_capital=[180, 200, 220], tax=0.25)
    >>> plan.free_cash_flow.tolist()  # in year 2: 100 - 0.25 x 80 + 30 - 40 - 20
    [-50.0, 50.0]
    """
    ebit, depreciation, capex = labels.timeline(ebit=ebit, depreciation=depreciation, capex=capex)
    revenues, working_capital = labels.timeline(revenues=revenues, working_capital=working_capital)
    profit = check.array("ebit", ebit)
    years, with_opening = len(profit), "the year before the plan, and one for each of its years"
    levels = check.sized("working_capital", working_capital, years + 1, with_opening)
    net_capex = check.yearly("capex", capex, years) - check.yearly(
        "depreciation", depreciation, years
    )
    invested = np.append(0, net_capex.cumsum()) + levels - levels[0]
    return Operations(
        revenue=check.sized("revenues", revenues, years + 1, with_opening),
        capital=check.number("capital", capital) + invested,
        ebit=profit,
        taxable=taxable_profits(profit),
        tax=check.share("tax", tax),
    )

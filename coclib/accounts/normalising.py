"""A private firm's profit and capital, restated as a buyer would find them."""

import math

import numpy as np
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib.accounts.statements import Statements

STRONGEST_TREND = 0.2
CLAIMS = ("leases", "pensions", "provisions")


def normalised_ebit(
    ebit: float,
    *,
    owner_pay: float = 0,
    market_pay: float = 0,
    one_off_gains: float = 0,
    one_off_costs: float = 0,
) -> float:
    """EBIT as a buyer would find it: with a market salary for the owner, and no one-off items.

        normalised = ebit + owner_pay - market_pay - one_off_gains + one_off_costs

    All are amounts for the same year, in the same unit. Taught in Lecture 14.

    Parameters
    ----------
    ebit
        Earnings before interest and tax, as the accounts report them.
    owner_pay
        What the owner draws, which is already among the costs.
    market_pay
        What a hired manager would cost for the same work.
    one_off_gains, one_off_costs
        Items in this EBIT that will not happen again. Give both as positive amounts.

    Examples
    --------
    >>> normalised_ebit(460, owner_pay=40, market_pay=120, one_off_gains=50)
    330.0
    """
    unpaid_work = check.non_negative("market_pay", market_pay) - check.non_negative(
        "owner_pay", owner_pay
    )
    gains = check.non_negative("one_off_gains", one_off_gains)
    costs = check.non_negative("one_off_costs", one_off_costs)
    return check.number("ebit", ebit) - unpaid_work - gains + costs


def normal_margin(margins: ArrayLike) -> float:
    """Today's EBIT margin without the luck of one year: where the trend line of the margins ends.

        normal margin = mean(margins) + slope * (n - 1) / 2

    Here n is the number of years, and the slope is fitted by least squares. The result is kept
    between the best and the worst year. With one or two years, it is the latest margin. A plain mean
    would give a firm that is fading the same margin as one that is improving. Taught in Lecture 14.

    Parameters
    ----------
    margins
        EBIT / revenue in each of the last few years, as decimals, oldest first.

    Examples
    --------
    >>> round(normal_margin([0.12, 0.08, 0.04]), 3), round(normal_margin([0.10, 0.04, 0.10]), 3)
    (0.04, 0.08)
    """
    values = check.array("margins", *labels.timeline(margins=margins))
    if len(values) < 3:  # a line through two points ends on the second
        return float(values[-1])
    years = np.arange(len(values)) - (len(values) - 1) / 2
    slope = years @ values / (years @ years)
    return float(np.clip(values.mean() + slope * years[-1], values.min(), values.max()))


def revenue_trend(revenues: ArrayLike) -> float:
    """The step in next year's revenue that the past suggests: half of its yearly growth.

        trend = ((revenues[-1] / revenues[0]) ** (1 / (n - 1)) - 1) / 2

    Here n is the number of years; one year gives 0. The result is a decimal. Growth fades quickly, so
    the step is taken once, and is at most 20% either way. This rule is ours. Taught in Lecture 14.

    Parameters
    ----------
    revenues
        The revenue in each of the last few years, oldest first. All must be above 0.

    Examples
    --------
    >>> round(revenue_trend([100, 90, 81]), 3)  # it fell by 10% a year
    -0.05
    """
    values = check.array("revenues", *labels.timeline(revenues=revenues))
    check.positive("revenues", values.min())
    return float(np.clip(yearly_growth(values) / 2, -STRONGEST_TREND, STRONGEST_TREND))


def yearly_growth(values: ArrayLike) -> float:
    """The steady rate that leads from the first yearly figure to the last; 0 if there is only one."""
    first, *later = np.asarray(values, dtype=float)
    return float((later[-1] / first) ** (1 / len(later)) - 1) if later else 0.0


def net_operating_assets(statements: Statements) -> float:
    """The book value of what the business uses, found from those who financed it.

        net operating assets = equity + financial_debt + leases + pensions + provisions
                               - cash - short_term_investments

    The figures are those of the latest year, in whole units of the currency. An item that the
    accounts lack counts as 0. Taught in Lecture 14.

    Parameters
    ----------
    statements
        The firm's accounts, as `read_statements` returns them.

    Examples
    --------
    >>> import pandas as pd
    >>> items = {"equity": [1300], "financial_debt": [1700], "cash": [250]}
    >>> net_operating_assets(Statements(pd.DataFrame(items, index=[2024])))
    2750.0
    """
    financing = [statements.get(item) for item in ("equity", *CLAIMS)] + [debt_of(statements)]
    spare = [statements.get(item) for item in ("cash", "short_term_investments")]
    return float(np.nansum(financing) - np.nansum(spare))


def debt_of(statements: Statements) -> float:
    """The financial debt; or the one term of it that is known; or NaN."""
    items = ("financial_debt", "long_term_debt", "short_term_debt")
    return next((statements.get(item) for item in items if statements.get(item) >= 0), math.nan)


def working_capital(statements: Statements, year: int | None = None) -> float:
    """Current assets less current liabilities, without cash and debt; or that of trade; or NaN."""

    def total(*items: str) -> float:
        return float(np.nansum([statements.get(item, year) for item in items]))

    net = statements.get("current_assets", year) - statements.get("current_liabilities", year)
    if not math.isnan(net):
        return net - total("cash", "short_term_investments") + total("short_term_debt")
    return (
        statements.get("receivables", year) + total("inventory") - statements.get("payables", year)
    )

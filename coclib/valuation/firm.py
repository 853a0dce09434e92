"""One firm valued six ways. Each way discounts its own flows at its own yearly rates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats, InputError
from coclib._display import ShowsWorking, Table, table
from coclib.valuation.discounting import check_growth, check_last_flow, check_lasting_growth
from coclib.valuation.tax_shields import THEORIES, TaxShield

METHODS = {
    "apv": "APV",
    "wacc": "WACC",
    "fte": "Flow to equity",
    "ccf": "Capital cash flow",
    "eva": "EVA",
    "residual_income": "Residual income",
}


@dataclass(frozen=True, repr=False)
class FirmValuation(ShowsWorking):
    """The result of `value_firm`. The value at a date is that of the flows after it.

    Attributes
    ----------
    equity
        The value of equity at the dates 0 to N, with a column for each method: apv, wacc, fte and
        ccf, and with book figures also eva and residual_income.
    values
        The columns unlevered, tax_shield, firm and debt, at the dates 0 to N.
    flows
        The columns free_cash_flow, to_lenders, to_equity and capital_cash_flow, for the years 1 to
        N; with book figures, also eva and residual_income.
    rates
        The columns equity_cost, wacc and pretax_wacc, for the years 1 to N.
    tax_shield
        The name of the theory that was used.
    non_positive_equity
        The dates at which equity is zero or less. The next year's cost of equity has no meaning.
    """

    equity: pd.DataFrame
    values: pd.DataFrame
    flows: pd.DataFrame
    rates: pd.DataFrame
    tax_shield: str
    non_positive_equity: tuple[int, ...]

    def _working(self) -> Table:
        title = f"Value of equity by each method (tax shield: {self.tax_shield})"
        return table(self.equity.rename(columns=METHODS).rename_axis("Date"), title=title)


def value_firm(
    free_cash_flow: ArrayLike,
    *,
    unlevered_cost: float,
    debt_cost: float,
    tax: float,
    debt: ArrayLike | None = None,
    debt_ratio: float | None = None,
    growth: float | None = None,
    tax_shield: str | None = None,
    nopat: ArrayLike | None = None,
    invested_capital: ArrayLike | None = None,
) -> FirmValuation:
    """Value one firm by APV, WACC, flow to equity and capital cash flow, which all agree.

        apv:   equity = value of free_cash_flow at unlevered_cost + tax shield - debt
        wacc:  equity = value of free_cash_flow at each year's WACC - debt
        fte:   equity = value of the owners' flows at each year's cost of equity
        ccf:   equity = value of (free_cash_flow + tax * interest)
                        at each year's WACC before tax - debt

    Date 0 is today, and flows come at the ends of the years 1 to N. Interest is paid on the debt at
    the start of the year. The source is Fernández (2007). Taught in Lecture 02, and with EVA and
    residual income in Lecture 03.

    Parameters
    ----------
    free_cash_flow
        For the years 1 to N, after tax, as if the firm had no debt.
    unlevered_cost
        The yearly cost of capital of the firm without debt, as a decimal.
    debt_cost
        The yearly cost of debt before tax, as a decimal.
    tax
        The tax rate, as a decimal.
    debt
        The amount owed at each of the dates 0 to N.
    debt_ratio
        Debt as a constant share of the firm's value. Give this or ``debt``, or neither for a firm
        without debt.
    growth
        The yearly growth of flows, debt and capital for ever after year N. If you leave it out, the
        firm ends at year N.
    tax_shield
        The theory of how risky the tax saved on interest is. "myers" discounts it at the cost of
        debt, and is the default with ``debt``. "harris_pringle" uses the unlevered cost, and is the
        default with ``debt_ratio``. "miles_ezzell" uses the cost of debt in each saving's last
        year, and the unlevered cost before. "fernandez" discounts tax * unlevered_cost * debt at
        the unlevered cost.
    nopat, invested_capital
        The book figures: operating profit after tax for the years 1 to N, and capital at the dates
        0 to N. Give both to add the EVA and residual income methods.

    Returns
    -------
    FirmValuation
        ``equity.loc[0]`` is today's equity by each method. It also has each year's ``values``,
        ``flows`` and ``rates``.

    Examples
    --------
    >>> toro = value_firm([243, 107, 416, 448.65], unlevered_cost=0.10, debt_cost=0.08, tax=0.35,
    ...                   debt=[1500, 1500, 1500, 1500, 1530], growth=0.02, tax_shield="fernandez")
    >>> toro.equity.loc[0].round(2).to_dict()
    {'apv': 3958.96, 'wacc': 3958.96, 'fte': 3958.96, 'ccf': 3958.96}
    """
    balances = {"debt": debt, "invested_capital": invested_capital}
    free_cash_flow, nopat, debt, invested_capital = labels.timeline(
        tuple(balances), free_cash_flow=free_cash_flow, nopat=nopat, **balances
    )
    fcf = check.array("free_cash_flow", free_cash_flow)
    r0, rd = check.rate("unlevered_cost", unlevered_cost), check.rate("debt_cost", debt_cost)
    tax, n = check.share("tax", tax), len(fcf)
    if growth is not None:
        growth = check.rate("growth", growth)
        check_growth(growth, r0, "the unlevered cost of capital")
        check_lasting_growth(growth)
        check_last_flow(fcf[-1])
    if tax_shield is None:
        tax_shield = "myers" if debt_ratio is None else "harris_pringle"
    theory = TaxShield(check.choice("tax_shield", tax_shield, THEORIES), r0, rd, tax)

    def one_more_year(amounts: Floats) -> Floats:
        return np.append(amounts, 0.0 if growth is None else amounts[-1] * (1 + growth))

    def discount(flows: Floats, extra: Floats | float, book: Floats | None = None) -> Floats:
        return _discount(flows, r0, extra + np.zeros(n + 1), growth, book)

    # Flows run over years 1..N+1, so entry t belongs to the year that starts at date t.
    fcf = one_more_year(fcf)
    unlevered = discount(fcf, 0.0)
    owed = _debt_path(debt, debt_ratio, theory, unlevered, growth)
    if owed.any():
        check.above_debt("unlevered_cost", r0, rd)
        check.bears_interest(rd)
    shield = theory.value(owed, growth)
    interest = rd * owed
    to_lenders = interest - np.diff(one_more_year(owed))
    capital_cash_flow = fcf + tax * interest
    to_equity = capital_cash_flow - to_lenders

    # Each rate is r0 + extra / value: a weighted average multiplied out, with E = V - D.
    for_owners = (r0 - rd) * theory.risk_shifted(owed, shield)  # rE E = r0 E + this
    for_both = for_owners - (r0 - rd) * owed  # rE E + rD D = r0 V + this
    after_tax = for_both - tax * interest  # rE E + rD (1 - tax) D = r0 V + this

    equity = {
        "apv": unlevered + shield - owed,
        "wacc": discount(fcf, after_tax) - owed,
        "fte": discount(to_equity, for_owners),
        "ccf": discount(capital_cash_flow, for_both) - owed,
    }
    rates = {
        "equity_cost": r0 + _per_unit(for_owners, equity["fte"]),
        "wacc": r0 + _per_unit(after_tax, equity["wacc"] + owed),
        "pretax_wacc": r0 + _per_unit(for_both, equity["ccf"] + owed),
    }
    flows = {
        "free_cash_flow": fcf,
        "to_lenders": to_lenders,
        "to_equity": to_equity,
        "capital_cash_flow": capital_cash_flow,
    }
    if nopat is not None or invested_capital is not None:
        profit, capital = _book_figures(nopat, invested_capital, fcf[:n])
        profit = np.append(profit, fcf[n] + (growth or 0.0) * capital[n])
        net_income, book_equity = profit - (1 - tax) * interest, capital - owed
        equity["eva"] = discount(profit, after_tax, capital) - owed
        equity["residual_income"] = discount(net_income, for_owners, book_equity)
        flows["eva"] = profit - rates["wacc"] * capital
        flows["residual_income"] = net_income - rates["equity_cost"] * book_equity

    values = {
        "unlevered": unlevered,
        "tax_shield": shield,
        "firm": unlevered + shield,
        "debt": owed,
    }
    dates, years = pd.RangeIndex(n + 1, name="date"), pd.RangeIndex(1, n + 1, name="year")
    return FirmValuation(
        equity=pd.DataFrame(equity, index=dates),
        values=pd.DataFrame(values, index=dates),
        flows=pd.DataFrame({name: flow[:n] for name, flow in flows.items()}, index=years),
        rates=pd.DataFrame({name: rate[:n] for name, rate in rates.items()}, index=years),
        tax_shield=tax_shield,
        non_positive_equity=_flag(equity["apv"][: n if growth is None else n + 1]),
    )


def _discount(
    flows: Floats, r0: float, extra: Floats, growth: float | None, book: Floats | None
) -> Floats:
    """Values at dates 0..N, when the year's rate, r0 + extra / value, depends on the value.

    The circle, value = (flow + next value) / (1 + rate), is linear once multiplied out, so it
    is solved exactly. With ``book``, flows are profits: they are charged the same rate on book
    value, and what is discounted is the excess of value over book.
    """
    book = np.zeros_like(flows) if book is None else book
    net = flows - r0 * book - extra
    excess = np.empty_like(flows)
    excess[-1] = -book[-1] if growth is None else net[-1] / (r0 - growth)
    for t in reversed(range(len(flows) - 1)):
        excess[t] = (net[t] + excess[t + 1]) / (1 + r0)
    return book + excess


def _per_unit(amount: Floats, value: Floats) -> Floats:
    """amount / value, where 0 / 0 is 0 and any other amount over 0 is NaN."""
    return np.divide(amount, value, out=np.where(amount == 0, 0.0, np.nan), where=value != 0)


def _debt_path(
    debt: ArrayLike | None,
    ratio: float | None,
    theory: TaxShield,
    unlevered: Floats,
    growth: float | None,
) -> Floats:
    if debt is None:
        ratio = check.share("debt_ratio", 0.0 if ratio is None else ratio, below_one=True)
        return theory.debt_at_ratio(ratio, unlevered, growth)
    if ratio is not None:
        raise InputError("Give debt (a schedule) or debt_ratio (a share of value), not both.")
    n = len(unlevered) - 1
    owed = check.sized("debt", debt, n + 1, f"the amount owed at each date from 0 to {n}")
    check.non_negative("debt", owed.min())
    if growth is None and owed[-1]:
        raise InputError(
            f"debt is {owed[-1]:g} at date {n}, when the firm ends. Make the last entry 0 to "
            "repay it then, or give growth to let the firm go on."
        )
    return owed


def _book_figures(
    nopat: ArrayLike | None, invested_capital: ArrayLike | None, fcf: Floats
) -> tuple[Floats, Floats]:
    if nopat is None or invested_capital is None:
        raise InputError("EVA and residual income need both nopat and invested_capital.")
    n = len(fcf)
    profit = check.sized("nopat", nopat, n, f"one for each year from 1 to {n}")
    capital = check.sized("invested_capital", invested_capital, n + 1, f"dates 0 to {n}")
    implied = profit - np.diff(capital)
    off = np.abs(implied - fcf) > 1e-9 * max(np.abs(capital).max(), np.abs(fcf).max())
    if off.any():
        t = int(off.argmax())
        raise InputError(
            f"Year {t + 1}: nopat less the rise in invested_capital is {implied[t]:,.10g}, but "
            f"free_cash_flow is {fcf[t]:,.10g}. They must be equal, or the methods value "
            "different firms."
        )
    return profit, capital


def _flag(equity: Floats) -> tuple[int, ...]:
    """The dates at which equity is not positive, with a warning if there are any."""
    dates = tuple(int(t) for t in np.flatnonzero(equity <= 0))
    if dates:
        check.warn(
            f"Equity is not positive at date {', '.join(map(str, dates))}: the cost of equity "
            "for the year that follows is arithmetic, not a return that anyone requires."
        )
    return dates

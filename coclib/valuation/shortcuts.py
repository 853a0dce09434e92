"""The textbook's one-rate FTE and WACC: exact for perpetual debt, wrong for a loan that ends."""

from __future__ import annotations

from dataclasses import dataclass

from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table, steps
from coclib.valuation.discounting import annuity, npv
from coclib.valuation.rates import relever_cost, wacc


@dataclass(frozen=True, repr=False)
class Shortcuts(ShowsWorking):
    """The result of `constant_rate_shortcuts`.

    Attributes
    ----------
    apv, fte, wacc
        The project's NPV by adjusted present value, by flow to equity and by the WACC.
    equity_cost, wacc_rate
        The constant rates at which ``fte`` and ``wacc`` were found.
    """

    apv: float
    fte: float
    wacc: float
    equity_cost: float
    wacc_rate: float

    def _working(self) -> Table:
        lines = [
            ("APV", self.apv, ",.2f", "all-equity NPV plus the tax shield"),
            ("Flow to equity", self.fte, ",.2f", f"at {self.equity_cost:.2%} in every year"),
            ("WACC", self.wacc, ",.2f", f"at {self.wacc_rate:.2%} in every year"),
        ]
        return steps("NPV by the constant-rate shortcuts", lines)


def constant_rate_shortcuts(
    flows: ArrayLike,
    *,
    unlevered_cost: float,
    debt_cost: float,
    tax: float,
    loan: float,
    weights: str = "market",
) -> Shortcuts:
    """A project's NPV in three ways, with today's rates held for its whole life.

        apv  = NPV of flows at unlevered_cost + value of (tax * interest) at debt_cost
        fte  = NPV of the owners' flows at today's cost of equity
        wacc = NPV of flows at today's WACC

    The owners receive the loan, pay its interest after tax, and repay it. The three answers differ,
    because the true rates change as the end of the loan comes nearer. This function shows that
    mistake; `value_firm` is the right way. Taught in Lecture 02.

    Parameters
    ----------
    flows
        The yearly free cash flows. The first is today's outlay, and is negative.
    unlevered_cost
        The yearly cost of capital of the project without debt, as a decimal.
    debt_cost
        The loan's yearly interest rate, as a decimal.
    tax
        The tax rate, as a decimal.
    loan
        The amount that is borrowed today, and repaid on the date of the last flow.
    weights
        The WACC's weights: "market" for today's values, or "book" for shares of the outlay.

    Returns
    -------
    Shortcuts
        It has the NPVs ``apv``, ``fte`` and ``wacc``, and the rates ``equity_cost`` and
        ``wacc_rate``.

    Examples
    --------
    >>> constant_rate_shortcuts([-500, 65, 125, 190, 250], unlevered_cost=0.10, debt_cost=0.08,
    ...                         tax=0.40, loan=300, weights="book")
    NPV by the constant-rate shortcuts
    APV              7.70  all-equity NPV plus the tax shield
    Flow to equity  18.44  at 11.73% in every year
    WACC             7.76  at 7.57% in every year
    """
    amounts = check.array("flows", labels.cash_flows("flows", flows))
    loan, tax = check.non_negative("loan", loan), check.share("tax", tax)
    interest = loan * check.rate("debt_cost", debt_cost)
    shield = annuity(debt_cost, len(amounts) - 1, tax * interest)
    apv = npv(check.rate("unlevered_cost", unlevered_cost), amounts) + shield
    equity = {"market": apv - amounts[0] - loan, "book": -amounts[0] - loan}
    weight = equity[check.choice("weights", weights, equity)]
    if min(equity["market"], weight) <= 0:
        raise InputError(f"loan={loan:g} leaves the owners no stake, so D/E has no meaning.")
    equity_cost = relever_cost(
        unlevered_cost, debt_cost=debt_cost, debt_to_equity=loan / equity["market"], tax=tax
    )
    rate = wacc(equity=weight, debt=loan, equity_cost=equity_cost, debt_cost=debt_cost, tax=tax)
    to_equity = amounts.copy()
    to_equity[0] += loan
    to_equity[1:] -= (1 - tax) * interest
    to_equity[-1] -= loan
    return Shortcuts(float(apv), npv(equity_cost, to_equity), npv(rate, amounts), equity_cost, rate)

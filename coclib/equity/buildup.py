"""The build-up cost of equity and its WACC, step by step as in Feldman's Table 5.11."""

from dataclasses import dataclass

import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table, steps
from coclib.equity import betas, premiums
from coclib.valuation import relever_beta, terminal_value, wacc


@dataclass(frozen=True, repr=False)
class BuildUp(ShowsWorking):
    """The result of `build_up`. Rates are yearly, as decimals.

    Attributes
    ----------
    cost_of_equity
        The return that the owners require.
    parts
        The four terms that add up to it, by name.
    unlevered_beta, size_factor
        The beta that you gave, and what it was multiplied by for size.
    levered_beta
        The beta after size and debt.
    market_premium, debt_to_equity, tax, debt_cost
        As you gave them.
    preferred_cost
        The cost of preferred stock: 80% of the cost of equity.
    wacc
        The weighted average cost of capital, or None if you gave no cost of debt.
    """

    cost_of_equity: float
    parts: pd.Series
    unlevered_beta: float
    size_factor: float
    levered_beta: float
    market_premium: float
    debt_to_equity: float
    tax: float
    preferred_cost: float
    debt_cost: float | None
    wacc: float | None

    def apv_check(self, flow: float) -> pd.Series:
        """Check the build-up's WACC: value one cash flow with it, and again by APV.

            by_wacc = flow / wacc
            by_apv  = flow / unlevered cost + tax * debt

        The unlevered cost is the build-up with no debt, and the debt is the share of by_wacc that
        the WACC assumes. The two values would agree if the rates were consistent. They differ
        because the build-up takes debt as safe, and relevers only the beta, not the premiums for
        size and for the firm. The check is ours. Taught in Lecture 08.

        Parameters
        ----------
        flow
            A free cash flow that is the same every year, for ever.

        Returns
        -------
        Series
            by_wacc, by_apv and their difference.

        Examples
        --------
        >>> firm = build_up(risk_free=0.04, market_premium=0.05, unlevered_beta=1, revenue=10e6,
        ...                 debt_to_equity=1, tax=0.25, specific_premium=0.03, debt_cost=0.04,
        ...                 size_factor=1, size_premium=0)
        >>> firm.apv_check(100).round().to_dict()  # at 9.375%, and at 12% plus a tax shield of 133
        {'by_wacc': 1067.0, 'by_apv': 967.0, 'difference': 100.0}
        """
        if self.wacc is None:
            raise InputError("The check needs a WACC: give build_up a debt_cost.")
        risk_free, _, size, specific = self.parts
        market_risk = self.unlevered_beta * self.size_factor * self.market_premium
        unlevered_cost = risk_free + market_risk + size + specific
        by_wacc = terminal_value(flow, rate=self.wacc)
        shield = self.tax * by_wacc * self.debt_to_equity / (1 + self.debt_to_equity)
        by_apv = terminal_value(flow, rate=unlevered_cost) + shield
        return pd.Series({"by_wacc": by_wacc, "by_apv": by_apv, "difference": by_wacc - by_apv})

    def _working(self) -> Table:
        risk_free, market, size, specific = self.parts
        gearing = f"× (1 + (1 − {self.tax:.0%} tax) × {self.debt_to_equity:.2%} debt/equity)"
        sized = f"unlevered beta {self.unlevered_beta:.2f} × {self.size_factor:.4g}"
        lines = [
            ("Beta for size and lag", self.unlevered_beta * self.size_factor, ".2f", sized),
            ("Levered beta", self.levered_beta, ".2f", gearing),
            ("Risk-free rate", risk_free, ".2%", ""),
            (
                "+ Market risk",
                market,
                ".2%",
                f"levered beta × premium of {self.market_premium:.2%}",
            ),
            ("+ Size premium", size, ".2%", ""),
            ("+ Firm-specific premium", specific, ".2%", ""),
            ("Cost of equity", self.cost_of_equity, ".2%", "the sum"),
        ]
        if self.wacc is not None:
            debt = self.debt_to_equity / (1 + self.debt_to_equity)
            how = f"{1 - debt:.0%} equity, {debt:.0%} debt at {self.debt_cost:.2%} before tax"
            lines.append(("Cost of preferred stock", self.preferred_cost, ".2%", "80% of it"))
            lines.append(("WACC", self.wacc, ".2%", how))
        return steps("", lines)


@check.each_warning_once()
def build_up(
    *,
    risk_free: float,
    market_premium: float,
    unlevered_beta: float,
    revenue: float,
    debt_to_equity: float,
    tax: float,
    specific_premium: float,
    debt_cost: float | None = None,
    size_factor: float | None = None,
    size_premium: float | None = None,
) -> BuildUp:
    """A private firm's cost of equity: the CAPM, plus premiums for size and for its own risks.

        cost = risk_free + beta * market_premium + size_premium + specific_premium
        beta = unlevered_beta * size_factor * (1 + (1 - tax) * debt_to_equity)

    The steps are those of Feldman (2005), Table 5.11. Rates are yearly, as decimals. Taught in
    Lecture 08.

    Parameters
    ----------
    risk_free
        The risk-free rate.
    market_premium
        The market's expected return less the risk-free rate.
    unlevered_beta
        The beta of the industry or segment, without debt.
    revenue
        The firm's yearly revenue, in whole dollars. It sets the size factor and the size premium,
        from Feldman's tables of 2001.
    debt_to_equity
        Debt over equity, at market values.
    tax
        The tax rate.
    specific_premium
        The premium for the firm's own risks. See `specific_risk`.
    debt_cost
        The cost of debt before tax. Give it to get the WACC too.
    size_factor, size_premium
        Figures to use instead of those that revenue sets. The functions of the same names can read
        them from a table of your own.

    Returns
    -------
    BuildUp
        It has the ``cost_of_equity``, its ``parts``, the ``levered_beta`` and the ``wacc``. Its
        method ``apv_check`` tests whether these rates are consistent.

    Examples
    --------
    >>> firm = build_up(risk_free=0.0468, market_premium=0.0742, unlevered_beta=0.52, revenue=10e6,
    ...                 debt_to_equity=1 / 9, tax=0.40, specific_premium=0.08)
    >>> round(firm.cost_of_equity, 4)
    0.2722
    """
    check.positive("revenue", revenue)
    if size_factor is None:
        size_factor = betas.size_factor(revenue)
    if size_premium is None:
        size_premium = premiums.size_premium(revenue)
    sized = check.number("unlevered_beta", unlevered_beta) * check.positive(
        "size_factor", size_factor
    )
    beta = relever_beta(sized, debt_to_equity=debt_to_equity, tax=tax)
    parts = {
        "Risk-free rate": check.rate("risk_free", risk_free),
        "Market risk": beta * check.rate("market_premium", market_premium),
        "Size": check.rate("size_premium", size_premium),
        "Firm-specific risk": check.rate("specific_premium", specific_premium),
    }
    cost = sum(parts.values())
    average = None
    if debt_cost is not None:
        average = wacc(
            equity=1, debt=debt_to_equity, equity_cost=cost, debt_cost=debt_cost, tax=tax
        )
    return BuildUp(
        cost_of_equity=cost,
        parts=pd.Series(parts),
        unlevered_beta=float(unlevered_beta),
        size_factor=float(size_factor),
        levered_beta=beta,
        market_premium=float(market_premium),
        debt_to_equity=float(debt_to_equity),
        tax=float(tax),
        preferred_cost=premiums.preferred_cost(cost),
        debt_cost=debt_cost,
        wacc=average,
    )

"""The Capital at Risk Model (Beltrame, Cappelletto and Toniolo 2014).

Two things are the authors' own: the split of value into certain and uncertain flows, and the equation
r0 = rf + CaR% x (r_RN - rf), where r_RN is the risk-neutral rate of a totally levered firm whose default
is certain. The rest is our reconstruction.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr, ndtri

from coclib import _checks as check
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table, steps
from coclib.credit.structural import distances, merton_loss_rate, risk_neutral_rate


@dataclass(frozen=True, repr=False)
class CapitalAtRisk(ShowsWorking):
    """The result of `capital_at_risk`. Rates are yearly, as decimals.

    Attributes
    ----------
    unlevered_cost
        The cost of capital of the firm without debt.
    share_at_risk
        CaR%: the capital at risk over the whole value.
    safe_value, capital_at_risk
        The values of the certain part of the flow, and of the rest.
    value
        Their sum: the value of the firm without debt.
    risk_neutral_rate
        The rate at which the uncertain part is discounted.
    risk_free, certain_share, loss_rate
        The inputs that were used.
    """

    unlevered_cost: float
    share_at_risk: float
    safe_value: float
    capital_at_risk: float
    value: float
    risk_neutral_rate: float
    risk_free: float
    certain_share: float
    loss_rate: float

    def at_leverage(
        self, leverage: ArrayLike, *, tax: float = 0.0, distress_cost: float | None = None
    ) -> pd.DataFrame:
        """The firm's rates and value at each level of debt.

            debt_cost   = risk_free + exposed * (risky rate - risk_free)
            equity_cost = unlevered_cost
                          + (unlevered_cost - debt_cost) * (1 - tax) * debt / equity
            distress    = (distress_cost * unlevered value + tax * debt)
                          * q / (q + risk_free)
            value       = unlevered value + tax * debt - distress

        Debt up to the safe value earns the risk-free rate, and exposed is the share of the debt
        above it. The risky rate is the risk-neutral rate for Merton's loss rate at this leverage,
        with the volatility that the model's own loss rate implies. The yearly chance of default, q,
        is Merton's times exposed. The WACC allows for distress, but the cost of equity does not.
        Taught in Lecture 10.

        Parameters
        ----------
        leverage
            Debt over the unlevered value, from 0 to 1: one figure or a list. The debt is never
            repaid.
        tax
            The tax rate, as a decimal.
        distress_cost
            The share of the business that a default destroys, along with the tax shield. If you
            leave it out, there is no distress.

        Returns
        -------
        DataFrame
            A row for each leverage: debt_cost, equity_cost, wacc, tax_shield, distress and value.

        Examples
        --------
        >>> firm = capital_at_risk(risk_free=0.04, certain_share=0.4, loss_rate=0.12)
        >>> firm.at_leverage([0.5, 0.9])["debt_cost"].round(4).tolist()
        [0.04, 0.0546]
        """
        x = np.atleast_1d(check.array("leverage", leverage, dimensions=(0, 1)))
        for end in (x.min(), x.max()):
            check.share("leverage", end)
        rf, r0, after_tax = self.risk_free, self.unlevered_cost, 1 - check.share("tax", tax)
        volatility = max(2 * ndtri((1 + self.loss_rate) / 2), 1e-12)
        exposed = np.maximum(x - (1 - self.share_at_risk), 0) / np.maximum(x, 1e-300)
        loss = merton_loss_rate(volatility, x)
        debt_cost = rf + exposed * ((rf + loss) / (1 - loss) - rf)
        equity = 1 - after_tax * x  # amounts are shares of the unlevered value
        equity_cost = r0 + (r0 - debt_cost) * after_tax * x / np.where(equity > 0, equity, np.nan)
        required = np.where(equity > 0, equity_cost * equity, 0) + debt_cost * after_tax * x
        default = exposed * ndtr(-distances(x, volatility)[1])
        lost = 0 if distress_cost is None else check.share("distress_cost", distress_cost) + tax * x
        distress = lost * default / (default + rf)
        columns = {
            "debt_cost": debt_cost,
            "equity_cost": equity_cost,
            "wacc": required / (equity + x - distress),
            "tax_shield": tax * x * self.value,
            "distress": distress * self.value,
            "value": (1 + tax * x - distress) * self.value,
        }
        return pd.DataFrame(columns, index=pd.Index(x, name="leverage"))

    def optimal_structure(self, *, tax: float, distress_cost: float) -> pd.Series:
        """The level of debt at which the firm is worth most.

            value = unlevered value + tax * debt - distress

        It tries `at_leverage` from 0 to 1 in steps of 0.001, and returns the best row as a Series,
        with its leverage and its rates. Taught in Lecture 10.

        Parameters
        ----------
        tax
            The tax rate, as a decimal.
        distress_cost
            The share of the business that a default destroys, as a decimal.

        Examples
        --------
        >>> firm = capital_at_risk(risk_free=0.04, certain_share=0.4, loss_rate=0.12)
        >>> best = firm.optimal_structure(tax=0.25, distress_cost=0.30)
        >>> round(float(best["leverage"]), 2)  # it borrows the safe value, 75% of the whole
        0.75
        """
        curve = self.at_leverage(np.arange(1001) / 1000, tax=tax, distress_cost=distress_cost)
        return curve.reset_index().iloc[curve["value"].argmax()].rename("optimum")

    def _working(self) -> Table:
        k, loss = f"{self.certain_share:.2f}", f"{self.loss_rate:.2%}"
        flow = f"{self.value * self.unlevered_cost:,.6g}"
        lines = [
            ("Risk-neutral rate", self.risk_neutral_rate, ".2%", f"(rf + L) / (1 − L), L = {loss}"),
            (
                "Safe value",
                self.safe_value,
                ",.2f",
                f"{k} of a flow of {flow}, at rf = {self.risk_free:.2%}",
            ),
            ("Capital at risk", self.capital_at_risk, ",.2f", "the rest, at the risk-neutral rate"),
            ("Share at risk, CaR%", self.share_at_risk, ".2%", f"of a value of {self.value:,.2f}"),
            ("Unlevered cost", self.unlevered_cost, ".2%", "rf + CaR% × (risk-neutral rate − rf)"),
        ]
        return steps("", lines)


def capital_at_risk(
    *,
    risk_free: float,
    certain_share: float,
    loss_rate: float | None = None,
    volatility: float | None = None,
    expected_flow: float = 1.0,
) -> CapitalAtRisk:
    """The cost of capital of a firm without debt, by the Capital at Risk Model (CaRM).

        risky_rate      = (risk_free + loss_rate) / (1 - loss_rate)
        safe_value      = certain_share * expected_flow / risk_free
        capital_at_risk = (1 - certain_share) * expected_flow / risky_rate
        share_at_risk   = capital_at_risk / (safe_value + capital_at_risk)
        unlevered_cost  = risk_free + share_at_risk * (risky_rate - risk_free)

    The last line, and the split into a certain and an uncertain flow, are those of Beltrame,
    Cappelletto and Toniolo (2014). The rest is our reconstruction. Rates are yearly, as decimals.
    Taught in Lecture 10.

    Parameters
    ----------
    risk_free
        The risk-free rate, which must be above zero. Near zero, the result is too low at any risk.
    certain_share
        k: the part of the flow that is almost certain, from 0 to 1. See the function of this name.
    loss_rate
        The share of their money that lenders who financed the whole firm would expect to lose.
    volatility
        The yearly volatility of the assets. Give it instead of ``loss_rate``, which
        `merton_loss_rate` then works out.
    expected_flow
        The yearly flow, which stays the same for ever. It sets the values, but not the rate.

    Returns
    -------
    CapitalAtRisk
        It has the ``unlevered_cost``, the ``share_at_risk`` and the ``value``. Its methods
        ``at_leverage`` and ``optimal_structure`` add debt.

    Examples
    --------
    >>> firm = capital_at_risk(risk_free=0.04, certain_share=0.4, loss_rate=0.12)
    >>> round(firm.share_at_risk, 6), round(firm.unlevered_cost, 6)
    (0.24812, 0.075188)
    """
    risk_free = check.rate("risk_free", risk_free)
    if risk_free <= 0:
        raise InputError(f"risk_free={risk_free:g}: CaRM needs a risk-free rate above zero.")
    if volatility is not None and loss_rate is None:
        loss_rate = float(merton_loss_rate(volatility))
    elif loss_rate is None or volatility is not None:
        raise InputError("Give one of loss_rate and volatility.")
    k, flow = (
        check.share("certain_share", certain_share),
        check.positive("expected_flow", expected_flow),
    )
    if risk_free < 0.01:
        check.warn(
            "As the risk-free rate nears zero, CaRM's rate collapses with it, whatever the risk."
        )
    risky_rate = risk_neutral_rate(risk_free, 1.0, loss_rate)
    safe, at_risk = k * flow / risk_free, (1 - k) * flow / risky_rate
    share = at_risk / (safe + at_risk)
    return CapitalAtRisk(
        unlevered_cost=risk_free + share * (risky_rate - risk_free),
        share_at_risk=share,
        safe_value=safe,
        capital_at_risk=at_risk,
        value=safe + at_risk,
        risk_neutral_rate=risky_rate,
        risk_free=risk_free,
        certain_share=k,
        loss_rate=float(loss_rate),
    )

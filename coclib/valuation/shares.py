"""From the value of a business to that of its shares, and of a stake in them."""

from dataclasses import dataclass

import numpy as np

from coclib import _checks as check
from coclib._display import ShowsWorking, Table, steps

MINORITY, MAJORITY = 0.4, 0.6  # the stakes between which control passes


@dataclass(frozen=True, repr=False)
class Bridge(ShowsWorking):
    """The result of `equity_bridge`.

    Attributes
    ----------
    business
        The value of the business.
    steps
        Each amount that is added, by name. Those that are deducted have a minus sign.
    equity
        The value of the shares. It is never below zero.
    shortfall
        What the creditors would lose if the firm were sold for its value.
    """

    business: float
    steps: dict[str, float]
    equity: float
    shortfall: float

    def _working(self) -> Table:
        amounts = {"The business": self.business, **self.steps, "The shares": self.equity}
        if self.shortfall:
            amounts["Shortfall for the creditors"] = self.shortfall
        return steps("", [(name, amount, ",.0f", "") for name, amount in amounts.items()])


def equity_bridge(
    business: float,
    *,
    debt: float,
    cash: float = 0,
    investments: float = 0,
    leases: float = 0,
    pensions: float = 0,
    provisions: float = 0,
    minority_interests: float = 0,
    surplus_assets: float = 0,
    tax_saving: float = 0,
) -> Bridge:
    """The value of a firm's shares, from the value of its business.

        equity = business + cash + investments + surplus_assets + tax_saving
                 - debt - leases - pensions - provisions - minority_interests

    We add what the business does not need, and deduct every claim that ranks before the shares.
    Owners can walk away, so the result is never below zero. All amounts are for the same date.
    Taught in Lecture 16.

    Parameters
    ----------
    business
        The value of the business, such as `discounted_cash_flow` gives.
    debt
        Loans and bonds.
    cash, investments
        Cash, and short-term investments.
    leases
        Lease liabilities.
    pensions
        Severance and pension funds owed to employees.
    provisions
        Amounts set aside for likely costs, such as a lawsuit.
    minority_interests
        Other owners' part of the firm's subsidiaries. It is negative if they bear part of a
        subsidiary's deficit.
    surplus_assets
        Assets that the business does not need, at what they would sell for.
    tax_saving
        What past losses are worth. See `tax_loss_value`.

    Returns
    -------
    Bridge
        It has ``equity``, the ``steps`` that lead to it, and any ``shortfall`` for the creditors.

    Examples
    --------
    >>> bridge = equity_bridge(900, debt=1000, cash=60, pensions=10)
    >>> bridge.equity, bridge.shortfall
    (0.0, 50.0)
    """
    amounts = {
        "Cash": check.number("cash", cash),
        "Short-term investments": check.non_negative("investments", investments),
        "Surplus assets": check.non_negative("surplus_assets", surplus_assets),
        "Tax saved by past losses": check.non_negative("tax_saving", tax_saving),
        "Financial debt": -check.non_negative("debt", debt),
        "Lease liabilities": -check.non_negative("leases", leases),
        "Severance and pension funds": -check.non_negative("pensions", pensions),
        "Provisions": -check.non_negative("provisions", provisions),
        "Minority interests": -check.number("minority_interests", minority_interests),
    }
    left = check.non_negative("business", business) + sum(amounts.values())
    after_creditors = left - amounts["Minority interests"]  # minorities are owners, not creditors
    listed = {name: amount for name, amount in amounts.items() if amount}
    return Bridge(float(business), listed, max(0.0, left), max(0.0, -after_creditors))


def minority_weight(stake: float) -> float:
    """How much of a minority holder's discounts applies to a stake of a given size.

        weight = (0.60 - stake) / 0.20,  held between 0 and 1

    A stake of up to 40% bears the full discounts, and one of 60% or more bears none. A partner with
    half of the shares can block any decision but take none, and bears half. This scale is ours.
    Taught in Lecture 16.

    Parameters
    ----------
    stake
        The part of all the shares that is held, as a decimal.

    Examples
    --------
    >>> minority_weight(0.3), round(minority_weight(0.5), 2), minority_weight(0.75)
    (1.0, 0.5, 0.0)
    """
    return float(np.interp(check.share("stake", stake), [MINORITY, MAJORITY], [1, 0]))


def stake_value(
    equity: float, *, stake: float, control_discount: float = 0, marketability_discount: float = 0
) -> float:
    """The value of a part of a firm's shares, after discounts.

        value = equity * stake * (1 - control_discount) * (1 - marketability_discount)

    Taught in Lecture 16.

    Parameters
    ----------
    equity
        The value of all the shares to a buyer who controls the firm.
    stake
        The part of the shares that is held, as a decimal.
    control_discount
        The discount for lack of control (DLOC), as a decimal.
    marketability_discount
        The discount for lack of marketability (DLOM): the stake is hard to sell. A decimal.

    Examples
    --------
    >>> round(stake_value(1000, stake=0.3, control_discount=0.15, marketability_discount=0.2))
    204
    """
    pro_rata = check.non_negative("equity", equity) * check.share("stake", stake)
    without_control = pro_rata * (1 - check.share("control_discount", control_discount))
    return without_control * (1 - check.share("marketability_discount", marketability_discount))

"""Exercises of lecture 09. They are numbered in order, so add new ones at the end."""

import math

from scipy.special import ndtr

from coclib import credit
from coclib.classroom import Solution, between, exercise


@exercise(
    "Two outcomes",
    "In a year the assets will be worth 140 or, with a probability of {chance:.0%}, only {low}. Lenders "
    "are due {due}, and pay {price} for that claim today. What simple one-year return do they "
    "expect?",
    hint="In the bad outcome they get the assets, and no more.",
    unit="rate",
    chance=between(0.1, 0.25, 0.05),
    low=between(55, 70, 5),
    due=between(92, 98, 2),
    price=between(80, 84, 1),
)
def two_outcomes(chance: float, low: float, due: float, price: float) -> Solution:
    expected = (1 - chance) * due + chance * low
    return Solution(
        expected / price - 1,
        f"They expect {expected:.2f} for their {price}.",
        {
            "That is the promised yield.": due / price - 1,
            "In a default they still get the assets.": (1 - chance) * due / price - 1,
            "In the good outcome they get only what is due.": ((1 - chance) * 140 + chance * low)
            / price
            - 1,
        },
    )


@exercise(
    "The probability of default",
    "Assets of 100 have a volatility of {volatility:.0%}, and {due} is due in a year. The risk-free rate "
    "is {rf:.0%}. What is the risk-neutral probability of default?",
    hint="Find d1, then d2, then N(-d2).",
    unit="rate",
    volatility=between(0.24, 0.4, 0.02),
    due=between(65, 85, 5),
    rf=between(0.02, 0.05, 0.01),
)
def default(volatility: float, due: float, rf: float) -> Solution:
    d2 = (math.log(100 / due) + rf) / volatility - volatility / 2
    return Solution(
        ndtr(-d2),
        f"d2 is {d2:.4f}.",
        {
            "That is N(-d1). Use d2.": ndtr(-d2 - volatility),
            "That is the probability of paying in full.": ndtr(d2),
            "You left the risk-free rate out of d1.": ndtr(-d2 + rf / volatility),
        },
    )


@exercise(
    "The lenders' share of the premium",
    "Assets of 100 are expected to return {r0:.0%}, and the risk-free rate is 4%. The debt is worth "
    "{debt}, and N(d1) is {owners}. What return do the lenders expect?",
    hint="They bear 1 - N(d1) of the risk of the whole 100.",
    unit="rate",
    r0=between(0.09, 0.13, 0.01),
    debt=between(76, 88, 2),
    owners=between(0.6, 0.8, 0.05),
)
def share(r0: float, debt: float, owners: float) -> Solution:
    premium = r0 - 0.04
    return Solution(
        0.04 + premium * (1 - owners) * 100 / debt,
        f"0.04 + {premium:.2f} x {1 - owners:.2f} x 100 / {debt}.",
        {
            "N(d1) is the owners' share of the risk.": 0.04 + premium * owners * 100 / debt,
            "Their premium is spread over D, not V: multiply by V/D.": 0.04
            + premium * (1 - owners),
            "Share out the premium, not the whole return.": 0.04 + r0 * (1 - owners) * 100 / debt,
        },
    )


@exercise(
    "Breaking even",
    "The risk-free rate is {rf:.1%}. A totally levered firm is certain to default, and its lenders "
    "expect to recover {recovered:.0%} of their claim. What is the risk-neutral rate?",
    hint="PD is 1, and L is what is not recovered.",
    unit="rate",
    rf=between(0.025, 0.045, 0.005),
    recovered=between(0.84, 0.92, 0.01),
)
def break_even(rf: float, recovered: float) -> Solution:
    loss = 1 - recovered
    return Solution(
        credit.risk_neutral_rate(rf, 1, loss),
        f"({rf} + {loss:.2f}) / {recovered}.",
        {
            "Divide by 1 - L: the interest is at risk too.": rf + loss,
            "You left out the risk-free rate.": loss / recovered,
            "L is the share lost, not the share recovered.": (rf + recovered) / loss,
        },
    )


@exercise(
    "A bad project that the owners like",
    "Assets of 100 have a volatility of 20%, and {due} is due in a year; the risk-free rate is 4%. A "
    "change of strategy would cut the assets' value to {after} and raise their volatility to "
    "{volatility:.0%}. How much do the lenders lose?",
    hint="Call credit.merton twice, and compare debt_value.",
    due=between(85, 100, 5),
    after=between(95, 98, 1),
    volatility=between(0.4, 0.55, 0.05),
)
def gamble(due: float, after: float, volatility: float) -> Solution:
    def firm(assets: float, risk: float) -> credit.structural.Merton:
        return credit.merton(assets=assets, volatility=risk, debt=due, risk_free=0.04)

    old, new = firm(100, 0.2), firm(after, volatility)
    return Solution(
        old.debt_value - new.debt_value,
        f"The debt falls from {old.debt_value:.2f} to {new.debt_value:.2f}, while the owners gain "
        f"{new.equity - old.equity:.2f}.",
        {
            "That is the owners' gain. The lenders also bear the value destroyed.": new.equity
            - old.equity,
            "That is the value destroyed. The lenders also pay for the owners' gain.": 100 - after,
            "The assets fall in value too.": old.debt_value - firm(100, volatility).debt_value,
        },
    )

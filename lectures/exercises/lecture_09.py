"""Exercises of lecture 09. They are numbered in order, so add new ones at the end."""

import math
from pathlib import Path

import pandas as pd
from scipy.special import ndtr

from coclib import credit
from coclib.classroom import Judgement, Solution, between, exercise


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
    hint="Use Merton's formula before and after the change: find d1 and d2, then the equity. "
    "The debt is the assets less the equity.",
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


@exercise(
    "Expected loss, from real failures",
    "A bank makes a senior loan of 10,000 against property worth {collateral:,}. The borrower's Z' is "
    "{score}. Take its PD from the Polish firms in its row of scores (lecture 09's last table, "
    "from data/polish_scores.csv), and L from the Basel rules. What is the expected loss, as an amount?",
    hint="PD is the failures over all firms in the band. Property covers 60% of its value; the loss "
    "is 20% on the covered part of the loan and 40% on the rest.",
    score=[0.5, 1.5, 2.5, 3.5],
    collateral=[5000, 7500, 10000],
)
def polish_loss(score: float, collateral: float) -> Solution:
    firms = pd.read_csv(Path(__file__).parents[1] / "data/polish_scores.csv", comment="#")
    band = firms[firms["score"] // 1 == score // 1]
    failed, survived = int(band["failed"].sum()), int(band["survived"].sum())
    chance = failed / (failed + survived)
    loss = credit.loss_given_default(10_000, collateral=collateral)
    return Solution(
        10_000 * chance * loss,
        f"PD is {failed} / {failed + survived} = {chance:.5f}, and L is {loss:.2f}. Multiply them, "
        "and then by 10,000.",
        {
            "Divide the failures by all the firms, not by the survivors.": 10_000
            * loss
            * failed
            / survived,
            "You left out the collateral.": 10_000 * chance * 0.4,
            "Property counts at only 60% of its value.": chance * (4000 - 0.2 * collateral),
            "Only the share L is lost in a default.": 10_000 * chance,
        },
    )


one_town = Judgement(
    "Two banks",
    "Two banks make loans with the same PD and loss rate. One lends all over Europe, the other only "
    "to the hotels of one town. Which needs the higher rate, by our formula?",
    right={
        "The town's bank, because its unexpected loss is larger": "Its borrowers fail together, so "
        "its bad year is worse. It needs more capital, and must earn a return on it."
    },
    wrong={
        "The town's bank, because its expected loss is larger": "Expected loss is PD times L, which "
        "is the same for both. Correlation changes the bad year, and not the average.",
        "Neither, because the PD and the loss rate are the same": "They fix the expected loss. The "
        "rate also pays for unexpected loss, which depends on the correlation.",
        "The European bank, because more countries bring more risk": "Borrowers in different places "
        "seldom all fail in one year, so spreading the loans lowers the unexpected loss.",
    },
)

high_yield = Judgement(
    "A yield of 30%",
    "A firm's equity is almost worthless, and its bonds yield 30%. An analyst takes 30% as its "
    "unlevered cost of capital. What do you say?",
    right={
        "Too high: 30% is promised, and the lenders expect much less": "It is the expected return "
        "that approaches the unlevered cost. In our table a yield of 30.8% went with an expected "
        "return of 8.5% and an unlevered cost of 10%."
    },
    wrong={
        "Right: these lenders bear nearly all the risk of the business": "They do, so their expected "
        "return is near the unlevered cost. But they earn the yield only if there is no default.",
        "Too low: the assets must always earn more than the debt yields": "The assets are expected to "
        "earn more than lenders expect. The promised yield can be far above both.",
    },
)

"""Exercises of lecture 00. They are numbered in order, so add new ones at the end."""

from coclib.classroom import Judgement, Solution, between, exercise
from coclib.valuation import terminal_value


@exercise(
    "A bakery",
    "A bakery will pay its owners {flow} thousand euro next year, growing by {growth:.1%} a year "
    "for ever. The cost of capital is {rate:.1%}. What is it worth, in thousands of euro?",
    hint="Divide next year's flow by the gap between the two rates, both as decimals.",
    flow=between(40, 120, 5),
    growth=between(0.01, 0.03, 0.005),
    rate=between(0.09, 0.15, 0.005),
)
def bakery(flow: float, growth: float, rate: float) -> Solution:
    value = terminal_value(flow, rate=rate, growth=growth)
    return Solution(
        value,
        f"V = F / (r - g) = {flow} / ({rate} - {growth}).",
        {
            "You typed the rates as whole numbers. Write 12% as 0.12, or with its % sign.": value
            / 100,
            "You left out the growth, or the brackets around (r - g).": flow / rate,
            "The flow is already next year's: do not grow it again.": value * (1 + growth),
            "Growth is subtracted from the rate, not added.": flow / (rate + growth),
        },
    )


@exercise(
    "The rate behind a price",
    "A buyer offers {price:,} thousand euro for a firm that will pay {flow} thousand next year, "
    "growing by {growth:.1%} for ever. What cost of capital does the offer imply?",
    hint="Solve V = F / (r - g) for r.",
    unit="rate",
    price=between(800, 1500, 50),
    flow=between(80, 130, 5),
    growth=between(0.01, 0.03, 0.005),
)
def implied_rate(price: float, flow: float, growth: float) -> Solution:
    return Solution(
        flow / price + growth,
        f"r = F / V + g = {flow} / {price} + {growth}.",
        {
            "That is the cash yield alone. The buyer also gains from growth.": flow / price,
            "Growth adds to the buyer's return; you subtracted it.": flow / price - growth,
        },
    )


own_money = Judgement(
    "The owners' own money",
    "A family has paid for its firm entirely from savings, and owes nothing to any bank. "
    "What is the firm's cost of capital?",
    right={
        "The return that the family could expect elsewhere, at the same risk": "By keeping its "
        "money in the firm, the family gives up that return. It is a cost, though no bill arrives."
    },
    wrong={
        "Zero, because the firm does not have to pay interest to anyone": "The family could "
        "invest the money elsewhere. The return that it gives up is a cost.",
        "The interest that the family would earn on a safe bank deposit": "A deposit is safe and "
        "the firm is not. Compare the firm with investments that are as risky as it is.",
        "The return that the firm earned on the family's money last year": "That is what the firm "
        "achieved. The cost of capital is the standard against which we judge that result.",
    },
)

sensitivity = Judgement(
    "Where an error hurts most",
    "Two firms have a cost of capital of 10%. One will never grow, and the other will grow by 5% "
    "a year. A valuer uses 11% for both by mistake. Which loses the larger share of its value?",
    right={
        "The firm that grows": "Its gap r - g goes from 5% to 6%, which takes 17% off its value. "
        "The other firm's gap goes from 10% to 11%, which takes off 9%."
    },
    wrong={
        "The firm that does not grow": "Its cash comes sooner on average, so the rate matters "
        "less. Work out r - g for each firm, before and after the mistake.",
        "Both lose the same share": "The error is the same, but it is added to different gaps "
        "r - g. Try both firms in the explorer.",
    },
)

"""Exercises of lecture 00. They are numbered in order, so add new ones at the end."""

from coclib.classroom import Solution, between, exercise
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
            "You typed the rates as percentages. They are decimals: 12% is 0.12.": value / 100,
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

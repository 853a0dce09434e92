"""Exercises of the comparison of the three firms. They are numbered in order, so add new ones at the end."""

from coclib.classroom import Solution, between, exercise


@exercise(
    "Failure as a rate",
    "A firm pays a level flow at the end of each year for as long as it survives. Each year it has a chance "
    "of {chance:.0%} of failing first, for reasons unrelated to the market. Investors require {rate:.1%}. "
    "At what rate must you discount the flow, unadjusted for failure, to get the right value?",
    hint="Each year multiplies the flow by (1 - PD) / (1 + r).",
    unit="rate",
    chance=between(0.04, 0.09, 0.01),
    rate=between(0.055, 0.08, 0.005),
)
def failure(chance: float, rate: float) -> Solution:
    return Solution(
        (rate + chance) / (1 - chance),
        f"({rate} + {chance}) / (1 - {chance}): TLA_CoC's formula, with the CAPM rate for rf.",
        {
            "That rate is right only for flows that allow for failure.": rate,
            "Nearly: divide by 1 - PD.": rate + chance,
        },
    )


@exercise(
    "The rate at which book value is right",
    "A debt-free firm has book equity of {book:,}, and will earn {profit} after tax next year. Capital and "
    "profit grow by {growth:.1%} for ever. At what cost of capital is it worth exactly its book value?",
    hint="When is market value added zero?",
    unit="rate",
    book=between(5000, 7000, 250),
    profit=between(500, 800, 50),
    growth=between(0.01, 0.02, 0.005),
)
def at_book(book: float, profit: float, growth: float) -> Solution:
    return Solution(
        profit / book,
        f"When it equals the return on capital, {profit} / {book}, whatever the growth.",
        {
            "Not all the profit can be paid out: growth needs capital.": profit / book + growth,
            "That is the dividend yield. Add the growth.": profit / book - growth,
        },
    )

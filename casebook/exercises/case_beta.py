"""Exercises of the Beta case. They are numbered in order, so add new ones at the end."""

from coclib import equity
from coclib import valuation as val
from coclib.classroom import Solution, between, exercise


@exercise(
    "The hall, with slumps",
    "The hall costs 2,000 and brings in 310 a year for ten years, except in a slump, when it brings in "
    "nothing. Each year has a chance of {chance:.0%} of being one. What is the NPV at {rate:.1%}?",
    hint="Discount the expected flow.",
    chance=between(0.04, 0.12, 0.02),
    rate=between(0.07, 0.09, 0.005),
)
def hall(chance: float, rate: float) -> Solution:
    worth = val.annuity(rate, 10, 310 * (1 - chance))
    return Solution(
        worth - 2000,
        f"The expected flow is {310 * (1 - chance):.1f}, and ten of them are worth {worth:,.2f}.",
        {
            "Allow for the slumps in the cash flow.": val.annuity(rate, 10, 310) - 2000,
            "Off by a period: the first flow is a year away.": worth * (1 + rate) - 2000,
            "Subtract the cost.": worth,
        },
    )


@exercise(
    "A third opinion",
    "The finance director expects a ROCE of -2% with a probability of {worst:.0%}, {weak:.0%} with 15%, "
    "18% with 20%, and 13% otherwise. What is k at 95% confidence?",
    hint="Which is the highest ROCE that is reached in at least 95% of years?",
    unit="number",
    worst=[0.02, 0.03, 0.04],
    weak=between(0.04, 0.08, 0.01),
)
def opinion(worst: float, weak: float) -> Solution:
    returns = [-0.02, weak, 0.13, 0.18]
    k = equity.certain_share_from_scenarios(returns, [worst, 0.15, 0.65 - worst, 0.2])
    return Solution(
        k.share,
        f"The worst case lies inside the 5% tail, so {weak} / {k.expected:.4f}.",
        {
            "The worst case is rarer than 5%, so the next one counts.": 0,
            "Divide by the expected ROCE, not the likeliest.": weak / 0.13,
            "Weight the scenarios by their probabilities.": weak / (sum(returns) / 4),
        },
    )


@exercise(
    "The next 2009",
    "With the hall, Beta owes 4,741 at {rate:.1%}. A normal EBIT would be 1,050 on revenue of 12,500, and "
    "each euro of lost revenue takes {lost} of a euro off EBIT. By what share can revenue fall before EBIT "
    "no longer covers the interest?",
    hint="Find the EBIT to spare, then the revenue that it corresponds to.",
    unit="rate",
    rate=between(0.055, 0.075, 0.005),
    lost=between(0.22, 0.3, 0.02),
)
def cushion(rate: float, lost: float) -> Solution:
    spare = 1050 - 4741 * rate
    return Solution(
        spare / lost / 12_500,
        f"{spare:.1f} / {lost} / 12,500. In 2009 revenue fell by 28%.",
        {
            "EBIT must still cover the interest.": 1050 / lost / 12_500,
            "That is the fall in EBIT. Fixed costs make revenue's fall smaller.": spare / 1050,
            "Some costs fall with revenue.": spare / 12_500,
        },
    )

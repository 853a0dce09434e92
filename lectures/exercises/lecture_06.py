"""Exercises of lecture 06. They are numbered in order, so add new ones at the end."""

import math

from coclib import credit, tables
from coclib import valuation as val
from coclib.classroom import Solution, between, exercise

SPREADS = tables.load("coverage_ratings")["spread"]


@exercise(
    "From coverage to a rate",
    "A small firm has EBIT of {ebit}, depreciation of {depreciation} and interest of {interest}. The "
    "risk-free rate is {rf:.1%}. What is its cost of debt before tax, by the coverage table?",
    hint="EBIT over interest, then the small firms' thresholds.",
    unit="rate",
    ebit=between(220, 380, 20),
    depreciation=between(120, 200, 20),
    interest=between(90, 130, 10),
    rf=between(0.025, 0.04, 0.005),
)
def coverage(ebit: float, depreciation: float, interest: float, rf: float) -> Solution:
    def rate(profit: float, size: str = "small") -> float:
        return rf + SPREADS[credit.rating_from_coverage(profit / interest, size)]

    rating = credit.rating_from_coverage(ebit / interest)
    return Solution(
        rate(ebit),
        f"Coverage is {ebit / interest:.2f}, which is {rating}, with a spread of {SPREADS[rating]:.2%}.",
        {
            "Those are the large firms' thresholds.": rate(ebit, "large"),
            "Coverage here uses EBIT, not EBITDA.": rate(ebit + depreciation),
            "That is the spread. Add the risk-free rate.": rate(ebit) - rf,
        },
    )


@exercise(
    "From a score to a rate",
    "A firm has Z' of {z1} and Z'' of {z2}. The risk-free rate is {rf:.1%}. By Table 5.7, with no "
    "increment for size, what would a five-year loan cost?",
    hint="The table belongs to neither score as it stands. Take the nearest row.",
    unit="rate",
    z1=between(1.8, 2.4, 0.1),
    z2=[1.65, 2.05, 2.35, 2.65, 2.95, 3.2],
    rf=between(0.025, 0.04, 0.005),
)
def score(z1: float, z2: float, rf: float) -> Solution:
    rating = credit.rating_from_score(z2 + 3.25)
    return Solution(
        rf + credit.rating_spread(rating, 5),
        f"The emerging-market score is {z2} + 3.25, which is nearest to {rating}.",
        {
            "Wrong scale: the table needs Z'' plus 3.25.": rf
            + credit.rating_spread(credit.rating_from_score(z1), 5),
            "That is the ten-year spread.": rf + credit.rating_spread(rating, 10),
            "That is the spread. Add the risk-free rate.": credit.rating_spread(rating, 5),
        },
    )


@exercise(
    "From logits to a probability",
    "The logit's sums are 0 for A or better, {bbb} for BBB, {bb} for BB and {b} for B or worse. What is "
    "the probability that the firm is investment grade?",
    hint="Take exp of all four, the zero included. Two classes are investment grade.",
    unit="rate",
    bbb=between(0.8, 1.6, 0.2),
    bb=between(0.5, 1.3, 0.2),
    b=between(-1.0, -0.2, 0.2),
)
def logits(bbb: float, bb: float, b: float) -> Solution:
    total = 1 + math.exp(bbb) + math.exp(bb) + math.exp(b)
    return Solution(
        (1 + math.exp(bbb)) / total,
        f"(1 + exp({bbb})) / {total:.4f}.",
        {
            "BBB is investment grade too.": 1 / total,
            "That is BBB alone. Add the best class.": math.exp(bbb) / total,
            "The first class counts exp(0) = 1, not 0.": math.exp(bbb) / (total - 1),
        },
    )


@exercise(
    "An old loan",
    "A loan of 1,000 pays {coupon:.1%} a year, in two instalments, and is repaid in {years} years. A new "
    "loan would cost {rate:.1%}, also paid half-yearly. What is the old one worth?",
    hint="Work in half-years: half the coupon, half the rate, twice the periods.",
    coupon=between(0.03, 0.05, 0.005),
    years=[5, 6, 7, 8],
    rate=between(0.07, 0.1, 0.005),
)
def old_loan(coupon: float, years: int, rate: float) -> Solution:
    coupons, face = (
        val.annuity(rate / 2, 2 * years, 500 * coupon),
        1000 / (1 + rate / 2) ** (2 * years),
    )
    return Solution(
        coupons + face,
        f"The coupons are worth {coupons:.2f} and the repayment {face:.2f}.",
        {
            "Discount the repayment for half-years too, not for years.": coupons
            + 1000 / (1 + rate / 2) ** years,
            "You used yearly payments.": val.bond_price(
                face=1000, coupon_rate=coupon, market_rate=rate, years=years
            ),
            "That is the book value.": 1000,
            "You left out the repayment.": coupons,
        },
    )


@exercise(
    "The yield that a lender must ask",
    "A lender needs an expected return of {needed:.1%} on a one-year loan. The borrower defaults with a "
    "probability of {default:.0%}, and then {recovered:.0%} of principal and interest is recovered. What "
    "yield must be promised?",
    hint="Solve (1 + y)(1 - PD x L) = 1 + the expected return, where L is the share lost.",
    unit="rate",
    needed=between(0.04, 0.06, 0.005),
    default=between(0.04, 0.09, 0.01),
    recovered=between(0.25, 0.4, 0.05),
)
def promised(needed: float, default: float, recovered: float) -> Solution:
    lost = default * (1 - recovered)
    return Solution(
        (1 + needed) / (1 - lost) - 1,
        f"{1 + needed:g} / (1 - {lost:.4f}) - 1.",
        {
            "Adding the expected loss is not quite enough: the extra interest is at risk too.": needed
            + lost,
            "You used the share recovered as the share lost.": (1 + needed)
            / (1 - default * recovered)
            - 1,
            "Not everything is lost in a default.": (1 + needed) / (1 - default) - 1,
        },
    )

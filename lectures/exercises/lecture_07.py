"""Exercises of lecture 07. They are numbered in order, so add new ones at the end."""

from coclib import equity
from coclib import valuation as val
from coclib.classroom import Solution, between, exercise


@exercise(
    "Beta from its parts",
    "A share has a volatility of {own:.0%} and the market one of {market:.0%}. Their correlation is "
    "{correlation}. What is the share's beta?",
    hint="Correlation times the ratio of the volatilities.",
    unit="number",
    own=between(0.3, 0.46, 0.02),
    market=between(0.15, 0.2, 0.01),
    correlation=between(0.3, 0.6, 0.05),
)
def parts(own: float, market: float, correlation: float) -> Solution:
    return Solution(
        correlation * own / market,
        f"{correlation} x {own} / {market}.",
        {
            "That is the total beta. Multiply by the correlation.": own / market,
            "The market's volatility goes underneath.": correlation * market / own,
            "Use the volatilities, not their squares.": correlation * (own / market) ** 2,
        },
    )


@exercise(
    "A late answer",
    "Small stocks have a slope of {now} on this month's market and {late} on last month's. The risk-free "
    "rate is {rf:.1%} and the market premium {premium:.1%}. What return does the CAPM require?",
    hint="Use the sum-beta.",
    unit="rate",
    now=between(0.9, 1.2, 0.05),
    late=between(0.15, 0.35, 0.05),
    rf=between(0.025, 0.04, 0.005),
    premium=between(0.045, 0.06, 0.005),
)
def lagged(now: float, late: float, rf: float, premium: float) -> Solution:
    return Solution(
        rf + (now + late) * premium,
        f"{rf} + ({now} + {late}) x {premium}.",
        {
            "You left out the lagged slope.": rf + now * premium,
            "Add the slopes; do not average them.": rf + (now + late) / 2 * premium,
            "The premium is already net of the risk-free rate.": rf + (now + late) * (premium - rf),
        },
    )


@exercise(
    "Three steps",
    "An industry's unlevered beta is {industry}, and the segment's profit growth has a volatility of "
    "{volatility:.0%}. The firm's size factor is 1.38, debt is {debt:.0%} of its value and tax is 25%. "
    "What is the owners' beta?",
    hint="Eq. 5.8, then the size factor, then Hamada with D/E.",
    unit="number",
    industry=between(0.6, 1.0, 0.05),
    volatility=between(0.16, 0.24, 0.01),
    debt=between(0.2, 0.45, 0.05),
)
def three_steps(industry: float, volatility: float, debt: float) -> Solution:
    segment, gearing = equity.segment_beta(industry, volatility), debt / (1 - debt)

    def levered(beta: float = segment * 1.38, ratio: float = gearing, tax: float = 0.25) -> float:
        return val.relever_beta(beta, debt_to_equity=ratio, tax=tax)

    return Solution(
        levered(),
        f"The segment has {segment:.4f}; with size, {segment * 1.38:.4f}; D/E is {gearing:.4f}.",
        {
            "You left out the size factor.": levered(segment),
            "You skipped the segment.": levered(industry * 1.38),
            "Hamada needs debt over equity, not debt over value.": levered(ratio=debt),
            "You left out the tax shield.": levered(tax=0),
        },
    )


@exercise(
    "The sole owner",
    "Comparables have an equity beta of {beta} at a D/E of {theirs}, and a correlation with the market "
    "of {correlation}. Your firm has no debt, and is all that its owner has. Tax is 25%, the risk-free "
    "rate 3% and the premium 5%. What is the cost of equity?",
    hint="Unlever, then divide by the correlation.",
    unit="rate",
    beta=between(0.9, 1.3, 0.1),
    theirs=between(0.3, 0.6, 0.1),
    correlation=between(0.35, 0.55, 0.05),
)
def sole_owner(beta: float, theirs: float, correlation: float) -> Solution:
    unlevered = val.unlever_beta(beta, debt_to_equity=theirs, tax=0.25)
    return Solution(
        0.03 + 0.05 * equity.total_beta(unlevered, correlation),
        f"The unlevered beta is {unlevered:.4f} and the total beta {unlevered / correlation:.4f}.",
        {
            "That is a diversified owner's rate.": 0.03 + 0.05 * unlevered,
            "Take out the comparables' debt first.": 0.03 + 0.05 * beta / correlation,
            "Divide by the correlation, not by its square.": 0.03
            + 0.05 * unlevered / correlation**2,
        },
    )


@exercise(
    "Room for a deal",
    "A debt-free firm will pay {flow} next year, growing by 2%. Its beta is {beta}, and a regression of "
    "its comparables on the market has an R-squared of {r2}. The risk-free rate is 3% and the premium "
    "5%. How much more is it worth to a diversified buyer than to an owner who holds nothing else?",
    hint="The correlation is the square root of R-squared. Value the flow twice.",
    flow=between(80, 160, 10),
    beta=between(0.8, 1.2, 0.1),
    r2=[0.16, 0.25, 0.36],
)
def deal(flow: float, beta: float, r2: float) -> Solution:
    def value(beta: float, growth: float = 0.02) -> float:
        return val.terminal_value(flow, rate=0.03 + 0.05 * beta, growth=growth)

    total = equity.total_beta(beta, r2**0.5)
    return Solution(
        value(beta) - value(total),
        f"{value(beta):,.2f} to the buyer, and {value(total):,.2f} to the owner.",
        {
            "Take the square root of R-squared first.": value(beta) - value(beta / r2),
            "You left out the growth.": value(beta, 0) - value(total, 0),
            "That is the buyer's value. Subtract the owner's.": value(beta),
        },
    )

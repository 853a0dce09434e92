"""Exercises of lecture 10. They are numbered in order, so add new ones at the end."""

from coclib import credit, equity
from coclib.classroom import Solution, between, exercise


@exercise(
    "The certain share",
    "ROCE has a mean of {mean:.1%} and a standard deviation of {deviation:.1%}. What is k, at 95% "
    "confidence and with a normal distribution?",
    hint="Only the lower tail matters: 1.645 deviations.",
    unit="number",
    mean=between(0.11, 0.16, 0.005),
    deviation=between(0.02, 0.05, 0.005),
)
def certain(mean: float, deviation: float) -> Solution:
    low = mean - 1.645 * deviation
    return Solution(
        low / mean,
        f"({mean} - 1.645 x {deviation}) / {mean}.",
        {
            "1.96 leaves 5% in two tails. Here all 5% is in one.": 1 - 1.96 * deviation / mean,
            "That is the uncertain share, 1 - k.": 1 - low / mean,
            "That is the certain ROCE. Divide by the mean.": low,
        },
    )


@exercise(
    "The unlevered cost",
    "k is {k}, the loss rate {loss:.0%} and the risk-free rate {rf:.1%}. What is the unlevered cost?",
    hint="Value the two parts of a flow of 1. The rate is 1 over their sum.",
    unit="rate",
    k=between(0.2, 0.45, 0.05),
    loss=between(0.09, 0.15, 0.01),
    rf=between(0.03, 0.045, 0.005),
)
def unlevered(k: float, loss: float, rf: float) -> Solution:
    firm = equity.capital_at_risk(risk_free=rf, certain_share=k, loss_rate=loss)
    risky = firm.risk_neutral_rate
    return Solution(
        firm.unlevered_cost,
        f"The risk-neutral rate is {risky:.4f}, and CaR% is {firm.share_at_risk:.4f}.",
        {
            "CaR% is a share of value. 1 - k is a share of the flow.": rf + (1 - k) * (risky - rf),
            "That is the rate for the uncertain part alone.": risky,
            "k is the certain share, not the uncertain one.": 1 / ((1 - k) / rf + k / risky),
            "The risk-neutral rate is (rf + L) / (1 - L).": 1 / (k / rf + (1 - k) / (rf + loss)),
        },
    )


@exercise(
    "A loss rate from comparables",
    "Listed comparables have an equity volatility of {volatility:.0%} and a D/E of {gearing}. What is the "
    "loss rate L, by Merton's formula?",
    hint="Find the assets' volatility, then use credit.merton_loss_rate.",
    unit="rate",
    volatility=between(0.3, 0.44, 0.02),
    gearing=between(0.2, 0.6, 0.1),
)
def loss_rate(volatility: float, gearing: float) -> Solution:
    assets = volatility / (1 + gearing)
    return Solution(
        credit.merton_loss_rate(assets),
        f"The assets' volatility is {assets:.4f}, and L = 2 N({assets / 2:.4f}) - 1.",
        {
            "Unlever the volatility first.": credit.merton_loss_rate(volatility),
            "Divide by 1 + D/E; debt makes the equity the more volatile.": credit.merton_loss_rate(
                volatility * (1 + gearing)
            ),
            "Halve the volatility inside N.": credit.merton_loss_rate(2 * assets),
        },
    )


@exercise(
    "Debt beyond the safe value",
    "A firm is worth 1,000, of which {safe} is safe value. It borrows {debt}. At that leverage the "
    "risk-neutral rate is {risky:.0%}, and the risk-free rate is 4%. What is the cost of debt?",
    hint="Only the debt above the safe value earns the premium.",
    unit="rate",
    safe=between(500, 650, 50),
    debt=between(750, 900, 50),
    risky=between(0.09, 0.13, 0.01),
)
def beyond(safe: float, debt: float, risky: float) -> Solution:
    premium = risky - 0.04
    return Solution(
        0.04 + (debt - safe) / debt * premium,
        f"0.04 + ({debt} - {safe}) / {debt} x {premium:.2f}.",
        {
            "The first part of the debt is safe.": risky,
            "Divide the exposed debt by the debt, not by the firm's value.": 0.04
            + (debt - safe) / 1000 * premium,
            "That is the unlevered firm's share at risk, not the lenders'.": 0.04
            + (1 - safe / 1000) * premium,
        },
    )


@exercise(
    "What a rate assumes",
    "An appraiser discounts a firm at {rate:.1%}, with no debt. The risk-free rate is 4% and the "
    "risk-neutral rate {risky:.0%}. What k would make CaRM agree?",
    hint="1 / r0 = k / rf + (1 - k) / r_RN.",
    unit="number",
    rate=between(0.07, 0.11, 0.005),
    risky=between(0.16, 0.22, 0.01),
)
def implied(rate: float, risky: float) -> Solution:
    k, at_risk = (1 / rate - 1 / risky) / (25 - 1 / risky), (rate - 0.04) / (risky - 0.04)
    return Solution(
        k,
        f"(1/{rate} - 1/{risky}) / (1/0.04 - 1/{risky}).",
        {
            "That is the safe share of the value. k is a share of the flow.": 1 - at_risk,
            "That is CaR%.": at_risk,
            "That is the uncertain share, 1 - k.": 1 - k,
        },
    )

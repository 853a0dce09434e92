"""Exercises of lecture 10. They are numbered in order, so add new ones at the end."""

from pathlib import Path

import pandas as pd

from coclib import credit, equity
from coclib.classroom import Judgement, Solution, between, exercise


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
    hint="Find the assets' volatility, then use L = 2 N(volatility / 2) - 1.",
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


@exercise(
    "A lead that fades",
    "A firm in the sector {sector} had a ROCE of {roce:.0%} in {year}. Find that year's median for "
    "the sector in lecture 10's last table (from data/roce_by_sector.csv). Suppose that the median "
    "stays there, and that each year the firm keeps 0.83 of its lead over it. What ROCE do you "
    "expect two years later?",
    hint="The lead is the firm's ROCE less the median. Shrink it twice, then add the median back.",
    unit="rate",
    sector=["Industrials", "Health Care", "Utilities"],
    year=[2019, 2020, 2021, 2022, 2023],
    roce=between(0.28, 0.36, 0.02),
)
def fading_lead(sector: str, year: int, roce: float) -> Solution:
    path = Path(__file__).parents[1] / "data/roce_by_sector.csv"
    medians = pd.read_csv(path, comment="#", index_col=["sector", "year"])["median"]
    median = round(float(medians[sector, year]), 3)
    lead = roce - median
    return Solution(
        median + 0.83**2 * lead,
        f"The median is {median:.3f}, so the lead is {lead:.3f}. The answer is "
        f"{median:.3f} + 0.83 x 0.83 x {lead:.3f}.",
        {
            "That is after one year. Shrink the lead twice.": median + 0.83 * lead,
            "Only the lead fades, not the whole ROCE.": 0.83**2 * roce,
            "That is the lead that is left. Add the median.": 0.83**2 * lead,
        },
    )


one_customer = Judgement(
    "One customer",
    "A firm has sold everything to one customer for ten years, with a very steady ROCE. Its k is "
    "0.9. The contract ends next year. What should you do?",
    right={
        "Estimate k from scenarios, one of which is losing the customer": "The main risk has not "
        "happened yet, so no statistic of the past can show it. Scenarios can."
    },
    wrong={
        "Keep the k of 0.9, since ten years of accounts support it": "Those years show how ROCE varies "
        "while the customer stays. They say nothing of what happens if it leaves.",
        "Use the lower end of the bootstrap interval for k": "The bootstrap only picks among the ten "
        "years, and all of them are good. Its lower end will be high too.",
        "Raise the confidence from 95% to 99%, and compute k again": "That multiplies a small standard "
        "deviation by 2.33 instead of 1.645. The lost contract is still not in it.",
    },
)

below_the_bank = Judgement(
    "Cheaper than the bank",
    "CaRM gives a steady firm an unlevered cost of 4.5%. Its bank charges it 6%, and expects to "
    "lose 0.5% a year through default. What do you conclude?",
    right={
        "The rate is too low, so value the firm by other methods too": "The bank expects about 5.5%, and "
        "is paid first. The whole business is riskier than its debt, so it should be expected to earn more."
    },
    wrong={
        "The firm should replace the loan with cheaper equity": "Owners are paid after the bank, so "
        "they will not accept a lower expected return. The cheap equity exists only in the model.",
        "Nothing is wrong, since 6% is only a promised yield": "It is, but even after its expected "
        "loss the bank earns about 5.5%, which is still above 4.5%.",
        "The rate is right for the firm, but should be used after tax": "Tax does not explain the gap. "
        "Both figures are returns to investors, and those who bear more risk should expect more.",
    },
)

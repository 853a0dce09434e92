"""Exercises of the Alpha case. They are numbered in order, so add new ones at the end."""

from coclib.classroom import Solution, between, exercise


@exercise(
    "The family's rate",
    "Packaging has an unlevered beta of 0.543, and the risk-free rate is 4%. Suppose that the correlation "
    "is really {correlation} and the premium {premium:.1%}. What unlevered return does a family with "
    "nothing else require?",
    hint="Total beta.",
    unit="rate",
    correlation=between(0.25, 0.4, 0.05),
    premium=between(0.045, 0.06, 0.005),
)
def family(correlation: float, premium: float) -> Solution:
    return Solution(
        0.04 + premium * 0.543 / correlation,
        f"0.04 + {premium} x 0.543 / {correlation}.",
        {
            "That is a diversified buyer's rate.": 0.04 + premium * 0.543,
            "Divide by the correlation.": 0.04 + premium * 0.543 * correlation,
            "Only the premium is scaled up.": (0.04 + premium * 0.543) / correlation,
        },
    )


@exercise(
    "Alpha's first free cash flow",
    "Alpha's revenue was 15,600 and its fixed assets and working capital together 7,516. Suppose that both "
    "grow by {growth:.0%} in 2013, with an EBIT margin of {margin:.1%} and tax of 31%. What is the free "
    "cash flow?",
    hint="NOPAT, less the rise in invested capital.",
    growth=between(0.04, 0.07, 0.01),
    margin=between(0.075, 0.095, 0.005),
)
def first_flow(growth: float, margin: float) -> Solution:
    ebit, invested = 15_600 * (1 + growth) * margin, 7516 * growth
    return Solution(
        ebit * 0.69 - invested,
        f"NOPAT of {ebit * 0.69:.2f}, less new capital of {invested:.2f}.",
        {
            "Growth needs new capital.": ebit * 0.69,
            "Take the tax off EBIT.": ebit - invested,
            "Off by a period: use 2013's revenue.": ebit / (1 + growth) * 0.69 - invested,
        },
    )


@exercise(
    "The rate in an offer",
    "The buyer raises its offer for the shares to {offer:,}. Alpha has debt of 1,902 and cash of 1,092. Take "
    "its flow to all investors as {flow} next year, growing by 1%. What return would the buyer earn on the "
    "business?",
    hint="The price of the business is that of the shares plus debt less cash. Then r = F / V + g.",
    unit="rate",
    offer=between(11_500, 14_000, 500),
    flow=between(880, 960, 20),
)
def implied(offer: float, flow: float) -> Solution:
    price = offer + 1902 - 1092
    return Solution(
        flow / price + 0.01,
        f"{flow} / {price:,} + 0.01.",
        {
            "The buyer also takes on the debt, and gets the cash.": flow / offer + 0.01,
            "The cash comes with the firm.": flow / (offer + 1902) + 0.01,
            "Add the growth.": flow / price,
        },
    )

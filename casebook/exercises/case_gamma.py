"""Exercises of the Gamma case. They are numbered in order, so add new ones at the end."""

from coclib import credit
from coclib.classroom import Solution, between, exercise


@exercise(
    "CaRM's ceiling",
    "Gamma's k is 0 and the risk-free rate 4%. Suppose that its assets are more volatile than those of "
    "listed firms, at {volatility:.0%}. What is its unlevered cost by CaRM?",
    hint="With nothing certain, r0 is the risk-neutral rate. credit.merton_loss_rate gives L.",
    unit="rate",
    volatility=between(0.2, 0.36, 0.02),
)
def ceiling(volatility: float) -> Solution:
    loss = float(credit.merton_loss_rate(volatility))
    return Solution(
        credit.risk_neutral_rate(0.04, 1, loss),
        f"L is {loss:.4f}, and CaR% is 100%.",
        {
            "Divide by 1 - L.": 0.04 + loss,
            "The volatility is not the loss rate.": credit.risk_neutral_rate(0.04, 1, volatility),
            "k is the certain share: at 0, everything is at risk.": 0.04,
        },
    )


@exercise(
    "Distress that may come in any year",
    "After a rescue the business is worth {value:,}, and has a chance of {chance:.1%} each year of a default "
    "that would destroy a quarter of it. The risk-free rate is 4%. What is that prospect worth today, as a "
    "cost?",
    hint="The loss times q / (q + rf).",
    value=between(3000, 3800, 100),
    chance=between(0.01, 0.03, 0.005),
)
def distress(value: float, chance: float) -> Solution:
    loss = value / 4
    return Solution(
        loss * chance / (chance + 0.04),
        f"{loss:g} x {chance} / ({chance} + 0.04).",
        {
            "That is one year's expected loss. The risk returns every year.": loss * chance,
            "The loss can happen only once: divide by q + rf.": loss * chance / 0.04,
            "Only a quarter is destroyed.": value * chance / (chance + 0.04),
        },
    )


@exercise(
    "The most that the bank would forgive",
    "The bank is owed 3,998. If it forecloses, it gets Gamma's cash of 74 and a business worth {value:,}, "
    "less {lost:.0%} of that. Under a deal, whatever it does not forgive is paid in full, 1,000 of it at "
    "once by the family. What is the most that it should forgive?",
    hint="It needs to end with no less than foreclosure gives.",
    value=between(3000, 3600, 100),
    lost=between(0.2, 0.35, 0.05),
)
def forgive(value: float, lost: float) -> Solution:
    alone = value * (1 - lost) + 74
    return Solution(
        3998 - alone,
        f"Foreclosure gives {alone:,.0f} of the 3,998.",
        {
            "Foreclosure destroys part of the business.": 3998 - value - 74,
            "The family's 1,000 is part of what the bank receives.": 2998 - alone,
            "The bank gets the cash too.": 3998 - alone + 74,
        },
    )

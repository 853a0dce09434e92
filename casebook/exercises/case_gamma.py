"""Exercises of the Gamma case. They are numbered in order, so add new ones at the end."""

from pathlib import Path

from coclib import credit
from coclib.accounts import read_statements
from coclib.classroom import Judgement, Solution, between, exercise


@exercise(
    "CaRM's ceiling",
    "Gamma's k is 0 and the risk-free rate 4%. Suppose that its assets are more volatile than those of "
    "listed firms, at {volatility:.0%}. What is its unlevered cost by CaRM?",
    hint="By Merton's formula, L = 2 N(volatility / 2) - 1, where N is the standard normal "
    "distribution. Then use (rf + L) / (1 - L).",
    unit="rate",
    volatility=between(0.2, 0.36, 0.02),
)
def ceiling(volatility: float) -> Solution:
    loss = float(credit.merton_loss_rate(volatility))
    return Solution(
        credit.risk_neutral_rate(0.04, 1, loss),
        f"All the capital is at risk, so (0.04 + L) / (1 - L), with L = {loss:.4f}.",
        {
            "Divide by 1 - L.": 0.04 + loss,
            "The volatility is not the loss rate.": credit.risk_neutral_rate(0.04, 1, volatility),
            "k is the certain share: at 0, everything is at risk.": 0.04,
        },
    )


@exercise(
    "Distress that may come in any year",
    "After a rescue the business is worth {value:,}, and has a chance of {chance:.1%} each year of a default "
    "that would destroy a quarter of it. The risk-free rate is 4%. Leave out the tax shield. What is the "
    "cost of distress today?",
    hint="Multiply the loss by PD / (PD + rf), where PD is the yearly chance.",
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
            "The loss can happen only once: divide by PD + rf.": loss * chance / 0.04,
            "Only a quarter is destroyed.": value * chance / (chance + 0.04),
        },
    )


@exercise(
    "The most that the bank would forgive",
    "The bank is owed 3,998. If it forecloses, it gets Gamma's cash of 74 and a business worth {value:,}, "
    "of which the forced sale destroys {lost:.0%}. Under a deal, whatever it does not forgive is paid in "
    "full, 1,000 of it at once by the family. What is the most that it should forgive?",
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
            "The family's 1,000 repays part of the loan. It is not paid on top.": 4998 - alone,
            "The bank gets the cash too.": 3998 - alone + 74,
        },
    )


@exercise(
    "Cash from collecting sooner",
    "Open data/gamma_2025.csv, and find the revenue and trade receivables of {year}. Suppose that "
    "customers had paid after {days} days, in a year of 365. How much cash, in thousand euro, would that "
    "have released?",
    hint="Receivables would be revenue x days / 365. Compare that with what they were.",
    year=between(2021, 2025, 1),
    days=between(80, 100, 5),
)
def collect(year: int, days: int) -> Solution:
    accounts = read_statements(Path(__file__).parents[1] / "data/gamma_2025.csv").frame
    revenue, owed = accounts.loc[year, ["revenue", "receivables"]] / 1000
    needed = revenue * days / 365
    return Solution(
        owed - needed,
        f"Receivables would fall from {owed:,.0f} to {revenue:,.0f} x {days} / 365 = {needed:,.2f}.",
        {
            "That is what customers would still owe. The cash is the fall in receivables.": needed,
            "Apply the days to revenue, not to receivables.": owed - owed * days / 365,
        },
    )


low_rate = Judgement(
    "A low rate for a failing firm",
    "On the accounts of 2025, the CAPM gives Gamma 5.68% and TLA_CoC gives 5.70%. What does their "
    "agreement tell you?",
    right={
        "Very little: one ignores the accounts, the other misreads the loss": (
            "The CAPM uses only the industry's beta. TLA_CoC takes the loss for a light interest bill, "
            "and gives 14.83% at a margin of 7%. They agree by accident."
        )
    },
    wrong={
        "The rate is near 5.7%, since two independent methods have found it": (
            "Agreement is evidence only if each method works for this firm. See how TLA_CoC moves "
            "when the margin changes."
        ),
        "The business is safe, and all of Gamma's trouble comes from its debt": (
            "Revenue fell by a third, and EBIT was negative in two years. Both come before interest."
        ),
    },
)

overhang = Judgement(
    "A rescue that adds value",
    "The family's million would make a default less likely, and raise the value of Gamma. Why should "
    "the family still refuse the bank's proposal?",
    right={
        "The debt still exceeds Gamma's value, so the bank gets the gain": (
            "Gamma would be worth 2,902 and owe 2,998. The million makes the loan safer, and leaves "
            "nothing for the shares. This is debt overhang."
        )
    },
    wrong={
        "Repaying debt loses more in tax shield than it saves in distress": (
            "The value of Gamma rises from 2,770 to 2,902, after the smaller shield. Ask who gets it."
        ),
        "The family has lost so much in Gamma that it should risk no more": (
            "Past losses are the same whatever it decides. With enough debt forgiven, it should pay."
        ),
        "Equity costs more than the 7% loan that the million would repay": (
            "Equity costs more because it bears more risk. That is as true with a large write-off, "
            "when the family can gain by paying."
        ),
    },
)

guarantee = Judgement(
    "A forgotten signature",
    "The family finds that in 2020 it personally guaranteed the loans, up to 1 million euro. What happens "
    "to the write-off that it can hope for?",
    right={
        "It shrinks, because foreclosure gives the bank the million too": (
            "The bank's best alternative rises by about a million, and the family can no longer "
            "keep its million by walking away."
        )
    },
    wrong={
        "It stays the same, because the business is worth the same as before": (
            "The business is unchanged, but terms depend on what each side gets without a deal."
        ),
        "It grows, because a safer loan lets the bank afford to be generous": (
            "A bank forgives only what it would lose anyway. With the guarantee it would lose less."
        ),
    },
)

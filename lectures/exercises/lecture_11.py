"""Exercises of lecture 11. They are numbered in order, so add new ones at the end."""

from coclib import credit, tables
from coclib import valuation as val
from coclib.classroom import Solution, between, exercise

CLASSES = tables.load("guarantee_fund_classes")


@exercise(
    "From score to rate",
    "A firm scores {actual} as it is and {levered} when totally levered. The risk-free rate is {rf:.1%}. "
    "What is its TLA_CoC?",
    hint="Find the class in the table, then its PD.",
    unit="rate",
    actual=between(-4.2, -3.6, 0.2),
    levered=[-3.1, -2.95, -2.8, -2.7, -2.5, -2.3],
    rf=between(0.02, 0.04, 0.005),
)
def to_rate(actual: float, levered: float, rf: float) -> Solution:
    def chance(score: float) -> float:
        return CLASSES.loc[CLASSES["up_to"] >= score, "paper"].iloc[0]

    pd = chance(levered)
    return Solution(
        credit.risk_neutral_rate(rf, pd),
        f"The PD is {pd:.2%}, so ({rf} + {pd}) / (1 - {pd}).",
        {
            "Use the totally levered score.": credit.risk_neutral_rate(rf, chance(actual)),
            "Divide by 1 - PD.": rf + pd,
            "You left out the risk-free rate.": pd / (1 - pd),
        },
    )


@exercise(
    "One term, totally levered",
    "An industrial firm has EBIT of {ebit}, interest of {interest}, debts of {debts:,} and equity of "
    "{equity:,}. Interest / debts has a coefficient of 21.7339 and is held between 0.01 and 0.06. What "
    "does it contribute to the totally levered score?",
    hint="Both the top and the bottom of the ratio change.",
    unit="number",
    ebit=between(190, 250, 10),
    interest=between(70, 110, 10),
    debts=between(2600, 3000, 100),
    equity=between(1700, 2300, 100),
)
def one_term(ebit: float, interest: float, debts: float, equity: float) -> Solution:
    return Solution(
        21.7339 * ebit / (debts + equity),
        f"21.7339 x {ebit} / ({debts} + {equity}); the ratio is within its limits.",
        {
            "That is the firm as it is.": 21.7339 * interest / debts,
            "Equity becomes debt too.": 21.7339 * 0.06,
            "Interest becomes the whole of EBIT.": 21.7339 * interest / (debts + equity),
        },
    )


@exercise(
    "Falling sales",
    "An industrial firm's revenue fell from {before:,} to {after:,}. Growth less 0.1, held between -0.4 "
    "and 0.6, has a coefficient of 0.874921; raw growth, if negative, has one of -1.318575. What do the "
    "two terms add to the score together?",
    hint="The first is shifted and has a floor. The second has neither.",
    unit="number",
    before=between(5000, 6000, 200),
    after=between(2800, 3300, 100),
)
def falling(before: float, after: float) -> Solution:
    growth = after / before - 1
    return Solution(
        0.874921 * -0.4 - 1.318575 * growth,
        f"Growth is {growth:.4f}. The first variable stops at its floor of -0.4.",
        {
            "The first variable has a floor.": 0.874921 * (growth - 0.1) - 1.318575 * growth,
            "The second term uses raw growth.": (0.874921 - 1.318575) * -0.4,
            "You left out the term for falling sales.": 0.874921 * -0.4,
        },
    )


@exercise(
    "The owners' rate",
    "The totally levered PD is {pd:.2%} and the risk-free rate 3%. The firm's actual debt costs {rd:.1%} "
    "and is {gearing} times its equity. Tax is 28%. What is the cost of equity?",
    hint="TLA_CoC is r0. Relever it.",
    unit="rate",
    pd=[0.0362, 0.0518, 0.0845],
    rd=between(0.04, 0.055, 0.005),
    gearing=between(0.4, 0.9, 0.1),
)
def owners(pd: float, rd: float, gearing: float) -> Solution:
    r0 = credit.risk_neutral_rate(0.03, pd)

    def cost(debt_cost: float = rd, tax: float = 0.28) -> float:
        return val.relever_cost(r0, debt_cost=debt_cost, debt_to_equity=gearing, tax=tax)

    return Solution(
        cost(),
        f"r0 is {r0:.4f}; add ({r0:.4f} - {rd}) x 0.72 x {gearing}.",
        {
            "That is the unlevered cost. The owners stand behind the actual debt.": r0,
            "You forgot the tax shield.": cost(tax=0),
            "Relever with the cost of debt, not the risk-free rate.": cost(0.03),
        },
    )


@exercise(
    "The price of a class",
    "A debt-free firm will pay {flow} next year, growing by {growth:.1%}. The risk-free rate is 3%. Its "
    "totally levered score is at the edge of class 9 (PD 8.45%). How much does its value rise if a little "
    "more cash at the year end moves it to class 8 (5.18%)?",
    hint="Two rates, and two growing perpetuities.",
    flow=between(200, 400, 20),
    growth=between(0.01, 0.02, 0.005),
)
def edge(flow: float, growth: float) -> Solution:
    def rise(worse: float, better: float, growth: float = growth) -> float:
        return flow / (better - growth) - flow / (worse - growth)

    rates = credit.risk_neutral_rate(0.03, 0.0845), credit.risk_neutral_rate(0.03, 0.0518)
    return Solution(
        rise(*rates),
        f"The rate falls from {rates[0]:.4%} to {rates[1]:.4%}, for the same business.",
        {
            "Divide by 1 - PD in each rate.": rise(0.1145, 0.0818),
            "You left out the growth.": rise(*rates, growth=0),
            "A PD is not yet a rate.": rise(0.0845, 0.0518),
        },
    )

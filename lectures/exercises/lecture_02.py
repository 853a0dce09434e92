"""Exercises of lecture 02. They are numbered in order, so add new ones at the end."""

from coclib import valuation as val
from coclib.classroom import Judgement, Solution, between, exercise

LOAN, DEBT_COST = between(200, 400, 20), between(0.05, 0.08, 0.005)
TAX, UNLEVERED = between(0.24, 0.40, 0.02), between(0.10, 0.14, 0.005)


@exercise(
    "APV",
    "A project costs {cost} and gives a free cash flow of {flow} a year for five years. Its unlevered "
    "cost is {r0:.1%}. A loan of {loan} at {rd:.1%} is repaid at the end, and tax is {tax:.0%}. "
    "What is the APV?",
    hint="Two annuities at two rates: the free cash flow, and tax x interest.",
    cost=between(500, 600, 20),
    flow=between(160, 200, 5),
    r0=UNLEVERED,
    loan=LOAN,
    rd=DEBT_COST,
    tax=TAX,
)
def apv(cost: float, flow: float, r0: float, loan: float, rd: float, tax: float) -> Solution:
    base, saving = val.annuity(r0, 5, flow) - cost, tax * rd * loan
    shield = val.annuity(rd, 5, saving)
    return Solution(
        base + shield,
        f"The NPV without debt is {base:.2f}. The tax saved, {saving:.2f} a year discounted at "
        f"{rd:.1%}, adds {shield:.2f}.",
        {
            "You forgot the tax shield.": base,
            "A fixed loan's shield is discounted at the cost of debt.": base
            + val.annuity(r0, 5, saving),
            "Tax x debt is the shield of a perpetual loan. This one ends.": base + tax * loan,
            "The saving is tax x interest, not (1 - tax) x interest.": base
            + val.annuity(rd, 5, (1 - tax) * rd * loan),
        },
    )


@exercise(
    "What the owners receive",
    "This year's free cash flow is {flow}. Debt was {loan} at the start of the year, at {rd:.1%}, and "
    "{repaid} of it is repaid at the end. Tax is {tax:.0%}. What is the flow to equity?",
    hint="Take off interest after tax, and the repayment.",
    flow=between(150, 250, 10),
    loan=LOAN,
    rd=DEBT_COST,
    repaid=between(40, 90, 10),
    tax=TAX,
)
def owners_flow(flow: float, loan: float, rd: float, repaid: float, tax: float) -> Solution:
    value = flow - rd * loan * (1 - tax) - repaid
    return Solution(
        value,
        f"{flow} - {loan} x {rd} x (1 - {tax}) - {repaid}.",
        {
            "You forgot the tax shield on the interest.": value - tax * rd * loan,
            "The repayment comes out of the owners' cash too.": value + repaid,
            "Off by a period: interest is on the debt at the start of the year.": value
            + rd * repaid * (1 - tax),
            "A repayment is not deductible; only interest is.": value + tax * repaid,
        },
    )


@exercise(
    "A second tax shield",
    "A press costs {cost:,} and is depreciated evenly to zero over {years} years. Tax is {tax:.0%}, "
    "the risk-free rate is {rf:.1%} and the unlevered cost {r0:.1%}. The firm is sure to have profits "
    "to set the depreciation against. What is the depreciation tax shield worth?",
    hint="Each year's saving is tax x depreciation. How risky is it?",
    cost=between(1200, 3000, 120),
    years=[4, 5, 6, 8],
    tax=TAX,
    rf=between(0.02, 0.045, 0.005),
    r0=UNLEVERED,
)
def depreciation(cost: float, years: int, tax: float, rf: float, r0: float) -> Solution:
    saving = tax * cost / years
    value = val.annuity(rf, years, saving)
    return Solution(
        value,
        f"A sure saving of {saving:.2f} a year, as an annuity at {rf:.1%}.",
        {
            "A sure saving is discounted at the risk-free rate.": val.annuity(r0, years, saving),
            "You did not discount the savings.": tax * cost,
            "Depreciation is not cash. Only the tax that it saves is.": value / tax,
            "Off by a period: the first saving is a year away.": value * (1 + rf),
        },
    )


@exercise(
    "A constant debt ratio",
    "Next year's free cash flow is {flow}, growing by {growth:.1%} for ever. Debt is kept at all "
    "times at {ratio:.0%} of the firm's value and costs {rd:.1%}. The unlevered cost is {r0:.1%} and "
    "tax is {tax:.0%}. What is the equity worth?",
    hint="This is Harris and Pringle's case: WACC = r0 - tax x rD x D/V. "
    "Value the firm, then take the owners' share.",
    flow=between(80, 160, 10),
    growth=between(0.01, 0.025, 0.005),
    ratio=between(0.25, 0.45, 0.05),
    rd=DEBT_COST,
    r0=UNLEVERED,
    tax=TAX,
)
def target(flow: float, growth: float, ratio: float, rd: float, r0: float, tax: float) -> Solution:
    def equity(wacc: float) -> float:
        return (1 - ratio) * val.terminal_value(flow, rate=wacc, growth=growth)

    wacc = r0 - tax * rd * ratio
    return Solution(
        equity(wacc),
        f"The WACC is {wacc:.3%}, the firm is worth {equity(wacc) / (1 - ratio):,.2f}, and "
        f"{1 - ratio:.0%} of it is equity.",
        {
            "That is the whole firm. Take off the debt.": equity(wacc) / (1 - ratio),
            "You forgot the tax shield.": equity(r0),
            "You used r0 (1 - tax x D/V), which is for a fixed amount of debt.": equity(
                r0 * (1 - tax * ratio)
            ),
        },
    )


@exercise(
    "This year's cost of equity",
    "A project gives a free cash flow of {flow} a year for three years, and its unlevered cost is "
    "{r0:.1%}. It owes {loan} at {rd:.1%}, all repaid at the end. Tax is {tax:.0%}. Under Myers's "
    "theory, what is the cost of equity in year 1?",
    hint="Find the shield S and the equity E by APV, then use r0 + (r0 - rD)(D - S)/E.",
    unit="rate",
    flow=between(440, 520, 10),
    r0=UNLEVERED,
    loan=LOAN,
    rd=DEBT_COST,
    tax=TAX,
)
def first_year(flow: float, r0: float, loan: float, rd: float, tax: float) -> Solution:
    firm = val.value_firm(
        [flow] * 3, unlevered_cost=r0, debt_cost=rd, tax=tax, debt=[loan] * 3 + [0]
    )
    equity, shield = firm.equity["apv"][0], firm.values["tax_shield"][0]
    return Solution(
        firm.rates["equity_cost"][1],
        f"S = {shield:.2f} and E = {equity:.2f}, so rE = {r0} + {r0 - rd:.3f} x "
        f"({loan} - {shield:.2f}) / {equity:.2f}.",
        {
            "That is the formula for perpetual debt. This loan ends.": val.relever_cost(
                r0, debt_cost=rd, debt_to_equity=loan / equity, tax=tax
            ),
            "You forgot to take the tax shield off the debt.": r0 + (r0 - rd) * loan / equity,
            "Divide by the equity, not the whole firm.": r0
            + (r0 - rd) * (loan - shield) / (equity + loan),
        },
    )


which_method = Judgement(
    "A debt that shrinks",
    "A buyer pays for a firm with a large loan. A fixed schedule will cut the debt from 80% to "
    "20% of the firm's value in six years. How would you value the firm?",
    right={
        "By APV, with each year's tax shield taken from the schedule": "The amounts of debt are "
        "known, so each tax saving is known. A rate for each year gives the same, with more work."
    },
    wrong={
        "At one WACC, with today's weight of 80% for the debt": "That assumes that debt stays at "
        "80% of value. It will fall, so you would count tax savings that never come.",
        "By flow to equity, at today's cost of equity for all years": "The equity becomes safer "
        "as the debt is repaid, so today's cost of equity is too high for the later years.",
        "At one WACC, and then add the value of the tax shields": "The WACC already contains the "
        "tax shield, in its (1 - T). You would count it twice.",
    },
)

cheap_loan = Judgement(
    "A cheap loan",
    "A region offers your firm a loan at 2%, if it builds its new plant there. Banks would "
    "charge 7%. How should the offer enter the value of the plant?",
    right={
        "Add the loan's NPV, with its payments discounted at 7%": "The market rate measures what "
        "the promised payments are worth. The firm receives more than that, and gains the rest."
    },
    wrong={
        "Add the loan's NPV, with its payments discounted at 2%": "At its own rate a loan is worth "
        "only its tax shield. The subsidy would disappear from your calculation.",
        "Discount the free cash flows of the plant at 2%": "The plant is as risky as it was. A "
        "cheap loan does not change the return that its business risk requires.",
        "Leave it out, since financing cannot change a value": "That holds for a loan at the "
        "market rate, with no tax. Here the lender gives value away, and the owners receive it.",
    },
)

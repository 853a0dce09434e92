"""Exercises of lecture 01. They are numbered in order, so add new ones at the end."""

from coclib import valuation as val
from coclib.classroom import Judgement, Solution, between, exercise


@exercise(
    "A delivery van",
    "A van costs {cost} today and saves {first}, {second} and {third} at the end of the next three "
    "years (thousands of euro). What is its NPV at {rate:.1%}?",
    hint="The cost is at date 0 and is not discounted.",
    cost=between(50, 60, 2),
    first=between(20, 28, 1),
    second=between(24, 32, 1),
    third=between(28, 36, 1),
    rate=between(0.06, 0.12, 0.005),
)
def van(cost: float, first: float, second: float, third: float, rate: float) -> Solution:
    flows = [-cost, first, second, third]
    value = val.npv(rate, flows)
    return Solution(
        value,
        f"-{cost} + {first}/{1 + rate:g} + {second}/{1 + rate:g}^2 + {third}/{1 + rate:g}^3.",
        {
            "Off by a period: the cost falls today, but you discounted it.": value / (1 + rate),
            "Off by a period: the first saving is a year away.": val.npv(rate, flows[1:]) - cost,
            "That is the value of the savings. Subtract the cost.": value + cost,
            "You added the flows without discounting them.": sum(flows),
        },
    )


@exercise(
    "The CAPM",
    "Government bonds yield {risk_free:.1%} and the stock market is expected to return "
    "{market:.1%}. What do shareholders require of a firm with a beta of {beta}?",
    hint="Beta multiplies the market's return in excess of the risk-free rate.",
    unit="rate",
    risk_free=between(0.02, 0.045, 0.005),
    market=between(0.08, 0.11, 0.005),
    beta=[0.6, 0.7, 0.8, 1.2, 1.3, 1.4, 1.6],
)
def required_return(risk_free: float, market: float, beta: float) -> Solution:
    value = val.capm(risk_free=risk_free, beta=beta, market_premium=market - risk_free)
    return Solution(
        value,
        f"{risk_free} + {beta} x ({market} - {risk_free}).",
        {
            "You used the market's return as its premium.": risk_free + beta * market,
            "That is the firm's risk premium. Add the risk-free rate.": value - risk_free,
        },
    )


@exercise(
    "An old bond",
    "A bond with a face value of 1,000 pays {coupon:.1%} once a year and has {years} years to run. "
    "Lenders now require {rate:.1%}. What is it worth?",
    hint="An annuity of coupons, plus the face value, both at the rate required now.",
    coupon=between(0.03, 0.06, 0.005),
    years=between(4, 12, 1),
    rate=between(0.07, 0.11, 0.005),
)
def bond(coupon: float, years: int, rate: float) -> Solution:
    coupons = val.annuity(rate, years, 1000 * coupon)
    value = val.bond_price(face=1000, coupon_rate=coupon, market_rate=rate, years=years)
    return Solution(
        value,
        f"The coupons are worth {coupons:,.2f} and the face value {value - coupons:,.2f}.",
        {
            "You discounted at the coupon rate, which always gives the face value.": 1000,
            "You left out the repayment of the face value.": coupons,
            "The face value comes at the end, and needs discounting too.": coupons + 1000,
            "Off by a period: the first coupon is a year away.": value * (1 + rate),
        },
    )


@exercise(
    "Three kinds of capital",
    "A firm has equity worth {equity}, debt worth {debt} and preferred stock worth {preferred}. They "
    "cost {equity_cost:.1%}, {debt_cost:.1%} and {preferred_cost:.1%}. Tax is {tax:.0%}, and "
    "preferred dividends are not deductible. What is the WACC?",
    hint="Weight each cost by its share of the total. Only interest saves tax.",
    unit="rate",
    equity=between(500, 800, 50),
    debt=between(200, 400, 25),
    preferred=between(75, 150, 25),
    equity_cost=between(0.13, 0.18, 0.005),
    debt_cost=between(0.05, 0.08, 0.005),
    preferred_cost=between(0.09, 0.12, 0.005),
    tax=between(0.24, 0.36, 0.02),
)
def three_kinds(**given: float) -> Solution:
    def changed(**changes: float) -> float:
        return val.wacc(**(given | changes))

    total = given["equity"] + given["debt"] + given["preferred"]
    return Solution(
        changed(),
        "({equity} x {equity_cost} + {debt} x {debt_cost} x (1 - {tax}) + {preferred} x "
        "{preferred_cost}) / {total}.".format(**given, total=total),
        {
            "You forgot the tax shield on interest.": changed(tax=0),
            "You left out the preferred stock.": changed(preferred=0),
            "Preferred dividends save no tax.": changed(
                preferred_cost=given["preferred_cost"] * (1 - given["tax"])
            ),
        },
    )


@exercise(
    "Two rates of return",
    "A mine costs 1,000 today, yields {income:,} in a year and costs {closure:,} to close a year "
    "later. What is the highest cost of capital at which it is still worth opening?",
    hint="The NPV is positive only between two IRRs. Solve for 1 + r as we did for the quarry: "
    "it is a quadratic equation.",
    unit="rate",
    income=between(2500, 2600, 20),
    closure=between(1510, 1560, 10),
)
def mine(income: float, closure: float) -> Solution:
    if len(roots := val.irr_roots([-1000, income, -closure])) != 2:
        raise ValueError("the ranges above must give two rates")
    return Solution(
        roots[1],
        f"The NPV is zero at {roots[0]:.2%} and {roots[1]:.2%}, and positive only between them.",
        {
            "That is the lower IRR, where the NPV turns positive.": roots[0],
            "You left out the cost of closing.": income / 1000 - 1,
        },
    )


@exercise(
    "Borrowing a comparable's risk",
    "A comparable has a cost of equity of {cost:.1%}, a cost of debt of {their_rate:.1%} and D/E of "
    "{theirs}. Your firm has D/E of {ours} today and borrows at {our_rate:.1%}. Each firm keeps a "
    "fixed amount of debt for ever, and tax is {tax:.0%}. What WACC should your firm use for the "
    "same business?",
    hint="Unlever with their debt, relever with yours, then turn D/E into weights.",
    unit="rate",
    cost=between(0.15, 0.20, 0.005),
    their_rate=between(0.08, 0.10, 0.005),
    theirs=between(0.8, 1.2, 0.1),
    ours=between(0.25, 0.5, 0.05),
    our_rate=between(0.05, 0.07, 0.005),
    tax=between(0.25, 0.35, 0.05),
)
def comparable(
    cost: float, their_rate: float, theirs: float, ours: float, our_rate: float, tax: float
) -> Solution:
    r0 = val.unlever_cost(cost, debt_cost=their_rate, debt_to_equity=theirs, tax=tax)
    equity = val.relever_cost(r0, debt_cost=our_rate, debt_to_equity=ours, tax=tax)

    def average(equity_cost: float = equity, weight: float = 1, tax: float = tax) -> float:
        return val.wacc(
            equity=weight, debt=ours, equity_cost=equity_cost, debt_cost=our_rate, tax=tax
        )

    return Solution(
        average(),
        f"Unlevered, {r0:.3%}. Relevered, {equity:.3%}. Debt's weight is {ours} / {1 + ours:g}.",
        {
            "That is the unlevered cost. Relever it and average.": r0,
            "That is your cost of equity. Average it with the debt.": equity,
            "You kept the comparable's cost of equity, with its leverage in it.": average(cost),
            "You used D/E as debt's weight. The weight is D/(D + E).": average(weight=1 - ours),
            "You forgot the tax shield in the last step.": average(tax=0),
        },
    )


whose_rate = Judgement(
    "The group and the venture",
    "The food group's own WACC is, say, 12%. The packaging venture has an IRR of 14%, and its "
    "flows change sign only once. The WACC for packaging is 16.4%. Should the group go ahead?",
    right={
        "No: the venture earns less than investors require for its risk": "At 16.4% its NPV is "
        "negative. Investors can get more for the same risk from other packaging firms."
    },
    wrong={
        "Yes: the venture earns more than the group's own WACC of 12%": "The 12% pays for the risk "
        "of food. A firm that uses one rate for everything accepts too many risky projects.",
        "Yes: the venture earns more than the 10% at which the group borrows": "Lenders accept "
        "10% because the owners bear the first losses. The owners must be paid for that too.",
        "Yes: a second business spreads the risk of the group's shareholders": "They can spread "
        "their risk by buying packaging shares themselves, so they will not accept less for it.",
    },
)

cheap_debt = Judgement(
    "Cheap debt",
    "A firm with no debt pays no tax, and its owners require 12%. It replaces half of its equity "
    "with a loan at 6%. Leave aside any costs of failure. What is its WACC now?",
    right={
        "Still 12%, because the cost of equity rises": "Owners now require 12% + (12% - 6%) x 1 = "
        "18%, and the average of 18% and 6% is 12%. The business has not changed."
    },
    wrong={
        "9%, which is the average of 12% and 6%": "That keeps the cost of equity at 12%. But half "
        "as much equity now bears the same business risk, so the owners require more.",
        "18%, because debt makes the firm riskier": "18% is the new cost of equity. Debt makes "
        "the shares riskier, not the business. Now average it with the cost of debt.",
    },
)

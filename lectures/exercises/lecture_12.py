"""Exercises of lecture 12. They are numbered in order, so add new ones at the end."""

import math

from scipy.special import expit, logit

from coclib import equity
from coclib.classroom import Solution, between, exercise


@exercise(
    "Back to the CAPM rate",
    "A report gives a WACC of {wacc:.1%}, with no size premium, for a firm with debt of {debt} and equity "
    "of {shares}. Tax is 28%. What is its Systematic_CoC?",
    hint="Divide by 1 - T D/V.",
    unit="rate",
    wacc=between(0.06, 0.09, 0.005),
    debt=between(300, 500, 50),
    shares=between(600, 900, 50),
)
def systematic(wacc: float, debt: float, shares: float) -> Solution:
    factor = 1 - 0.28 * debt / (debt + shares)
    return Solution(
        equity.systematic_cost(debt=debt, equity=shares, tax=0.28, wacc=wacc),
        f"{wacc} / {factor:.4f}.",
        {
            "Use debt over value, not over equity.": wacc / (1 - 0.28 * debt / shares),
            "Divide: the tax shield has made the WACC lower than r0.": wacc * factor,
            "The WACC still holds the tax shield.": wacc,
        },
    )


@exercise(
    "The width of the scatter",
    "A beta regression predicts a mean of {mean:.1%}, with a precision of {precision}. What is the standard "
    "deviation round that mean?",
    hint="The lecture gives the variance.",
    unit="rate",
    mean=between(0.06, 0.12, 0.005),
    precision=between(20, 45, 5),
)
def scatter(mean: float, precision: float) -> Solution:
    variance = mean * (1 - mean) / (1 + precision)
    return Solution(
        variance**0.5,
        f"The square root of {mean} x {1 - mean:.3f} / {1 + precision}.",
        {
            "That is the variance.": variance,
            "Divide by 1 plus the precision.": (mean * (1 - mean) / precision) ** 0.5,
        },
    )


@exercise(
    "From odds to points",
    "A firm's predicted TLA_CoC is {start:.1%}. The slope on the size premium is 0.109 for each point. What "
    "is the prediction if the size premium is {points} points higher?",
    hint="Take the logit, add, and go back with expit.",
    unit="rate",
    start=between(0.06, 0.11, 0.005),
    points=[2, 2.5, 3, 4],
)
def odds(start: float, points: float) -> Solution:
    shift = 0.109 * points
    return Solution(
        expit(logit(start) + shift),
        f"expit({logit(start):.4f} + {shift:.4f}).",
        {
            "The slope multiplies the odds, not the rate itself.": start * math.exp(shift),
            "The slope is not in points of cost of capital.": start + shift,
            "The premium enters in points: 2 points is 2, not 0.02.": expit(
                logit(start) + shift / 100
            ),
            "Those are the new odds. Turn them back into a rate.": start
            / (1 - start)
            * math.exp(shift),
        },
    )


@exercise(
    "How many reports?",
    "With 43 reports a slope has a standard error of {error}. Errors shrink with the square root of the "
    "sample. For a power of 80% the true slope must be 2.8 standard errors. If it is {slope}, how many "
    "reports are needed? Do not round to a whole number.",
    hint="Find the standard error that you need, then the ratio of the two, then square it.",
    error=between(0.036, 0.052, 0.004),
    slope=between(0.05, 0.08, 0.005),
)
def sample(error: float, slope: float) -> Solution:
    ratio = 2.8 * error / slope
    return Solution(
        43 * ratio**2,
        f"43 x (2.8 x {error} / {slope})^2.",
        {
            "Halving the error takes four times the sample: square the ratio.": 43 * ratio,
            "1.96 errors give a power of only 50%.": 43 * (1.96 * error / slope) ** 2,
        },
    )


@exercise(
    "A correlation from nothing",
    "Across reports the risk-free rate has a standard deviation of {rf} points. The expert's premium has "
    "one of {expert}, and TLA_CoC's premium one of {tla}. All three are independent. Each rate is the "
    "risk-free rate plus its premium. What is the correlation between the two rates?",
    hint="Their covariance is the variance of what they share. Variances of independent parts add.",
    unit="number",
    rf=between(1.2, 1.8, 0.1),
    expert=between(1.0, 1.6, 0.2),
    tla=between(3.0, 3.8, 0.2),
)
def shared(rf: float, expert: float, tla: float) -> Solution:
    first, second = math.hypot(rf, expert), math.hypot(rf, tla)
    return Solution(
        rf**2 / (first * second),
        f"{rf}^2 / ({first:.3f} x {second:.3f}), although the premiums are unrelated.",
        {
            "The premiums are independent, but the rates share the risk-free rate.": 0,
            "Add variances, not standard deviations.": rf**2 / ((rf + expert) * (rf + tla)),
            "Divide by the deviations of the whole rates, not of the premiums.": rf**2
            / (expert * tla),
        },
    )

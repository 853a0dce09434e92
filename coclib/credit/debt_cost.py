"""Three routes from a firm's accounts to the rate that a lender would ask, and the debt's value."""

import math
from dataclasses import dataclass

import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table, steps
from coclib.accounts.statements import Statements
from coclib.credit.altman import altman_score
from coclib.credit.rating_logit import rating_inputs, rating_probabilities
from coclib.credit.ratings import (
    CLASSES,
    default_rate,
    rating_from_coverage,
    rating_from_score,
    rating_spread,
)
from coclib.tables.lookup import table_of
from coclib.valuation import bond_price

# The range that Feldman (2005) adds for a small firm, from margins on US small-business loans.
SMALL_FIRM_INCREMENT = (0.0275, 0.0475)


@dataclass(frozen=True, repr=False)
class DebtCost(ShowsWorking):
    """A firm's rating and cost of debt. Rates are yearly, as decimals.

    Attributes
    ----------
    basis
        What the rating rests on, in words.
    rating
        The rating, such as "BB+", or the likeliest class of ratings.
    default_rate
        The share of such firms that default within a year.
    risk_free
        The risk-free rate.
    spread
        What lenders add to it for this rating.
    increment
        What they add for a small firm.
    """

    basis: str
    rating: str
    default_rate: float
    risk_free: float
    spread: float
    increment: float

    def __post_init__(self) -> None:
        for name in ("risk_free", "spread", "increment"):
            check.rate(name, getattr(self, name))

    @property
    def cost_of_debt(self) -> float:
        """The yield that the firm must promise, before tax: risk_free + spread + increment."""
        return self.risk_free + self.spread + self.increment

    def _working(self) -> Table:
        lines = [
            ("Rating", self.rating, "", self.basis),
            ("Risk-free rate", self.risk_free, ".2%", ""),
            ("Spread", self.spread, ".2%", f"one-year default rate {self.default_rate:.2%}"),
        ]
        if self.increment:
            lines.append(("Small-firm increment", self.increment, ".2%", ""))
        lines.append(("Cost of debt", self.cost_of_debt, ".2%", "before tax"))
        return steps("", lines)


def debt_cost_from_score(
    statements: Statements,
    *,
    risk_free: float,
    maturity: float = 10,
    increment: float = 0,
    way: str = "emerging_market",
    table: pd.DataFrame | None = None,
) -> DebtCost:
    """A firm's cost of debt, from its latest Altman score (Feldman 2005, Table 5.7).

        cost_of_debt = risk_free + spread + increment

    The score gives a rating, by `rating_from_score`. The rating and the maturity give the spread,
    by `rating_spread`. Rates are yearly, as decimals. Taught in Lecture 06.

    Parameters
    ----------
    statements
        The firm's accounts.
    risk_free
        The risk-free rate.
    maturity
        The life of the loan, in years.
    increment
        An addition for a small firm. Feldman's range is ``SMALL_FIRM_INCREMENT``, 2.75% to 4.75%.
    way
        "emerging_market" uses Altman's emerging-market score, for which the table was made.
        "feldman" looks up Z' instead, as his chapter does. That rates nearly every firm as junk.
    table
        Your own version of the table "score_ratings".

    Returns
    -------
    DebtCost
        It has the ``cost_of_debt`` before tax, the ``rating`` and the ``spread``.

    Examples
    --------
    >>> import pandas as pd
    >>> from coclib.accounts import Statements
    >>> figures = dict(total_assets=1000, current_assets=400, current_liabilities=200,
    ...                equity=500, retained_earnings=100, ebit=100)
    >>> firm = Statements(pd.DataFrame(figures, index=[2024]))
    >>> found = debt_cost_from_score(firm, risk_free=0.03)  # its score is 6.61
    >>> found.rating, round(found.cost_of_debt, 4)
    ('A', 0.0382)
    """
    models = {"emerging_market": "emerging-market score", "feldman": "Z' on the wrong scale"}
    label = models[check.choice("way", way, models)]
    scores = altman_score(statements, "private" if way == "feldman" else way)
    if reason := scores.reasons.get(statements.years[-1]):
        raise InputError(f"No Altman score: {reason}")
    score = scores.score.iloc[-1]
    rating = rating_from_score(score, table=table)
    spread = rating_spread(rating, maturity, table=table)
    return DebtCost(
        f"{label}: {score:.2f}", rating, default_rate(rating), risk_free, spread, increment
    )


def debt_cost_from_coverage(
    statements: Statements,
    *,
    risk_free: float,
    size: str = "small",
    increment: float = 0,
    table: pd.DataFrame | None = None,
) -> DebtCost:
    """A firm's cost of debt, from its latest interest coverage (Damodaran's synthetic rating).

        coverage     = EBIT / interest
        cost_of_debt = risk_free + spread + increment

    The table "coverage_ratings" gives the rating for that coverage, and its spread. A profitable
    firm that pays no interest gets the best rating, with a warning. Rates are yearly, as decimals.
    Taught in Lecture 06.

    Parameters
    ----------
    statements
        The firm's accounts.
    risk_free
        The risk-free rate.
    size
        "small" or "large". A small firm needs more coverage for the same rating.
    increment
        An addition for a small firm. Feldman's range is ``SMALL_FIRM_INCREMENT``, 2.75% to 4.75%.
    table
        Your own version of the table "coverage_ratings".

    Returns
    -------
    DebtCost
        It has the ``cost_of_debt`` before tax, the ``rating`` and the ``spread``.

    Examples
    --------
    >>> import pandas as pd
    >>> from coclib.accounts import Statements
    >>> firm = Statements(pd.DataFrame({"ebit": 300, "interest_expense": 100}, index=[2024]))
    >>> found = debt_cost_from_coverage(firm, risk_free=0.03)
    >>> found.rating, round(found.cost_of_debt, 4)
    ('BB', 0.0484)
    """
    ebit, interest = statements.need("ebit"), statements.need("interest_expense")
    if check.non_negative("interest_expense", interest):
        coverage, basis = ebit / interest, f"interest coverage: {ebit / interest:.2f}"
    elif ebit > 0:
        coverage, basis = math.inf, "no interest to cover"
        check.warn(
            "With no interest to pay, the rating is the best there is. A loan would lower it."
        )
    else:
        raise InputError("With neither operating profit nor interest, coverage says nothing.")
    rating = rating_from_coverage(coverage, size, table=table)
    spread = float(table_of("coverage_ratings", table, "spread").at[rating, "spread"])
    return DebtCost(basis, rating, default_rate(rating), risk_free, spread, increment)


def debt_cost_from_logit(
    statements: Statements, *, risk_free: float, sovereign: str, euro_rate: float = 1
) -> DebtCost:
    """A firm's cost of debt, from the rating logit of Intrisano, Micheli and Di Nallo (2016).

        cost_of_debt = risk_free + sum of each class's probability * its spread

    It runs `rating_inputs`, `rating_probabilities` and `debt_cost_from_probabilities` in turn. The
    logit was fitted on large listed firms, so a small one gets a warning. Taught in Lecture 06.

    Parameters
    ----------
    statements
        The firm's accounts: ten years if possible, and at least three.
    risk_free
        The yearly risk-free rate, as a decimal.
    sovereign
        The rating of the firm's country, such as "BBB".
    euro_rate
        How many euro one unit of the accounts' currency buys.

    Returns
    -------
    DebtCost
        It has the ``cost_of_debt`` before tax. Its ``rating`` is the likeliest class.

    Examples
    --------
    >>> import pandas as pd
    >>> from coclib.accounts import Statements
    >>> figures = dict(revenue=10e9, ebit=1e9, net_income=6e8, total_assets=10e9, equity=4e9,
    ...                financial_debt=1e9, current_assets=3e9, current_liabilities=2e9)
    >>> firm = Statements(pd.DataFrame(figures, index=range(2015, 2025)))
    >>> found = debt_cost_from_logit(firm, risk_free=0.03, sovereign="AA")
    >>> found.rating, round(found.cost_of_debt, 3)
    ('A or better', 0.039)
    """
    inputs = rating_inputs(statements, sovereign=sovereign, euro_rate=euro_rate)
    return debt_cost_from_probabilities(rating_probabilities(inputs), risk_free=risk_free)


def debt_cost_from_probabilities(
    probabilities: pd.Series, *, risk_free: float, table: pd.DataFrame | None = None
) -> DebtCost:
    """A cost of debt, from the probability that a firm is in each class of ratings.

        cost_of_debt = risk_free + sum of each class's probability * its spread

    The four classes take the spreads of A, BBB, BB and B. The paper of Intrisano, Micheli and Di
    Nallo (2016) stops at the class, so this step is ours. Taught in Lecture 06.

    Parameters
    ----------
    probabilities
        A Series, labelled "A or better", "BBB", "BB" and "B or worse", that adds up to 1.
        `rating_probabilities` gives one.
    risk_free
        The yearly risk-free rate, as a decimal.
    table
        Your own version of the table "coverage_ratings", which holds the spreads.

    Returns
    -------
    DebtCost
        It has the ``cost_of_debt`` before tax. Its ``rating`` is the likeliest class.

    Examples
    --------
    >>> import pandas as pd
    >>> chances = pd.Series({"BBB": 0.5, "BB": 0.5})
    >>> round(debt_cost_from_probabilities(chances, risk_free=0.03).cost_of_debt, 5)
    0.04475
    """
    chances = {
        CLASSES[check.choice("class", name, CLASSES)]: check.share(f"P({name})", chance)
        for name, chance in probabilities.items()
    }
    if abs(sum(chances.values()) - 1) > 1e-3:
        raise InputError(f"probabilities add up to {sum(chances.values()):g}, not to 1.")
    spreads = table_of("coverage_ratings", table, "spread")["spread"]
    spread = sum(
        chance * spreads[check.choice("rating", rating, list(spreads.index))]
        for rating, chance in chances.items()
    )
    default = sum(chance * default_rate(rating) for rating, chance in chances.items())
    basis = f"the likeliest class, at {probabilities.max():.0%}"
    return DebtCost(basis, str(probabilities.idxmax()), default, risk_free, float(spread), 0.0)


def market_value_of_debt(
    *, face: float, interest: float, market_rate: float, years: float, payments_per_year: int = 2
) -> float:
    """The market value of a firm's loans, treated as one bond (Feldman 2005, Eq. 5.18).

        value   = payment * (1 - (1 + r) ** -n) / r + face / (1 + r) ** n
        payment = interest / payments_per_year
        r       = market_rate / payments_per_year
        n       = years * payments_per_year

    Taught in Lecture 06.

    Parameters
    ----------
    face
        The amount that is owed, and repaid at the end.
    interest
        The interest paid in a year, as an amount and not a rate.
    market_rate
        The yearly rate that lenders would ask today, as a decimal.
    years
        The time until the loans are repaid.
    payments_per_year
        The number of interest payments in a year.

    Examples
    --------
    >>> round(market_value_of_debt(face=690_000, interest=55_000, market_rate=0.1518, years=10))
    438179
    """
    coupon_rate = check.non_negative("interest", interest) / check.positive("face", face)
    if 0 < coupon_rate < 0.005:
        check.warn(
            f"interest={interest:g} is read as an amount a year, and is only {coupon_rate:.3%} of face."
        )
    return bond_price(
        face=face,
        coupon_rate=coupon_rate,
        market_rate=market_rate,
        years=years,
        payments_per_year=payments_per_year,
    )

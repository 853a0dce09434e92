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
    """A promised yield: risk_free + spread + increment."""

    basis: str  # what the rating rests on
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
        return self.risk_free + self.spread + self.increment

    def _working(self) -> Table:
        lines = [
            ("Rating", self.rating, "", self.basis),
            ("Risk-free rate", self.risk_free, ".2%", ""),
            ("Spread", self.spread, ".2%", f"one-year default rate {self.default_rate:.2%}"),
            *[("Small-firm increment", self.increment, ".2%", "")] * bool(self.increment),
            ("Cost of debt", self.cost_of_debt, ".2%", "before tax"),
        ]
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
    """Latest Altman score, to rating, to spread by maturity (Feldman 2005, Table 5.7).

    The table's scores are emerging-market scores. ``way="feldman"`` looks up Z' in it, as the
    chapter does, which rates nearly every firm as junk.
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
    """Latest EBIT / interest, to rating, to spread (Damodaran's synthetic rating)."""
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
    """Accounts, to `rating_inputs`, to `rating_probabilities`, to `debt_cost_from_probabilities`."""
    inputs = rating_inputs(statements, sovereign=sovereign, euro_rate=euro_rate)
    return debt_cost_from_probabilities(rating_probabilities(inputs), risk_free=risk_free)


def debt_cost_from_probabilities(
    probabilities: pd.Series, *, risk_free: float, table: pd.DataFrame | None = None
) -> DebtCost:
    """The spreads of A, BBB, BB and B in "coverage_ratings", weighted by their classes' chances.

    The paper stops at the class; this step is ours.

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
    """A firm's loans as one bond, which pays ``interest`` a year and ``face`` at the end.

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

"""What the build-up method adds to the risk-free rate (Feldman 2005, chapter 5)."""

import math
from dataclasses import dataclass

import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table
from coclib.equity.betas import at_revenue
from coclib.tables.lookup import table_of

SIZE_SLOPE = 0.0342 / 80e6  # the chapter's extension: 3.42 points for each 80 million less


def equity_premium(period: str, *, table: pd.DataFrame | None = None) -> float:
    """The market risk premium of a period or market in the table "equity_premiums".

    >>> equity_premium("1926-2001"), equity_premium("2026 Italy")
    (0.074, 0.067)
    """
    premiums = table_of("equity_premiums", table, "premium")["premium"]
    return check.rate("premium", premiums[check.choice("period", period, list(premiums.index))])


def size_premium(
    revenue: float, *, slope: float = SIZE_SLOPE, table: pd.DataFrame | None = None
) -> float:
    """The premium that goes with a sum-beta, for ``revenue`` in dollars (Table 5.5).

    Linear between the classes of "size_premiums". Below the smallest it rises by ``slope`` for
    each dollar less, which is the chapter's conjecture and not a measurement; 0 stops it there.

    >>> round(size_premium(10e6), 4), size_premium(10e6, slope=0)
    (0.0892, 0.0421)
    """
    classes = table_of("size_premiums", table, "revenue", "premium")
    within = at_revenue(classes, "premium", revenue)
    beyond = check.non_negative("slope", slope) * max(
        classes["revenue"].to_numpy().min() - float(revenue), 0
    )
    return check.rate("The size premium", within + beyond)


@dataclass(frozen=True, repr=False)
class SpecificRisk(ShowsWorking):
    points: float
    premium: float
    factors: pd.DataFrame  # score, weight, weighted

    def _working(self) -> Table:
        rows = [
            [str(name).replace("_", " ").capitalize(), f"{score:g}", f"{weight:.0%}", f"{both:.2f}"]
            for name, score, weight, both in self.factors.itertuples()
        ]
        rows += [
            ["Points", "", "", f"{self.points:.2f}"],
            ["Premium", "", "", f"{self.premium:.0%}"],
        ]
        return Table(["", "Score", "Weight", "Weighted"], rows)


def specific_risk(*, table: pd.DataFrame | None = None, **scores: float) -> SpecificRisk:
    """Score each factor of "risk_matrix" from 1 (low risk) to 5 (high), and weight them.

    The premium follows the chapter's rule of thumb, which it calls arbitrary: the points, rounded
    up, as percent.

    >>> risk = specific_risk(stability=5, transparency=1, customers=5, suppliers=5,
    ...                      key_people=5, competition=5)
    >>> risk.points, risk.premium
    (4.6, 0.05)
    """
    weights = table_of("risk_matrix", table, "weight")["weight"].to_dict()
    for name, score in scores.items():
        if not 1 <= check.number(check.choice("factor", name, weights), score) <= 5:
            raise InputError(f"{name}={score:g}: scores run from 1 (low risk) to 5 (high).")
    if absent := [name for name in weights if name not in scores]:
        raise InputError(f"Give a score for {', '.join(absent)} too.")
    if abs(sum(weights.values()) - 1) > 1e-9:
        raise InputError(f"The weights add up to {sum(weights.values()):g}, not to 1.")
    scores = {name: float(score) for name, score in scores.items()}
    rows = [(scores[name], weight, scores[name] * weight) for name, weight in weights.items()]
    points = round(sum(row[2] for row in rows), 10)
    factors = pd.DataFrame(rows, index=list(weights), columns=["score", "weight", "weighted"])
    return SpecificRisk(points, math.ceil(points) / 100, factors)


def preferred_cost(equity_cost: float, ratio: float = 0.8) -> float:
    """Straight preferred stock earned about 80% of what common stock did (Table 5.10).

    >>> preferred_cost(0.25)
    0.2
    """
    return check.rate("equity_cost", equity_cost) * check.share("ratio", ratio)


def preferred_value(dividend: float, *, cost: float) -> float:
    """Straight preferred stock is a perpetuity: dividend / cost (Eq. 5.19).

    >>> preferred_value(8, cost=0.20)
    40.0
    """
    return check.non_negative("dividend", dividend) / check.positive(
        "cost", check.rate("cost", cost)
    )


def after_liquidity_discount(value: float, discount: float) -> float:
    """The value of shares that cannot be sold quickly: value x (1 - discount).

    >>> after_liquidity_discount(1000, 0.20)
    800.0
    """
    return check.non_negative("value", value) * (1 - check.share("discount", discount))

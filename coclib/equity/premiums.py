"""What the build-up method adds to the risk-free rate (Feldman 2005, chapter 5)."""

import math
from dataclasses import dataclass

import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table
from coclib.equity.betas import at_revenue
from coclib.tables.lookup import column_of, table_of

SIZE_SLOPE = 0.0342 / 80e6  # Feldman's guess: 3.42 points for each 80 million dollars less


def equity_premium(period: str, *, table: pd.DataFrame | None = None) -> float:
    """The market risk premium of a past period or of a market, as a yearly decimal.

    Past periods, such as "1926-2001", give what US shares earned above the risk-free rate (Feldman
    2005, Table 5.1). The rows for 2026 are Damodaran's estimates. Taught in Lecture 08.

    Parameters
    ----------
    period
        A row of the table "equity_premiums". A name that is not there gives an error that lists the
        choices.
    table
        Your own version of that table.

    Examples
    --------
    >>> equity_premium("1926-2001"), equity_premium("2026 Italy")
    (0.074, 0.067)
    """
    premiums = table_of("equity_premiums", table, "premium")["premium"]
    return check.rate("premium", premiums[check.choice("period", period, list(premiums.index))])


def size_premium(
    revenue: float, *, slope: float = SIZE_SLOPE, table: pd.DataFrame | None = None
) -> float:
    """The extra yearly return that investors ask of a small firm (Feldman 2005, Table 5.5).

        premium = the table's premium + slope * (its smallest revenue - revenue)

    The second term applies only below the table's smallest class, about 120 million dollars. It is
    Feldman's guess, and not a measurement. Between two classes we follow a straight line. Use this
    premium with a sum-beta, such as `size_factor` gives. Taught in Lecture 08.

    Parameters
    ----------
    revenue
        The firm's yearly revenue, in whole dollars.
    slope
        The rise in the premium for each dollar less. The default is 3.42 points for each 80
        million. Give 0 to use only the measured premiums.
    table
        Your own version of the table "size_premiums".

    Examples
    --------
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
    """The result of `specific_risk`.

    Attributes
    ----------
    points
        The weighted average of the scores, from 1 to 5.
    premium
        The firm-specific premium, as a decimal.
    factors
        A row for each risk: its score, its weight, and their product, named weighted.
    """

    points: float
    premium: float
    factors: pd.DataFrame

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
    """The premium for a firm's own risks, from your scores for six of them.

        points  = sum of weight * score
        premium = points rounded up / 100

    The weights are those of Feldman (2005), Table 5.6. The second line is his rule of thumb, which
    he himself calls arbitrary. Taught in Lecture 08.

    Parameters
    ----------
    table
        Your own version of the table "risk_matrix", which holds the risks and their weights.
    **scores
        A score from 1 (low risk) to 5 (high risk) for each of stability, transparency, customers,
        suppliers, key_people and competition. The table says what makes each risk high.

    Returns
    -------
    SpecificRisk
        It has the ``points`` and the ``premium``.

    Examples
    --------
    >>> risk = specific_risk(stability=5, transparency=1, customers=5, suppliers=5,
    ...                      key_people=5, competition=5)
    >>> risk.points, risk.premium
    (4.6, 0.05)
    """
    weights = column_of("risk_matrix", table, "weight")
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
    """The cost of preferred stock that cannot be converted into common shares.

        cost = ratio * equity_cost

    Taught in Lecture 08.

    Parameters
    ----------
    equity_cost
        The yearly cost of common equity, as a decimal.
    ratio
        Such stock has earned about 80% of what common stock did (Feldman 2005, Table 5.10).

    Examples
    --------
    >>> preferred_cost(0.25)
    0.2
    """
    return check.rate("equity_cost", equity_cost) * check.share("ratio", ratio)


def preferred_value(dividend: float, *, cost: float) -> float:
    """The value of preferred stock that pays the same dividend for ever (Feldman 2005, Eq. 5.19).

        value = dividend / cost

    The first dividend comes one year from now. Taught in Lecture 08.

    Parameters
    ----------
    dividend
        The yearly dividend.
    cost
        The yearly cost of the preferred stock, as a decimal. See `preferred_cost`.

    Examples
    --------
    >>> preferred_value(8, cost=0.20)
    40.0
    """
    return check.non_negative("dividend", dividend) / check.positive(
        "cost", check.rate("cost", cost)
    )


def after_liquidity_discount(value: float, discount: float) -> float:
    """The value of shares that cannot be sold quickly.

        value after the discount = value * (1 - discount)

    Taught in Lecture 08.

    Parameters
    ----------
    value
        What the shares would be worth if they were easy to sell.
    discount
        The discount for lack of marketability (DLOM), as a decimal.

    Examples
    --------
    >>> after_liquidity_discount(1000, 0.20)
    800.0
    """
    return check.non_negative("value", value) * (1 - check.share("discount", discount))

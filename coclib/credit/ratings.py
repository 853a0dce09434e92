"""From a score or a coverage ratio to a rating, and from a rating to a spread and a default rate."""

import math

import numpy as np
import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib.tables.lookup import column_of, table_of

NOTCHED = ["AA", "A", "BBB", "BB", "B", "CCC"]
SCALE = [
    "AAA",
    *(letters + notch for letters in NOTCHED for notch in ("+", "", "-")),
    "CC",
    "C",
    "D",
]
CLASSES = {"A or better": "A", "BBB": "BBB", "BB": "BB", "B or worse": "B"}  # and a typical rating
TYPICAL_RATING = "BB"  # of a private firm that finds a buyer: our judgement


def rating_from_score(score: float, *, table: pd.DataFrame | None = None) -> str:
    """The rating whose typical emerging-market score is nearest (table "score_ratings").

    >>> rating_from_score(3.21), rating_from_score(10.36)
    ('B-', 'AAA')
    """
    typical = table_of("score_ratings", table, "score")["score"]
    return str(typical.index[np.abs(typical.to_numpy() - check.number("score", score)).argmin()])


def rating_spread(rating: str, maturity: float = 10, *, table: pd.DataFrame | None = None) -> float:
    """Yield over Treasuries, linear between the maturities of the table "score_ratings".

    >>> rating_spread("B-", 10)
    0.0775
    """
    spreads = table_of("score_ratings", table)
    known = [name for name in SCALE if name in spreads.index]
    if known and rating in SCALE and rating not in known:
        nearest = min(reversed(known), key=lambda name: abs(notch(name) - notch(rating)))
        check.warn(f"The table has no spread for {rating}, so that of {nearest} is used.")
        rating = nearest
    row = spreads.loc[check.choice("rating", rating, list(spreads.index))].to_dict()
    curve = sorted(
        (float(years), check.rate(f"The {rating} spread", spread))
        for years, spread in row.items()
        if str(years).replace(".", "", 1).isdigit()
    )
    if not curve:
        raise InputError("table needs a column of spreads for each maturity, named by its years.")
    maturity = check.positive("maturity", maturity)
    if not curve[0][0] <= maturity <= curve[-1][0]:
        check.warn(f"maturity={maturity:g} lies beyond the table; its nearest column is used.")
    years, values = zip(*curve)
    return float(np.interp(maturity, years, values))


def rating_from_coverage(
    coverage: float, size: str = "small", *, table: pd.DataFrame | None = None
) -> str:
    """The rating for EBIT / interest, for a "small" or a "large" firm (table "coverage_ratings").

    >>> rating_from_coverage(3.0), rating_from_coverage(3.0, "large")
    ('BB', 'A-')
    """
    check.choice("size", size, ["small", "large"])
    if coverage not in (math.inf, -math.inf):
        coverage = check.number("coverage", coverage)
    floors = column_of("coverage_ratings", table, size)
    coverage = round(coverage, 12)
    earned = [rating for rating, floor in floors.items() if coverage >= floor]
    return str(
        max(earned, key=floors.__getitem__) if earned else min(floors, key=floors.__getitem__)
    )


def default_rate(rating: str, *, table: pd.DataFrame | None = None) -> float:
    """The one-year default rate of a rating's letter grade; CCC's serves for all below it.

    >>> default_rate("BB+")
    0.0072
    """
    rates = column_of("default_rates", table, "default_rate")
    letters = SCALE[min(notch(rating), SCALE.index("CCC"))].rstrip("+-")
    key = rating if rating in rates else check.choice("rating", letters, rates)
    return check.share("default_rate", rates[key])


def excess_default_rate(
    coverage: float, size: str = "small", *, table: pd.DataFrame | None = None
) -> float:
    """How much likelier a firm is to default within a year than a typical private one (lecture 14).

    We take the typical firm to be a BB. Its chance of default is in the prices of private firms
    already, so only the excess is counted. ``coverage`` is EBIT / interest. The chance runs in
    straight lines between the `default_rate` of BB, B and CCC, each at the lowest coverage that
    earns that rating in the table "coverage_ratings".

    >>> excess_default_rate(5), round(excess_default_rate(2), 4)
    (0.0, 0.0304)
    """
    if coverage not in (math.inf, -math.inf):
        coverage = check.number("coverage", coverage)
    return float(np.interp(coverage, *default_curve(size, table)))


def default_curve(size: str, table: pd.DataFrame | None) -> tuple[list[float], list[float]]:
    """The coverages of CCC, B and BB, and the excess of their default rates over BB's."""
    check.choice("size", size, ["small", "large"])
    floors = column_of("coverage_ratings", table, size)
    ratings = [check.choice("rating", r, floors) for r in ("CCC", "B", TYPICAL_RATING)]
    excess = [default_rate(rating) - default_rate(TYPICAL_RATING) for rating in ratings]
    return [float(floors[rating]) for rating in ratings], excess


def notch(rating: str) -> int:
    """Steps below AAA."""
    return SCALE.index(check.choice("rating", rating, SCALE))


def rating_class(rating: str) -> str:
    """The broad class of a rating, as the rating logit groups them.

    >>> rating_class("A-"), rating_class("CCC")
    ('A or better', 'B or worse')
    """
    if rating in CLASSES:
        return rating
    return list(CLASSES)[sum(notch(rating) > notch(last) for last in ("A-", "BBB-", "BB-"))]

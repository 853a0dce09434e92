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
# The rating logit's classes, each with the rating that stands for it.
CLASSES = {"A or better": "A", "BBB": "BBB", "BB": "BB", "B or worse": "B"}
TYPICAL_RATING = "BB"  # of a private firm that finds a buyer: our judgement


def rating_from_score(score: float, *, table: pd.DataFrame | None = None) -> str:
    """The bond rating that goes with one of Altman's emerging-market scores.

    It is the rating whose typical score is nearest (Feldman 2005, Table 5.7). Taught in Lecture 06.

    Parameters
    ----------
    score
        The emerging-market score, which is Z'' + 3.25. Other Altman scores have other scales.
    table
        Your own version of the table "score_ratings".

    Examples
    --------
    >>> rating_from_score(3.21), rating_from_score(10.36)
    ('B-', 'AAA')
    """
    typical = table_of("score_ratings", table, "score")["score"]
    return str(typical.index[np.abs(typical.to_numpy() - check.number("score", score)).argmin()])


def rating_spread(rating: str, maturity: float = 10, *, table: pd.DataFrame | None = None) -> float:
    """What bonds of a given rating yield above US Treasury bonds, as a yearly decimal.

    The spreads are those of 2003 (Feldman 2005, Table 5.7). Between two of the table's maturities,
    we follow a straight line. For a rating or a maturity that the table does not reach, we use the
    nearest, with a warning. Taught in Lecture 06.

    Parameters
    ----------
    rating
        Such as "BBB-".
    maturity
        The life of the loan, in years.
    table
        Your own version of the table "score_ratings".

    Examples
    --------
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
    """The bond rating that goes with a firm's interest coverage, in Damodaran's table.

    The table gives the lowest coverage that earns each rating. The firm gets the best rating that
    it reaches. Taught in Lecture 06.

    Parameters
    ----------
    coverage
        EBIT over interest.
    size
        "small" or "large". A small firm needs more coverage for the same rating.
    table
        Your own version of the table "coverage_ratings".

    Examples
    --------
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
    """The share of firms with a given rating that default within a year (S&P, 1981-2016).

    The table goes by letters, so BB+ and BB- have the rate of BB. Ratings below CCC have the rate
    of CCC. Taught in Lecture 06.

    Parameters
    ----------
    rating
        Such as "BB+".
    table
        Your own version of the table "default_rates". It may have rows such as "BB+".

    Examples
    --------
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
    """How much likelier a firm is to default within a year than a typical private firm is.

        excess = default rate at this coverage - default rate of a BB

    We take the typical firm to be a BB. Its chance of default is already in the prices of private
    firms, so only the excess is counted. The default rates of CCC, B and BB are each placed at the
    lowest coverage that earns that rating, and joined by straight lines. Beyond the two ends, the
    rate stays level. Taught in Lecture 14.

    Parameters
    ----------
    coverage
        EBIT over interest.
    size
        "small" or "large". A small firm needs more coverage for the same rating.
    table
        Your own version of the table "coverage_ratings".

    Examples
    --------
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
    """How many steps a rating lies below AAA: 1 for AA+, 2 for AA, and so on."""
    return SCALE.index(check.choice("rating", rating, SCALE))


def rating_class(rating: str) -> str:
    """The broad class of a rating: "A or better", "BBB", "BB" or "B or worse".

    These are the four classes of the rating logit. A plus or a minus does not change the class.
    Taught in Lecture 06.

    Parameters
    ----------
    rating
        Such as "A-". The name of a class is returned as it is.

    Examples
    --------
    >>> rating_class("A-"), rating_class("CCC")
    ('A or better', 'B or worse')
    """
    if rating in CLASSES:
        return rating
    return list(CLASSES)[sum(notch(rating) > notch(last) for last in ("A-", "BBB-", "BB-"))]

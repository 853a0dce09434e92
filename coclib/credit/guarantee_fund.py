"""The rating of Italy's Guarantee Fund for SMEs, from accounts alone.

The authority is Table A1 of Beltrame, Grassetti and Zorzi (2023), not the Fund's own
specification. docs/errata.md lists where the reading is ours.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from coclib import _checks as check
from coclib._display import ShowsWorking, Table, cell
from coclib.accounts.formulas import Lookup, evaluate, in_words
from coclib.accounts.statements import Statements
from coclib.tables import load

TERMS = {
    sector: rows.fillna({"top": "", "bottom": "", "when": ""}).to_dict("records")
    for sector, rows in load("guarantee_fund_terms").groupby("sector", sort=False)
}
CLASSES = load("guarantee_fund_classes").to_dict("index")
SMALL = 500_000  # a firm with up to this revenue, in euro, has extra terms
FALLBACKS = {"debts": "total_liabilities", "value_of_production": "revenue"}
WORDS = {"ebitda": "EBITDA", "interest_expense": "interest", "total_assets": "assets"}


@dataclass(frozen=True, repr=False)
class FundRating(ShowsWorking):
    """The result of `guarantee_fund_rating`.

    Attributes
    ----------
    score
        The sum of the terms. A higher score means more risk.
    rating_class
        From 1, the best, to 11, the worst.
    default_probability
        The chance that a firm of this class defaults within a year.
    terms
        A row for each term that applies to this firm: its ratio, the value of the ratio within its
        limits, its coefficient, and its contribution to the score.
    sector, year, totally_levered
        What was rated.
    """

    score: float
    rating_class: int
    default_probability: float
    terms: pd.DataFrame
    sector: str
    year: int
    totally_levered: bool

    def _working(self) -> Table:
        rows = [
            [str(name), *map(cell, values, [".3f"] * 4)]
            for name, *values in self.terms.itertuples()
        ]
        rows.append(["Score", "", "", "", cell(self.score, ".3f")])
        title = f"{self.year}, {self.sector.replace('_', ' ')}"
        if self.totally_levered:
            title += ", totally levered"
        title += (
            f": class {self.rating_class}, probability of default {self.default_probability:.2%}"
        )
        return Table(["", "Ratio", "Within limits", "Coefficient", "Contribution"], rows, title)


def guarantee_fund_rating(
    statements: Statements,
    sector: str,
    *,
    totally_levered: bool = False,
    year: int | None = None,
    euro_rate: float = 1,
    probabilities: str = "paper",
    capped_growth: bool = False,
) -> FundRating:
    """A firm's class and probability of default, by the model of Italy's Guarantee Fund for SMEs.

        score = constant + sum of coefficient * ratio

    Each ratio is first held between a floor and a cap. The score gives one of 11 classes, and the
    class gives the chance of default within a year. We follow Table A1 of Beltrame, Grassetti and
    Zorzi (2023), and not the Fund's own specification; docs/errata.md says where the reading is
    ours. Taught in Lecture 11.

    Parameters
    ----------
    statements
        The firm's accounts. Growth needs the year before too.
    sector
        "industrial", "construction", "real_estate", "commercial" or "services".
    totally_levered
        If True, score the firm as if all its equity were debt, and all its EBIT were interest.
    year
        The year to rate. By default it is the latest.
    euro_rate
        How many euro one unit of the accounts' currency buys. A firm with revenue of up to 500,000
        euro has extra terms.
    probabilities
        "paper", or "fund" for the Fund's own higher figures in classes 10 and 11.
    capped_growth
        One term applies only when sales fall. The paper prints it with the raw growth of sales. If
        True, it uses the growth after its shift and its limits, as the Fund may do.

    Returns
    -------
    FundRating
        It has the ``score``, its ``terms``, the ``rating_class`` and the ``default_probability``.

    Examples
    --------
    >>> import pandas as pd
    >>> from coclib.accounts import Statements
    >>> thousands = dict(revenue=[5200, 5000], ebitda=600, ebit=400, interest_expense=90, cash=250,
    ...                  inventory=800, total_assets=4500, current_liabilities=2100, equity=1300)
    >>> firm = Statements(1000 * pd.DataFrame(thousands, index=[2023, 2024]))
    >>> found = guarantee_fund_rating(firm, "industrial")
    >>> round(found.score, 2), found.rating_class, found.default_probability
    (-4.09, 4, 0.0102)
    """
    check.choice("sector", sector, TERMS)
    check.choice("probabilities", probabilities, ["paper", "fund"])
    totally_levered = check.flag("totally_levered", totally_levered)
    capped_growth = check.flag("capped_growth", capped_growth)
    year = statements.years[-1] if year is None else year
    lookup = _figures(statements, year, totally_levered)
    small = lookup("revenue", year) * check.positive("euro_rate", euro_rate) <= SMALL
    if totally_levered and statements.need("ebit", year) <= 0:
        check.warn(
            "EBIT is not positive, so neither is the totally levered firm's interest, and its score "
            "improves. The result understates the risk."
        )
    found = list(_terms(sector, lookup, year, small, totally_levered, capped_growth))
    rows = [(ratio, value, weight, value * weight) for _, ratio, value, weight in found]
    score = sum(row[-1] for row in rows)
    rating_class = next(number for number, row in CLASSES.items() if score <= row["up_to"])
    columns = ["ratio", "value", "coefficient", "contribution"]
    terms = pd.DataFrame(rows, index=[term[0] for term in found], columns=columns)
    probability = CLASSES[rating_class][probabilities]
    return FundRating(score, rating_class, probability, terms, sector, year, totally_levered)


def _figures(statements: Statements, year: int, totally_levered: bool) -> Lookup:
    """A function that gives an item in a year, from the actual or the totally levered accounts."""

    def actual(item: str, when: int) -> float:
        # Production and revenue are never mixed in one growth rate.
        needed = {year, year - 1} & {*statements.years} if item == "value_of_production" else {when}
        if item in FALLBACKS and any(math.isnan(statements.get(item, y)) for y in needed):
            item = FALLBACKS[item]
        return statements.need(item, when)

    def levered(item: str, when: int) -> float:
        if item in ("equity", "net_income"):
            return 0.0
        if item == "debts":
            return actual("debts", when) + actual("equity", when)
        return actual("ebit" if item == "interest_expense" else item, when)

    return levered if totally_levered else actual


def _terms(
    sector: str, lookup: Lookup, year: int, small: bool, totally_levered: bool, capped_growth: bool
) -> Iterator[tuple[str, float, float, float]]:
    """The name, raw ratio, treated value and coefficient of each term that applies."""
    treated = {("", ""): (math.nan, 1.0)}
    for row in TERMS[sector]:
        key, when = (row["top"], row["bottom"]), row["when"]
        if key not in treated:
            top, bottom = (evaluate(formula, lookup, year) for formula in key)
            ratio = top / bottom if bottom else math.nan
            value = ratio - row["shift"] if bottom else row["if_zero"]
            if sector == "services" and key[1] == "ebitda" and bottom < 0 and ratio < 0:
                value = 1
            if totally_levered and key[0] in ("equity", "net_income"):
                value = 0
            treated[key] = ratio, min(max(value, row["floor"]), row["cap"])
        ratio, value = treated[key]
        if when == "falling":
            value = value if capped_growth else ratio
            applies = value < 0
        elif when.endswith("is negative"):
            applies = lookup(when.split()[0].lower(), year) < 0
        else:
            applies = small or not when
        if applies:
            yield _name(*key, when), ratio, value, row["coefficient"]


def _name(top: str, bottom: str, when: str) -> str:
    if top.startswith("change"):
        name = f"{in_words(top[len('change(') : -1], WORDS)} growth"
    else:
        name = in_words(f"{top} / {bottom}", WORDS) if top else "constant"
    name = name[0].upper() + name[1:]
    return f"{name}, if {when}" if when else name

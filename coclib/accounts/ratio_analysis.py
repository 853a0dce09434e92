"""Financial ratios from their formulas in ratios.csv. A ratio that means nothing says why."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import InputError
from coclib._display import MISSING, ShowsWorking, Table, cell
from coclib._times import times
from coclib.accounts.formulas import Lookup, NotMeaningful, evaluate, in_words
from coclib.accounts.items import LABELS, read_rows
from coclib.accounts.statements import Statements

MEASURES = {row["key"]: row for row in read_rows(Path(__file__).with_name("ratios.csv"))}
FAMILIES = dict.fromkeys(row["family"] for row in MEASURES.values())
FORMATS = {"amount": ",.0f", "percent": ".1%", "number": ".2f"}
NAMES = LABELS | {key: row["name"] for key, row in MEASURES.items()}
Rate = float | Sequence[float] | None


@dataclass(frozen=True, repr=False)
class Ratios(ShowsWorking):
    """A firm's ratios and other measures, as `ratios` returns them.

    ``frame`` has a row for each year and a column for each measure. Where a value is missing (NaN),
    ``reasons[measure, year]`` says why. ``formulas`` gives each formula in words. Taught in Lecture 04.
    """

    frame: pd.DataFrame
    reasons: dict[tuple[str, int], str]
    formulas: dict[str, str]

    def show(self, *names: str, years: int | None = None) -> Table:
        """A table of some measures, with their formulas.

        Parameters
        ----------
        *names
            Single measures, such as "roe", or whole families: profit, capital, profitability, liquidity,
            debt, efficiency, cash_flow, eva and growth. By default, all.
        years
            How many of the latest years to show. By default, all.
        """
        keys: list[str] = []
        for name in names or FAMILIES:
            check.choice("name", name, FAMILIES | MEASURES)
            keys += [k for k, row in MEASURES.items() if row["family"] == name] or [name]
        shown = self.frame.index[-years:] if years else self.frame.index
        marks: dict[str, int] = {}

        def text(key: str, year: int) -> str:
            if reason := self.reasons.get((key, year)):
                sign = "n.m." if reason.startswith("Not meaningful") else MISSING
                return f"{sign} ({marks.setdefault(reason, len(marks) + 1)})"
            return cell(self.frame.at[year, key], FORMATS[MEASURES[key]["format"]])

        rows = [[NAMES[k], *(text(k, year) for year in shown), self.formulas[k]] for k in keys]
        note = " ".join(f"({mark}) {reason}" for reason, mark in marks.items())
        return Table(["", *map(str, shown), "Formula"], rows, note=note)

    def _working(self) -> Table:
        return self.show()


def ratios(
    statements: Statements, *, tax: Rate = None, wacc: Rate = None, equity_cost: Rate = None
) -> Ratios:
    """Every measure for every year: profit levels, ratios, free cash flows, EVA, DuPont and growth.

    Each measure is worked out from its own formula, which the result shows beside it. For example:

        current_ratio = current_assets / current_liabilities

    A measure that lacks a figure, or would mean nothing, is left missing, with the reason. Taught in
    Lecture 04.

    Parameters
    ----------
    statements
        The firm's accounts, as `read_statements` returns them.
    tax
        The tax rate, as a decimal: one, or one for each year. By default, each year's own income tax /
        pretax income.
    wacc, equity_cost
        As decimals: one, or one for each year. EVA needs the WACC; or else the cost of equity, from
        which a WACC at book weights is worked out.

    Returns
    -------
    Ratios
        With the values in ``frame``, the ``reasons`` for any gaps, and the method ``show``.

    Examples
    --------
    >>> items = {"current_assets": 300, "current_liabilities": 200, "net_income": -20, "equity": -100}
    >>> found = ratios(Statements(pd.DataFrame(items, index=[2024])))
    >>> float(found.frame.loc[2024, "current_ratio"])
    1.5
    >>> found.reasons["roe", 2024]
    'Not meaningful: equity is negative.'
    """
    given = {"tax_rate": tax, "wacc": wacc, "equity_cost": equity_cost}
    lookup = measure_lookup(statements, given)
    values: dict[str, list[float]] = {key: [] for key in MEASURES}
    reasons = {}
    for key, column in values.items():
        for year in statements.years:
            try:
                column.append(lookup(key, year))
            except InputError as error:
                column.append(math.nan)
                prefix = "Not meaningful: " if isinstance(error, NotMeaningful) else ""
                reasons[key, year] = f"{prefix}{error}"
    formulas = {
        key: "from the accounts" if row["formula"] == key else in_words(row["formula"], NAMES)
        for key, row in MEASURES.items()
    }
    if wacc is not None:
        formulas["wacc"] = "given"
    frame = pd.DataFrame(values, index=pd.Index(statements.years, name="year"))
    return Ratios(frame, reasons, formulas)


def measure_lookup(statements: Statements, given: dict[str, Rate] | None = None) -> Lookup:
    """A function from an item, a measure or a given rate, and a year, to its value."""
    rates = {
        name: _by_year(name.removesuffix("_rate"), rate, statements.years)
        for name, rate in (given or {}).items()
        if rate is not None
    }

    def lookup(name: str, year: int) -> float:
        if year not in statements.years:
            raise InputError(f"There are no accounts for {year}.")
        if name in rates:
            return rates[name][year]
        if name in LABELS:
            return statements.need(name, year)
        if name == "equity_cost":
            raise InputError("It needs wacc or equity_cost to be given.")
        if name == "tax_rate":
            income, paid = lookup("pretax_income", year), lookup("income_tax", year)
            if not 0 <= paid < income:
                raise NotMeaningful("the year's own tax rate is not between 0 and 100%; give tax.")
            return paid / income
        return evaluate(MEASURES[name]["formula"], lookup, year)

    return lookup


def _by_year(name: str, rate: float | Sequence[float], years: tuple[int, ...]) -> dict[int, float]:
    given = labels.column(rate)
    if isinstance(given, pd.Series) and (when := times(given.index)) is not None:
        when = when.year if isinstance(when, pd.DatetimeIndex) else when
        given = given.set_axis(when)[when.isin(years)]  # years beyond the accounts do no harm
        if absent := [year for year in years if year not in when]:
            raise InputError(
                f"{name} has no rate for {absent[0]}, which is a year of the accounts."
            )
    each = check.yearly(name, labels.like(name, given, "the accounts", pd.Index(years)), len(years))
    return {year: check.share(name, value) for year, value in zip(years, each)}


def internal_growth(*, return_on_assets: float, retention: float) -> float:
    """The yearly growth that retained profit can pay for, with no new loan and no new shares.

        growth = retention * return_on_assets / (1 - retention * return_on_assets)

    With the return on equity in place of the return on assets, this is the sustainable growth rate,
    at which debt grows too. Taught in Lecture 04.

    Parameters
    ----------
    return_on_assets
        Net income / total assets at the year's end, as a decimal.
    retention
        The share of net income that is kept in the firm, from 0 to 1.

    Examples
    --------
    >>> round(internal_growth(return_on_assets=0.132, retention=2 / 3), 4)  # 0.088 / 0.912
    0.0965
    """
    kept = check.rate("return_on_assets", return_on_assets) * check.share("retention", retention)
    if kept == 1:
        raise InputError("return_on_assets=1 means 100%; for 1% write 0.01.")
    return kept / (1 - kept)

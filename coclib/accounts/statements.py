"""A firm's accounts, year by year."""

import math
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coclib import _checks as check
from coclib._checks import Floats, InputError
from coclib._display import ShowsWorking, Table, table
from coclib._files.remarks import Note
from coclib.accounts import checks as accounting
from coclib.accounts.evidence import Evidence
from coclib.accounts.items import LABELS, NEVER_NEGATIVE, in_plain_words

# total = first + second, and which of the three may be derived from the other two. The last
# ignores other income, so it is used only when nothing else gives the figure.
IDENTITIES = [
    ("revenue", "cost_of_sales", "gross_profit", {"cost_of_sales", "gross_profit"}),
    ("ebitda", "ebit", "depreciation", None),
    ("pretax_income", "net_income", "income_tax", None),
    ("total_assets", "current_assets", "fixed_assets", None),
    ("total_assets", "total_liabilities", "equity", None),
    ("total_liabilities", "current_liabilities", "non_current_liabilities", None),
    ("financial_debt", "short_term_debt", "long_term_debt", None),
    ("ebit", "pretax_income", "interest_expense", {"ebit", "pretax_income"}),
]
SOURCE_COLUMNS = ["where", "label", "item", "note"]
TYPED = "typed by you"  # the place of a figure that is in no file


class Statements(ShowsWorking):
    """A firm's accounts: a row for each fiscal year, and a column for each item.

    Amounts are in whole units of the currency, and costs are positive. A missing item is derived
    where the others allow it, as in:

        total_liabilities = total_assets - equity

    Any other stays missing, and is never taken as 0. To make accounts from files, use
    `read_statements`. Taught in Lecture 04.

    Parameters
    ----------
    frame
        A DataFrame with the years as its index, or in a column "year". docs/file-formats.md says what
        the items mean.
    name, currency, country
        The firm's name, a code such as "EUR", and the country's name. All are optional.

    Attributes
    ----------
    years
        The fiscal years, oldest first.
    derived
        The formula of each item that was derived.
    cautions
        The basic checks that the figures fail, as sentences.
    files, sources
        The files that were read, and a DataFrame of what became of each of their rows.

    Examples
    --------
    >>> firm = Statements(pd.DataFrame({"total_assets": [900], "equity": [300]}, index=[2024]))
    >>> firm.need("total_liabilities")
    600.0
    >>> firm.derived
    {'total_liabilities': 'total_assets - equity'}
    """

    def __init__(
        self, frame: pd.DataFrame, *, name: str = "", currency: str = "", country: str = ""
    ) -> None:
        self.name, self.currency, self.country = name, currency, country
        self.sources = pd.DataFrame(columns=SOURCE_COLUMNS)  # what the reader made of each row
        self.files: tuple[Path, ...] = ()
        self.years, self._given = _validated(frame)
        self._columns = {item: np.full(len(self.years), np.nan) for item in LABELS}
        self._columns |= {item: column.copy() for item, column in self._given.items()}
        self._position = {year: i for i, year in enumerate(self.years)}
        self.derived = _derive(self._columns)
        self.evidence = Evidence(_by_year(self.years, self._given), self.derived)
        failed = accounting.failures(self.evidence.outcomes(accounting.BASIC))
        self.cautions = tuple(doubt.text for doubt in failed)
        for caution in self.cautions:
            check.warn(caution)

    @cached_property
    def notes(self) -> tuple[str, ...]:
        """What the reader assumed about the files, and what it asks you to check, as sentences."""
        remarks = self.evidence.from_files.remarks
        return tuple(r.text if isinstance(r, Note) else f"Check: {r}" for r in remarks)

    @property
    def frame(self) -> pd.DataFrame:
        """A copy of all the items. To alter one, use `changed`."""
        return pd.DataFrame(self._columns, index=pd.Index(self.years, name="year"))

    @property
    def checks(self) -> pd.DataFrame:
        """A row for each year and check that the figures allow: year, check, passed, message.

        >>> firm = Statements(pd.DataFrame({"revenue": [800], "ebit": [812]}, index=[2024]))
        >>> firm.checks.iloc[0].tolist()[1:]
        ['EBIT is below revenue', np.False_, 'EBIT is not below revenue in 2024.']
        """
        problems: dict[tuple[int, str], list[str]] = {}
        for outcome in self.evidence.outcomes(accounting.ALL):
            found = problems.setdefault((outcome.year, outcome.check), [])
            if not outcome.passed:
                found.append(in_plain_words(outcome.problem.replace("{years}", str(outcome.year))))
        for doubt in self.evidence.doubts_of_reader:
            for year in doubt.years or self.years[-1:]:
                problems.setdefault((year, doubt.check), []).append(str(doubt))
        rows = [(*key, not found, " ".join(found)) for key, found in sorted(problems.items())]
        frame = pd.DataFrame(rows, columns=["year", "check", "passed", "message"])
        return frame.astype({"year": int, "passed": bool})

    @property
    def proof(self) -> pd.DataFrame:
        """How sure each figure is: item, year, state and how.

        A figure is ``proved`` if it belongs to a sum that adds up, ``stated`` if the file has nothing
        to check it by, ``doubtful`` if a doubt touches it, and ``typed`` if you gave it.

        >>> firm = Statements(pd.DataFrame({"total_assets": [900], "equity": [300]}, index=[2024]))
        >>> firm.proof.iloc[1].tolist()[2:]
        ['typed', 'Worked out: total_assets - equity']
        """
        known = ((item, year) for item in LABELS for year in self.years)
        rows = [
            (item, year, *self.evidence.proof(item, year))
            for item, year in known
            if not math.isnan(self.get(item, year))
        ]
        return pd.DataFrame(rows, columns=["item", "year", "state", "how"])

    def get(self, item: str, year: int | None = None) -> float:
        """One figure of the accounts, or NaN (not a number) if it is missing. See Lecture 04.

        Parameters
        ----------
        item
            Its name, such as "revenue".
        year
            The fiscal year. By default, the latest.

        Examples
        --------
        >>> firm = Statements(pd.DataFrame({"revenue": [800, 900]}, index=[2023, 2024]))
        >>> firm.get("revenue", 2023), firm.get("cash")
        (800.0, nan)
        """
        column = self._columns[check.choice("item", item, LABELS)]
        position = -1 if year is None else self._position.get(year)
        return math.nan if position is None else float(column[position])

    def need(self, item: str, year: int | None = None) -> float:
        """One figure of the accounts. If it is missing, an error names it. See Lecture 04.

        Parameters
        ----------
        item
            Its name, such as "revenue".
        year
            The fiscal year. By default, the latest.

        Examples
        --------
        >>> firm = Statements(pd.DataFrame({"revenue": [800, 900]}, index=[2023, 2024]))
        >>> firm.need("revenue")
        900.0
        """
        value = self.get(item, year)
        if math.isnan(value):
            raise InputError(f"{item} is missing for {self.years[-1] if year is None else year}.")
        return value

    def changed(self, year: int | None = None, **items: float) -> "Statements":
        """A copy of the accounts with other figures for one year. See Lecture 04.

        Derived items are worked out again. The new figures count as typed, and the others stay as sure
        as they were.

        Parameters
        ----------
        year
            The fiscal year to change. By default, the latest.
        **items
            The new amounts, in whole units, such as ``revenue=950``.

        Examples
        --------
        >>> firm = Statements(pd.DataFrame({"revenue": [800, 900]}, index=[2023, 2024]))
        >>> firm.changed(revenue=950).get("revenue"), firm.get("revenue")
        (950.0, 900.0)
        """
        year = self.years[-1] if year is None else year
        if year not in self._position:
            raise InputError(f"year={year!r}: the accounts cover {list(self.years)}.")
        given = {item: column.copy() for item, column in self._given.items()}
        for item, value in items.items():
            blank = np.full(len(self.years), np.nan)
            given.setdefault(check.choice("item", item, LABELS), blank)[self._position[year]] = (
                value
            )
        frame = pd.DataFrame(given, index=list(self.years))
        copy = Statements(frame, name=self.name, currency=self.currency, country=self.country)
        copy.evidence = copy.evidence.with_files(self.evidence.from_files.without(items, year))
        if self.files:
            typed = [[TYPED, f"{x:,.12g} for {year}", item, ""] for item, x in items.items()]
            rows = [*self.sources.to_numpy().tolist(), *typed]
            copy.files, copy.sources = self.files, pd.DataFrame(rows, columns=SOURCE_COLUMNS)
        return copy

    def show(self, *items: str, scale: float = 1, years: int | None = None) -> Table:
        """The accounts as a table, with a column for each year. See Lecture 04.

        Parameters
        ----------
        *items
            The items to show, such as "revenue", "ebit". By default, all that are known.
        scale
            Amounts are divided by it: 1000 shows thousands.
        years
            How many of the latest years to show. By default, all.

        Examples
        --------
        >>> firm = Statements(pd.DataFrame({"revenue": [800, 900]}, index=[2023, 2024]))
        >>> firm.show("revenue")
                 2023  2024
        Revenue   800   900
        """
        names = [check.choice("item", item, LABELS) for item in items]
        frame = self.frame[names] if names else self.frame.dropna(axis=1, how="all")
        amounts = frame.columns.difference(["employees"])
        frame[amounts] = frame[amounts] / check.positive("scale", scale)
        unit = {1: "", 1e3: "thousands", 1e6: "millions"}.get(scale, f"units of {scale:g}")
        labels = {i: f"{LABELS[i]} *" if i in self.derived else LABELS[i] for i in frame}
        return table(
            frame.tail(years or len(frame)).rename(columns=labels).T,
            ",.0f",
            title=", ".join(filter(None, [self.name, f"{self.currency} {unit}".strip()])),
            note="* Derived from other items." if any(i in self.derived for i in frame) else "",
        )

    def _working(self) -> Table:
        return self.show()


def _by_year(years: tuple[int, ...], columns: dict[str, Floats]) -> dict[int, accounting.Year]:
    return {
        year: accounting.Year({k: float(c[i]) for k, c in columns.items() if not np.isnan(c[i])})
        for i, year in enumerate(years)
    }


def _validated(frame: pd.DataFrame) -> tuple[tuple[int, ...], dict[str, Floats]]:
    if not isinstance(frame, pd.DataFrame) or frame.empty:
        raise InputError("Statements needs a DataFrame with a row per year and a column per item.")
    if "year" in frame.columns:
        frame = frame.set_index("year")
    labels = frame.index.year if isinstance(frame.index, pd.DatetimeIndex) else frame.index
    years = pd.Index([_year(label) for label in labels])
    for kind, names in {"year": years, "item": frame.columns}.items():
        if names.has_duplicates:
            raise InputError(f"The {kind} {names[names.duplicated()][0]} appears twice.")
    order, given = np.argsort(years), {}
    for item, column in frame.items():
        if item not in LABELS:
            check.warn(
                f"{item!r} is not an item and is left out.{check.did_you_mean(item, LABELS)}"
            )
            continue
        numbers = column if column.dtype == float else pd.to_numeric(column, errors="coerce")
        values = numbers.to_numpy(dtype=float, na_value=np.nan)
        if (bad := ~np.isfinite(values) & ~pd.isna(column.to_numpy())).any():
            i = int(bad.argmax())
            raise InputError(f"{item} in {years[i]} is {column.iloc[i]!r}: expected a number.")
        given[str(item)] = values[order]
    if not given:
        raise InputError(f"No column is a known item. The items are: {', '.join(LABELS)}.")
    return tuple(int(year) for year in years[order]), given


def _year(label: Any) -> int:
    text = str(label).removesuffix(".0")
    if not (text.isascii() and text.isdigit()):
        raise InputError(f"The row label {label!r} is not a year. Index the rows by fiscal year.")
    return int(text)


def _derive(c: dict[str, Floats]) -> dict[str, str]:
    """Fill gaps in place, and return the formula used for each item that was filled."""
    derived: dict[str, str] = {}

    def fill(item: str, values: Floats, formula: str) -> bool:
        gaps = np.isnan(c[item]) & ~np.isnan(values)
        if item in NEVER_NEGATIVE:
            gaps &= values >= 0
        if gaps.any():
            c[item][gaps] = values[gaps]
            derived.setdefault(item, formula)
        return bool(gaps.any())

    rules = [
        (item, a, sign, b)
        for total, first, second, allowed in IDENTITIES
        for item, a, sign, b in [
            (total, first, "+", second),
            (first, total, "-", second),
            (second, total, "-", first),
        ]
        if allowed is None or item in allowed
    ]
    fill("total_assets", c["liabilities_and_equity"], "liabilities_and_equity")
    while any(  # start again after each step, so that earlier rules keep their precedence
        fill(item, c[a] + c[b] if sign == "+" else c[a] - c[b], f"{a} {sign} {b}")
        for item, a, sign, b in rules
    ):
        pass
    return derived

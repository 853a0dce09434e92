"""A firm's accounts, year by year."""

import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coclib import _checks as check
from coclib._checks import Floats, InputError
from coclib._display import ShowsWorking, Table, table
from coclib._files.remarks import Doubt, Note, Remarks, Remedy
from coclib.accounts import checks as accounting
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
Proofs = Mapping[tuple[str, int], tuple[str, str]]  # by item and year: its state, and how
SOURCE_COLUMNS = ["where", "label", "item", "note"]
TYPED = "typed by you"  # the place of a figure that is in no file
LEAST_SURE_FIRST = ("doubtful", "stated", "typed", "proved")
# The rough checks that a file's own sums can settle, and the items that each is about.
ROUGH = {
    accounting.TO_PRETAX: ("ebit", "pretax_income"),
    accounting.TO_NET: ("pretax_income", "net_income"),
    accounting.SUBTOTALS: ("current_assets", "total_assets"),
}


class Statements(ShowsWorking):
    """A row per fiscal year and a column per item, in whole currency units, with costs positive.

    What follows from the given figures is derived. What does not stays missing, and is never 0.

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
        self.notes: tuple[str, ...] = ()  # the reader's remarks, as text
        self._remarks: Remarks = []
        self._remedy: Remedy | None = None  # for a failed check, where the figures came from files
        self._explained: set[str] = set()  # checks that the file's other rows have settled
        self._proofs: Proofs = {}
        self.years, self._given = _validated(frame)
        self._columns = {item: np.full(len(self.years), np.nan) for item in LABELS}
        self._columns |= {item: column.copy() for item, column in self._given.items()}
        self._position = {year: i for i, year in enumerate(self.years)}
        self.cautions = tuple(d.text for d in accounting.failures(self._outcomes(accounting.BASIC)))
        for caution in self.cautions:
            check.warn(caution)
        self.derived = _derive(self._columns)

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
        for outcome in self._outcomes(accounting.ALL):
            found = problems.setdefault((outcome.year, outcome.check), [])
            if not outcome.passed:
                found.append(in_plain_words(outcome.problem.replace("{years}", str(outcome.year))))
        for doubt in (remark for remark in self._remarks if isinstance(remark, Doubt)):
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
        doubts = self._doubts()
        known = ((item, year) for item in LABELS for year in self.years)
        rows = [
            (item, year, *self._proof(item, year, doubts))
            for item, year in known
            if not math.isnan(self.get(item, year))
        ]
        return pd.DataFrame(rows, columns=["item", "year", "state", "how"])

    def _proof(self, item: str, year: int, doubts: list[Doubt], depth: int = 0) -> tuple[str, str]:
        """A derived figure is as sure as the least sure of those that it comes from."""
        state, how = self._proofs.get((item, year), ("typed", "You gave it"))
        if item not in self._given or np.isnan(self._given[item][self._position[year]]):
            formula = self.derived.get(item, "")
            parts = [part for part in formula.split() if part in LABELS and depth < 4]
            states = [self._proof(part, year, doubts, depth + 1)[0] for part in parts]
            if "interest_expense" in parts:  # that identity ignores other income
                states.append("stated")
            state = min(states, key=LEAST_SURE_FIRST.index, default="stated")
            how = f"Worked out: {formula}"
        elif state == "typed":
            return "typed", how
        for doubt in doubts:
            if item in doubt.about.split() and year in (doubt.years or self.years):
                return "doubtful", str(doubt)
        return str(state), how

    def _read(
        self, proofs: Proofs, remarks: Remarks, remedy: Remedy | None, explained: set[str]
    ) -> None:
        """Take what the reader knows of these figures."""
        self._proofs, self._remarks = proofs, remarks
        self._remedy, self._explained = remedy, explained
        self.notes = tuple(r.text if isinstance(r, Note) else f"Check: {r}" for r in remarks)

    def get(self, item: str, year: int | None = None) -> float:
        """An item in a year (by default the latest), or NaN."""
        column = self._columns[check.choice("item", item, LABELS)]
        position = -1 if year is None else self._position.get(year)
        return math.nan if position is None else float(column[position])

    def need(self, item: str, year: int | None = None) -> float:
        """As `get`, but a missing figure is an error that names the item and the year."""
        value = self.get(item, year)
        if math.isnan(value):
            raise InputError(f"{item} is missing for {self.years[-1] if year is None else year}.")
        return value

    def changed(self, year: int | None = None, **items: float) -> "Statements":
        """A copy with other figures for one year (by default the latest), derived afresh.

        They count as typed, and the other figures stay as sure as they were.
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
        copy._read(
            {
                (i, y): proof
                for (i, y), proof in self._proofs.items()
                if y != year or i not in items
            },
            [r for r in self._remarks if not _is_settled(r, {*items}, year)],
            self._remedy,
            {name for name in self._explained if items.keys().isdisjoint(ROUGH[name])},
        )
        if self.files:
            typed = [[TYPED, f"{x:,.12g} for {year}", item, ""] for item, x in items.items()]
            rows = [*self.sources.to_numpy().tolist(), *typed]
            copy.files, copy.sources = self.files, pd.DataFrame(rows, columns=SOURCE_COLUMNS)
        return copy

    def show(self, *items: str, scale: float = 1, years: int | None = None) -> Table:
        """A table of these items (by default all that are known) for the last few years."""
        names = [check.choice("item", item, LABELS) for item in items]
        frame = self.frame[names] if names else self.frame.dropna(axis=1, how="all")
        amounts = frame.columns.difference(["employees"])
        frame[amounts] = frame[amounts] / check.positive("scale", scale)
        unit = {1: "", 1e3: "thousands", 1e6: "millions"}.get(scale, f"units of {scale:g}")
        labels = {i: LABELS[i] + " *" * (i in self.derived) for i in frame}
        return table(
            frame.tail(years or len(frame)).rename(columns=labels).T,
            ",.0f",
            title=", ".join(filter(None, [self.name, f"{self.currency} {unit}".strip()])),
            note="* Derived from other items." * any(i in self.derived for i in frame),
        )

    def _working(self) -> Table:
        return self.show()

    def _outcomes(self, which: list[accounting.Check]) -> list[accounting.Outcome]:
        years = {
            year: accounting.Year(
                {k: float(c[i]) for k, c in self._given.items() if not np.isnan(c[i])}
            )
            for i, year in enumerate(self.years)
        }
        return [
            replace(outcome, passed=True) if outcome.check in self._explained else outcome
            for outcome in accounting.run(years, which)
        ]

    def _doubts(self) -> list[Doubt]:
        """All that a person should look at: the reader's doubts, and the checks that failed."""
        # An odd figure of long ago hardly touches a report, unless it is plainly misread.
        outcomes = [
            outcome
            for outcome in self._outcomes(accounting.ALL)
            if outcome.year in self.years[-3:] or outcome.check in accounting.GRAVE
        ]
        failed = [
            replace(doubt, text=in_plain_words(doubt.text), remedy=self._remedy)
            for doubt in accounting.failures(outcomes)
        ]
        return [remark for remark in self._remarks if isinstance(remark, Doubt)] + failed


def _is_settled(remark: Note | Doubt, typed: set[str], year: int) -> bool:
    if not isinstance(remark, Doubt) or not remark.about:
        return False
    return {*remark.about.split()} <= typed and {*remark.years} <= {year}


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

"""Apply what the user has said: which row is which item, and figures typed in."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from coclib._checks import InputError
from coclib._files.remarks import Doubt
from coclib._files.text import key
from coclib.accounts.items import COSTS, LABELS
from coclib.accounts.reading import remedies
from coclib.accounts.reading.choices.choices_file import LATEST, Choices
from coclib.accounts.reading.items.picking import as_owed, combined
from coclib.accounts.reading.model import Figure, Figures, Role, Row, Table, Zone
from coclib.accounts.reading.structure.zones import HOMES
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.accounts.reading.yearly_amounts import added, equal_years, sizes
from coclib.accounts.statements import TYPED

TERMS = ("short_term_debt", "long_term_debt")
DEBT = "financial_debt"
NOTHING = Figure({}, (), "")
FIT = "choices fit the file"
PROFITS = {"ebit", "pretax_income", "net_income"}
BORROWINGS = {DEBT, *TERMS, "leases", "shareholder_loans"}
FILE_NAME = re.compile(r"^.*?\.\w{2,5}(?=, )")


def lasting_names(tables: Sequence[Table]) -> dict[Row, str]:
    """Each row's label, which outlasts an inserted row and a renamed file.

    One that recurs is "Other (2 of 3)", which stops fitting when a fourth might be taken for it.
    """
    rows = [row for table in tables for row in table.rows if row.values]
    namesakes: dict[str, dict[str, str]] = defaultdict(dict)
    for row in rows:  # by place, since a row may serve several tables
        namesakes[key(row.label)].setdefault(row.where, row.label)
    names = {}
    for shared, labels in namesakes.items():
        for number, (where, label) in enumerate(labels.items(), 1):
            numbered = f"{label or 'No label'} ({number} of {len(labels)})"
            names[shared, where] = label if shared and len(labels) == 1 else numbered
    return {row: names[key(row.label), row.where] for row in rows}


@dataclass(frozen=True)
class Rulings:
    of: Mapping[Row, str]  # an item, "+item" to add the row to it, or "" to leave it out
    lasting: Mapping[str, str]  # the same, by names that last
    doubts: tuple[Doubt, ...] = ()

    @property
    def roles(self) -> dict[Row, str]:
        """A row that is added to a profit does not become that profit."""
        added_to_profit = {f"+{item}" for item in PROFITS}
        return {
            row: ruling.removeprefix("+") or Role.MEMO
            for row, ruling in self.of.items()
            if ruling not in added_to_profit
        }


@dataclass(frozen=True)
class Dropped(Doubt):
    rows: tuple[Row, ...] = ()  # that a choice has pushed out of the item


def _own_item(row: Row) -> str:
    name = row.tag or name_of(row.label)
    return name.item if name else ""


def find_rulings(tables: Sequence[Table], choices: Choices) -> Rulings:
    """A row is named by its label, its lasting name or its place. The last word on it counts."""
    if not choices.rows:
        return Rulings({}, {})
    names = lasting_names(tables)
    named = defaultdict(list)
    for row in (row for table in tables for row in table.rows):
        for name in {key(row.label), key(names.get(row, ""))} - {""}:
            named[name].append(row)
    found: dict[Row, str] = {}
    lasting: dict[str, str] = {}
    is_by_place: dict[Row, bool] = {}
    for given, ruling in choices.rows.items():
        by_name = named.get(key(given))
        for row in by_name or _at_place(given, tables):
            found[row], is_by_place[row] = ruling, not by_name
            name = given if by_name else names.get(row, given)
            lasting.pop(name, None)
            lasting[name] = ruling
    placed = [row for row in found if is_by_place[row] and row in names]
    doubts = (doubt for row in placed for doubt in _contradicted(row, names[row], found[row]))
    return Rulings(found, lasting, tuple(doubts))


def _at_place(given: str, tables: Sequence[Table]) -> list[Row]:
    """With the file's name, or without it, or with a name that the only file once had."""
    has_one_file = len({table.file for table in tables}) == 1
    for place in map(key, [given, FILE_NAME.sub("", given)] if has_one_file else [given]):
        if found := [
            row
            for table in tables
            for row in table.rows
            if place in (key(row.where.removeprefix(s)) for s in ("", table.file, table.place))
        ]:
            return found
    raise InputError(f"The mapping names {[given]}, which no file has. Choose that row again.")


def _contradicted(row: Row, name: str, ruling: str) -> Iterator[Doubt]:
    """A place is wrong once a row is inserted above it, so a row of another name is pointed out."""
    item, own = ruling.removeprefix("+"), _own_item(row)
    if item and own in LABELS and own != item and not {own, item} <= BORROWINGS:
        text = f"{row.where} is {row.label!r}, and was taken for {LABELS[item]} as you chose."
        yield Doubt(FIT, text, remedies.confirm(name, ruling), about=item)


def apply_rows(
    figures: Figures, rulings: Rulings, tables: Sequence[Table]
) -> tuple[dict[str, Figure], list[Doubt]]:
    """``tables`` come best first: a label may occur in many, and the best one's row is meant."""
    result, doubts = dict(figures), list[Doubt]()
    for ruling in sorted({*rulings.of.values()} - {""}, reverse=True):  # "+item" after "item"
        item = ruling.removeprefix("+")
        old = result.get(item) or (_both_terms(result) if item == DEBT else NOTHING)
        rows = [row for row, own in rulings.of.items() if own == ruling and row.values]
        if ruling == item and rows:
            chosen = _chosen(item, rows, tables)
            doubts += _dropped(item, old, chosen, rulings)
            result = _replaced(result, item, old if old.rows == chosen.rows else chosen)
        elif new := [row for row in rows if row not in old.inside]:
            more = _chosen(item, new, tables)
            result = _replaced(result, item, combined(old, more) if old.values else more)
    return result, doubts


def _chosen(item: str, rows: Sequence[Row], tables: Sequence[Table]) -> Figure:
    values: dict[int, float] = {}
    used: list[Row] = []
    for table in tables:
        own = [row for row in rows if row in table.rows]
        if (found := added(row.values for row in own)).keys() - values.keys():
            values, used = {**found, **values}, [*used, *own]
    how = " + ".join(repr(row.label) for row in used)
    figure = Figure(values, tuple(used), f"{how}, as you chose", inside=frozenset(used))
    is_owed = item in COSTS or HOMES.get(item, Zone.ANYWHERE).within(Zone.LIABILITIES)
    return as_owed(figure) if is_owed else figure


def _dropped(item: str, old: Figure, chosen: Figure, rulings: Rulings) -> Iterator[Doubt]:
    """To point at one of several loans leaves the others out, which the user may not have meant."""
    year = max(chosen.values, default=0)
    lost = [row for row in old.rows if row not in rulings.of and row.values.get(year)]
    is_less = abs(chosen.values.get(year, 0)) < abs(old.values.get(year, 0))
    if lost and is_less and not old.inside.isdisjoint(chosen.rows) and item not in PROFITS:
        listed = ", ".join(f"{row.label!r} ({abs(row.values[year]):,.0f})" for row in lost)
        text = f"{LABELS[item]} is now only {chosen.how}. That leaves out {listed}."
        remedy = remedies.keep_or_drop([row.where for row in lost], item)
        yield Dropped(FIT, text, remedy, (year,), item, tuple(lost))


def apply_figures(figures: Figures, choices: Choices) -> dict[str, Figure]:
    result = dict(figures)
    latest = max((year for figure in figures.values() for year in figure.values), default=0)
    for (item, year), amount in choices.figures.items():
        year = latest if year == LATEST else year
        if not latest - 50 < year <= latest:
            raise InputError(f"{item} is given for {year}, but the accounts end in {latest}.")
        old = result.get(item, NOTHING)
        kept = old.rows if old.values.keys() - {year} else ()
        typed = replace(
            old,
            values={**old.values, year: float(amount)},
            rows=(*kept, Row(TYPED, f"{amount:,.12g} for {year}", {year: amount})),
            typed=old.typed | {year},
        )
        result = _replaced(result, item, typed)
    return result


def _replaced(figures: Figures, item: str, figure: Figure) -> dict[str, Figure]:
    """The debt and its two terms must go on agreeing."""
    result = {**figures, item: figure}
    total, terms = figures.get(DEBT), _both_terms(figures)
    if item in TERMS and total and not total.typed and {*total.rows} <= {*terms.rows, *figure.rows}:
        result[DEBT] = _both_terms(result)
    elif item == DEBT:
        right = equal_years(sizes(figure.values), terms.values)
        for term in (term for term in TERMS if term in figures):
            own = figures[term]
            kept = {
                y: v
                for y, v in own.values.items()
                if y in right | own.typed or y not in figure.values
            }
            result[term] = replace(own, values=kept)
    return result


def _both_terms(figures: Figures) -> Figure:
    terms = [figures[term] for term in TERMS if term in figures]
    return Figure(
        added(term.values for term in terms),
        tuple(row for term in terms for row in term.rows),
        " + ".join(term.how for term in terms),
        inside=frozenset(row for term in terms for row in term.inside),
        typed=frozenset(year for term in terms for year in term.typed),
    )

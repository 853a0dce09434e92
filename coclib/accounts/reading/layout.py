"""Find the tables in a grid: their years, their labels, and the titles over them."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from coclib._checks import InputError
from coclib._grids import Cell, Rows, text_of
from coclib.accounts.reading import titles
from coclib.accounts.reading.labels import Labels, key
from coclib.accounts.reading.numbers import is_amount
from coclib.accounts.reading.periods import Period, fiscal_years, is_not_annual, period

HEADER_WORDS = {"", "item", "items", "year", "years", "fiscalyear", "fy", "date", "period", "anno"}
HEADER_WORDS |= {"periodend", "periodending", "yearended", "voce", "voci", "esercizio", "data"}
HEADER_WORDS |= {"descrizione", "description", "account", "passivo", "liabilities"}


@dataclass
class Block:
    """A row of periods, and the rows under it."""

    header: int
    periods: dict[int, Period]
    width: int
    rows: list[int] = field(default_factory=list)
    hits: Counter[int] = field(default_factory=Counter)  # item names found, by column


def transposed(rows: Rows) -> Rows:
    columns: Rows = {}
    for number, row in rows.items():
        for column, cell in row.items():
            columns.setdefault(column, {})[number] = cell
    return dict(sorted(columns.items()))


def find_blocks(rows: Rows, labels: Labels, place: str) -> list[Block]:
    """``place`` is what goes before a row's number in a message."""
    blocks: list[Block] = []
    above: dict[int, Cell] = {}
    for number, row in rows.items():
        block = blocks[-1] if blocks else None
        named = [c for c, cell in row.items() if _is_words(cell) and labels.match(str(cell))]
        label = text_of(row[min(row)]) if _is_words(row[min(row)]) else ""
        heading = key(titles.without_units(label.casefold())) in HEADER_WORDS
        heading |= bool(titles.section_in(label)) and label.casefold() != "assets"
        # "Attivo" and "Liabilities" head tables, but may also be totals.
        may_be_header = not named or (heading and key(label) in {"attivo", "liabilities"})
        periods = _periods(row) if may_be_header or (not block and key(label) == "assets") else {}
        if periods and block and not block.hits and periods.keys() <= block.periods.keys():
            _merge(block, periods)
        elif periods and (
            not block or not block.hits or _restarts(block, periods, heading, f"{place} {number}")
        ):
            blocks.append(Block(number, _under(above, periods), max(row)))
        elif block:
            block.rows.append(number)
            if block.periods.keys() & row.keys():
                block.hits.update(c for c in named if c not in block.periods)
            if not named:
                _merge(block, {c: Period(str(v), None) for c, v in row.items() if is_not_annual(v)})
        above = row
    return [block for block in blocks if block.hits]


def annual_columns(block: Block, where: str, labels: Labels) -> tuple[dict[int, int], list[str]]:
    """The fiscal year of each annual column, and the headings of the columns left out."""
    periods = {
        column: p
        for column, p in fiscal_years(block.periods).items()
        if p.year and not labels.own(p.text)
    }
    dated = sorted((p.end, column) for column, p in periods.items() if p.end)
    short = [pair for pair in pairwise(dated) if 0 < (pair[1][0] - pair[0][0]).days < 340]
    if len(dated) > 2 and short == [tuple(dated[-2:])]:  # years, and then the latest interim
        del periods[dated[-1][1]]
    elif short:
        first, second = (periods[column].text for _, column in short[0])
        raise InputError(
            f"{where}: {first!r} and {second!r} are less than a year apart, so these are not annual "
            "figures. Give annual accounts, or leave a period out by mapping its heading to nothing."
        )
    left_out = [p.text for column, p in block.periods.items() if column not in periods]
    return {column: p.year for column, p in periods.items() if p.year}, left_out


def _is_words(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell)) and not _is_dated(cell)


def _is_dated(cell: str) -> bool:
    return any(map(str.isdigit, cell)) and (period(cell) is not None or is_amount(cell))


def _periods(row: dict[int, Cell]) -> dict[int, Period]:
    """The periods in a row, unless it also holds amounts that are no periods."""
    found = {}
    for column, cell in row.items():
        if named := period(cell):
            found[column] = named
        elif is_amount(cell):
            return {}
    dated = any(p.year or any(map(str.isdigit, p.text[-4:])) for p in found.values())
    return found if dated else {}


def _merge(block: Block, more: dict[int, Period]) -> None:
    """A second heading for the same columns: "not annual" wins, and a fiscal year beats a date."""
    for column in more.keys() & block.periods.keys():
        old, new = block.periods[column], more[column]
        if old.year and not new.year:
            block.periods[column] = Period(f"{old.text} {new.text}", None)
        elif old.year and old.end and not new.end:
            block.periods[column] = new


def _under(above: dict[int, Cell], periods: dict[int, Period]) -> dict[int, Period]:
    """Apply the row above: a heading such as "3 Months Ended" spans the columns to its right."""
    result, span = {}, ""
    for column in sorted(above.keys() | periods.keys()):
        if column in above and column >= min(periods):
            span = str(above[column]) if is_not_annual(above[column]) else ""
        if column in periods:
            result[column] = (
                Period(f"{span} {periods[column].text}", None) if span else periods[column]
            )
            span *= "month" in span.casefold() or "ended" in span.casefold()
    return result


def _restarts(block: Block, periods: dict[int, Period], heading: bool, where: str) -> bool:
    """Whether a row of periods in the midst of figures heads a new table."""
    years = sorted(p.year for p in periods.values() if p.year)
    if years == sorted(p.year for p in block.periods.values() if p.year):
        return True
    in_a_run = all(0 <= b - a <= 1 for a, b in pairwise(years))
    if heading:
        return in_a_run
    if len(set(years)) > 1 and in_a_run and not any(p.end for p in periods.values()):
        raise InputError(
            f"{where}: are {', '.join(map(str, years))} amounts, or the years of a new table? "
            "Label the row 'Year' if they are years; otherwise remove it."
        )
    return False

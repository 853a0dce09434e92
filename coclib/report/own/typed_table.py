"""A small table as a person types it: under a title or not, down the page or across it."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, takewhile
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd
from xlsxwriter.utility import xl_rowcol_to_cell

from coclib._checks import InputError
from coclib._files.grid import Cell, Cells, Grid, Place, text_of
from coclib._files.numbers import decimal_mark, is_amount, readings, without_percent
from coclib._files.opening import read_grids
from coclib._files.text import key, read_bytes
from coclib.accounts.reading.layout.periods import PART_OF_A_YEAR
from coclib.accounts.reading.vocabulary.titles import currency_in, scales_in, without_units

Names = Mapping[str, str]  # the key of each way to write a heading, and the field that it means
SUFFIXES = {"k": 1e3, "m": 1e6, "mn": 1e6, "mln": 1e6, "million": 1e6, "bn": 1e9}
WITH_SUFFIX = re.compile(rf"(.*\d) ?({'|'.join(SUFFIXES)})([ €$£)]*)", re.IGNORECASE)
NIL = {"-", "–", "—"}
UNKNOWN = {"undisclosed", "unknown", "neg", "negative", "loss"}
CHANGE = re.compile(r"[±∆△▲]|\+ ?/? ?[-−]")
Rows = dict[int, Cells]


def names(**spellings: str) -> Names:
    """Each field's spellings are parted by semicolons."""
    return {
        key(name): field for field, text in spellings.items() for name in [field, *text.split(";")]
    }


@dataclass(frozen=True)
class TypedTable:
    """It is seen as records under a row of headings, whichever way it was typed."""

    grid: Grid
    rows: Rows  # those of the sheet that belong to this table
    is_across: bool  # each record is a column of the sheet
    is_frame: bool
    header: int
    known: Names
    first: "TypedTable | None"  # of its sheet, whose titles hold for the tables below it

    @cached_property
    def _lines(self) -> Rows:
        return _transposed(self.rows) if self.is_across else self.rows

    @property
    def source(self) -> str:
        return "a DataFrame" if self.is_frame else self.grid.file

    @property
    def headings(self) -> Cells:
        return self._lines[self.header]

    @cached_property
    def records(self) -> Rows:
        """Headings that are repeated further on are left out."""
        later = {line: cells for line, cells in self._lines.items() if line > self.header}
        return {line: cells for line, cells in later.items() if _score(cells, self.known) < 3}

    @cached_property
    def columns(self) -> dict[str, int]:
        """A field may come again only with the same figures."""
        found: dict[str, int] = {}
        for column, heading in self.headings.items():
            if (field := field_of(heading, self.known)) and (cells := self._under(column)):
                first = found.setdefault(field, column)
                if cells != self._under(first):
                    raise InputError(
                        f"{self.where(self.header, column)}: {heading!r} gives the {words(field)} a "
                        f"second time, after {self.headings[first]!r}. Keep one, or add them up."
                    )
        return found

    @cached_property
    def unused(self) -> list[str]:
        """The headings over figures that were not asked for."""
        others = {c: h for c, h in self.headings.items() if not field_of(h, self.known)}
        return [text_of(h) for c, h in others.items() if _has_amounts(self._under(c))]

    @cached_property
    def above(self) -> list[str]:
        """The text of each row before the figures, apart from that of the headings or the years."""
        rows = takewhile(_is_title, self.rows.values())
        return [" ".join(map(text_of, cells.values())) for cells in rows if len(cells) < 3]

    def where(self, line: int, column: int) -> str:
        row, column = self._place(line, column)
        if not self.is_frame:
            return f"{self.grid.place}, cell {xl_rowcol_to_cell(row - 1, column - 1)}"
        label = self.grid.raw[1][column - 1]
        position = "the headings" if row == 1 else f"row {row - 2}"
        return f"{self.grid.place}, {position}, column {'' if label is None else label!r}"

    def text(self, line: int, field: str) -> str:
        return text_of(self._cell(line, field))

    def heading(self, field: str) -> str:
        return text_of(self.headings.get(self.columns.get(field, 0), ""))

    def amount(self, line: int, field: str) -> float:
        """In whole units, or NaN if the cell is empty. 5.100 is 5100, unless the table shows otherwise."""
        cell = self._cell(line, field)
        if cell == "" or cell in NIL:
            return 0.0 if cell else math.nan
        if isinstance(cell, str) and (own := WITH_SUFFIX.fullmatch(cell)):
            return self._number(own[1] + own[3], line, field, min) * SUFFIXES[own[2].lower()]
        scale = self.scale_of(field) or 1
        shown_in = self.grid.shown_in.get(self._place(line, self.columns.get(field, 0)), 1)
        return self._number(cell, line, field, max) * max(scale / shown_in, 1)

    def ratio(self, line: int, field: str) -> float:
        """30% is 0.3, 8.5x is 8.5, and 1.234 is a little over one. NaN if the cell is empty."""
        cell = self._cell(line, field)
        digits, divisor = without_percent(cell.rstrip("xX× ") if isinstance(cell, str) else cell)
        return self._number(digits, line, field, min) / divisor

    def scale_of(self, field: str) -> float | None:
        """What its own heading says; or else what the table says as a whole."""
        stated = scales(self.heading(field)) or {s for text in self.titles for s in scales(text)}
        if len(stated) > 1:
            raise InputError(
                f"{self.where(self.header, self.columns[field])}: the table states more than one scale, "
                f"so that of the {words(field)} is not clear. Give one in all, or one in every heading."
            )
        return next(iter(stated), self.first.scale_of("") if self.first else None)

    def currencies(self, line: int, field: str) -> set[str]:
        """Those named nearest to a cell. A bare dollar sign could be any of several, and stays "$"."""
        around = self.titles + (self.first.titles if self.first else [])
        for texts in ([self.text(line, field)], [self.heading(field)], around):
            named = {currency_in(re.sub(r"(?<![A-Za-z])\$", "", text)) for text in texts} - {""}
            if named or "$" in "".join(texts):
                return named or {"$"}
        return set()

    @cached_property
    def titles(self) -> list[str]:
        """The headings that are used, and the text of every row that holds no figures but years."""
        texts = (text_of(c) for row in self.rows.values() if _is_title(row) for c in row.values())
        return [text for text in texts if text not in self.unused] + [
            *map(self.heading, self.columns)
        ]

    @cached_property
    def _mark(self) -> str | None:
        cells = (row.get(c, "") for row in self.records.values() for c in self.columns.values())
        return decimal_mark(without_percent(cell)[0] for cell in cells)

    def _cell(self, line: int, field: str) -> Cell:
        return self.records[line].get(self.columns.get(field, 0), "")

    def _under(self, column: int) -> Cells:
        return {line: cells[column] for line, cells in self.records.items() if column in cells}

    def _place(self, line: int, column: int) -> Place:
        return (column, line) if self.is_across else (line, column)

    def _number(self, cell: Cell, line: int, field: str, pick: Callable[..., float]) -> float:
        if key(text_of(cell)) in UNKNOWN:
            return math.nan
        if not (found := readings(cell)):
            raise self.error(
                line, field, f"is {self.text(line, field)!r:.60}, which is not a number"
            )
        if self._mark and self._mark in found and pick is max:
            return found[self._mark]
        return pick(found.values(), key=abs)

    def error(self, line: int, field: str, fault: str) -> InputError:
        place = self.where(line, self.columns[field])
        return InputError(f"{place}: the {words(field)} {fault}.")


def typed_tables(source: Any, what: str, known: Names, wanted: str) -> list[TypedTable]:
    """Every table that has the headings. ``source`` is a path, a DataFrame or its columns."""
    is_frame = not isinstance(source, str | PathLike)
    if is_frame:
        grids = [frame_as_grid(source, what)]
    else:
        path = Path(source).expanduser()
        grids = read_grids(path.name, read_bytes(path), [])
    tables = [table for grid in grids for table in _tables_in(grid, is_frame, known)]
    if not tables:
        raise InputError(f"{grids[0].file if grids else what} has no headings such as {wanted}.")
    return tables


def _tables_in(grid: Grid, is_frame: bool, known: Names) -> Iterator[TypedTable]:
    """The headings are the row or column with the most known names; of equals, the first row."""
    scores = {
        (is_across, line): _score(cells, known)
        for is_across, lines in ((False, grid.rows), (True, _transposed(grid.rows)))
        for line, cells in lines.items()
    }
    if max(scores.values(), default=0) < 2:
        return
    is_across, header = max(scores, key=scores.__getitem__)
    if is_across:
        starts = _repeats(_transposed(grid.rows)[header], known)
    else:
        starts = [row for row in grid.rows if scores[False, row] > 1 and _is_title(grid.rows[row])]
    first = None
    for start, rows in _blocks(grid.rows, starts or [header]):
        if is_across and first and not _years_row(rows):
            rows = _years_row(first.rows) | rows
        table = TypedTable(
            grid, rows, is_across, is_frame, header if is_across else start, known, first
        )
        if grid.delimiter == ",":
            _refuse_split_cells(table)
        first = first or table
        yield table


def _repeats(labels: Cells, known: Names) -> list[int]:
    """The rows where a list of labels starts again, if most of them come more than once."""
    fields = {row: field for row, label in labels.items() if (field := field_of(label, known))}
    listed = list(fields.values())
    again = [field for field in dict.fromkeys(listed) if listed.count(field) > 1]
    is_repeated = len(again) > len(set(listed)) / 2
    return [row for row in fields if is_repeated and fields[row] == again[0]]


def _blocks(rows: Rows, starts: list[int]) -> Iterator[tuple[int, Rows]]:
    """Each table takes along the titles above its start."""
    tops = [
        max((n for n in rows if before < n < start and not _is_title(rows[n])), default=before) + 1
        for before, start in pairwise(starts)
    ]
    for start, (top, end) in zip(starts, pairwise([0, *tops, math.inf])):
        yield start, {n: cells for n, cells in rows.items() if top <= n < end}


def _years_row(rows: Rows) -> Rows:
    titles = takewhile(lambda n: _is_title(rows[n]), rows)
    return {n: rows[n] for n in titles if sum(bool(year_in(c)) for c in rows[n].values()) > 1}


def _refuse_split_cells(table: TypedTable) -> None:
    """An unquoted 5,100 becomes two cells, and pushes every later figure under a wrong heading."""
    rows = {n: cells for n, cells in table.rows.items() if len(cells) > 2}
    top = (_years_row(rows) or rows) if table.is_across else table.records | {0: table.headings}
    width = max(top[min(top)]) if top else 0
    for number, cells in rows.items():
        if max(cells) > width and _has_amounts({0: cells[max(cells)]}):
            raise InputError(
                f"{table.grid.place}, row {number} has more cells than there are headings. Put "
                "quotation marks around a figure that holds a comma."
            )


def frame_as_grid(source: Any, what: str) -> Grid:
    if not isinstance(source, pd.DataFrame | Mapping):
        raise InputError(f"{what}={source!r:.60}: expected the name of a file, or a DataFrame.")
    try:
        frame = pd.DataFrame(source)
    except ValueError as error:
        raise InputError(f"{what}: its columns do not make a table ({error}).") from None
    labels = list(frame.columns)
    cells = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    if (
        frame.index.names != [None]
        or frame.index.dtype.kind not in "iu"
        or year_in(frame.index.min())
    ):
        index = frame.index.to_frame().astype(object).to_numpy().tolist()
        labels = [name or "index" for name in frame.index.names] + labels
        cells = [first + rest for first, rest in zip(index, cells)]
    return Grid(f"The DataFrame of the {what}", "", dict(enumerate([labels, *cells], 1)))


def field_of(heading: Cell, known: Names) -> str:
    """The field that a heading names, with or without its unit and a second name in brackets."""
    text = text_of(heading).casefold().replace("_", " ")
    if CHANGE.search(text):
        return ""
    if key(text) in known:
        return known[key(text)]
    bare = re.sub(r" (k|m)$|\bin units\b", "", without_units(text))
    outside, _, inside = bare.partition("(")
    field = known.get(key(outside), "")
    return field if key(inside) in ("", "level") or known.get(key(inside)) == field else ""


def year_in(cell: Any) -> int | None:
    """2026, 2026E, FY26, a date in 2026, or 2025/26. Neither part of a year, nor several."""
    text = re.sub(r"^(2)[,. ](\d{3})$", r"\1\2", str(cell).strip().removesuffix(".0"))
    text = re.sub(r"^(\d{4})[,.]00?$", r"\1", text)
    if PART_OF_A_YEAR.search(text.casefold()):
        return None
    if span := re.fullmatch(r"(?:FY ?)?(20\d\d)[-/](?:20)?(\d\d)\D*", text, re.IGNORECASE):
        first, last = int(span[1]), int(span[2])
        return first + 1 if last == (first + 1) % 100 else first if last <= 12 else None
    if short := re.fullmatch(r"(?:FY|[a-z]{3}[ -])'? ?(\d\d) ?[a-z]?", text, re.IGNORECASE):
        return 2000 + int(short[1])
    years = re.findall(r"(?<![\d,])(?<!^\d\.)(?:19|20)\d\d(?![\d,])(?!\.\d+$)", text)
    return int(years[0]) if len(years) == 1 and len(text) < 30 else None


def words(field: str) -> str:
    return field.upper() if field.startswith("ebit") else field.replace("_", " ")


def scales(text: str) -> frozenset[float]:
    """Headings such as ebitda_m, and the template's "units", count too."""
    if short := re.search(r"[a-z][ _](k|m)$", text, re.IGNORECASE):
        return frozenset({SUFFIXES[short[1].lower()]})
    return frozenset({1.0}) if key(text) == "units" else scales_in(text.replace("_", " "))


def _score(cells: Cells, known: Names) -> int:
    texts = (cell for cell in cells.values() if isinstance(cell, str) and len(cell) < 80)
    return len({field_of(text, known) for text in texts if not is_amount(text)} - {""})


def _is_title(cells: Cells) -> bool:
    return not _has_amounts(cells) or key(text_of(cells[min(cells)])).startswith("probabilit")


def _has_amounts(cells: Cells) -> bool:
    return any(_is_figure(cell) and not year_in(cell) for cell in cells.values())


def _is_figure(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return math.isfinite(cell)
    return is_amount(without_percent(cell.rstrip("xX"))[0]) or bool(WITH_SUFFIX.fullmatch(cell))


def _transposed(rows: Rows) -> Rows:
    columns: Rows = {}
    for row, cells in rows.items():
        for column, cell in cells.items():
            columns.setdefault(column, {})[row] = cell
    return dict(sorted(columns.items()))

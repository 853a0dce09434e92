"""A grid of cells, with years across or down, as rows of figures."""

import math
from bisect import bisect
from typing import TypeVar

from coclib._checks import InputError
from coclib._grids import Cell, Grid, Rows, text_of
from coclib.accounts.reading import titles
from coclib.accounts.reading.labels import Labels, key
from coclib.accounts.reading.layout import Block, annual_columns, find_blocks, transposed
from coclib.accounts.reading.numbers import amount, decimal_marks, is_amount, readings
from coclib.accounts.reading.rows import Row, Sheet

T = TypeVar("T")
PROSE = 100  # characters: longer than any mistyped amount
NAME_LABELS = {"firm", "company", "name", "companyname", "entityregistrantname", "denominazione"}
NAME_LABELS |= {"ragionesociale"}


def read_grid(grid: Grid, labels: Labels, decimal: str | None, notes: list[str]) -> Sheet:
    first = next(iter(grid.rows.values()), {})
    title = " ".join(cell for cell in first.values() if isinstance(cell, str))
    is_notes = titles.section_in(title) == "notes"
    sheet = Sheet(grid.place, name=_firm_name(grid.rows))
    try:
        _Table(grid, labels, decimal, notes).read_into(sheet)
    except InputError:
        if not is_notes:  # the notes to a filing come in every shape, and only ever fill a gap
            raise
        sheet.rows.clear()
    if grid.rows and not sheet.rows:
        sheet.rows.append(Row(grid.place, title[:80], note="no table of known items by year"))
    return sheet


class _Table:
    """One grid, turned so that years run across."""

    def __init__(self, grid: Grid, labels: Labels, decimal: str | None, notes: list[str]) -> None:
        self.grid, self.labels, self.notes = grid, labels, notes
        turned = {"row": grid.rows, "column": transposed(grid.rows)}
        found = {
            way: find_blocks(rows, labels, f"{grid.place}, {way}") for way, rows in turned.items()
        }
        self.way = max(found, key=lambda way: sum(block.hits.total() for block in found[way]))
        self.rows, self.blocks = turned[self.way], found[self.way]
        self.headings = self._headings() if self.blocks else {}
        self._check_widths()
        self.mark = decimal or self._decimal_mark()

    def read_into(self, sheet: Sheet) -> None:
        texts = self.headings.values()
        sheet.currency = next(filter(None, map(titles.currency_in, texts)), "")
        scales, sections = self._scales(), self._sections()
        # A lone statement of scale holds for the whole sheet, even from a footnote.
        everywhere = len({scale for _, scale in scales}) == 1
        for block in self.blocks:
            where = f"{self.grid.place}, {self.way} {block.header}"
            years, left_out = annual_columns(block, where, self.labels)
            sheet.rows += [Row(where, text, note="not a full past year") for text in left_out]
            for number in block.rows:
                if row := self._row(block, number, years, _in_force(sections, number) or ""):
                    stated = scales[0][1] if everywhere else _in_force(scales, number)
                    row.scale = row.scale or stated
                    sheet.rows.append(row)

    def _row(self, block: Block, number: int, years: dict[int, int], section: str) -> Row | None:
        cells = self.rows[number]
        figures = {column: cell for column, cell in cells.items() if column in years}
        if not figures:
            return None
        others = [c for c in cells if c not in block.periods and not readings(cells[c])]
        column = max(others, key=lambda c: (block.hits[c], -c), default=None)
        label = "" if column is None else text_of(cells[column])
        row = Row(f"{self.grid.place}, {self.way} {number}", label, section=section)
        row.match = self.labels.own(row.where, f"{self.way} {number}") or self.labels.match(label)
        row.scale = max(titles.scales_in(label), default=None)
        if not row.item:
            row.note = "left out by your mapping" if row.match else "not a known name"
        elif any(str(cell).endswith(("%", "%)")) for cell in figures.values()) and not any(
            map(is_amount, figures.values())
        ):
            row.note = "percentages, not amounts"
        elif all(len(str(cell)) > PROSE for cell in figures.values()):
            row.note = "prose, not amounts"
        else:
            row.values = self._values(row, figures, years)
            row.note = "" if row.values else "no figures"
        return row

    def _values(
        self, row: Row, figures: dict[int, Cell], years: dict[int, int]
    ) -> dict[int, float]:
        values: dict[int, float] = {}
        for column, cell in figures.items():
            year = years[column]
            value = amount(cell, self.mark, f"{row.where} ({row.label}, {year})")
            if not math.isnan(value) and values.setdefault(year, value) != value:
                raise InputError(
                    f"{row.where}: {row.label!r} has two figures for {year} ({values[year]:,.10g} and "
                    f"{value:,.10g}). Keep one firm to a file, and one set of figures to a year."
                )
        return values

    def _decimal_mark(self) -> str | None:
        cells = [
            cell
            for block in self.blocks
            for number in block.rows
            for column, cell in self.rows[number].items()
            if column in block.periods and isinstance(cell, str)
        ]
        marks = decimal_marks(cells)
        if not marks and self.grid.delimiter == ",":
            commas = any("," in cell and is_amount(cell) for cell in cells)
            if commas and not any("." in cell and is_amount(cell) for cell in cells):
                self.notes.append(f"{self.grid.place}: commas in amounts were read as thousands.")
                return "."
        return marks.pop() if len(marks) == 1 else None

    def _check_widths(self) -> None:
        """An unquoted 1,234 in a comma-separated file spills into the next column."""
        if self.grid.delimiter != "," or not self.blocks:
            return
        if self.way == "row":
            limits = {number: block.width for block in self.blocks for number in block.rows}
        else:
            years = self.blocks[0].periods
            header = [max(row) for number, row in self.grid.rows.items() if number < min(years)]
            limits = dict.fromkeys(years, max(header)) if header else {}
        for number, width in limits.items():
            if any(c > width and is_amount(cell) for c, cell in self.grid.rows[number].items()):
                raise InputError(
                    f"{self.grid.place}, row {number} has more figures than there are headings. Put "
                    "quotation marks around amounts that hold commas, or give every column a heading."
                )

    def _headings(self) -> dict[int, str]:
        """The text of lines without figures, by the row from which each holds."""
        headers = {block.header for block in self.blocks} if self.way == "row" else set()
        headings = {0: self.grid.sheet}
        for number, cells in self.grid.rows.items():
            words = [cell for cell in cells.values() if isinstance(cell, str)]
            if number in headers or not any(map(is_amount, cells.values())):
                if self.way == "row":
                    headings[number] = " ".join(words)
                else:  # the row of item names is no title
                    headings[0] += " " + " ".join(w for w in words if not self.labels.match(w))
        return headings

    def _scales(self) -> list[tuple[int, float]]:
        scales = []
        for number, text in self.headings.items():
            if len(found := titles.scales_in(text)) > 1:
                raise InputError(f"{self.grid.place}: {text!r:.80} names two scales. Keep one.")
            if found:
                scales.append((number, found.pop()))
        return scales

    def _sections(self) -> list[tuple[int, str]]:
        if self.way == "column":
            named = [titles.section_in(self.grid.sheet or self.grid.file)]
            return [(0, name) for name in named if name == "cash_flow"]
        found = [(-1, titles.section_in(self.grid.file))] if not self.grid.sheet else []
        found += [(number, titles.section_in(text)) for number, text in self.headings.items()]
        found = [(number, name) for number, name in found if name]
        if any(name == "notes" for number, name in found if number <= 1):
            return [(0, "notes")]
        return found


def _in_force(changes: list[tuple[int, T]], number: int) -> T | None:
    position = bisect(changes, number, key=lambda change: change[0])
    return changes[position - 1][1] if position else None


def _firm_name(rows: Rows) -> str:
    for cells in rows.values():
        match list(cells.values())[:3]:
            case [str(label), str(name)] if key(label) in NAME_LABELS and not is_amount(name):
                return name
    return ""

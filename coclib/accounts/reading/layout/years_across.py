"""A sheet with the items down and the years across, as tables."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from coclib._files.grid import Grid, text_of
from coclib._files.numbers import is_amount, readings
from coclib._files.remarks import Doubt, Remarks
from coclib.accounts.reading import remedies
from coclib.accounts.reading.layout.blocks import Block, blocks
from coclib.accounts.reading.layout.columns import Columns, read_header
from coclib.accounts.reading.layout.drafts import NOT_A_YEAR, Draft, Line
from coclib.accounts.reading.layout.panels import Panel, panels
from coclib.accounts.reading.layout.periods import PART_OF_A_YEAR, period
from coclib.accounts.reading.layout.statement_breaks import PROSE, joined, new_section
from coclib.accounts.reading.model import Dated
from coclib.accounts.reading.vocabulary import titles
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.accounts.reading.vocabulary.titles import Section

TITLE_ROWS = 11  # how far above its figures a table's date may stand
SCALE_ROWS = 300
BESIDE_A_SCALE = re.compile(r"amounts?|figures|valori|importi|\W|\d")
YEAR_OR_UNIT = re.compile(r"(19|20)\d\d|\W*000s?\W*")


def read_across(grid: Grid, ruled_out: set[str], firm: str | None, remarks: Remarks) -> list[Draft]:
    tables: list[Draft] = []
    found = panels(grid)
    names = f"{grid.sheet} {grid.file}".replace("_", " ")
    for panel in found:
        sheet = _Sheet(grid, panel, remarks, several=len(found) > 1)
        for block in blocks(panel):
            title = " ; ".join(sheet.lines_above(block.body[0], TITLE_ROWS)[::-1])
            sets = read_header(panel, block, title, ruled_out, firm)
            if sets[0].dated is Dated.NOT_AT_ALL:  # the sheet's or the file's name may say
                sets = read_header(panel, block, names, ruled_out, firm)
            for series in range(len(sets)):
                tables += sheet.tables(block, sets, series)
    # Beside a table with years, one without is some side calculation.
    full = [table for table in tables if sum(bool(r.item and r.cells) for r in table.rows) > 2]
    best = min((table.dated for table in full), default=Dated.NOT_AT_ALL)
    return joined([table for table in tables if table.dated <= best])


@dataclass(frozen=True)
class _Sheet:
    grid: Grid
    panel: Panel
    remarks: Remarks
    several: bool  # whether other panels stand beside this one

    @cached_property
    def lines(self) -> dict[int, str]:
        """The text of each row of the whole sheet that holds no amounts."""
        return {
            number: " ".join(map(text_of, row.values()))
            for number, row in self.grid.rows.items()
            if all(YEAR_OR_UNIT.fullmatch(text_of(c)) for c in row.values() if is_amount(c))
        }

    def lines_above(self, number: int, rows: int) -> list[str]:
        """The nearest first."""
        numbers = list(self.lines)
        within = numbers[bisect_left(numbers, number - rows) : bisect_left(numbers, number)]
        return [self.lines[n] for n in reversed(within)]

    def tables(self, block: Block, sets: list[Columns], series: int) -> Iterator[Draft]:
        """One for the block, and another at each heading that announces a different statement."""
        table, columns = self._table(block, sets, series), sets[series]
        top = (self._row(number, Columns()) for number in block.top)
        rows = [row for row in top if row.label and not period(row.label)]
        for number in block.body:
            row = self._row(number, columns)
            if not row.cells:
                if section := new_section(table.section, rows, row):
                    yield table.with_rows(rows)
                    table = replace(table, section=section, title=f"{table.title} {row.label}")
                    rows = []
                table = replace(table, scale=self._new_scale(rows, number) or table.scale)
            if row.label or row.cells:
                rows.append(row)
        where = self.grid.where(block.header or block.body[0])
        rows += [Line(where, text, left_out=NOT_A_YEAR) for text in columns.years.left_out]
        yield table.with_rows(rows)

    def _table(self, block: Block, sets: list[Columns], series: int) -> Draft:
        grid, columns = self.grid, sets[series]
        own = [" ".join(map(text_of, self.panel.rows[n].values())) for n in block.top]
        # A statement of scale or currency may also stand further up, or in a footnote.
        everywhere, above = list(self.lines.values()), self.lines_above(block.body[0], SCALE_ROWS)
        near = titles.without_m_dollar([*own[::-1], *above, *everywhere[:10], *everywhere[-8:]])
        problem = columns.years.problem or self._spilled_row(block)
        is_alone = len(sets) == 1 or columns.years.is_quarterly
        is_single = len(columns.of_year) == 1 and not columns.years.is_quarterly
        says_annual = re.search(r"(?i)annual|year|fy", " ".join(own))
        if is_single and not says_annual and PART_OF_A_YEAR.search(grid.sheet.casefold()):
            problem = "the sheet's name says that it is not annual"
        return Draft(
            grid.file,
            grid.place,
            title=" ".join([grid.sheet, *(own if is_alone else [columns.title])]),
            section=self._section(block),
            scale=self._scale(near),
            currency=titles.currency_in(*near),
            dated=columns.dated,
            heading=columns.years,
            series=series,
            problem=problem,
        )

    def _section(self, block: Block) -> Section | None:
        """From the block's own titles, or else from the name of the sheet or file."""
        panel = self.panel
        texts = (panel.label(n)[1] or str(next(iter(panel.rows[n].values()))) for n in block.top)
        named = [kind for text in texts if len(text) < PROSE and (kind := titles.section_in(text))]
        first_line = self.lines.get(next(iter(self.grid.rows)), "")
        if Section.NOTES in (*named, titles.section_in(first_line)):
            return Section.NOTES
        if named[:1] == [Section.CASH_FLOW]:  # its subheadings name assets and income
            return Section.CASH_FLOW
        statements = [section for section in named if section is not Section.ASIDE] or named
        name = self.grid.sheet or self.grid.file
        return statements[-1] if statements else titles.section_in(name)

    def _scale(self, lines: list[str]) -> float | None:
        for line in lines:
            found = titles.scales_in(line)
            is_title = len(line) < PROSE
            if len(found) > 1 and is_title:
                text = f"{self.grid.place}: {line!r} names two scales, so neither was taken."
                self.remarks.append(Doubt("scale is stated", text, remedies.SCALE))
                return None
            if found and (is_title or re.search(r"(?i)\bin (thous|milli)", line[:PROSE])):
                return max(found)
        return None

    def _new_scale(self, above: list[Line], number: int) -> float | None:
        """A scale in the midst of a table counts only before its figures, or on a line of its own."""
        line = self.lines.get(number, "")
        if titles.M_DOLLAR.search(line):
            line = titles.without_m_dollar([line, *self.lines.values()])[0]
        rest = BESIDE_A_SCALE.sub("", titles.without_units(line.casefold()))
        counts = len(rest) < 4 or not any(row.cells for row in above)
        return self._scale([line]) if counts else None

    def _row(self, number: int, columns: Columns) -> Line:
        grid, cells = self.grid, self.panel.rows[number]
        column, label = self.panel.label(number)
        chosen = {
            year: max(held, key=lambda c: (is_amount(cells[c]), any(readings(cells[c]).values())))
            for year, group in columns.of_year.items()
            if (held := [c for c in group if c in cells and c != column])
        }
        is_dates = all(period(cells[c]) and not is_amount(cells[c]) for c in chosen.values())
        if is_dates and not name_of(label):  # as at the head of a page
            chosen = {}
        first = min((c for group in columns.of_year.values() for c in group), default=0)
        units = [str(v) for c, v in cells.items() if c < first and c != column and len(str(v)) < 16]
        return Line(
            grid.where(number) + (f", column {self.panel.labels}" if self.several else ""),
            " ".join(label.split()),
            indent=4 * column + grid.indent(number, column) if column else 0,
            after_gap=number - 1 not in self.panel.rows,
            cells={year: cells[c] for year, c in chosen.items()},
            shown_in=max((grid.shown_in.get((number, c), 1) for c in chosen.values()), default=1),
            scale=max(titles.scales_in(" ".join(units)) or titles.scales_in(label), default=None),
        )

    def _spilled_row(self, block: Block) -> str:
        """An unquoted 1,234 in a comma-separated file spills into the next column."""
        if self.grid.delimiter != "," or not block.header:
            return ""
        width = max(self.grid.rows[block.header])
        for number in block.body:
            cells = self.grid.raw[number]
            has_group = any(re.fullmatch(r"\d{3}(\.\d+)?\)?", cell) for cell in cells[2:])
            is_wider = len(cells) > len(self.grid.raw[block.header])
            if has_group and is_wider and any(map(is_amount, cells[width:])):
                return (
                    f"row {number} has more figures than there are headings. Put quotation marks "
                    "around amounts that hold commas, or give every column a heading"
                )
        return ""

"""Writing worksheets in which text stays text, and formulas use named cells and store their results."""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from textwrap import wrap
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_range_abs

from coclib._display import Table, sides

RATE, AMOUNT, NUMBER, DATE = "0.00%", "#,##0", "0.000", "yyyy-mm-dd"
SPARE_DIGITS = 3  # a figure that outgrows its column shows as ###
SPACES = dict.fromkeys([*range(9), *range(11, 32)], " ")  # control characters cannot be stored


@dataclass(frozen=True)
class Formula:
    """The only way to put a formula in a cell. ``result`` shows where nothing is recalculated."""

    text: str
    result: float | str
    is_input: bool = False  # a default, which may be typed over


class Empty:
    """An input that has no value yet."""


def plain_text(text: str) -> str:
    plain = text.encode(errors="replace").decode().translate(SPACES)
    return f" {plain}" if plain.startswith("<r>") else plain  # XlsxWriter's own markup starts so


class Book:
    def __init__(self) -> None:
        self._content = io.BytesIO()
        self.workbook = Workbook(self._content, {"in_memory": True, "nan_inf_to_errors": True})
        self.workbook.set_properties({"author": "coclib"})

    def close(self) -> bytes:
        self.workbook.close()
        return self._content.getvalue()


class Sheet:
    def __init__(self, book: Book, title: str, widths: Iterable[int]) -> None:
        self._book, self._page = book.workbook, book.workbook.add_worksheet(title)
        self._widths = list(widths)
        self.row = 0  # the last one written, counted from 1
        for column, width in enumerate(self._widths):
            self._page.set_column(column, column, width)
        self._page.hide_gridlines(2)
        self._page.set_landscape()
        self._page.fit_to_pages(1, 0)

    def add(
        self,
        *values: Any,
        style: str = "General",
        bold: bool = False,
        name: str = "",
        fixed: bool = False,
    ) -> None:
        """A row. ``name`` names its figures. A float is an input, shown in blue, unless ``fixed``."""
        figures: list[int] = []
        for column, value in enumerate(values):
            if isinstance(value, str):
                side = "right" if bold and column and not figures else "left"
                self._text(
                    column, value, bold=bold, align=side, indent=int(column > 0 and side == "left")
                )
            elif value is not None:
                is_input = isinstance(value, float | Empty) or getattr(value, "is_input", False)
                colour = "#0000FF" if is_input and not fixed else "#000000"
                look = self._book.add_format(
                    {"num_format": style, "align": "right", "bold": bold, "font_color": colour}
                )
                if isinstance(value, Formula):
                    self._page.write_formula(self.row, column, value.text, look, value.result)
                elif isinstance(value, Empty):
                    look.set_bg_color("#FFF2CC")
                    self._page.write_blank(self.row, column, None, look)
                else:
                    self._page.write_number(self.row, column, value, look)
                figures.append(column)
                amount = value.result if isinstance(value, Formula) else value
                if style == AMOUNT and isinstance(amount, float):
                    self._widen(column, len(f"{amount:,.0f}") + SPARE_DIGITS)
        if name:
            self.name(name, xl_range_abs(self.row, figures[0], self.row, figures[-1]))
        self.row += 1

    def _widen(self, column: int, width: int) -> None:
        self._widths += [0] * (column + 1 - len(self._widths))
        if width > self._widths[column]:
            self._widths[column] = width
            self._page.set_column(column, column, width)

    def name(self, name: str, cells: str) -> None:
        self._book.define_name(name, f"='{self._page.name}'!{cells}")

    def _text(self, column: int, text: str, **look: Any) -> None:
        look["quote_prefix"] = text.startswith(("=", "+", "-", "@"))
        self._page.write_string(self.row, column, plain_text(text), self._book.add_format(look))

    def shade(self, column: int) -> None:
        """Mark an empty cell of the last row as one to fill in."""
        self._page.write_blank(
            self.row - 1, column, None, self._book.add_format({"bg_color": "#FFF2CC"})
        )

    def line(
        self, label: str, formula: str, result: float | str, style: str, name: str = ""
    ) -> None:
        self.add(label, Formula(formula, result), style=style, name=name)

    def heading(self, *texts: Any) -> None:
        if self.row:  # an empty row before every heading but the first
            self.row += 1
        self.add(*texts, bold=True)

    def paragraph(self, text: str) -> None:
        self._page.merge_range(self.row, 0, self.row, len(self._widths) - 1, "")
        self._text(0, text, text_wrap=True, valign="top")
        self._page.set_row(self.row, _height(text, sum(self._widths)))
        self.row += 1

    def table(self, table: Table) -> None:
        self.heading(table.title)
        for row in [table.header, *table.rows] if any(table.header) else table.rows:
            for column, (text, side) in enumerate(zip(row, sides(table))):
                look = {"align": side, "indent": int(column > 0), "bold": row is table.header}
                if side == "right":
                    self._widen(column, len(text) + SPARE_DIGITS)
                elif column and column == len(row) - 1 < len(self._widths) - 1:
                    self._page.merge_range(self.row, column, self.row, len(self._widths) - 1, "")
                self._text(column, text, text_wrap=True, valign="top", **look)
            room = [*self._widths[: len(row) - 1], sum(self._widths[len(row) - 1 :])]
            self._page.set_row(self.row, max(map(_height, row, room)))
            self.row += 1
        if table.note:
            self.paragraph(table.note)


def _height(text: str, width: int) -> int:
    """In points, of the text once it is wrapped."""
    return 15 * max(len(wrap(text, width)), 1)

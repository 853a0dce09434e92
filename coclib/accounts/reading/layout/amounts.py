"""The cells of a sheet's rows, as numbers."""

import math
import re
from dataclasses import replace

from coclib._files.grid import Cell, text_of
from coclib._files.numbers import WHICH_MARK, decimal_mark, is_amount, readings
from coclib._files.remarks import Note, Remarks, Unclear
from coclib.accounts.reading.layout.drafts import Draft, Line
from coclib.accounts.reading.vocabulary.titles import Section, currency_in

SUFFIXES = {"k": 1e3, "K": 1e3, "M": 1e6, "B": 1e9, "T": 1e12}
SUFFIXED = re.compile(r"(.*\d) ?([kKMBT])(\)?)")
PERCENTAGES = "percentages, not amounts"
PROSE = 40  # characters: longer than any mistyped amount


def with_amounts(
    tables: list[Draft], delimiter: str, decimal: str | None, remarks: Remarks
) -> list[Draft]:
    """The tables with their rows' values. A cell that is no amount costs that figure only."""
    rows = [row for table in tables for row in table.rows]
    texts = [_split(c)[0] for row in rows for c in row.cells.values() if isinstance(c, str)]
    mark = decimal or decimal_mark(texts)
    numbers = [c for row in rows for c in row.cells.values() if not isinstance(c, str)]
    small = [text_of(number) for number in numbers if abs(number) < 1000 and number.is_integer()]
    if not mark and (mark := _mark_from_groups([*texts, *small], delimiter)):
        group = "commas" if mark == "." else "points"
        remarks.append(Note(f"{tables[0].place}: {group} in amounts were read as thousands."))
    return [_without_percentages(_read_table(table, mark)) for table in tables]


def _read_table(table: Draft, mark: str | None) -> Draft:
    rows, unclear = [], None
    for row in table.rows:
        try:
            rows.append(_read_row(row, mark))
        except Unclear as error:
            rows.append(row)
            unclear = unclear or (error if row.item else None)
    texts = [row.label for row in rows if row.item and row.scale]
    texts += [c for row in rows for c in row.cells.values() if isinstance(c, str) and len(c) < 25]
    currency = table.currency or currency_in(*dict.fromkeys(texts))
    return replace(table, rows=tuple(rows), unclear=unclear, currency=currency)


def _without_percentages(table: Draft) -> Draft:
    """Under a title that says so, or where revenue or total assets is 100 in every year."""
    rows = [row for row in table.rows if row.values]
    whole = next((row for row in rows if _is_always_whole(row)), None)
    if table.section is not Section.PERCENT and not whole:
        return table
    if whole and whole.item == "revenue":  # total assets comes after its parts
        rows = rows[rows.index(whole) :]
    most = 1000 if table.section is Section.PERCENT else 100
    shares = {row for row in rows if max(map(abs, row.values.values())) <= most}
    return table.with_rows(
        replace(row, values={}, left_out=PERCENTAGES) if row in shares else row
        for row in table.rows
    )


def _is_always_whole(row: Line) -> bool:
    is_base = row.item in ("revenue", "total_assets") and len(row.values) > 1
    return is_base and {*row.values.values()} in ({1}, {100})


def _split(cell: Cell) -> tuple[Cell, float]:
    """1.2B as 1.2 and a thousand million."""
    found = SUFFIXED.fullmatch(cell) if isinstance(cell, str) else None
    return (found[1] + found[3], SUFFIXES[found[2]]) if found else (cell, 1)


def _read_row(row: Line, mark: str | None) -> Line:
    percentages = sum(str(cell).endswith(("%", "%)")) for cell in row.cells.values())
    if percentages and percentages >= sum(map(is_amount, row.cells.values())):
        return replace(row, left_out=PERCENTAGES)
    values, unreadable, scale = {}, {}, row.scale
    for year, cell in row.cells.items():
        digits, multiplier = _split(cell)
        found = readings(digits)
        if not found or (mark and mark not in found):
            if len(text_of(cell)) < PROSE:
                unreadable[year] = text_of(cell)
            continue
        value, *others = [found[mark]] if mark else found.values()
        if math.isnan(value):
            continue
        if others and others[0] != value:
            raise Unclear(
                f"{row.where} ({row.label}, {year}): {cell!r} could be {value:.10g} or {others[0]:.10g}.",
                WHICH_MARK,
            )
        values[year] = value * multiplier
        scale = scale if multiplier == 1 else 1
    return replace(row, values=values, unreadable=unreadable, scale=scale)


def _mark_from_groups(texts: list[Cell], delimiter: str) -> str | None:
    """Where 1,234 and 5,678 stand beside 846 and nothing has decimals, the comma groups thousands."""
    amounts = [str(text) for text in texts if re.search(r"[1-9]", str(text)) and readings(text)]
    for group, mark in [(",", "."), (".", ",")]:
        grouped = [text for text in amounts if group in text]
        plain = [text for text in amounts if group not in text]
        if not grouped or any(mark in text for text in amounts):
            continue
        are_short = plain and not any(re.search(r"\d{4}", text) for text in plain)
        if delimiter == "," == group or (len(grouped) >= 4 and are_short):
            return mark
    return None

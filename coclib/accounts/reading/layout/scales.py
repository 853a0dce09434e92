"""Bring every table to whole units, and work out the scale of one that states none."""

import math
import re
from dataclasses import replace

from coclib._checks import InputError
from coclib._files.remarks import Doubt, Note, Remarks
from coclib.accounts.reading import remedies
from coclib.accounts.reading.layout.drafts import Draft, Line
from coclib.accounts.reading.model import ByYear
from coclib.accounts.reading.vocabulary.titles import Section

SCALES = (1.0, 1e3, 1e6, 1e9)
SHARED = ("revenue", "net_income", "total_assets", "cash", "equity", "depreciation")
SMALLEST_LISTED = 3e6  # revenue or assets of a firm that reports per share, in any currency
LISTED = re.compile(
    r"(?i)per share|\beps\b|diluted|shares outstanding|treasury (stock|shares)|paid.in capital in excess"
)
LARGEST = 5e15  # no firm's revenue or assets are more, in any currency
SAME = 0.02  # the share by which a figure may differ between two tables


def in_whole_units(tables: list[Draft], given: float | None, remarks: Remarks) -> list[Draft]:
    tables = [replace(table, scale=table.scale or _scale_of_rows(table)) for table in tables]
    main = [t for t in tables if t.section is not Section.NOTES and _figures(t)]
    stating, silent = [t for t in main if t.scale], [t for t in main if not t.scale]
    if given and stating and not silent and all(table.scale != given for table in stating):
        raise InputError(
            f"scale={given:g}, but {stating[0].place} is stated in units of {stating[0].scale:,.0f}. "
            "Leave the scale out, or correct the file's title."
        )
    if silent and not given and not stating:
        remarks.append(_unstated(silent))
    most = LARGEST / max([1, *(_size(_figures(table)) for table in silent)])
    inferred = {t: _inferred(t, stating, most, remarks) for t in silent if stating and not given}
    return [
        t.with_rows(_scaled(row, t.scale or inferred.get(t), given) for row in t.rows)
        for t in tables
    ]


def _scale_of_rows(table: Draft) -> float | None:
    """The scale in the first of the known rows' labels, or in most of them."""
    named = [row for row in table.rows if row.item and row.values]
    own = [row.scale for row in named if row.scale]
    is_general = own and (named[0].scale or 2 * len(own) >= len(named))
    return max(own, key=own.count) if is_general else None


def _scaled(row: Line, of_table: float | None, given: float | None) -> Line:
    stated = row.scale or of_table
    scale = 1 if row.item == "employees" else stated or given or 1
    if row.shown_in > 1 and stated:  # the title speaks of what is shown
        scale = max(scale / row.shown_in, 1)
    return replace(row, values={year: round(v * scale, 6) for year, v in row.values.items()})


def _agree(first: ByYear, second: ByYear) -> bool:
    """Whether two series are the same in most of the years that they share, and share any."""
    shared = first.keys() & second.keys()
    same = sum(abs(first[y] - second[y]) <= SAME * abs(first[y]) for y in shared)
    return any(first.values()) and 2 * same > len(shared)


def _figures(table: Draft, scale: float = 1) -> dict[str, ByYear]:
    found: dict[str, ByYear] = {}
    for row in table.rows:
        if row.values and row.item:
            found.setdefault(row.item, {year: value * scale for year, value in row.values.items()})
    return found


def _inferred(table: Draft, stating: list[Draft], most: float, remarks: Remarks) -> float:
    """From a figure that both tables have; else from the size of revenue against assets."""
    known: dict[str, ByYear] = {}
    for other in reversed(stating):
        known |= _figures(other, other.scale or 1)
    neighbours = [other.scale or 1 for other in stating if other.file == table.file]
    options = [*neighbours, *(other.scale or 1 for other in stating), *SCALES]
    options = [scale for scale in options if scale < most] or [1.0]
    for scale in options:
        own = _figures(table, scale)
        if any(_agree(own.get(item, {}), known.get(item, {})) for item in SHARED):
            return scale
    own, scale = _figures(table), options[0]
    if not own.keys() & {"revenue", "total_assets"} - known.keys():
        return scale
    size, other_size = _size(own), _size(known)
    if size and other_size:
        scale = min(options, key=lambda option: abs(math.log(size * option / other_size)))
    text = f"{table.place} states no scale. It was read in units of {scale:,.0f}, to suit the rest."
    is_natural = scale in neighbours and size and other_size
    remarks.append(Note(text) if is_natural else Doubt("scale is stated", text, remedies.SCALE))
    return scale


def _size(figures: dict[str, ByYear]) -> float:
    return max(
        (abs(v) for item in ("revenue", "total_assets") for v in figures.get(item, {}).values()),
        default=0,
    )


def _unstated(tables: list[Draft]) -> Note | Doubt:
    size = max(_size(_figures(table)) for table in tables)
    is_listed = any(LISTED.search(row.label) for table in tables for row in table.rows)
    text = "No scale is stated, so amounts were read as whole units"
    if 0 < size < SMALLEST_LISTED and is_listed:
        text += f". That makes the firm very small for accounts like these: {size:,.0f} at most."
        return Doubt("scale is stated", text, remedies.SCALE)
    return Note(f"{text}.")

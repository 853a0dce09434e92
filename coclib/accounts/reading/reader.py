"""`read_statements`."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib._grids import read_bytes, read_grids
from coclib.accounts.reading.choosing import choose
from coclib.accounts.reading.labels import Labels
from coclib.accounts.reading.rows import Sheet
from coclib.accounts.reading.spreadsheet import read_grid
from coclib.accounts.reading.xbrl import is_xml, read_xbrl
from coclib.accounts.statements import SOURCE_COLUMNS, Statements


def read_statements(
    *paths: str | PathLike[str],
    scale: float | None = None,
    mapping: Mapping[str, str | None] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Statements:
    """Read one firm's annual accounts from CSV, TSV, xlsx, xls or Italian XBRL files.

    ``scale`` multiplies amounts whose file states no scale of its own. ``mapping`` takes a row's
    label, or its place ("row 7"), to an item, or to None to leave it out. ``decimal`` is "." or
    "," where the file does not show which. What is ambiguous is refused, not guessed.

    The result's ``sources`` say what became of every row, and its ``notes`` what was assumed.
    """
    if not paths or not all(isinstance(path, str | PathLike) for path in paths):
        raise InputError("Name one or more files: read_statements('income.csv', 'balance.csv').")
    if scale is not None:
        check.positive("scale", scale)
    if decimal is not None:
        check.choice("decimal", decimal, [".", ","])
    labels, notes, sheets = Labels(mapping or {}), list[str](), list[Sheet]()
    files = [Path(path).expanduser() for path in paths]
    names_differ = len({path.name for path in files}) == len(files)
    for path in files:
        name, content = path.name if names_differ else str(path), read_bytes(path)
        if is_xml(content):
            found = [read_xbrl(name, content, labels, notes)]
        else:
            grids = read_grids(name, content, notes, encoding)
            found = [read_grid(grid, labels, decimal, notes) for grid in grids]
        if not any(row.item and row.values for sheet in found for row in sheet.rows):
            raise InputError(
                f"{name}: found no annual figures. It needs a row (or column) of years, such as 2024 "
                "or 31/12/2024, and amounts labelled with names such as Revenue or Total assets. "
                "Other names can be given in a mapping (--map on the command line)."
            )
        sheets += found
    if labels.unused:
        raise InputError(f"The mapping names {list(labels.unused.values())}, which no file has.")
    figures = choose(sheets, scale, notes)
    if not figures:
        raise InputError("No row of these files is part of a main statement with annual figures.")
    rows = [row for sheet in sheets for row in sheet.rows]
    used = [sheet for sheet in sheets if any(row.used for row in sheet.rows)]
    statements = Statements(
        pd.DataFrame(figures),
        name=_the_one("firms", [sheet.name for sheet in sheets], notes),
        currency=_the_one("currencies", [sheet.currency for sheet in used], notes),
    )
    statements.files = tuple(path.resolve() for path in files)
    statements.sources = pd.DataFrame(
        [(row.where, row.label, row.item if row.used else "", row.note) for row in rows],
        columns=SOURCE_COLUMNS,
    )
    if lost := sorted({row.item for row in rows if "cash flow" in row.note} - figures.keys()):
        notes.append(
            f"Rows for {', '.join(lost)} stand under a cash flow title, and were left out."
        )
    statements.notes = tuple(dict.fromkeys(notes))
    for note in statements.notes:
        if note.startswith("Check: "):
            check.warn(note)
    return statements


def _the_one(kind: str, values: list[str], notes: list[str]) -> str:
    distinct = list({value.casefold(): value for value in values if value}.values())
    if len(distinct) > 1:
        notes.append(f"Check: the files name different {kind}: {', '.join(distinct)}.")
    return distinct[0] if distinct else ""

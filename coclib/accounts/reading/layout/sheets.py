"""The sheets of one file, as tables of figures."""

from dataclasses import replace
from itertools import islice

from coclib import _checks as check
from coclib._files.grid import Grid
from coclib._files.remarks import Doubt, Note, Remarks, Unclear
from coclib._files.text import key
from coclib.accounts.reading import remedies
from coclib.accounts.reading.choices.choices_file import Choices
from coclib.accounts.reading.layout.amounts import with_amounts
from coclib.accounts.reading.layout.database_lists import read_list
from coclib.accounts.reading.layout.drafts import Draft
from coclib.accounts.reading.layout.one_firm import NAMES, list_firms, stated
from coclib.accounts.reading.layout.years_across import read_across
from coclib.accounts.reading.model import Dated
from coclib.accounts.reading.vocabulary.names import is_plain_name

# One firm's accounts are far smaller than this. A larger sheet is sifted before it is studied.
MOST_ROWS, MOST_CELLS = 5_000, 100_000
NEAR = 100  # rows
FEWEST_COLUMNS = 60


def read_sheets(grids: list[Grid], choices: Choices, remarks: Remarks) -> list[Draft]:
    firm = choices.firm
    if firm and (own := [grid for grid in grids if key(grid.sheet) == key(firm)]):
        grids = own
    return [table for grid in grids if grid.raw for table in _read_sheet(grid, choices, remarks)]


def _read_sheet(grid: Grid, choices: Choices, remarks: Remarks) -> list[Draft]:
    firms, name = list_firms(grid), ""
    names = tuple(firms.rows) if firms else ()
    if firms:
        found = firms.find(choices.firm) if choices.firm else list(names)
        if len(found) != 1:
            question = _which_firm(grid, choices.firm, found, list(names))
            table = Draft(grid.file, grid.place, problem="a list of firms", firms=names)
            return [replace(table, unclear=question)]
        grid, name = firms.of(found[0]), found[0]
    grid = _sifted(grid, remarks)
    if len(grid.raw) > MOST_ROWS:
        problem = f"it names items in {len(grid.raw):,} rows, too many for one firm's accounts"
        return [Draft(grid.file, grid.place, problem=problem)]
    if not grid.rows:
        return []
    ruled_out = {label for label, item in choices.rows.items() if not item}
    said_across, said_of_list = Remarks(), Remarks()
    across = read_across(grid, ruled_out, choices.firm, said_across)
    listed = read_list(grid, ruled_out, said_of_list)
    is_list = _understood(listed, choices) > _understood(across, choices)
    tables = listed if is_list else across
    remarks += said_of_list if is_list else said_across
    if not tables:
        return [Draft(grid.file, grid.place, problem="no table of figures")]
    tables = with_amounts(tables, grid.delimiter, choices.decimal, remarks)
    name, country = name or stated(grid, [*NAMES, "name"]), stated(grid, ["country", "paese"])
    return [replace(table, firm=name, country=country, firms=names) for table in tables]


def _understood(tables: list[Draft], choices: Choices) -> tuple[bool, int, bool, int]:
    """How well a way of reading a sheet did: known names with years, then a reason, then any figures."""
    named = {key(label) for label in choices.rows}
    rows = [(table, row) for table in tables for row in table.rows]
    known = [(t, row) for t, row in rows if row.cells and (row.item or key(row.label) in named)]
    is_dated = any(table.dated is Dated.BY_COLUMN for table, _ in known)
    has_reason = any(t.problem and not t.is_ordered and row.item for t, row in rows)
    cells = sum(len(row.cells) for t, row in rows if t.dated is Dated.BY_COLUMN)
    return is_dated or has_reason, len({row.item for _, row in known}), has_reason, cells


def _which_firm(grid: Grid, wanted: str | None, found: list[str], names: list[str]) -> Unclear:
    def some(firms: list[str]) -> str:
        return ", ".join(map(repr, firms[:5])) + (" and more" if len(firms) > 5 else "")

    if wanted is None:
        text = f"{grid.place} holds {len(names):,} firms: {some(names)}."
    elif found:
        text = f"{len(found):,} firms in {grid.place} fit {wanted!r}: {some(found)}."
    else:
        hint = check.did_you_mean(wanted.upper() if names[0].isupper() else wanted, names[:5000])
        text = f"{grid.place} has no firm {wanted!r}.{hint or f' It has {some(names)}.'}"
    return Unclear(text, remedies.FIRM)


def _sifted(grid: Grid, remarks: Remarks) -> Grid:
    """Of a vast sheet, only the top and the rows near one that plainly names an item."""
    if len(grid.raw) <= MOST_ROWS and sum(map(len, grid.raw.values())) <= MOST_CELLS:
        return grid
    kept, seen = set(islice(grid.raw, 2 * NEAR)), set()
    for number, values in grid.raw.items():
        is_named = any(isinstance(v, str) and is_plain_name(v.strip()) for v in values[:3])
        if is_named and values not in seen:
            seen.add(values)
            kept.update(n for n in range(number - NEAR, number + NEAR) if n in grid.raw)
            if len(kept) > 4 * MOST_ROWS:
                break
    width = max(FEWEST_COLUMNS, MOST_CELLS // len(kept))
    text = f"{grid.place} is very large. Only the rows near a known name were examined"
    if any(any(grid.raw[number][width:]) for number in kept):
        text += f", and their first {width} columns. Delete the columns that are not needed."
        remarks.append(Doubt("every statement is read", text))
    else:
        remarks.append(Note(f"{text}."))
    return replace(grid, raw={number: grid.raw[number][:width] for number in sorted(kept)})

"""The grids of all the files, as tables of full, actual years in whole units."""

from collections.abc import Sequence
from dataclasses import fields, replace

from coclib._files.grid import Grid
from coclib._files.remarks import Remarks
from coclib.accounts.reading.choices.choices_file import Choices
from coclib.accounts.reading.layout.actuals import (
    at_year_ends,
    no_later_than_dated,
    without_forecasts,
)
from coclib.accounts.reading.layout.drafts import Draft
from coclib.accounts.reading.layout.scales import in_whole_units
from coclib.accounts.reading.layout.sheets import read_sheets
from coclib.accounts.reading.model import Row, Table


def lay_out(grids: Sequence[Grid], choices: Choices) -> tuple[list[Table], Remarks]:
    remarks = Remarks()
    found = at_year_ends(read_sheets(list(grids), choices, remarks), remarks)
    usable = [table for table in found if not table.problem and not table.unclear]
    actual = no_later_than_dated(without_forecasts(usable, remarks))
    read = in_whole_units(actual, choices.scale, remarks)
    outcome = dict(zip(usable, read, strict=True))
    return [_finished(outcome.get(table, table)) for table in found], list(dict.fromkeys(remarks))


def _finished(draft: Draft) -> Table:
    rows = (Row(*(getattr(row, f.name) for f in fields(Row))) for row in draft.rows)
    marked = (replace(r, is_heading=not d.cells) for r, d in zip(rows, draft.rows, strict=True))
    return replace(Table(*(getattr(draft, f.name) for f in fields(Table))), rows=tuple(marked))

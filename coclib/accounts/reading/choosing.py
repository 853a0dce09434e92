"""From candidate rows to one figure for each item and year, with a reason for every row left out."""

import math
from collections import defaultdict

from coclib._checks import InputError
from coclib.accounts.items import COSTS, STATEMENT
from coclib.accounts.reading.rows import Row, Sheet

Figures = dict[str, dict[int, float]]
FROM_NOTES = {"interest_expense"}  # often shown only there; other notes reuse the main names


def choose(sheets: list[Sheet], scale: float | None, notes: list[str]) -> Figures:
    for sheet in sheets:
        _drop_outranked(sheet, notes)
    live = [[row for row in sheet.rows if row.item and not row.note] for sheet in sheets]
    _scale([row for rows in live for row in rows], scale)
    candidates: dict[tuple[str, int], list[tuple[Row, int]]] = defaultdict(list)
    for rows in live:
        _set_signs(rows, notes)
        latest = max((year for row in rows for year in row.values), default=0)
        for row in rows:
            for year in row.values:
                candidates[row.item, year].append((row, latest))
    figures: Figures = defaultdict(dict)
    for (item, year), rivals in candidates.items():
        best = min(_standing(row) for row, _ in rivals)
        parts = defaultdict(list)
        for row, latest in rivals:
            if _standing(row) == best and row.match:
                parts[row.match.part].append((row, latest))
        value = sum(_agreed(rows, year, notes) for rows in parts.values())
        if not math.isnan(value):
            figures[item][year] = value
    for row in (row for rows in live for row in rows):
        if not row.used:
            row.note = f"{row.item} was taken from another table"
        elif row.section == "notes":
            notes.append(
                f"{row.item} is not in the main statements and was taken from {row.where}."
            )
    _set_tax_sign(figures, [row for rows in live for row in rows if row.used], notes)
    return figures


def _standing(row: Row) -> tuple[bool, bool, bool, bool, int]:
    """Lower is better: the user's choice, no note, a whole, the item's own statement, the name."""
    assert row.match
    away = row.section in {"cash_flow", "secondary"} and row.section != STATEMENT[row.item]
    return row.match.rank > 0, row.section == "notes", bool(row.match.part), away, row.match.rank


def _drop_outranked(sheet: Sheet, notes: list[str]) -> None:
    """Within a sheet one kind of row serves all years, so a gap in a total is not filled by a part."""
    by_item = defaultdict(list)
    for row in sheet.rows:
        if row.note or not row.match or not row.item:
            continue
        if row.match.rank and row.section == "notes" and row.item not in FROM_NOTES:
            row.note = "in the notes, not in a main statement"
        elif row.match.rank and row.section == "cash_flow" and STATEMENT[row.item] == "balance":
            row.note = "in a cash flow statement, so a change and not a balance"
        else:
            by_item[row.item].append(row)
    for item, rows in by_item.items():
        best = min(rows, key=_standing)
        for row in rows:
            if _standing(row) > _standing(best):
                row.note = f"{best.label!r} was taken for {item}"
                if item == "ebit" and row.values != best.values:
                    notes.append(
                        f"{row.where}: {row.label!r} differs from {best.label!r}, which is used."
                    )


def _scale(rows: list[Row], given: float | None) -> None:
    rows = [row for row in rows if row.item != "employees"]
    stating = [row for row in rows if row.scale and row.section != "notes"]
    silent = [row for row in rows if not row.scale]
    scaled = next((row for row in stating if row.scale != 1), None)
    if silent and scaled and given is None:
        raise InputError(
            f"{scaled.where} is in units of {scaled.scale:,.0f}, but {silent[0].where} states no "
            "scale. Give the scale of such rows: scale=1 or scale=1000 (--scale on the command line)."
        )
    if given is not None and stating and not silent and all(r.scale != given for r in stating):
        raise InputError(
            f"scale={given:g}, but {stating[0].where} is stated in units of {stating[0].scale:,.0f}. "
            "Leave scale out, or correct the file's title."
        )
    for row in rows:
        row.scale = row.scale or given or 1
        row.values = {year: round(value * row.scale, 6) for year, value in row.values.items()}


def _set_signs(rows: list[Row], notes: list[str]) -> None:
    for row in rows:
        values = row.values.values()
        if row.match and row.match.loss:
            row.values = {year: -abs(value) for year, value in row.values.items()}
        elif row.item in COSTS and min(values) < 0:
            if max(values) > 0:
                notes.append(
                    f"Check: {row.where} ({row.label}) mixes signs; all were read as costs."
                )
            row.values = {year: abs(value) for year, value in row.values.items()}
            row.note = "negative figures read as costs"


def _agreed(rivals: list[tuple[Row, int]], year: int, notes: list[str]) -> float:
    """The figure on which equally good rows agree. A later report may restate an earlier one."""
    first, latest = min(rivals, key=lambda rival: (-rival[1], rival[0].scale or 1))
    value = first.values[year]
    for row, its_latest in rivals:
        rounding = max(row.scale or 1, first.scale or 1) / 2 if row.scale != first.scale else 0
        if abs(row.values[year] - value) <= rounding:
            continue
        clash = (
            f"{first.item} for {year} is {value:,.12g} in {first.where} ({first.label!r}) but "
            f"{row.values[year]:,.12g} in {row.where} ({row.label!r})."
        )
        if its_latest < latest:
            notes.append(f"Check: {clash} The later report is used.")
        elif first.section == "notes":
            return math.nan
        else:
            name = row.where if row.label == first.label else row.label
            raise InputError(
                f"{clash} Remove one, or leave it out with mapping={{{name!r}: None}} "
                f'(--map "{name}=" on the command line).'
            )
    first.used = True
    return value


def _set_tax_sign(figures: Figures, used: list[Row], notes: list[str]) -> None:
    """Tax may truly be negative, so the profit before and after it decides; else the other costs."""
    for row in (row for row in used if row.item == "income_tax"):
        votes = 0
        for year, tax in row.values.items():
            before, after = (figures.get(i, {}).get(year) for i in ("pretax_income", "net_income"))
            if before is not None and after is not None and tax:
                votes += 1 if abs(before + tax - after) < abs(before - tax - after) else -1
        if not votes and min(row.values.values()) < 0:
            costs = [
                other for other in used if other.item in COSTS and STATEMENT[other.item] == "income"
            ]
            votes = 1 if costs and all(other.note for other in costs) else -1
            reading = "tax paid" if votes > 0 else "a tax credit"
            notes.append(
                f"Check: negative figures in {row.where} ({row.label}) were read as {reading}."
            )
        if votes > 0:
            row.note = "negative figures read as costs"
            for year, tax in row.values.items():
                if figures["income_tax"].get(year) == tax:
                    figures["income_tax"][year] = -tax

"""Which columns of a block hold which year's amounts."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from coclib._files.grid import Cells, text_of
from coclib._files.numbers import is_amount, readings
from coclib._files.text import key
from coclib.accounts.reading.layout.blocks import Block
from coclib.accounts.reading.layout.panels import Panel
from coclib.accounts.reading.layout.periods import (
    COMPARISON,
    Period,
    is_not_annual,
    period,
    period_in_title,
)
from coclib.accounts.reading.layout.statement_breaks import kinds
from coclib.accounts.reading.layout.years import Years, full_years
from coclib.accounts.reading.model import Dated
from coclib.accounts.reading.vocabulary import titles
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.accounts.reading.vocabulary.titles import (
    CURRENT,
    NOT_AMOUNTS,
    OTHER_DATES,
    PREFERRED,
    PREVIOUS,
)

NEAR = 4  # rows from the years, within which a row may qualify them
OVERLAP = 0.4  # the share of rows that an inner and an outer column may both fill


@dataclass(frozen=True)
class Columns:
    """One set of years. A block that repeats its years (group, then company) has several."""

    of_year: dict[int, list[int]] = field(default_factory=dict)  # the first filled one counts
    title: str = ""
    years: Years = field(default_factory=Years)
    dated: Dated = Dated.BY_COLUMN


def read_header(
    panel: Panel, block: Block, title: str, ruled_out: set[str], firm: str | None
) -> list[Columns]:
    """``title`` is the text above the block, for a table whose columns do not give their years."""
    headings = _headings(panel, block)
    filled = {
        c: rows
        for c, rows in _filled_rows(panel, block).items()
        if c in block.periods or _holds_amounts(panel, c, rows, headings[c])
    }
    dated = Dated.BY_COLUMN
    if block.periods:
        periods = _months_and_total(block.periods, headings) or block.periods
        groups = _groups(periods, filled, headings, panel.rows[block.header])
        periods = _with_other_rows(panel, block, periods, groups)
    else:
        stated = period_in_title(title)
        dated = Dated.BY_TITLE if stated else Dated.NOT_AT_ALL
        stated = stated or Period("the latest year", Period.last_year())
        periods = _undated_columns(stated, filled, headings, firm) if filled else {}
        if not periods:
            return [Columns(years=Years(problem="its columns of amounts are not headed by years"))]
        groups = _groups(periods, filled, headings, {})
    items = {name.item for n in block.body if (name := name_of(panel.label(n)[1]))}
    found, is_balance = [], kinds(items) == {titles.Section.BALANCE}
    for years in full_years(periods, ruled_out, is_balance=is_balance):
        sets: list[Columns] = []
        for column, year in years.of.items():
            free = next((columns for columns in sets if year not in columns.of_year), None)
            if free is None:
                text = f"{periods[column].text} {headings[column]}"
                sets.append(free := Columns({}, text, years, dated))
            free.of_year[year] = groups[column]
        found += sets or [Columns(years=years, dated=dated)]
    return found


def _filled_rows(panel: Panel, block: Block) -> dict[int, set[int]]:
    filled = defaultdict(set)
    for number in block.body:
        for column, cell in panel.right(number).items():
            if is_amount(cell) and any(readings(cell).values()):
                filled[column].add(number)
    return dict(sorted(filled.items()))


def _headings(panel: Panel, block: Block) -> dict[int, str]:
    """The words over each column, apart from its period."""
    headings: dict[int, str] = defaultdict(str)
    for number in block.top[-6:]:
        for column, cell in panel.right(number).items():
            if not (number == block.header and column in block.periods) and len(str(cell)) < 70:
                headings[column] = f"{headings[column]} {text_of(cell)}".casefold().strip()
    return headings


def _holds_amounts(panel: Panel, column: int, rows: set[int], heading: str) -> bool:
    """Whether a column holds amounts, and not the numbers of notes, percentages or changes."""
    if COMPARISON.search(heading) or NOT_AMOUNTS.fullmatch(key(heading)):
        return False
    sizes = [abs(min(readings(panel.rows[n][column]).values(), key=abs)) for n in rows]
    return max(sizes) > (1 if heading else 100)


def _months_and_total(periods: dict[int, Period], headings: dict[int, str]) -> dict[int, Period]:
    """Twelve months or four quarters, and then their total, as bookkeeping programs print them."""
    totals = (c for c, text in headings.items() if text in ("total", "totale"))
    total = next((column for column in totals if column > max(periods)), 0)
    ends = sorted(p.end for p in periods.values() if p.end)
    if total and len(ends) == len(periods) == 12 and (ends[-1] - ends[0]).days < 350:
        return {total: Period(f"Total to {ends[-1]:%B %Y}", ends[-1].year, ends[-1])}
    return {}


def _groups(
    periods: dict[int, Period], filled: dict[int, set[int]], headings: dict[int, str], header: Cells
) -> dict[int, list[int]]:
    """The columns that belong to each period: a heading may span several, or stand off its own."""
    heads = {*periods, *(c for c, cell in header.items() if not titles.currency_in(str(cell)))}
    loose = [column for column in filled if column not in heads]
    on_left = any(0 < min(periods) - column <= 2 for column in loose)
    leftwards = on_left and not any(0 < column - max(periods) <= 2 for column in loose)
    groups = {}
    for column in periods:
        before = max((c for c in heads if c < column), default=0)
        after = min((c for c in heads if c > column), default=column + 6)
        span = [c for c in loose if (before < c < column if leftwards else column < c < after)]
        rows = {c: filled.get(c, set()) for c in sorted([column, *span])}
        groups[column] = _read_together(column, rows, headings)
    return groups


def _read_together(own: int, rows: dict[int, set[int]], headings: dict[int, str]) -> list[int]:
    """The main column of a period, and any that fills its gaps, as an inner column of items does."""
    size = {column: len(filled) for column, filled in rows.items()}
    said = (c for w in PREFERRED for c in rows if re.search(rf"(?<![a-z]){w}", headings[c]))
    fullest = own if 5 * size[own] >= max(size.values()) else max(size, key=size.__getitem__)
    main = next((column for column in said if size[column]), fullest)
    inner = (c for c in rows if len(rows[c] & rows[main]) < OVERLAP * min(size[c], size[main]))
    return sorted({main, *(column for column in inner if not is_not_annual(headings[column]))})


def _with_other_rows(
    panel: Panel, block: Block, periods: dict[int, Period], groups: dict[int, list[int]]
) -> dict[int, Period]:
    """Apply the rows over and under the years: "3 Months Ended", "Budget", the closing date."""
    result = dict(periods)
    for number in block.top:
        if not 0 < abs(number - block.header) <= NEAR or OTHER_DATES.search(panel.first(number)):
            continue
        cells = panel.right(number)
        if number > block.header:  # what stands over the column that is read
            cells |= {c: cells[group[0]] for c, group in groups.items() if group[0] in cells}
        for column, text in _spread(cells, periods).items():
            result[column] = Period(f"{text} {periods[column].text}", None)
        for column in cells.keys() & periods.keys():
            old, dated = result[column], period(cells[column])
            end = dated.end if dated else None
            if old.year and not old.end and end and abs(end.year - old.year) < 2:
                result[column] = Period(old.text, old.year, end)
    return result


def _spread(cells: Cells, periods: dict[int, Period]) -> dict[int, str]:
    """The columns under a heading that is not annual. It runs on to the next, or until a year repeats."""
    found, text, seen = {}, "", set[object]()
    for column in sorted({*cells, *periods}):
        when = (periods[column].end or periods[column].year) if column in periods else None
        if column in cells and str(cells[column]) != text:
            text, seen = str(cells[column]) if is_not_annual(cells[column]) else "", set()
        elif column not in cells and when in seen:
            text = ""
        if when and text:
            found[column] = text
            seen.add(when)
    return found


def _undated_columns(
    stated: Period, filled: dict[int, set[int]], headings: dict[int, str], firm: str | None
) -> dict[int, Period]:
    if own := [c for c in filled if firm and key(firm) in key(headings[c])]:
        return {own[0]: stated}
    earlier = [c for c in sorted(headings) if PREVIOUS.search(headings[c])]
    current = [c for c in sorted(headings) if c not in earlier and CURRENT.search(headings[c])]
    current += [c for c in reversed(filled) if earlier and c < earlier[0]]  # net follows gross
    if earlier and current and stated.year:
        before = Period(f"the year before {stated.text}", stated.year - 1)
        return {current[0]: stated, earlier[0]: before}
    for word in PREFERRED:
        if named := [c for c in filled if re.match(word, headings[c])]:
            return {named[0]: stated}
    main = max(filled, key=lambda c: len(filled[c]))
    rivals = [c for c in filled if 2 * len(filled[c] & filled[main]) > len(filled[main])]
    return {main: stated} if rivals == [main] and not is_not_annual(headings[main]) else {}

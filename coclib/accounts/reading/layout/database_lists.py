"""Tables whose headings name items or fields, and whose rows are records, as databases give them."""

import re
from collections import Counter
from dataclasses import replace
from itertools import islice, pairwise
from pathlib import Path

from coclib._files.grid import Cell, Cells, Grid, text_of
from coclib._files.numbers import is_amount
from coclib._files.remarks import Doubt, Note, Remarks
from coclib._files.text import key
from coclib.accounts.items import read_rows
from coclib.accounts.reading.layout.drafts import NOT_A_YEAR, Draft, Line
from coclib.accounts.reading.layout.periods import YEAR, Period, is_not_annual, period, serial_date
from coclib.accounts.reading.layout.years import full_years
from coclib.accounts.reading.model import Dated
from coclib.accounts.reading.vocabulary import titles
from coclib.accounts.reading.vocabulary.names import name_of

FISCAL_YEAR = re.compile(
    r"(fiscal|calendar|financial|f)?year|fy|anno|esercizio|jahr|annee|ano|ejercicio"
)
VALUE = re.compile(r"(value|val|amount|valore|importo|wert|betrag|montant|valor|importe)\w{0,16}")
UNIT = re.compile(r"(reported)?currency(code)?|curcd|valuta|units?|scale")
# As Orbis, AIDA and SABI head a column: the item, the unit, and then the year or how far back it is.
ITEM_AND_YEAR = re.compile(
    rf"(?P<label>.*?[a-z\])].*?)[\s_(,-]*(?:(?P<year>(?:fy ?)?(?:\d\d/\d\d/)?{YEAR})\)?"
    r"|(?P<last>last avail\S* y\w+|ultimo anno disp\S*|[uú]lt\S* a[nñ]o disp\S*)"
    r"|(?:year|anno|a[nñ]o) ?- ?(?P<back>\d\d?))",
    re.IGNORECASE,
)
LAST_YEAR = re.compile(
    r"lastavail|ultimoanno|ultimobilancio|closingdate|chiusura|ultimoano|fechacierre"
)
COMPUSTAT = Path(__file__).with_name("compustat.csv")
MOST_LISTS = 60  # in one sheet
Headings = dict[int, str]  # by column
Records = dict[int, Cells]  # by row


def read_list(grid: Grid, ruled_out: set[str], remarks: Remarks) -> list[Draft]:
    """``ruled_out`` holds the periods that the user wants left out."""
    numbers, tables = list(grid.rows), []
    headers = [number for number, cells in grid.rows.items() if _could_head(cells)]
    if len(headers) > MOST_LISTS:
        text = f"{grid.place} holds too many lists. It was read down to row {headers[MOST_LISTS]}."
        remarks.append(Doubt("every statement is read", f"{text} Delete those not needed."))
    for header, following in islice(pairwise([*headers, numbers[-1] + 1]), MOST_LISTS):
        headings = {c: " ".join(text_of(cell).split()) for c, cell in grid.rows[header].items()}
        records = {n: grid.rows[n] for n in range(header + 1, following) if n in grid.rows}
        spelled_out = _compustat(headings)
        if records and (table := _list(grid, spelled_out or headings, records, ruled_out, remarks)):
            above = [text_of(cell) for n in numbers if n < header for cell in grid.rows[n].values()]
            table = _described(table, grid, above[-12:], headings, records)
            if spelled_out and not table.scale:
                table = replace(table, scale=1e6)
                remarks.append(Note(f"{grid.place} has Compustat's names, so it is in millions."))
            tables.append(table)
    return tables


def _list(
    grid: Grid, headings: Headings, records: Records, ruled_out: set[str], remarks: Remarks
) -> Draft | None:
    """The first shape of list that fits."""
    table = Draft(grid.file, grid.place, is_ordered=False)
    if found := _item_and_year(table, headings, records, remarks):
        return found
    if not (periods := _record_periods(headings, records)):
        return None
    (years,) = full_years(periods, ruled_out, is_balance=False)
    others = (Line(grid.place, text, left_out=NOT_A_YEAR) for text in dict.fromkeys(years.left_out))
    table = replace(table, rows=tuple(others), problem=years.problem, heading=years)
    return _long_list(table, grid, headings, records) or _year_to_a_row(table, headings, records)


def _described(
    table: Draft, grid: Grid, above: list[str], headings: Headings, records: Records
) -> Draft:
    columns = [column for column, text in headings.items() if UNIT.fullmatch(key(text))]
    units = sorted({text_of(record.get(c, "")) for record in records.values() for c in columns})
    title = " ".join([grid.sheet, *above, *units[:3]])
    section = titles.section_in(grid.sheet or grid.file)
    currency = titles.currency_in(" ".join([*units, title, *headings.values()]))
    return replace(table, title=title, section=section, scale=_scale(title), currency=currency)


def _scale(text: str) -> float | None:
    return max(titles.scales_in(text), default=None)


def _could_head(cells: Cells) -> bool:
    """Words only, and no period among the first: that would be a record with no figures."""
    if len(cells) < 2 or any(map(is_amount, cells.values())):
        return False
    return not any((found := period(cell)) and found.year for cell in list(cells.values())[:3])


def _compustat(headings: Headings) -> dict[int, str]:
    labels = {row["name"]: row["label"] for row in read_rows(COMPUSTAT)}
    codes = {c: re.sub(r"^\((\w+)\).*", r"\1", text.lower()) for c, text in headings.items()}
    found = labels.keys() & codes.values()
    if len(found) < 3 and not (found and {"gvkey", "fyear", "datadate"} & {*codes.values()}):
        return {}
    return {c: labels.get(code, headings[c]) for c, code in codes.items()}


def _record_periods(headings: Headings, records: Records) -> dict[int, Period]:
    """Each record's period. A fiscal year beats a date; a column of "Q1" or "TTM" rules one out."""
    columns = {c: _periods_in(c, headings.get(c, ""), records) for c in sorted({*headings, 1, 2})}
    dated = {column: found for column, found in columns.items() if found}
    if not dated:
        return {}
    best = min(dated, key=lambda column: not FISCAL_YEAR.fullmatch(key(headings.get(column, ""))))
    dates = next((found for found in dated.values() if all(p.end for p in found.values())), {})
    periods = {n: replace(p, end=dates.get(n, p).end) for n, p in dated[best].items()}
    kinds = {
        number: str(cell).upper()
        for number in periods
        for column, cell in records[number].items()
        if column not in dated and len(str(cell)) < 12 and is_not_annual(cell)
    }
    if [*kinds.values()] == ["Q4"] * len(periods):  # a balance sheet at the end of each year
        return periods
    return periods | {n: Period(f"{periods[n].text} {kind}", None) for n, kind in kinds.items()}


def _periods_in(column: int, heading: str, records: Records) -> dict[int, Period]:
    """By record, if this column says when the figures are from."""
    if titles.OTHER_DATES.search(heading) or name_of(heading):
        return {}
    cells = {number: record[column] for number, record in records.items() if column in record}
    is_date = "date" in key(heading)
    found = {n: p for n, c in cells.items() if (p := period(c) or is_date and serial_date(c))}
    has_years = any(p.year or re.search(r"\d{4}", p.text) for p in found.values())
    return found if has_years and 2 * len(found) > len(cells) else {}


def _year_to_a_row(table: Draft, headings: Headings, records: Records) -> Draft:
    rows, problem = list(table.rows), table.problem
    for column, label in headings.items():
        years = table.heading.of
        held = [(years[n], records[n][column]) for n in years if column in records[n]]
        if held and all((found := period(cell)) and found.year == year for year, cell in held):
            continue
        cells: dict[int, Cell] = {}
        for year, cell in held:
            if not is_amount(cells.get(year, "")):
                cells[year] = cell
            elif is_amount(cell) and cells[year] != cell and name_of(label):
                problem = (
                    f"{label!r} has two figures for {year} ({text_of(cells[year])} and "
                    f"{text_of(cell)}). Keep one firm to a file, and one set of figures to a year"
                )
        where = f"{table.place}, column {column}"
        rows.append(Line(where, label, cells=cells, scale=_scale(label)))
    return replace(table, rows=tuple(rows), problem=problem)


def _long_list(table: Draft, grid: Grid, headings: Headings, records: Records) -> Draft | None:
    """A row for each year and item."""
    cells = {pair for record in records.values() for pair in record.items()}
    items = {(c, name.item) for c, v in cells if isinstance(v, str) and (name := name_of(v))}
    named = Counter(column for column, _ in sorted(items))
    values = [c for c, text in headings.items() if VALUE.fullmatch(key(text))]
    if not values and len(headings) == 3 and named:
        values = [max(headings)]
    if not values or not named:
        return None
    names = named.most_common(1)[0][0]
    # A label may occur twice in a year, as among the current liabilities and again among the later.
    rows: dict[tuple[str, int], Line] = {}
    seen = Counter[tuple[str, int]]()
    for number, year in table.heading.of.items():
        label = text_of(records[number].get(names, ""))
        seen[label, year] += 1
        new = Line(grid.where(number), label, scale=_scale(headings[values[0]]))
        row = rows.get(which := (label, seen[label, year]), new)
        rows[which] = replace(row, cells={**row.cells, year: records[number].get(values[0], "")})
    return table.with_rows([*table.rows, *rows.values()])


def _item_and_year(
    table: Draft, headings: Headings, records: Records, remarks: Remarks
) -> Draft | None:
    """A column for each item and year, and one row for the firm."""
    split = {c: found for c, text in headings.items() if (found := ITEM_AND_YEAR.fullmatch(text))}
    if sum(bool(name_of(found["label"])) for found in split.values()) < 2:
        return None
    record, *others = records.values()
    if any(is_amount(other.get(column, "")) for other in others for column in split):
        text = f"{table.place} has {len(records)} rows of figures, and only the first was read."
        remarks.append(Doubt("one figure for each item", f"{text} If that is wrong, remove it."))
    stated = (period(record.get(c, "")) for c in headings if LAST_YEAR.search(key(headings[c])))
    last = next((found.year for found in stated if found and found.year), None)
    if not last and any(found["year"] for found in split.values()):
        split = {column: found for column, found in split.items() if found["year"]}
    rows: dict[str, Line] = {}
    for column, found in split.items():
        label, back = found["label"], int(found["back"] or 0)
        year = int(found["year"][-4:]) if found["year"] else (last or Period.last_year()) - back
        new = Line(f"{table.place}, column {column}", label, scale=_scale(label))
        row = rows.setdefault(label, new)
        if column in record and year <= Period.last_year() + bool(last):
            rows[label] = replace(row, cells={year: record[column], **row.cells})
    is_dated = last or all(found["year"] for found in split.values())
    dated = Dated.BY_COLUMN if is_dated else Dated.NOT_AT_ALL
    return replace(table, rows=tuple(rows.values()), dated=dated)

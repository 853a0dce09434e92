"""Keep forecasts and interim figures out of the accounts."""

import re
from dataclasses import replace

from coclib._files.remarks import Doubt, Note, Remarks, Remedy
from coclib.accounts.reading.layout.drafts import Draft
from coclib.accounts.reading.layout.periods import Period
from coclib.accounts.reading.model import Dated
from coclib.accounts.reading.vocabulary.titles import Section

ROUND_THEM = Remedy(*["If they are actual, round them or copy them into the template."] * 2)
HEAD_IT = Remedy(*["If it closes a full year, head it with that year alone."] * 2)
PLAN = re.compile(r"(?i)forecast|budget|pro[jy]ec[tc]i[oó]n|pr[eé]vision|presupuesto|prognose")
MAIN = {"revenue", "total_assets"}
STATEMENTS = (Section.INCOME, Section.BALANCE)
FULLER = 1.5  # times the items of an annual summary, for a quarterly sheet to be worth reading
FEW, MANY = 0.2, 0.3  # shares of a year's figures that have endless decimals


def at_year_ends(tables: list[Draft], remarks: Remarks) -> list[Draft]:
    """A quarterly balance sheet comes as one table for each month. Keep that which ends the year."""
    sure = {y for t in tables if t.items & MAIN and not t.heading.unsure for y in t.years}
    tables = [_if_confirmed(table, sure) for table in tables]
    annual = [t for t in tables if t.items & MAIN and t.years and not t.heading.is_quarterly]
    month = next((table.heading.month for table in annual if table.heading.month), 12)
    fullest = max((len(t.items) for t in annual if "total_assets" in t.items), default=0)
    usable = [t for t in tables if t.heading.month == month and len(t.items) > FULLER * fullest]
    kept = [t for t in tables if not t.heading.is_quarterly or t in usable]
    for table in (table for table in kept if table.items & MAIN and table.years):
        if latest := table.heading.interim:
            text = (
                f"{table.place}: {latest!r} was left out, since it seems to close part of a year."
            )
            is_plain = len(table.years) > 2  # a run of years, and then the year so far
            remarks.append(Note(text) if is_plain else Doubt("years are full", text, HEAD_IT))
        elif table.heading.is_quarterly:
            remarks.append(Note(f"{table.place}: only the columns for month {month} were read."))
    read = {table.place for table in kept if table.heading.is_quarterly}
    unused = {t.place: t for t in tables if t.heading.is_quarterly and t.place not in read}
    problem = "its dates are less than a year apart"
    return kept + [Draft(table.file, table.place, problem=problem) for table in unused.values()]


def _if_confirmed(table: Draft, sure: set[int]) -> Draft:
    """A date after plain years closes a year if another statement has that year in full."""
    end = table.heading.unsure
    if not end or end.year in sure:
        return table
    heading = replace(table.heading, interim=f"{end}", month=0)
    return replace(table.without({end.year}), heading=heading)


def no_later_than_dated(tables: list[Draft]) -> list[Draft]:
    """A year that had to be guessed is taken to be the latest that another statement names."""
    named = (y for t in tables if t.dated < Dated.NOT_AT_ALL and t.items & MAIN for y in t.years)
    back = max(Period.last_year() - max(named, default=Period.last_year()), 0)
    return [
        t.with_rows(replace(r, values={y - back: v for y, v in r.values.items()}) for r in t.rows)
        if t.dated is Dated.NOT_AT_ALL
        else t
        for t in tables
    ]


def without_forecasts(tables: list[Draft], remarks: Remarks) -> list[Draft]:
    """A model's other sheets repeat its forecast years without saying what they are."""
    dropped = {
        file: _forecasts([t for t in tables if t.file == file and t.items & MAIN], file, remarks)
        for file in dict.fromkeys(table.file for table in tables)
    }
    return [table.without(dropped[table.file]) for table in tables]


def _forecasts(tables: list[Draft], file: str, remarks: Remarks) -> set[int]:
    marked, computed, certain = _planned_years(tables), set[int](), set[int]()
    for table in (table for table in tables if table.years):
        headed, unrounded = table.heading.forecasts, _computed_years(table)
        marked |= {year for year in headed if year > table.years[-1]}
        computed |= unrounded
        if headed and not unrounded and not PLAN.search(table.title):
            certain |= {year for year in table.years if year < min(headed)}
    titled = [
        t.years[-1]
        for t in tables
        if t.section in STATEMENTS and t.years and not _computed_years(t)
    ]
    marked |= {year for year in computed if titled and year > max(titled)}
    if years := ", ".join(map(str, sorted(computed - marked - certain))):
        text = (
            f"In {file} the figures for {years} have endless decimals, unlike those before, so "
            "they were taken for forecasts and left out."
        )
        remarks.append(Doubt("years are actual", text, ROUND_THEM))
    if years := ", ".join(map(str, sorted(marked - certain))):
        text = f"{file}: {years} left out, as forecasts or years that have not ended."
        remarks.append(Note(text))
    return (marked | computed) - certain


def _planned_years(tables: list[Draft]) -> set[int]:
    """The years that only tables titled as forecasts add to the accounts."""
    plans = [table for table in tables if PLAN.search(table.title)]
    actual = [year for table in tables if table not in plans for year in table.years]
    return {year for table in plans for year in table.years if actual and year > max(actual)}


def _computed_years(table: Draft) -> set[int]:
    """Reported figures are rounded. Those that a formula has projected are not."""
    shares = {}
    for year in table.years:
        values = [r.values[year] for r in table.rows if r.item and abs(r.values.get(year, 0)) > 1]
        if len(values) >= 3:
            endless = [v for v in values if abs(v) < 1e10 and abs(v - round(v, 3)) > 1e-5]
            shares[year] = len(endless) / len(values)
    first = next((year for year, share in shares.items() if share > MANY), 0)
    before = [share for year, share in shares.items() if year < first]
    after = [share for year, share in shares.items() if year >= first]
    is_break = len(before) > 1 and max(before) <= FEW and min(after) > MANY
    return {year for year in table.years if is_break and year >= first}

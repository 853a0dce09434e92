"""The user's plan: from typed tables to checked scenarios that follow on from the accounts."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np

from coclib._checks import Floats, InputError
from coclib._files.grid import text_of
from coclib._files.numbers import is_amount
from coclib._files.text import key
from coclib.accounts import Statements
from coclib.accounts.normalising import working_capital
from coclib.appraisal.own_work import OwnPlan, OwnScenario
from coclib.report.own.typed_table import TypedTable, names, scales, typed_tables, words, year_in

NAMES = names(
    year="years;fiscal year;financial year;FY;period;anno;esercizio;Jahr",
    revenue="revenues;sales;net sales;turnover;net revenue;total revenue;ricavi;fatturato;Umsatz;"
    "Umsatzerlöse",
    ebit="operating profit;operating income;operating result;reddito operativo;risultato operativo",
    ebitda="MOL;margine operativo lordo",
    depreciation="D&A;depreciation and amortisation;depreciation and amortization;ammortamenti;"
    "amortisation;amortization;Abschreibungen",
    capex="capital expenditure;capital expenditures;investment;investments;investimenti;"
    "total capex;Investitionen",
    working_capital="net working capital;operating working capital;working capital level;NWC;WC;"
    "capitale circolante;capitale circolante netto;CCN",
    scenario="scenarios;case;scenario name",
    probability="probability %;prob;chance;weight;probabilità",
)
FIGURES = ("revenue", "ebit", "depreciation", "capex", "working_capital")
WANTED = "year, revenue, EBIT, depreciation, capex and working capital (its level)"
SUMMARY = re.compile(
    r"(totale?|summe|sum|average|mean|cagr|notes?|comments?)\b[^a-z]*", re.IGNORECASE
)
CHANCE = re.compile(
    r"probabilit\w+[ :=]*(\d*[.,]?\d+) ?(%?)|(?<![-+\d.,])(\d*[.,]?\d+) ?(%)\)?$", re.IGNORECASE
)
ACTUAL = re.compile(r"\d ?\(?a\)?$|actual|consuntivo", re.IGNORECASE)
IMPLAUSIBLE = 50  # times the accounts' figure, or as many times less
NEAR = 5  # times the accounts' revenue or less: near enough to tell a scale that is not stated
SCALES = {1e3: "thousands", 1e6: "millions"}


@dataclass(frozen=True)
class Row:
    """One year of one scenario. A figure that is not given is NaN."""

    table: TypedTable
    line: int
    year: int
    is_actual: bool
    scenario: str
    probability: float
    figures: dict[str, float]

    def error(self, field: str, fault: str) -> InputError:
        field = field if field in self.table.columns else "ebitda" if field == "ebit" else "revenue"
        return self.table.error(self.line, field, f"of {self.year} {fault}")


def read_rows(source: Any) -> list[Row]:
    """Read a plan's rows, and check all that can be checked without the accounts."""
    tables = typed_tables(source, "plan", NAMES, WANTED)
    plans = [table for table in tables if not _missing(table)]
    rows: list[Row] = []
    for table in plans:
        name, chance = _caption(table, plans)
        rows += _rows(table, name or (rows[-1].scenario if rows else ""), chance)
    last_year = max((row.year for row in rows), default=None)
    for table in sorted(tables, key=lambda table: len(_missing(table))):
        years = (year_in(cell) for cells in table.rows.values() for cell in cells.values())
        is_scenario = len(_missing(table)) == 1 and last_year in years  # and not some other table
        if table.records and (is_scenario or not plans):
            others = ", ".join(map(repr, table.unused[:8]))
            raise InputError(
                f"{table.grid.place} has no {' or '.join(map(words, _missing(table)))}. A plan needs "
                f"{WANTED}; type 0 where there is none."
                + (f" Not understood: {others}." if others else "")
            )
    if not rows:
        raise InputError(f"{tables[0].grid.place} has headings, but no years with figures.")
    return rows


def _missing(table: TypedTable) -> list[str]:
    given = {*table.columns, *(["ebit"] if "ebitda" in table.columns else [])}
    return [field for field in FIGURES if field not in given]


def _year_column(table: TypedTable) -> int:
    """The one so headed; or else the first whose cells are mostly years, under whatever heading."""
    if "year" in table.columns:
        return table.columns["year"]
    columns = {column for cells in table.records.values() for column in cells}
    for column in sorted(columns - {*table.columns.values()}):
        cells = [row[column] for row in table.records.values() if column in row]
        years = [year for cell in cells if (year := _year(text_of(cell))) is not None]
        if len(years) > len(cells) / 2 and (len(years) > 1 or len(table.records) == 1):
            return column
    raise InputError(f"{table.grid.place} has no years. Head them 'year'.")


def _year(text: str) -> int | None:
    numbered = re.fullmatch(r"(?:year|y|anno)? ?(\d\d?)", text, re.IGNORECASE)
    return int(numbered[1]) if numbered else year_in(text)


def _rows(table: TypedTable, scenario: str, chance: float) -> Iterator[Row]:
    """A scenario's name holds until another is given, as it does in a merged cell."""
    column = _year_column(table)
    fields = [field for field in (*FIGURES, "ebitda") if field in table.columns]
    for line, cells in table.records.items():
        scenario, label = table.text(line, "scenario") or scenario, text_of(cells.get(column, ""))
        if any(SUMMARY.fullmatch(text_of(cell)) for cell in (label, cells[min(cells)])):
            continue
        if (year := _year(label)) is None:
            if any(is_amount(cells.get(table.columns[field], "")) for field in fields):
                raise InputError(
                    f"{table.where(line, column)}: {label!r} is not a year. Give the planned years "
                    "only; the years after them are added for you."
                )
            continue
        figures = dict.fromkeys([*FIGURES, "ebitda"], math.nan)
        figures |= {field: table.amount(line, field) for field in fields}
        own = table.ratio(line, "probability")
        is_actual = bool(ACTUAL.search(label))
        yield Row(
            table, line, year, is_actual, scenario, chance if math.isnan(own) else own, figures
        )


def _caption(table: TypedTable, plans: list[TypedTable]) -> tuple[str, float]:
    """One of several tables is a scenario, named by its sheet or by the title above it."""
    shares_sheet = sum(other.grid is table.grid for other in plans) > 1
    titles = [text for text in table.above if CHANCE.sub("", text).strip() and not scales(text)]
    name = "" if len(plans) == 1 else "".join(titles[-1:]) if shares_sheet else table.grid.sheet
    chance, stated = math.nan, [text for text in table.above if "probab" in text.casefold()]
    texts = stated or ([] if "probability" in table.columns else [name])
    if found := next(filter(None, map(CHANCE.search, texts)), None):
        digits, percent = found[1] or found[3], found[2] or found[4]
        chance = float(digits.replace(",", ".")) / (100 if percent else 1)
        name = name.replace(found[0], "").strip(" (),:-–")
    return re.sub(r"^Scenario:? (?=\w\w)", "", name), chance


def plan_for(rows: list[Row], firm: Statements, currency: str) -> OwnPlan:
    """Years that the accounts cover are history. Only their last working capital is used."""
    latest, table = firm.years[-1], rows[0].table
    notes: list[str] = []
    if max(row.year for row in rows) < 100 < latest:  # numbered from the accounts
        rows = [replace(row, year=latest + row.year) for row in rows]
    by_table = [list(own) for _, own in groupby(rows, key=lambda row: id(row.table))]
    rows = [row for own in by_table for row in _in_units(own, firm, currency, notes)]
    history = [row for row in rows if row.year <= latest or row.is_actual]
    groups: dict[str, list[Row]] = {}
    for row in sorted(rows, key=lambda row: row.year):
        if row.year > latest and not row.is_actual:
            groups.setdefault(key(row.scenario), []).append(row)
    if not groups:
        raise InputError(f"{table.grid.place} has no year after {latest}, when the accounts end.")

    first_year = min(planned[0].year for planned in groups.values())
    scenarios = []
    for planned, probability in zip(groups.values(), _probabilities(list(groups.values()))):
        _check_years(planned, first_year)
        before = [row for row in history if row.year == first_year - 1]
        own = [row for row in before if key(row.scenario) == key(planned[0].scenario)]
        scenarios.append(_scenario(planned, (own or before)[:1], probability, firm, notes))
    if others := dict.fromkeys(heading for own in by_table for heading in own[0].table.unused):
        notes.append(f"Not used: {', '.join(others)}.")
    return OwnPlan(table.source, first_year, tuple(scenarios), tuple(dict.fromkeys(notes)))


def _probabilities(groups: list[list[Row]]) -> Floats:
    """As decimals or as percentages. Three times 33% is near enough to the whole."""
    chances = []
    for planned in groups:
        given = [row for row in planned if not math.isnan(row.probability)]
        if not given and len(groups) > 1:
            raise InputError(
                f"{planned[0].table.where(planned[0].line, _chance_column(planned[0]))}: the scenario "
                f"{planned[0].scenario!r} has no probability. Give each scenario one, headed 'probability'."
            )
        for row in given:
            if row.probability < 0 or row.probability != given[0].probability:
                raise InputError(
                    f"{row.table.where(row.line, _chance_column(row))}: a scenario has one probability, "
                    f"from 0 to 100%, but this cell has {row.probability:g}"
                    + (f" after {given[0].probability:g}." if row is not given[0] else ".")
                )
        chances.append(given[0].probability if given else 1.0)
    total = sum(chances)
    if not any(abs(total / whole - 1) <= 0.0101 for whole in (1, 100)):
        row = groups[-1][0]
        listed = ", ".join(
            f"{planned[0].scenario} {c:g}".strip() for planned, c in zip(groups, chances)
        )
        raise InputError(
            f"{row.table.where(row.line, _chance_column(row))}: the probabilities ({listed}) add up to "
            f"{total:g}, and not to 1 or 100%."
        )
    return np.array(chances) / total


def _chance_column(row: Row) -> int:
    columns = row.table.columns
    return columns.get("probability") or columns.get("scenario") or _year_column(row.table)


def _check_years(planned: list[Row], first_year: int) -> None:
    for expected, row in enumerate(planned, first_year):
        if row.year != expected:
            fault = f"{row.year} comes twice" if row.year < expected else f"{expected} is missing"
            of = f" in the scenario {row.scenario!r}" if row.scenario else ""
            if row.year < expected and not of:
                of = ". If there are several scenarios, name them under the heading 'scenario'"
            raise InputError(f"{row.table.where(row.line, _year_column(row.table))}: {fault}{of}.")


def _in_units(rows: list[Row], firm: Statements, currency: str, notes: list[str]) -> list[Row]:
    """One table's rows in whole units, with a guard against a plan that is silently in thousands."""
    latest, actual = firm.years[-1], firm.get("revenue")
    selling = [row for row in rows if row.figures["revenue"] > 0] or rows
    row = min(selling, key=lambda row: abs(row.year - latest))
    named = row.table.currencies(row.line, "revenue")
    if named and currency not in named and not (named == {"$"} and currency.endswith("D")):
        raise row.error("revenue", f"is in {min(named)}, but the accounts are in {currency}")
    planned = row.figures["revenue"]
    if not (planned > 0 and actual > 0) or 1 / IMPLAUSIBLE < planned / actual < IMPLAUSIBLE:
        return rows
    for scale, name in SCALES.items():
        if not row.table.scale_of("revenue") and 1 / NEAR < planned * scale / actual < NEAR:
            notes.append(f"The plan states no scale. It was read in {name}, to fit the accounts.")
            return [replace(r, figures={f: x * scale for f, x in r.figures.items()}) for r in rows]
    raise row.error(
        "revenue",
        f"is {planned:,.0f}, but the accounts have {actual:,.0f} for {latest}. State the scale "
        "in a title, such as 'Amounts in thousands', or give whole units. If the leap is real, start "
        f"the plan with a row for {latest}",
    )


def _scenario(
    planned: list[Row], before: list[Row], probability: float, firm: Statements, notes: list[str]
) -> OwnScenario:
    revenue, depreciation, capex, levels = (
        np.array([_figure(row, field) for row in planned])
        for field in ("revenue", "depreciation", "capex", "working_capital")
    )
    # Costs may be typed with a minus sign. Capex against the usual sign is a sale of assets.
    depreciation, capex = (-x if x.sum() < 0 else x for x in (depreciation, capex))
    ebit = np.array([_ebit(row, charge) for row, charge in zip(planned, depreciation)])
    for row, sales, profit, charge, spent in zip(planned, revenue, ebit, depreciation, capex):
        if sales < 0:
            raise row.error("revenue", "is below zero")
        if profit > sales:
            raise row.error("ebit", f"is {profit:,.0f}, which is more than the revenue")
        if charge < 0:
            raise row.error("depreciation", "has another sign than that of the other years")
        if spent < 0:
            notes.append(
                f"The capex of {row.year} has the opposite sign, so it counts as a sale of assets."
            )
    for field, figures in zip(FIGURES[1:], (ebit, depreciation, capex, levels)):
        past = working_capital(firm) if field == "working_capital" else firm.get(field)
        if 0 < abs(figures).max() < np.fmin(revenue.max() / 2000, abs(past) / IMPLAUSIBLE):
            fault = "looks like a share, or is in another scale than the revenue. Give the amount"
            raise planned[0].error(field, fault)

    last_revenue = firm.get("revenue") if firm.get("revenue") > 0 else 0.0
    opening = before[0].figures["working_capital"] if before else math.nan
    if math.isnan(opening):
        opening, source = working_capital(firm), "that of the accounts"
        if abs(levels[0]) < abs(opening) / 3 and abs(opening) > 0.03 * last_revenue:
            notes.append(
                f"Working capital falls from {opening:,.0f} to {levels[0]:,.0f} in {planned[0].year}, "
                "and the difference counts as cash. If you typed its change, give its level instead."
            )
        if math.isnan(opening):
            opening = levels[0] * last_revenue / revenue[0] if revenue[0] else 0.0
            source = "the same share of revenue as in its first year"
        notes.append(
            f"The plan gives no working capital for {planned[0].year - 1}, so it starts from "
            f"{opening:,.0f}, {source}. To start from another figure, add a row for that year."
        )
    if before and before[0].figures["revenue"] > 0:
        last_revenue = before[0].figures["revenue"]
    return OwnScenario(
        name=planned[0].scenario or "Your plan",
        probability=float(probability),
        revenue=np.append(last_revenue, revenue),
        ebit=ebit,
        depreciation=depreciation,
        capex=capex,
        working_capital=np.append(opening, levels),
    )


def _figure(row: Row, field: str) -> float:
    if math.isnan(figure := row.figures[field]):
        raise row.error(field, "is empty. Type 0 if there is none")
    return figure


def _ebit(row: Row, depreciation: float) -> float:
    """EBITDA may stand in for EBIT. If both are given, they must agree but for rounding."""
    from_ebitda = row.figures["ebitda"] - depreciation
    if math.isnan(row.figures["ebit"]) and not math.isnan(from_ebitda):
        return _figure(row, "ebitda") - depreciation
    ebit = _figure(row, "ebit")
    if abs(ebit - from_ebitda) > 0.005 * row.figures["revenue"]:
        raise row.error(
            "ebit", f"is {ebit:,.0f}, but EBITDA less depreciation is {from_ebitda:,.0f}"
        )
    return ebit

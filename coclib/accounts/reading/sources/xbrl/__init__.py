"""Filed accounts in XBRL: Italian (itcc-ci) in full, abridged or micro form, and British."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date

from coclib._checks import InputError
from coclib._files.opening import Markup
from coclib._files.remarks import Doubt, Remarks
from coclib.accounts.reading import remedies
from coclib.accounts.reading.model import Row, Table
from coclib.accounts.reading.sources.xbrl.concepts import (
    GROUP,
    INCLUDED_IN,
    RESTATED,
    names_of,
    suffix,
)
from coclib.accounts.reading.sources.xbrl.creditors import account_for
from coclib.accounts.reading.sources.xbrl.facts import Fact, read_facts
from coclib.accounts.reading.vocabulary.names import Name

GROUP_TITLE = re.compile(r"(?i)consolidated (balance sheet|statement of financial position)")
CURRENCY = re.compile("[A-Z]{3}")
FEWEST_FACTS = 0.2  # at a closing date, against the fullest. An opening balance has fewer
FULL_YEAR = range(341, 380)  # days
FIRST_WEEK = 7  # a year of 52 weeks that ends by this day of January belongs to the year before
# A British balance sheet has no total of its assets. Each subtotal, and what stands in for it:
ASSETS = {
    "FixedAssets": "IntangibleAssets IntangibleFixedAssets PropertyPlantEquipment TangibleFixedAssets "
    "InvestmentsFixedAssets InvestmentProperty",
    "CurrentAssets": "TotalInventories StocksInventory Debtors CashBankOnHand CashBankInHand",
    "PrepaymentsAccruedIncomeNotExpressedWithinCurrentAssetSubtotal": "",
    "CalledUpShareCapitalNotPaidNotExpressedAsCurrentAsset": "",
}


def is_xbrl(file: Markup) -> bool:
    return bool(re.search(r"<(\w+:)?(xbrl|non[Ff]raction)\b", file.text))


def read_xbrl(file: Markup) -> tuple[Table, Remarks]:
    """One row for each concept, and for each item that the concept counts towards."""
    is_italian, is_british = "/itcc/ci/" in file.text, "frc.org" in file.text
    taxonomy, remarks = "it" if is_italian else "en", Remarks()
    facts, firm = read_facts(file)
    facts = _of_the_whole_firm(file, facts, remarks, is_british=is_british)
    currencies = Counter(fact.unit for fact in facts if CURRENCY.fullmatch(fact.unit))
    currency = max(currencies, key=currencies.__getitem__, default="EUR" if is_italian else "")
    facts = _usable(file.name, facts, taxonomy, currency, remarks)
    rows = _rows(file.name, _by_label_and_year(file.name, facts, remarks), taxonomy, remarks)
    if not any(row.tag for row in rows):
        faults = "".join(f" {remark.text}" for remark in remarks)
        raise InputError(
            f"{file.name} is XBRL, but not of Italian or British company accounts. Copy its figures "
            f"into the template.{faults}"
        )
    table = Table(
        file.name,
        file.name,
        (*rows, *_british_assets(rows)),
        currency=currency,
        firm=firm,
        country="Italy" if is_italian else "United Kingdom" if is_british else "",
        is_ordered=False,
        is_tagged=True,
    )
    debt, of_creditors = account_for(table, is_italian=is_italian)
    return replace(table, rows=(*table.rows, *debt)), remarks + of_creditors


def _of_the_whole_firm(
    file: Markup, facts: list[Fact], remarks: Remarks, *, is_british: bool
) -> list[Fact]:
    """The group's facts before its parent's, less the details of the notes."""
    facts = [fact for fact in facts if None not in map(suffix, fact.context.members)]
    of_group = [fact for fact in facts if GROUP in fact.context.members]
    if not of_group and is_british and GROUP_TITLE.search(file.text):
        text = (
            f"{file.name} shows a group's accounts, but only the parent company's figures are tagged, "
            "and those were read. For the group, copy its figures into the template."
        )
        remarks.append(Doubt("every statement is read", text))
    return of_group or facts


def _label(fact: Fact) -> str:
    return fact.concept + "".join(sorted({suffix(member) or "" for member in fact.context.members}))


def _usable(
    name: str, facts: list[Fact], taxonomy: str, currency: str, remarks: Remarks
) -> list[Fact]:
    """The facts that have a date and, if they are amounts of money, are in the main currency."""
    kept, lost = [], []
    for fact in facts:
        is_money = any(tag.item != "employees" for tag in names_of(taxonomy, _label(fact)))
        must_fit = currency and (is_money or CURRENCY.fullmatch(fact.unit))
        if fact.context.end and (fact.unit in ("", currency) or not must_fit):
            kept.append(fact)
        elif is_money:
            lost.append(fact)
    read = {(fact.concept, fact.context) for fact in kept}
    if missing := [*{f.concept: None for f in lost if (f.concept, f.context) not in read}]:
        text = (
            f"In {name} these lack a valid date, or an amount in {currency or 'money'}: "
            f"{', '.join(missing[:5])}. Some figures, or a whole year, may be missing."
        )
        remarks.append(Doubt("cells hold amounts", text))
    return kept


def _fiscal_year(end: date) -> int:
    return end.year - 1 if end.month == 1 and end.day <= FIRST_WEEK else end.year


def _closing_dates(name: str, facts: list[Fact], remarks: Remarks) -> dict[date, int]:
    """For each year, the date with the most facts."""
    counts = Counter(fact.context.end for fact in facts if fact.context.end)
    closing: dict[int, date] = {}
    for end, count in counts.most_common():
        if count >= FEWEST_FACTS * max(counts.values()):
            taken = closing.setdefault(year := _fiscal_year(end), end)
            if (end - taken).days > FIRST_WEEK:
                text = f"{name} has figures at {taken} and at {end}. The later ones were left out."
                remarks.append(Doubt("years are full", text, years=(year,)))
    return {end: year for year, end in closing.items()}


def _by_label_and_year(
    name: str, facts: list[Fact], remarks: Remarks
) -> dict[str, dict[int, list[Fact]]]:
    """The facts at the closing dates. Opening balances, and quarters beside a year, are left out."""
    found: dict[str, dict[int, list[Fact]]] = defaultdict(lambda: defaultdict(list))
    for end, year in _closing_dates(name, facts, remarks).items():
        own = [fact for fact in facts if fact.context.end == end]
        days = {start: (end - start).days for fact in own if (start := fact.context.start)}
        start = min(days, key=lambda day: abs(days[day] - 365), default=end)
        if start < end and days[start] not in FULL_YEAR:
            text = f"In {name} the period from {start} to {end} is not twelve months long."
            remarks.append(Doubt("years are full", text, years=(year,)))
        for fact in own:
            if fact.context.start in (None, end, start):
                found[_label(fact)][year].append(fact)
    return found


def _rows(
    name: str, facts: dict[str, dict[int, list[Fact]]], taxonomy: str, remarks: Remarks
) -> list[Row]:
    rows = []
    for label, by_year in facts.items():
        best = {year: min(rivals, key=_preference) for year, rivals in by_year.items()}
        values = {y: fact.value for y, fact in best.items() if not isinstance(fact.value, str)}
        unreadable = {y: fact.value for y, fact in best.items() if isinstance(fact.value, str)}
        row, tags = Row(f"{name}, {label}", label, values, unreadable), names_of(taxonomy, label)
        if INCLUDED_IN.get(label) in facts:
            row, tags = replace(row, left_out=f"counted in {INCLUDED_IN[label]}"), ()
        rows += [replace(row, tag=tag) for tag in tags] or [row]
        for year, value in values.items():
            if tags and (other := _contradiction(best[year], by_year[year])):
                text = (
                    f"{name} gives {label} for {year} both as {value:,.0f} and as {other.value:,.0f}. "
                    "The first was taken."
                )
                remedy, item = remedies.give(tags[0].item), tags[0].item
                remarks.append(Doubt("one figure for each item", text, remedy, (year,), item))
    return rows


def _preference(fact: Fact) -> tuple[bool, bool, int, float]:
    """Ranks rival facts: a number first, then restated, then with no dimension, then precise.

    Even a neutral dimension may cover only a part of the firm.
    """
    members = fact.context.members
    neutral = sum(not suffix(member) for member in members - {RESTATED})
    return isinstance(fact.value, str), RESTATED not in members, neutral, fact.rounding


def _contradiction(taken: Fact, rivals: list[Fact]) -> Fact | None:
    """A duplicate that differs by more than its rounding."""
    for other in rivals:
        if isinstance(other.value, str) or isinstance(taken.value, str):
            continue
        is_duplicate = other.context.members == taken.context.members
        if is_duplicate and abs(other.value - taken.value) > other.rounding:
            return other
    return None


def _british_assets(rows: list[Row]) -> list[Row]:
    given = {row.label: row for row in rows}
    if not given.keys() & {"CurrentAssets", *ASSETS["CurrentAssets"].split()}:
        return []
    return [
        replace(given[concept], tag=Name("total_assets", 3, concept))
        for subtotal, parts in ASSETS.items()
        for concept in ([subtotal] if subtotal in given else parts.split())
        if concept in given
    ]

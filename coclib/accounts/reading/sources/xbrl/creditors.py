"""Whether the creditors that a filing names make up all that it owes."""

import re
from collections import defaultdict
from dataclasses import dataclass

from coclib._files.remarks import Doubt, Note, Remarks
from coclib.accounts.reading import remedies
from coclib.accounts.reading.model import Row, Table
from coclib.accounts.reading.sources.xbrl.concepts import WORDS
from coclib.accounts.reading.vocabulary.names import Name

MATERIAL = 0.01  # of the assets
DEBTS = {"financial_debt", "short_term_debt", "long_term_debt"}
NOT_DEBT = re.compile(
    r"TradeCreditors\w*|OtherCreditors\w*|\w*TaxationSocialSecurity\w*|\w*Tax\w*Payable"
    r"|AccruedLiabilities(DeferredIncome)?|AccrualsDeferredIncome"
    r"|DeferredIncome|PaymentsReceivedOnAccount|\w*Dividends\w*Payable|GovernmentGrants\w*"
)
KIND = (
    r"(?P<kind>Obbligazioni(Convertibili)?|DebitiVerso\w+?|Acconti|DebitiRappresentatiTitoliCredito"
    r"|DebitiTributari|AltriDebiti)"
)
# Where an Italian filing gives each kind of debt: the balance sheet, and then the notes' tables.
ITALIAN_TABLES = [
    rf"Debiti{KIND}Totale\w+",
    rf"Debiti{KIND}Esigibili(Entro|Oltre)EsercizioSuccessivo",
    rf"{KIND}ValoreFineEsercizio",
    rf"{KIND}QuotaScadente(Entro|Oltre)Esercizio",
    rf"(Totale)?Debiti(Non)?AssistitiGaranzieReali{KIND}",
]
ITALIAN_GROUP = re.compile("Controlla|Collegate")
Figures = dict[str, float]  # of one year, by label


@dataclass(frozen=True)
class Creditors:
    total: float | None
    named: float  # lenders and all other known kinds
    lenders: float
    group: float  # owed to group companies

    def are_named(self, tolerance: float) -> bool:
        return (
            self.total is not None and self.named > 0 and abs(self.total - self.named) <= tolerance
        )


def account_for(table: Table, *, is_italian: bool) -> tuple[list[Row], Remarks]:
    """A row for the financial debt if only the creditors' sum shows it; and what is in doubt."""
    by_year = {y: (_italian if is_italian else _british)(table, y) for y in table.years}
    by_year = {year: found for year, found in by_year.items() if found.total or found.group}
    if not by_year:
        return [], []
    year = max(by_year)
    remarks = _remarks(table, year, by_year[year], is_italian=is_italian)
    debts = {y: c.lenders for y, c in by_year.items() if c.are_named(_material(table, y, c))}
    if year not in debts or _tagged(table, year, {"financial_debt"}):
        return [], remarks
    label = "Lenders among the named creditors"
    return [Row(f"{table.file}, {label}", label, debts, tag=Name("financial_debt", 3))], remarks


def _remarks(table: Table, year: int, owed: Creditors, *, is_italian: bool) -> Remarks:
    material, rest = _material(table, year, owed), (owed.total or 0) - owed.named
    remarks, doubts = Remarks(), []
    if rest > material and (owed.named or not is_italian):
        doubts.append(f"{rest:,.0f} of the creditors of {year} is not named, and may be loans.")
    to_group = f"{owed.group:,.0f} is owed to group companies in {year}"
    if is_italian and owed.group > material:
        doubts.append(f"{to_group}. It was not counted as financial debt, but may be loans.")
    elif owed.group and not is_italian:
        remarks.append(Note(f"In {table.file} {to_group}. It was counted as financial debt."))
    give = remedies.give("financial_debt")
    return remarks + [
        Doubt("no debt is left out", f"In {table.file} {text}", give, about="financial_debt")
        for text in doubts
    ]


def _material(table: Table, year: int, owed: Creditors) -> float:
    return MATERIAL * (sum(_tagged(table, year, {"total_assets"}).values()) or owed.total or 0)


def _figures(table: Table, year: int) -> Figures:
    return {row.label: row.values[year] for row in table.rows if year in row.values}


def _tagged(table: Table, year: int, items: set[str]) -> Figures:
    rows = (row for row in table.rows if row.tag and row.tag.item in items)
    return {row.label: row.values[year] for row in rows if year in row.values}


def _british(table: Table, year: int) -> Creditors:
    figures = {label: abs(value) for label, value in _figures(table, year).items()}

    def of_both_terms(concept: str) -> float:
        terms = [figures[label] for t in (".short", ".long") if (label := concept + t) in figures]
        return sum(terms) if terms else figures.get(concept, 0)

    older = sum(figures.get(f"CreditorsDue{term}OneYear", 0) for term in ("Within", "After"))
    concepts = {label.partition(".")[0] for label in figures}
    others = sum(of_both_terms(concept) for concept in concepts if NOT_DEBT.fullmatch(concept))
    loans = {label: figures[label] for label in _tagged(table, year, DEBTS)}
    leases = sum(figures[label] for label in _tagged(table, year, {"leases"}))
    lenders = sum(loans.values())
    group = sum(value for label, value in loans.items() if "GroupUndertakings" in label)
    return Creditors(
        of_both_terms("Creditors") or older or None, lenders + leases + others, lenders, group
    )


def _italian(table: Table, year: int) -> Creditors:
    figures, kinds = _figures(table, year), Figures()
    for pattern in ITALIAN_TABLES:
        listed: Figures = defaultdict(float)
        for label, value in figures.items():
            if found := re.fullmatch(pattern, label):
                listed[found["kind"]] += value
        kinds = listed | kinds
    lenders = sum(v for kind, v in kinds.items() if re.fullmatch(WORDS["lenders"], f"Debiti{kind}"))
    group = sum(value for kind, value in kinds.items() if ITALIAN_GROUP.search(kind))
    return Creditors(figures.get("TotaleDebiti"), sum(kinds.values()), lenders, group)

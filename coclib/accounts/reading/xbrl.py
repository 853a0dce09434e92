"""Italian filed accounts: XBRL instances of the itcc-ci taxonomy, in full or abridged form."""

import math
import re
from datetime import date
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from coclib._checks import InputError
from coclib.accounts.reading.labels import Labels, Match
from coclib.accounts.reading.rows import Row, Sheet

LENDERS = (
    "Debiti(DebitiVersoBanche|Obbligazioni(Convertibili)?|DebitiVersoSociFinanziamenti"
    "|DebitiVersoAltriFinanziatori)"
)
WITHIN, BEYOND = "EsigibiliEntroEsercizioSuccessivo", "EsigibiliOltreEsercizioSuccessivo"
DEPRECIATION = "CostiProduzioneAmmortamentiSvalutazioni"
# For each item, patterns of concepts in order of preference. A pattern that starts with "+" may
# match several concepts, which are added up.
CONCEPTS = {
    "revenue": ["ValoreProduzioneRicaviVenditePrestazioni"],
    "value_of_production": ["TotaleValoreProduzione"],
    "rent": ["CostiProduzioneGodimentoBeniTerzi"],
    "depreciation": [
        f"{DEPRECIATION}TotaleAmmortamentiSvalutazioni",
        f"+{DEPRECIATION}AmmortamentoImmobilizzazioni(Imm|M)ateriali",
    ],
    "ebit": ["DifferenzaValoreCostiProduzione"],
    "interest_income": [
        "ProventiOneriFinanziariAltriProventiFinanziariTotaleAltriProventiFinanziari"
    ],
    "interest_expense": [
        "ProventiOneriFinanziariInteressiAltriOneriFinanziariTotaleInteressiAltriOneriFinanziari"
    ],
    "pretax_income": ["RisultatoPrimaImposte"],
    "income_tax": [r"ImposteRedditoEsercizioCorrentiDifferiteAnticipateTotaleImposte\w+"],
    "net_income": ["UtilePerditaEsercizio"],
    "cash": ["TotaleDisponibilitaLiquide"],
    "receivables": ["CreditiVersoClientiTotaleCreditiVersoClienti", "TotaleCrediti"],
    "inventory": ["TotaleRimanenze"],
    "current_assets": ["TotaleAttivoCircolante"],
    "ppe": ["TotaleImmobilizzazioniMateriali"],
    "fixed_assets": ["TotaleImmobilizzazioni"],
    "total_assets": ["TotaleAttivo"],
    "payables": ["DebitiDebitiVersoFornitoriTotaleDebitiVersoFornitori"],
    "short_term_debt": [f"+{LENDERS}{WITHIN}"],
    "long_term_debt": [f"+{LENDERS}{BEYOND}"],
    "financial_debt": [rf"+{LENDERS}Totale\w+"],
    "current_liabilities": [f"Debiti{WITHIN}", rf"+Debiti\w+{WITHIN}"],
    "debts": ["TotaleDebiti"],
    "paid_in_capital": ["+PatrimonioNetto(Capitale|RiservaSoprapprezzoAzioni)"],
    "retained_earnings": [
        "+PatrimonioNetto(RiservaLegale|RiserveStatutarie|UtiliPerditePortatiNuovo"
        "|UtilePerditaEsercizio|AltreRiserveDistintamenteIndicateRiservaStraordinaria|AltreRiserve)"
    ],
    "equity": ["TotalePatrimonioNetto"],
    "liabilities_and_equity": ["TotalePassivo"],
    "operating_cash_flow": ["FlussoFinanziarioAttivitaOperativa"],
    "capex": [
        "+FlussiFinanziariDerivantiAttivitaInvestimentoImmobilizzazioni(Imm|M)aterialiInvestimenti"
    ],
    "dividends": [r"\w*DividendiAccontiDividendiPagati"],
    "employees": ["TotaleDipendentiNumeroMedio"],
}


def is_xml(content: bytes) -> bool:
    return content[:400].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")


def read_xbrl(name: str, content: bytes, labels: Labels, notes: list[str]) -> Sheet:
    root = _parse(name, content)
    years = {c.get("id"): _year(name, c, notes) for c in root.iterfind("{*}context")}
    sheet, rows = Sheet(name, currency="EUR"), dict[str, list[Row]]()
    for fact in root:  # direct children only: the notes' own tables nest their figures
        concept, text = fact.tag.rpartition("}")[2], (fact.text or "").strip()
        if concept == "DatiAnagraficiDenominazione":
            sheet.name = text
        year = years.get(fact.get("contextRef"))
        if "/itcc/ci/" not in fact.tag or not (fact.get("unitRef") and year and text):
            continue
        if concept not in rows:
            own = labels.own(concept)
            matches = [own] if own else _matches(concept)
            rows[concept] = [Row(name, concept, match, scale=1) for match in matches]
            sheet.rows += rows[concept] or [Row(name, concept, note="not needed")]
        for row in rows[concept]:
            value = float(text) if re.fullmatch(r"[-+]?\d+(\.\d*)?", text) else math.nan
            if not math.isfinite(value):
                raise InputError(f"{name}: {concept} for {year} is {text!r:.40}, not an amount.")
            if row.values.setdefault(year, value) != value:
                raise InputError(f"{name}: {concept} has two different figures for {year}.")
    if not rows:
        raise InputError(
            f"{name} is XML, but not Italian filed accounts (XBRL, itcc-ci). If it is a table "
            "from a web page, open it in a spreadsheet program and save it as xlsx."
        )
    return sheet


def _parse(name: str, content: bytes) -> Element:
    try:
        root: Element = ElementTree.fromstring(content.lstrip(b" \t\r\n"))
    except DefusedXmlException:
        raise InputError(f"{name} declares XML entities, which are refused.") from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(f"{name} is not well-formed XBRL: {error}.") from None
    return root


def _matches(concept: str) -> list[Match]:
    """A concept may count twice: a bank overdraft is short-term debt and a current liability."""
    return [
        Match(item, rank, part=concept * pattern.startswith("+"))
        for item, patterns in CONCEPTS.items()
        for rank, pattern in enumerate(patterns, 1)
        if re.fullmatch(pattern.lstrip("+"), concept)
    ]


def _year(name: str, context: Element, notes: list[str]) -> int | None:
    """The year of a context; None for one that covers only a segment of the firm."""
    if context.find(".//{*}explicitMember") is not None:
        return None
    try:
        start, end, instant = (
            date.fromisoformat(text.strip()[:10]) if text else None
            for text in (
                context.findtext(f".//{{*}}{t}") for t in ("startDate", "endDate", "instant")
            )
        )
    except ValueError as error:
        raise InputError(
            f"{name}: context {context.get('id')!r} has a bad date ({error})."
        ) from None
    if start and end and not 340 < (end - start).days < 380:
        notes.append(
            f"Check: in {name} the period from {start} to {end} is not twelve months long."
        )
    closing = end or instant
    return closing.year if closing else None

"""The user's comparables: listed firms, which give a beta and a multiple, and sales of private ones."""

import math
import re
from typing import Any, Literal

import pandas as pd

from coclib._checks import InputError
from coclib._files.numbers import is_amount
from coclib._files.text import key
from coclib.accounts.reading.vocabulary.titles import currency_in
from coclib.appraisal.own_work import OwnPeers
from coclib.equity.private import TYPICAL
from coclib.report.own.typed_table import TypedTable, names, typed_tables

NAMES = names(
    name="firm;company;peer;comparable;target;company name;società;azienda;Firma;Unternehmen",
    kind="type",
    beta="levered beta;equity beta;raw beta;beta 2y;beta 5y;beta 5y monthly",
    debt_to_equity="D/E;debt/equity;debt-equity ratio;D/E ratio;D/E %;debt/equity %;debt to equity %",
    cash_to_value="cash/value;cash/firm value;cash to value %;cash/value %",
    debt="total debt;financial debt",
    cash="cash and equivalents",
    market_cap="market capitalisation;market capitalization;market equity;market value of equity",
    enterprise_value="EV",
    price="deal value;transaction value;purchase price;price paid;prezzo;Kaufpreis",
    stake="stake %;stake acquired;% acquired;quota",
    earn_out="earn-outs",
    ebitda="MOL;EBITDA LTM;LTM EBITDA",
    ebit="operating profit;operating income",
    multiple="EV/EBITDA;EV to EBITDA;EV/EBITDA (x);EBITDA multiple;multiple (x);price/EBITDA;"
    "EV/EBITDA LTM;EV/LTM EBITDA;EV/EBITDA TTM",
    currency="valuta",
)
WANTED = "beta and debt_to_equity for listed firms, or price and EBITDA for sales"
KINDS: dict[str, Literal["listed", "deal"]] = {
    **dict.fromkeys(["listed", "public", "traded", "trading", "quoted", "quotata"], "listed"),
    **dict.fromkeys(["deal", "sale", "private", "transaction", "acquisition", "manda"], "deal"),
}
SUMMARY = re.compile(
    r"\b(mean|mediana?|average|avg|percentile|quartile|st(andar)?d?\W*dev\w*|mittelwert|durchschnitt)\b"
    r"|^(totale?|sum|min(imum)?|max(imum)?|high(est)?|low(est)?|media)\W*$",
    re.IGNORECASE,
)
LISTED = re.compile(r"(?<!no[nt].)\b(listed|trading|quoted|quotate)\b", re.IGNORECASE)
OF_LISTED = ("beta", "market_cap", "debt_to_equity")
OF_SIZE = ("ebitda", "ebit", "enterprise_value", "price")
LEAST_EBITDA, MOST_EBITDA = 1e4, 1e11  # beyond them, a sale is in another scale


def read_peers(source: Any) -> OwnPeers:
    betas, multiples, deals = {}, {}, {}
    notes: list[str] = []
    tables = typed_tables(source, "peers", NAMES, WANTED)
    seen: set[str] = set()
    for table in tables:
        firms = _firms(table, len(seen), notes)
        listed = [line for line in firms if _given(table, line, *OF_LISTED)]
        for line, name in firms.items():
            if key(name) in seen:
                raise InputError(
                    f"{table.where(line, min(table.records[line]))}: {name!r} comes twice."
                )
            seen.add(key(name))
            is_listed = _kind(table, line, listed) == "listed"
            multiple = _multiple(table, line, is_listed)
            if is_listed and not math.isnan(table.ratio(line, "beta")):
                betas[name] = _beta(table, line)
            if not multiple > 0:
                if name not in betas or multiple <= 0:
                    notes.append(f"{name} has no profit or no price, so it gives no multiple.")
            elif is_listed:
                multiples[name] = multiple
            else:
                deals[name] = _deal(table, line, multiple)
        if table.unused:
            notes.append(f"Not used: {', '.join(table.unused)}.")
    if not (betas or multiples or deals):
        raise InputError(f"{tables[0].grid.file} has no firm that can be used. It needs {WANTED}.")
    return OwnPeers(
        name=tables[0].source,
        betas=_frame(betas, ["beta", "debt_to_equity", "cash_to_value"]),
        multiples=pd.Series(multiples, dtype=float),
        deals=_frame(deals, ["ebitda", "currency", "multiple"]),
        notes=tuple(notes),
    )


def _frame(rows: dict[str, Any], columns: list[str]) -> pd.DataFrame:
    return pd.DataFrame(list(rows.values()), index=list(rows), columns=columns)


def _firms(table: TypedTable, before: int, notes: list[str]) -> dict[int, str]:
    """The name on each line that is a firm. Among named firms, a line without one is a summary."""
    figures = [field for field in table.columns if field != "name"]
    lines = [line for line in table.records if any(table.text(line, f) for f in figures)]
    named = {line: _name(table, line) for line in lines}
    if not any(named.values()):
        return {line: f"Firm {number}" for number, line in enumerate(lines, before + 1)}
    firms = {line: name for line, name in named.items() if name and not SUMMARY.search(name)}
    if others := [named[line] or "a line without a name" for line in lines if line not in firms]:
        notes.append(f"Not taken for a firm: {', '.join(others)}.")
    return firms


def _name(table: TypedTable, line: int) -> str:
    """If nothing stands under "name", the record's first text that has no other use."""
    used = table.columns.values()
    texts = (c for at, c in table.records[line].items() if isinstance(c, str) and at not in used)
    return table.text(line, "name") or next((t for t in texts if not is_amount(t)), "")


def _given(table: TypedTable, line: int, *fields: str) -> list[str]:
    return [field for field in fields if re.search(r"\d", table.text(line, field))]


def _kind(table: TypedTable, line: int, listed: list[int]) -> Literal["listed", "deal"]:
    """Beside listed firms, a sale is a line with a price or a size of a kind that none of them has."""
    if stated := table.text(line, "kind"):
        word = key(stated).removesuffix("s").removesuffix("firm").removesuffix("company")
        if word not in KINDS:
            raise table.error(line, "kind", f"is {stated!r}. Write listed or deal")
        return KINDS[word]
    if not listed:
        return "listed" if LISTED.search(" ".join([table.grid.sheet, *table.above])) else "deal"
    if line in listed or not (own := _given(table, line, *OF_SIZE)):
        return "listed"
    if all(any(_given(table, other, field) for other in listed) for field in own):
        raise table.error(
            line, own[0], "could be a listed firm's or a sale's. Say which, under 'kind'"
        )
    return "deal"


def _beta(table: TypedTable, line: int) -> tuple[float, float, float]:
    beta = table.ratio(line, "beta")
    if not -1 < beta <= 5:
        raise table.error(line, "beta", f"is {beta:g}, and should lie between -1 and 5")
    debt, equity, cash = (table.amount(line, field) for field in ("debt", "market_cap", "cash"))
    gearing = _share(table, line, "debt_to_equity", below=9.5)
    if math.isnan(gearing):
        if not (debt >= 0 and equity > 0):
            raise table.error(
                line,
                "debt_to_equity" if "debt_to_equity" in table.columns else "beta",
                "cannot be used: a beta needs its firm's debt_to_equity, or its debt and market_cap. "
                "Type 0 if it has no debt",
            )
        gearing = debt / equity
    cash_share = _share(table, line, "cash_to_value", below=1)
    if math.isnan(cash_share):
        cash_share = cash / (equity * (1 + gearing)) if cash > 0 and equity > 0 else 0.0
        if cash_share >= 1:
            raise table.error(line, "cash", "is more than the firm's whole value")
    return beta, gearing, cash_share


def _share(table: TypedTable, line: int, field: str, below: float) -> float:
    """Under a heading with a percent sign, 40 is 40%. But a spreadsheet stores 120% as 1.2."""
    value = table.ratio(line, field)
    if "%" in table.heading(field) and "%" not in table.text(line, field):
        if any(table.ratio(other, field) >= below for other in table.records):
            value /= 100
        elif value > 3:
            fault = (
                f"could be {value:g}% or {value:.0%}. Give it as a decimal, and head it without %"
            )
            raise table.error(line, field, fault)
    if value < 0 or value >= below:
        advice = f"For {value:g}%, write {value / 100:g}" if value > 0 else "It cannot be negative"
        raise table.error(line, field, f"is {value:g}. {advice}")
    return value


def _ebitda(table: TypedTable, line: int) -> float:
    ebitda = table.amount(line, "ebitda")
    return table.amount(line, "ebit") / TYPICAL.ebit_share if math.isnan(ebitda) else ebitda


def _price(table: TypedTable, line: int, is_listed: bool) -> float:
    """The price of the whole business. As in the default table, half of an earn-out counts."""
    price = table.amount(line, "enterprise_value")
    if is_listed:  # where a "price" would be that of one share
        cash = table.amount(line, "cash")
        worked_out = table.amount(line, "market_cap") + table.amount(line, "debt")
        return worked_out - (cash if cash > 0 else 0) if math.isnan(price) else price
    earn_out = table.amount(line, "earn_out")
    if math.isnan(price):
        price, stake = table.amount(line, "price"), table.ratio(line, "stake")
        if price > 0 and stake > 0 and stake not in (1, 100):
            raise table.error(line, "price", "is that of a stake. Give the whole firm's, headed EV")
    return price + (earn_out / 2 if earn_out > 0 else 0)


def _multiple(table: TypedTable, line: int, is_listed: bool) -> float:
    """NaN if it is not known, and 0 or less for a loss-maker."""
    field, multiple = "multiple", table.ratio(line, "multiple")
    if math.isnan(multiple):
        field = "ebitda" if table.text(line, "ebitda") else "ebit"
        ebitda = _ebitda(table, line)
        multiple = 0.0 if ebitda <= 0 else _price(table, line, is_listed) / ebitda
    elif not is_listed and (ebitda := table.amount(line, "ebitda")) > 0:
        paid = _price(table, line, is_listed) / ebitda
        if abs(paid - multiple) > 0.2 * multiple and paid > 0:
            raise table.error(line, field, f"is {multiple:g}, but price over EBITDA is {paid:.3g}")
    if 0 < multiple < 0.5 or multiple > (200 if is_listed else 100):
        fault = f"gives a price of {multiple:.3g} times EBITDA. Check the units of both"
        raise table.error(line, field, fault)
    return multiple


def _deal(table: TypedTable, line: int, multiple: float) -> tuple[float, str, float]:
    """One sale, with its size: its multiple is compared only with those of firms as large."""
    ebitda = _ebitda(table, line)
    if math.isnan(ebitda):
        ebitda = _price(table, line, is_listed=False) / multiple
    if math.isnan(ebitda):
        raise table.error(
            line,
            "multiple",
            "has no size beside it. For a sale, give its EBITDA too; for a listed firm, write listed "
            "under the heading kind",
        )
    field = _given(table, line, *OF_SIZE)[0]
    if not LEAST_EBITDA <= ebitda <= MOST_EBITDA:
        raise table.error(
            line,
            field,
            f"is {table.amount(line, field):,.10g}. Give whole units, or state the scale in a title or "
            "a heading, such as 'EBITDA (millions)'",
        )
    stated, named = table.text(line, "currency"), table.currencies(line, field)
    around = named.pop().replace("$", "USD") if len(named) == 1 else ""
    return ebitda, currency_in(stated) or stated.upper() or around, multiple

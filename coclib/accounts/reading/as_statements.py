"""The figures as `Statements`, with an account of what became of every row."""

import math
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from coclib._checks import InputError, RangeWarning
from coclib._files.remarks import Doubt, Remarks, Unclear
from coclib.accounts import checks
from coclib.accounts.evidence import ROUGH, FromFiles
from coclib.accounts.items import LABELS
from coclib.accounts.reading import remedies
from coclib.accounts.reading.items.doubts import KEY_ITEMS
from coclib.accounts.reading.items.merging import Merged
from coclib.accounts.reading.model import Figure, Figures, Node, Proof, Role, Row, Statement, Table
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.accounts.reading.yearly_amounts import plus
from coclib.accounts.statements import IDENTITIES, SOURCE_COLUMNS, Statements

# A net income after minorities' and others' shares.
AFTER_OTHERS = re.compile("(?i)common|attributable")
# Each is a total, and then its parts.
SUMS: list[tuple[str, ...]] = [
    *(identity[:3] for identity in IDENTITIES),
    ("liabilities_and_equity", "total_liabilities", "equity"),
    ("total_assets", "liabilities_and_equity"),
]
STATES: dict[str, str] = {
    Proof.DOUBTFUL: "Doubtful",
    Proof.TYPED: "Typed",
    Proof.PROVED: "Proved by a sum",
    Proof.STATED: "Stated, with no sum to prove it",
}
WHY_NOT: dict[str, str] = {
    Role.UNEXPLAINED: "not a known name, so unexplained",
    Role.VAGUE: "not a known name",
    Role.SUBTOTAL: "a subtotal",
    Role.PROFIT: "a step on the way to the net income",
    Role.MEMO: "for information, or left out by your mapping",
    Role.MAYBE_DEBT: "not counted as debt, though it may be",
    Role.COST: "an operating cost",
    Role.EQUITY_PART: "a part of the equity",
}


def as_statements(
    figures: Figures,
    tables: Sequence[Table],
    trees: Sequence[Statement],
    merged: Merged,
    remarks: Remarks,
) -> Statements:
    figures = {item: figure for item, figure in figures.items() if item in LABELS and figure.values}
    rows = {row for figure in figures.values() for row in figure.rows}
    used = [table for table in tables if not rows.isdisjoint(table.rows)]
    remarks = [*remarks, *_differing("firms", [t.firm for t in used])]
    remarks += _differing("currencies", [t.currency for t in used])
    given = {item: dict(figure.values) for item, figure in figures.items()}
    if _debt_is_its_terms(figures):  # so that it follows when a user changes one of them
        del given["financial_debt"]
    frame = pd.DataFrame(given)
    with warnings.catch_warnings(action="ignore", category=RangeWarning):  # they become its doubts
        statements = Statements(
            frame,
            name=next((table.firm for table in (*used, *tables) if table.firm), ""),
            currency=next((table.currency for table in used if table.currency), ""),
            country=next((table.country for table in used if table.country), ""),
        )
    origins = _origins(figures, tables, trees, merged)
    statements.sources = pd.DataFrame(origins, columns=SOURCE_COLUMNS)
    proofs = {(item, y): _proof(f, y) for item, f in figures.items() for y in f.values}
    for (item, year), identity in _identities(figures, [tree.table for tree in trees]).items():
        state, how = proofs[item, year]
        if state == Proof.STATED:
            proofs[item, year] = Proof.PROVED, f"{how}; {identity}"
    from_files = FromFiles(
        proofs=proofs,
        remarks=tuple(dict.fromkeys(remarks)),
        remedy=remedies.POINT,
        explained=frozenset(_explained(figures)),
    )
    statements.evidence = statements.evidence.with_files(from_files)
    return statements


def _debt_is_its_terms(figures: Figures) -> bool:
    if not figures.keys() >= {"financial_debt", "short_term_debt", "long_term_debt"}:
        return False
    debt, short, long = (
        figures[f"{term}_debt"] for term in ("financial", "short_term", "long_term")
    )
    is_sum = plus(short.values, long.values) == debt.values
    return is_sum and not debt.typed and {*debt.rows} == {*short.rows, *long.rows}


def _proof(figure: Figure, year: int) -> tuple[str, str]:
    if year in figure.typed:
        return Proof.TYPED, "You gave it"
    rows = [row for row in figure.rows if year in row.values]
    where = f" ({rows[0].where}{' and others' if rows[1:] else ''})" if rows else ""
    return Proof.PROVED if year in figure.proved else Proof.STATED, figure.how + where


def _identities(figures: Figures, tables: Sequence[Table]) -> dict[tuple[str, int], str]:
    """A filing or a list has no sums, so its figures are proved by the identities that they obey.

    Figures that share a row prove nothing, since one was worked out from the other.
    """
    listed = {row for t in tables if t.is_tagged or not t.is_ordered for row in t.rows}
    stated = {item: f for item, f in figures.items() if f.rows}
    found: dict[tuple[str, int], str] = {}
    for items in (items for items in SUMS if stated.keys() >= {*items}):
        total, *parts = own = [stated[item] for item in items]
        for year, amount in total.values.items():
            rows = [row for figure in own for row in {*figure.rows} if year in row.values]
            are_apart = len(rows) == len({*rows}) >= len(own) and listed.issuperset(rows)
            gap = amount - sum(part.values.get(year, math.nan) for part in parts)
            if amount and are_apart and abs(gap) < 0.005:
                text = f"{LABELS[items[0]]} = {' + '.join(LABELS[item] for item in items[1:])}"
                found |= {(item, year): text for item in items}
    return found


def key_proofs(statements: Statements) -> dict[str, tuple[str, str]]:
    """The state of each key item in the latest year, and how it came about."""
    known = (item for item in KEY_ITEMS if not math.isnan(statements.get(item)))
    return {item: statements.evidence.proof(item, statements.years[-1]) for item in known}


def how_sure(statements: Statements, names: Mapping[str, str] = LABELS) -> list[str]:
    """A sentence for each state that a key item has."""
    proofs = key_proofs(statements)
    groups = {
        words: [names.get(item, item) for item, (own, _) in proofs.items() if own == state]
        for state, words in STATES.items()
    }
    return [f"{words}: {', '.join(items)}." for words, items in groups.items() if items]


def _explained(figures: Figures) -> set[str]:
    """The rough checks give way where one item lies in the other's own sum."""
    is_after_others = "net_income" in figures and AFTER_OTHERS.search(figures["net_income"].how)
    return ({checks.TO_NET} if is_after_others else set()) | {
        check
        for check, (part, whole) in ROUGH.items()
        if {part, whole} <= figures.keys()
        and figures[whole].inside.intersection(figures[part].rows)
    }


def _differing(kind: str, values: Sequence[str]) -> Remarks:
    distinct = list({value.casefold(): value for value in values if value}.values())
    text = f"The files name different {kind}: {', '.join(distinct)}."
    return [Doubt(f"{kind} agree", text)] if distinct[1:] else []


def _origins(
    figures: Figures, tables: Sequence[Table], trees: Sequence[Statement], merged: Merged
) -> Iterator[tuple[str, str, str, str]]:
    became: dict[Row, list[str]] = {}
    for item, figure in figures.items():
        for row in dict.fromkeys(figure.rows):
            became.setdefault(row, []).append(item)
    for items in became.values():  # a term of the debt is in the debt by its nature
        if "financial_debt" in items and {"short_term_debt", "long_term_debt"} & {*items}:
            items.remove("financial_debt")
    nodes = {node.row: node for statement in trees for node in statement.walk()}
    rejected = {n.row: why for f, why in merged.rejected.items() for n in f.statement.walk()}
    for table in tables:
        rows = [row for row in table.rows if not row.is_heading or row.left_out]
        if not rows:
            yield table.place, table.title[:80], "", table.problem or "no figures"
        for row in rows:
            items = became.pop(row, [])
            yield from ((row.where, row.label, item, "") for item in items)
            if not items:
                why = row.left_out or table.problem or str(table.unclear or "") or rejected.get(row)
                yield row.where, row.label, "", why or _why_not(row, nodes.get(row), figures)
    yield from ((row.where, row.label, item, "") for row, items in became.items() for item in items)


def _why_not(row: Row, node: Node | None, figures: Mapping[str, Figure]) -> str:
    if node is None:
        return "in no statement, so unexplained" if row.values else "no figures"
    if figure := figures.get(node.role):
        return f"{'counted in' if node.row in figure.inside else 'not taken beside'} {figure.how}"
    return WHY_NOT.get(node.role, "known, and not needed")


def why_nothing(tables: Sequence[Table]) -> InputError:
    if question := next((table.unclear for table in tables if table.unclear), None):
        return question
    known = [(t, row) for t in tables for row in t.rows if row.tag or name_of(row.label)]
    for row in (row for _, row in known if row.unreadable):
        year = max(row.unreadable)
        text = f"{row.where} ({row.label}, {year}): {row.unreadable[year]!r} is not an amount."
        return InputError(text)
    telling = [t for t, _ in known if t.problem] or [
        t for t in tables if t.problem and not t.is_ordered
    ]
    if telling:
        return InputError(f"{telling[0].place}: found no annual figures: {telling[0].problem}.")
    files = ", ".join(dict.fromkeys(table.file for table in tables))
    if any(table.years for table in tables):
        text = f"{files}: found no annual figures under a name that coclib knows."
        return Unclear(text, remedies.NAME_ROWS)
    problem = next((f" ({table.problem})" for table in tables if table.problem), "")
    return InputError(
        f"{files}: found no annual figures{problem}. It needs a row (or column) of years, such as 2024 "
        "or 31/12/2024, and amounts labelled with names such as Revenue or Total assets."
    )

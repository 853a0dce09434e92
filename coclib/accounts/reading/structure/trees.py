"""Part a table's rows among the three statements, and give each row its place and its role."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from coclib.accounts.items import STATEMENT
from coclib.accounts.reading.model import Node, Role, Row, Ruled, Statement, Table
from coclib.accounts.reading.structure import balance, income
from coclib.accounts.reading.structure.creditor_notes import itemised
from coclib.accounts.reading.structure.outline import Outline
from coclib.accounts.reading.vocabulary.kinds import kind_of
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.accounts.reading.vocabulary.titles import Section

INCOME, BALANCE, FLOWS = KINDS = Section.INCOME, Section.BALANCE, Section.CASH_FLOW
# Names that more than one statement uses, and so count for little.
SHARED = {
    **dict.fromkeys(["net_income", "provisions", "pensions", "minority_interests"], KINDS),
    **dict.fromkeys(["depreciation", "income_tax", "interest_income"], (INCOME, FLOWS)),
    **dict.fromkeys(["receivables", "payables", "inventory"], (BALANCE, FLOWS)),
    "dividends": (INCOME, FLOWS),
}
LAST_ROWS = ("net_income", "liabilities_and_equity")
MARKS = {"revenue", "ebit", "total_assets", "equity", "current_assets"}
CHANGE = 0.9  # what it costs to go from one statement to another, where a row's name counts for 2


def statement_of(item: str) -> Section:
    kind = STATEMENT.get(item, "income" if item == "net_interest" else "balance")
    return {"income": INCOME, "cash_flow": FLOWS}.get(kind, BALANCE)


def statements(table: Table, ruled: Ruled) -> Iterator[Statement]:
    if _is_a_vendors_list(table):
        table = replace(table, is_ordered=False)
    for kind, rows in _parted(table, ruled):
        outline = Outline(rows)
        if table.is_tagged or kind is FLOWS:
            roots: Sequence[Node] = [_by_name(node, table, ruled) for node in outline.nodes]
        else:
            roots = (income if kind is INCOME else balance).trees(outline, table.is_ordered, ruled)
        if roots:
            found = Statement(table, kind, tuple(roots))
            yield itemised(found) if kind is BALANCE else found


def _is_a_vendors_list(table: Table) -> bool:
    """It gives many figures under several names, with no indents to show what holds what."""
    rows = [row for row in table.rows if row.values]
    is_flat = len({row.indent for row in rows}) == 1
    return is_flat and sum(bool(kind_of(row.label, "list")) for row in rows) > 2


def _by_name(node: Node, table: Table, ruled: Ruled) -> Node:
    name = node.row.tag if table.is_tagged else node.name
    if ruled.get(node.row) == Role.MEMO:
        return replace(node, name=None, role=Role.OTHER)
    if not name:
        is_worn = not table.is_tagged and kind_of(node.label, "flow") == "depreciation"
        return replace(node, name=None, role="depreciation" if is_worn else Role.OTHER)
    return replace(node, name=name, role=name.item)


def _parted(table: Table, ruled: Ruled) -> list[tuple[Section, list[Row]]]:
    """Runs of one kind are joined, unless the later one is that statement over again."""
    rows = [row for row in table.rows if not row.left_out]
    if table.is_ordered:
        kinds = _likeliest(rows, table.section, ruled)
    else:
        kinds = [_home(row, table.section, ruled) for row in rows]
    found: list[tuple[Section, list[Row]]] = []
    for kind, run in groupby(zip(kinds, rows), key=lambda pair: pair[0]):
        own = [row for _, row in run]
        earlier = next((rows for k, rows in reversed(found) if k is kind), None)
        if earlier is not None and not (table.is_ordered and _marks(earlier) & _marks(own)):
            earlier += own
        else:
            found.append((kind, own))
    return found


def _item(row: Row, ruled: Ruled) -> str:
    name = row.tag or name_of(row.label)
    return ruled[row] if ruled.get(row) in STATEMENT else name.item if name else ""


def _marks(rows: Sequence[Row]) -> set[str]:
    return {_item(row, {}) for row in rows if row.values} & MARKS


def _home(row: Row, titled: Section | None, ruled: Ruled) -> Section:
    """In a list, where the order means nothing, each row goes by its own name."""
    item = _item(row, ruled)
    if titled is FLOWS or (not item and kind_of(row.label, "flow") == "flow"):
        return FLOWS
    if item:
        return statement_of(item)
    is_due = kind_of(row.label, "claim") and kind_of(row.label, "term")
    is_owed = is_due or kind_of(row.label, "owed")
    is_income = titled is INCOME or (titled is not BALANCE and kind_of(row.label, "income"))
    return INCOME if is_income and not is_owed else BALANCE


def _likeliest(rows: Sequence[Row], titled: Section | None, ruled: Ruled) -> list[Section]:
    """The parting that most names agree with, at the fewest changes of statement (Viterbi's way)."""
    has_flows = any(_home(row, titled, ruled) is FLOWS for row in rows)
    kinds = KINDS if has_flows or not _marks(rows) else (INCOME, BALANCE)
    best: dict[Section, float] = {kind: 0 if kind is titled else -CHANGE for kind in kinds}
    came_from, has_ended, heading = [], False, ""
    for row in rows:
        change = CHANGE - 0.1 * (row.is_heading or row.after_gap) - 0.05 * has_ended
        is_subject = kind_of(row.label, "subject") == heading != ""  # "Vans", under "Depreciation"
        heading = heading if is_subject else income.role_of(row.label) if row.is_heading else ""
        votes = {INCOME: 1.0} if is_subject else _votes(row, titled, ruled)
        leader = max(best, key=best.__getitem__)
        before = {k: k if best[k] >= best[leader] - change else leader for k in kinds}
        best = {k: max(best[k], best[leader] - change) + votes.get(k, 0) for k in kinds}
        came_from.append(before)
        has_ended = _item(row, ruled) in LAST_ROWS
    kind, path = max(best, key=best.__getitem__), []
    for before in reversed(came_from):
        path.append(kind)
        kind = before[kind]
    return path[::-1]


def _votes(row: Row, titled: Section | None, ruled: Ruled) -> dict[Section, float]:
    item = _item(row, ruled)
    if item == "retained_earnings" and row.is_heading:  # "Profit and loss account" is a title too
        return {}
    if item in SHARED:
        votes = dict.fromkeys(SHARED[item], 0.7) | {statement_of(item): 1.0}
    elif item:
        votes = {statement_of(item): 2.0}
    elif kind_of(row.label, "flow") == "flow":
        votes = {FLOWS: 0.7}
    elif kind_of(row.label, "owed") not in ("", "other") and not kind_of(row.label, "income"):
        votes = {BALANCE: 2.0}
    else:
        is_balance = kind_of(row.label, "asset") or kind_of(row.label, "claim")
        is_income = kind_of(row.label, "income")
        votes = {INCOME: 0.3 if is_income else 0, BALANCE: 0.3 if is_balance else 0, FLOWS: 0.25}
    if titled is FLOWS:  # it names the items of both other statements, for their changes
        votes[FLOWS] = votes.get(FLOWS, 0) + (0.5 if item in MARKS else 2)
    elif titled in KINDS:
        votes[titled] = votes.get(titled, 0) + 0.1
    return votes

"""The borrowings and leases of a balance sheet, with nothing left out and nothing counted twice."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from coclib._files.remarks import Doubt, Note
from coclib.accounts.reading import remedies, tolerances
from coclib.accounts.reading.items.picking import as_owed, combined, figure_of, outermost, values_of
from coclib.accounts.reading.model import Figure, Node, Role, Statement, Taken, Zone
from coclib.accounts.reading.structure.balance import lumps
from coclib.accounts.reading.structure.sums import says_total
from coclib.accounts.reading.structure.zones import DEBTS, TOTALS
from coclib.accounts.reading.vocabulary.kinds import is_any_debt, is_maturity, kind_of, plain
from coclib.accounts.reading.yearly_amounts import added, agree, sizes

DEBT = "financial_debt"
OWED = (*DEBTS, "leases")
TERMS = {"short": "short_term_debt", "long": "long_term_debt"}
FULL_LIST = 5  # rows of liabilities: fewer are a summary, which need not add up
FEW = 12  # borrowings, among which one may repeat others with no sum to show it


class Loan(NamedTuple):
    node: Node
    term: str  # short, long, or nothing


def debts(statement: Statement) -> Taken:
    total, rest = _rows(statement)
    pieces = [piece for node in rest for piece in _pieces(node)]
    loans = [piece for piece in pieces if piece.node.role != "leases"]
    leases = [piece.node for piece in pieces if piece.node.role == "leases"]

    nil = [n for n in outermost(statement.roots, ["leases"]) if not any(n.values.values())]
    found = {"leases": _sum(leases or nil)} if leases or nil else {}
    if own := [loan.node for loan in loans if loan.node.role == "shareholder_loans"]:
        found["shareholder_loans"] = _sum(own)
    if total:
        return _from_the_total(total, loans, found)
    if all(loan.term for loan in loans):
        found |= _by_term(loans)
    if loans and not _hides_a_term(statement, loans):
        found[DEBT] = _sum([loan.node for loan in loans])
    elif not loans and (none := _nil(statement)):
        found[DEBT] = none
    return Taken(found, (*_repeats(loans), *_unbalanced(statement), *_operating(statement, leases)))


def _rows(statement: Statement) -> tuple[Node | None, list[Node]]:
    """The row that gives all the debt, unless a sum lists the loans; and the other rows."""
    nodes = [n for n in outermost(statement.roots, OWED) if any(n.values.values())]
    totals = [node for node in nodes if _is_all(node, nodes)]
    rest, total = [node for node in nodes if node not in totals], next(iter(totals), None)
    if not _is_closed(statement):
        return total, _distinct(rest)
    counted = [node for node in rest if node.counted]
    return None if any(node.role != "leases" for node in counted) else total, counted


def is_debt_stated(statement: Statement) -> bool:
    """Whether one row gives all the debt, so that no other can add to it."""
    return _rows(statement)[0] is not None


def _sum(nodes: Sequence[Node]) -> Figure:
    return as_owed(figure_of(nodes))


def _by_term(loans: Sequence[Loan]) -> dict[str, Figure]:
    groups = {item: [x.node for x in loans if x.term == term] for term, item in TERMS.items()}
    return {item: _sum(nodes) for item, nodes in groups.items() if nodes}


def _is_all(node: Node, nodes: Sequence[Node]) -> bool:
    """A "Total debt" that is given for information, and is part of no sum."""
    if node.counted or node.parts or node.role == "leases" or not is_any_debt(node.label):
        return False
    if kind_of(node.label, "term") not in ("", "both"):
        return False
    if node.zone in (Zone.SHORT, Zone.LONG) and not says_total(node):
        return False
    termed = [other.values for other in nodes if other is not node and term_of(other)]
    return says_total(node) or bool(node.name) or agree(node.values, added(termed))


def _from_the_total(total: Node, loans: Sequence[Loan], found: dict[str, Figure]) -> Taken:
    """A vendor's total may hold the leases. If the borrowings beside it show that, they are taken."""
    whole, borrowed = _sum([total]), _sum([loan.node for loan in loans])
    found = found | _by_term(loans)
    has_leases = any(values_of(found, "leases").values())
    holds_leases = has_leases and (loans or "capital" in found["leases"].how.lower())
    if not holds_leases or agree(whole.values, borrowed.values):
        return Taken(found | {DEBT: whole})
    if not loans or agree(whole.values, added([borrowed.values, found["leases"].values])):
        rest = combined(whole, found["leases"], -1)
        return Taken(found | {DEBT: rest})
    note = Note(f"{whole.how} includes leases, so they are not counted again.")
    others = {item: figure for item, figure in found.items() if item != "leases"}
    return Taken(others | {DEBT: whole}, (note,))


def _is_closed(statement: Statement) -> bool:
    """Whether the liabilities add up, so that any row outside their sum is for information."""
    whole = (Zone.CLAIMS, Zone.LIABILITIES)
    roots = [root for root in statement.roots if root.zone.within(Zone.CLAIMS)]
    totals = (r for r in roots if r.role in (*TOTALS, Role.SUBTOTAL) and r.zone in whole)
    loans = (r for r in roots if r.role in DEBTS and r.latest and not _is_all(r, roots))
    is_balanced = any(root.counted for root in roots) and all(loan.counted for loan in loans)
    return (is_balanced or any(total.holds for total in totals)) and not lumps(statement)


def _distinct(nodes: Sequence[Node]) -> list[Node]:
    """Leave out a row with a broad name, such as "Current debt", that just adds up others."""
    kept = list({(n.label, n.zone, *n.values.items(), n.counted and n): n for n in nodes}.values())
    for node in sorted(kept, key=lambda node: -abs(node.latest)):
        alike = [other for other in kept if len({term_of(other), term_of(node)} - {""}) < 2]
        if is_any_debt(node.label) and not node.counted and _is_sum_of(node, alike, or_of_one=True):
            kept.remove(node)
    return kept


def _is_sum_of(node: Node, nodes: Sequence[Node], *, or_of_one: bool = False) -> bool:
    """Of two or three of the others; or perhaps the same as one that has its term."""
    others = [other for other in nodes if other is not node][:FEW]
    sums = [added(n.values for n in group) for k in (2, 3) for group in combinations(others, k)]
    sums += [n.values for n in others if or_of_one and term_of(n) == term_of(node) != ""]
    return any(agree(node.values, total, tolerances.SAME / 4) for total in sums)


def _pieces(node: Node, term: str = "") -> Iterator[Loan]:
    """A lender's total is split by the rows under it, which may tell the terms and leases apart."""
    term = term_of(node) or term
    kept = (part for part in node.parts if part.role != Role.MEMO)
    parts = [part if part.role in OWED else replace(part, role=node.role) for part in kept]
    inner = [piece for part in parts for piece in _pieces(part, term)]
    is_whole = len(parts) == len(node.parts)
    if is_whole and all((p.term, p.node.role) == (term, node.role) for p in inner):
        yield Loan(node, term)
    else:
        yield from inner


def term_of(node: Node) -> str:
    if node.role in TERMS.values():
        return "short" if node.role == "short_term_debt" else "long"
    if node.zone is Zone.SHORT and node.counted:
        return "short"
    term = kind_of(node.row.label if is_maturity(node.row.label) else node.label, "term")
    by_zone = {Zone.SHORT: "short", Zone.LONG: "long"}.get(node.zone, "")
    return "" if term == "both" else term or by_zone


def _hides_a_term(statement: Statement, loans: Sequence[Loan]) -> bool:
    """Whether there may be borrowings of a term that no row shows."""
    terms = {loan.term for loan in loans}
    if any(node.counted and node.role in ("debts", "later_creditors") for node in lumps(statement)):
        return True
    if "" in terms or len(terms) > 1:
        return False
    missing = Zone.LONG if terms == {"short"} else Zone.SHORT
    if any(n.zone is missing or (n.counted and missing.within(n.zone)) for n in lumps(statement)):
        return True
    roles = {node.role for node in statement.walk() if node.zone.within(Zone.LIABILITIES)}
    return not _is_closed(statement) and roles <= {*OWED, *TOTALS}


def _nil(statement: Statement) -> Figure | None:
    """If named rows make up all the liabilities, and none is a borrowing, there is no debt."""
    zeros = [n for n in outermost(statement.roots, DEBTS) if not n.row.unreadable]
    claims = (node for node in statement.walk() if node.zone.within(Zone.CLAIMS))
    leaves = [n for n in claims if n.counted and not n.parts]
    owed = [n for n in leaves if not n.zone.within(Zone.EQUITY) and n.role != Role.EQUITY_PART]
    vague = sum(abs(n.latest) for n in owed if plain(n.label).startswith(("other", "altr")))
    by_name = {n.role: n.values for n in statement.walk() if n.role in TOTALS}
    short = next((n for n in statement.walk() if n.zone is Zone.SHORT and n.holds), None)
    rest = added([by_name.get("equity", {}), sizes(short.values) if short else {}])
    is_all = _is_closed(statement) or agree(by_name.get("total_assets", {}), rest)
    if zeros and not lumps(statement) or any(not term_of(node) for node in zeros):
        return figure_of(zeros)
    if not is_all or lumps(statement) or vague > 0.5 * sum(abs(node.latest) for node in owed):
        return None
    years = frozenset(year for node in leaves for year in node.counted)
    return Figure(dict.fromkeys(years, 0.0), (), "None of the liabilities is a borrowing", years)


def _repeats(loans: Sequence[Loan]) -> Iterator[Doubt]:
    """A borrowing that equals two or three others, where no sum shows whether it is their total."""
    nodes = [loan.node for loan in loans if not loan.node.counted][:FEW]
    for node in (node for node in nodes if _is_sum_of(node, nodes)):
        where = node.row.where
        text = f"{where}: {node.label!r} was counted, though it equals other loans together."
        yield Doubt("no debt is counted twice", text, remedies.leave_out(where), about=DEBT)


def _unbalanced(statement: Statement) -> Iterator[Doubt]:
    """Liabilities that are listed in full and do not add up: some row is missing, or counted twice."""
    roots = [root for root in statement.roots if root.zone.within(Zone.LIABILITIES) and root.latest]
    listed = [n for n in roots if n.holds or n.role not in (*TOTALS, Role.MEMO)]
    totals = [n for n in roots if n.role in ("total_liabilities", "debts") and not n.holds]
    is_full = len(listed) >= FULL_LIST and any(not node.name for node in listed)
    if not (statement.table.is_ordered and is_full and totals) or _is_closed(statement):
        return
    total, year = totals[-1], max(totals[-1].values)
    funds = ("pensions", "provisions") if total.role == "debts" else ()
    amount = sum(abs(node.values.get(year, 0)) for node in listed if node.role not in funds)
    if not agree({year: abs(total.values[year])}, {year: amount}, tolerances.RESTATED):
        text = (
            f"{total.row.where}: {total.label!r} is {total.values[year]:,.0f} for {year}, but the "
        )
        text += f"rows come to {amount:,.0f}. Some debt may be missing, or counted twice."
        yield Doubt("subtotals add up", text, remedies.give(DEBT), (year,), DEBT)


def _operating(statement: Statement, leases: Sequence[Node]) -> Iterator[Doubt]:
    """American accounts may give both kinds of lease in one row. EBIT bears an operating one whole."""
    mixed = [node for node in leases if not re.search("financ|capital", plain(node.label))]
    if mixed and any("operating leas" in plain(node.label) for node in statement.walk()):
        text = f"{mixed[0].row.where}: {mixed[0].label!r} may hold operating leases, which are no debt."
        yield Doubt("leases are known", text, remedies.give("leases"), about="leases")

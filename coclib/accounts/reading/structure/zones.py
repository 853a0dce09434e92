"""The part of a balance sheet in which a row stands, by the headings and totals around it."""

from collections.abc import Sequence
from dataclasses import dataclass

from coclib.accounts.reading.model import Node, Role, Row, Zone
from coclib.accounts.reading.structure.outline import Outline
from coclib.accounts.reading.structure.sums import says_total
from coclib.accounts.reading.vocabulary.kinds import kind_of
from coclib.accounts.reading.vocabulary.names import name_of

# The items that are the total of a zone.
TOTALS: dict[str, Zone] = {
    "total_assets": Zone.ASSETS,
    "current_assets": Zone.CURRENT_ASSETS,
    "fixed_assets": Zone.FIXED_ASSETS,
    "liabilities_and_equity": Zone.CLAIMS,
    "equity": Zone.EQUITY,
    "total_liabilities": Zone.LIABILITIES,
    "debts": Zone.LIABILITIES,
    "current_liabilities": Zone.SHORT,
    "non_current_liabilities": Zone.LONG,
    "later_creditors": Zone.LONG,
}
CURRENT = ("cash", "short_term_investments", "receivables", "inventory")
DEBTS = ("financial_debt", "short_term_debt", "long_term_debt", "shareholder_loans")
CAPITAL = (Role.EQUITY_PART, "paid_in_capital", "retained_earnings", "reserves", "net_income")
# Where each role may stand.
HOMES: dict[str, Zone] = {
    **dict.fromkeys(["ppe", Role.DEFICIT], Zone.ASSETS),
    **dict.fromkeys(CURRENT, Zone.CURRENT_ASSETS),
    **dict.fromkeys([*DEBTS, "leases", "payables"], Zone.LIABILITIES),
    **dict.fromkeys(["pensions", "provisions", Role.MAYBE_DEBT], Zone.LIABILITIES),
    **dict.fromkeys(CAPITAL, Zone.EQUITY),
    "minority_interests": Zone.CLAIMS,
    **TOTALS,
}


@dataclass(frozen=True)
class Place:
    zone: Zone = Zone.ANYWHERE  # as the order of the rows suggests
    sure: Zone = Zone.ANYWHERE  # as a sum shows; a heading shows only the side
    is_summed: bool = False


def home_of(node: Node) -> Zone:
    """The zone that a row's label implies. Names such as "Bank" or "Capital" fit both sides."""
    if node.name:
        return Zone.ANYWHERE if node.name.part else HOMES.get(node.name.item, Zone.ANYWHERE)
    if kind_of(node.label, "owed") == "financial_debt" and not kind_of(node.label, "asset"):
        return Zone.LIABILITIES
    return Zone.ANYWHERE


def by_position(outline: Outline, roots: Sequence[Node]) -> dict[Row, Place]:
    """A heading opens a zone. A total closes one, and the rows before it were in it."""
    nodes = {node.row: node for root in roots for node in root.walk()}
    places: dict[Row, Place] = {}
    now, since = Place(), list[Row]()
    for row in outline.rows:
        node = nodes.get(row)
        name = node.name if node else name_of(row.label)
        zone = TOTALS.get(name.item) if name else None
        if zone is None:
            if row.is_heading and now.zone is Zone.FIXED_ASSETS:  # it may open the current ones
                now = Place(Zone.ASSETS, now.sure)
            places[row] = now
            since.append(row)
            continue
        opened = Zone.CLAIMS if zone is Zone.EQUITY else zone  # liabilities may follow unannounced
        if row.is_heading:
            now = Place(opened, sure=Zone(zone[0]))
        elif node and (says_total(node) or node.parts or now.zone is zone):
            for earlier in since if not node.parts else ():
                places[earlier] = places[earlier] if places[earlier].sure else Place(zone)
            now = _after(zone)
        else:  # it may stand over its parts, or alone in a summary
            now = Place(opened)
        since = []
    return places


def _after(closed: Zone) -> Place:
    if closed is Zone.ASSETS:
        return Place(Zone.CLAIMS)
    if closed is Zone.CLAIMS:
        return Place(Zone.ASSETS)
    return Place(Zone(closed[0]))

"""A balance sheet: its sums, the zone in which each row stands, and so each row's role."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from coclib.accounts.items import STATEMENT
from coclib.accounts.reading.model import Node, Role, Row, Ruled, Statement, Zone
from coclib.accounts.reading.structure import sums, zones
from coclib.accounts.reading.structure.outline import Outline
from coclib.accounts.reading.structure.zones import DEBTS, HOMES, TOTALS, Place, home_of
from coclib.accounts.reading.vocabulary import kinds
from coclib.accounts.reading.vocabulary.kinds import is_aside, is_maturity, kind_of, plain
from coclib.accounts.reading.vocabulary.names import Name, name_of
from coclib.accounts.reading.yearly_amounts import added, equal_years, sizes, times

FAMILIES = [(*DEBTS, "leases"), ("cash", "short_term_investments"), ("provisions", "pensions")]
SIDES: dict[Zone, kinds.Side] = {Zone.ASSETS: "asset", Zone.CLAIMS: "claim"}
SETTLED = (Role.OTHER, "receivables", "inventory", "ppe", "payables")  # so are the rows under them


def trees(outline: Outline, is_ordered: bool, ruled: Ruled) -> list[Node]:
    if not is_ordered:
        roles = _Roles(outline, {}, ruled)
        return [roles.give(node) for node in outline.nodes]
    summed, apart = outline.split(_is_apart)
    for again in [node for node in summed if node.name and node.name.item == "total_assets"][1:2]:
        if kind_of(again.label, "balance") == Role.SUBTOTAL:  # both sides end in the same words
            summed[summed.index(again)] = replace(again, label="Total", name=None)
    roots = [outline.named(root, _can_hold) for root in sums.find_sums(summed, _judge)]
    roles = _Roles(outline, zones.by_position(outline, roots), ruled)
    roots = _credits_turned([roles.give(root) for root in roots])
    end = _end(roots)
    later = [replace(n, role=n.role or Role.MEMO, parts=(), holds=frozenset()) for n in roots[end:]]
    others = [roles.give(node) for node in apart]
    if all(root.role != "equity" for root in roots):  # then "Net assets" stands for it
        net = [node for node in others if node.role == "equity" and node.latest][:1]
        kept = [root for root in roots[:end] if not (net and root.zone is Zone.EQUITY)]
        others = [n for n in (*others, *roots[:end]) if n not in (*net, *kept)]
        return outline.in_order(_balanced([*kept, *net]), later, others)
    return outline.in_order(_balanced(roots[:end]), later, others)


def _credits_turned(roots: list[Node]) -> list[Node]:
    """A ledger shows liabilities and equity as negative, so that the two sides cancel."""
    assets, claims = _sides(roots)
    total = added(node.values for node in assets)
    years = equal_years(total, added(times(node.values, -1) for node in claims))

    def turned(node: Node) -> Node:
        values = {y: -v + 0.0 if y in years and total[y] else v for y, v in node.values.items()}
        return replace(node, values=values, parts=tuple(map(turned, node.parts)))

    return [turned(root) if root in claims else root for root in roots]


def _sides(roots: Sequence[Node]) -> list[list[Node]]:
    return [[root for root in roots if root.zone.within(zone)] for zone in SIDES]


def _is_apart(node: Node) -> bool:
    """A British balance sheet's running totals, and whatever is no amount of its own."""
    is_net = kind_of(node.label, "net") == "assets"
    if node.name:
        return is_net or node.name.item in ("assets_less_current_liabilities", "employees")
    return is_net or is_aside(node.label) or kind_of(node.label, "balance") == Role.MEMO


def _can_hold(total: Node) -> bool:
    """The equity holds no loan, and the fixed assets no stock."""
    zone = home_of(total)
    if not zone and any(part.name and part.name.item in TOTALS for part in total.parts):
        return False
    return all(home_of(n).within(zone) or zone.within(home_of(n)) for n in total.walk())


def _judge(total: Node, parts: Sequence[Node], _: bool) -> float | None:
    homes = [home_of(node) for node in (total, *parts)]
    if len({home[:1] for home in homes if home}) > 1:  # the two sides are equal, but no sum
        return None
    if total.name and total.name.item in TOTALS:
        zone = TOTALS[total.name.item]
        inner = (TOTALS[p.name.item] for p in parts if p.name and p.name.item in TOTALS)
        is_inside_out = any(zone.within(other) and zone is not other for other in inner)
        if zone is Zone.EQUITY and Zone.LIABILITIES in homes:
            return None
        return None if is_inside_out and zone is not Zone.LIABILITIES else sums.TOTAL
    if any(part.name and part.name.item in TOTALS for part in parts):
        return sums.UNKNOWN if not total.name and not home_of(total) else None
    if kinds.is_any_debt(total.label) or (total.name and not total.name.part):
        return sums.UNKNOWN
    is_known = total.name or kind_of(total.label, "asset") or kind_of(total.label, "claim")
    return sums.DETAIL if is_known else sums.UNKNOWN


@dataclass(frozen=True)
class _Roles:
    outline: Outline
    places: Mapping[Row, Place]
    ruled: Ruled

    @cached_property
    def _names_lenders(self) -> bool:
        return any(
            kind_of(n.label, "owed") == "financial_debt" and n.latest for n in self.outline.nodes
        )

    def give(self, node: Node, parent: Node | None = None, siblings: Sequence[Node] = ()) -> Node:
        if not node.name and _is_wider_equity(node):
            node = replace(node, label="Equity of the group", name=Name("equity", 1))
        place = self._place(node, parent, siblings)
        role = self._role(node, place, parent)
        name = node.name if node.name and node.name.item == role else None
        zone = TOTALS.get(role) or _zone(node, role, place)
        if role == "total_liabilities" and any(home_of(n) is Zone.EQUITY for n in node.parts):
            zone = Zone.CLAIMS
        own = replace(node, role=role, name=name, zone=zone)
        return replace(own, parts=tuple(self.give(part, own, node.parts) for part in node.parts))

    def _place(self, node: Node, parent: Node | None, siblings: Sequence[Node]) -> Place:
        """A sum outranks a heading. Beside the total of what is current, a row is not current."""
        own = self.places.get(node.row, Place())
        if not parent or not parent.zone:  # a total may reach back over several headings
            is_total = node.parts and own.zone is Zone.FIXED_ASSETS
            return Place(Zone.ASSETS, own.sure) if is_total else own
        beside = {TOTALS.get(other.name.item) for other in siblings if other.name}
        zone = parent.zone if parent.role in HOMES else Zone(parent.zone[0])
        is_fixed = Zone.CURRENT_ASSETS in beside and Zone.FIXED_ASSETS not in beside
        if zone is Zone.ASSETS and is_fixed and kind_of(node.label, "asset") != "cash":
            zone = Zone.FIXED_ASSETS
        elif zone is Zone.LIABILITIES and Zone.SHORT in beside:
            zone = Zone.LONG
        hint = own.zone if own.sure else parent.zone if parent.role != Role.SUBTOTAL else zone
        return Place(hint if hint.within(zone) else zone, zone, is_summed=True)

    def _role(self, node: Node, place: Place, parent: Node | None) -> str:
        named = node.name.item if node.name else ""
        if (ruling := self.ruled.get(node.row)) and (ruling == Role.MEMO or named not in TOTALS):
            return ruling
        if parent and parent.role in SETTLED and "other" not in plain(parent.label):
            is_own = named == parent.role or (parent.role == Role.OTHER and named in SETTLED)
            return named if is_own else Role.OTHER
        if parent and parent.role == "short_term_investments" and not named:
            return parent.role
        role = role_of(node.label, place)
        is_broad = role == "financial_debt" and kind_of(node.label, "broad") and not node.parts
        if is_broad and self._names_lenders:
            return Role.MAYBE_DEBT
        if role not in TOTALS and _is_mixed(node, role, place):
            return Role.SUBTOTAL
        if role in (Role.UNEXPLAINED, Role.VAGUE) and (above := self._above(node, place, parent)):
            return above
        return role or (Role.SUBTOTAL if node.parts else Role.UNEXPLAINED)

    def _above(self, node: Node, place: Place, parent: Node | None) -> str:
        """The role of the total or heading over it, if that says what its rows are."""
        heading = self.outline.heading_of.get(node.row)
        roles = [parent.role if parent else "", role_of(heading.label, place) if heading else ""]
        silent = (Role.VAGUE, Role.SUBTOTAL, Role.MEMO, *TOTALS)
        return next((role for role in roles if role and role not in silent), "")


def _is_wider_equity(total: Node) -> bool:
    """Whether it adds to the owners' funds only more of the kind, such as minorities or grants."""
    others = [part for part in total.parts if not (part.name and part.name.item == "equity")]
    roles = {part.name.item if part.name else kind_of(part.label, "claim") for part in others}
    return 0 < len(others) < len(total.parts) and roles <= {Role.EQUITY_PART, "minority_interests"}


def _is_mixed(total: Node, role: str, place: Place) -> bool:
    """A total is not what its label suggests if rows that are plainly something else make it up."""
    family = next((family for family in (*FAMILIES, zones.CAPITAL) if role in family), (role,))
    named = {n.name.item for n in total.walk() if n.name and not n.name.part} - {*family}
    if role in SETTLED:
        return bool(named - {*SETTLED, "leases" if role == "ppe" else role})
    others = (p for p in total.parts if role_of(p.label, place) in (Role.OTHER, "provisions"))
    is_not_debt = role in DEBTS and 5 * abs(sum(p.latest for p in others)) > abs(total.latest)
    return role in HOMES and bool(named or is_not_debt)


def role_of(label: str, place: Place) -> str:
    name = name_of(label)
    if is_aside(label) or (not name and kind_of(label, "balance") == Role.MEMO):
        return Role.MEMO
    if name and _fits(name, place):
        return name.item
    if place.sure is Zone.EQUITY:
        role = kind_of(label, "claim")
        return role if role == "minority_interests" else Role.EQUITY_PART
    is_an_asset = place.is_summed and place.sure.within(Zone.ASSETS)
    return (not is_an_asset and kind_of(label, "owed")) or _by_side(label, place)


def _by_side(label: str, place: Place) -> str:
    """The same word means one thing among the assets, and another among the claims."""
    zone = place.zone
    as_asset, as_claim = kind_of(label, "asset"), kind_of(label, "claim")
    if zone.within(Zone.ASSETS) and (as_asset or place.sure):
        is_current = zone is not Zone.FIXED_ASSETS
        return as_asset if is_current or as_asset == Role.DEFICIT else Role.OTHER
    if zone.within(Zone.CLAIMS) and (as_claim or place.sure):
        is_owed = place.sure.within(Zone.LIABILITIES)
        return Role.UNEXPLAINED if is_owed and as_claim == Role.EQUITY_PART else as_claim
    telling = {as_asset, as_claim} - {Role.UNEXPLAINED, Role.OTHER, Role.VAGUE}
    if len(telling) == 1:
        return telling.pop()
    return Role.OTHER if not telling and (as_asset or as_claim) else Role.UNEXPLAINED


def _fits(name: Name, place: Place) -> bool:
    """Whether an item of this name can stand here: a "Bank" among the liabilities is no cash."""
    item = name.item
    if STATEMENT.get(item, "balance") not in ("balance", "other") and item != "net_income":
        return False
    home = HOMES.get(item, Zone.ANYWHERE)
    if item in (*TOTALS, "minority_interests") or not (name.part or place.is_summed):
        return True
    return home.within(place.sure) or place.sure.within(home)


def _zone(node: Node, role: str, place: Place) -> Zone:
    """Its place, unless its role, or the names under it, belong somewhere else."""
    sides = {home_of(inner)[:1] for inner in node.walk()} - {""}
    if role == Role.OTHER and not place.zone and not sides:
        sides = {zone for zone, side in SIDES.items() if kind_of(node.label, side)}
    home = HOMES.get(role) or (Zone(sides.pop()) if len(sides) == 1 else Zone.ANYWHERE)
    if HOMES.get(role) is Zone.CURRENT_ASSETS and place.zone is Zone.ASSETS:
        return place.zone
    is_elsewhere = place.is_summed and home[:1] != place.sure[:1]
    return place.zone if is_elsewhere or place.zone.within(home) else home


def _end(roots: Sequence[Node]) -> int:
    """Once both sides have added up to the same total, what follows is for information."""
    closed: list[Node] = []
    for i, root in enumerate(roots, 1):
        if root.parts and root.zone in (Zone.ASSETS, Zone.CLAIMS):
            if any(o.zone is not root.zone and equal_years(o.values, root.values) for o in closed):
                return i
            closed.append(root)
    return len(roots)


def _balanced(roots: Sequence[Node]) -> list[Node]:
    """Without their grand totals, the two sides still prove one another."""
    assets, claims = _sides(roots)
    owed = added(sizes(n.values) if n.zone.within(Zone.LIABILITIES) else n.values for n in claims)
    years = equal_years(added(n.values for n in assets), owed)
    return [replace(root, counted=years) if root.zone else root for root in roots]


def lumps(statement: Statement) -> list[Node]:
    """Totals of liabilities with no rows under them to say who is owed."""
    owed = [node for node in statement.walk() if node.zone.within(Zone.LIABILITIES)]
    listed = [n for n in owed if n.role not in (*TOTALS, *DEBTS) and not is_maturity(n.row.label)]
    totals = (node for node in owed if node.role in TOTALS and node.latest and node.sign)
    bare = (node for node in totals if all(is_maturity(part.row.label) for part in node.parts))
    return [n for n in bare if n.counted or not any(row.zone.within(n.zone) for row in listed)]

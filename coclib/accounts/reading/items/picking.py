"""Read one item off the trees of a statement."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from coclib._files.remarks import Doubt
from coclib.accounts.items import LABELS
from coclib.accounts.reading import remedies
from coclib.accounts.reading.model import ByYear, Figure, Figures, Node, Role, Statement
from coclib.accounts.reading.structure.income import is_profit
from coclib.accounts.reading.structure.sums import says_total
from coclib.accounts.reading.yearly_amounts import added, agree, plus, sizes, times


def outermost(nodes: Iterable[Node], roles: Collection[str], sign: int = 1) -> Iterator[Node]:
    """Those with one of the roles that lie in no other such, each with its sign in the whole."""
    for node in nodes:
        if node.role in roles:
            yield replace(node, sign=sign * node.sign)
        else:
            yield from outermost(node.parts, roles, sign * node.sign)


def without(node: Node, foreign: Collection[str]) -> Iterator[Node]:
    """The node; or its parts, less those of another kind and those that the user left out."""
    roles = (*foreign, Role.MEMO)
    if not any(inner.role in roles for inner in node.walk()):
        yield node
    elif node.role not in roles:
        for part in node.parts:
            yield from without(replace(part, sign=part.sign * node.sign), foreign)


def lines(nodes: Sequence[Node]) -> list[Node]:
    """The rows and groups from top to bottom, with each profit after those that lead to it."""
    found = []
    for node in nodes:
        if any(node.values.values()) and node.role != Role.MEMO:
            found += [*lines(node.parts), node] if is_profit(node.role) else [node]
    return found


def figure_of(nodes: Sequence[Node], *, signed: bool = False) -> Figure:
    """Their sum. It is proved in the years in which each of them belongs to a sum that holds."""
    values = added(times(node.values, node.sign if signed else 1) for node in nodes)
    unreadable = {year for node in nodes for year in node.row.unreadable}
    values = {year: value for year, value in values.items() if year not in unreadable}
    unproved = {y for n in nodes for y, v in n.values.items() if v and y not in n.holds | n.counted}
    proved = values.keys() - unproved if any(n.holds or n.counted for n in nodes) else ()
    how = " + ".join(repr(node.label) for node in nodes)
    inside = frozenset(inner.row for node in nodes for inner in node.walk())
    return Figure(values, tuple(node.row for node in nodes), how, frozenset(proved), inside)


def values_of(figures: Figures, item: str) -> ByYear:
    return figures[item].values if item in figures else {}


def difference(figures: Figures, item: str, deducted: str) -> ByYear:
    return plus(values_of(figures, item), values_of(figures, deducted), -1)


def as_owed(figure: Figure) -> Figure:
    """A cost or a liability is positive here, however the file shows it."""
    is_negative = max(figure.values.values(), default=0) <= 0
    return replace(figure, values=times(figure.values, -1)) if is_negative else figure


def combined(first: Figure, second: Figure, sign: int = 1) -> Figure:
    """In the years of the first. Where the second has no figure, it counts as nil."""
    values = {y: round(v + sign * second.values.get(y, 0), 6) for y, v in first.values.items()}
    is_nil = frozenset(year for year in values if not second.values.get(year))
    how = f"{first.how} {'+' if sign > 0 else '-'} {second.how}"
    proved = first.proved & (second.proved | is_nil)
    return Figure(values, first.rows + second.rows, how, proved, first.inside | second.inside)


def by_name(statement: Statement, item: str) -> list[Node]:
    """The best-named row for the whole item; or else one row for each of its named parts."""
    named = [node for node in statement.walk() if node.name and node.role == item]
    inner = {part for node in named for part in node.walk() if part is not node}
    wholes = [node for node in named if node.name and not node.name.part]
    parts: dict[str, Node] = {}
    for node in named:
        if node.name and node.name.part and node not in inner:
            parts.setdefault(node.name.part, node)
    if statement.table.is_tagged:  # its parts have ranks too
        best = min((rank(node) for node in named), default=0)
        wholes = [node for node in wholes if rank(node) == best]
        return wholes[:1] or [node for node in parts.values() if rank(node) == best]
    wholes.sort(key=lambda n: (not any(n.values.values()), rank(n), not n.holds, n in inner))
    return wholes[:1] or list(parts.values())


def rank(node: Node) -> float:
    return node.name.rank if node.name else 9


def all_rows(statement: Statement, nodes: Sequence[Node]) -> list[Node]:
    """Of the rows of one kind, those that make up the item, with nothing counted twice.

    Rows that a sum counts side by side are distinct. Without a sum, a name for the whole wins.
    """
    nodes = [node for node in nodes if any(node.values.values())] or nodes[:1]
    if not any(statement.table.years[-1] in node.values for node in nodes if node.counted):
        nodes = [node for node in nodes if statement.table.years[-1] in node.values] or nodes
    if counted := [node for node in nodes if node.counted and node.sign]:
        return counted
    wholes = sorted((n for n in nodes if n.name and not n.name.part), key=rank)
    others = {(n.label, *n.values.items()): n for n in nodes if n not in wholes}
    if not wholes:
        return list(others.values())
    best, rest = wholes[0], added(sizes(node.values) for node in others.values())
    is_all = best.parts or says_total(best) or rank(best) <= 1 or agree(sizes(best.values), rest)
    is_all = is_all or best.role == "depreciation"
    return [best] if is_all or not statement.table.is_ordered else [best, *others.values()]


def rivalry(statement: Statement, item: str, figure: Figure) -> Iterator[Doubt]:
    """Two rows with equally good names and other figures, where no sum tells them apart."""
    nodes = [n for n in statement.walk() if n.name and n.role == item and not n.name.part]
    used = next((node for node in nodes if node.row in figure.rows), None)
    if not used or used.holds or used.counted:
        return
    for other in (n for n in nodes if n.row not in figure.inside and rank(n) == rank(used)):
        year = max(plus(used.values, other.values), default=0)
        one, two = used.values.get(year, 0), other.values.get(year, 0)
        if not agree({0: abs(one)}, {0: abs(two)}) and abs(two) > 0.01 * abs(one):
            text = (
                f"{LABELS[item]} for {year} is {one:,.12g} in {used.row.where} ({used.label!r}), "
            )
            text += f"which is used, but {two:,.12g} in {other.row.where} ({other.label!r})."
            remedy = remedies.take(other.row.where, item)
            yield Doubt("one figure for each item", text, remedy, (year,), item)
            return

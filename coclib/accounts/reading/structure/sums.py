"""Find the rows that are the sum of their neighbours.

Amounts can add up by chance: one loan may equal two others. So each possible sum gets points for
what speaks for it, and the reading with the most points wins. A chance sum then loses, because it
keeps the total around it from adding up.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from heapq import nlargest

from coclib.accounts.reading import tolerances
from coclib.accounts.reading.model import ByYear, Node, Row
from coclib.accounts.reading.vocabulary.kinds import is_maturity, level
from coclib.accounts.reading.vocabulary.label_words import words_of
from coclib.accounts.reading.yearly_amounts import added, times

# What a label says of its row: it names a total, or nothing that is known, or one single thing.
TOTAL, UNKNOWN, DETAIL = 3.0, 1.0, -1.0
RIVALS, LEAD = 10, 7  # how many readings are kept, and how far behind the best
# Those points for a total, its parts and whether it stands below them; None if it cannot be.
Judge = Callable[[Node, Sequence[Node], bool], float | None]


@dataclass(frozen=True)
class Reading:
    points: float
    nodes: tuple[Node, ...]


@dataclass(frozen=True)
class Arithmetic:
    """When the figures of one table count as equal."""

    unit: float  # the last digit that they show

    @classmethod
    def of(cls, nodes: Sequence[Node]) -> "Arithmetic":
        figures = [abs(v) for node in nodes for v in node.values.values() if abs(v) >= 10]
        for unit in (1e6, 1e5, 1e4, 1e3, 100, 10, 1, 0.1):
            if sum(abs(v / unit - round(v / unit)) < 1e-6 for v in figures) >= 0.9 * len(figures):
                return cls(unit)
        return cls(0.01)

    def room(self, total: float, count: int) -> float:
        """Each of ``count`` parts, and the total, may be rounded by half a unit."""
        most = max(tolerances.ROUNDING * abs(total), min(self.unit, 0.03 * abs(total)))
        return min(self.unit * (count + 1) / 2, most) + 1e-9 * abs(total)

    def holds(self, total: ByYear, parts: Sequence[Node]) -> frozenset[int]:
        sums = added(times(part.values, part.sign) for part in parts)
        gaps = {year: abs(value - sums[year]) for year, value in total.items() if year in sums}
        return frozenset(y for y, gap in gaps.items() if gap <= self.room(total[y], len(parts)))


def recent(node: Node) -> list[int]:
    return sorted(year for year, v in node.values.items() if v)[-tolerances.RECENT_YEARS :]


def with_parts(total: Node, parts: Sequence[Node], holds: frozenset[int]) -> Node:
    counted = (replace(part, counted=holds) if part.sign else part for part in parts)
    return replace(total, parts=tuple(counted), holds=holds)


def says_total(node: Node) -> bool:
    words = words_of(node.label)
    return words.total or not words.text


def find_sums(nodes: Sequence[Node], judge: Judge) -> tuple[Node, ...]:
    """The rows that are no part of another, each holding its own parts.

    Totals stand below their parts, or above them, or the inner ones one way and the outer the other.
    """
    exact = Arithmetic.of(nodes)
    readings = [
        second
        for below in (True, False)
        for first in _sweep(Reading(0, tuple(nodes)), below, exact, judge)[: RIVALS // 2]
        for second in _sweep(first, not below, exact, judge)[:1]
    ]
    return max(readings, key=lambda reading: reading.points).nodes


def _sweep(start: Reading, below: bool, exact: Arithmetic, judge: Judge) -> list[Reading]:
    """Go towards the totals. Each swallows its parts, and may then be a part of the next."""
    step = 1 if below else -1
    readings = [Reading(start.points, ())]
    for node in start.nodes[::step]:
        longer = [Reading(r.points, (*r.nodes, node)) for r in readings]
        for reading in readings if not node.parts else ():
            for parts in _runs(node, reading.nodes, exact):
                holds = exact.holds(node.values, parts)
                if (points := _points(node, parts, holds, below, judge)) is not None:
                    total = with_parts(node, parts[::step], holds)
                    nodes = (*reading.nodes[: -len(parts)], total)
                    longer.append(Reading(reading.points + points, nodes))
        best = nlargest(RIVALS, longer, key=lambda reading: reading.points)
        readings = [reading for reading in best if reading.points >= best[0].points - LEAD]
    return [Reading(reading.points, reading.nodes[::step]) for reading in readings]


def _runs(total: Node, before: Sequence[Node], exact: Arithmetic) -> Iterator[Sequence[Node]]:
    """The runs of rows next to it that add up to it in one of its last two years."""
    years, is_marked = recent(total), says_total(total) or total.name
    last, other = years[-1], years[-2:][0]
    left, other_left = total.values[last], total.values[other]
    most = tolerances.MOST_PARTS if is_marked else tolerances.MOST_UNMARKED_PARTS
    room, other_room = exact.room(left, most), exact.room(other_left, most)
    for count, part in enumerate(reversed(before[-most:]), 1):
        left -= part.values.get(last, 0)
        other_left -= part.values.get(other, 0)
        if -room <= left <= room or -other_room <= other_left <= other_room:
            yield before[-count:]


def _points(
    total: Node, parts: Sequence[Node], holds: frozenset[int], below: bool, judge: Judge
) -> float | None:
    if (points := judge(total, parts, below)) is None:
        return None
    if says_total(total):
        points = TOTAL + (0.5 if below else -0.5)
    if all(is_maturity(part.row.label) for part in parts):
        is_own = says_total(total) if below else parts[0].label.startswith(total.label)
        points = TOTAL + 2 if is_own else DETAIL - 2
    if not below and all(_is_under(part.row, total.row) for part in parts):
        points += 3.5
    elif any(part.row.indent < total.row.indent for part in parts) and not says_total(total):
        points -= 2
    years = recent(total)
    if missed := [year for year in years if year not in holds]:  # a slip, in one year of a total
        is_slip = len(missed) == 1 < len(years) and len(parts) > 2 and points >= TOTAL
        return points - 2 if is_slip else None
    is_exact = abs(sum(p.values.get(years[-1], 0) for p in parts) - total.values[years[-1]]) < 0.01
    if not is_exact:
        points -= 1.5
    recurs = len({total.values[year] for year in years}) > 1
    return points + (-2 if len(parts) == 1 else 1.5 if recurs else 0)


def _is_under(part: Row, total: Row) -> bool:
    return part.indent > total.indent or 0 < level(total.label) < level(part.label)

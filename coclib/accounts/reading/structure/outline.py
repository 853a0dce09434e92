"""A table's rows as nodes, and what their headings add to their labels."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from coclib.accounts.reading.model import Node, Row
from coclib.accounts.reading.vocabulary.kinds import is_maturity, level, plain
from coclib.accounts.reading.vocabulary.label_words import words_of
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.accounts.reading.yearly_amounts import times

SIDES = ("total_assets", "liabilities_and_equity", "total_liabilities")
DEFICITS = ("accumulated deficit", "net liabilities")


@dataclass(frozen=True)
class Outline:
    rows: Sequence[Row]

    @cached_property
    def position(self) -> dict[Row, int]:
        return {row: i for i, row in enumerate(self.rows)}

    @cached_property
    def nodes(self) -> list[Node]:
        """One for each row with figures. "Due within a year" takes the label above it."""
        found, above = [], ""
        for row in self.rows:
            is_due = is_maturity(row.label) and not name_of(row.label) and above
            label = f"{above} {row.label}" if is_due else row.label
            above = above if is_due else row.label
            if row.values:
                # "Net loss 500" and "Accumulated deficit 500" may lack their minus sign.
                is_loss = words_of(label).loss or plain(label) in DEFICITS
                sign = -1 if is_loss and name_of(label) and min(row.values.values()) >= 0 else 1
                name = row.tag or name_of(label)
                found.append(Node(row, label, times(row.values, sign), name=name))
        return found

    @cached_property
    def heading_of(self) -> dict[Row, Row]:
        """For a row that is indented under a heading, the nearest such heading."""
        found, opened = {}, list[Row]()
        for row in self.rows:
            opened = [heading for heading in opened if heading.indent < row.indent]
            if opened:
                found[row] = opened[-1]
            if row.label and not any(row.values.values()) and not row.unreadable:
                opened.append(row)
        return found

    def heading_just_above(self, row: Row, is_plain: Callable[[str], bool]) -> Row | None:
        """Without indentation, a heading reaches only over rows that say nothing themselves."""
        at = self.position[row]
        for above in reversed(self.rows[max(at - 10, 0) : at]):
            if not is_plain(above.label):
                is_peer = 0 < level(row.label) <= level(above.label)
                return None if any(above.values.values()) or above.unreadable or is_peer else above
        return None

    def split(self, is_apart: Callable[[Node], bool]) -> tuple[list[Node], list[Node]]:
        """The nodes that take part in sums, and those that do not."""
        apart = {n for n in self.nodes if not any(n.values.values()) or is_apart(n)}
        return [n for n in self.nodes if n not in apart], [n for n in self.nodes if n in apart]

    def in_order(self, *groups: Sequence[Node]) -> list[Node]:
        return sorted((n for group in groups for n in group), key=lambda n: self.position[n.row])

    def named(self, node: Node, fits: Callable[[Node], bool] = bool) -> Node:
        """A total that has no known name takes that of a heading over its first part, if it fits."""
        node = replace(node, parts=tuple(self.named(part, fits) for part in node.parts))
        for heading in self._headings_over(node) if not node.name else ():
            label = f"{heading.label}, total"
            renamed = replace(node, label=label, name=name_of(label))
            if fits(renamed):
                is_bare = not words_of(node.label).text
                is_group = renamed.name and not renamed.name.part and renamed.name.item not in SIDES
                return renamed if is_bare or is_group else node
        return node

    def _headings_over(self, total: Node) -> list[Row]:
        """Totals that start at the same row close its headings from the nearest outwards."""
        first, depth = total, 0
        while first.parts and self.position[first.parts[0].row] < self.position[first.row]:
            first, depth = first.parts[0], depth + 1
        start, headings = self.position[first.row], []
        for row in reversed(self.rows[max(start - 20, 0) : start]):
            if any(row.values.values()):
                break
            if row.label and row.is_heading:
                headings.append(row)
        return headings[depth - 1 :] if depth else []

"""Itemise a lump of creditors from the notes: from the column there that adds up to it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import copysign

from coclib._files.grid import Grid
from coclib._files.numbers import readings
from coclib.accounts.reading.model import Node, Role, Row, Statement
from coclib.accounts.reading.structure import sums
from coclib.accounts.reading.structure.balance import lumps, role_of
from coclib.accounts.reading.structure.zones import Place
from coclib.accounts.reading.yearly_amounts import agree, sizes

SCALES = (1, 1e3, 1e6)
Column = dict[int, float]  # by the number of the row


def itemised(statement: Statement) -> Statement:
    if not statement.table.notes:
        return statement
    found = {lump: parts for lump in lumps(statement) if (parts := _parts(lump, statement))}

    def grafted(node: Node) -> Node:
        if node not in found:
            return replace(node, parts=tuple(map(grafted, node.parts)))
        holds = frozenset(year for part in found[node] for year in part.values)
        due = [replace(part, sign=0) for part in node.parts]  # they no longer make up the sum
        return sums.with_parts(node, [*found[node], *due], holds)

    return replace(statement, roots=tuple(map(grafted, statement.roots)))


def _parts(lump: Node, statement: Statement) -> list[Node]:
    """Of the tables that add up to it, the first that says who is owed, and not where or when."""
    assert statement.table.notes
    year = max(lump.values)
    for grid in statement.table.notes([lump.values[year]]):
        for column in _columns_adding_to(grid, abs(lump.values[year])):
            amounts = {number: {year: amount} for number, amount in column.items()}
            for other, total in sizes(lump.values).items() if lump.values.keys() - {year} else ():
                same = (c for c in _columns_adding_to(grid, total) if c.keys() <= column.keys())
                for number, amount in next(same, {}).items():
                    amounts[number].setdefault(other, amount)
            nodes = [_node(grid, number, own, lump) for number, own in amounts.items()]
            known = [node for node in nodes if node.role not in (Role.UNEXPLAINED, "debts")]
            if 2 * len(known) > len(nodes):
                return nodes
    return []


def _node(grid: Grid, number: int, amounts: dict[int, float], lump: Node) -> Node:
    texts = (c for c in grid.rows[number].values() if isinstance(c, str) and not readings(c))
    row = Row(grid.where(number), " ".join(texts), amounts)
    values = {year: amount * (-1 if lump.latest < 0 else 1) for year, amount in amounts.items()}
    role = role_of(row.label, Place(lump.zone, lump.zone, is_summed=True))
    return Node(row, row.label, values, role=role, zone=lump.zone)


def _columns_adding_to(grid: Grid, total: float) -> Iterator[Column]:
    """The rows just above a cell that shows the total, if they add up to it."""
    for column in sorted({column for cells in grid.rows.values() for column in cells}):
        cells = [(n, _amount(row[column])) for n, row in grid.rows.items() if column in row]
        figures = [(number, amount) for number, amount in cells if amount is not None]
        for end, (_, shown) in enumerate(figures):
            for scale in (scale for scale in SCALES if abs(abs(shown) * scale - total) < 0.51):
                if run := _run(figures[:end], shown):
                    yield {number: amount * copysign(scale, shown) for number, amount in run}


def _run(above: Sequence[tuple[int, float]], total: float) -> Sequence[tuple[int, float]]:
    runs = (above[start:] for start in reversed(range(len(above))))
    return next((r for r in runs if agree({0: total}, {0: sum(a for _, a in r)}, 1e-4)), ())


def _amount(cell: str | float) -> float | None:
    """A dash is nil."""
    found = list(readings(cell).values())
    return None if not found else 0.0 if found[0] != found[0] else max(found, key=abs)

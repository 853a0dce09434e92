"""The revenue: what is earned by selling, without other income or interest."""

from dataclasses import replace
from itertools import takewhile

from coclib._files.remarks import Doubt
from coclib.accounts.reading.items import picking
from coclib.accounts.reading.items.picking import all_rows, by_name, figure_of, outermost, without
from coclib.accounts.reading.model import Node, Role, Statement, Taken
from coclib.accounts.reading.remedies import give
from coclib.accounts.reading.structure.income import EARNED, SPENT, is_profit
from coclib.accounts.reading.vocabulary.kinds import kind_of

NOT_SALES = (Role.OTHER_INCOME, "interest_income", Role.FINANCIAL)


def revenue(statement: Statement) -> Taken:
    rows = [replace(row, sign=row.sign or 1) for row in all_rows(statement, _sales(statement))]
    pieces = [piece for row in rows for piece in _only_sales(row)]
    if pieces:
        return Taken({"revenue": figure_of(pieces, signed=True)})
    doubt = Doubt("revenue is known", "No row gives the revenue.", give("revenue"), about="revenue")
    has_ladder = any(is_profit(root.role) and root.holds for root in statement.roots)
    return Taken({}, (doubt,) if has_ladder else ())


def top(statement: Statement) -> list[Node]:
    """What stands before the first cost or profit."""
    return list(takewhile(_may_be_earned, picking.lines(statement.roots)))


def _may_be_earned(line: Node) -> bool:
    is_deducted = line.sign * line.latest < 0 and line.role not in EARNED
    return not (is_profit(line.role) or is_deducted or (line.role in SPENT and not line.counted))


def _sales(statement: Statement) -> list[Node]:
    """The rows that the sums count; but a row that is called the revenue outranks nameless ones."""
    nodes, named = list(outermost(top(statement), ["revenue"])), by_name(statement, "revenue")
    if totals := [node for node in nodes if node.parts and node.name and not node.counted]:
        return totals[:1]
    if named and not any(n.counted and (n.name or n.parts) for n in nodes):
        return [replace(node, sign=1) for node in named]
    return (nodes or _only_income(statement)) if statement.table.is_ordered else []


def _only_income(statement: Statement) -> list[Node]:
    """Other income that is really the sales: a landlord's rents, or all that leads to gross profit."""
    if len(first := top(statement)) != 1 or not first[0].counted:
        return []
    is_trade = first[0].role == Role.OTHER_INCOME and not kind_of(first[0].label, "aside")
    is_gross = any(n.role == "gross_profit" and first[0] in n.parts[:-1] for n in statement.walk())
    return first if is_trade or is_gross else []


def _only_sales(total: Node) -> list[Node]:
    if names_sales(total):
        return list(without(total, NOT_SALES))
    has_sales = any(part.role == "revenue" for part in total.parts)
    return list(without(total, ["interest_income"])) if has_sales else [total]


def names_sales(total: Node) -> bool:
    """Whether a row under it is plainly the sales, so that the others may be something else."""
    return any(part.name and part.role == "revenue" for part in total.parts)

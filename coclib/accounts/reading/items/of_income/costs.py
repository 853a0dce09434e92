"""Depreciation, interest and tax, each from all the rows of its kind."""

from collections.abc import Sequence
from dataclasses import replace

from coclib._files.remarks import Doubt, Note
from coclib.accounts import checks
from coclib.accounts.reading.items import picking
from coclib.accounts.reading.items.picking import difference, figure_of, outermost, values_of
from coclib.accounts.reading.model import Figure, Figures, Node, Role, Row, Statement, Taken
from coclib.accounts.reading.structure.income import INTEREST, SPENT, is_profit
from coclib.accounts.reading.yearly_amounts import plus, sizes, times

BEFORE_TAX = {*SPENT} - {"income_tax"}


def rows_of(statement: Statement, item: str) -> list[Node]:
    """Those that lead to a profit; or else any that there are."""
    ladders = [root for root in statement.roots if is_profit(root.role)]
    nodes = [n for root in ladders for n in outermost(root.parts, [item]) if n.sign]
    if not any(statement.table.years[-1] in node.values for node in nodes):
        nodes = list(outermost(statement.roots, [item]))
    barred = trading(statement) if item in INTEREST else ()
    return picking.all_rows(statement, [node for node in nodes if node.row not in barred])


def trading(statement: Statement) -> set[Row]:
    """The rows above the gross profit. Interest there is a lender's cost of sales."""
    steps = (node for node in statement.walk() if node.role == "gross_profit")
    return {inner.row for step in steps for inner in step.walk()}


def size_of(nodes: Sequence[Node]) -> Figure:
    rows = [replace(node, sign=-1 if sum(node.values.values()) < 0 else 1) for node in nodes]
    figure = figure_of([piece for row in rows for piece in picking.without(row, ())], signed=True)
    return replace(figure, values=sizes(figure.values))


def gathered(statement: Statement, *items: str) -> Taken:
    rows = {item: rows_of(statement, item) or picking.by_name(statement, item) for item in items}
    return Taken({item: size_of(nodes) for item, nodes in rows.items() if nodes})


def interest(statement: Statement, found: Figures) -> Taken:
    """Interest net of that earned is a cost only in the years when it lowers the profit."""
    net = _net_rows(statement)
    if not net or any(node.parts for node in net):
        return gathered(statement, "interest_expense", "interest_income")
    if not all(node.counted for node in net):
        fall = difference(found, "ebit", "pretax_income")
        trend = sum(fall[year] * net[0].values[year] for year in plus(fall, net[0].values))
        is_cost = trend > 0 if trend else net[0].role == "interest_expense" and net[0].latest > 0
        net = [replace(net[0], sign=-1 if is_cost else 1)]
    effect = figure_of(net, signed=True)
    if not (paid := {year: -value for year, value in effect.values.items() if value < 0}):
        return Taken()
    note = Note(f"Interest is given only net of that earned ({effect.how}).")
    return Taken({"interest_expense": replace(effect, values=paid)}, (note,))


def _net_rows(statement: Statement) -> list[Node]:
    """The rows that give the interest, if they give it only net."""
    if not (paid := rows_of(statement, "interest_expense")):
        return rows_of(statement, "net_interest")
    if len(paid) == 1 and picking.rank(paid[0]) == 3 and "net" in paid[0].label.lower():
        return paid
    net = [n for n in statement.walk() if n.role == "net_interest" and not n.parts and n.latest]
    is_on_leases = all("lease" in node.label.lower() for node in paid)
    return [*paid, *net] if is_on_leases and net and all(node.counted for node in net) else []


def tax(statement: Statement, found: Figures) -> Taken:
    """Tax may truly be negative, so the profits before and after it decide its sign."""
    for step in (node for node in statement.walk() if is_profit(node.role)):
        own = list(outermost(step.parts[1:], ["income_tax"]))
        if own and all(node.sign for node in own):
            paid = figure_of([replace(node, sign=-node.sign) for node in own], signed=True)
            has_costs = any(outermost(step.parts[1:], BEFORE_TAX))
            around = {"net_income": step} | ({} if has_costs else {"pretax_income": step.parts[0]})
            unnamed = {i: n for i, n in around.items() if n.role == Role.PROFIT and i not in found}
            return Taken({i: figure_of([n]) for i, n in unnamed.items()} | {"income_tax": paid})
    rows = rows_of(statement, "income_tax")
    return _unproved_tax(statement, figure_of(rows), found) if rows else Taken()


def _unproved_tax(statement: Statement, shown: Figure, found: Figures) -> Taken:
    before = values_of(found, "pretax_income") or difference(found, "ebit", "interest_expense")
    fall = plus(before, values_of(found, "net_income"), -1)
    trend = sum(fall[year] * shown.values[year] for year in sorted(plus(fall, shown.values))[-1:])
    remarks: tuple[Note | Doubt, ...] = ()
    if not trend and min(shown.values.values(), default=0) < 0:  # it goes by the other costs
        trend = sum(n.latest for n in outermost(statement.roots, BEFORE_TAX))
        meaning = "tax paid" if trend < 0 else "a tax credit"
        text = f"Negative figures in {shown.rows[0].where} ({shown.how}) were read as {meaning}."
        remarks = (Note(text) if trend else Doubt(checks.SIGNS, text, about="income_tax"),)
    paid = replace(shown, values=times(shown.values, -1 if trend < 0 else 1))
    return Taken({"income_tax": paid}, remarks)

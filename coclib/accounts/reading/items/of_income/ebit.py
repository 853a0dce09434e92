"""EBIT: the profit after all depreciation and before any interest, whatever it is called."""

from dataclasses import replace
from itertools import dropwhile

from coclib._files.remarks import Doubt, Note
from coclib.accounts.reading import remedies
from coclib.accounts.reading.items import picking
from coclib.accounts.reading.items.of_income.costs import size_of, trading
from coclib.accounts.reading.items.picking import by_name, combined, figure_of, outermost, rank
from coclib.accounts.reading.model import Figure, Figures, Node, Role, Statement, Taken
from coclib.accounts.reading.structure.income import INTEREST, OPERATING_COSTS, is_profit
from coclib.accounts.reading.vocabulary.kinds import kind_of, plain
from coclib.accounts.reading.yearly_amounts import agree

FINANCIAL = (*INTEREST, Role.FINANCIAL)
NOT_OPERATING = (*FINANCIAL, "income_tax")
UNSURE = (Role.FINANCIAL, Role.OTHER_INCOME, Role.SUBTOTAL)  # may lie between EBIT and the interest


def ebit(statement: Statement, found: Figures) -> Taken:
    if not (profit := nearest_profit(statement)):
        return _from_pretax_profit(statement, found)
    stated, figure = figure_of([profit]), _before_interest(statement, profit, found)
    more = _vendors_depreciation(statement, profit, found)
    if worn := list(outermost(_below(statement, profit), ["depreciation"])):
        if not any(outermost(profit.parts, ["depreciation"])):
            more["ebitda"] = found.get("ebitda", figure)
        figure = combined(figure, size_of(worn), -1)
    if figure.values == stated.values:
        return Taken(more | {"ebit": figure})
    how = f"{stated.how}, after all depreciation and before any interest"
    note = Note(f"No row gives EBIT as it is meant here. It is {how}.")
    return Taken(more | {"ebit": replace(figure, how=how)}, (note,))


def nearest_profit(statement: Statement) -> Node | None:
    """The row that is called EBIT; or else the first proved profit with no operating cost below."""
    sales = max((node.latest for node in by_name(statement, "revenue")), default=0)
    called = [n for n in statement.walk() if n.role == "ebit" and n.name and n.latest]
    # "Operating income" that is not below the sales is all the revenues.
    named = [n for n in called if not (n.latest >= sales > 0 and "income" in n.label.lower())]
    if named := named if called else by_name(statement, "ebit"):
        return min(named, key=lambda node: (rank(node), not node.holds))
    lines = picking.lines(statement.roots)
    interest = next((i for i, line in enumerate(lines) if line.role in INTEREST), len(lines))
    end = next((i for i in range(interest, len(lines)) if is_profit(lines[i].role)), len(lines))
    for i, line in enumerate(lines):
        below = [node for node in lines[i:end] if node.counted and not is_profit(node.role)]
        is_step = line.holds and is_profit(line.role) and line.role not in ("gross_profit", "ebit")
        if is_step and not any(map(_has_plain_cost, below)):
            return line
    return None


def _has_plain_cost(line: Node) -> bool:
    return any(outermost([line], {*OPERATING_COSTS} - {Role.VAGUE}))


def _from_pretax_profit(statement: Statement, found: Figures) -> Taken:
    if {"ebitda", "depreciation"} <= found.keys():
        return Taken()
    has_profit = found.keys() & {"pretax_income", "net_income"}
    unsure = [*UNSURE] if has_profit or "income_tax" in found else []
    if "revenue" in found and not any(is_profit(node.role) for node in statement.walk()):
        unsure += [Role.COST, Role.VAGUE]  # nothing shows that the costs are all there
    taken = Taken()
    if others := [node for node in outermost(statement.roots, unsure) if node.latest]:
        text = f"No row gives EBIT, and {others[0].label!r} ({others[0].row.where}) may be no part of it."
        if not has_profit:
            text = "No row gives EBIT or any other profit, so some costs may be missing."
        taken = Taken({}, (Doubt("EBIT is known", text, remedies.give("ebit"), about="ebit"),))
    if not {"pretax_income", "interest_expense", "interest_income"} <= found.keys():
        return taken
    figure = combined(found["pretax_income"], found["interest_expense"])
    note = Note("No row gives EBIT. It is the pretax profit before interest.")
    return taken | Taken({"ebit": combined(figure, found["interest_income"], -1)}, (note,))


def _before_interest(statement: Statement, profit: Node, found: Figures) -> Figure:
    figure = figure_of([profit])
    if outside := [n for n in _not_operating(profit) if n.sign and n.row not in trading(statement)]:
        return combined(figure, figure_of(outside, signed=True), -1)
    if rank(profit) > 1 and {"pretax_income", "interest_expense", "interest_income"} <= {*found}:
        added_back = combined(found["pretax_income"], found["interest_expense"])
        if agree(figure.values, added_back.values, 1e-4):  # a vendor left the interest earned in
            return combined(figure, found["interest_income"], -1)
    return figure


def _vendors_depreciation(statement: Statement, profit: Node, found: Figures) -> dict[str, Figure]:
    """A vendor's EBITDA goes with its own EBIT, and not with the firm's operating profit."""
    own = next((n for n in statement.walk() if n.role == plain(n.label) == "ebit"), profit)
    if own is profit or "ebitda" not in found or "depreciation" in found:
        return {}
    return {"depreciation": combined(found["ebitda"], figure_of([own]), -1)}


def _below(statement: Statement, profit: Node) -> list[Node]:
    """The rows that the sums take from this profit on the way down."""
    steps = (n for n in statement.walk() if n is not profit and profit in n.walk())
    return [p for step in steps for p in step.parts if profit not in p.walk() and p.sign]


def _not_operating(profit: Node) -> list[Node]:
    """What a profit holds that EBIT does not. One called EBIT is trusted, but for interest."""
    if profit.role == "ebit":
        return list(outermost(profit.parts, INTEREST))
    lines = [line for line in picking.lines(profit.parts) if not is_profit(line.role)]
    last_cost = max((i for i, n in enumerate(lines) if _has_plain_cost(n)), default=len(lines))
    later = list(dropwhile(_is_operating, lines[last_cost + 1 :]))
    return [*outermost(lines[: len(lines) - len(later)], NOT_OPERATING), *later]


def _is_operating(line: Node) -> bool:
    """Of a row after the last cost that is plainly an operating one."""
    if line.role in NOT_OPERATING or any(outermost(line.parts, FINANCIAL)):
        return False
    return line.role != Role.OTHER_INCOME or bool(kind_of(line.label, "operating"))

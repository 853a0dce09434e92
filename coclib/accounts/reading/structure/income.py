"""An income statement: its groups of rows, and then the steps from one profit to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations, product

from coclib.accounts.items import STATEMENT
from coclib.accounts.reading import tolerances
from coclib.accounts.reading.model import Node, Role, Ruled
from coclib.accounts.reading.structure import sums
from coclib.accounts.reading.structure.outline import Outline
from coclib.accounts.reading.vocabulary.kinds import is_aside, kind_of, plain
from coclib.accounts.reading.vocabulary.label_words import words_of
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.accounts.reading.yearly_amounts import plus, times

PROFITS = ("gross_profit", "ebitda", "ebit", "pretax_income", "net_income")  # in their order
EARNED = ("revenue", "value_of_production", Role.OTHER_INCOME, "interest_income")
OPERATING_COSTS = (Role.COST, Role.VAGUE, "depreciation", "cost_of_sales", "variable_costs",
                   "rent", "management_fees", "marketing", "research")  # fmt: skip
SPENT = (*OPERATING_COSTS, "interest_expense", "income_tax")
NEVER_EARNED = ("cost_of_sales", "depreciation", "interest_expense")
INTEREST = ("interest_expense", "interest_income", "net_interest")
ONE_KIND = (*INTEREST, "depreciation", "income_tax")  # so are all the rows under them
# In so many rows, so many may have another sign than their names suggest, or be for information.
SURPRISES = {14: 3, 60: 2, 400: 1}


def trees(outline: Outline, is_ordered: bool, ruled: Ruled) -> list[Node]:
    roles = _Roles(outline, ruled)
    if not is_ordered:
        return [roles.give(node) for node in outline.nodes]
    summed, apart = outline.split(lambda node: role_of(node.label) == Role.MEMO)
    steps = _steps(summed, roles)
    sales = [node for node in summed if role_of(node.label) == "revenue"]
    if sum(node.latest for node in sales) < 0:  # a ledger shows what is earned as negative
        turned = _steps([replace(n, values=times(n.row.values, -1)) for n in summed], roles)
        steps = turned if any(is_profit(n.role) and n.holds for n in turned) else steps
    return outline.in_order(steps, [roles.give(node) for node in apart])


def _steps(nodes: Sequence[Node], roles: "_Roles") -> list[Node]:
    groups = [roles.give(roles.outline.named(node)) for node in sums.find_sums(nodes, _judge)]
    costs = sum(node.latest for node in groups if node.role in OPERATING_COSTS)
    return _Ladder(sums.Arithmetic.of(nodes), costs_are_negative=costs < 0).descend(groups)


def role_of(label: str) -> str:
    name = name_of(label)
    if is_aside(label):
        return Role.MEMO
    if plain(label) in ("income", "income total"):  # as bookkeeping programs head the revenue
        return "revenue"
    if name and (STATEMENT.get(name.item) in ("income", "other") or name.item == "net_interest"):
        return name.item
    return kind_of(label, "income")


def is_profit(role: str) -> bool:
    return role in (*PROFITS, Role.PROFIT)


def _judge(total: Node, parts: Sequence[Node], below: bool) -> float | None:
    """A group is of one kind. What mixes revenue with costs is a profit, and a step of the ladder."""
    own, inner = role_of(total.label), {role_of(part.label) for part in parts}
    is_marked = sums.says_total(total) if below else parts[0].row.indent > total.row.indent
    if _is_all_revenues(total, parts):
        return sums.TOTAL
    if any(map(is_profit, {own, *inner})):
        return sums.DETAIL if is_profit(own) and is_marked and not below and not parts[1:] else None
    if own in ONE_KIND and own != "net_interest" and inner & {*ONE_KIND} - {own}:
        return None
    if not below and any(kind_of(part.label, "sales") and part.latest > 0 for part in parts):
        return None  # gross sales are not the sum of the returns and the net sales
    sales = [node for part in parts for node in part.walk() if role_of(node.label) == "revenue"]
    has_sales = own in EARNED or any(node.name for node in sales)
    if has_sales and inner & {*SPENT} and not is_marked:
        return None
    is_netted = sales and sales[0].latest > 0 > min(part.latest for part in parts)
    if is_netted and own not in (*EARNED, Role.COST, "cost_of_sales"):
        return None
    if own in ("value_of_production", "net_interest"):
        return sums.TOTAL
    is_broad = own in (Role.UNEXPLAINED, Role.VAGUE, Role.OTHER_INCOME)
    return sums.UNKNOWN if is_broad or (total.name and not total.name.part) else sums.DETAIL


def _is_all_revenues(total: Node, parts: Sequence[Node]) -> bool:
    """In some countries "Operating income" is the sum of the revenues, and no profit."""
    is_earned = all(role_of(part.label) in EARNED and part.latest > 0 for part in parts)
    return is_earned and role_of(total.label) == "ebit" and "income" in plain(total.label)


@dataclass(frozen=True)
class _Roles:
    outline: Outline
    ruled: Ruled

    def give(self, node: Node, parent: Node | None = None) -> Node:
        role = self._role(node, parent)
        name = node.name if node.name and node.name.item == role else None
        own = replace(node, role=role, name=name)
        return replace(own, parts=tuple(self.give(part, own) for part in node.parts))

    def _role(self, node: Node, parent: Node | None) -> str:
        role = role_of(node.label)
        if (ruling := self.ruled.get(node.row)) and (ruling == Role.MEMO or role not in PROFITS):
            return ruling
        if node.parts and _is_all_revenues(node, node.parts):
            return Role.SUBTOTAL
        above = self._above(node, parent)
        if above in ONE_KIND and above != "net_interest":
            return above if parent or role not in (*ONE_KIND, *PROFITS) else role
        if above in EARNED and role in (Role.COST, Role.VAGUE):
            return "revenue" if above == "revenue" else Role.OTHER_INCOME
        if above in OPERATING_COSTS and role in ("revenue", "income_tax") and not node.name:
            return Role.COST
        if not role and above in (Role.COST, Role.OTHER_INCOME, Role.FINANCIAL):
            return above
        return role or (Role.SUBTOTAL if node.parts else Role.UNEXPLAINED)

    def _above(self, node: Node, parent: Node | None) -> str:
        """The role of the total over it, or else of its heading."""
        total = parent.role if parent and parent.role != Role.SUBTOTAL else ""
        heading, says_little = self.outline.heading_of.get(node.row), _says_little(node.label)
        if not heading and says_little:
            heading = self.outline.heading_just_above(node.row, _says_little)
        role = role_of(heading.label) if heading else ""
        is_fitting = says_little and kind_of(node.label, "subject") in ("", role)
        is_indented = heading and heading.indent < node.row.indent
        if role in ONE_KIND and (is_fitting or (is_indented and not total)):
            return role
        return total or (role if is_indented else "")


def _says_little(label: str) -> bool:
    """Such as "Others", or "Motor vehicles", which a heading may make depreciation."""
    words, role = words_of(label), role_of(label)
    is_bare = role == Role.UNEXPLAINED or (role == Role.VAGUE and " " not in words.text)
    return not words.total and (is_bare or bool(kind_of(label, "subject")))


@dataclass(frozen=True)
class _Ladder:
    """Each profit is an earlier one, or nothing, with the rows between added or deducted."""

    exact: sums.Arithmetic
    costs_are_negative: bool

    def descend(self, nodes: Sequence[Node]) -> list[Node]:
        stack: list[Node] = []
        for node in nodes:
            found = chain(self._balances(node, stack), self._profits(node, stack))
            step = None if node.parts else next(found, None)
            if step:
                stack[-len(step.parts) :] = [step]
            else:
                stack.append(node)
        return stack

    def _balances(self, node: Node, stack: Sequence[Node]) -> Iterator[Node]:
        """A net figure, such as the interest earned less that paid, which is no profit."""
        if node.role != "net_interest" and (is_profit(node.role) or not words_of(node.label).total):
            return
        since = max((i + 1 for i, other in enumerate(stack) if is_profit(other.role)), default=1)
        starts = reversed(range(max(since, len(stack) - 20), len(stack)))
        for start, turn in product(starts, (1, -1)):
            parts = [replace(p, sign=turn * p.sign) for p in self._signed(stack[start - 1 :])[1:]]
            for surprises in range(min(len(parts), 2)):
                for total in self._totals(node, parts, surprises):
                    yield replace(total, role=node.role or Role.SUBTOTAL)

    def _profits(self, node: Node, stack: Sequence[Node]) -> Iterator[Node]:
        """A row that is not called a profit must add up with hardly a surprise."""
        is_named, is_net_sales = is_profit(node.role), node.role == "revenue" and node.name
        if not (is_named or is_net_sales or node.role in (Role.UNEXPLAINED, Role.VAGUE)):
            return
        most = tolerances.MOST_PARTS if is_named else tolerances.MOST_UNMARKED_PARTS
        near = range(max(len(stack) - most, 0), len(stack))
        if any(_comes_after(stack[i], node) for i in near):
            return
        starts = [i for i in reversed(near) if is_profit(stack[i].role)][:3]
        if len(stack) <= most:
            starts += [i for i in near if stack[i].role in EARNED][:3] or [0]
        allowed = 3 if is_named else int(len(sums.recent(node)) > 1)
        for surprises, start in product(range(allowed + 1), starts):
            parts = self._signed(stack[start:])
            if len(parts) >= (1 if is_named else 2) and surprises <= _most_surprises(len(parts)):
                for total in self._totals(node, parts, surprises):
                    yield total if is_named or node.name else replace(total, role=Role.PROFIT)

    def _totals(self, node: Node, parts: list[Node], surprises: int) -> Iterator[Node]:
        """The node over those parts, in each way that makes them add up in all recent years."""
        for tried in _mended(node, parts, surprises, self.exact):
            if (holds := self.exact.holds(node.values, tried)) >= {*sums.recent(node)}:
                yield sums.with_parts(node, tried, holds)

    def _signed(self, nodes: Sequence[Node]) -> list[Node]:
        """Each with the sign that its name suggests."""
        found, has_costs = list(nodes[:1]), False
        for node in nodes[1:]:
            role = _main_role(node)
            has_costs |= role in SPENT or is_profit(nodes[0].role)
            if is_profit(role):
                sign = 0
            elif role in NEVER_EARNED:
                sign = -1 if sum(node.values.values()) > 0 else 1
            elif self.costs_are_negative or role in (*EARNED, Role.FINANCIAL, "net_interest"):
                sign = 1
            else:
                sign = -1 if has_costs or node is nodes[-1] else 1
            found.append(replace(node, sign=sign))
        return found


def _main_role(node: Node) -> str:
    """A group with no name of its own is of the kind of its largest part."""
    if node.role == Role.SUBTOTAL and node.parts:
        return _main_role(max(node.parts, key=lambda part: abs(part.latest)))
    return node.role


def _comes_after(other: Node, node: Node) -> bool:
    """An EBITDA under the EBIT is for information, and no step."""
    if other.role not in PROFITS or node.role not in (*PROFITS, "revenue"):
        return False
    order = ("revenue", *PROFITS)
    is_later = order.index(other.role) > order.index(node.role)
    return is_later and bool(plus(other.values, node.values))


def _most_surprises(rows: int) -> int:
    return next((most for limit, most in SURPRISES.items() if rows <= limit), 0)


def _mended(
    total: Node, parts: list[Node], surprises: int, exact: sums.Arithmetic
) -> Iterator[list[Node]]:
    """The parts with so many signs reversed, or rows left out, that the latest year adds up."""
    year = sums.recent(total)[-1]
    effects = [part.sign * part.values.get(year, 0) for part in parts]
    gap, room = sum(effects) - total.values[year], exact.room(total.values[year], len(parts))
    if not is_profit(total.role):
        room = min(room, exact.unit if len(sums.recent(total)) > 1 else 0.01)
    changes = [(i, -1, 2 * effects[i]) for i in range(1, len(parts)) if parts[i].sign]
    if is_profit(total.role):
        changes += [(i, 0, effect / 2) for i, _, effect in changes]
    for chosen in combinations(changes, surprises):
        if abs(gap - sum(change[2] for change in chosen)) <= room:
            factors = {i: factor for i, factor, _ in chosen}
            yield [replace(p, sign=p.sign * factors.get(i, 1)) for i, p in enumerate(parts)]

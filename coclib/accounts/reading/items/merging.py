"""One set of figures from many statements: the main one of each kind, and what agrees with it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from coclib._files.remarks import Doubt, Note, Remedy
from coclib.accounts.items import LABELS
from coclib.accounts.reading import tolerances
from coclib.accounts.reading.model import Figure, Findings, Taken
from coclib.accounts.reading.structure.trees import BALANCE, FLOWS, INCOME, statement_of
from coclib.accounts.reading.structure.zones import DEBTS
from coclib.accounts.reading.vocabulary import titles
from coclib.accounts.reading.vocabulary.titles import Section
from coclib.accounts.reading.yearly_amounts import agree, equal_years, sizes

# The items by which a statement is known. Two statements must agree on the first that both have.
MARKS = {
    INCOME: ("revenue", "ebit", "net_income", "pretax_income", "income_tax", "interest_expense"),
    BALANCE: ("total_assets", "equity", "current_assets", "current_liabilities", "cash", "payables"),
    FLOWS: ("operating_cash_flow", "capex", "depreciation"),
}  # fmt: skip
HEADLINES = ("revenue", "ebit", "net_income", "total_assets", "equity")
OWN_FILE = Remedy(*["If the second is the right one, give it alone, or choose its pages."] * 2)


@dataclass(frozen=True)
class Merged:
    figures: dict[str, Figure]
    believed: tuple[Findings, ...]  # the best first, within each kind
    rejected: dict[Findings, str]  # with the reason
    remarks: tuple[Note | Doubt, ...]


def merge(found: Sequence[Findings]) -> Merged:
    believed: list[Findings] = []
    rejected: dict[Findings, str] = {}
    remarks: list[Note | Doubt] = []
    for kind in MARKS:
        own = [each for each in found if each.statement.kind is kind and each.figures]
        most = max((_marks(each) for each in own), default=0)
        longest = max((_length(e) for e in own if e.statement.table.section is kind), default=0)
        standing = {each: _standing(each, most, longest) for each in own}
        accepted = list[Findings]()
        for each in sorted(own, key=standing.__getitem__):
            if reason := _objection(each, accepted, [*rejected]):
                rejected[each] = reason
            else:
                accepted.append(each)
        believed += accepted
        for used in accepted[:1]:
            peers = (e for e in own if e in rejected and standing[e] <= standing[used])
            remarks += [doubt for peer in peers for doubt in _about_rival(used, peer)][:1]
    taken = _figures(believed)
    return Merged(dict(taken.figures), tuple(believed), rejected, (*remarks, *taken.remarks))


def _marks(found: Findings) -> int:
    return sum(item in found.figures for item in MARKS[found.statement.kind])


def _length(found: Findings) -> int:
    return sum(1 for _ in found.statement.walk())


def _standing(found: Findings, most: int, longest: int) -> tuple[int, ...]:
    """Lower is better: a main statement, dated, recent, the group's, titled, and one that adds up."""
    table, kind, marks = found.statement.table, found.statement.kind, _marks(found)
    is_titled, title = table.section is kind, table.title.casefold()
    is_aside = table.section in (Section.ASIDE, Section.PERCENT) and marks < most
    is_main = not is_aside and (marks >= 0.6 * most or (is_titled and marks >= 2))
    is_proved = any(f.proved for i, f in found.figures.items() if i in MARKS[kind][:2])
    return (
        2 if table.section is Section.NOTES else int(not is_main),
        _name_of_interest(found) if table.section is Section.NOTES else 0,
        table.dated,
        -max(table.years) if is_main else 0,
        bool(titles.SEPARATE.search(title)),
        not titles.CONSOLIDATED.search(title),
        not is_titled,
        _length(found) < 0.4 * longest,
        not is_proved,
        int(marks < 0.7 * most) if is_main else -marks,
    )


def _name_of_interest(found: Findings) -> int:
    """Notes are read only for the interest, so the one that names it best comes first."""
    figure = found.figures.get("interest_expense")
    names = [node.name for node in found.statement.walk() if figure and node.row in figure.rows]
    return min((int(name.rank) for name in names if name), default=9)


def _objection(found: Findings, accepted: Sequence[Findings], rejected: Sequence[Findings]) -> str:
    """Why a statement seems to be about something else: a segment, the parent, another firm."""
    table, kind = found.statement.table, found.statement.kind
    verdicts = [(other, _agrees(other, found)) for other in accepted]
    for other, verdict in verdicts:
        is_earlier = max(table.years) < max(other.statement.table.years) and _marks(found) > 0
        if verdict is False and not is_earlier:
            return f"it disagrees with {other.statement.table.place}, which is used"
    is_stranger = accepted and all(table.place != o.statement.table.place for o in accepted)
    if is_stranger and not any(verdict for _, verdict in verdicts):
        if table.section in (Section.ASIDE, Section.PERCENT) and kind is not FLOWS:
            return "nothing shows that it is about the whole firm"
        if any(other.statement.table.place == table.place for other in rejected):
            return "its sheet disagrees with the statements that are used"
    return ""


def _agrees(first: Findings, second: Findings) -> bool | None:
    """Whether their figures agree; None if they have no figure in common."""
    for item in MARKS[first.statement.kind]:
        if item in first.figures and item in second.figures:
            one, two = (sizes(each.figures[item].values) for each in (first, second))
            if one.keys() & two.keys():
                return agree(one, two, tolerances.RESTATED)
    return None


def _about_rival(used: Findings, other: Findings) -> Iterator[Doubt]:
    """What to say of two statements that disagree, where only their order chose between them."""
    item = MARKS[used.statement.kind][0]
    one, two = used.figures.get(item), other.figures.get(item)
    if not (one and two) or used.statement.kind is FLOWS or _length(other) <= 0.75 * _length(used):
        return
    year = max(one.values.keys() & two.values.keys(), default=0)
    if year and abs(two.values[year]) >= 0.001 * abs(one.values[year]):  # or they are percentages
        text = f"Two statements disagree: {one.how} for {year} is {one.values[year]:,.0f} in "
        text += f"{one.rows[0].where}, which is used, but {two.values[year]:,.0f} in {two.rows[0].where}."
        yield Doubt("one figure for each item", text, OWN_FILE, (year,), item)


def _figures(believed: Sequence[Findings]) -> Taken:
    """Each item from the best statement that has it, with other years from the next."""
    figures: dict[str, Figure] = {}
    doubts: list[Doubt] = []
    with_debt: set[int] = set()  # one statement's total must not be mixed with another's parts
    for found in believed:
        table, kind = found.statement.table, found.statement.kind
        for item, figure in found.figures.items():
            if table.section is Section.NOTES and (item != "interest_expense" or item in figures):
                continue
            if item in (*DEBTS, "leases"):
                figure = _only(figure, figure.values.keys() - with_debt)
            if item == "depreciation" and item in figures and kind is FLOWS:
                figures[item] = _larger(figures[item], figure)
            elif item in figures:
                if statement_of(item) is kind:
                    doubts += _restated(item, figures[item], figure)
                figures[item] = _extended(figures[item], figure)
            elif figure.values:
                figures[item] = figure
        if "financial_debt" in found.figures and table.section is not Section.NOTES:
            with_debt |= {*table.years}
    return Taken(figures, tuple(doubts))


def _only(figure: Figure, years: set[int]) -> Figure:
    values = {year: value for year, value in figure.values.items() if year in years}
    return replace(figure, values=values, proved=figure.proved & years)


def _larger(in_income: Figure, in_flows: Figure) -> Figure:
    """Take the larger depreciation: an income statement may hide some in the cost of sales."""
    year = max(in_income.values, default=0)
    is_more = in_flows.values.get(year, 0) > (1 + tolerances.SAME) * in_income.values.get(year, 0)
    return _extended(in_flows, in_income) if is_more else _extended(in_income, in_flows)


def _differing(first: Figure, second: Figure) -> set[int]:
    same = equal_years(sizes(first.values), sizes(second.values), tolerances.RESTATED)
    return (first.values.keys() & second.values.keys()) - same


def _extended(first: Figure, second: Figure) -> Figure:
    """A later report may restate an earlier one, and is believed."""
    more = _only(second, second.values.keys() - first.values.keys())
    if not more.values or (_differing(first, second) and max(more.values) > max(first.values)):
        return first
    values, rows = {**more.values, **first.values}, first.rows + more.rows
    return Figure(values, rows, first.how, first.proved | more.proved, first.inside | more.inside)


def _restated(item: str, first: Figure, second: Figure) -> Iterator[Doubt]:
    year = max(_differing(first, second), default=0)
    is_recent = year and year > max(first.values) - tolerances.RECENT_YEARS
    if is_recent and item in HEADLINES and _extended(first, second) is not first:
        text = (
            f"{LABELS[item]} for {year} is {first.values[year]:,.12g} in {first.rows[0].where} but "
        )
        text += f"{second.values[year]:,.12g} in {second.rows[0].where}. The later report is used."
        yield Doubt("reports agree", text, years=(year,), about=item)

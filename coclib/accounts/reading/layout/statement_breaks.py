"""Where one statement ends, and the next begins."""

import re

from coclib.accounts.reading.layout.drafts import Draft, Line
from coclib.accounts.reading.vocabulary.titles import SEPARATE, Section, section_in

PROSE = 160  # characters: longer than any title
# Items that a statement shows once, and the others do not.
MARKS = {
    Section.INCOME: {"revenue", "gross_profit", "ebit", "pretax_income"},
    Section.BALANCE: {"total_assets", "current_assets", "fixed_assets", "current_liabilities"}
    | {"total_liabilities", "equity", "liabilities_and_equity"},
    Section.CASH_FLOW: {"operating_cash_flow", "capex"},
}
LAST_ROWS: dict[Section | None, set[str]] = {
    Section.INCOME: {"net_income"},
    Section.BALANCE: {"equity", "liabilities_and_equity"},
}
WITHIN_CASH_FLOWS = re.compile(r"(?i)supplement|reconcil|working capital|\w assets")


def kinds(items: set[str]) -> set[Section]:
    return {section for section, marks in MARKS.items() if items & marks}


def new_section(section: Section | None, above: list[Line], heading: Line) -> Section | None:
    """The kind of table that a heading starts, if it starts one."""
    found = section_in(heading.label) if len(heading.label) < PROSE else None
    if found is None or section in (found, Section.NOTES):
        return None
    if section is Section.CASH_FLOW and WITHIN_CASH_FLOWS.search(heading.label):
        return None
    if found in (Section.ASIDE, Section.PERCENT):  # not a model's workings amid a statement
        ends = LAST_ROWS.get(section)
        has_ended = not ends or any(row.item in ends and row.cells for row in above)
        return found if has_ended and not heading.item else None
    if found is Section.CASH_FLOW and heading.item and "activities" not in heading.label.lower():
        return None  # a row for the operating cash flow, left empty
    is_reserve = found is Section.INCOME and heading.item and section is Section.BALANCE
    return None if is_reserve else found


def joined(tables: list[Draft]) -> list[Draft]:
    """Put together the pages or sides of a statement that each have their own row of years."""
    result: list[Draft] = []
    for table in tables:
        before = [i for i, other in enumerate(result) if other.series == table.series]
        # The other side of a balance sheet may stand beside it, and so come several tables later.
        for i in reversed(before[-4 if kinds(table.items) == {Section.BALANCE} else -1 :]):
            if _is_alike(result[i], table) and _continues(result[i], table):
                result[i] = result[i].with_rows(result[i].rows + table.rows)
                break
        else:
            result.append(table)
    return result


def _is_alike(first: Draft, second: Draft) -> bool:
    if first.problem or second.problem or second.scale not in (first.scale, None):
        return False
    if SEPARATE.search(second.title.casefold()) and not SEPARATE.search(first.title.casefold()):
        return False
    return {*first.heading.of.values()} == {*second.heading.of.values()}


def _continues(first: Draft, second: Draft) -> bool:
    had, has = ({t.section} if t.section else kinds(t.items) for t in (first, second))
    if not (has <= had <= {*MARKS} and had and kinds(second.items) <= had):
        return False
    marks = second.items & {mark for kind in had for mark in MARKS[kind]}
    if Section.INCOME in had and "net_income" in first.items:
        return False
    if not marks:
        ends = {"liabilities_and_equity"} if has else LAST_ROWS[Section.BALANCE]
        return not ends & first.items
    # Both sides may end in the same total, but nothing else may be repeated.
    return not marks & first.items or marks & first.items == {"total_assets"} != marks

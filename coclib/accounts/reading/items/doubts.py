"""What the figures leave open. Each doubt names its row, and says how to settle it."""

from collections.abc import Iterator, Sequence

from coclib._files.remarks import Doubt, Note
from coclib.accounts.items import LABELS
from coclib.accounts.reading import remedies, tolerances
from coclib.accounts.reading.items.merging import Merged
from coclib.accounts.reading.items.picking import difference, rivalry, values_of
from coclib.accounts.reading.model import Dated, Figures, Findings, Question, Role, Row, Table
from coclib.accounts.reading.structure.sums import recent
from coclib.accounts.reading.structure.trees import FLOWS
from coclib.accounts.reading.vocabulary.kinds import kind_of
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.accounts.reading.vocabulary.titles import Section
from coclib.accounts.reading.yearly_amounts import added, agree, plus, times

KEY_ITEMS = ["revenue", "ebit", "depreciation", "interest_expense", "pretax_income", "net_income"]
KEY_ITEMS += ["cash", "current_assets", "total_assets", "current_liabilities", "financial_debt"]
KEY_ITEMS += ["equity"]
ANCHORS = {"revenue", "total_assets"}
DEBT = "financial_debt"


def latest_year(figures: Figures) -> int:
    return max(year for figure in figures.values() for year in figure.values)


def _now(figures: Figures, item: str) -> float | None:
    return values_of(figures, item).get(latest_year(figures))


def in_use(merged: Merged, figures: Figures) -> list[Findings]:
    used = _items_by_row(figures)
    return [f for f in merged.believed if any(node.row in used for node in f.statement.walk())]


def open_questions(merged: Merged, figures: Figures) -> list[Question]:
    """The unexplained rows that are large enough to matter, each for the first item that it may be."""
    year = latest_year(figures)
    size = max(abs(_now(figures, item) or 0) for item in ("revenue", "total_assets", "equity"))
    flows = (found for found in merged.believed if found.statement.kind is FLOWS)
    has_flows = any("depreciation" in found.figures for found in flows)
    asked: dict[object, Question] = {}
    for found in in_use(merged, figures):
        for question in found.questions:
            item, node = question.item, question.node
            given, own = figures.get(item), found.figures.get(item)
            is_elsewhere = given and given.rows and not (own and own.rows[:1] == given.rows[:1])
            if is_elsewhere or (item == "depreciation" and has_flows):
                continue
            least = tolerances.MATTERS * abs(_now(figures, item) or 0)
            if node.role == Role.MAYBE_DEBT:
                least = tolerances.WORTH_ASKING * abs(_now(figures, "total_assets") or size)
            if abs(node.values.get(year, 0)) > (least or tolerances.MATTERS_TO_FIRM * size):
                asked.setdefault((node, item), question)
    return list(asked.values())


def about_questions(
    questions: Sequence[Question], year: int, tables: Sequence[Table]
) -> Iterator[Doubt]:
    """A row of a PDF's notes is in no table, so no mapping can name it."""
    for item in dict.fromkeys(question.item for question in questions):
        nodes = [question.node for question in questions if question.item == item]
        first, *others = sorted(nodes, key=lambda node: -abs(node.values[year]))
        part = LABELS[item].replace("EBIT", "the operations").lower()
        what = "owed to lenders" if item == DEBT else f"a part of {part}"
        text = f"{first.row.where}: {first.label or 'a row with no label'!r} "
        text += f"({abs(first.values[year]):,.0f} in {year}) is not understood, and may be {what}."
        if others:
            text += f" So may {', '.join(f'{n.label!r} ({n.row.where})' for n in others[:4])}"
            text += f" and {len(others) - 4} more." if others[4:] else "."
        check = "no debt is left out" if item == DEBT else "every row is explained"
        is_listed = any(first.row in table.rows for table in tables)
        remedy = remedies.explain(first.row.where, item) if is_listed else remedies.give(item)
        yield Doubt(check, text, remedy, (year,), item)


def about_statements(merged: Merged, figures: Figures) -> Iterator[Note | Doubt]:
    for found in in_use(merged, figures):
        own = {i: f for i, f in found.figures.items() if i in figures}
        own = {i: f for i, f in own.items() if {*f.rows} & {*figures[i].rows}}
        elsewhere = figures.keys() - own.keys()
        yield from (r for r in found.remarks if isinstance(r, Note) or r.about not in elsewhere)
        settled = {DEBT, "equity"} if _balances(figures) else {DEBT}
        for item in (own.keys() & KEY_ITEMS) - settled:
            yield from rivalry(found.statement, item, own[item])
        yield from _slips(found, figures)
        yield from _about_table(found, is_proved=any(f.proved for f in own.values()))
    for found in merged.believed:
        table, year = found.statement.table, latest_year(figures)
        if table.notes and table.section is found.statement.kind and max(table.years) > year:
            text = f"{table.place} has a statement for {max(table.years)}, but was read only to {year}."
            yield Doubt("every statement is read", text, remedies.PAGES)
    for table in dict.fromkeys(found.statement.table for found in merged.believed):
        yield from _bad_cells(table, figures) if table.section is not Section.NOTES else ()


def _about_table(found: Findings, *, is_proved: bool) -> Iterator[Note | Doubt]:
    table = found.statement.table
    if table.dated is Dated.NOT_AT_ALL:
        text = f"{table.place} names no year, so its latest was called {table.years[-1]}."
        yield Doubt("years are named", f"{text} If that is wrong, put the year over it.")
    if table.notes and table.section is None and not is_proved:
        text = f"{found.statement.roots[0].row.where}: this table has no title, so it may be a summary."
        yield Doubt("statements are titled", text, remedies.PAGES)
    if table.section is Section.NOTES:
        yield Note(f"The interest is in no main statement, and is from {table.place}.")


def _items_by_row(figures: Figures) -> dict[Row, str]:
    return {row: item for item in KEY_ITEMS if item in figures for row in figures[item].rows}


def _balances(figures: Figures) -> bool:
    claims = plus(values_of(figures, "total_liabilities"), values_of(figures, "equity"))
    return agree(values_of(figures, "total_assets"), claims)


def _slips(found: Findings, figures: Figures) -> Iterator[Doubt]:
    """Doubts about a total that fails to add up in one year, though it does in the others."""
    used = _items_by_row(figures)
    for node in found.statement.walk():
        items = [used[inner.row] for inner in (node, *node.parts) if inner.row in used]
        for year in {*recent(node)[-2:]} - node.holds if node.parts and items else ():
            total = added(times(part.values, part.sign) for part in node.parts).get(year, 0)
            text = f"{node.row.where}: {node.label!r} is {node.values[year]:,.12g} for {year}, but "
            text += f"the rows above it, which it totals in other years, come to {total:,.12g}."
            yield Doubt("subtotals add up", text, years=(year,), about=items[0])


def _bad_cells(table: Table, figures: Figures) -> Iterator[Doubt]:
    """Such a cell costs the item that its row names, or leaves one short that it is a part of."""
    used, year = _items_by_row(figures), latest_year(figures)
    for row in (row for row in table.rows if row.unreadable):
        name = row.tag or name_of(row.label)
        item = used.get(row) or (name.item if name else "")
        years = sorted(row.unreadable.keys() - values_of(figures, item).keys())
        if row not in used and (not name or name.part):
            kinds = (kind_of(row.label, side) for side in ("owed", "income", "asset"))
            item = item or next((kind for kind in kinds if kind in KEY_ITEMS), "")
            is_proved = item in figures and year in figures[item].proved
            years = [year] if year in row.unreadable and not is_proved else []
        if item in KEY_ITEMS and years:
            cell = f"{row.where} ({row.label}, {years[-1]}): {row.unreadable[years[-1]]!r}"
            text = f"{cell} is not an amount, so that figure is missing."
            remedy = remedies.correct(item, years[-1])
            yield Doubt("cells hold amounts", text, remedy, tuple(years), item)


def about_unknown_debt(figures: Figures) -> Iterator[Doubt]:
    """Debt that is never named overstates the shares, so it is asked for."""
    year = latest_year(figures)
    terms = [_now(figures, item) for item in ("short_term_debt", "long_term_debt")]
    ceiling = _now(figures, "debts") or _now(figures, "total_liabilities")
    if ceiling is None:
        ceiling = difference(figures, "total_assets", "equity").get(year)
    if _now(figures, DEBT) is None and None in terms and ceiling:
        floor = sum(filter(None, terms))
        text = f"The accounts do not say how much is owed to lenders{' in all' if floor else ''}. "
        text += f"The financial debt for {year} lies between {floor:,.0f} and all the debts, "
        text += f"which are {ceiling:,.0f}."
        yield Doubt("debt is known", text, remedies.give(DEBT), (year,), DEBT)


def about_tables_left_out(tables: Sequence[Table], figures: Figures) -> Iterator[Note | Doubt]:
    """A table that has what is otherwise missing, or a file that gave nothing."""
    for table in tables:
        named = {name.item for row in table.rows if (name := name_of(row.label))}
        lacking = (ANCHORS if table.firms else named & ANCHORS) - figures.keys()
        if table.unclear and lacking:
            yield table.unclear.doubt
        elif table.problem and lacking and table.section is not Section.NOTES:
            yield Doubt("every statement is read", f"{table.place} was not read: {table.problem}.")
    used = {row for figure in figures.values() for row in figure.rows}
    giving = {table.file for table in tables if not used.isdisjoint(table.rows)}
    for file in dict.fromkeys(table.file for table in tables if table.file not in giving):
        reasons = (str(t.unclear or t.problem) for t in tables if t.file == file)
        if reason := next(filter(None, reasons), "").rstrip("."):
            yield Doubt("every statement is read", f"Nothing was taken from {file}: {reason}.")
        else:
            yield Note(f"Nothing was taken from {file}.")

"""The items of a balance sheet."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from coclib._files.remarks import Note
from coclib.accounts.items import STATEMENT
from coclib.accounts.reading import model
from coclib.accounts.reading.items import picking
from coclib.accounts.reading.items.debts import debts, is_debt_stated
from coclib.accounts.reading.items.picking import by_name, combined, figure_of, outermost, values_of
from coclib.accounts.reading.model import Figure, Node, Question, Role, Statement, Taken, Zone
from coclib.accounts.reading.structure.sums import says_total
from coclib.accounts.reading.structure.zones import CAPITAL, DEBTS, HOMES, TOTALS
from coclib.accounts.reading.vocabulary.kinds import is_maturity, kind_of, plain
from coclib.accounts.reading.yearly_amounts import agree, plus, sizes

NAMED = [item for item, statement in STATEMENT.items() if statement in ("balance", "other")]
NAMED += ["reserves", "assets_less_current_liabilities"]
# Items that any number of rows may make up, and what is taken out if it stands among them.
GATHERED = {"cash": ["short_term_investments"], "short_term_investments": ["cash"]}
GATHERED |= {"pensions": [], "provisions": ["pensions"], "minority_interests": []}
OUTSIDE_EQUITY = re.compile("redeemable|mezzanine|temporary")
LIABILITIES = [item for item, home in HOMES.items() if home.within(Zone.LIABILITIES)]
SIDES = ("total_liabilities", "liabilities_and_equity")
Found = dict[str, Figure]


def findings(statement: Statement) -> model.Findings:
    is_tagged = statement.table.is_tagged
    items = [item for item in NAMED if is_tagged or item not in (*DEBTS, "leases", *GATHERED)]
    found = {item: figure_of(nodes) for item in items if (nodes := by_name(statement, item))}
    owed = Taken() if is_tagged else debts(statement)
    if not is_tagged:
        found |= _gathered(statement) | dict(owed.figures) | _civil_code(statement, found)
    found |= {i: picking.as_owed(f) for i, f in found.items() if i in LIABILITIES}
    found = _totals(statement, found)
    found |= _equity(statement, found)
    taken = Taken(found, owed.remarks) | _with_minorities(statement, found)
    found = {**taken.figures, **_less_deficit(statement, dict(taken.figures))}
    asked = _questions(statement, found) if statement.table.is_ordered else ()
    return model.Findings(statement, found, tuple(asked), taken.remarks)


def _gathered(statement: Statement) -> Found:
    found = {}
    for item, foreign in GATHERED.items():
        nodes = list(outermost(statement.roots, [item]))
        if item == "short_term_investments":  # unless it is known to be current, it may be for good
            nodes = list(filter(_is_current, nodes))
        rows = picking.all_rows(statement, nodes)
        if pieces := [piece for row in rows for piece in picking.without(row, foreign)]:
            found[item] = figure_of(pieces)
    if "cash" in found and any(word in found["cash"].how.lower() for word in ("invest", "securit")):
        found.pop("short_term_investments", None)  # they are in the cash
    if "cash" in found and any(kind_of(n.label, "net") == "debt" for n in statement.roots):
        found["cash"] = picking.as_owed(found["cash"])  # it may be deducted from the debt
    return found


def _is_current(node: Node) -> bool:
    is_short = kind_of(node.label, "term") == "short"
    return node.zone is Zone.CURRENT_ASSETS or is_short or bool(node.name)


def _civil_code(statement: Statement, found: Found) -> Found:
    """Italian accounts give each debt's maturity under it, and the year's profit in the equity."""
    more = {}
    due = [n for n in statement.walk() if is_maturity(n.row.label) and n.zone.within(Zone.CLAIMS)]
    due = [node for node in due if kind_of(node.row.label, "term") == "short"]
    if due and "current_liabilities" not in found:
        more["current_liabilities"] = figure_of(due)
    kept = by_name(statement, "retained_earnings")
    if profit := by_name(statement, "net_income"):
        more["net_income"] = figure_of(profit)
        if kept and kept[0].name and kept[0].name.part:
            more["retained_earnings"] = figure_of([*kept, *profit])
    return more


def _totals(statement: Statement, found: Found) -> Found:
    """The two sides, by what they add up to. "Total liabilities" may or may not hold the equity."""
    found = {item: figure for item, figure in found.items() if item not in SIDES}
    assets = [root for root in statement.roots if root.zone.within(Zone.ASSETS) and root.counted]
    less, owed = found.get("assets_less_current_liabilities"), found.get("current_liabilities")
    if less and owed:
        found.setdefault("total_assets", combined(less, owed))
    if assets:
        found.setdefault("total_assets", figure_of(assets))
    total, equity = values_of(found, "total_assets"), values_of(found, "equity")
    sides = [node for node in statement.walk() if node.name and node.role in SIDES]
    for node in sorted(sides, key=lambda node: (not node.latest, picking.rank(node))):
        item, figure = node.role, picking.as_owed(figure_of([node]))
        if agree(total, figure.values) and not agree(total, plus(figure.values, equity)):
            item = "liabilities_and_equity"
        elif agree(total, plus(figure.values, equity)) and any(equity.values()):
            item = "total_liabilities"
        found.setdefault(item, figure)
    if bare := _bare_total_of_claims(statement, total):
        found.setdefault("liabilities_and_equity", figure_of([bare]))
    return _with_kinds_of_assets(found)


def _bare_total_of_claims(statement: Statement, assets: model.ByYear) -> Node | None:
    """A row such as "Total" that adds the equity to the liabilities, and leaves no claim out.

    It counts even if it differs from the assets, so that the checks can say that it does.
    """
    claims = [root for root in statement.roots if root.zone.within(Zone.CLAIMS) and root.latest]
    for root in claims:
        if root.role == Role.SUBTOTAL and root.zone is Zone.CLAIMS:
            has_equity = any(node.role == "equity" for node in root.walk())
            if agree(assets, root.values) or (has_equity and len(claims) == 1):
                return root
    return None


def _with_kinds_of_assets(found: Found) -> Found:
    """Xero shows the banks beside the current assets. To Americans, "fixed assets" are the plant."""
    cash, current, fixed = map(found.get, ("cash", "current_assets", "fixed_assets"))
    if cash and current and cash.proved and len(current.inside) > 1:
        current = current if cash.inside & current.inside else combined(current, cash)
        found = found | {"current_assets": current}
    if fixed and current and "fixed" in fixed.how.lower():
        both, total = plus(current.values, fixed.values), values_of(found, "total_assets")
        if both.keys() & total.keys() and not agree(both, total, 0.02):
            return {"ppe": fixed} | {i: f for i, f in found.items() if i != "fixed_assets"}
    return found


def _equity(statement: Statement, found: Found) -> Found:
    """The equity: of several rows so named, the one that balances; with none, its parts."""
    rest = picking.difference(found, "total_assets", "total_liabilities")
    if "equity" not in found:
        nodes = _parts_of_equity(statement, found, rest)
    else:
        rivals = [n for n in statement.walk() if n.role == "equity" and agree(rest, n.values)]
        nodes = [] if found["equity"].proved else rivals[:1]
    more = {"equity": figure_of(nodes)} if nodes else {}
    if "reserves" in found and "retained_earnings" not in found:
        more["retained_earnings"] = found["reserves"]
    return more


def _with_minorities(statement: Statement, found: Found) -> Taken:
    nodes = (n for n in outermost(statement.roots, ["minority_interests"]) if n.latest)
    minority = next((n for n in nodes if not OUTSIDE_EQUITY.search(plain(n.label))), None)
    if not ("equity" in found and minority and _lacks(found, minority)):
        return Taken()
    more = {"equity": combined(found["equity"], figure_of([minority]))}
    if (owed := found.get("total_liabilities")) and minority.row in owed.inside:
        more["total_liabilities"] = combined(owed, figure_of([minority]), -1)
    return Taken(more, (Note(f"Minority interests were added to {found['equity'].how}."),))


def _less_deficit(statement: Statement, found: Found) -> Found:
    """German accounts show negative equity among the assets."""
    assets = (root for root in statement.roots if root.zone.within(Zone.ASSETS))
    if not (nodes := list(outermost(assets, [Role.DEFICIT]))):
        return {}
    deficit = figure_of(nodes)
    whole = {"equity": Figure(dict.fromkeys(deficit.values, 0.0), (), "nil", deficit.proved)}
    whole |= {i: found[i] for i in ("equity", "total_assets", SIDES[1]) if i in found}
    return {item: combined(figure, deficit, -1) for item, figure in whole.items()}


def _parts_of_equity(statement: Statement, found: Found, rest: model.ByYear) -> list[Node]:
    """Its rows, if a sum shows that none is missing; or the one row that is assets less liabilities."""
    parts = [node for node in outermost(statement.roots, CAPITAL) if node.latest]
    if parts and all(node.counted for node in parts):
        return parts
    if {"paid_in_capital", "reserves"} <= found.keys() and "total_liabilities" not in found:
        items = ("paid_in_capital", "reserves", "net_income")
        return [node for item in items for node in by_name(statement, item)]
    unnamed = (n for n in statement.walk() if not n.name and n.role not in (*DEBTS, "cash"))
    return [node for node in unnamed if agree(rest, node.values)][:1]


def _lacks(found: Found, minority: Node) -> bool:
    if minority.row in found["equity"].inside:
        return False
    if minority.counted:
        return bool(found["equity"].proved)
    short, long = (values_of(found, i) for i in ("current_liabilities", "non_current_liabilities"))
    owed = values_of(found, "total_liabilities") or plus(short, long)
    gap = plus(picking.difference(found, "total_assets", "equity"), owed, -1)
    return agree(sizes(minority.values), gap, 0.02)


def _questions(statement: Statement, found: Found) -> Iterator[Question]:
    """What each unexplained row could be, given its zone."""
    if any(values_of(found, "leases").values()):
        loans = (node for node in statement.walk() if node.role in DEBTS)
        yield from (Question(node, "leases") for node in loans if _says_nothing(node))
    used = {row for item, figure in found.items() if item not in TOTALS for row in figure.inside}
    used |= {*found["equity"].rows} if "equity" in found else set()
    closed = {n.zone for n in statement.walk() if n.holds and n.role in TOTALS}
    maybe_cash, is_stated = _open_to_cash(statement, found), is_debt_stated(statement)
    for node in statement.walk():
        is_open = node.role == Role.UNEXPLAINED or (node.role == Role.MAYBE_DEBT and not node.parts)
        if not is_open or node.row in used:
            continue
        if node in maybe_cash and _could_be_in(Zone.CURRENT_ASSETS, node, closed):
            yield Question(node, "cash")
        if _could_be_in(Zone.LIABILITIES, node, closed) and not is_stated:
            yield Question(node, "financial_debt")
        elif _could_be_in(Zone.EQUITY, node, closed) and not by_name(statement, "equity"):
            yield Question(node, "equity")


def _could_be_in(zone: Zone, node: Node, closed: set[Zone]) -> bool:
    """A zone that adds up without the row is closed to it."""
    is_outside = not node.counted and any(zone.within(other) for other in closed)
    return (zone.within(node.zone) or node.zone.within(zone)) and not is_outside


def _open_to_cash(statement: Statement, found: Found) -> set[Node]:
    """The rows that could be more cash.

    None, if the cash is a total. Only its neighbours, if one row is named as all the cash.
    """
    cash = [node for node in statement.walk() if "cash" in found and node.row in found["cash"].rows]
    if any(node.parts or says_total(node) for node in cash):
        return set()
    if all(picking.rank(node) > 1 for node in cash):
        return set(statement.walk())
    pairs = pairwise(node for node in statement.walk() if node.latest)
    return {node for pair in pairs if {*pair} & {*cash} for node in pair}


def _says_nothing(node: Node) -> bool:
    """Whether it has its role only from the total over it."""
    is_known = node.name or kind_of(node.label, "owed") or kind_of(node.label, "claim")
    return not (is_known or node.parts)


def of_cash_flows(statement: Statement) -> model.Findings:
    items = [item for item, kind in STATEMENT.items() if kind in ("cash_flow", "other")]
    items += ["depreciation", "net_income"]
    found = {item: figure_of(nodes) for item in items if (nodes := by_name(statement, item))}
    worn = {abs(n.latest): n for n in statement.roots if n.role == "depreciation" and n.latest}
    if worn and not any(node.name and not node.name.part for node in worn.values()):
        found["depreciation"] = figure_of(list(worn.values()))
    for item in found.keys() & {"capex", "dividends", "depreciation"}:
        found[item] = replace(found[item], values=sizes(found[item].values))
    return model.Findings(statement, found)

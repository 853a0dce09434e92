"""The workbook's formulas, recalculated by LibreOffice.

Set EVERY_CELL=1 to change each cell by itself in every workbook, which takes some minutes.
"""

import io
import os
import re
import subprocess
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache
from zipfile import ZipFile

import openpyxl
import pandas as pd
import pytest

from coclib import InputError
from coclib.accounts import Statements, read_statements
from coclib.appraisal.inputs import KEYS
from coclib.report import Assumptions, make_report
from coclib.report.assumptions import inputs_for
from coclib.report.workbook import as_xlsx
from tests.course import ROOT

FIRM = read_statements(ROOT / "casebook/data/example.csv")
FRAME = FIRM.frame.drop(columns="ebitda")
FIGURES = ["revenue", "ebit", "depreciation", "capex", "working_capital"]
PLAN = pd.DataFrame(
    [
        ("Good", 0.7, 2024, 5.0e6, 4.0e5, 2.0e5, 2.2e5, 8.5e5),
        ("Good", 0.7, 2025, 5.5e6, -1.0e5, 2.1e5, 3.0e5, 9.0e5),
        ("Good", 0.7, 2026, 6.2e6, 6.0e5, 2.3e5, 2.9e5, 1.0e6),
        ("Good", 0.7, 2027, 6.8e6, 9.0e5, 2.5e5, 2.8e5, 1.1e6),
        ("Bad", 0.3, 2024, 5.0e6, 4.0e5, 2.0e5, 2.2e5, 8.5e5),
        ("Bad", 0.3, 2025, 4.5e6, 3.0e5, 2.0e5, 1.0e5, 7.0e5),
        ("Bad", 0.3, 2026, 4.0e6, -5.0e4, 1.9e5, 1.5e5, 6.5e5),
    ],
    columns=["scenario", "probability", "year", *FIGURES],
)
PEERS = pd.DataFrame({"name": ["A", "B"], "beta": [1.4, 0.8], "debt_to_equity": [0.5, 0.1]})
CASES = {
    "plain": (FIRM, {"industry": "machinery"}),
    "owner": (FIRM, {"basis": "owner", "country": "BR", "specific_reason": "Mine", "stake": 0.45}),
    "given": (
        FIRM,
        {"multiple": 5, "debt_weight": 0.4, "peers": PEERS, "owner_pay": 1e5, "market_pay": 2e5},
    ),
    **{
        anchor: (FIRM, {"anchor": anchor, "anchor_reason": "Asked for", "cash": 2e6})
        for anchor in ("capm", "total_beta", "build_up", "carm", "tla")
    },
    "listed": (Statements(FRAME * 300, currency="GBP"), {"listed": True, "multiple_weight": 0.3}),
    "loss": (Statements(FRAME.assign(ebit=-1e5, pensions=1e5, leases=5e4), currency="EUR"), {}),
    "weak": (Statements(FRAME.drop(columns="interest_expense").assign(ebit=2.5e5)), {"cash": 1e6}),
    "plan": (FIRM, {"plan": PLAN, "tax_losses": 8e5, "valuation_date": "2025-04-30"}),
    "dollars": (Statements(FRAME.tail(2), currency="USD"), {"illiquidity_discount": 0.1}),
    "bare": (Statements(FRAME[["revenue", "ebit"]].tail(1)), {}),
    "no value": (FIRM, {"growth": 0.2}),
}
SAME_NAME = ["unlevered_cost", "equity_cost", "wacc", "business", "business_low", "business_high"]
SAME_NAME += ["by_cash_flows", "stake_pro_rata", "stake_value"]
RESULTS = {name: name for name in SAME_NAME} | {"expected_return": "debt_cost"}
RESULTS |= {"shares": "equity", "shares_low": "equity_low", "shares_high": "equity_high"}
OTHER_VALUES = {"stake": 0.53, "multiple": 7.5, "confidence": 0.8, "recovery": 0.85, "growth": 0.01}
DAY_ZERO = date(1899, 12, 30)


@dataclass(frozen=True)
class Change:
    """Values to type into cells, by sheet and address, and the assumptions that say the same."""

    cells: dict
    assumed: dict


@cache
def workbook_of(case):
    firm, given = CASES[case]
    content = as_xlsx(make_report(firm, Assumptions(**given))._appraisal)
    return content, openpyxl.load_workbook(io.BytesIO(content))


def named(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell]


def place(cell):
    return cell.parent.parent.index(cell.parent) + 1, cell.coordinate


def cells_of(book):
    return [cell for sheet in book for row in sheet.iter_rows() for cell in row]


def is_blue(cell):
    return bool(cell.font.color) and cell.font.color.rgb == "FF0000FF"


def typed_into(content, cells):
    """With no stored results, so that each has to be worked out. Much quicker than openpyxl."""
    result = io.BytesIO()
    with ZipFile(io.BytesIO(content)) as old, ZipFile(result, "w") as new:
        for part in old.namelist():
            text = re.sub(r"</f><v>[^<]*</v>", "</f>", old.read(part).decode())
            for (sheet, address), value in cells.items():
                if part == f"xl/worksheets/sheet{sheet}.xml":
                    cell = rf'(<c r="{address}" s="\d+")(/>|>.*?</c>)'
                    text, found = re.subn(cell, rf"\1><v>{value}</v></c>", text)
                    assert found == 1
            new.writestr(part, text)
    return result.getvalue()


def recalculated(soffice, folder, contents):
    paths = [folder / f"{number}.xlsx" for number in range(len(contents))]
    for path, content in zip(paths, contents):
        path.write_bytes(content)
    for start in range(0, len(paths), 100):  # LibreOffice ignores files after about the 250th
        words = ["--convert-to", "xlsx", "--outdir", folder / "out", *paths[start : start + 100]]
        subprocess.run([*soffice, *words], check=True, capture_output=True, timeout=600)
    return (openpyxl.load_workbook(folder / "out" / p.name, data_only=True) for p in paths)


def change_of(case, **assumed):
    _, book = workbook_of(case)
    numbers = {k: (v - DAY_ZERO).days if isinstance(v, date) else v for k, v in assumed.items()}
    return Change({place(named(book, name)): value for name, value in numbers.items()}, assumed)


def changes_of_inputs(case):
    """One for each blue cell of Inputs."""
    (firm, given), (_, book) = CASES[case], workbook_of(case)
    inputs, found = inputs_for(firm, Assumptions(**given)), {}
    for name in [name for name in KEYS if name in book.defined_names]:
        cell, value = named(book, name), getattr(inputs, name)
        if not is_blue(cell):
            continue
        if isinstance(value, date):
            other = value + timedelta(days=400)
        elif "," in KEYS[name].kind.spec:
            other = value + firm.get("revenue") / 25
        else:
            other = OTHER_VALUES.get(name) or 1.1 * value + 0.01
        found[name] = change_of(case, **{name: other})
    return found


def changes_of_the_plan():
    """One for each blue cell of Plan. The probabilities must change together."""
    sheet, found, chances = workbook_of("plan")[1]["Plan"], {}, {}
    for label, *cells in sheet.iter_rows():
        if label.value in {*PLAN["scenario"]}:
            scenario, years = label.value, [cell.value for cell in cells]
        for year, cell in [(years[i], cell) for i, cell in enumerate(cells) if is_blue(cell)]:
            if label.value == "Probability":
                chances[place(cell)] = 1 - cell.value
                continue
            column, plan = label.value.lower().replace(" ", "_"), PLAN.copy()
            plan.loc[(plan["scenario"] == scenario) & (plan["year"] == year), column] += 2e5
            found[f"{column} {year} {scenario}"] = Change(
                {place(cell): cell.value + 2e5}, {"plan": plan}
            )
    swapped = PLAN.assign(probability=1 - PLAN["probability"])
    return found | {"probabilities": Change(chances, {"plan": swapped})}


def agree(shown, figure):
    if isinstance(shown, int | float) and isinstance(figure, int | float):
        return shown == pytest.approx(figure, rel=1e-8, abs=1e-8)
    return shown == figure


def assert_no_difference(soffice, folder, trials):
    """Each trial is a case, a name and a change. Where coclib gives no figure, nor may the workbook."""
    contents = [typed_into(workbook_of(case)[0], change.cells) for case, _, change in trials]
    found = []
    for (case, name, change), book in zip(trials, recalculated(soffice, folder, contents)):
        firm, given = CASES[case]
        try:
            data = make_report(firm, Assumptions(**given | change.assumed)).to_dict()
            expected = {cell: data["conclusion"][key] for cell, key in RESULTS.items()}
            expected |= {f"rate_{k}": m["unlevered_cost"] for k, m in data["methods"].items()}
        except InputError:
            expected = {"wacc": None, "business": None}
        for cell, figure in expected.items():
            shown = named(book, cell).value if cell in book.defined_names else None
            shown = None if shown == "#N/A" else shown
            if not agree(shown, figure):
                found.append(f"{case}, {name}: {cell} is {shown}, and coclib gives {figure}")
    assert not found, "\n".join(found)


def test_every_stored_result_is_what_its_formula_gives(soffice, tmp_path):
    contents = [typed_into(workbook_of(case)[0], {}) for case in CASES]
    for case, fresh in zip(CASES, recalculated(soffice, tmp_path, contents)):
        content, book = workbook_of(case)
        stored = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
        formulas = [cell for cell in cells_of(book) if cell.data_type == "f"]
        assert len(formulas) > 30
        for cell in formulas:
            ours, theirs = (b[cell.parent.title][cell.coordinate].value for b in (stored, fresh))
            assert agree(ours, theirs), (case, cell.value, ours, theirs)


@pytest.mark.parametrize("case", CASES)
def test_no_cell_is_blue_but_those_that_are_tried(case):
    changes = changes_of_inputs(case) | (changes_of_the_plan() if case == "plan" else {})
    tried = {cell for change in changes.values() for cell in change.cells}
    assert {place(cell) for cell in cells_of(workbook_of(case)[1]) if is_blue(cell)} <= tried


def test_changing_a_blue_cell_gives_what_changing_that_assumption_gives(soffice, tmp_path):
    plan = [("plan", *pair) for pair in changes_of_the_plan().items()]
    trials = [(case, *pair) for case in CASES for pair in changes_of_inputs(case).items()]
    if not os.environ.get("EVERY_CELL"):
        trials, plan = [trial for trial in trials if trial[0] == "plain"], [*plan[::4], plan[-1]]
    assert_no_difference(soffice, tmp_path, trials + plan)


def test_so_does_changing_them_all_at_once(soffice, tmp_path):
    """The defaults that are formulas are left to follow."""
    trials = []
    for case in CASES:
        book, changes = workbook_of(case)[1], changes_of_inputs(case)
        typed = {k: c.assumed[k] for k, c in changes.items() if named(book, k).data_type != "f"}
        trials.append((case, "all", change_of(case, **typed)))
    assert_no_difference(soffice, tmp_path, trials)


EDGES = [
    ("plain", {"risk_free": 0.0}),
    ("plain", {"risk_free": -0.005}),
    ("carm", {"risk_free": -0.005}),
    ("tla", {"risk_free": 0.12}),
    ("plain", {"growth": 0.3}),
    ("plain", {"growth": -0.05}),
    ("plain", {"ebit_margin": -0.02}),
    ("plain", {"ebit_margin": 0.0}),
    ("plain", {"ebit_margin": 0.035}),
    ("plain", {"market_premium": 0.02, "debt_cost": 0.3}),
    ("plain", {"debt_weight": 0.9, "unlevered_beta": 4}),
    ("plain", {"valuation_date": date(2024, 6, 30)}),
    ("plain", {"valuation_date": date(2029, 12, 31), "tax_losses": 9e6}),
    ("plan", {"valuation_date": date(2027, 1, 1)}),
    ("loss", {"ebit_margin": 0.2}),
    ("weak", {"debt_cost": -0.01, "ebit_margin": -0.01}),
    ("dollars", {"cash": -2e5, "minority_interests": -9e5}),
]


@pytest.mark.filterwarnings("ignore:debt_cost=")
def test_and_so_at_the_edges_of_each_rule(soffice, tmp_path):
    trials = [(case, assumed, change_of(case, **assumed)) for case, assumed in EDGES]
    assert_no_difference(soffice, tmp_path, trials)


def test_no_amount_is_too_wide_for_its_column(tmp_path):
    make_report(Statements(FRAME * 1e7, currency="JPY")).save(tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx", data_only=True)
    for cell in cells_of(book):
        if cell.number_format == "#,##0" and cell.value is not None:
            spans = cell.parent.column_dimensions.values()
            (width,) = (span.width for span in spans if span.min <= cell.column <= span.max)
            assert width > len(f"{cell.value:,.0f}"), cell


def test_text_stays_text(soffice, tmp_path):
    sources = {"tax": "=2+2\x01", "growth": "<r>x</r>"}
    given = Assumptions(tax=0.3, growth=0.01, sources=sources)
    make_report(Statements(FRAME, name="=1+1"), given).save(tmp_path / "report.xlsx")
    content = typed_into((tmp_path / "report.xlsx").read_bytes(), {})
    (book,) = recalculated(soffice, tmp_path, [content])
    texts = {str(value).strip() for sheet in book for row in sheet.values for value in row}
    assert {"=1+1", "=2+2", "<r>x</r>"} <= texts

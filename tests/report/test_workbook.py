"""The workbook's formulas, recalculated by LibreOffice."""

import shutil
import subprocess

import openpyxl
import pytest

from coclib.accounts import Statements, read_statements
from coclib.report import Assumptions, make_report
from tests.course import ROOT

FIRM = read_statements(ROOT / "casebook/data/example.csv")
NAMES = {"business": "business", "shares": "equity", "wacc": "wacc", "equity_cost": "equity_cost"}


def named(book, name):
    ((sheet, cell),) = book.defined_names[name].destinations
    return book[sheet][cell]


def recalculated(path):
    if not (program := shutil.which("soffice")):
        pytest.skip("LibreOffice is not on PATH")
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    words = [
        program,
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        path.parent / "out",
        path,
    ]
    subprocess.run(words, check=True, capture_output=True, timeout=300)
    return openpyxl.load_workbook(path.parent / "out" / path.name, data_only=True)


def assert_agrees(book, report):
    data = report.to_dict()
    assert not [c for sheet in book for row in sheet.iter_rows() for c in row if c.data_type == "e"]
    for model, years in data["altman"].items():
        assert named(book, f"z_{model}").value == pytest.approx(years["2024"]["value"])
    for key, method in data["methods"].items():
        if method["unlevered_cost"] is not None:
            assert named(book, f"rate_{key}").value == pytest.approx(method["unlevered_cost"])
            for name, field in NAMES.items():
                expected = method["valuation"][field] or "no equity"
                assert named(book, f"{name}_{key}").value == pytest.approx(expected), (name, key)


def test_it_gives_coclibs_figures_before_and_after_inputs_change(tmp_path):
    path, report = tmp_path / "report.xlsx", make_report(FIRM, Assumptions(plan_growth=0.05))
    report.save(path)
    assert_agrees(recalculated(path), report)

    changes = {
        "risk_free": 0.025,
        "tax": 0.35,
        "growth": 0.01,
        "confidence": 0.9,
        "dollar_rate": 0.02,
    }
    book = openpyxl.load_workbook(path)
    for name, value in changes.items():
        named(book, name).value = value
    book.save(path)
    assert_agrees(recalculated(path), make_report(FIRM, Assumptions(plan_growth=0.05, **changes)))


def test_text_stays_text_and_a_missing_method_breaks_nothing(tmp_path):
    firm = Statements(FIRM.frame.tail(2), name="=1+1")
    report = make_report(firm, Assumptions(tax=0.3, sources={"tax": "=2+2\x01"}))
    report.save(tmp_path / "report.xlsx")
    book = recalculated(tmp_path / "report.xlsx")
    assert_agrees(book, report)
    texts = [str(value).strip() for sheet in book for row in sheet.values for value in row]
    assert "=1+1" in texts and "=2+2" in texts


def test_dollar_accounts_stay_in_dollars_when_the_exchange_rate_changes(tmp_path):
    path = tmp_path / "report.xlsx"
    make_report(Statements(FIRM.frame, currency="USD")).save(path)
    book = openpyxl.load_workbook(path)
    named(book, "dollar_rate").value = 0.5
    book.save(path)
    assert named(recalculated(path), "dollars").value == pytest.approx(5_000_000)

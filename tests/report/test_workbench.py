"""The workbench, through its controls. A new `workbench()` stands for a restarted kernel."""

import base64
import io
import json
import re
import shutil
import zipfile
from datetime import datetime
from pathlib import Path

import pytest

from coclib.accounts import read_statements
from coclib.appraisal.inputs import KEYS
from coclib.cli import main
from coclib.report import firm_file, read_assumptions, workbench
from tests.accounts.test_choices import ODD_ASSET, RELEASED, THEN
from tests.accounts.test_doubts import WITH_FUNDING
from tests.accounts.test_layouts import MANY, as_file
from tests.course import ROOT

pytestmark = pytest.mark.slow  # each test builds and draws a whole workbench

EXAMPLE = ROOT / "casebook/data/example.csv"
KEPT = Path(".coclib-workbench")
ROSSI = b"Rossi Srl,2023,2024\nRevenue,3000000,3200000\nEBIT,300000,330000\nFinancial debt,0,0"
BIANCHI = b"Item,2023,2024\nRevenue,900000,950000\nEBIT,80000,90000\nFinancial debt,0,0"
PLAN = b"""Plan in EUR
scenario,probability,year,revenue,ebit,depreciation,capex,working_capital
Low,40%,2025,3000000,250000,50000,50000,300000
Low,40%,2026,3000000,250000,50000,50000,300000
High,60%,2025,3500000,400000,50000,60000,320000
High,60%,2026,3700000,450000,50000,60000,340000"""
PEERS = b"name,beta,debt_to_equity\nA,1.4,0.2\nB,1.7,0.4"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def bench():
    bench = workbench(EXAMPLE)
    upload(bench.firms, {"rossi.csv": ROSSI})
    return bench


def upload(panel, files):
    rest = {"type": "", "size": 0, "last_modified": datetime.now()}
    panel.upload.value = [{"name": n, "content": memoryview(c)} | rest for n, c in files.items()]
    return panel.note.value


def fill(bench, **texts):
    for key, text in texts.items():
        bench.assumptions.fields[key].control.value = text
    return bench.assumptions.fields[key].note.value


def given(bench):
    return dict(bench._desk.opened.firm.values)


def names(bench):
    return [name for name, _ in bench.firms.kept.options]


def linked(html):
    found = re.findall(r'download="([^"]*)".*?base64,([^"]*)', html)
    return {name: base64.b64decode(content) for name, content in found}


def download(bench):
    bench.firms.download.click()
    return linked(bench.firms.link.value)


def on_disk():
    return {path: path.read_bytes() for path in KEPT.glob("*.*") if path.is_file()}


def test_a_slider_follows_the_country_until_it_is_moved():
    bench = workbench(EXAMPLE)
    explorer = bench.explorer
    assert explorer.settings["market_premium"] == pytest.approx(0.067, abs=1e-4)
    explorer.set(tax=0.4)
    explorer.set(country="Germany")
    assert (explorer.settings["market_premium"], explorer.settings["tax"]) == (0.0423, 0.4)
    chosen = [
        key for key, entry in bench.report.to_dict()["assumptions"].items() if not entry["default"]
    ]
    assert chosen == ["country", "tax"]
    explorer.set(country="Venezuela")
    assert explorer.settings["market_premium"] > 0.25
    explorer.reset()
    assert explorer.settings["tax"] == pytest.approx(0.278, abs=1e-3)
    assert all(entry["default"] for entry in bench.report.to_dict()["assumptions"].values())


def test_it_waits_for_accounts():
    bench = workbench()
    assert bench.report is None and "no accounts" in str(bench.explorer.problem)


def test_each_assumption_has_one_control_on_screen(bench):
    def classes(widget):
        yield from widget._dom_classes
        for child in getattr(widget, "children", ()):
            yield from classes(child)

    shown = [c.split("-")[2] for c in classes(bench._box) if c.startswith("coclib-field-")]
    assert sorted(shown) == sorted([*KEYS, "tables"])


def test_nothing_passes_between_firms_and_each_outlives_the_kernel(bench):
    fill(bench, country="Germany", owner_pay="40.000", market_pay="120k", unlevered_beta="1,125")
    fill(bench, stake="30", risk_free="15%", listed=True, valuation_date="2025-06-30")
    first = bench.report.to_dict()
    assert [given(bench)[key] for key in ("owner_pay", "market_pay", "stake")] == [4e4, 12e4, 0.3]
    assert bench.explorer.settings["risk_free"] == 0.15
    upload(bench.firms, {"bianchi.csv": BIANCHI})
    assert given(bench) == {} and bench.assumptions.fields["owner_pay"].control.value == ""
    bench = workbench(EXAMPLE)
    assert names(bench) == ["Example Srl (constructed)", "bianchi", "Rossi Srl"]
    assert bench.firms.name.value == "bianchi"
    bench.firms.kept.label = "Rossi Srl"
    assert bench.report.to_dict() == first


@pytest.mark.parametrize(
    "key, text, said",
    [
        ("tax", "95", "between 0% and 90%"),
        ("stake", "300", "out of range"),
        ("debt", "<b>lots", "&lt;b&gt;lots” is not an amount"),
        ("debt", "-5", "zero or more"),
        ("valuation_date", "soon", "such as 2026-06-30"),
        ("valuation_date", "2050-01-01", "Not done"),
        ("growth", "40", "Not done"),
        ("euro_rate", "2", "accounts are in euro"),
    ],
)
def test_a_bad_value_is_refused_beside_its_control(bench, key, text, said):
    before = on_disk(), bench.report.to_dict()
    assert said in fill(bench, **{key: text})
    assert bench.assumptions.fields[key].control.value == ""
    assert (on_disk(), bench.report.to_dict()) == before


def test_an_empty_box_is_the_default_which_is_shown(bench):
    fill(bench, tax="10")
    fill(bench, tax="")
    assert given(bench) == {} and bench.assumptions.fields["tax"].control.placeholder == "27.8%"


def test_half_of_a_pair_is_kept_and_the_conclusion_waits(bench):
    fill(bench, owner_pay="40k")
    bench = workbench(EXAMPLE)
    assert bench.report is None and "Fill in both" in str(bench.explorer.problem)
    fill(bench, market_pay="0")
    assert bench.report


def test_the_firms_file_gives_the_same_report_everywhere(bench, tmp_path, monkeypatch):
    bench.firms.name.value = 'R/<i>"&'
    bench.accounts.lines["cash"].typed.value = "25k"
    assert main(["report", "--write-tables", "tables"]) == 0
    tables = {path.name: path.read_bytes() for path in Path("tables").iterdir()}
    for key, files in {
        "plan": {"p.csv": PLAN},
        "peers": {"q.csv": PEERS},
        "tables": tables,
    }.items():
        assert upload(bench.assumptions.files[key], files) == ""
    fill(bench, stake="30%", valuation_date="2025-03-31")
    (content,) = download(bench).values()
    assert content in on_disk().values()
    Path("r.firm").write_bytes(content)
    assert main(["report", "r.firm", "-o", "r.json"]) == main(["read", "r.firm"]) == 0
    report = json.loads(Path("r.json").read_text())
    bench._prepare.click()
    files = linked(bench._links.value)
    assert report == json.loads(files["report.json"])
    assert b'plan = "p.csv"' in files["assumptions.toml"]
    assert main(["report", "r.firm", "--stake", "0.5", "--write-assumptions", "a.toml"]) == 0
    assert "stake = 0.5" in Path("a.toml").read_text()

    assert "kept already" in upload(bench.firms, {"r.firm": content})
    fill(bench, stake="10")
    assert bench.firms.link.value == bench._links.value == ""
    upload(bench.firms, {"renamed.zip": content})
    assert names(bench)[1:] == ['R/<i>"&', 'R/<i>"& (2)']
    assert bench.report.to_dict()["conclusion"] == report["conclusion"]


def test_the_template_is_a_plan_and_a_bad_plan_names_its_cell(bench):
    plan, before = bench.assumptions.files["plan"], bench.report.conclusion
    assert "E3" in upload(plan, {"p.csv": PLAN.replace(b"250000", b"much", 1)})
    assert bench.report.conclusion == before
    bench.assumptions.template.click()
    assert upload(plan, linked(bench.assumptions.link.value)) == ""
    assert bench.assumptions.fields["ebit_margin"].control.disabled
    plan.drop.click()
    assert bench.report.conclusion == before


def zipped(index=None, **members):
    index = {"format": 1, "name": "X", "assumptions": {}, "sources": {}} | (index or {})
    members = {"firm.json": json.dumps(index), "choices.toml": "", **members}
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (members | {"accounts/000/a.csv": ROSSI}).items():
            archive.writestr(name, content)
    return buffer.getvalue()


BAD_FIRMS = {
    "damaged": zipped()[:-30],
    "format is 2": zipped({"format": 2}),
    "no place in": zipped(**{"accounts/000/../../../x.csv": "a"}),
    "no place among": zipped({"assumptions": {"plan": "other.csv"}}),
    "must lie between": zipped({"assumptions": {"tax": 0.99}}),
    "MB at most": zipped(**{"accounts/001/b.csv": "0" * 2_000_000}),
}


@pytest.mark.parametrize("said", BAD_FIRMS)
def test_a_bad_firms_file_is_refused(bench, said, capsys, monkeypatch):
    monkeypatch.setattr(firm_file, "MAX_BYTES", 1_000_000)
    before = on_disk()
    assert said in upload(bench.firms, {"x.firm": BAD_FIRMS[said]}) and on_disk() == before
    Path("x.firm").write_bytes(BAD_FIRMS[said])
    assert main(["report", "x.firm"]) == 1 and said in capsys.readouterr().err


@pytest.mark.parametrize(
    "files",
    [
        {"big.csv": b"x" * 20_000_001},
        {"empty.csv": b""},
        {"picture.png": b"\x89PNG123"},
        {"letter.txt": b"Dear sir"},
        {"b.csv": BIANCHI, "assumptions.toml": b"tax = 25"},
        {"choices.toml": b"scale = ["},
        {"assumptions.toml": b'plan = "elsewhere.csv"'},
    ],
    ids=lambda files: "+".join(files),
)
def test_a_failed_upload_changes_nothing(bench, files):
    before = on_disk()
    assert "Not done" in upload(bench.firms, files) and on_disk() == before
    fill(bench, tax="20")
    assert bench.report.statements.name == workbench(EXAMPLE).firms.name.value == "Rossi Srl"


def test_removal_deletes_everything_of_that_firm_alone(bench):
    upload(bench.assumptions.files["plan"], {"p.csv": PLAN})
    upload(bench.firms, {"bianchi.csv": BIANCHI})
    bench.firms.kept.label = "Rossi Srl"
    still_open = workbench(EXAMPLE)
    bench.firms.remove.button.click()
    assert "Rossi Srl" in names(workbench(EXAMPLE))
    bench.firms.remove.yes.click()
    assert "Another window" in fill(still_open, tax="20")
    left = b"".join(path.read_bytes() for path in KEPT.rglob("*") if path.is_file())
    assert b"Rossi" not in left and PLAN not in left and BIANCHI in left


def test_each_firm_of_a_file_is_its_own(bench):
    upload(bench.firms, {"many.csv": MANY.encode()})
    panel = bench.accounts
    first, second = panel.firm.options[:2]
    panel.firm.value = first
    panel.lines["financial_debt"].typed.value = "500"
    fill(bench, tax="20")
    panel.firm.value = second
    assert panel.statements.need("revenue") == 70 and not panel.choices.figures and not given(bench)
    panel.firm.value = "nobody"
    assert panel.firm.value == second and "Not done" in panel.note.value
    panel.firm.value = first
    assert panel.statements.need("financial_debt") == 500 and given(bench) == {"tax": 0.2}
    assert len(names(bench)) == 4


def test_the_saved_picture_holds_nothing_of_a_client(bench):
    def still(bench):
        data, metadata = bench._repr_mimebundle_()
        return data["image/png"], data["text/plain"], metadata

    assert still(bench) == still(workbench()) and "593,000" in still(bench)[1]


def test_a_damaged_kept_firm_can_be_removed(bench):
    next(KEPT.glob("*.firm")).write_bytes(b"PK")
    bench = workbench(EXAMPLE)
    assert bench.report is None and "damaged" in bench.accounts.status.value
    bench.accounts.forget.click()
    assert bench.report and not list(KEPT.glob("*.firm"))


def test_an_upload_kept_by_the_last_release_opens_and_can_be_removed():
    shutil.copytree(RELEASED / "workbench", KEPT)
    panel = workbench().accounts
    frame = panel.statements.frame
    assert {item: frame[item].tolist() for item in THEN["workbench"]} == THEN["workbench"]
    assert panel.lines["ebit"].rows.label.startswith("Esito")
    panel.forget.click()
    assert names(workbench()) == [] and not list(KEPT.rglob("*.csv"))


@pytest.mark.parametrize("name", ["assumptions.toml", "second/assumptions.toml"])
def test_released_assumptions_can_be_uploaded(name):
    bench, path = workbench(EXAMPLE), ROOT / "tests/released" / name
    assert upload(bench.firms, {path.name: path.read_bytes()}) == ""
    assert given(bench) == read_assumptions(path).values


def test_toml_files_go_with_the_accounts_beside_them(bench):
    files = {"a.csv": ROSSI + b"\n", "p.csv": PLAN, "a.toml": b'plan = "/old/p.csv"\ntax = 0.1'}
    assert upload(bench.firms, files | {"choices.toml": b"[figures]\ncash = 7"}) == ""
    assert bench.report.statements.need("cash") == 7 and given(bench) == {"tax": 0.1}
    assert "p.csv" in bench.assumptions.files["plan"].hint.value


def test_an_uploaded_toml_file_may_name_its_plan_as_windows_does(bench):
    files = {"plan.csv": PLAN, "a.toml": rb'plan = "C:\Users\ann\plan.csv"'}
    assert upload(bench.firms, files) == ""
    assert "plan.csv" in bench.assumptions.files["plan"].hint.value


def test_starting_files_are_read_afresh():
    Path("a.csv").write_bytes(BIANCHI)
    fill(workbench("a.csv"), tax="20")
    Path("a.csv").write_bytes(BIANCHI.replace(b"950000", b"960000"))
    bench = workbench("a.csv")
    assert bench.accounts.statements.need("revenue") == 960_000 and given(bench) == {"tax": 0.2}


def test_rows_are_chosen_by_pointing_and_the_choices_outlive_the_kernel(bench):
    panel = bench.accounts
    upload(bench.firms, {"a.csv": b"Post;2022;2023\nOmsetning;7400;8000\nDriftsresultat;410;520"})
    assert "Choose a row" in panel.status.value and "--map" not in panel.status.value
    for item, label in [("revenue", "Omsetning"), ("ebit", "Driftsresultat")]:
        rows = panel.lines[item].rows
        rows.value = next(where for text, where in rows.options if text.startswith(label))
    panel.lines["financial_debt"].typed.value = "1.500"
    panel.lines["financial_debt"].typed.value = "lots"
    assert panel.lines["financial_debt"].typed.value == "1,500"
    again = workbench(EXAMPLE)
    firm = again.accounts.statements
    assert [firm.need(item) for item in ("revenue", "ebit", "financial_debt")] == [8000, 520, 1500]
    Path("choices.toml").write_text(panel.choices.to_toml())
    assert read_statements(*firm.files, choices="choices.toml").frame.equals(firm.frame)


def test_likely_rows_come_first_and_debt_is_asked_about(bench):
    upload(panel := bench.accounts, {"a.csv": WITH_FUNDING.encode()})
    texts = [text for text, _ in panel.lines["financial_debt"].rows.options]
    assert texts[0].startswith("Bank overdraft + Long-term debt")
    assert {text.split(":")[0] for text in texts[1:3]} == {"Bank overdraft", "Long-term debt"}
    panel.unexplained.children[1].children[0].label = "part of financial debt"
    assert panel.statements.need("financial_debt") == 2200


def test_the_workbench_asks_about_a_row_and_saves_the_answer_by_its_label(tmp_path):
    (tmp_path / "a.csv").write_text(as_file(ODD_ASSET))
    panel = workbench("a.csv").accounts
    assert "doubtful" in panel.lines["cash"].state.value
    for answer, cash in [("part of cash", 242), ("not that", 12)]:
        panel.unexplained.children[1].children[0].label = answer
        assert panel.statements.need("cash") == cash and "Check this" not in panel.status.value
    assert workbench("a.csv").accounts.choices.rows == {"Zorblat": ""}

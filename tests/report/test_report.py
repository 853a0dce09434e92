import json
import re

import pandas as pd
import pytest

from coclib import InputError
from coclib.accounts import Statements, read_statements
from coclib.cli import main
from coclib.report import Assumptions, make_report, read_assumptions
from tests.course import ROOT
from tools.real_data import firms

EXAMPLE = ROOT / "casebook/data/example.csv"
FIRM = read_statements(EXAMPLE)
KINDS = [".html", ".json", ".xlsx"]


def unexplained(node, path=""):
    """The places in the JSON that are null with no reason beside them."""
    if not isinstance(node, dict):
        return []
    here = [path] if None in node.values() and not node.get("reason") else []
    return here + [
        place for key, inner in node.items() for place in unexplained(inner, f"{path}/{key}")
    ]


def written(report, folder):
    for kind in KINDS:
        report.save(folder / f"report{kind}")
    data = json.loads((folder / "report.json").read_text(), parse_constant=pytest.fail)
    page = re.sub(r'src="data:[^"]*"', "", (folder / "report.html").read_text("utf-8"))
    assert not unexplained(data) and not re.search(r"\b(nan|inf|None)\b(?! of)|https?:|src=", page)
    return data


def test_the_example_by_hand():
    given = Assumptions(
        risk_free=0.03, market_premium=0.05, unlevered_beta=1, correlation=0.5, tax=0.25, ebit_margin=0.1,
        debt_cost=0.05, asset_volatility=0.25,
    )  # fmt: skip
    methods = make_report(FIRM, given).to_dict()["methods"]
    dollars, k = 5e6 / 0.9, 0.5843
    expected = {
        "capm": 0.08,
        "total_beta": 0.13,
        "build_up": 0.03 + 0.05 * 1.37287 + 0.0421 + 0.0342 * (120.1216e6 - dollars) / 80e6 + 0.03,
        "carm": 1 / (k / 0.03 + (1 - k) * 0.900524 / 0.129476),
        "tla": 0.12507,
    }
    assert {key: m["unlevered_cost"] for key, m in methods.items()} == pytest.approx(
        expected, abs=2e-5
    )
    business = (382_500 - 55_000 + 21_250) / 0.06
    assert methods["capm"]["valuation"] | {"cautions": 0} == pytest.approx(
        {"business": business, "equity": business - 1_450_000, "wacc": 0.08 - 21_250 / business,
         "equity_cost": 0.08 + 0.03 * 1_700_000 / (business - 1_700_000), "cautions": 0}
    )  # fmt: skip


def test_hard_firms_are_ordinary_input(tmp_path):
    frame = FIRM.frame
    two_years = written(make_report(Statements(frame.tail(2))), tmp_path)["methods"]
    assert "at least 3 years" in two_years["carm"]["reason"] and two_years["tla"]["unlevered_cost"]
    losses = written(make_report(Statements(frame.assign(ebit=-1e5))), tmp_path)["methods"]
    assert "ebit_margin" in losses["capm"]["valuation"]["reason"]
    assert "EBIT is not positive" in losses["tla"]["cautions"][0]
    no_debt = Statements(frame.assign(financial_debt=0, interest_expense=0))
    value = written(make_report(no_debt), tmp_path)["methods"]["capm"]["valuation"]
    assert value["wacc"] == value["equity_cost"] == pytest.approx(0.04 + 0.786 * 0.0423)
    negative = Statements(frame.assign(equity=-2e6, total_liabilities=frame["total_assets"] + 2e6))
    assert "equity is not positive" in written(make_report(negative), tmp_path)["check_first"][-1]
    bare = Statements(pd.DataFrame({"employees": [3]}, index=[2024]), currency="GBP")
    assert written(make_report(bare), tmp_path)["methods"]["build_up"]["reason"]


def test_a_name_stays_text_in_the_page(tmp_path):
    path = tmp_path / "accounts.csv"
    path.write_text(EXAMPLE.read_text().replace("Example Srl (constructed)", "<script>x</script>"))
    report = make_report(read_statements(path), Assumptions(tax=0.3, sources={"tax": "<i>law"}))
    assert written(report, tmp_path)["name"] == "<script>x</script>"
    assert not re.search("<script|<i>", (tmp_path / "report.html").read_text("utf-8"))


def test_the_starting_file_reads_back_and_defaults_stay_marked(tmp_path):
    path = tmp_path / "a.toml"
    assert main(["report", "--write-assumptions", str(path), "--sector", "services"]) == 0
    path.write_text(path.read_text().replace("tax = 0.28", "tax = 0.25"), encoding="utf-8-sig")
    assert main(["report", "--write-assumptions", str(path)]) == 1
    found = make_report(FIRM, read_assumptions(path)).to_dict()["assumptions"]
    assert [key for key, entry in found.items() if not entry["default"]] == ["tax", "sector"]
    assert found["market_premium"]["date"] == "January 2026"


@pytest.mark.parametrize(
    "text, problem",
    [
        ("risk_fre = 0.03", "Did you mean 'risk_free'"),
        ("tax = 25", "did you mean 0.25"),
        ("growth = 1", "1% is 0.01"),
        ('tax = "25%"', "expected a number"),
        ("tax = 0,25", "line 1"),
        ('industry = "machines"', "Did you mean 'machinery'"),
        ("format = 2", "reads format 1"),
        ("[sources]\ntax = 0.25", "belongs above"),
    ],
)
def test_a_bad_assumption_is_named(tmp_path, text, problem):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(InputError, match=f"a.toml: .*{problem}"):
        read_assumptions(tmp_path / "a.toml")


def test_nothing_of_the_users_is_lost(tmp_path, capsys):
    accounts, output = tmp_path / "accounts.xlsx", tmp_path / "out.xlsx"
    accounts.write_bytes(original := EXAMPLE.with_suffix(".xlsx").read_bytes())
    for name in ["accounts.xlsx", "out.pdf", "absent/out.html"]:
        assert main(["report", str(accounts), "-o", str(tmp_path / name)]) == 1
    assert "one of the input files" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [accounts] and accounts.read_bytes() == original
    output.write_bytes(b"my own edits")
    for _ in range(2):
        assert main(["report", str(accounts), "-o", str(output)]) == 0
    assert [path.read_bytes() for path in tmp_path.glob("out-kept-*")] == [b"my own edits"]


@pytest.mark.parametrize("name", ["italian_srl.xbrl", "sec_financial_report.xlsx"])
def test_real_files_give_a_report_as_they_are(shared, tmp_path, name):
    methods = written(make_report(read_statements(shared / "statements" / name)), tmp_path)[
        "methods"
    ]
    assert [key for key, method in methods.items() if not method["valuation"]["wacc"]] == ["carm"]


def test_no_absurd_figure_for_a_real_firm_is_unflagged(shared, tmp_path):
    accounts = firms(shared / "data/sec_case_firms.csv")
    assert len(accounts) == 22
    for ticker, firm in accounts.items():
        for key, method in written(make_report(firm), tmp_path)["methods"].items():
            rate, value = method["unlevered_cost"], method["valuation"]
            assert rate is None or method["cautions"] or 0.05 < rate < 0.3, (ticker, key)
            if value["equity"] is not None and not value["cautions"]:
                assert 0 < value["wacc"] <= rate <= value["equity_cost"] < 0.5, (ticker, key)
                assert value["equity"] > 0 and value["business"] < 15 * firm.need("revenue")

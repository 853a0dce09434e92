"""What fails is shown, and the advice that comes with it leads to the right figure."""

import re
import shlex
import subprocess
import sys

import pytest

from coclib import InputError, RangeWarning
from coclib.accounts import read_statements
from coclib.cli import main
from coclib.report import make_report
from tests.accounts.test_layouts import as_file, workbook
from tests.course import ROOT

WITH_FUNDING = as_file(
    """;2022;2023 / Revenue;7400;8000 / EBIT;410;520 / Cash;280;300 / Total assets;4700;5000
    Current liabilities: / Accounts payable;900;1000 / Bank overdraft;350;400
    Stock funding facility;450;500 / Total current liabilities;1700;1900 / Long-term debt;1200;1300
    Total liabilities;2900;3200 / Total equity;1800;1800"""
)


@pytest.mark.parametrize(
    "text, check, year, message",
    [
        (";2023 / Revenue;800 / EBIT;900", "EBIT is below revenue", 2023, "not below revenue"),
        (
            ";2023 / EBIT;90 / Interest;5 / Pretax income;9",
            "EBIT leads to pretax profit",
            2023,
            "is 85",
        ),
        (";2023 / Interest;90 / Total debt;100", "interest suits the debt", 2023, "debt missing"),
        (";2023 / Revenue;800 / Total assets;500000", "scales agree", 2023, "one scale"),
        (";2022;2023 / Revenue;740000;800", "scales agree", 2023, "year before"),
        (
            ";2023 / Current assets;9 / Non-current assets;8 / Total assets;99",
            "subtotals add up",
            2023,
            "82",
        ),
        (
            ";2021;2023 / Revenue;#DIV/0!;800",
            "cells hold amounts",
            2021,
            "'#DIV/0!' is not an amount",
        ),
        (";2023 / Sales;500 / Turnover;600", "one figure for each item", 2023, "500 in .* 600 in"),
        (
            ";2022;2023 / Cash;10;91 / Debtors;20;21 / Stocks;30;31 / Total current assets;60;71",
            "subtotals add up",
            2023,
            "is 71 for 2023, but the rows above .* 143",
        ),
    ],
)
def test_a_failure_is_in_the_checks_the_warnings_and_the_report(read, text, check, year, message):
    with pytest.warns(RangeWarning) as caught:
        firm = read(as_file(text))
    assert any(re.search(message, str(warning.message)) for warning in caught)
    failed = firm.checks[~firm.checks["passed"]].set_index(["year", "check"])["message"]
    assert re.search(message, failed[year, check])
    assert any(re.search(message, line) for line in make_report(firm).to_dict()["check_first"])


def test_sound_accounts_pass_every_check():
    checks = read_statements(ROOT / "casebook/data/example.csv").checks
    assert list(checks) == ["year", "check", "passed", "message"]
    assert checks["passed"].all() and checks["check"].nunique() == 8


def test_the_sums_choose_between_rows_of_one_name(read):
    text = (
        ";2023 / Equity;150 / Total assets;900 / Total liabilities;600 / Total debt;5 / Equity;300"
    )
    assert read(as_file(text)).need("equity") == 300


def test_projections_that_are_not_marked_are_told_by_their_decimals(read):
    rows = [["", 2019, 2020, 2021]]
    rows += [
        [name, x, x + 1, x * 1.0712345] for name, x in [("Sales", 700), ("EBIT", 50), ("Cash", 9)]
    ]
    with pytest.warns(RangeWarning, match="2021 have endless decimals"):
        assert read(workbook(Model=rows)).years == (2019, 2020)


@pytest.mark.parametrize("which, debt", [(0, 2200), (1, 1700)])
def test_each_piece_of_advice_on_a_row_like_debt_can_be_followed(tmp_path, capsys, which, debt):
    (path := tmp_path / "a.csv").write_text(WITH_FUNDING)
    assert main(["read", str(path)]) == 0
    advice = re.findall(r'--map "[^"]*"', capsys.readouterr().err)
    saved = str(tmp_path / "choices.toml")
    assert main(["read", str(path), *shlex.split(advice[which]), "--write-choices", saved]) == 0
    assert "Warning" not in capsys.readouterr().err
    assert read_statements(path, choices=saved).need("financial_debt") == debt


def test_a_typed_figure_replaces_what_was_read(read):
    firm = read(WITH_FUNDING, figures={"financial_debt": 2500, "cash": {2022: 5}})
    assert firm.frame[["cash", "financial_debt"]].to_numpy().tolist() == [[5, 1550], [300, 2500]]
    with pytest.raises(InputError, match="given for 2031, but the accounts end in 2023"):
        read(WITH_FUNDING, figures={"cash": {2031: 5}})


@pytest.mark.slow
@pytest.mark.parametrize("encoding", ["ascii", "cp850", "cp932"])
def test_a_pipe_in_any_code_page_gets_the_report(encoding):
    words = [sys.executable, "-m", "coclib", "report", ROOT / "casebook/data/gamma.csv"]
    done = subprocess.run(words, capture_output=True, env={"PYTHONIOENCODING": encoding})
    assert done.returncode == 0 and b"CAPM" in done.stdout


def test_a_bare_total_under_the_equity_closes_the_claims(read):
    text = """;2022;2023 / Cash;280;300 / Inventory;720;900 / Total assets;1000;1200
    Accounts payable;150;210 / Bank overdraft;250;290 / Total current liabilities;400;500
    Long-term debt;350;380 / Share capital;100;100 / Retained earnings;150;220
    Total equity;250;320 / Total;1000;1200"""
    assert read(as_file(text)).frame["liabilities_and_equity"].tolist() == [1000, 1200]
    uneven = text.replace("350;380", "450;480").replace("Total;1000;1200", "Total;1100;1300")
    with pytest.warns(RangeWarning, match="does not balance in 2022, 2023.* is -100"):
        read(as_file(uneven))

import math

import numpy as np
import pandas as pd
import pytest

from coclib import InputError, RangeWarning
from coclib.accounts import Statements, ratios
from coclib.accounts.formulas import evaluate
from coclib.accounts.ratio_analysis import measure_lookup
from tests.course import ROOT

WACC = [0, 0.25, 0.1731, 0.1859, 0.1762, 0.1667]
PAGE = (ROOT / "docs/five-year-case.md").read_text("utf-8").splitlines()
ROWS = [[cell.strip(" `") for cell in line.split("|")[1:-1]] for line in PAGE if " · " in line]
THEIR_EVA = next(row[3] for row in ROWS if row[0] == "EVA")


@pytest.fixture(scope="module")
def case():
    with pytest.warns(RangeWarning, match="does not balance in 1, 2, 3, 4, 5"):
        return Statements(pd.read_csv(ROOT / "lectures/data/five_year_case.csv", comment="#"))


@pytest.fixture(scope="module")
def standard(case):
    return ratios(case, tax=0.2, equity_cost=0.25).frame, ratios(case, tax=0.2, wacc=WACC).frame


def as_printed(value, text):
    scale, digits = (100, text[:-1]) if text.endswith("%") else (1, text)
    unit = 10.0 ** -len(digits.partition(".")[2])
    return value * scale == pytest.approx(float(digits), abs=unit, rel=0.002)


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_the_page_says_truly_which_printed_rows_are_reproduced(case, standard, row):
    printed = {year: text for year, text in enumerate(row[1].split(" · "), 1) if text != "–"}
    ours = standard[row[2] != "wacc"][row[2]]
    missed = [year for year, text in printed.items() if not as_printed(ours[year], text)]
    if len(row) == 4:
        assert missed == ([2] if "But for year 2" in row[3] else [])
        return
    assert missed
    if formula := row[3].replace("their_eva", f"({THEIR_EVA})"):
        lookup = measure_lookup(case, {"tax_rate": 0.2, "wacc": WACC})
        for year, text in printed.items():
            assert as_printed(evaluate(formula, lookup, year, lambda a, b, _: a / b), text), year


def firm(**items):
    return Statements(pd.DataFrame(items, index=[2023, 2024]))


def test_standard_definitions_by_hand():
    accounts = firm(
        revenue=[1000, 1200], cost_of_sales=[600, 700], variable_costs=[500, 600], ebit=[100, 150],
        depreciation=[40, 50], interest_expense=[20, 30], interest_income=[0, 8], net_income=[60, 90],
        dividends=[20, 30], marketing=[30, 40], research=[25, 35], cash=[80, 120],
        receivables=[100, 140], total_assets=[1000, 1200], current_liabilities=[200, 200],
        equity=[400, 500], financial_debt=[400, 500], operating_cash_flow=[90, 110],
        market_equity=[600, 800],
    )  # fmt: skip
    expected = {
        "roaa": 90 / 1100, "roae": 0.2, "roace": 150 / 900, "roic": 112.5 / 800, "roc": 0.1125,
        "rore": 0.75, "romi": 1.5, "rorc": 20, "croci": 0.2, "cfroi": 0.11, "profit_volume": 0.5,
        "operating_expense_ratio": 1000 / 1200, "cash_turnover": 12, "debt_ratio": 500 / 1200,
        "debt_to_equity": 1, "net_interest_margin": -0.02, "cash_flow_coverage": 0.22,
        "investment_turnover": 1.2, "collection_period": 36.5, "overhead_ratio": 350 / 150,
        "wacc": (0.15 * 450 + 22.5) / 900, "eva": 32.5, "eroe": 0.065, "mva": 300,
        "sustainable_growth": 0.12, "equity_growth": 0.15, "net_debt_to_ebitda": 1.9,
    }  # fmt: skip
    found = ratios(accounts, equity_cost=0.15).frame.loc[2024]
    assert found[list(expected)].to_dict() == pytest.approx(expected)


def test_a_ratio_that_means_nothing_says_why():
    result = ratios(
        firm(net_income=[-20, 5], equity=[-100, 50], ebit=[1, 1], interest_expense=[0, 1])
    )
    assert math.isnan(result.frame.at[2023, "roe"]) and result.frame.at[2024, "roe"] == 0.1
    assert result.reasons["interest_coverage", 2023] == "Not meaningful: interest_expense is zero."
    assert result.reasons["roa", 2024] == "total_assets is missing for 2024."
    assert "equity is negative" in repr(result.show("roe"))
    assert len(result.reasons) == result.frame.isna().sum().sum()


def test_dupont_multiplies_out_to_roe():
    for income, revenue, equity in np.random.default_rng(4).uniform(1, 100, (10, 3, 2)):
        given = firm(
            net_income=income - 30, revenue=revenue, equity=equity, total_assets=[200, 300]
        )
        assert ratios(given).frame["roe_dupont"].tolist() == pytest.approx((income - 30) / equity)


def test_a_percent_for_a_rate_is_refused(case):
    with pytest.raises(InputError, match="tax=20: rates are decimals"):
        ratios(case, tax=20)

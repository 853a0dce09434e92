import math

import pandas as pd
import pytest

from coclib import InputError, RangeWarning
from coclib.accounts import Statements


def test_years_are_sorted_and_what_follows_is_derived():
    given = {"pretax_income": [80, 70], "interest_expense": [20, None], "depreciation": [5, 5]}
    firm = Statements(pd.DataFrame(given, index=["2024", "2023"]))
    assert firm.frame.index.tolist() == [2023, 2024]
    assert firm.need("ebitda") == 105
    assert math.isnan(firm.get("ebit", 2023))
    with pytest.raises(InputError, match="ebit is missing for 2023"):
        firm.need("ebit", 2023)


def test_a_change_is_derived_afresh_and_leaves_the_original():
    firm = Statements(pd.DataFrame({"total_assets": [900], "equity": [300]}, index=[2024]))
    assert firm.changed(equity=100).need("total_liabilities") == 800
    assert firm.need("total_liabilities") == 600


@pytest.mark.parametrize(
    "items, warning",
    [
        (
            {"total_assets": 900, "equity": 300, "total_liabilities": 500},
            "does not balance in 2024",
        ),
        ({"total_assets": 900, "cash": 950}, "cash exceeds total_assets"),
        ({"interest_expense": -5}, "interest_expense is negative"),
        ({"ebit": 1, "revenu": 5}, "Did you mean 'revenue'"),
    ],
)
def test_doubtful_accounts_warn(items, warning):
    with pytest.warns(RangeWarning, match=warning):
        Statements(pd.DataFrame(items, index=[2024]))


@pytest.mark.parametrize(
    "frame, problem",
    [
        (pd.DataFrame({"ebit": [1, 2]}, index=[2024, 2024]), "2024 appears twice"),
        (pd.DataFrame({"ebit": ["lots"]}, index=[2024]), "ebit in 2024 is 'lots'"),
        (pd.DataFrame({2024: [1]}, index=["ebit"]), "'ebit' is not a year"),
        ({"ebit": 1}, "needs a DataFrame"),
    ],
)
def test_bad_frames_are_refused(frame, problem):
    with pytest.raises(InputError, match=problem):
        Statements(frame)


def test_a_name_stays_text():
    firm = Statements(pd.DataFrame({"ebit": [1]}, index=[2024]), name="<script>")
    assert "<script>" not in firm._repr_html_()

"""Lecture 13's figures, against published ones, hand calculations and the report."""

import math

import numpy as np
import pandas as pd
import pytest
from linearmodels.datasets import french

from coclib.accounts import read_statements
from coclib.classroom.notebook import load_exercises
from coclib.report import Assumptions, make_report
from tests.course import ROOT, cells

NOTEBOOK = ROOT / "lectures/13_market_inputs.ipynb"
BETA = 0.7858 + 2 / 3 * 210 / 220 * (1.0844 - 0.7858)
PREMIUM = 0.0659 - (0.0659 - 0.0548) * math.log2(406_607 / 400_000)  # between two rows of the table


@pytest.fixture(scope="module")
def explorers(run_of):
    return {explorer.model.__name__: explorer for explorer in run_of(NOTEBOOK).explorers}


@pytest.fixture(scope="module")
def lecture(run_of):
    return run_of(NOTEBOOK).variables


def figures_at(explorer, **settings):
    explorer.reset()
    explorer.set(**settings)
    assert explorer.problem is None
    return explorer.chart.figures


def test_the_shipped_history_is_damodarans(shared, lecture):
    published = pd.read_csv(shared / "market/damodaran_us_history.csv", index_col=0)
    columns = ["sp500_return", "treasury_10y_return", "implied_premium"]
    assert list(lecture["history"].index) == list(published.index)
    np.testing.assert_allclose(lecture["history"], published[columns], atol=0.51e-4, rtol=0)


def test_the_yields_are_the_published_ones(shared, lecture):
    published = pd.read_csv(shared / "market/government_yields_10y.csv")
    published = published.set_index(["country", "date"])["yield"]
    days = [
        ("Italy", "2025-12-01"),
        ("Germany", "2025-12"),
        ("United States", "2025-12-31"),
        ("Switzerland", "2026-01-08"),
    ]
    assert list(lecture["yields"]["Yield"]) == [published[day] for day in days]
    assert list(lecture["yields"]["Risk-free rate"].round(4)) == [0.0284, 0.0284, 0.0395, 0.003]


def test_matched_flows_and_rates_give_one_value(lecture):
    real = 1.10 / 1.02 - 1
    annuity = 100 * (1 - (1 + real) ** -5) / real
    assert list(lecture["values"].values()) == pytest.approx([annuity] * 3)
    assert [round(value / annuity - 1, 2) for value in lecture["mixed"].values()] == [0.18, -0.15]


def test_the_historical_premium_to_2004_is_damodarans(explorers):
    """Damodaran on Valuation, Table 2.2: 6.53% and 4.84%, from the data that he had then."""
    found = figures_at(explorers["past_premium"], last=2004)
    assert found["Years"] == "1928 to 2004"
    assert float(found["Arithmetic"][:-1]) == pytest.approx(6.53, abs=0.03)
    assert float(found["Geometric"][:-1]) == pytest.approx(4.84, abs=0.03)


@pytest.mark.parametrize(
    ("length", "last", "name", "expected"),
    [
        (98, 2025, "Arithmetic", "7.03%"),
        (98, 2025, "Geometric", "5.48%"),
        (98, 2025, "Standard error", "2.10%"),
        (10, 2025, "Arithmetic", "14.52%"),
        (10, 2008, "Arithmetic", "-6.26%"),
        (98, 2007, "Geometric", "4.80%"),
        (98, 2008, "Geometric", "3.88%"),
    ],
)
def test_the_historical_premiums_in_the_text(explorers, length, last, name, expected):
    assert figures_at(explorers["past_premium"], length=length, last=last)[name] == expected


def test_the_implied_premium_of_2005_is_damodarans(explorers, lecture):
    assert list(lecture["payouts"]) == pytest.approx([38.13, 41.37, 44.89, 48.71, 52.85], abs=0.011)
    assert lecture["worth"]["At 7.87%"] == pytest.approx(1211.92, abs=0.5)
    found = figures_at(explorers["priced_in"])
    assert found == {"Expected return": "7.87%", "Implied premium": "3.65%"}


def test_growth_at_the_risk_free_rate_leaves_the_payout_yield(explorers):
    found = figures_at(explorers["priced_in"], price=800, growth=0.04, risk_free=0.04)
    assert found["Implied premium"] == f"{35.15 * 1.04 / 800:.2%}"


def test_italys_premium_and_machinerys_beta_are_damodarans(shared, lecture):
    countries = pd.read_csv(shared / "market/damodaran_countries.csv", index_col=0)
    assert lecture["italy"] == pytest.approx(countries.loc["Italy", "country_premium"], abs=1e-5)
    industries = pd.read_csv(shared / "market/damodaran_industries.csv", index_col=[0, 1])
    row = industries.sort_index().loc["europe", "Machinery"]
    assert list(row[["levered_beta", "debt_to_equity", "cash_to_value"]].round(3)) == [
        1.117,
        0.114,
        0.051,
    ]
    assert row["unlevered_beta"] == pytest.approx(1.117 / (1 + 0.75 * 0.114) / 0.949, abs=1e-3)


def test_the_open_cell_and_the_explorer_give_the_median_by_hand(explorers, lecture):
    median = (0.86 / 0.86 + 1.76 / 1.6 / 0.95) / 2
    assert lecture["mine"].beta == pytest.approx(BETA + 2 / 3 * 4 / 14 * (median - BETA))
    pd.testing.assert_frame_equal(
        lecture["comparables"], lecture["candidates"].iloc[:4], check_names=False
    )
    found = figures_at(explorers["my_beta"], chips=False, lifts=False)
    assert (found["Median"], found["Standard error"]) == (f"{median:.2f}", "0.07")


def test_a_student_may_keep_one_comparable_or_none(explorers):
    explorer = explorers["my_beta"]
    none = dict.fromkeys(explorer.controls, False)
    assert list(figures_at(explorer, **none).values()) == ["0.98"]
    alone = figures_at(explorer, **none | {"chips": True})
    assert (alone["Median"], alone["Standard error"]) == (f"{1.80 / 0.94:.2f}", "unknown")


@pytest.mark.parametrize("period", ["1949 to 2017", "1949 to 1980", "1981 to 2017"])
def test_small_shares_alpha_against_numpy(lecture, period):
    months = french.load().set_index("dates")
    months["late"] = months["MktRF"].shift()
    months = months.dropna().loc[period[:4] : period[-4:]]
    small = months[["S1V1", "S1V3", "S1V5"]].mean(axis=1) - months["RF"]
    regressors = np.c_[np.ones(len(months)), months["MktRF"], months["late"]]
    alpha, now, late = np.linalg.lstsq(regressors, small)[0]
    row = lecture["rows"][period]
    assert (row["Alpha"], row["Sum-beta"]) == pytest.approx((12 * alpha, now + late))
    assert row["Low"] < 0 < row["High"]


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [("1949", "2017", 0.002), ("1949", "1980", 0.016), ("1981", "2017", -0.011)],
)
def test_the_texts_alphas_with_an_ordinary_beta(lecture, first, last, expected):
    small, market = lecture["small"][first:last], lecture["months"]["MktRF"][first:last]
    (_, alpha), covariance = np.polyfit(market, small, 1, cov=True)
    assert round(12 * alpha, 3) == expected
    assert abs(alpha) < 1.96 * covariance[1, 1] ** 0.5


def test_the_texts_rates_with_other_inputs(lecture):
    rate = lecture["report_rate"]
    assert round(rate(unlevered_beta=lecture["mine"].beta), 4) == 0.1607
    assert round(rate(size_premium=0.0676), 3) == 0.161


def test_the_lectures_inputs_are_the_reports(lecture):
    firm = read_statements(ROOT / "casebook/data/example.csv")
    report = make_report(firm, Assumptions(country="Italy", industry="machinery"))
    reported = [line["rate"] for line in report.to_dict()["conclusion"]["lines"]]
    by_hand = [0.0284, BETA * 0.0423, BETA * 0.02465, PREMIUM]
    assert reported == pytest.approx(by_hand, abs=1e-6)
    assert list(lecture["lines"].values()) == pytest.approx(by_hand, abs=1e-5)
    assert any(f"= {100 * sum(by_hand):.2f}\\%" in c.source for c in cells(NOTEBOOK, "markdown"))


def test_each_other_choice_moves_the_rate_as_by_hand(lecture):
    ours = lecture["choices"]["Our choices"]
    changes = [
        -PREMIUM,
        0.0421 - PREMIUM,
        BETA * (0.00712 * 1.5234 - 0.02465),
        0,
        (1.0844 - BETA) * 0.06695,
        BETA * (0.0548 - 0.0423),
    ]
    assert [rate - ours for rate in lecture["choices"].values()] == pytest.approx(changes, abs=1e-4)


def test_the_exercises_by_hand():
    exercises = load_exercises(ROOT / "lectures/exercises/lecture_13.py")
    shares = 1.3121 * 1.1802 * 1.2847 * 0.8196 * 1.2606
    bonds = 1.0964 * 1.1133 * 0.9558 * 0.8217 * 1.0388
    assert [exercises[number].answer for number in range(1, 7)] == pytest.approx(
        [
            1.105 * 1.13 / 1.02 - 1,
            shares**0.2 - bonds**0.2,
            90 * 1.04 / 2400 + 0.04 - 0.032,
            0.072 + 1.2 * (0.045 + 0.042),
            1.2 / 1.3 / 0.9,
            0.79 + 14 / 51 * 0.41,
        ]
    )

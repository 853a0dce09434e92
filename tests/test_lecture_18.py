"""Lecture 18: its data against their sources, and its figures against hand calculations."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.stats.proportion import proportion_confint

from coclib.accounts import read_statements
from coclib.classroom.notebook import load_exercises
from coclib.report import Assumptions, make_report
from tests.course import ROOT, cells

LECTURE = ROOT / "lectures/18_evidence_and_conclusion.ipynb"


def shipped(name, index=0):
    return pd.read_csv(ROOT / "lectures/data" / name, comment="#", index_col=index)


def example_report(**changes):
    firm = read_statements(ROOT / "casebook/data/example.csv")
    return make_report(
        firm, Assumptions(country="Italy", industry="machinery", **changes)
    ).to_dict()


def shown(comment):
    """The stored output of the cell that starts with this comment, with single spaces."""
    (cell,) = (c for c in cells(LECTURE, "code") if c.source.startswith(f"# {comment}"))
    return " ".join(cell.outputs[-1].data["text/plain"].split())


@pytest.fixture(scope="module")
def explorers(run_of):
    return {explorer.model.__name__: explorer for explorer in run_of(LECTURE).explorers}


def figures_at(explorer, **settings):
    explorer.reset()
    explorer.set(**settings)
    return explorer.chart.figures


def test_the_practitioners_rates_are_the_published_ones(shared):
    published = pd.read_csv(shared / "market/survey_benchmarks.csv")
    measures = {
        "Banks": "banks, median required return",
        "Mezzanine lenders": "mezzanine, median required return",
        "Private equity": "private equity, median required return",
        "Venture capital": "venture capital, median required return",
        "WACC, all firms": "WACC, all",
        "WACC, manufacturers": "WACC, industrial manufacturing",
        "Risk-free rate": "normalised risk-free rate from 2024-03-31",
        "Market risk premium": "recommended equity premium",
    }
    for name, ours in shipped("practitioner_rates.csv").iterrows():
        theirs = published.set_index(["measure", "year"]).loc[measures[name], ours["Year"]]
        assert theirs["publisher"].startswith(ours["Source"])
        np.testing.assert_equal(
            list(ours[["Low", "Mean", "High"]]), list(theirs[["low", "value", "high"]])
        )


def test_the_interval_of_a_hit_rate_against_statsmodels(explorers):
    low, high = proportion_confint(300, 600)
    at_600 = figures_at(explorers["a_test"], hits=0.5, firms=600)
    assert at_600 == {"Interval": f"{low:.1%} to {high:.1%}", "Against the baseline": "Cannot tell"}
    assert figures_at(explorers["a_test"], hits=0.5, firms=625)["Against the baseline"] == "Above"
    low, high = proportion_confint(76, 176)
    row = f"interest coverage 0.43 {low:.2f} to {high:.2f} 0.46 Cannot tell"
    assert row in shown("Table: the tests of lectures")


def test_the_ranges_that_the_text_quotes(explorers):
    def share(name, **settings):
        return float(figures_at(explorers["coverage"], **settings)[name].rstrip("%"))

    assert round(100 / share("Inside the range", factor=1.2)) == 3
    assert share("Inside the range", factor=2.1) < 80 <= share("Inside the range", factor=2.2)
    assert share("Below it", factor=2.2) == 0
    assert share("Inside the range", factor=2.2, size="small") < 80


def test_cash_flows_alone_do_worse_than_book_value_for_small_firms():
    errors = shipped("value_baselines.csv")["Small firms"]
    assert errors["Cash flows alone"] > errors["Book value"] > errors["The report's rules"]


def test_the_verdicts_and_the_averages():
    methods = example_report()["methods"]
    assert [key for key, method in methods.items() if method["usable"]] == ["tla"]
    rates = {"CAPM": 9.37, "total beta": 29.87, "build-up": 23.90, "CaRM": 4.28, "TLA": 12.33}
    total, text = sum(rates.values()), shown("Table: averages")
    for name in ("total beta", "CaRM"):
        assert f"without {name} {(total - rates[name]) / 4:.1f}%" in text
    values = [method["valuation"]["by_cash_flows"] for method in methods.values()]
    assert round(np.mean(values) / 1e6, 1) == 4.1


@pytest.mark.parametrize(
    ("settings", "change"),
    [
        ({}, "+0%"),
        ({"premium": 0.02}, "-12%"),
        ({"margin": -0.02}, "-29%"),
        ({"growth": 0.04}, "-2%"),
    ],
)
def test_the_attacks_that_the_text_quotes(explorers, settings, change):
    assert figures_at(explorers["attack"], **settings)["The business"] == change


def test_the_defence_is_one_page_with_the_reports_figures():
    page = shown("The defence: parts 6")
    assert len(page.split()) < 550
    assert "about 2.0 million (1.5 to 2.7), at a WACC of 15.5%" in page
    assert "an EBIT margin of 8.1%" in page


@pytest.mark.parametrize(
    ("number", "given", "answer"),
    [
        (1, {"hits": 0.5, "baseline": 0.46}, 600.25),  # 0.25 x 49 x 49
        (2, {"business": 3000, "cash": 200, "debt": 2000, "cut": 0.1}, 0.25),  # 300 / 1,200
    ],
)
def test_an_exercise_by_hand(number, given, answer):
    exercise = load_exercises(ROOT / "lectures/exercises/lecture_18.py")[number]
    assert exercise._solve(**given).value == pytest.approx(answer, abs=1e-4)

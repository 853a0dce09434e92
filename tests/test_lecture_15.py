"""Lecture 15: its data against their sources, and its hand calculations against the report."""

import numpy as np
import pandas as pd
import pytest

from coclib import equity
from coclib.accounts import Statements, read_statements
from coclib.classroom.notebook import load_exercises
from coclib.report import Assumptions, make_report
from tests.course import ROOT, cells
from tools import private_prices

LECTURE = ROOT / "lectures/15_private_prices.ipynb"


def shipped(name):
    return pd.read_csv(ROOT / "lectures/data" / name, comment="#", index_col=0)


def outputs():
    found = (out for cell in cells(LECTURE, "code") for out in cell.outputs)
    return " ".join(" ".join(out.get("text") or out.data["text/plain"] for out in found).split())


def prose():
    return "\n".join(cell.source for cell in cells(LECTURE, "markdown"))


def example_report(**changes):
    firm = read_statements(ROOT / "casebook/data/example.csv")
    return make_report(firm, Assumptions(country="Italy", industry="machinery", **changes))


def test_the_published_multiples_are_those_behind_the_price_line(shared):
    ours, theirs = shipped("published_multiples.csv"), private_prices.published(shared)
    assert list(ours["multiple"]) == list(theirs["multiple"])
    np.testing.assert_allclose(ours["ebitda"], theirs["euro_ebitda"] / 1e6, atol=5e-4)


@pytest.mark.parametrize(
    ("kind", "read", "cuts"),
    [
        ("Sales", private_prices.sales, [1, 2, 5]),
        ("Asking prices", private_prices.listings, [0.1, 0.2, 0.5]),
    ],
)
def test_the_size_classes_are_recomputed(shared, kind, read, cuts):
    firms = read(shared).eval("size = euro_ebitda / 1e6")
    groups = firms.groupby(np.searchsorted(cuts, firms["size"]))
    expected = [
        [len(own), round(own["size"].median(), 2), *own["multiple"].quantile([0.25, 0.5, 0.75])]
        for _, own in groups
    ]
    np.testing.assert_allclose(shipped("prices_by_size.csv").loc[kind], expected, atol=0.0501)


def test_the_sales_alone_have_little_slope(shared):
    sales = private_prices.sales(shared)
    slope, _ = np.polyfit(np.log(sales["euro_ebitda"]), np.log(sales["multiple"]), 1)
    assert f"The 58 sales alone give only {slope:.2f}" in prose()
    assert f"flat {sales['multiple'].median():.1f} times EBITDA" in prose()


def test_the_four_sales_are_the_published_ones(shared):
    deals = pd.read_csv(shared / "data/private_deals.csv", index_col="target").fillna(0)
    ours = shipped("four_sales.csv")
    theirs = deals.loc[ours["name"], ["revenue_m", "ebitda_m", "enterprise_value_m", "earn_out_m"]]
    np.testing.assert_equal(ours[["revenue", "ebitda", "price", "earn_out"]].values, theirs.values)


@pytest.mark.parametrize("target", "ABCD")
def test_a_target_by_hand_has_the_reports_value(target):
    firm = shipped("four_sales.csv").loc[target]
    known = {"revenue": firm.revenue, "ebit": 0.8 * firm.ebitda, "depreciation": 0.2 * firm.ebitda}
    accounts = Statements(1e6 * pd.DataFrame(known, index=[2025]), currency="EUR")
    report = make_report(accounts, Assumptions(country="Italy", industry=firm.industry))
    exercise = load_exercises(ROOT / "lectures/exercises/lecture_15.py")[10]
    by_hand = exercise._solve(target=target, growth=0.02).value
    assert by_hand == pytest.approx(report.conclusion.business / 1e6, rel=0.002)
    assert f"{firm.year} {by_hand:.1f}" in outputs()


def test_the_rules_by_hand_reach_the_reports_rates():
    c = example_report().conclusion
    assert f"premium {equity.private_premium(800_000):.1%}" in outputs()
    assert f"unlevered cost {c.unlevered_cost:.2%}" in outputs()
    assert f"Debt {c.debt_cost:.2%}, equity {c.equity_cost:.2%}, WACC {c.wacc:.2%}" in outputs()
    assert f"= {example_report(basis='owner').conclusion.unlevered_cost:.2%}" in prose()


def test_the_working_of_the_five_methods_gives_the_reports_rates():
    by_hand = [
        0.0284 + 0.976 * 0.06695,
        0.0284 + 0.976 / 0.2417 * 0.06695,
        0.0284 + 0.976 * 1.372 * 0.06695 + 0.0909 + 0.03,
        0.909 * 0.0284 + 0.091 * 0.188,
        (0.0284 + 0.0845) / (1 - 0.0845),
    ]
    rates = example_report().rates["estimate"]
    np.testing.assert_allclose(rates, by_hand, atol=2e-4)
    assert all(f"| {rate:.1%} |" in prose() for rate in rates)


def test_the_premium_halves_with_less_cash(run_of):
    explorer = run_of(LECTURE).explorers[0]
    assert explorer.chart.figures == {"Premium at 1 million": "5.5%"}
    explorer.set(cash=0.4)
    assert explorer.chart.figures == {"Premium at 1 million": "2.7%"}


@pytest.mark.parametrize(
    ("number", "given", "answer"),
    [
        (1, {"right": 60, "firms": 120}, 0.4105),  # 0.5 - 1.96 x 0.04564
        (2, {"target": 0.3, "years": 5, "chance": 0.5}, 0.1317),  # 1.3 x 0.87055 - 1
        (3, {"a": 40, "b": 50, "c": 62.5, "d": 90, "e": 125}, 1.6),
        (4, {"business": 7680, "cash": 200, "debt": 2200, "discount": 0.1}, 1800),
        (5, {"rf": 0.03, "country": 0.018, "beta": 1.2}, 0.123),
        (6, {"business": 1000, "share": 0.8}, 2400),
        (7, {"multiple": 5, "cash": 0.5, "debt": 0.2}, 0.0463),  # 0.12 / 0.95 - 0.08
        (8, {"ebit": (1600 * 4000) ** 0.5}, 0.0387),  # half way
        (9, {"r0": 0.14, "country": 0.012, "debt": 0.4}, 0.18),  # 0.14 + 0.08 x 0.75 x 2/3
        (10, {"target": "B", "growth": 0}, 10.3260),  # 1.270544 / 0.130845 x 1.063412
    ],
)
def test_an_exercise_by_hand(number, given, answer):
    exercise = load_exercises(ROOT / "lectures/exercises/lecture_15.py")[number]
    assert exercise._solve(**given).value == pytest.approx(answer, abs=1e-4)

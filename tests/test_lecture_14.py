"""Lecture 14's figures, against Damodaran's published ones, hand calculations and the report."""

import numpy as np
import pandas as pd
import pytest

from coclib.accounts import Statements
from coclib.appraisal.inputs import Inputs
from coclib.appraisal.market import shipped
from coclib.appraisal.own_work import OwnPlan, OwnScenario
from coclib.appraisal.value import value_at
from coclib.classroom.notebook import load_exercises
from tests.course import ROOT, published_valuations

LECTURE = ROOT / "lectures/14_rate_to_price.ipynb"


@pytest.fixture(scope="module")
def lecture(run_of):
    return run_of(LECTURE).variables


@pytest.fixture(scope="module")
def damodaran(shared):
    return published_valuations(shared)


def by_the_report(interest=150, **given):
    """The packaging firm, in thousands, at the lecture's rate."""
    items = {"revenue": [7200, 7500, 8000], "ebit": [660, 615, 900], "depreciation": 360}
    items |= {"interest_expense": interest, "cash": 400, "financial_debt": 2400}
    firm = Statements(pd.DataFrame(items | {"pensions": 300, "equity": 2300}, [2023, 2024, 2025]))
    usual = {"country": "Italy", "industry": "packaging", "tax": 0.28, "sales_to_capital": 1.49}
    usual |= {"owner_pay": 240, "market_pay": 180, "one_off_gains": 80}
    return value_at(Inputs(firm, shipped(), usual | given, {}), 0.1127)


def long_sum(*flows):
    """At mid-year, with the last flow growing by 2% for 400 years."""
    every = [*flows, *(flows[-1] * 1.02**t for t in range(1, 400))]
    return sum(flow / 1.1127 ** (t + 0.5) for t, flow in enumerate(every))


def amount(text):
    return float(text.replace(",", ""))


def test_the_restaurant_reproduces_damodaran(lecture, damodaran):
    found = [lecture["flow"], *lecture["business"].values()]
    published = [
        damodaran["Restaurant", "next free cash flow"],
        damodaran["Restaurant, private buyer", "business value"],
        damodaran["Restaurant, listed buyer", "business value"],
    ]
    assert found == pytest.approx(np.array(published) / 1000, abs=0.01)


def test_the_plain_plan_by_hand_and_by_the_report(lecture):
    base = 8000 * (1 + ((8000 / 7200) ** 0.5 - 1) / 2)
    by_hand = long_sum(base * 1.02 * 0.105 * 0.72 - base * 0.02 / 1.49)
    assert [lecture["value"], by_the_report().business] == pytest.approx([by_hand] * 2)
    assert round(by_hand) == 5955
    assert lecture["in_spring"] == pytest.approx(lecture["rest_of_year"] + lecture["later_years"])


def test_the_scenarios_by_hand_and_by_the_report(lecture):
    good = long_sum(-284, 572, 806, 1326 * 0.72 - 200 / 1.49)
    bad = long_sum(-800, 328, 454, 714 * 0.72 - 160 / 1.49)
    assert [lecture["good"], lecture["bad"]] == pytest.approx([good, bad])
    assert [round(x) for x in (good, bad, lecture["expected"])] == [7612, 3228, 6297]
    assert round(lecture["terminal"] / good, 2) == 0.89

    def scenario(chance, revenue, ebit):
        revenue, spent = np.array(revenue), np.array([[400, 440, 450], [1100, 500, 500]])
        return OwnScenario("", chance, revenue, np.array(ebit), *spent, revenue / 5)

    sells = scenario(0.7, [8000, 8800, 9600, 10000], [800, 1100, 1300])
    plan = OwnPlan("", 2026, (sells, scenario(0.3, [8000] * 4, [-100, 500, 700])), ())
    assert by_the_report(plan=plan).business == pytest.approx(0.7 * good + 0.3 * bad)


def test_tax_losses_and_default_by_hand_and_by_the_report(lecture):
    saved = 0.28 * (880 / 1.1127**0.5 + 320 / 1.1127**1.5)
    found = [lecture["saved"], by_the_report(tax_losses=1200).tax_saving]
    assert found == pytest.approx([saved] * 2, abs=0.01)
    weaker = 0.9696 * lecture["value"] + 0.0304 * 2300
    assert [lecture["weaker"], by_the_report(420).business] == pytest.approx([weaker] * 2)


@pytest.mark.parametrize(
    "margin, interest", [(0.105, 700), (0.06, 300), (0.04, 150), (0.0, 150), (-0.04, 150)]
)
def test_the_explorer_of_closing_follows_the_report(lecture, margin, interest):
    shown = amount(lecture["weak"](margin, interest).figures["The business"])
    assert shown == round(by_the_report(interest, ebit_margin=margin).business)


def test_closing_decides_below_a_margin_of_about_five_percent(lecture):
    going = [amount(lecture["weak"](margin).figures["Going concern"]) for margin in (0.05, 0.055)]
    assert going[0] < 2300 < going[1]


def test_growth_pays_only_where_capital_earns_enough(lecture):
    gains = [amount(lecture["growing"](x).figures["Gain from 3% in place of 2%"]) for x in (1, 3)]
    assert gains[0] < 0 < gains[1]


def test_what_the_text_says_of_the_multiples(lecture):
    assert round(1200 * lecture["private"] / lecture["value"], 2) == 1.11
    assert (
        round(
            lecture["industries"].query("region == 'europe'").at["packaging", "sales_to_capital"], 2
        )
        == 1.49
    )


@pytest.mark.parametrize(
    "number, given, answer",
    [
        (1, (600, 40, 120, 25, 70, 0.2), 475 * 0.8),
        (2, (300, 0.02, 0.2, 0.11), 270 / 0.09),
        (3, (110, 121, 96.8, 0.1), (100 + 100 + 1000) * 1.1**0.5),
        (4, (3000, 106, 1, 100, 500, 250, 0.12), 2500 * 0.88),
        (5, (4000, 0.25, 0.2, 0.1), 256),
        (6, ("machinery", 300, 100, 0.12), 400 * 15 * 0.6),
        (7, (5000, 0.08, 0.1, 2), 5304 * 0.075 - 104 / 2),
        (8, (2000, 2000, 200, 0.11), 1800 + 80),
    ],
)
def test_the_exercises_by_hand(number, given, answer):
    exercise = load_exercises(ROOT / "lectures/exercises/lecture_14.py")[number]
    assert exercise._solve(*given).value == pytest.approx(answer)

"""Lecture 16's figures, against Damodaran's published ones and against hand calculations."""

import numpy_financial as npf
import pytest

from coclib.classroom.notebook import load_exercises
from tests.course import ROOT, published_valuations

LECTURE = ROOT / "lectures/16_business_to_stake.ipynb"
CASES = {"Banker": "Restaurant, private buyer", "Listed company": "Restaurant, listed buyer"}


@pytest.fixture(scope="module")
def lecture(run_of):
    return run_of(LECTURE).variables


@pytest.fixture(scope="module")
def damodaran(shared):
    return published_valuations(shared)


def published_steps(damodaran, buyer):
    """In the lecture's order, and in thousands of dollars."""
    case, is_banker = CASES[buyer], buyer == "Banker"
    shares = damodaran[case, "equity value"]
    final = damodaran["Restaurant", "equity after bid-ask discount"] if is_banker else shares
    return {
        "Levered beta": damodaran[case, "levered beta"],
        "Cost of equity": damodaran[case, "cost of equity"],
        "WACC": damodaran[case, "WACC"],
        "Next year's cash flow": damodaran["Restaurant", "next free cash flow"] / 1000,
        "The business": damodaran[case, "business value"] / 1000,
        "Lease debt": damodaran["Restaurant", "lease debt"] / 1000,
        "Shares before discount": shares / 1000,
        "Illiquidity discount": damodaran["Restaurant", "bid-ask discount"] if is_banker else 0,
        "The shares": final / 1000,
    }


@pytest.mark.parametrize("buyer", CASES)
def test_the_shipped_figures_are_the_published_ones(lecture, damodaran, buyer):
    assert lecture["published"][buyer].to_dict() == pytest.approx(published_steps(damodaran, buyer))


@pytest.mark.parametrize(
    "buyer, column", [("Banker", "Banker: ours"), ("Listed company", "Listed: ours")]
)
def test_every_step_reproduces_damodaran(lecture, damodaran, buyer, column):
    rounding = {
        "Levered beta": 5e-3,
        "Cost of equity": 5e-5,
        "WACC": 0,
        "Illiquidity discount": 5e-5,
    }
    for step, figure in published_steps(damodaran, buyer).items():
        found = lecture["comparison"][column][step]
        assert found == pytest.approx(figure, abs=rounding.get(step, 0.01)), step


def test_silbers_discount_reproduces_damodaran(lecture, damodaran):
    published = damodaran["Restaurant", "Silber-adjusted discount"]
    assert lecture["silber"] == pytest.approx(published, abs=5e-5)


def test_control_counting_twice_and_the_synergy_by_hand(lecture):
    assert lecture["bridge"].equity == 5955 + 400 - 2400 - 300
    assert round(lecture["lost"]) == round(45.256 / 0.0927 * 1.1127**0.5) == 515
    assert lecture["twice"] == pytest.approx((523.3 / 0.1127 * 1.1327**0.5 - 2300) * 0.75)
    assert round(1 - lecture["twice"] / 3655, 2) == 0.46
    assert round(lecture["synergy"]) == round(72 / 0.0927 * 1.1127**0.5) == 819


def test_the_rate_before_tax_gives_the_same_value(lecture):
    rate = lecture["before_tax"]
    assert sum(769.7 * 1.02**t / (1 + rate) ** (t + 0.5) for t in range(400)) == pytest.approx(5955)
    assert round(rate, 3) == 0.159


def test_the_cost_of_waiting(lecture):
    def dlom(**settings):
        return lecture["waiting"](**settings).figures["DLOM"]

    assert dlom() == f"{1 - npf.npv(0.2, [0, 0.05, 0.055, 0.0605, 0.06655, 0.073205 + 1.1**5]):.1%}"
    assert [dlom(dividend=0), dlom(years=1), dlom(years=15)] == ["19.2%", "4.2%", "36.4%"]
    assert dlom(extra=0) == "0.0%"


def test_the_partners_stake_by_hand_and_by_the_report(lecture):
    found, by_hand = lecture["found"], [1096.5, 1096.5 * 0.68]
    assert [lecture["pro_rata"], lecture["minority"]] == pytest.approx(by_hand)
    reported = [found.stake_pro_rata / 1000, found.stake_value / 1000]
    assert reported == pytest.approx(by_hand, abs=0.5)
    assert round(found.wacc, 4) == 0.1127
    assert [round(0.3 * x / 1e6, 1) for x in (found.equity_low, found.equity_high)] == [0.6, 1.8]


@pytest.mark.parametrize(
    "number, given, answer",
    [
        (1, (6000, 400, 2200, 200, 0.5), 2000 * 0.925 * 0.9),
        (2, (500, 0.14, 2, 0.06), 1 - 0.95**2),
        (3, (3000, 0.12, 100, 150), 3000 + 750 - 150),
    ],
)
def test_the_exercises_by_hand(number, given, answer):
    exercise = load_exercises(ROOT / "lectures/exercises/lecture_16.py")[number]
    assert exercise._solve(*given).value == pytest.approx(answer)

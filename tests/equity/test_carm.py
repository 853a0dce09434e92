import numpy as np
import pandas as pd
import pytest

from coclib import InputError, RangeWarning, equity
from coclib.accounts import Statements

HISTORY = [0.12, 0.15, 0.09, 0.11, 0.02, 0.13, 0.14, 0.10, 0.08, 0.16]


def test_the_reference_values():
    firm = equity.capital_at_risk(risk_free=0.04, certain_share=0.4, loss_rate=0.12)
    rates = firm.at_leverage(0.9).loc[0.9, ["debt_cost", "equity_cost"]]
    assert rates.round(6).tolist() == [0.054617, 0.260328]
    by_volatility = equity.capital_at_risk(risk_free=0.04, certain_share=0.4, volatility=0.25)
    assert round(by_volatility.unlevered_cost, 6) == 0.072078


def test_identities():
    for rf, k, loss in np.random.default_rng(7).uniform([0.01, 0, 0.01], [0.08, 1, 0.6], (40, 3)):
        firm = equity.capital_at_risk(
            risk_free=rf, certain_share=k, loss_rate=loss, expected_flow=70
        )
        curve = firm.at_leverage(np.linspace(0, 1, 21))
        assert 70 / firm.value == pytest.approx(firm.unlevered_cost)
        assert curve["debt_cost"].iloc[[0, -1]].tolist() == pytest.approx([rf, firm.unlevered_cost])
        assert curve["debt_cost"].is_monotonic_increasing
        assert curve["wacc"].tolist() == pytest.approx([firm.unlevered_cost] * 21)
        taxed = firm.at_leverage(np.linspace(0, 1, 21), tax=0.3, distress_cost=0.4)
        assert (taxed["wacc"] * taxed["value"]).tolist() == pytest.approx([70] * 21)


def test_the_optimal_structure_trades_shield_against_distress():
    firm = equity.capital_at_risk(risk_free=0.04, certain_share=0, volatility=0.3)
    # At half the value d2 = 2.1605, so default has a chance of 1.537% a year.
    half = firm.at_leverage(0.5, tax=0.25, distress_cost=0.3).loc[0.5]
    assert half["value"] / firm.value == pytest.approx(1.125 - 0.425 * 0.01537 / 0.05537, abs=1e-4)
    best = [
        firm.optimal_structure(tax=0.25, distress_cost=cost)["leverage"] for cost in (0, 0.3, 0.6)
    ]
    assert 0.5 > best[0] > best[1] > best[2] > 0


def test_k_by_hand():
    normal, empirical = (equity.certain_share(HISTORY, method=m) for m in ("normal", "empirical"))
    assert normal.share == pytest.approx(1 - 1.644854 * (0.015 / 9) ** 0.5 / 0.11, abs=1e-6)
    assert empirical.certain == pytest.approx(0.02 + 0.45 * 0.06)
    assert 0 <= normal.interval[0] < normal.share < normal.interval[1] < 1
    longer = equity.certain_share(HISTORY * 16).interval
    assert np.ptp(longer) < np.ptp(normal.interval) / 3
    assert equity.certain_share([-0.2, 0.3] * 5).share == 0
    assert equity.certain_share_from_scenarios([100, 0, 40], [0.7, 0.05, 0.25]).share == 0.5


def test_roce_uses_one_definition_and_names_the_gaps():
    items = {"ebit": 10, "equity": [-90, 60, 60], "long_term_debt": 40}
    with pytest.warns(RangeWarning, match="No ROCE for 1"):
        assert equity.roce_history(Statements(pd.DataFrame(items, [1, 2, 3]))).to_dict() == {
            2: 0.1,
            3: 0.1,
        }


def test_what_the_model_cannot_do():
    with pytest.raises(InputError, match="above zero"):
        equity.certain_share([-0.1, 0.05] * 5)
    with pytest.raises(InputError, match="risk-free rate above zero"):
        equity.capital_at_risk(risk_free=0, certain_share=0.4, loss_rate=0.12)
    with pytest.raises(InputError, match="one of loss_rate and volatility"):
        equity.capital_at_risk(risk_free=0.04, certain_share=0.4)
    with pytest.warns(RangeWarning, match="collapses"):
        assert (
            equity.capital_at_risk(risk_free=1e-4, certain_share=0.4, loss_rate=0.12).unlevered_cost
            < 3e-4
        )


def test_both_ways_back_to_the_systematic_cost():
    report = {"debt": 2, "equity": 3, "tax": 0.4}  # ZZZ, whose r0 is 18.25%
    assert equity.systematic_cost(**report, equity_cost=0.2075, debt_cost=0.12) == pytest.approx(
        0.1825
    )
    assert equity.systematic_cost(**report, wacc=0.6 * 0.2075 + 0.4 * 0.072) == pytest.approx(
        0.1825
    )

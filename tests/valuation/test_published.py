"""Investment Project Management, lecture 6, and Fernández's Toro Inc. See docs/errata.md."""

import numpy as np
import pytest
from pytest import approx

from coclib import RangeWarning
from coclib import valuation as val

FLOWS = [-500, 65, 125, 190, 250]
TERMS = {"unlevered_cost": 0.10, "debt_cost": 0.08, "tax": 0.40}
PLANT = {"investment": 5e6, "pretax_cash_flow": 1.5e6, "years": 5, "salvage": 5e5, "tax": 0.34}
PLANT |= {"unlevered_cost": 0.18, "risk_free": 0.04, "working_capital": 1e5}
PLANT |= {"loan": 3e6, "debt_cost": 0.125}


def test_xxx_and_zzz():
    zzz = val.capm(risk_free=0.08, beta=1.5, market_premium=0.085)
    r0 = val.unlever_cost(zzz, debt_cost=0.12, debt_to_equity=2 / 3, tax=0.4)
    xxx = val.relever_cost(r0, debt_cost=0.10, debt_to_equity=1 / 3, tax=0.4)
    wacc = val.wacc(equity=3, debt=1, equity_cost=xxx, debt_cost=0.10, tax=0.4)
    assert [zzz, r0, xxx, wacc] == approx([0.2075, 0.1825, 0.199, 0.16425])


def test_betas_with_a_debt_beta_give_the_same_rates():
    beta = val.unlever_beta(1.5, debt_to_equity=2 / 3, tax=0.4, debt_beta=0.04 / 0.085)
    xxx = val.relever_beta(beta, debt_to_equity=1 / 3, tax=0.4, debt_beta=0.02 / 0.085)
    assert [0.08 + beta * 0.085, 0.08 + xxx * 0.085] == approx([0.1825, 0.199])


def test_wacc_with_preferred_stock():
    costs = {"equity_cost": 0.2, "debt_cost": 0.1, "preferred_cost": 0.15, "tax": 0.4}
    assert val.wacc(equity=6, debt=3, preferred=1, **costs) == approx(0.12 + 0.018 + 0.015)


def test_the_project_has_one_value():
    with pytest.warns(RangeWarning, match="date 3"):
        project = val.value_firm(FLOWS[1:], debt=[300, 300, 300, 300, 0], **TERMS)
    assert list(project.equity.loc[0] - 200) == approx([7.70] * 4, abs=0.005)
    assert list(project.values.loc[0]) == approx([500 - 24.10, 31.80, 507.70, 300], abs=0.005)
    assert list(project.rates["equity_cost"])[:3] == approx([0.1258, 0.13, 0.1587], abs=5e-5)
    assert list(project.rates["wacc"]) == approx([0.0798, 0.0791, 0.0749, 0.0586], abs=5e-5)
    assert project.equity.loc[3, "fte"] == approx(-63.84, abs=0.005)
    assert project.non_positive_equity == (3,)


def test_the_printed_shortcuts():
    book = val.constant_rate_shortcuts(FLOWS, loan=300, weights="book", **TERMS)
    assert [book.apv, book.fte] == approx([7.70, 18.44], abs=0.005)
    assert [book.equity_cost, book.wacc_rate] == approx([0.1173, 0.0757], abs=5e-5)
    rounded = val.wacc(equity=200, debt=300, equity_cost=0.1173, debt_cost=0.08, tax=0.4)
    assert val.npv(rounded, FLOWS) == approx(7.78, abs=0.005)
    assert 200 / 300 * book.equity_cost + 300 / 200 * 0.048 == approx(0.1502, abs=5e-5)


def test_the_expansion():
    assert val.adjusted_present_value(**PLANT).value == approx(189_930, abs=0.5)
    printed = val.adjusted_present_value(**PLANT, working_capital_rate=0.125)
    assert printed.value == approx(163_230, abs=0.5)
    terms = [printed.parts.iloc[:3].sum(), *printed.parts.iloc[3:6]]
    assert np.array(terms) / 1e6 == approx([-4.9, 3.096, 1.513, 0.454], abs=1e-3)


def test_costs_of_debt_come_off_the_apv():
    costs = {"issue_cost": 60_000, "distress_probability": 0.1, "distress_cost": 1e6}
    assert val.adjusted_present_value(**PLANT, **costs).value == approx(29_930, abs=0.5)


def test_eva_table():
    added = val.eva(
        [3620, -1005, 5644, 7832, 10165],
        capital=[5000, 11932, 17918, 18904, 19890],
        wacc=[0.25, 0.1731, 0.1859, 0.1762, 0.1667],
    )
    assert list(added) == approx([2370, -3070, 2313, 4501, 6849], abs=0.5)
    ratios = val.eva_ratios(added, revenue=[15000, 6300, 27428, 34234, 41533])
    assert list(ratios["margin"]) == approx([0.158, -0.4874, 0.0843, 0.1315, 0.1649], abs=1e-4)
    assert list(ratios["momentum"])[1:] == approx([-0.3627, 0.8545, 0.0798, 0.0686], abs=1e-4)


def test_toro():
    debt = np.array([1500, 1500, 1500, 1500, 1530])
    toro = {"unlevered_cost": 0.10, "debt_cost": 0.08, "tax": 0.35, "growth": 0.02, "debt": debt}
    toro["nopat"] = 0.65 * np.array([420, 680, 740, 765])
    toro["invested_capital"] = debt + [500, 530, 865, 930, 948.6]
    equity = val.value_firm([243, 107, 416, 448.65], tax_shield="fernandez", **toro).equity
    assert list(equity) == ["apv", "wacc", "fte", "ccf", "eva", "residual_income"]
    for method in equity:
        published = [3958.96, 4209.36, 4620.80, 4764.38, 4859.66]
        assert list(equity[method]) == approx(published, abs=0.0051)
    myers = val.value_firm([243, 107, 416, 448.65], **toro).equity
    assert list(myers.loc[0]) == approx([3999.27] * 6, abs=0.005)


def test_claims_add_up():
    claims = val.value_claims(
        to_lenders=[30], to_equity=[90], debt_cost=0.06, equity_cost=0.15, growth=0
    )
    assert [claims.debt, claims.equity, claims.firm] == approx([500, 600, 1100])


def test_residual_income_equals_the_dividend_model():
    # Book 1,000 earning 15% and retaining a fifth grows 3%: 120 / (0.10 - 0.03).
    value = val.residual_income_value(
        [150, 154.5], book_equity=[1000, 1030], equity_cost=0.10, growth=0.03
    )
    assert value == approx(120 / 0.07)


def test_mva_is_npv():
    added = val.eva([30, 30, 30], capital=[300, 200, 100], wacc=0.10)
    assert val.market_value_added(added, wacc=0.10) == approx(130 * 2.486852 - 300, abs=1e-3)

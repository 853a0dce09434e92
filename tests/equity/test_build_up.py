import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from coclib import InputError, RangeWarning, equity, tables
from coclib import valuation as val

TABLE_5_11 = {
    "risk_free": 0.0468, "market_premium": 0.0742, "unlevered_beta": 0.52, "revenue": 10e6,
    "debt_to_equity": 1 / 9, "tax": 0.4, "specific_premium": 0.08, "debt_cost": 0.0821,
}  # fmt: skip


def test_table_5_11_as_rounded_and_exactly():
    printed = equity.build_up(**TABLE_5_11, size_factor=1.37, size_premium=0.0891)
    rates = [printed.cost_of_equity, printed.preferred_cost, printed.wacc]
    assert np.round(rates, 4).tolist() == [0.2723, 0.2178, 0.25]
    assert round(printed.levered_beta, 2) == 0.76
    assert round(equity.build_up(**TABLE_5_11).cost_of_equity, 4) == 0.2722


def test_the_steel_pipe_maker():
    with pytest.warns(RangeWarning, match="not credible"):
        assert round(equity.segment_beta(0.44, 0.017), 2) == -0.03
    beta = equity.segment_beta(0.44, 0.17) * equity.size_factor(990_000)
    assert round(beta, 2) == 0.73
    assert round(val.relever_beta(0.73, debt_to_equity=3 / 7, tax=0.4), 2) == 0.92
    assert equity.size_premium(10_121_612) == pytest.approx(0.0891, abs=3e-5)
    assert equity.size_premium(199_600_898) == 0.0079


def test_damodarans_restaurant():
    beta = val.relever_beta(equity.total_beta(1.18, 0.5), debt_to_equity=0.1433, tax=0.4)
    cost = val.capm(risk_free=0.0425, beta=beta, market_premium=0.04)
    wacc = val.wacc(equity=1, debt=0.1433, equity_cost=cost, debt_cost=0.075, tax=0.4)
    assert (round(beta, 2), round(cost, 4), round(wacc, 4)) == (2.56, 0.145, 0.1325)


@pytest.mark.parametrize("capitalised, total", [(696_962, 5_352_469), (552_347, 4_513_974)])
def test_tentex_in_chapter_4(capitalised, total):
    flows = [144_233, 260_235, 258_535, 349_622, 509_527, 552_347]
    flows[-1] += val.terminal_value(capitalised * 1.03, rate=0.12, growth=0.03)
    assert val.npv(0.12, flows, first_period=1) == pytest.approx(total, abs=3)


def test_sum_beta_agrees_with_statsmodels():
    market, noise = np.random.default_rng(2).normal(0, 0.04, (2, 90))
    returns = 0.9 * market + 0.3 * np.roll(market, 1) + noise
    fit = sm.OLS(returns[1:], sm.add_constant(np.c_[market[1:], market[:-1]])).fit()
    total, ours = fit.t_test([0, 1, 1]), equity.estimate_beta(returns, market, lags=1)
    assert (ours.beta, ours.std_error) == pytest.approx((total.effect.item(), total.sd.item()))


def test_the_two_stages_agree_with_statsmodels():
    rng = np.random.default_rng(3)
    economy, industry = rng.normal(0, 0.1, 20), rng.uniform(0.4, 1.4, 30)
    growth = pd.DataFrame(np.outer(economy, industry) + rng.normal(0, 0.2, (20, 30)))
    gaps = [np.polyfit(economy, growth[i] - industry[i] * economy, 1)[0] for i in growth]
    second = sm.OLS(gaps, sm.add_constant(np.c_[industry, growth.std()])).fit()
    segments, coefficients = equity.fit_segment_betas(growth, economy, industry)
    assert coefficients.tolist() == pytest.approx(second.params)
    assert segments["beta"].tolist() == pytest.approx(industry + second.fittedvalues)


def test_tables_are_dated_and_replaceable():
    for name in tables.lookup.FILES:
        assert set(tables.load(name).attrs) == {"source", "date"}
    own = pd.DataFrame({"revenue": [1e6, 3e6], "premium": [0.05, 0.03]})
    assert equity.size_premium(2e6, table=own) == pytest.approx(0.04)
    with pytest.raises(InputError, match="no column of numbers named 'factor'"):
        equity.size_factor(2e6, table=own)


@pytest.mark.parametrize(
    "call, problem",
    [
        (lambda: equity.build_up(**TABLE_5_11 | {"specific_premium": 8}), "did you mean 0.08"),
        (lambda: equity.total_beta(1, 0), "correlation=0"),
        (lambda: equity.specific_risk(stability=9), "scores run from 1"),
        (lambda: equity.specific_risk(stability=1), "Give a score for transparency"),
        (lambda: equity.estimate_beta([1, 2, 3, 4], [1, 1, 1, 1]), "market does not vary"),
    ],
)
def test_bad_input(call, problem):
    with pytest.raises(InputError, match=problem):
        call()

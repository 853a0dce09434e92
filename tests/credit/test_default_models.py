import numpy as np
import pandas as pd
import pytest
from scipy.stats import lognorm

from coclib import InputError, RangeWarning, credit, equity
from coclib.accounts import Statements, read_statements
from tests.course import ROOT

EXAMPLE = read_statements(ROOT / "casebook/data/example.csv")
# A small firm with falling sales, a negative EBITDA and negative equity: every condition holds.
TROUBLED = Statements(
    pd.DataFrame(
        {"revenue": [500, 400], "ebit": -60, "depreciation": 10, "interest_expense": 11, "cash": 20,
         "net_income": -71, "inventory": 100, "current_assets": 300, "total_assets": 500,
         "current_liabilities": 250, "equity": -50},
        index=[2023, 2024],
    ) * 1000
)  # fmt: skip


@pytest.mark.parametrize(
    "sector, score, rating, levered, levered_rating, cost",
    [
        ("industrial", -4.093984, 4, -2.348985, 9, 0.12507),
        ("services", -3.836047, 5, -2.724414, 8, 0.08627),
    ],
)
def test_the_reference_firm(sector, score, rating, levered, levered_rating, cost):
    actual, tla = (
        credit.guarantee_fund_rating(EXAMPLE, sector),
        equity.tla_cost(EXAMPLE, sector, risk_free=0.03),
    )
    assert (round(actual.score, 6), actual.rating_class) == (score, rating)
    assert (round(tla.rating.score, 6), tla.rating.rating_class) == (levered, levered_rating)
    assert round(tla.unlevered_cost, 5) == cost


BY_HAND = {
    "industrial": -4.584023 + (1.709764 - 0.672704) * 0.625 + (1.006155 - 1.380648) * -0.22
    + (21.7339 - 11.51058) * 0.02 + (1.934049 - 3.257383) * 0.05 - 0.035931 * 4 + 0.874921 * -0.3
    + 0.502537 + 1.318575 * 0.2 + 0.925375,
    "construction": -4.258458 + (0.37765 - 0.779867) * -0.22 + 34.64145 * 0.02 + 1.314629 - 0.655727
    + 0.448655 * 0.5 + 0.329288 * -0.3 + 0.48568 + 0.998434 * 0.2,
    "real_estate": -2.569235 + (0.8130648 - 1.401464) * -0.22 + 14.0119 * 0.02 - 0.1391083 * 4 / 3
    - 0.5688427,
    "commercial": -1.88977 + (0.73753 - 1.3164) * -0.22 + (16.97147 - 8.28285) * 0.02 - 3.97341 * 0.05
    + 1.446892 * -0.26 - 0.33307 * 0.8 + (0.207691 - 0.85672) * 0.8 + 2.98436 * 0.2,
    "services": -4.689249 + (0.427293 - 0.245754) * 0.625 + (5.362561 - 7.428313) * 0.05
    + 0.668981 * -0.26 + 0.82794 * 0.5 + 29.88155 * 0.0275 + 0.031407 * -2 + 0.400514
    + 1.558519 * 0.2 + 0.542214,
}  # fmt: skip


@pytest.mark.parametrize("sector", BY_HAND)
def test_every_conditional_term_by_hand(sector):
    assert credit.guarantee_fund_rating(TROUBLED, sector).score == pytest.approx(BY_HAND[sector])


def test_the_terms_that_a_sound_firm_has_in_the_other_sectors():
    expected = {
        "construction": -4.258458 + 0.37765 * 0.15 + 34.64145 * 90 / 3200 - 1.882866 * 13 / 45
        + 1.314629 * 32 / 51 + 0.448655 * 21 / 45 - 5.638927 * 22 / 510 - 0.05176 * 13 / 19
        + 0.329288 * (-1 / 35 - 0.1) + 0.998434 / 35,
        "real_estate": -2.569235 + 0.8130648 * 0.15 + 14.0119 * 90 / 3200 - 2.721187 * 13 / 45
        - 0.1391083 * 51 / 26,
        "commercial": -1.88977 + 0.73753 * 0.15 + 16.97147 * 90 / 3200 - 3.97341 * 0.05
        + 1.446892 * (-1 / 26 - 0.06) - 2.86327 * 13 / 45 - 1.68061 * 600 / 3290 - 0.33307 * 18 / 21
        - 0.85672 * 50 / 45 + 2.98436 / 26,
    }  # fmt: skip
    found = {sector: credit.guarantee_fund_rating(EXAMPLE, sector).score for sector in expected}
    assert found == pytest.approx(expected)


def test_options_and_zero_denominators():
    def rate(firm=TROUBLED, **options):
        return credit.guarantee_fund_rating(firm, "industrial", **options)

    worse = TROUBLED.changed(interest_expense=30_000)  # -2.43 + 0.35 + 0.14
    assert (rate(worse).rating_class, rate(worse).default_probability) == (10, 0.0943)
    assert rate(worse, probabilities="fund").default_probability == 0.163
    assert rate(capped_growth=True).score == pytest.approx(BY_HAND["industrial"] + 0.1318575)
    assert "Constant, if small" in rate(euro_rate=1.25).terms.index
    assert "Constant, if small" not in rate(euro_rate=1.26).terms.index
    assert rate(TROUBLED.changed(inventory=0)).terms.at["Revenue / inventory", "value"] == 11
    with pytest.warns(RangeWarning, match="EBIT is not positive"):
        rate(totally_levered=True)
    with pytest.raises(InputError, match="revenue is missing for 2022"):
        rate(year=2023)


def test_merton_agrees_with_integrating_the_payoff():
    assets = lognorm(0.3 * 2**0.5, scale=100 * np.exp((0.04 - 0.045) * 2))
    firm = credit.merton(assets=100, volatility=0.3, debt=80, risk_free=0.04, years=2)
    assert firm.equity == pytest.approx(assets.expect(lambda v: v - 80, lb=80) * np.exp(-0.08))
    assert firm.default_probability == pytest.approx(assets.cdf(80))
    assert firm.equity + firm.debt_value == pytest.approx(100)


def test_lenders_become_owners():
    firm = credit.merton(assets=100, volatility=0.3, debt=np.geomspace(5, 2000, 50), risk_free=0.04)
    returns = firm.expected_debt_return(0.1)
    assert returns[[0, -1]] == pytest.approx([0.04, 0.1]) and (np.diff(returns) >= -1e-15).all()


def test_assets_are_recovered_from_equity():
    for volatility, debt in np.random.default_rng(5).uniform([0.05, 1], [0.6, 100], (8, 2)):
        firm = credit.merton(assets=100, volatility=volatility, debt=debt, risk_free=0.03)
        risk = (1 - firm.lenders_share_of_risk) * volatility * 100 / firm.equity
        found = credit.merton_from_equity(
            equity=firm.equity, equity_volatility=risk, debt=debt, risk_free=0.03
        )
        assert (found.assets, found.volatility) == pytest.approx((100, volatility))

"""Damodaran's published figures, from his lecture notes and his data of January 2026."""

import pandas as pd
import pytest

from coclib import InputError, equity
from coclib.tables import load
from coclib.valuation import convert_rate


@pytest.mark.parametrize(
    "millions, profitable, published",
    [(1.2, True, 0.2875), (5, True, 0.2626), (5, False, 0.3421), (100, True, 0.2059), (100, False, 0.2945),
     (1000, True, 0.1579)],
)  # fmt: skip
def test_silbers_discount(millions, profitable, published):
    found = equity.silber_discount(millions * 1e6, profitable=profitable)
    assert found == pytest.approx(published, abs=5e-5)


def test_the_raw_silber_and_the_bid_ask_discounts():
    assert equity.silber_discount(1e7, profitable=True, base=None) == pytest.approx(
        0.4894, abs=5e-5
    )
    restaurant = equity.bid_ask_discount(1.2e6, profitable=True, cash_to_value=0.05)
    assert equity.after_liquidity_discount(520_990, restaurant) == pytest.approx(453_880, abs=10)


def test_the_implied_premium_of_january_2008():
    found = equity.implied_premium(price=1468.36, cash_flow=59.03, growth=0.05, risk_free=0.0402)
    assert found == pytest.approx(0.0437, abs=5e-5)


def test_a_country_premium_is_the_published_one():
    countries = load("countries").loc[["Italy", "Brazil", "India", "Greece"]]
    ours = 0.0423 + countries["default_spread"].map(equity.country_premium)
    assert ours.tolist() == pytest.approx(countries["premium"].tolist(), abs=1e-4)


def test_a_rate_converted_and_converted_back():
    there = convert_rate(0.0812, inflation=0.015, to_inflation=0.05)
    assert there == pytest.approx(1.0812 * 1.05 / 1.015 - 1)
    assert convert_rate(there, inflation=0.05, to_inflation=0.015) == pytest.approx(0.0812)


def test_the_beta_of_us_machinery():
    industry = pd.DataFrame(
        {"beta": 0.9636, "debt_to_equity": 0.1469, "cash_to_value": 0.0291}, index=["a", "b"]
    )
    assert equity.bottom_up_beta(industry, tax=0.25).beta == pytest.approx(0.894, abs=5e-4)


def test_a_bottom_up_beta_by_hand():
    peers = pd.DataFrame(
        {"beta": [0.6, 1.6, 1.6], "debt_to_equity": [0, 1.25, 0]}, index=["a", "b", "c"]
    )
    median, mean = (
        equity.bottom_up_beta(peers, tax=0.2, average=kind) for kind in ("median", "mean")
    )
    assert (median.beta, mean.beta) == pytest.approx((0.8, 1.0))
    assert mean.std_error == pytest.approx((0.56 / 2 / 3) ** 0.5)
    with pytest.raises(InputError, match="debt_to_equity"):
        equity.bottom_up_beta(peers[["beta"]], tax=0.2)


def test_the_monthly_returns_are_those_that_linearmodels_loads():
    from linearmodels.datasets import french

    assert equity.us_monthly_returns().equals(french.load().set_index("dates"))

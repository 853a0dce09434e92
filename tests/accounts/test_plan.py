import numpy as np
import pytest

from coclib import InputError
from coclib.accounts import forecast, read_statements
from tests.course import ROOT

FIRM = read_statements(ROOT / "casebook/data/example.csv")
TERMS = {"tax": 0.25, "debt_cost": 0.05}


def test_one_year_by_hand():
    plan = forecast(FIRM, growth=[0.1], ebit_margin=0.1, debt=1_600_000, **TERMS)
    # Invested capital is 1,300 + 1,700 - 250 = 2,750 thousand, and grows by a tenth.
    assert plan.income.at[2025, "net_income"] == pytest.approx((550_000 - 85_000) * 0.75)
    assert plan.cash_flow.at[2025, "free_cash_flow"] == pytest.approx(412_500 - 275_000)
    assert plan.cash_flow.at[2025, "to_owners"] == pytest.approx(137_500 - 63_750 - 100_000)


def test_a_steady_firm_is_a_perpetuity():
    plan = forecast(FIRM, growth=[0.02] * 5, ebit_margin=0.1, **TERMS)
    by_hand = (510_000 * 0.75 - 55_000 + 0.25 * 85_000) / 0.08 + 250_000 - 1_700_000
    assert plan.value_parts(0.1, growth=0.02).sum() == pytest.approx(by_hand)


def test_the_statements_tie_out_and_the_methods_agree():
    rng = np.random.default_rng(9)
    for growth, margin, fixed, debt in rng.uniform(0, 1, (10, 4, 5)):
        plan = forecast(
            FIRM, growth=growth / 5 - 0.1, ebit_margin=0.15 + margin / 10, fixed_assets=0.3 + fixed / 5,
            debt=2e6 * debt, **TERMS,
        )  # fmt: skip
        assets = plan.balance[["fixed_assets", "working_capital", "cash"]].sum(axis=1)
        assert assets.tolist() == pytest.approx(
            (plan.balance["debt"] + plan.balance["equity"]).tolist()
        )
        value = plan.value(0.09, growth=0.01)
        assert value.flows["to_equity"][:5].tolist() == pytest.approx(
            plan.cash_flow["to_owners"].tolist()
        )
        expected = plan.value_parts(0.09, growth=0.01).sum() - 250_000
        assert value.equity.loc[0].tolist() == pytest.approx([expected] * 6, rel=1e-9)


def test_assumptions_of_different_lengths_are_refused():
    with pytest.raises(InputError, match="ebit_margin has 2 entries but needs 3"):
        forecast(FIRM, growth=[0, 0, 0], ebit_margin=[0.1, 0.1], **TERMS)

"""The methods on real firms, and the summaries of them that the course ships."""

import math

import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

from coclib import InputError, credit, equity
from coclib.accounts import read_statements
from coclib.credit.bankruptcies import POLISH_COLUMNS
from coclib.tables import load
from tests.course import ROOT
from tools import failures, listed_evidence
from tools.real_data import SUMMARIES, carm_by_firm, firms


def shipped(name):
    return pd.read_csv(ROOT / "lectures/data" / name, comment="#", index_col=0)


@pytest.mark.slow
@pytest.mark.parametrize("name", SUMMARIES)
def test_a_shipped_summary_is_what_the_data_give(shared, name):
    computed = SUMMARIES[name][1](shared / "data")
    stored = shipped(name).reset_index()
    pd.testing.assert_frame_equal(computed.reset_index(), stored, check_dtype=False, rtol=1e-5)


def test_the_sector_table_is_what_the_data_give(shared):
    computed = listed_evidence.sector_roce(shared / "data")
    pd.testing.assert_frame_equal(computed, load("sector_roce"), check_dtype=False, rtol=1e-3)


def test_an_auc_against_scipy():
    sample = np.array([[1, 0], [2, 0], [2, 1], [5, 1], [3, 0], [0, 1]])
    assert failures._auc(sample) == pytest.approx(mannwhitneyu([2, 5, 0], [1, 2, 3]).statistic / 9)


@pytest.mark.parametrize("name", ["failure_ranking", "rates_against_ratings", "tla_regressions"])
def test_the_page_of_evidence_has_the_shipped_figures(name):
    page = (ROOT / "docs/evidence.md").read_text("utf-8")
    for *_, estimate, low, high in shipped(f"{name}.csv").itertuples():
        assert f"{estimate:.3f} ({low:.3f} to {high:.3f})" in page


@pytest.mark.slow
def test_the_reading_of_falling_sales_matters_as_often_as_is_said(shared):
    rates = failures.polish_firms(shared / "data")
    changed = (rates["TLA_CoC"] != rates["capped_growth"]).mean()
    assert f"TLA_CoC for {changed:.0%} of" in (ROOT / "docs/evidence.md").read_text("utf-8")


def test_z_prime_on_the_polish_firms(shared):
    rows = pd.read_csv(shared / "data/polish_bankruptcy_year5.csv")
    score = credit.altman_from_ratios(**{k: rows[c] for k, c in POLISH_COLUMNS.items()}).score
    survived, failed = (score[rows["class"] == outcome].dropna() for outcome in (0, 1))
    assert len(survived) + len(failed) == 5891
    assert round(mannwhitneyu(survived, failed).statistic / len(survived) / len(failed), 3) == 0.708


def test_every_nyse_firm_gets_a_score_or_a_reason(shared):
    scored = 0
    accounts = firms(shared / "data/nyse_fundamentals.csv")
    for firm in accounts.values():
        try:
            result = credit.altman_score(firm)
        except InputError as error:
            assert " is missing for " in str(error)
            continue
        scored += 1
        assert all(math.isfinite(z) != (year in result.reasons) for year, z in result.score.items())
    assert len(accounts) == 448 and scored > 350


@pytest.mark.slow
def test_every_panel_firm_gets_a_carm_rate_or_a_reason(shared):
    found = carm_by_firm(shared / "data")
    assert len(found) == 310
    assert (found["rate"].between(0.04, 0.18) != found["reason"].notna()).all()


def test_the_italian_company_by_hand(shared):
    firm = read_statements(shared / "statements/italian_srl.xbrl")
    growth = 29_075_157 / 35_695_868 - 1
    common = (
        -4.584023 + 1.709764 * 17_254_738 / 29_075_157 - 3.257383 * 0.01  # cash is at its floor
        - 0.035931 * 29_075_157 / 10_853_983 + 0.874921 * (growth - 0.1) - 1.318575 * growth
    )  # fmt: skip
    actual = (
        1_646_887 * (1.006155 / 4_962_332 + 21.7339 / 29_873_367)
        - 1.842869 * 4_272_124 / 36_699_547
    )
    levered = 1_765_725 * (1.006155 / 4_962_332 + 21.7339 / (29_873_367 + 4_272_124))
    rating = credit.guarantee_fund_rating(firm, "industrial")
    assert (rating.score, rating.rating_class) == (pytest.approx(common + actual), 9)
    cost = equity.tla_cost(firm, "industrial", risk_free=0.03)
    assert cost.rating.score == pytest.approx(common + levered)
    assert cost.unlevered_cost == pytest.approx((0.03 + 0.0845) / (1 - 0.0845))


def test_the_scale_mix_up_and_the_page_that_reports_agreement():
    routes, page = shipped("rating_agreement.csv"), (ROOT / "docs/evidence.md").read_text("utf-8")
    assert routes.iloc[0].tolist()[::3] == [176, 0]
    assert routes.iloc[1].tolist()[3:] == pytest.approx([0.63, 0.85], abs=0.0051)
    for name, (count, *shares) in routes.iterrows():
        assert f"| {name} | {count:.0f} | {' | '.join(f'{s:.1%}' for s in shares)} |" in page

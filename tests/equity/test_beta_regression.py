import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, polygamma
from statsmodels.othermod.betareg import BetaModel

from coclib import InputError, equity
from coclib.equity.beta_likelihood import trigamma
from coclib.equity.tla_study import SLOPES


def test_it_matches_betareg_on_the_gasoline_data(shared):
    data = pd.read_csv(shared / "data/gasoline_yield.csv")
    x = pd.get_dummies(data["batch"]).drop(columns=10).assign(temp=data["temp"])
    fit, shown = equity.beta_regression(data["yield"], x), ["const", 1, "temp"]
    assert fit.params[shown].tolist() == pytest.approx([-6.1595710, 1.7277289, 0.0109669], abs=1e-7)
    assert fit.std_errors[shown].tolist() == pytest.approx(
        [0.1823247, 0.1012294, 0.0004126], abs=1e-7
    )
    assert (round(fit.precision, 3), round(fit.log_likelihood, 3)) == (440.278, 84.798)
    assert round(fit.pseudo_r2, 4) == 0.9617


@pytest.mark.parametrize("precision", [1.5, 60, 20_000])
def test_it_agrees_with_statsmodels_even_with_an_uncentred_year(precision):
    rng = np.random.default_rng(8)
    x = pd.DataFrame({"year": rng.integers(2003, 2022, 43), "tiny": rng.normal(0, 1e-4, 43)})
    mean = expit(-0.04 * (x["year"] - 2012) + 3000 * x["tiny"])
    y = rng.beta(mean * precision, (1 - mean) * precision)
    tame = np.c_[np.ones(43), x["year"] - 2012, x["tiny"] * 1e4]
    theirs, ours = BetaModel(y, tame).fit(method="newton", disp=False), equity.beta_regression(y, x)
    a, year, tiny, log_precision = theirs.params
    assert ours.params.tolist() == pytest.approx([a - 2012 * year, year, tiny * 1e4], rel=1e-5)
    assert (np.log(ours.precision), ours.log_likelihood) == pytest.approx(
        (log_precision, theirs.llf)
    )


def test_its_errors_and_p_values_are_near_statsmodels_in_a_large_sample():
    """Ours come from the expected information and theirs from the observed, so they only converge."""
    rng = np.random.default_rng(8)
    x = pd.DataFrame({"weak": rng.normal(size=2000)})
    mean = expit(0.01 - 0.01 * x["weak"])
    y = rng.beta(mean * 30, (1 - mean) * 30)
    theirs = BetaModel(y, np.c_[np.ones(2000), x]).fit(method="newton", disp=False)
    ours = equity.beta_regression(y, x)
    assert ours.std_errors.tolist() == pytest.approx(theirs.bse[:2], rel=0.01)
    assert ours.p_values.tolist() == pytest.approx(theirs.pvalues[:2], rel=0.02)


@pytest.mark.parametrize(
    "y, x, problem",
    [
        ([0.1, 7.7, 0.2, 0.3, 0.1], {}, "y is 7.7 in row 1"),
        ([0.1, None, 0.2, 0.3, 0.1], {}, r"y\[1\] is missing"),
        ([0.1] * 5, {}, "does not vary"),
        (None, {"b": [3, 5, 7, 9, 11]}, "b is collinear"),
        (None, {"b": 0.1}, "b is collinear"),
        (None, {"b": [1, 2, None, 1, 1]}, "b is missing or infinite in row 2"),
        (None, {"b": list("abcde")}, "b must hold numbers"),
        (None, {"b": 1, "c": 1}, "too few"),
    ],
)
def test_a_failure_names_its_cause(y, x, problem):
    with pytest.raises(InputError, match=problem):
        equity.beta_regression(y or [0.1, 0.3, 0.2, 0.4, 0.2], pd.DataFrame({"a": range(5), **x}))


def test_simulated_reports_follow_the_papers_tables():
    reports = equity.simulate_reports(20_000, seed=1)
    rates = reports[["tla_cost", "systematic_cost", "size_premium"]]
    assert rates.mean().tolist() == pytest.approx([0.077, 0.066, 0.008], abs=0.001)
    assert rates.std().tolist() == pytest.approx([0.040, 0.020, 0.014], abs=0.001)
    assert equity.tla_regression(reports).params[1:].to_dict() == pytest.approx(SLOPES, abs=0.015)
    assert np.round(np.expm1([0.077, 0.081, 0.109, 0.111]), 3).tolist() == [
        0.08,
        0.084,
        0.115,
        0.117,
    ]


def test_refits_are_unbiased_and_seldom_find_what_is_not_there():
    slopes, _ = equity.refit_simulated(400, 100)
    assert slopes.mean().to_dict() == pytest.approx(SLOPES, abs=0.012)
    _, p_values = equity.refit_simulated(400, 100, effect=0)
    assert 0.02 < (p_values["systematic_cost"] < 0.05).mean() < 0.09


def test_a_file_of_reports_as_a_spreadsheet_saves_it(tmp_path):
    path = tmp_path / "reports.csv"
    path.write_text(
        "My reports\nYear;Services;TLA cost;Systematic cost;Size premium\n2020;1;7,7%;0,066;0\n"
    )
    assert equity.read_reports(path).loc[3].tolist() == pytest.approx([0.077, 2020, 1, 0, 0.066])
    path.write_text(path.read_text() + "2021;0;;0,07;0\n")
    with pytest.raises(InputError, match=r"row 4 \(tla_cost\) is empty"):
        equity.read_reports(path)


def test_the_quick_trigamma_is_scipys():
    x = np.geomspace(1e-6, 1e9, 2000)
    assert trigamma(x) == pytest.approx(polygamma(1, x), rel=1e-11, abs=0)

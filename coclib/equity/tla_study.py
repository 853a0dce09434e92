"""The regressions of Beltrame, Grassetti and Zorzi (2023), on your reports or on simulated ones.

The paper's 43 valuation reports are not published, so nothing here replicates it.
"""

from functools import cache
from os import PathLike

import numpy as np
import pandas as pd
from scipy.special import expit, ndtr

from coclib import _checks as check
from coclib._checks import Floats, InputError
from coclib._files.records import read_numbers
from coclib.equity.beta_likelihood import BetaRegression, beta_regression, fit_many

# Table 3, model 1. The two rates enter in percentage points.
SLOPES = {"year": -0.038, "services": -0.124, "size_premium": 0.109, "systematic_cost": 0.081}
RATES = ["size_premium", "systematic_cost"]
MEAN, DEVIATION = 0.077, 0.040  # of TLA_CoC, from Table 2


def read_reports(path: str | PathLike[str]) -> pd.DataFrame:
    """Read a file of figures from valuation reports, as a DataFrame for `tla_regression`.

    The file has a row for each report. It needs the columns tla_cost, year, services, size_premium
    and systematic_cost, and may have assets and revenue. Used in Lecture 12.

    Parameters
    ----------
    path
        A CSV or Excel file.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     simulate_reports(43).to_csv(f"{folder}/reports.csv", index=False)
    ...     reports = read_reports(f"{folder}/reports.csv")
    >>> len(reports)
    43
    """
    return read_numbers(path, ["tla_cost", *SLOPES], optional=["assets", "revenue"])


def tla_regression(reports: pd.DataFrame, size: str | None = None) -> BetaRegression:
    """Test whether TLA_CoC moves with the rates that experts chose in their valuation reports.

        ln(mean / (1 - mean)) = constant + w1 * year + w2 * services
                                + w3 * 100 * size_premium + w4 * 100 * systematic_cost

    Here mean is the expected tla_cost. This is a `beta_regression`: model 1 in Table 3 of Beltrame,
    Grassetti and Zorzi (2023). The slopes on the two rates are per percentage point, as in the
    paper. Taught in Lecture 12.

    Parameters
    ----------
    reports
        A DataFrame with a row for each report. Its columns are tla_cost, systematic_cost and
        size_premium, as decimals; year; and services, which is 1 for a service firm and otherwise
        0.
    size
        "assets" or "revenue" adds the logarithm of that column, which gives model 2 or model 3.

    Returns
    -------
    BetaRegression
        It has the constant and the slopes as ``params``, and their ``std_errors`` and ``p_values``.

    Examples
    --------
    >>> fit = tla_regression(simulate_reports(5000))  # simulated with a true slope of 0.081
    >>> round(float(fit.params["systematic_cost"]), 2)
    0.08
    """
    extra = [] if size is None else [check.choice("size", size, ["assets", "revenue"])]
    if absent := [name for name in ["tla_cost", *SLOPES, *extra] if name not in reports]:
        raise InputError(f"reports has no column {', '.join(absent)}.")
    x = reports[list(SLOPES)].copy()
    for name in RATES:
        check.rate(name, np.abs(check.array(name, x[name])).max())
        x[name] = x[name] * 100
    for name in extra:
        check.positive(name, check.array(name, reports[name]).min())
        x[f"ln_{name}"] = np.log(reports[name])
    return beta_regression(reports["tla_cost"], x)


def simulate_reports(n: int = 43, *, seed: int = 0) -> pd.DataFrame:
    """Invent valuation reports like those of Beltrame, Grassetti and Zorzi (2023).

        ln(mean / (1 - mean)) = constant - 0.038 * year - 0.124 * services
                                + 0.109 * 100 * size_premium
                                + 0.081 * 100 * systematic_cost

    Each tla_cost is drawn from a beta distribution with that mean. The slopes are those of the
    paper's model 1, and the variables follow its Table 2. We set the constant and the precision so
    that tla_cost has that table's mean, 7.7%, and standard deviation, 4.0%. We also chose the
    shapes of the distributions, their independence, and a correlation of 0.9 between the logarithms
    of assets and revenue. Taught in Lecture 12.

    Parameters
    ----------
    n
        The number of reports. The paper has 43, which are not published.
    seed
        Fixes the random draws. Another whole number gives other reports.

    Returns
    -------
    DataFrame
        A row for each report, with the columns that `tla_regression` needs.

    Examples
    --------
    >>> round(float(simulate_reports(50_000)["tla_cost"].mean()), 3)
    0.077
    """
    random = np.random.default_rng(seed)
    x = _regressors(random, (check.count("n", n),))
    reports = pd.DataFrame(x, columns=list(SLOPES)).astype({"year": int, "services": int})
    reports[RATES] /= 100
    reports.insert(0, "tla_cost", _response(random, x, 1.0))
    first, second = random.normal(size=(2, n))
    reports["assets"] = np.exp(np.clip(14.883 + 1.969 * first, 10.644, 17.867))
    reports["revenue"] = np.exp(
        np.clip(14.716 + 2.2 * (0.9 * first + 0.19**0.5 * second), 9.21, 17.871)
    )
    return reports


def refit_simulated(
    samples: int = 200, n: int = 43, *, effect: float = 1.0, seed: int = 0
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Repeat the study on many simulated samples, to see how often it finds what is there.

        true slope on size_premium    = 0.109 * effect
        true slope on systematic_cost = 0.081 * effect

    Each sample is drawn as in `simulate_reports`, and fitted with model 1 of `tla_regression`.
    Taught in Lecture 12.

    Parameters
    ----------
    samples
        The number of samples.
    n
        The number of reports in each: at least 20.
    effect
        1 gives the paper's slopes. At 0, there is nothing to find.
    seed
        Fixes the random draws.

    Returns
    -------
    DataFrame, DataFrame
        The fitted slopes, and their p-values. Each has a row for each sample.

    Examples
    --------
    >>> slopes, p_values = refit_simulated(samples=50, n=500)
    >>> round(float(slopes["systematic_cost"].mean()), 2)  # near the true 0.081
    0.08
    """
    random = np.random.default_rng(seed)
    shape = (check.count("samples", samples), check.count("n", n, least=20))
    x = _regressors(random, shape)
    while (flat := (np.ptp(x, axis=1) == 0).any(axis=1)).any():  # no slope could be fitted there
        x[flat] = _regressors(random, (int(flat.sum()), shape[1]))
    y = _response(random, x, check.number("effect", effect))
    design = np.dstack([np.ones(shape), x - x.mean(axis=1, keepdims=True)])
    theta, covariance, _ = fit_many(y, design, tolerance=1e-5)
    z = theta / np.diagonal(covariance, axis1=1, axis2=2) ** 0.5
    slopes, p_values = (
        pd.DataFrame(v[:, 1:-1], columns=list(SLOPES)) for v in (theta, 2 * ndtr(-abs(z)))
    )
    return slopes, p_values


def _regressors(random: np.random.Generator, shape: tuple[int, ...]) -> Floats:
    year, services = random.integers(2003, 2022, shape), random.random(shape) < 0.7
    size_premium = (random.random(shape) < 0.28) * random.uniform(1.2, 4.5, shape)
    systematic = np.clip(random.normal(6.6, 2.1, shape), 2.5, 10)
    return np.stack([year, services, size_premium, systematic], axis=-1)


def _response(random: np.random.Generator, x: Floats, effect: float) -> Floats:
    centre, intercept, precision = _calibration()
    mean = expit(intercept + (x - centre) @ (np.array([*SLOPES.values()]) * [1, 1, effect, effect]))
    return random.beta(mean * precision, (1 - mean) * precision)


@cache
def _calibration() -> tuple[Floats, float, float]:
    """The variables' means, and the constant and precision that give MEAN and DEVIATION."""
    x = _regressors(np.random.default_rng(0), (50_000,))
    linear = (x - x.mean(axis=0)) @ [*SLOPES.values()]
    from scipy.optimize import brentq  # slow to import

    intercept = brentq(lambda a: expit(a + linear).mean() - MEAN, -9, 0)
    mean = expit(intercept + linear)
    return x.mean(axis=0), intercept, (mean * (1 - mean)).mean() / (DEVIATION**2 - mean.var()) - 1

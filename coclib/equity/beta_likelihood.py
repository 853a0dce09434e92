"""Beta regression (Ferrari and Cribari-Neto 2004): for a response that lies between 0 and 1.

y is Beta(mu phi, (1 - mu) phi), with logit(mu) linear in X and a constant precision phi.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import digamma, expit, gammaln, logit, ndtr, zeta

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats, InputError
from coclib._display import ShowsWorking, Table, table
from coclib.credit.regressors import standardised

BOTH_SIGNS = np.array([1.0, -1.0])[:, None, None]


@dataclass(frozen=True, repr=False)
class BetaRegression(ShowsWorking):
    """The result of `beta_regression` or `tla_regression`.

    Attributes
    ----------
    params
        The constant, named "const", and then the slope of each variable.
    std_errors
        Their standard errors, from the expected information, as in R's betareg.
    precision
        The higher it is, the closer y lies to its mean.
    pseudo_r2
        The squared correlation between the fitted logit and the logit of y.
    log_likelihood
        The logarithm of the likelihood, at its maximum.
    """

    params: pd.Series
    std_errors: pd.Series
    precision: float
    pseudo_r2: float
    log_likelihood: float

    @property
    def p_values(self) -> pd.Series:
        """For each estimate, the chance of landing so far from 0 if the true value were 0."""
        return 2 * ndtr(-(self.params / self.std_errors).abs())

    def _working(self) -> Table:
        columns = {"Estimate": self.params, "Standard error": self.std_errors, "p": self.p_values}
        note = f"Precision {self.precision:.1f}; pseudo R² {self.pseudo_r2:.3f}."
        return table(columns, ".3f", note=note)


def beta_regression(y: ArrayLike, X: pd.DataFrame) -> BetaRegression:
    """A regression for a quantity that lies between 0 and 1, such as a rate.

        ln(mean / (1 - mean)) = constant + sum of slope * column of X
        variance of y         = mean * (1 - mean) / (1 + precision)

    Around its mean, y follows a beta distribution, which has nothing to do with the CAPM's beta.
    The fit is by maximum likelihood (Ferrari and Cribari-Neto 2004). Taught in Lecture 12.

    Parameters
    ----------
    y
        The quantity to explain, with one value for each row of ``X``. Each must be above 0 and
        below 1.
    X
        A DataFrame with a column for each variable. A constant is added for you. The columns are
        rescaled during the fit, so large numbers such as calendar years do no harm.

    Returns
    -------
    BetaRegression
        It has the constant and the slopes as ``params``, and their ``std_errors`` and ``p_values``.

    Examples
    --------
    >>> import pandas as pd
    >>> fit = beta_regression([0.19, 0.21, 0.79, 0.81], pd.DataFrame({"large": [0, 0, 1, 1]}))
    >>> fit.params.round(1).to_dict()  # ln(0.2 / 0.8) = -1.4, and ln(0.8 / 0.2) = 1.4
    {'const': -1.4, 'large': 2.8}
    """
    z, centre, scale = standardised("X", X)
    y = labels.like("y", labels.column(y), "X", X.index)
    response = check.sized("y", y, len(z), "one for each row of X")
    if (outside := (response <= 0) | (response >= 1)).any():
        raise InputError(
            f"y is {response[outside][0]:g} in row {X.index[outside.argmax()]}: it must lie strictly "
            "between 0 and 1. Write 7.7% as 0.077."
        )
    design = np.column_stack([np.ones(len(z)), z])
    (theta,), (covariance,), (log_likelihood,) = fit_many(response[None], design[None])
    back = np.diag(np.append(1, 1 / scale))  # from standardised slopes to those of X
    back[0, 1:] = -centre / scale
    names = pd.Index(["const", *X.columns.tolist()], dtype=object)
    fitted, observed = z @ theta[1:-1], logit(response)  # the first has mean 0
    spread = len(z) * observed.var() * (fitted @ fitted)
    return BetaRegression(
        params=pd.Series(back @ theta[:-1], names, copy=False),
        std_errors=pd.Series(
            (back @ covariance[:-1, :-1] * back).sum(axis=1) ** 0.5, names, copy=False
        ),
        precision=float(np.exp(theta[-1])),
        pseudo_r2=float((fitted @ observed) ** 2 / spread) if spread else 0.0,
        log_likelihood=float(log_likelihood),
    )


def fit_many(y: Floats, x: Floats, tolerance: float = 1e-13) -> tuple[Floats, Floats, Floats]:
    """Fit a stack of samples at once: y[sample, row] and x[sample, row, column].

    Returns, for each, the slopes followed by log(phi), their covariance, and the log-likelihood.
    Steps are Fisher's, which are safe, until the maximum is near; then Newton's, which are quick.
    """
    logs = np.stack([np.log(y), np.log1p(-y)])
    theta, near = _start(y, x, logs[0] - logs[1]), False
    for _ in range(500):
        shapes, phi = _shapes(theta, x)
        (a, b), (ra, rb) = shapes, digamma(phi) - digamma(shapes) + logs
        ta, tb = shapes * trigamma(shapes)
        w = a * b / phi
        by_mean, by_precision = w * (ra - rb), (a * ra + b * rb).sum(axis=1)
        score = np.concatenate([(by_mean[:, None] @ x)[:, 0], by_precision[:, None]], axis=1)
        expected = (
            w * (b * ta + a * tb) / phi,
            w * (ta - tb),
            (a * ta + b * tb - phi**2 * trigamma(phi)).sum(axis=1),
        )
        curvature = expected
        if near:
            mean, cross, precision = expected
            curvature = mean - by_mean * (b - a) / phi, cross - by_mean, precision - by_precision
        step = np.linalg.solve(_information(x, *curvature), score[..., None])[..., 0]
        gain = np.abs((step * score).sum(axis=1)).max()  # the step squared, in standard errors
        if gain < tolerance:
            covariance = np.linalg.inv(_information(x, *expected)).astype(float)
            return theta, covariance, _likelihood(theta, x, logs)
        near = gain < 1
        theta = theta + (step if near else _shortened(step, theta, x, logs))
    raise InputError("The fit did not converge. Look for values of y extremely near 0 or 1.")


def trigamma(x: Floats) -> Floats:
    """The slope of digamma: the sum of 1 / (x + n)^2 for n = 0, 1, 2 and so on.

    For many values, scipy's takes most of a fit's time. So we add eight terms, and take the rest
    from Abramowitz and Stegun's series 6.4.12, which is then right to eleven digits.
    """
    if x.size < 500:
        return zeta(2, x)
    inverse = 1 / (x + 8)
    series = np.polyval([5 / 66, -1 / 30, 1 / 42, -1 / 30, 1 / 6, 1], inverse**2)
    return sum(1 / (x + n) ** 2 for n in range(8)) + inverse * series + inverse**2 / 2


def _start(y: Floats, x: Floats, log_odds: Floats) -> Floats:
    """Least squares on logit(y), less its bias; phi from the residuals."""
    xt = x.swapaxes(1, 2)
    project = np.linalg.solve(xt @ x, xt)
    mean = expit(x @ (project @ log_odds[..., None]))[..., 0]
    variance = mean * (1 - mean)
    noise = ((y - mean) ** 2).sum(axis=1, keepdims=True) / variance.sum(axis=1, keepdims=True)
    if noise.min() < 1e-9:
        raise InputError(
            "X explains y exactly, or y does not vary: the precision would be infinite."
        )
    bias = np.tanh(noise * (mean - 0.5) / np.maximum(variance, 1e-300))
    slopes = (project @ (log_odds - bias)[..., None])[..., 0]
    return np.concatenate([slopes, np.log(np.maximum(1 / noise - 1, 1))], axis=1)


def _shapes(theta: Floats, x: Floats) -> tuple[Floats, Floats]:
    """The beta distribution's two shapes, stacked, and their sum phi."""
    phi, eta = np.exp(theta[:, -1:]), (x @ theta[:, :-1, None])[..., 0]
    return phi * expit(BOTH_SIGNS * eta), phi


def _likelihood(theta: Floats, x: Floats, logs: Floats) -> Floats:
    shapes, phi = _shapes(theta, x)
    return x.shape[1] * gammaln(phi[:, 0]) + ((shapes - 1) * logs - gammaln(shapes)).sum(
        axis=(0, 2)
    )


def _information(x: Floats, mean: Floats, cross: Floats, precision: Floats) -> Floats:
    """The information matrix of each sample, put together from its three blocks."""
    matrix = np.empty((len(x), x.shape[2] + 1, x.shape[2] + 1))
    matrix[:, :-1, :-1] = x.swapaxes(1, 2) @ (x * mean[..., None])
    matrix[:, -1, :-1] = matrix[:, :-1, -1] = (cross[:, None] @ x)[:, 0]
    matrix[:, -1, -1] = precision
    return matrix


def _shortened(step: Floats, theta: Floats, x: Floats, logs: Floats) -> Floats:
    """Halve each step until it no longer makes its fit worse."""
    floor = _likelihood(theta, x, logs) - 1e-6
    for _ in range(40):
        with np.errstate(all="ignore"):
            worse = ~(_likelihood(theta + step, x, logs) >= floor)
        if not worse.any():
            break
        step[worse] /= 2
    return step

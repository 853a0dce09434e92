"""Beta regression (Ferrari and Cribari-Neto 2004): for a response that lies between 0 and 1.

y is Beta(mu phi, (1 - mu) phi), with logit(mu) linear in X and a constant precision phi.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import digamma, expit, gammaln, logit, ndtr, zeta

from coclib import _checks as check
from coclib._checks import Floats, InputError
from coclib._display import ShowsWorking, Table, table
from coclib._regressors import standardised


@dataclass(frozen=True, repr=False)
class BetaRegression(ShowsWorking):
    params: pd.Series  # the constant first
    std_errors: pd.Series  # from the expected information, as in R's betareg
    precision: float
    pseudo_r2: float  # squared correlation of the linear predictor with logit(y)
    log_likelihood: float

    @property
    def p_values(self) -> pd.Series:
        return 2 * ndtr(-(self.params / self.std_errors).abs())

    def _working(self) -> Table:
        columns = {"Estimate": self.params, "Standard error": self.std_errors, "p": self.p_values}
        note = f"Precision {self.precision:.1f}; pseudo R² {self.pseudo_r2:.3f}."
        return table(columns, ".3f", note=note)


def beta_regression(y: ArrayLike, X: pd.DataFrame) -> BetaRegression:
    """Fit by maximum likelihood. A constant is added to the columns of ``X``.

    The fit runs on standardised columns, so an uncentred year does no harm.
    """
    z, centre, scale = standardised("X", X)
    response = check.sized("y", y, len(z), "one for each row of X")
    if isinstance(y, pd.Series) and not y.index.equals(X.index):
        raise InputError("y and X have different row labels, so their rows may not match.")
    if (outside := (response <= 0) | (response >= 1)).any():
        raise InputError(
            f"y is {response[outside][0]:g} in row {X.index[outside.argmax()]}: it must lie strictly "
            "between 0 and 1. Write 7.7% as 0.077."
        )
    design = np.column_stack([np.ones(len(z)), z])
    (theta,), (covariance,), (log_likelihood,) = fit_many(response[None], design[None])
    back = np.diag(np.append(1, 1 / scale))  # from standardised slopes to those of X
    back[0, 1:] = -centre / scale
    names = pd.Index(["const", *X.columns])
    return BetaRegression(
        params=pd.Series(back @ theta[:-1], names),
        std_errors=pd.Series(np.diag(back @ covariance[:-1, :-1] @ back.T) ** 0.5, names),
        precision=float(np.exp(theta[-1])),
        pseudo_r2=float(np.corrcoef(design @ theta[:-1], logit(response))[0, 1] ** 2)
        if z.size
        else 0.0,
        log_likelihood=float(log_likelihood),
    )


def fit_many(y: Floats, x: Floats, tolerance: float = 1e-14) -> tuple[Floats, Floats, Floats]:
    """Fisher scoring for a stack of samples: y[sample, row] and x[sample, row, column].

    Returns, for each, the slopes followed by log(phi), their covariance, and the log-likelihood.
    """
    xt, log_odds, log_rest = x.swapaxes(1, 2), logit(y), np.log1p(-y)

    def shapes(theta: Floats) -> tuple[Floats, Floats, Floats]:
        phi, eta = np.exp(theta[:, -1:]), (x @ theta[:, :-1, None])[..., 0]
        return phi * expit(eta), phi * expit(-eta), phi

    def likelihood(theta: Floats) -> Floats:
        a, b, phi = shapes(theta)
        return (
            gammaln(phi) - gammaln(a) - gammaln(b) + (a - 1) * log_odds + (phi - 2) * log_rest
        ).sum(1)

    slopes = np.linalg.solve(xt @ x, xt @ log_odds[..., None])
    mean = expit(x @ slopes)[..., 0]
    noise = ((y - mean) ** 2).mean(axis=1) / (mean * (1 - mean)).mean(axis=1)
    if noise.min() < 1e-11:
        raise InputError(
            "X explains y exactly, or y does not vary: the precision would be infinite."
        )
    theta = np.column_stack([slopes[..., 0], np.log(np.maximum(1 / noise - 1, 1))])
    best = likelihood(theta)
    for _ in range(500):
        a, b, phi = shapes(theta)
        # Derivatives of a and b with respect to theta, and of the likelihood with respect to them.
        slope = x * (a * b / phi)[..., None]
        da, db = np.dstack([slope, a]), np.dstack([-slope, b])
        common = digamma(phi) + log_rest
        score = (common + log_odds - digamma(a))[:, None] @ da + (common - digamma(b))[:, None] @ db
        information = da.swapaxes(1, 2) @ (da * zeta(2, a)[..., None])  # zeta(2, .) is trigamma
        information += db.swapaxes(1, 2) @ (db * zeta(2, b)[..., None])
        information[:, -1, -1] -= y.shape[1] * (zeta(2, phi) * phi**2)[:, 0]
        covariance = np.linalg.inv(information)
        step = (score @ covariance)[:, 0]
        rounding = 1e-14 * y.shape[1] * (1 + phi[:, 0] * np.log1p(phi[:, 0]))
        if ((step * score[:, 0]).sum(axis=1) < tolerance + rounding**2).all():
            return theta, covariance, best
        for _ in range(40):  # halve any step that makes its fit worse
            with np.errstate(all="ignore"):
                trial = likelihood(theta + step)
            if not (worse := ~(trial >= best - rounding)).any():
                break
            step[worse] /= 2
        theta, best = theta + step, trial
    raise InputError("The fit did not converge. Look for values of y extremely near 0 or 1.")

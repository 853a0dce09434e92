"""A rating logit fitted to the user's own rated firms, through statsmodels."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats, InputError
from coclib._display import ShowsWorking, Table, table
from coclib.credit.ratings import CLASSES, rating_class
from coclib.credit.regressors import standardised


@dataclass(frozen=True, repr=False)
class RatingModel(ShowsWorking):
    """The result of `fit_rating_model`.

    Attributes
    ----------
    slopes
        The effect of one more unit of each input. A positive slope leads to a worse class.
    accuracy
        The share of firms whose class the model names rightly, among those that it was fitted to.
    baseline
        The share that you would get right by always naming the commonest class.
    """

    slopes: pd.DataFrame
    accuracy: float
    baseline: float
    _fit: Any
    _classes: list[str]
    _centre: Floats
    _scale: Floats

    def probabilities(self, inputs: pd.DataFrame) -> pd.DataFrame:
        """The probability of each class, with a row for each firm and a column for each class.

        It applies the equation of `fit_rating_model`, with the fitted slopes. Taught in Lecture 06.

        Parameters
        ----------
        inputs
            A row for each firm, with the columns that the model was fitted to.

        Examples
        --------
        >>> import pandas as pd
        >>> firms = pd.DataFrame({"in_debt": [0, 0, 0, 0, 1, 1, 1, 1]})
        >>> model = fit_rating_model(firms, ["A", "A", "A", "BB", "A", "BB", "BB", "BB"])
        >>> model.probabilities(pd.DataFrame({"in_debt": [1]})).loc[0].round(2).to_dict()
        {'A or better': 0.25, 'BB': 0.75}
        """
        if absent := [str(name) for name in self.slopes.index if name not in inputs]:
            raise InputError(f"inputs lacks {', '.join(absent)}.")
        x = check.array("inputs", inputs[self.slopes.index], dimensions=(2,))
        z = (x - self._centre) / self._scale
        has_constant = self._fit.model.exog.shape[1] > z.shape[1]
        found = self._fit.predict(np.c_[np.ones(len(z)), z] if has_constant else z)
        return pd.DataFrame(found, index=inputs.index, columns=self._classes)

    def _working(self) -> Table:
        note = (
            f"Right for {self.accuracy:.0%} of these firms; always naming the commonest class is "
            f"right for {self.baseline:.0%}."
        )
        return table(self.slopes, ".3f", title="Slopes of the refitted logit", note=note)


def fit_rating_model(
    inputs: pd.DataFrame, ratings: Iterable[str], kind: str = "ordinal"
) -> RatingModel:
    """Fit a rating logit to rated firms of your own.

        score = sum of slope * input
        "ordinal":      P(a class or better) = 1 / (1 + exp(score - its threshold))
        "multinomial":  P(a class) = exp(its score) / sum of all classes' exp(score)

    The slopes are those that make the given ratings most likely. Taught in Lecture 06.

    Parameters
    ----------
    inputs
        A DataFrame with a row for each firm, and a column of numbers for each input.
    ratings
        Each firm's rating, such as "BB+". They are grouped into four classes by `rating_class`.
    kind
        An "ordinal" logit has one slope for each input. A "multinomial" one, as in Intrisano,
        Micheli and Di Nallo (2016), has a constant and a set of slopes for each class after the
        first.

    Returns
    -------
    RatingModel
        It has the ``slopes`` and the ``accuracy``. Its method ``probabilities`` rates other firms.

    Examples
    --------
    >>> import pandas as pd
    >>> firms = pd.DataFrame({"in_debt": [0, 0, 0, 0, 1, 1, 1, 1]})
    >>> model = fit_rating_model(firms, ["A", "A", "A", "BB", "A", "BB", "BB", "BB"])
    >>> model.accuracy, model.slopes.round(1).squeeze().item()  # the odds rise 9 times: ln 9 = 2.2
    (0.75, 2.2)
    """
    from statsmodels.discrete.discrete_model import MNLogit
    from statsmodels.miscmodels.ordinal_model import OrderedModel

    check.choice("kind", kind, ["ordinal", "multinomial"])
    if isinstance(inputs, pd.DataFrame):
        ratings = labels.like("ratings", labels.column(ratings), "inputs", inputs.index)
    given = [rating_class(rating) for rating in ratings]
    classes = [name for name in CLASSES if name in given]
    z, centre, scale = standardised("inputs", inputs)
    if len(given) != len(z) or len(classes) < 2:
        raise InputError(
            f"There are {len(z)} firms and {len(given)} ratings, in {len(classes)} of the four "
            "classes. Each firm needs a rating, and there must be two classes or more."
        )
    y = np.array([classes.index(name) for name in given])
    with warnings.catch_warnings(action="ignore"):  # failure is tested for below
        if kind == "ordinal":
            fit = OrderedModel(y, z, distr="logit").fit(method="bfgs", maxiter=500, disp=False)
            slopes = pd.DataFrame({"All classes": fit.params[: z.shape[1]]})
        else:
            fit = MNLogit(y, np.c_[np.ones(len(z)), z]).fit(method="bfgs", maxiter=500, disp=False)
            slopes = pd.DataFrame(fit.params[1:], columns=classes[1:])
    if not fit.mle_retvals["converged"] or not fit.llf < -0.01:
        raise InputError(
            "The logit has no finite solution: the inputs may separate the classes perfectly. "
            "Use more firms or fewer inputs."
        )
    accuracy = float(np.mean(fit.predict().argmax(axis=1) == y))
    slopes = slopes.div(scale, axis=0).set_axis(inputs.columns)
    return RatingModel(slopes, accuracy, np.bincount(y).max() / len(y), fit, classes, centre, scale)

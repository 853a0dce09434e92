"""The rating model of Intrisano, Micheli and Di Nallo (2016): a multinomial logit of four classes.

The paper states no units. Our reading: revenue enters as the log of thousands of euro, ROE in
percent, and leverage is debt over debt plus equity.
"""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import softmax

from coclib import _checks as check
from coclib._checks import InputError
from coclib.accounts.formulas import evaluate
from coclib.accounts.statements import Statements
from coclib.credit.ratings import CLASSES, notch
from coclib.tables.lookup import table_of

MEANS = {
    "working_capital": "(current_assets - current_liabilities) / total_assets",
    "roe": "net_income / equity",
    "leverage": "financial_debt / (financial_debt + equity)",
    "revenue": "revenue",
}
VARIATIONS = {"cv_net_income": "net_income", "cv_ebit": "ebit", "cv_revenue": "revenue"}
# The paper gives no ranges. These are our judgement of what large rated firms look like.
PLAUSIBLE = {
    "revenue": (5e8, 5e11),
    "working_capital": (-0.25, 0.45),
    "roe": (-0.3, 0.6),
    "leverage": (0, 1),
    "cv_net_income": (0, 10),
    "cv_ebit": (0, 10),
    "cv_revenue": (0, 1),
    "sovereign": (0, 18),
}


def rating_inputs(statements: Statements, *, sovereign: str, euro_rate: float = 1) -> pd.Series:
    """The logit's inputs: means and coefficients of variation over the last ten years.

    ``sovereign`` is the country's rating, and ``euro_rate`` the euro that a unit of the accounts'
    currency buys. Years in which an input cannot be computed are left out of it; three must remain.
    """

    def history(formula: str) -> list[float]:
        values, problem = [], f"the accounts cover {len(statements.years)}."
        for year in statements.years[-10:]:
            try:
                values.append(evaluate(formula, statements.need, year))
            except InputError as error:
                problem = str(error)
        if len(values) < 3:
            raise InputError(f"The rating logit needs three years or more, but {problem}")
        counts.append(len(values))
        return values

    counts: list[int] = []
    inputs = {name: float(np.mean(history(formula))) for name, formula in MEANS.items()}
    inputs["revenue"] *= check.positive("euro_rate", euro_rate)
    for name, item in VARIATIONS.items():
        values = history(item)
        mean = check.positive(f"The size of mean {item}", abs(np.mean(values)))
        inputs[name] = float(np.std(values, ddof=1)) / mean
    if min(counts) < 10:
        check.warn(
            f"The logit was fitted on ten-year histories; an input here has {min(counts)} years."
        )
    return pd.Series(inputs | {"sovereign": notch(sovereign)})


def rating_probabilities(
    inputs: Mapping[str, float] | pd.Series, *, table: pd.DataFrame | None = None
) -> pd.Series:
    """The probability of each class: exp(its logit) over the sum of all four.

    ``inputs`` are as `rating_inputs` gives them: revenue in euro, ratios as decimals, and the
    sovereign rating as steps below AAA.

    >>> firm = dict(working_capital=0.05, cv_net_income=0.6, cv_ebit=0.35, cv_revenue=0.15,
    ...             roe=0.13, leverage=0.3, sovereign=2, revenue=10e9)
    >>> rating_probabilities(firm).round(4).tolist()
    [0.1808, 0.7389, 0.0781, 0.0022]
    """
    if absent := [name for name in PLAUSIBLE if name not in inputs]:
        raise InputError(f"inputs lacks {', '.join(absent)}.")
    x = {name: check.number(name, inputs[name]) for name in PLAUSIBLE}
    if odd := [name for name, (low, high) in PLAUSIBLE.items() if not low <= x[name] <= high]:
        check.warn(
            f"The logit was fitted on large listed firms; in {', '.join(odd)} this one is unlike "
            "them, so the result is an extrapolation."
        )
    thousands = check.positive("revenue", x["revenue"]) / 1000
    x |= {"constant": 1, "roe": 100 * x["roe"], "revenue": math.log(thousands)}
    rows = table_of("rating_logit", table, "power", *CLASSES)
    terms = (
        np.array([x[check.choice("term", t, x)] for t in rows.index]) ** rows["power"].to_numpy()
    )
    logits = [terms @ rows[name].to_numpy() for name in CLASSES]
    return pd.Series(softmax(logits), index=list(CLASSES), name="probability")

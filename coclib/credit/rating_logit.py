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
    """The inputs of the rating logit, from the last ten years of a firm's accounts.

        working_capital = mean of (current assets - current liabilities) / total assets
        roe             = mean of net income / equity
        leverage        = mean of financial debt / (financial debt + equity)
        revenue         = mean of revenue * euro_rate
        cv_revenue      = standard deviation of revenue / its mean, without its sign

    The coefficients of variation cv_ebit and cv_net_income are found like cv_revenue. The result is
    a Series of these seven and sovereign, as steps below AAA, ready for `rating_probabilities`.
    Taught in Lecture 06.

    Parameters
    ----------
    statements
        The firm's accounts. A year in which an input cannot be computed is left out of that input.
        Three years must remain, and fewer than ten give a warning.
    sovereign
        The rating of the firm's country, such as "BBB".
    euro_rate
        How many euro one unit of the accounts' currency buys.

    Examples
    --------
    >>> import pandas as pd
    >>> from coclib.accounts import Statements
    >>> figures = dict(revenue=10e9, ebit=1e9, net_income=6e8, total_assets=10e9, equity=4e9,
    ...                financial_debt=1e9, current_assets=3e9, current_liabilities=2e9)
    >>> firm = Statements(pd.DataFrame(figures, index=range(2015, 2025)))
    >>> rating_inputs(firm, sovereign="AA")[["roe", "leverage", "sovereign"]].round(2).to_dict()
    {'roe': 0.15, 'leverage': 0.2, 'sovereign': 2.0}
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
    """The probability that a firm is in each of four classes of ratings, by a multinomial logit.

        probability = exp(the class's score) / sum of all four classes' exp(score)
        score       = constant + sum of coefficient * input ** power

    The power is 1 or 2. The model is that of Intrisano, Micheli and Di Nallo (2016), who state no
    units. In our reading, revenue enters as the logarithm of thousands of euro, and ROE in percent;
    the function converts both. It was fitted on large listed firms, and warns of a firm that is
    unlike them. Taught in Lecture 06.

    Parameters
    ----------
    inputs
        As `rating_inputs` gives them: revenue in euro, ratios as decimals, and the country's rating
        as steps below AAA.
    table
        Your own version of the table "rating_logit", which holds the coefficients.

    Returns
    -------
    Series
        The probabilities of "A or better", "BBB", "BB" and "B or worse".

    Examples
    --------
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

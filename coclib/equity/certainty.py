"""The k factor of the Capital at Risk Model: how much of the expected flow is all but certain.

Our reconstruction of Beltrame, Cappelletto and Toniolo (2014), from the book's introduction.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtri

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats, InputError
from coclib._display import ShowsWorking, Table, steps
from coclib._times import times
from coclib.accounts.formulas import evaluate
from coclib.accounts.statements import Statements

RESAMPLES = 2000
CAPITAL_EMPLOYED = ["total_assets - current_liabilities", "equity + long_term_debt"]


@dataclass(frozen=True, repr=False)
class CertainShare(ShowsWorking):
    """The result of `certain_share` or `certain_share_from_scenarios`.

    Attributes
    ----------
    share
        k: the certain level over the expected one, held between 0 and 1.
    expected
        The mean ROCE or flow.
    certain
        The level that is reached with the given confidence. It may be negative.
    confidence
        That confidence, as a decimal.
    interval
        The two ends of a 90% interval for k. It is None for scenarios, which are not a sample.
    """

    share: float
    expected: float
    certain: float
    confidence: float
    interval: tuple[float, float] | None

    def _working(self) -> Table:
        spec = ".2%" if self.interval and abs(self.expected) < 5 else ",.2f"
        spread = "90% interval {:.2f} to {:.2f}".format(*self.interval) if self.interval else ""
        lines = [
            ("Expected", self.expected, spec, "the mean"),
            ("Certain", self.certain, spec, f"reached with {self.confidence:.0%} confidence"),
            ("Certain share, k", self.share, ".2f", spread),
        ]
        return steps("", lines)


def roce_history(statements: Statements, years: int = 10) -> pd.Series:
    """A firm's return on capital employed (ROCE) in each recent year.

        roce = EBIT / (total assets - current liabilities)

    If it gives more years, we divide by equity plus long-term debt instead. The result is a Series
    by year. A year with a missing item, or whose capital is not positive, is left out with a
    warning. Taught in Lecture 10.

    Parameters
    ----------
    statements
        The firm's accounts.
    years
        How many of the latest years to use.

    Examples
    --------
    >>> import pandas as pd
    >>> from coclib.accounts import Statements
    >>> figures = dict(ebit=[100, 120], total_assets=1200, current_liabilities=200)
    >>> roce_history(Statements(pd.DataFrame(figures, index=[2023, 2024]))).to_dict()
    {2023: 0.1, 2024: 0.12}
    """
    recent, problem = statements.years[-check.count("years", years) :], ""
    best: dict[int, float] = {}
    for capital in CAPITAL_EMPLOYED:
        found = {}
        for year in recent:
            try:
                found[year] = evaluate(f"ebit / ({capital})", statements.need, year)
            except InputError as error:
                problem = str(error)
        best = max(best, found, key=len)
    if not best:
        raise InputError(
            f"No year has a ROCE, for want of current_liabilities or because {problem}"
        )
    if lost := [str(year) for year in recent if year not in best]:
        check.warn(
            f"No ROCE for {', '.join(lost)}: an item is missing, or capital is not positive."
        )
    return pd.Series(best, name="roce").rename_axis("year")


def certain_share(
    roce: ArrayLike, *, confidence: float = 0.95, method: str = "normal", seed: int = 0
) -> CertainShare:
    """CaRM's k: the part of a firm's usual return that it earns even in a bad year.

        k        = bad year / mean of roce,  held between 0 and 1
        bad year = mean of roce - z * standard deviation of roce

    At 95% confidence, z is 1.645. The interval around k comes from drawing the years again at
    random, with replacement. No draw can be worse than the worst year seen, so the interval is
    itself too hopeful. This is our reconstruction of Beltrame, Cappelletto and Toniolo (2014).
    Taught in Lecture 10.

    Parameters
    ----------
    roce
        Each year's return on capital employed, as decimals: ten years if possible, and at least
        three. `roce_history` gives them.
    confidence
        The share of years that should be better than the bad year.
    method
        "normal" uses the equation above. "empirical" reads the bad year from the sorted years
        themselves, on a straight line between the two nearest.
    seed
        Fixes the random draws, so that the interval is the same each time.

    Returns
    -------
    CertainShare
        Its ``share`` is k, and its ``interval`` is a 90% interval for k.

    Examples
    --------
    >>> round(certain_share([0.08, 0.12] * 5).share, 4)
    0.6532
    """
    roce = labels.column(roce)
    if isinstance(roce, pd.Series) and (when := times(roce.index)) is not None:
        roce = roce.iloc[when.argsort()]  # so that the draws are the same
    x, tail = check.array("roce", roce), 1 - check.confidence(confidence)
    check.choice("method", method, ["normal", "empirical"])
    if len(x) < 3:
        raise InputError(
            f"k needs a ROCE for at least 3 years, and wants 10; there is one for {len(x)}."
        )
    if len(x) < 8:
        check.warn(f"{len(x)} years of ROCE say very little about a bad year.")

    def low(samples: Floats) -> Any:
        if method == "empirical":
            return np.quantile(samples, tail, axis=-1)
        return samples.mean(axis=-1) + ndtri(tail) * samples.std(axis=-1, ddof=1)

    draws = np.random.default_rng(seed).choice(x, (RESAMPLES, len(x)))
    means = draws.mean(axis=1)
    shares = np.clip(low(draws) / np.where(means > 0, means, np.inf), 0, 1)
    least, most = np.quantile(shares, [0.05, 0.95])
    return _result(x.mean(), low(x), confidence, (float(least), float(most)))


def certain_share_from_scenarios(
    flows: ArrayLike, probabilities: ArrayLike, *, confidence: float = 0.95
) -> CertainShare:
    """CaRM's k for a firm with no history, from scenarios for its cash flow.

        k        = certain / expected,  held between 0 and 1
        expected = sum of flows * probabilities

    The certain flow is the highest one that is reached or beaten with the given confidence. Taught
    in Lecture 10.

    Parameters
    ----------
    flows
        The yearly flow in each scenario.
    probabilities
        The chance of each scenario. They must add up to 1.
    confidence
        How likely a flow must be to count as certain, as a decimal.

    Returns
    -------
    CertainShare
        Its ``share`` is k. It also has the ``certain`` and the ``expected`` flow.

    Examples
    --------
    >>> certain_share_from_scenarios([20, 50, 105], [0.02, 0.18, 0.80]).certain
    50.0
    """
    flows, probabilities = labels.matched(flows=flows, probabilities=probabilities)
    x = check.array("flows", flows)
    p = check.sized("probabilities", probabilities, len(x), "one for each scenario")
    if p.min() < 0 or abs(p.sum() - 1) > 1e-9:
        raise InputError(
            f"probabilities must be 0 or more and add up to 1; they add up to {p.sum():g}."
        )
    order = x.argsort()
    first = np.argmax(p[order].cumsum() > 1 - check.confidence(confidence) + 1e-12)
    return _result(float(x @ p), x[order][first], confidence, None)


def _result(
    expected: float, certain: float, confidence: float, interval: tuple[float, float] | None
) -> CertainShare:
    if expected <= 0:
        what = f"ROCE is {expected:.1%}" if interval else f"flow is {expected:,.6g}"
        raise InputError(f"The expected {what}: CaRM needs one above zero.")
    share = float(np.clip(certain / expected, 0, 1))
    return CertainShare(share, float(expected), float(certain), confidence, interval)

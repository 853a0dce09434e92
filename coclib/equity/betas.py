"""A beta for a firm with no share price: from regressions, segments, size and comparables."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coclib import _checks as check
from coclib import _labels as labels
from coclib._checks import Floats, InputError
from coclib._display import ShowsWorking, Table, steps
from coclib._times import times
from coclib.credit.regressors import standardised
from coclib.tables.lookup import table_of
from coclib.valuation import unlever_beta

SEGMENT_COEFFICIENTS = (-0.30, -0.52, 3.58)  # Feldman (2005), Table 5.3 as rounded in Eq. 5.8
TERMS = ["constant", "industry_beta", "volatility"]


@dataclass(frozen=True, repr=False)
class BetaEstimate(ShowsWorking):
    """The result of `estimate_beta`.

    Attributes
    ----------
    beta
        The slope on the market. With lags, it is the sum of the slopes.
    std_error
        The standard error of that beta.
    slopes
        The slope on the market in the same period, then one period before, and so on.
    alpha
        The regression's constant, per period.
    correlation
        The correlation with the market in the same period.
    observations
        The number of periods that were used.
    """

    beta: float
    std_error: float
    slopes: tuple[float, ...]
    alpha: float
    correlation: float
    observations: int

    def _working(self) -> Table:
        parts = " + ".join(f"{slope:.2f}" for slope in self.slopes)
        lagged = len(self.slopes) > 1
        lines = [
            ("Sum-beta" if lagged else "Beta", self.beta, ".2f", parts if lagged else ""),
            ("Standard error", self.std_error, ".2f", f"from {self.observations} periods"),
            ("Correlation", self.correlation, ".2f", ""),
        ]
        return steps("", lines)


def estimate_beta(returns: ArrayLike, market: ArrayLike, *, lags: int = 0) -> BetaEstimate:
    """Measure a beta from past returns, by a least-squares regression on the market's.

        returns[t] = alpha + beta * market[t] + noise
        beta       = covariance(returns, market) / variance(market)

    Taught in Lecture 07.

    Parameters
    ----------
    returns, market
        The returns of the share and of the market in each period, less the risk-free rate, as
        decimals. Two Series with dates are compared on the dates that both have.
    lags
        How many earlier periods of the market to add to the regression. The beta is then the sum of
        the slopes. ``lags=1`` gives the sum-beta (Dimson 1979), for shares that respond late.

    Returns
    -------
    BetaEstimate
        It has the ``beta``, its ``std_error`` and the ``correlation`` with the market.

    Examples
    --------
    >>> round(estimate_beta([0.02, -0.04, 0.06, 0.0], [0.01, -0.02, 0.03, 0.0]).beta, 6)
    2.0
    """
    lags = check.count("lags", lags, least=0)
    returns, market = labels.on_shared_dates(returns=returns, market=market)
    returns, market = labels.matched(returns=returns, market=market)
    if lags:
        returns, market = _oldest_first(returns, market)
    y = check.array("returns", returns)
    m = check.sized("market", market, len(y), "one for each return")
    _check_returns(y, m)
    return _regress(y, m, lags)


def _oldest_first(returns: Any, market: Any) -> tuple[Any, Any]:
    dated = [s.index for s in (returns, market) if isinstance(s, pd.Series)]
    if not dated or len(returns) != len(market):
        return returns, market
    index = max(dated, key=lambda index: times(index) is not None)
    order = labels.in_order("returns", pd.Series(range(len(index)), index))
    if isinstance(when := times(order.index), pd.DatetimeIndex) and len(when) > 2:
        days = (when[1:] - when[:-1]).days.to_numpy()
        if days.max() > 1.5 * np.median(days) + 4:  # which lets weekends and holidays pass
            check.warn(
                f"returns has a gap after {order.index[days.argmax()]}, across which the lag is wrong."
            )
    return np.asarray(returns)[order], np.asarray(market)[order]


def _check_returns(y: Floats, m: Floats) -> None:
    for name, x in (("returns", y), ("market", m)):
        if x.min() > 0.5 and x.std() and (len(x) >= 12 or x.std() < x.mean() / 4):
            check.warn(
                f"{name} are all well above zero, like prices. Pass prices.pct_change().dropna()."
            )
            return
    calm, wild = sorted([y.std(), m.std()])
    if wild > 0.5 and wild > 15 * calm > 0:
        check.warn(
            "One series varies far more than the other. Is one in percent and one in decimals?"
        )


def _regress(y: Floats, m: Floats, lags: int) -> BetaEstimate:
    if len(y) < 2 * lags + 3:
        raise InputError(f"returns has {len(y)} entries; lags={lags} needs {2 * lags + 3} or more.")
    y, x = y[lags:], np.column_stack([m[lags - i : len(m) - i] for i in range(lags + 1)])
    if not y.std():
        raise InputError("returns never vary, so they have no beta.")
    (alpha, *slopes), covariance = _least_squares(y, x, "market")
    return BetaEstimate(
        beta=float(sum(slopes)),
        std_error=float(covariance[1:, 1:].sum() ** 0.5),
        slopes=tuple(map(float, slopes)),
        alpha=float(alpha),
        correlation=float(np.corrcoef(y, x[:, 0])[0, 1]),
        observations=len(y),
    )


def segment_beta(
    industry_beta: float,
    earnings_volatility: float,
    coefficients: ArrayLike = SEGMENT_COEFFICIENTS,
) -> float:
    """The unlevered beta of a narrow segment of an industry (Feldman 2005, Eq. 5.8).

        beta = industry_beta + d0 + d1 * industry_beta + d2 * earnings_volatility

    With Feldman's coefficients, this is -0.30 + 0.48 * industry_beta + 3.58 * earnings_volatility.
    Taught in Lecture 07.

    Parameters
    ----------
    industry_beta
        The unlevered beta of the whole industry.
    earnings_volatility
        The standard deviation of the yearly growth of the segment's operating profit, as a decimal.
    coefficients
        d0, d1 and d2. `fit_segment_betas` finds them from your own data.

    Examples
    --------
    >>> round(segment_beta(0.44, 0.17), 2)
    0.52
    """
    if isinstance(coefficients, pd.Series) and set(coefficients.index) == set(TERMS):
        coefficients = coefficients[TERMS]
    d0, d1, d2 = check.sized("coefficients", coefficients, 3, "d0, d1 and d2")
    beta = d0 + (1 + d1) * check.number("industry_beta", industry_beta)
    beta += d2 * check.non_negative("earnings_volatility", earnings_volatility)
    if not 0 < beta < 3:
        check.warn(f"A beta of {beta:.2f} is not credible for a business. Check the volatility.")
    return float(beta)


def fit_segment_betas(
    segment_growth: pd.DataFrame, economy_growth: ArrayLike, industry_betas: ArrayLike
) -> tuple[pd.DataFrame, pd.Series]:
    """Find the coefficients of `segment_beta` from your own data (Feldman 2005, Eq. 5.4 to 5.7).

        1:  segment_growth = constant + first_stage * economy_growth + noise
        2:  first_stage - industry_beta = d0 + d1 * industry_beta + d2 * volatility
                                          + noise

    Stage 1 is one regression for each segment, over the years. Stage 2 is one regression across the
    segments, in which volatility is the standard deviation of a segment's growth. Taught in
    Lecture 07.

    Parameters
    ----------
    segment_growth
        The yearly growth of operating profit, as decimals: a DataFrame with a row for each year and
        a column for each segment. It needs at least five segments.
    economy_growth
        The same growth for the whole economy, with one figure for each year.
    industry_betas
        For each segment, the unlevered beta of its industry.

    Returns
    -------
    DataFrame, Series
        First, a row for each segment, with its industry_beta, volatility, first_stage and fitted
        beta. Second, the coefficients d0, d1 and d2.

    Examples
    --------
    >>> import pandas as pd
    >>> economy = pd.Series([-0.1, 0.0, 0.1])
    >>> growth = pd.DataFrame({f"times {k}": k * economy for k in [1, 2, 3, 4, 5]})
    >>> segments, coefficients = fit_segment_betas(growth, economy, [1.0, 0.8, 1.2, 0.9, 1.1])
    >>> segments["beta"].round(2).tolist()
    [1.0, 2.0, 3.0, 4.0, 5.0]
    """
    if isinstance(segment_growth, pd.DataFrame):
        years, names = segment_growth.index, segment_growth.columns
        economy_growth = labels.like(
            "economy_growth", labels.column(economy_growth), "segment_growth", years
        )
        industry_betas = labels.like(
            "industry_betas", labels.column(industry_betas), "segment_growth", names
        )
    growth = check.array("segment_growth", segment_growth, dimensions=(2,))
    economy = check.sized("economy_growth", economy_growth, len(growth), "one for each year")
    industry = check.sized(
        "industry_betas", industry_betas, growth.shape[1], "one for each segment"
    )
    raw = np.array([_regress(column, economy, 0).beta for column in growth.T])
    segments = pd.DataFrame(
        {"industry_beta": industry, "volatility": growth.std(axis=0, ddof=1)},
        index=pd.DataFrame(segment_growth).columns,
    )
    standardised("The second stage", segments)
    d, _ = _least_squares(raw - industry, segments.to_numpy(), "industry_betas")
    segments = segments.assign(first_stage=raw, beta=industry + d[0] + segments.to_numpy() @ d[1:])
    return segments, pd.Series(d, index=TERMS)


def size_factor(revenue: float, *, table: pd.DataFrame | None = None) -> float:
    """The number by which to multiply an industry's median beta, for a firm of a given size.

        factor = sum-beta of listed firms of this size / median beta of all sizes

    Small firms have higher betas, and their shares respond late, which the sum-beta allows for. The
    factors are those of Feldman (2005), Table 5.4. Between two classes of size we follow a straight
    line, and beyond the ends the factor stays level. Taught in Lecture 07.

    Parameters
    ----------
    revenue
        The firm's yearly revenue, in whole dollars.
    table
        Your own version of the table "size_betas".

    Examples
    --------
    >>> round(size_factor(10e6), 3), round(size_factor(900_000), 4)
    (1.365, 1.3996)
    """
    return at_revenue(table_of("size_betas", table, "revenue", "factor"), "factor", revenue)


def at_revenue(classes: pd.DataFrame, column: str, revenue: float) -> float:
    """A column of a table of size classes: linear between them, and level beyond its ends."""
    sizes, values = classes["revenue"].to_numpy(), classes[column].to_numpy()
    order = sizes.argsort()
    return float(np.interp(check.dollars("revenue", revenue), sizes[order], values[order]))


def total_beta(beta: float, correlation: float) -> float:
    """The beta for an owner who holds nothing but this firm, and so bears all its risk.

        total_beta = beta / correlation

    It equals the firm's volatility over the market's (Damodaran). Taught in Lecture 07.

    Parameters
    ----------
    beta
        The ordinary beta, usually that of similar listed firms.
    correlation
        The correlation of a single such firm's returns with the market's: above 0, and at most 1.

    Examples
    --------
    >>> total_beta(1.18, 0.5)
    2.36
    """
    correlation = check.number("correlation", correlation)
    if not 0 < correlation <= 1:
        raise InputError(f"correlation={correlation:g}: must be above 0 and at most 1.")
    return check.number("beta", beta) / correlation


def owner_beta(beta: float, *, typical_beta: float, typical_total_beta: float) -> float:
    """A firm's total beta, if it has as much specific risk as similar listed firms have.

        total beta = (beta ** 2 + specific) ** 0.5
        specific   = typical_total_beta ** 2 - typical_beta ** 2,  and at least 0

    Specific risk is the part that has nothing to do with the market. The two risks are added as
    squares, because variances add. The report uses this for an owner with no other wealth (see
    docs/your-firm.md). Total beta is taught in Lecture 07.

    Parameters
    ----------
    beta
        This firm's ordinary beta.
    typical_beta
        The ordinary beta of the similar firms.
    typical_total_beta
        Their total beta, which is their volatility over the market's.

    Examples
    --------
    >>> round(owner_beta(0.9, typical_beta=1.6, typical_total_beta=2), 2)  # 0.81 + 1.44 = 1.5 ** 2
    1.5
    """
    total = check.positive("typical_total_beta", typical_total_beta)
    own_variance = max(total**2 - check.number("typical_beta", typical_beta) ** 2, 0)
    return float((check.number("beta", beta) ** 2 + own_variance) ** 0.5)


def comparables_beta(comparables: pd.DataFrame, *, tax: float) -> pd.Series:
    """The unlevered beta and the total beta of a group of similar listed firms.

        unlevered_beta = mean of beta / (1 + (1 - tax) * debt_to_equity)
        total_beta     = unlevered_beta / mean of correlation

    The result is a Series of unlevered_beta, the mean correlation, and total_beta. The method is
    Damodaran's. Taught in Lecture 07.

    Parameters
    ----------
    comparables
        A DataFrame with a row for each firm, and the columns beta, debt_to_equity and correlation
        (with the market).
    tax
        Their tax rate, as a decimal.

    Examples
    --------
    >>> import pandas as pd
    >>> peers = {"beta": [1.5, 1.0], "debt_to_equity": [1, 0], "correlation": [0.4, 0.6]}
    >>> comparables_beta(pd.DataFrame(peers), tax=0.5).to_dict()
    {'unlevered_beta': 1.0, 'correlation': 0.5, 'total_beta': 2.0}
    """
    if absent := sorted({"beta", "debt_to_equity", "correlation"} - set(comparables)):
        raise InputError(f"comparables has no column {', '.join(absent)}.")
    correlations = check.array("correlation", comparables["correlation"])
    if np.abs(correlations).max() > 1:
        raise InputError(f"correlation={max(correlations, key=abs):g}: must lie between -1 and 1.")
    correlation = float(correlations.mean())
    pairs = zip(comparables["beta"], comparables["debt_to_equity"])
    beta = float(np.mean([unlever_beta(b, debt_to_equity=d, tax=tax) for b, d in pairs]))
    total = total_beta(beta, correlation)
    return pd.Series({"unlevered_beta": beta, "correlation": correlation, "total_beta": total})


def _least_squares(y: Floats, x: Floats, name: str) -> tuple[Floats, Floats]:
    """The constant and the slopes, and their covariance."""
    x = np.c_[np.ones(len(x)), x]
    slopes, _, rank, _ = np.linalg.lstsq(x, y)
    if rank < x.shape[1]:
        raise InputError(f"{name} does not vary enough for a slope to be measured.")
    residuals = y - x @ slopes
    variance = residuals @ residuals / (len(y) - x.shape[1])
    return slopes.astype(float), np.linalg.inv(x.T @ x) * variance

"""Each method's unlevered cost of capital with a range, and each route's cost of debt."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from coclib import _checks as check
from coclib import credit, equity
from coclib._checks import InputError
from coclib.credit.debt_cost import DebtCost
from coclib.credit.guarantee_fund import CLASSES
from coclib.report.setting import Setting

SME = 50e6  # the European Union's limit, in euro of revenue


@dataclass(frozen=True)
class Estimate:
    unlevered_cost: float
    low: float
    high: float
    range_basis: str
    figures: dict[str, float]  # what the rate was made from
    working: tuple[Any, ...] = ()  # results that show their own


def _estimate(
    rate: float, ends: list[float], basis: str, figures: dict[str, float], *working: Any
) -> Estimate:
    return Estimate(rate, min(rate, *ends), max(rate, *ends), basis, figures, working)


def _by_beta(s: Setting, beta: float) -> Estimate:
    rate = s["risk_free"] + beta * s["market_premium"]
    ends = [rate - beta * min(0.01, s["market_premium"]), rate + beta * 0.01]
    return _estimate(rate, ends, "the market premium a point lower or higher", {"beta": beta})


def capm(s: Setting) -> Estimate:
    return _by_beta(s, s["unlevered_beta"])


def total_beta(s: Setting) -> Estimate:
    return _by_beta(s, equity.total_beta(s["unlevered_beta"], s["correlation"]))


def build_up(s: Setting) -> Estimate:
    in_dollars = s["currency"] == "USD"
    dollars = s.statements.need("revenue") if in_dollars else s.revenue_in_euro() / s["dollar_rate"]
    terms = {
        k: s[k]
        for k in ("risk_free", "market_premium", "unlevered_beta", "tax", "specific_premium")
    }
    result = equity.build_up(revenue=dollars, debt_to_equity=0, **terms)
    size, measured = float(result.parts["Size"]), equity.size_premium(dollars, slope=0)
    if size > measured:
        check.warn(f"Of the size premium, {size - measured:.1%} is extrapolated from data of 2001.")
    bare = result.cost_of_equity - s["specific_premium"]
    figures = {"beta": result.levered_beta, "size_factor": result.size_factor, "size_premium": size}
    basis = "from only the measured size premium, to a firm-specific premium of 8%"
    return _estimate(
        result.cost_of_equity, [bare - size + measured, bare + 0.08], basis, figures, result
    )


def carm(s: Setting) -> Estimate:
    history = equity.roce_history(s.statements)
    k = equity.certain_share(history, confidence=s["confidence"])
    result, *ends = (
        equity.capital_at_risk(
            risk_free=s["risk_free"], certain_share=share, volatility=s["asset_volatility"]
        )
        for share in (k.share, *(k.interval or ()))
    )
    if k.share == 0:
        check.warn(
            "No part of the profit counts as certain, so the rate is the industry's ceiling."
        )
    if history.is_monotonic_increasing and k.share < 0.9:
        check.warn("ROCE has risen every year, which the model mistakes for risk.")
    figures = {
        "mean_roce": k.expected,
        "certain_share": k.share,
        "loss_rate": result.loss_rate,
        "share_at_risk": result.share_at_risk,
    }
    rates = [end.unlevered_cost for end in ends]
    return _estimate(result.unlevered_cost, rates, "the 90% bootstrap interval", figures, k, result)


def tla(s: Setting) -> Estimate:
    if len(s.statements.years) < 2 and s["sector"] != "real_estate":
        raise InputError("It needs two years of accounts.")
    result = equity.tla_cost(
        s.statements, s["sector"], risk_free=s["risk_free"], euro_rate=s["euro_rate"]
    )
    if s.revenue_in_euro() > SME or s["currency"] != "EUR":
        check.warn("The rating was made for small Italian firms, which this is not.")
    rating = result.rating
    beside = [CLASSES[n]["paper"] for n in CLASSES if abs(n - rating.rating_class) == 1]
    ends = [credit.risk_neutral_rate(s["risk_free"], chance) for chance in beside]
    figures = {
        "score": rating.score,
        "rating_class": rating.rating_class,
        "default_probability": rating.default_probability,
    }
    return _estimate(
        result.unlevered_cost, ends, "one class better or worse", figures, rating, result
    )


def by_coverage(s: Setting) -> DebtCost:
    size = "large" if s.is_large() else "small"
    cost = credit.debt_cost_from_coverage(s.statements, risk_free=s["risk_free"], size=size)
    if cost.spread > 0.08:
        check.warn(
            "This is a distressed yield, from one year's EBIT: a promise, not an expected return."
        )
    return replace(cost, basis=f"{cost.basis}, {size} firms' table")


def by_score(s: Setting) -> DebtCost:
    small = s.revenue_in_euro() <= SME
    increment = credit.SMALL_FIRM_INCREMENT[0] * small
    cost = credit.debt_cost_from_score(s.statements, risk_free=s["risk_free"], increment=increment)
    if cost.spread > 0.07:
        check.warn("This is a distressed yield of 2003: a promise, not an expected return.")
    return replace(cost, basis=cost.basis + f", plus {increment:.2%} for size" * small)


def by_logit(s: Setting) -> DebtCost:
    terms = {name: s[name] for name in ("risk_free", "sovereign", "euro_rate")}
    return credit.debt_cost_from_logit(s.statements, **terms)


METHODS: dict[str, tuple[str, Callable[[Setting], Estimate]]] = {
    "capm": ("CAPM", capm),
    "total_beta": ("Total beta", total_beta),
    "build_up": ("Build-up", build_up),
    "carm": ("CaRM", carm),
    "tla": ("TLA_CoC", tla),
}
ROUTES: dict[str, tuple[str, Callable[[Setting], DebtCost]]] = {
    "coverage": ("Interest coverage", by_coverage),
    "score": ("Altman score", by_score),
    "logit": ("Rating logit", by_logit),
}

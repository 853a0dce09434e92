"""The cost of equity of a private firm, from betas and premiums or from the risk of default."""

from coclib.equity.betas import (
    comparables_beta,
    estimate_beta,
    fit_segment_betas,
    segment_beta,
    size_factor,
    total_beta,
)
from coclib.equity.buildup import build_up
from coclib.equity.premiums import (
    after_liquidity_discount,
    equity_premium,
    preferred_cost,
    size_premium,
    specific_risk,
)

__all__ = [
    "after_liquidity_discount",
    "build_up",
    "comparables_beta",
    "equity_premium",
    "estimate_beta",
    "fit_segment_betas",
    "preferred_cost",
    "segment_beta",
    "size_factor",
    "size_premium",
    "specific_risk",
    "total_beta",
]

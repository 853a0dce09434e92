"""The cost of equity of a private firm, from betas and premiums or from the risk of default."""

from coclib.equity.beta_likelihood import beta_regression
from coclib.equity.betas import (
    comparables_beta,
    estimate_beta,
    fit_segment_betas,
    owner_beta,
    segment_beta,
    size_factor,
    total_beta,
)
from coclib.equity.bottom_up import adjusted_beta, bottom_up_beta, pure_play_betas, shrink_beta
from coclib.equity.buildup import build_up
from coclib.equity.carm import capital_at_risk
from coclib.equity.certainty import certain_share, certain_share_from_scenarios, roce_history
from coclib.equity.illiquidity import bid_ask_discount, silber_discount
from coclib.equity.market import country_premium, implied_premium
from coclib.equity.premiums import (
    after_liquidity_discount,
    equity_premium,
    preferred_cost,
    preferred_value,
    size_premium,
    specific_risk,
)
from coclib.equity.private import (
    implied_unlevered_cost,
    premiums_with_deals,
    price_line,
    private_multiple,
    private_premium,
)
from coclib.equity.sectors import roce_by_sector, roce_persistence, sector_certain_share
from coclib.equity.tla import systematic_cost, tla_cost
from coclib.equity.tla_study import read_reports, refit_simulated, simulate_reports, tla_regression
from coclib.equity.us_returns import us_monthly_returns

__all__ = [
    "adjusted_beta",
    "after_liquidity_discount",
    "beta_regression",
    "bid_ask_discount",
    "bottom_up_beta",
    "build_up",
    "capital_at_risk",
    "certain_share",
    "certain_share_from_scenarios",
    "comparables_beta",
    "country_premium",
    "equity_premium",
    "estimate_beta",
    "fit_segment_betas",
    "implied_premium",
    "implied_unlevered_cost",
    "owner_beta",
    "preferred_cost",
    "preferred_value",
    "premiums_with_deals",
    "price_line",
    "private_multiple",
    "private_premium",
    "pure_play_betas",
    "read_reports",
    "refit_simulated",
    "roce_by_sector",
    "roce_history",
    "roce_persistence",
    "sector_certain_share",
    "segment_beta",
    "shrink_beta",
    "silber_discount",
    "simulate_reports",
    "size_factor",
    "size_premium",
    "specific_risk",
    "systematic_cost",
    "tla_cost",
    "tla_regression",
    "total_beta",
    "us_monthly_returns",
]

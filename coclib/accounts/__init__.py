"""A firm's accounts: reading them from files, their ratios, and a plan for the years ahead."""

from coclib.accounts.forecasting import forecast
from coclib.accounts.normalising import (
    net_operating_assets,
    normal_margin,
    normalised_ebit,
    revenue_trend,
)
from coclib.accounts.operations import plain_plan, yearly_plan
from coclib.accounts.ratio_analysis import internal_growth, ratios
from coclib.accounts.reading.reader import read_statements
from coclib.accounts.statements import Statements

__all__ = [
    "Statements",
    "forecast",
    "internal_growth",
    "net_operating_assets",
    "normal_margin",
    "normalised_ebit",
    "plain_plan",
    "ratios",
    "read_statements",
    "revenue_trend",
    "yearly_plan",
]

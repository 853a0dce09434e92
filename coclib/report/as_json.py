"""The report as data. What could not be computed is null, with a reason beside it."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import pandas as pd

from coclib.report import remarks
from coclib.report.analysis import Report
from coclib.report.outcome import Outcome
from coclib.report.values import DESCRIPTION

FORMAT = 1
NO_EQUITY = "The debt is worth as much as the business, so equity has no rate."


def as_json(report: Report) -> bytes:
    return (json.dumps(as_dict(report), indent=1, allow_nan=False) + "\n").encode()


def as_dict(report: Report) -> dict[str, Any]:
    firm, ratios = report.statements, report._ratios
    return {
        "format": FORMAT,
        "name": firm.name,
        "currency": report._setting["currency"],
        "check_first": remarks.first_checks(report),
        "why_they_differ": remarks.why_they_differ(report),
        "assumptions": {
            name: asdict(entry) | ({"reason": entry.source} if entry.value is None else {})
            for name, entry in report._setting.entries.items()
        },
        "methods": {key: _method(report, key) for key in report._estimates},
        "cost_of_debt": {
            key: _outcome(o, asdict(o.result) | {"cost_of_debt": o.result.cost_of_debt} if o.result else {},
                          "cost_of_debt")
            for key, o in report._routes.items()
        },
        "altman": {
            model: _by_year(o.result.score, o.result.reasons, zone=o.result.zone)
            if o.result
            else {str(year): {"value": None, "reason": o.reason} for year in firm.years}
            for model, o in report._altman.items()
        },
        "plan": _plan(report),
        "ratios": {
            key: _by_year(column, {year: ratios.reasons.get((key, year)) for year in firm.years})
            for key, column in ratios.frame.items()
        },
        "accounts": {
            item: _by_year(column, dict.fromkeys(firm.years, "Not in the accounts."))
            for item, column in firm.frame.dropna(axis=1, how="all").items()
        },
    }  # fmt: skip


def _by_year(values: pd.Series, reasons: Mapping[int, Any], **more: pd.Series) -> dict[str, Any]:
    return {
        str(year): {"value": float(value), **{name: other[year] for name, other in more.items()}}
        if math.isfinite(value)
        else {"value": None, "reason": reasons[year] or "Too large to compute."}
        for year, value in values.items()
    }


def _outcome(outcome: Outcome[Any], figures: dict[str, Any], *expected: str) -> dict[str, Any]:
    if outcome.reason:
        return dict.fromkeys(expected) | {"reason": outcome.reason}
    return figures | {"cautions": list(outcome.cautions)}


def _method(report: Report, key: str) -> dict[str, Any]:
    estimate, value = report._estimates[key], report._values[key]
    rates = (
        {k: v for k, v in vars(estimate.result).items() if k != "working"}
        if estimate.result
        else {}
    )
    amounts = asdict(value.result) if value.result else {}
    if value.result and value.result.equity_cost is None:
        amounts["reason"] = NO_EQUITY
    valuation = _outcome(value, amounts, "business", "equity", "wacc", "equity_cost")
    return _outcome(estimate, rates, "unlevered_cost", "low", "high") | {"valuation": valuation}


def _plan(report: Report) -> dict[str, Any]:
    plan = report._plan.result
    lines = {k: v if k == "cash" else v.tolist() for k, v in vars(plan).items()} if plan else {}
    return {"description": DESCRIPTION} | _outcome(report._plan, lines, "free_cash_flow")

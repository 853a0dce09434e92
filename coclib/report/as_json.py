"""The report as data. What could not be computed is null, with a reason beside it."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import pandas as pd

from coclib.accounts.reading.as_statements import key_proofs
from coclib.appraisal import plan_departures
from coclib.appraisal.appraise import Appraisal
from coclib.appraisal.cross_checks import CrossCheck
from coclib.appraisal.debt_routes import Route
from coclib.appraisal.inputs import KEYS, Inputs
from coclib.appraisal.outcome import Outcome
from coclib.appraisal.plans import Scenario
from coclib.appraisal.value import shares
from coclib.report import method_gaps, words
from coclib.report.conclusion import conclusion_of

FORMAT = 1


def as_json(appraisal: Appraisal) -> bytes:
    return (json.dumps(as_dict(appraisal), indent=1, allow_nan=False) + "\n").encode()


def as_dict(appraisal: Appraisal) -> dict[str, Any]:
    firm, ratios = appraisal.firm, appraisal.ratios
    return {
        "format": FORMAT,
        "name": firm.name,
        "currency": appraisal.inputs.currency,
        "check_first": words.check_first(appraisal.inputs, appraisal.finding),
        "conclusion": _conclusion(appraisal),
        "why_they_differ": method_gaps.why_they_differ(appraisal),
        "assumptions": {name: _assumption(appraisal.inputs, name) for name in KEYS},
        "methods": {
            key: _method(check, appraisal.inputs) for key, check in appraisal.cross_checks.items()
        },
        "cost_of_debt": {key: _route(outcome) for key, outcome in appraisal.routes.items()},
        "altman": {
            model: _by_year(o.result.score, o.result.reasons, zone=o.result.zone)
            if o.result
            else {str(year): {"value": None, "reason": o.reason} for year in firm.years}
            for model, o in appraisal.altman.items()
        },
        "plan": _plan(appraisal),
        "ratios": {
            key: _by_year(column, {year: ratios.reasons.get((key, year)) for year in firm.years})
            for key, column in ratios.frame.items()
        },
        "accounts": {
            item: _by_year(column, dict.fromkeys(firm.years, "Not in the accounts."))
            for item, column in firm.frame.dropna(axis=1, how="all").items()
        },
        "proof": {
            item: {"year": firm.years[-1], "state": state, "how": how}
            for item, (state, how) in key_proofs(firm).items()
        },
    }


def _conclusion(appraisal: Appraisal) -> dict[str, Any]:
    figures = asdict(conclusion_of(appraisal))
    return {name: list(x) if isinstance(x, tuple) else x for name, x in figures.items()}


def _assumption(inputs: Inputs, name: str) -> dict[str, Any]:
    value, origin = getattr(inputs, name), inputs.origin(name)
    entry = {
        "value": value if isinstance(value, float | int | None) else str(value),
        "source": origin.source,
        "date": origin.date,
        "default": origin.default,
    }
    return entry | ({"reason": origin.source} if value is None else {})


def _by_year(values: pd.Series, reasons: Mapping[int, Any], **more: pd.Series) -> dict[str, Any]:
    return {
        str(year): {"value": float(value), **{name: other[year] for name, other in more.items()}}
        if math.isfinite(value)
        else {"value": None, "reason": reasons[year] or "Too large to compute."}
        for year, value in values.items()
    }


def _method(check: CrossCheck, inputs: Inputs) -> dict[str, Any]:
    valuation: dict[str, Any] = dict.fromkeys(["business", "equity", "wacc", "equity_cost"])
    if check.rates:
        valuation |= {"wacc": check.rates.wacc, "equity_cost": check.rates.equity_cost}
    if value := check.value.result:
        own = shares(inputs, value.business, value.tax_saving)
        valuation |= {"business": value.business, "equity": own.equity if own else None}
        valuation["by_cash_flows"] = value.cash_flows
    reason = check.value.reason or (words.NO_DEBT if valuation["equity"] is None else "")
    valuation |= {"reason": reason, "cautions": list(check.value.cautions)}
    if not (found := check.estimate.result):
        missing = dict.fromkeys(["unlevered_cost", "low", "high"])
        return missing | {"usable": False, "reason": check.estimate.reason, "valuation": valuation}
    return {
        "unlevered_cost": found.unlevered_cost,
        "low": found.low,
        "high": found.high,
        "range_basis": found.range_basis,
        "figures": found.figures,
        **asdict(check.verdict),
        "cautions": [],
        "valuation": valuation,
    }


def _route(outcome: Outcome[Route]) -> dict[str, Any]:
    if not (route := outcome.result):
        return {"cost_of_debt": None, "usable": False, "reason": outcome.reason}
    verdict = {
        "usable": not route.objection,
        "why": route.objection,
        "cautions": list(outcome.cautions),
    }
    return asdict(route.cost) | {"cost_of_debt": route.cost.cost_of_debt} | verdict


def _plan(appraisal: Appraisal) -> dict[str, Any]:
    """The plan as data: the scenarios weighted by probability, over the years that all have."""
    inputs, finding = appraisal.inputs, appraisal.finding
    if not (value := finding.value.result):
        return {"description": "", "free_cash_flow": None, "reason": finding.value.reason}
    scenarios = [_scenario(scenario) for scenario in value.scenarios]
    weighted = {
        name: [
            sum(own["probability"] * figure for own, figure in zip(scenarios, year))
            for year in zip(*(own[name] for own in scenarios))
        ]
        for name in ("revenue", "capital", "ebit", "free_cash_flow")
    }
    revenue = weighted["revenue"]
    return {
        "description": words.plan(inputs, finding.rates.wacc, value),
        "first_year": inputs.first_year,
        **weighted,
        # If the debt keeps pace with revenue.
        "debt": [(inputs.debt or 0) * (x / revenue[0] if revenue[0] else 1) for x in revenue],
        "cash": inputs.cash,
        "scenarios": scenarios,
        "cautions": list(plan_departures.departures(inputs.plan, inputs.firm))
        if inputs.plan
        else [],
    }


def _scenario(scenario: Scenario) -> dict[str, Any]:
    operations = scenario.operations
    return {
        "name": scenario.name,
        "probability": scenario.probability,
        "revenue": operations.revenue.tolist(),
        "capital": operations.capital.tolist(),
        "ebit": operations.ebit.tolist(),
        "free_cash_flow": operations.free_cash_flow.tolist(),
    }

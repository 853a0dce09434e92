"""The tables behind the conclusion: the plan, the accounts and the assumptions."""

import math
from typing import Any

import numpy as np

from coclib._display import Table, cell
from coclib.appraisal import plan_departures, plans
from coclib.appraisal.appraise import Appraisal
from coclib.appraisal.conflicts import replaced
from coclib.appraisal.inputs import ANCHORS, BASES, KEYS, Inputs
from coclib.credit.altman import MODELS
from coclib.report.tables import Unit
from coclib.valuation import unlever_beta
from coclib.valuation.pricing import present_values

ITEMS = ["revenue", "ebitda", "ebit", "interest_expense", "net_income"]
ITEMS += ["cash", "total_assets", "financial_debt", "equity"]
RATIOS = ["revenue_growth", "ros", "pretax_roc", "roe", "current_ratio", "debt_to_equity"]
RATIOS += ["net_debt_to_ebitda", "interest_coverage"]
ALTMAN_NAMES = {"private": "Z', for manufacturers", "non_manufacturing": "Z'', for other firms"}


def plan(appraisal: Appraisal, scenario: plans.Scenario) -> Table:
    inputs, made = appraisal.inputs, scenario.operations
    unit, elapsed = Unit(inputs), plans.elapsed(inputs)
    today = present_values(
        made.free_cash_flow,
        rate=appraisal.finding.rates.wacc,
        growth=inputs.growth,
        elapsed=elapsed,
    )
    lines: dict[str, Any] = {
        "Revenue": made.revenue[1:],
        "EBIT": made.ebit,
        "Tax": made.nopat - made.ebit,
    }
    own = [own for own in inputs.plan.scenarios if own.name == scenario.name] if inputs.plan else []
    if own:
        lines["Depreciation"] = [*own[0].depreciation, None]
        lines["Capex"] = [*-own[0].capex, None]
        lines["Into working capital"] = [*-np.diff(own[0].working_capital), None]
        lines["New capital for growth"] = [*[None] * len(own[0].ebit), -np.diff(made.capital)[-1]]
    else:
        lines["New capital"] = -np.diff(made.capital)
    lines |= {"Free cash flow": made.free_cash_flow, "Its value today": today}
    years = [str(inputs.first_year + t) for t in range(len(made.ebit))]
    note = (
        f"The last column has the figures of {years[-1]}, and the value of all years from then on."
    )
    if elapsed:
        note += f" The first {elapsed:.2f} years lie before the valuation date, and do not count."
    rows = [[label, *map(unit, row)] for label, row in lines.items()]
    return Table(
        ["", *years[:-1], f"{years[-1]} on"], rows, f"{scenario.name}, in {unit.name}", note
    )


def against_the_past(appraisal: Appraisal) -> Table:
    assert appraisal.inputs.plan
    found = plan_departures.measures(appraisal.inputs.plan, appraisal.firm)
    rows = [[m.label, *(cell(x, ".1%") for x in (m.past, *m.planned.values()))] for m in found]
    return Table(["", "The accounts", *found[0].planned], rows, "The plan against the past")


def peers(inputs: Inputs) -> Table:
    own = inputs.peers
    assert own
    rows = []
    for name in dict.fromkeys([*own.betas.index, *own.multiples.index]):
        beta, gearing, cash = own.betas.loc[name] if name in own.betas.index else [math.nan] * 3
        if not math.isnan(beta):
            beta = unlever_beta(beta, debt_to_equity=gearing, tax=inputs.published_tax) / (1 - cash)
        rows.append([name, "Listed", cell(beta, ".2f"), cell(own.multiples.get(name), ".1f")])
    rows += [[str(name), "Sale", "", cell(m, ".1f")] for name, m in own.deals["multiple"].items()]
    note = (
        f"From {own}. A few firms prove little, so each group counts for more the larger it is: listed "
        "firms move the beta, and sales move the premium of a private firm. "
    )
    header = ["", "Read as", "Unlevered beta", "Price / EBITDA"]
    return Table(header, rows, note=note + " ".join(own.notes))


def accounts(appraisal: Appraisal) -> Table:
    unit = Unit(appraisal.inputs)
    shown = appraisal.firm.show(*ITEMS, scale=unit.scale, years=5)
    return Table(shown.header, shown.rows, unit.name, shown.note)


def ratios(appraisal: Appraisal) -> Table:
    return appraisal.ratios.show(*RATIOS, years=5)


def altman(appraisal: Appraisal) -> Table:
    years, rows, reasons = appraisal.firm.years[-5:], [], []
    for model, label in ALTMAN_NAMES.items():
        outcome, zones = appraisal.altman[model], MODELS[model]
        if scores := outcome.result:
            reasons += [scores.reasons.get(year, "") for year in years]
            texts = [f"{cell(scores.score[y], '.2f')} {scores.zone[y]}".strip() for y in years]
            rows.append([label, *texts, f"{zones['distress']:.2f} to {zones['safe']:.2f}"])
        else:
            reasons.append(outcome.reason)
    header = ["", *map(str, years), "Grey zone"] if rows else [""]
    return Table(header, rows, note=" ".join(dict.fromkeys(filter(None, reasons))))


def assumed(inputs: Inputs) -> dict[str, Any]:
    """The value of each assumption that has an effect; in words, if it is not a number."""
    in_words = {
        "industry": inputs.comparables.name,
        "basis": BASES[inputs.basis],
        "listed": "Yes" if inputs.listed else "No",
        "anchor": ANCHORS[inputs.anchor],
        "sector": inputs.sector.replace("_", " ").capitalize(),
        "plan": inputs.plan and inputs.plan.name,
        "peers": inputs.peers and inputs.peers.name,
    }
    idle = replaced(inputs)
    return {name: in_words.get(name, getattr(inputs, name)) for name in KEYS if name not in idle}


def assumptions(inputs: Inputs) -> Table:
    """The table of assumptions, without those that are nil and that the user did not give."""
    rows = [
        [KEYS[name].label, cell(value, KEYS[name].kind.spec), str(inputs.origin(name))]
        for name, value in assumed(inputs).items()
        if value or name in inputs.given
    ]
    return Table(["Assumption", "Value", "Source and date"], rows)

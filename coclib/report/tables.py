"""The report's tables and its chart, for the page, the workbook and the notebook alike."""

from typing import TYPE_CHECKING

from coclib._display import MISSING, Table, cell, table
from coclib.classroom.chart import Chart
from coclib.credit.altman import MODELS
from coclib.report.assumptions import KEYS
from coclib.report.estimates import METHODS, ROUTES

if TYPE_CHECKING:
    from coclib.report.analysis import Report

ITEMS = ["revenue", "ebitda", "ebit", "interest_expense", "net_income"]
ITEMS += ["cash", "total_assets", "financial_debt", "equity"]
RATIOS = ["revenue_growth", "ros", "roce", "roe", "current_ratio", "debt_to_equity"]
RATIOS += ["net_debt_to_ebitda", "interest_coverage"]
ALTMAN_NAMES = {"private": "Z', for manufacturers", "non_manufacturing": "Z'', for other firms"}


def unit(report: "Report") -> tuple[float, str]:
    """The scale at which amounts read well, and its name."""
    size = report.statements.frame[["revenue", "total_assets"]].max().max()
    scale, word = (
        (1e6, " millions") if size >= 1e9 else (1e3, " thousands") if size >= 1e6 else (1, "")
    )
    return scale, report._setting["currency"] + word


def chart(report: "Report") -> Chart:
    rates = report.rates
    drawn = Chart("The unlevered cost of capital, by method", x="Rate (%)")
    drawn.xlim = (min(0, rates["low"].min()), 0.05 * (rates["high"].max() * 1.1 // 0.05 + 1))
    drawn.ranges(rates)
    if (debt_cost := report._setting.entries["debt_cost"].value) is not None:
        drawn.vline(debt_cost, "Cost of debt", colour="red")
    return drawn


def summary(report: "Report") -> Table:
    scale, name = unit(report)
    rows = []
    for key, (label, _) in METHODS.items():
        outcomes = report._estimates[key], report._values[key]
        estimate, value = report._estimates[key].result, report._values[key].result
        row = [label + " †" * any(outcome.cautions for outcome in outcomes)]
        if estimate:
            row += [f"{estimate.unlevered_cost:.1%}", f"{estimate.low:.1%} to {estimate.high:.1%}"]
        if value:
            row += [cell(rate, ".1%") for rate in (value.wacc, value.equity_cost)]
            row += [cell(amount / scale, ",.0f") for amount in (value.business, value.equity)]
        rows.append(row + [MISSING] * (7 - len(row)))
    header = ["", "Unlevered cost", "Range", "WACC", "Cost of equity", "Business", "Shares"]
    return Table(header, rows, f"Rates, and values in {name} († see the cautions)")


def accounts(report: "Report") -> Table:
    scale, name = unit(report)
    shown = report.statements.show(*ITEMS, scale=scale, years=5)
    return Table(shown.header, shown.rows, name, shown.note)


def altman(report: "Report") -> Table:
    years, rows, reasons = report.statements.years[-5:], [], []
    for model, label in ALTMAN_NAMES.items():
        scores, zones = report._altman[model].result, MODELS[model]
        reasons += (
            [scores.reasons.get(y, "") for y in years] if scores else [report._altman[model].reason]
        )
        if scores:
            texts = [f"{cell(scores.score[y], '.2f')} {scores.zone[y]}".strip() for y in years]
            rows.append([label, *texts, f"{zones['distress']:.2f} to {zones['safe']:.2f}"])
    header = ["", *map(str, years), "Grey zone"] if rows else [""]
    return Table(header, rows, note=" ".join(dict.fromkeys(filter(None, reasons))))


def debt(report: "Report") -> Table:
    rows = []
    for key, (label, _) in ROUTES.items():
        outcome = report._routes[key]
        if cost := outcome.result:
            remark = " ".join([f"{cost.basis[0].upper()}{cost.basis[1:]}.", *outcome.cautions])
            rows.append([label, cost.rating, f"{cost.cost_of_debt:.1%}", remark])
        else:
            rows.append([label, MISSING, MISSING, outcome.reason])
    firm, note = report.statements, "Spreads are of January 2026, but the Altman route's of 2003."
    if firm.get("financial_debt") > 0 and firm.get("interest_expense") >= 0:
        paid = firm.get("interest_expense") / firm.get("financial_debt")
        note += f" The firm's interest was {paid:.1%} of its closing debt."
    return Table(["Route", "Rating", "Rate", "Basis"], rows, note=note)


def plan(report: "Report") -> Table:
    (scale, name), made = unit(report), report._plan.need()
    lines = {"Revenue": made.revenue, "Invested capital": made.capital, "Debt": made.debt}
    columns = {
        report.statements.years[-1] + t: {
            label: amounts[t] / scale for label, amounts in lines.items()
        }
        | {"Free cash flow": made.free_cash_flow[t - 1] / scale if t else None}
        for t in range(len(made.revenue))
    }
    return table(columns, ",.0f", title=name)


def assumptions(report: "Report") -> Table:
    rows = [
        [
            KEYS[name].label,
            name,
            cell(entry.value, KEYS[name].spec),
            "default" * entry.default,
            ", ".join(filter(None, [entry.source, entry.date])),
        ]
        for name, entry in report._setting.entries.items()
    ]
    return Table(["Assumption", "Key", "Value", "", "Source and date"], rows)

"""Step 3 of the workbench: the chart and the conclusion, and the picture for a saved notebook."""

from functools import cache
from html import escape
from typing import Any

import pandas as pd

from coclib.accounts import read_statements
from coclib.appraisal.cross_checks import verdict
from coclib.appraisal.finding import Finding, find
from coclib.appraisal.inputs import ANCHORS, Inputs
from coclib.appraisal.methods import METHODS, estimate
from coclib.classroom import Chart
from coclib.classroom.course import course_root
from coclib.classroom.drawing import still_bundle
from coclib.report import tables, words
from coclib.report.assumptions import Assumptions, inputs_for


@cache
def still_picture() -> tuple[dict[str, Any], dict[str, Any]]:
    """Always of the course's constructed firm: a saved notebook must hold nothing of a client's."""
    firm = read_statements(course_root() / "casebook/data/example.csv")
    inputs = inputs_for(firm, Assumptions())
    chart = chart_of(inputs, find(inputs))
    chart.title = "Example Srl: the rate with no debt, and its cross-checks"
    return still_bundle(chart)


def chart_of(inputs: Inputs, finding: Finding) -> Chart:
    rate = finding.rates.unlevered_cost
    rows = {"Conclusion": (rate, rate, rate)}
    for method in METHODS:
        if found := estimate(method, inputs).result:
            name = ANCHORS[method]
            label = name if verdict(method, found, inputs).usable else f"{name} (set aside)"
            rows[label] = found.low, found.unlevered_cost, found.high
    rates = pd.DataFrame(list(rows.values()), index=list(rows))
    chart = Chart("The rate with no debt, and its cross-checks", x="Rate (%)")
    chart.xlim = (min(0, rates[0].min()), 0.1 * (rates[2].max() * 1.05 // 0.1 + 1))
    chart.ranges(rates, decimals=1)
    chart.vline(rate)
    chart.figures = words.headlines(inputs, finding)
    return chart


def results_of(inputs: Inputs, finding: Finding) -> str:
    parts = [
        f"<p><b>Check first.</b> {escape(text)}</p>" for text in words.check_first(inputs, finding)
    ]
    parts += [f"<p>{escape(words.scope(inputs))}</p>"]
    parts += [f"<p>{escape(words.summary(inputs, finding))}</p>"]
    parts += [tables.rate(inputs, finding)._repr_html_()]
    if finding.value.result:
        parts += [tables.value(inputs, finding)._repr_html_()]
    return "".join(parts)

"""The report as one page that needs no other file."""

import base64
from collections.abc import Iterable
from html import escape

from coclib._display import Table
from coclib.classroom.drawing import Canvas, png
from coclib.report import remarks, tables
from coclib.report.analysis import Report
from coclib.report.estimates import METHODS
from coclib.report.values import DESCRIPTION

STYLE = """
body {font: 14px/1.45 system-ui, sans-serif; color: #222; max-width: 800px; margin: 2em auto; padding: 0 1em}
h1 {font-size: 1.7em; margin-bottom: 0; overflow-wrap: anywhere}
h2 {font-size: 1.2em; border-bottom: 1px solid #bbb; margin-top: 1.6em}
h3 {font-size: 1em; margin-bottom: 0}
h2, h3 {break-after: avoid}
table {border-collapse: collapse; font-size: 0.92em; font-variant-numeric: tabular-nums}
th {border-bottom: 1px solid #777}
td {border-bottom: 1px solid #e4e4e4; vertical-align: top}
table + table, div + div {margin-top: 1em}
div, img, aside {break-inside: avoid}
img {max-width: 100%; width: 640px}
aside {border-left: 4px solid #E69F00; padding: 0 0.8em; margin: 1em 0}
ul {padding-left: 1.2em; margin: 0.3em 0}
@page {margin: 16mm}
@media print {body {font-size: 9.5pt; margin: 0; max-width: none} img {width: 130mm}}
"""
LIMITS = (
    "Made with coclib. These are estimates from accounts and stated assumptions, not an appraisal. CaRM "
    "is coclib's reconstruction of Beltrame, Cappelletto and Toniolo (2014); TLA_CoC follows Beltrame, "
    "Grassetti and Zorzi (2023); build-up follows Feldman (2005), with size tables of 2001."
)


def as_html(report: Report) -> bytes:
    firm, chart = report.statements, tables.chart(report)
    title = f"Cost of capital: {firm.name or 'the firm'}"
    picture = base64.b64encode(png(Canvas().draw(chart))).decode()
    parts = [
        _tag("h1", title),
        _tag("p", f"From the accounts of {firm.years[0]} to {firm.years[-1]}."),
        notice("Check first", remarks.first_checks(report)),
        f'<img alt="{escape(repr(chart))}" src="data:image/png;base64,{picture}">',
        tables.summary(report)._repr_html_(),
        _tag("h2", "Why the methods differ"),
        _tag("p", " ".join(remarks.why_they_differ(report))),
        notice("Cautions", remarks.method_notes(report)),
        *_section("The accounts", tables.accounts(report)),
        *_section("Key ratios", report._ratios.show(*tables.RATIOS, years=5)),
        *_section("Altman scores", tables.altman(report)),
        *_section("Cost of debt", tables.debt(report)),
        _tag("h2", "The plan"),
        _tag("p", DESCRIPTION),
        _tag("p", "The WACC and the cost of equity are the first year's, at the weights that each "
             "method's own value gives, with lenders receiving at most the unlevered cost, and at most "
             "the whole of EBIT."),
        tables.plan(report)._repr_html_() if report._plan.result else _tag("p", report._plan.reason),
        *_section("Assumptions", tables.assumptions(report)),
        _tag("h2", "The working of each method, without debt"),
        *_workings(report),
        *_origins(report),
        f"<p><small>{escape(LIMITS)}</small></p>",
    ]  # fmt: skip
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    )
    page = f"{head}{_tag('title', title)}<style>{STYLE}</style></head><body>\n" + "\n".join(parts)
    return f'<!DOCTYPE html>\n<html lang="en"><head>{page}\n</body></html>\n'.encode(
        errors="replace"
    )


def notice(heading: str, lines: list[str]) -> str:
    return f"<aside>{_tag('b', heading)}{_list(lines)}</aside>" if lines else ""


def _tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def _list(lines: Iterable[str]) -> str:
    return f"<ul>{''.join(_tag('li', line) for line in lines)}</ul>"


def _section(heading: str, table: Table) -> list[str]:
    return [_tag("h2", heading), table._repr_html_()]


def _workings(report: Report) -> Iterable[str]:
    s = report._setting
    for key, outcome in report._estimates.items():
        if estimate := outcome.result:
            text = f"Range: {estimate.range_basis}."
            if not estimate.working:
                beta = estimate.figures["beta"]
                text = (
                    f"{s['risk_free']:.2%} + beta of {beta:.3f} × {s['market_premium']:.2%}. {text}"
                )
            yield _tag("h3", METHODS[key][0]) + _tag("p", text)
            yield from (result._repr_html_() for result in estimate.working)


def _origins(report: Report) -> Iterable[str]:
    firm = report.statements
    used = firm.sources[firm.sources["item"] != ""]
    lines = [
        f"{item}: “{label}” in {where}" for where, label, item, _ in used.itertuples(index=False)
    ]
    lines += [f"{item} = {formula}" for item, formula in firm.derived.items()]
    if lines:
        yield _tag("h2", "Where the figures came from")
        yield f'<small style="overflow-wrap:anywhere">{_list([*firm.notes, *lines])}</small>'

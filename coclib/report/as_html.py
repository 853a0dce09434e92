"""The report as one page that needs no other file. Its layout is in page.html."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from coclib._files.web_page import STYLE
from coclib.appraisal.appraise import Appraisal
from coclib.report import appendix, method_gaps, tables, words
from coclib.report.pictures import pictures

TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).parent),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def as_html(appraisal: Appraisal) -> bytes:
    text = TEMPLATES.get_template("page.html").render(
        appraisal=appraisal,
        firm=appraisal.firm,
        inputs=appraisal.inputs,
        finding=appraisal.finding,
        drivers=appraisal.drivers,
        cross_checks=appraisal.cross_checks,
        style=STYLE,
        pictures=pictures(appraisal),
        method_gaps=method_gaps,
        words=words,
        tables=tables,
        appendix=appendix,
    )
    return text.encode(errors="replace")

"""One rate and one value for a firm, as a page, a workbook or JSON."""

from coclib.report.assumptions import Assumptions, read_assumptions
from coclib.report.bench import workbench
from coclib.report.report import make_report, plan_template

__all__ = [
    "Assumptions",
    "make_report",
    "plan_template",
    "read_assumptions",
    "workbench",
]

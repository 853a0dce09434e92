"""A report on one firm: an appraisal, and the ways to show and save it."""

from dataclasses import dataclass
from html import escape
from os import PathLike
from pathlib import Path
from textwrap import fill
from typing import Any

import pandas as pd

from coclib._checks import InputError
from coclib._display import NO_MATHS, Table
from coclib._files.writing import refuse_inputs
from coclib.accounts.statements import Statements
from coclib.appraisal.appraise import Appraisal, appraise
from coclib.report import method_gaps, tables, words
from coclib.report.as_json import as_dict
from coclib.report.assumptions import Assumptions
from coclib.report.conclusion import Conclusion, conclusion_of
from coclib.report.own.plan_template import template_frame
from coclib.report.saving import save


@dataclass(frozen=True, repr=False)
class Report:
    """Made by `make_report`. `to_dict` gives every figure, as the JSON output has them."""

    statements: Statements
    _appraisal: Appraisal
    _own_files: tuple[Path, ...] = ()  # the plan and the comparables

    @property
    def conclusion(self) -> Conclusion:
        """The one rate and the one value, with the names of ``to_dict()["conclusion"]``."""
        return conclusion_of(self._appraisal)

    @property
    def rates(self) -> pd.DataFrame:
        """The low, estimate and high unlevered cost of each method that could run."""
        checks = self._appraisal.cross_checks.values()
        found = {check.name: check.estimate.result for check in checks if check.estimate.result}
        rows = [(e.low, e.unlevered_cost, e.high) for e in found.values()]
        return pd.DataFrame(rows, index=list(found), columns=["low", "estimate", "high"])

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self._appraisal)

    def save(self, path: str | PathLike[str]) -> None:
        """Write an .html, .json or .xlsx file, whole or not at all, and never over an input."""
        refuse_inputs(Path(path).expanduser(), self._own_files)
        save(self._appraisal, Path(path).expanduser())

    def _summary(self) -> list[str | Table]:
        appraisal = self._appraisal
        inputs, finding, value = appraisal.inputs, appraisal.finding, appraisal.finding.value.result
        return [
            *(f"Check first: {text}" for text in words.check_first(inputs, finding)),
            words.scope(inputs),
            words.summary(inputs, finding),
            tables.rate(inputs, finding),
            *([tables.scenarios(appraisal)] if value and value.scenarios[1:] else []),
            *([tables.value(inputs, finding)] if value else []),
            *method_gaps.gaps(appraisal),
            method_gaps.rates(appraisal),
            tables.cross_checks(appraisal),
        ]

    def __repr__(self) -> str:
        return "\n\n".join(fill(p, 100) if isinstance(p, str) else repr(p) for p in self._summary())

    def _repr_html_(self) -> str:
        parts = (
            f"<p>{escape(p)}</p>" if isinstance(p, str) else p._repr_html_()
            for p in self._summary()
        )
        return f'<div {NO_MATHS} style="max-width:860px">{"".join(parts)}</div>'


def make_report(statements: Statements, assumptions: Assumptions | None = None) -> Report:
    """Reach one rate and one value, and check them by every method that the accounts allow."""
    given = _checked("make_report", statements, assumptions)
    return Report(statements, appraise(given._for(statements)), tuple(given._files))


def plan_template(statements: Statements, assumptions: Assumptions | None = None) -> pd.DataFrame:
    """A plan to change, and then to give as ``Assumptions(plan=...)``.

    Its first row is the latest year of the accounts, and the rest are the report's plain plan.
    """
    return template_frame(_checked("plan_template", statements, assumptions)._for(statements))


def _checked(function: str, statements: Statements, assumptions: Assumptions | None) -> Assumptions:
    if not isinstance(statements, Statements) or not isinstance(assumptions, Assumptions | None):
        raise InputError(
            f"{function} takes the result of read_statements, and then Assumptions(...)."
        )
    return assumptions or Assumptions()

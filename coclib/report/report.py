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
from coclib.report.assumptions import Assumptions, inputs_for
from coclib.report.conclusion import Conclusion, conclusion_of
from coclib.report.own.plan_template import template_frame
from coclib.report.saving import save


@dataclass(frozen=True, repr=False)
class Report:
    """One firm's valuation, as `make_report` returns it. In a notebook it shows its own summary.

    ``conclusion`` holds the rate and the value, ``rates`` the other methods' rates, and ``statements``
    the accounts. `save` writes the whole report to a file. Taught in Lecture 17.
    """

    statements: Statements
    _appraisal: Appraisal
    _own_files: tuple[Path, ...] = ()  # the plan and the comparables

    @property
    def conclusion(self) -> Conclusion:
        """The one rate and the one value, such as ``conclusion.wacc`` and ``conclusion.equity``.

        The names are those of ``to_dict()["conclusion"]``.
        """
        return conclusion_of(self._appraisal)

    @property
    def rates(self) -> pd.DataFrame:
        """Each method's cost of capital with no debt, as a DataFrame with low, estimate and high.

        A method that cannot run on these accounts is left out.
        """
        checks = self._appraisal.cross_checks.values()
        found = {check.name: check.estimate.result for check in checks if check.estimate.result}
        rows = [(e.low, e.unlevered_cost, e.high) for e in found.values()]
        return pd.DataFrame(rows, index=list(found), columns=["low", "estimate", "high"])

    def to_dict(self) -> dict[str, Any]:
        """Every figure of the report, as the nested dicts and lists that the JSON file holds.

        What could not be computed is None, with a reason beside it.
        """
        return as_dict(self._appraisal)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the report to a file. It is written whole or not at all, and never over an input.

        Parameters
        ----------
        path
            The file's name. Its ending sets the kind: .html for a page, .xlsx for a workbook with live
            formulas, or .json for the figures alone.
        """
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
    """Value a firm: reach one rate and one value, and check them by every method that can run.

    With the default assumptions, the main steps are:

        unlevered_cost = risk_free + unlevered_beta * market_premium + size_premium
        wacc = unlevered_cost * (1 - tax * debt_weight)
        business = free cash flows discounted at the wacc, allowing for default and for closing
        equity = business + cash and other spare assets - debt and other claims

    Rates are yearly decimals, and amounts are in whole units of the currency. Flows come in the middle
    of each year. Lecture 17 works through a whole report by hand, and docs/your-firm.md has every rule.

    Parameters
    ----------
    statements
        The firm's accounts, as `read_statements` returns them.
    assumptions
        Your own `Assumptions`. Any that you leave out is looked up, or worked out from the accounts.

    Returns
    -------
    Report
        With the ``conclusion``, the other methods' ``rates``, and the methods ``save`` and ``to_dict``.

    Examples
    --------
    >>> items = {"revenue": 1000, "ebit": 100, "financial_debt": 0, "cash": 50, "equity": 400}
    >>> firm = Statements(pd.DataFrame(items, index=[2024]), currency="EUR")
    >>> own = Assumptions(risk_free=0.03, unlevered_beta=1, market_premium=0.05, size_premium=0.04,
    ...                   tax=0.25, debt_weight=0.2)
    >>> round(make_report(firm, own).conclusion.wacc, 4)  # 0.12 x (1 - 0.25 x 0.2)
    0.114
    """
    given = _checked("make_report", statements, assumptions)
    own_files = tuple(value for value in given.values.values() if isinstance(value, Path))
    return Report(statements, appraise(inputs_for(statements, given)), own_files)


def plan_template(statements: Statements, assumptions: Assumptions | None = None) -> pd.DataFrame:
    """A plan for you to change, and then to give as ``Assumptions(plan=...)``.

    Its first row is the latest year of the accounts. The next five are the report's own `plain_plan`,
    so the template gives the same cash flows until you change it. docs/your-firm.md says how to use
    it, and how to add scenarios.

    Parameters
    ----------
    statements
        The firm's accounts, as `read_statements` returns them.
    assumptions
        Your own `Assumptions`, such as the margin and the growth to start from.

    Returns
    -------
    DataFrame
        With the columns year, revenue, ebit, depreciation, capex and working_capital (its level at the
        year's end), in whole units of the currency.

    Examples
    --------
    >>> items = {"revenue": 1000, "ebit": 100, "financial_debt": 0, "cash": 50, "equity": 400}
    >>> firm = Statements(pd.DataFrame(items, index=[2024]), currency="EUR")
    >>> plan = plan_template(firm, Assumptions(plan_growth=0.10))
    >>> plan["revenue"].tolist()[:3]
    [1000.0, 1100.0, 1210.0]
    """
    given = _checked("plan_template", statements, assumptions)
    return template_frame(inputs_for(statements, given))


def _checked(function: str, statements: Statements, assumptions: Assumptions | None) -> Assumptions:
    if not isinstance(statements, Statements) or not isinstance(assumptions, Assumptions | None):
        raise InputError(
            f"{function} takes the result of read_statements, and then Assumptions(...)."
        )
    return assumptions or Assumptions()

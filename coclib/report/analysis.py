"""Every method on one firm."""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from statistics import median
from typing import Any

import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib._display import ShowsWorking, Table
from coclib.accounts.ratio_analysis import Ratios, ratios
from coclib.accounts.statements import Statements
from coclib.credit.altman import AltmanScore, altman_score
from coclib.credit.debt_cost import DebtCost
from coclib.report import remarks, tables
from coclib.report.assumptions import Assumption, Assumptions
from coclib.report.estimates import METHODS, ROUTES, Estimate
from coclib.report.outcome import Outcome, attempt
from coclib.report.setting import Setting
from coclib.report.values import SimplePlan, Value, simple_plan, value_at

ALTMAN_MODELS = ("private", "non_manufacturing", "emerging_market")


@dataclass(frozen=True, repr=False)
class Report(ShowsWorking):
    """Made by `make_report`. `to_dict` gives every figure, as the JSON output has them."""

    statements: Statements
    _setting: Setting
    _routes: dict[str, Outcome[DebtCost]]
    _estimates: dict[str, Outcome[Estimate]]
    _plan: Outcome[SimplePlan]
    _values: dict[str, Outcome[Value]]

    @property
    def rates(self) -> pd.DataFrame:
        """The low, estimate and high unlevered cost of each method that could run."""
        found = {METHODS[key][0]: o.result for key, o in self._estimates.items() if o.result}
        rows = [(e.low, e.unlevered_cost, e.high) for e in found.values()]
        return pd.DataFrame(rows, index=list(found), columns=["low", "estimate", "high"])

    def to_dict(self) -> dict[str, Any]:
        from coclib.report.as_json import as_dict

        return as_dict(self)

    def save(self, path: str | PathLike[str]) -> None:
        """Write an .html, .json or .xlsx file, whole or not at all, and never over an input."""
        from coclib.report.saving import save

        save(self, Path(path).expanduser())

    @cached_property
    def _ratios(self) -> Ratios:
        return ratios(self.statements, tax=self._setting["tax"])

    @cached_property
    def _altman(self) -> dict[str, Outcome[AltmanScore]]:
        return {
            model: attempt(partial(altman_score, self.statements, model)) for model in ALTMAN_MODELS
        }

    def _working(self) -> Table:
        return replace(tables.summary(self), note="\n".join(remarks.all_cautions(self)))


def make_report(statements: Statements, assumptions: Assumptions | None = None) -> Report:
    """Run every method that the accounts allow. One that cannot run gives its reason."""
    if not isinstance(statements, Statements) or not isinstance(assumptions, Assumptions | None):
        raise InputError(
            "make_report takes the result of read_statements, and then Assumptions(...)."
        )
    s = Setting(statements, assumptions or Assumptions())
    routes = {key: attempt(partial(route, s)) for key, (_, route) in ROUTES.items()}
    if s.entries["debt_cost"].default:
        costs = [outcome.result.cost_of_debt for outcome in routes.values() if outcome.result]
        rate, source = (
            (median(costs), "Median of the routes") if costs else (None, "No route could run")
        )
        s.entries["debt_cost"] = Assumption(
            rate, source, f"accounts of {statements.years[-1]}", True
        )

    def estimate(key: str) -> Estimate:
        found, floor = METHODS[key][1](s), s.entries["debt_cost"].value
        if floor is not None and found.unlevered_cost < floor + 0.01:
            check.warn(
                f"The rate is below, or within a point of, the cost of debt ({floor:.1%}), though "
                "owners bear more risk than lenders."
            )
        if found.unlevered_cost > 0.3:
            check.warn("A rate above 30% is that of a start-up, not of an established business.")
        return found

    def value(key: str) -> Value:
        return value_at(s, plan.need(), estimates[key].need().unlevered_cost)

    estimates = {key: attempt(partial(estimate, key)) for key in METHODS}
    plan = attempt(partial(simple_plan, s))
    values = {key: attempt(partial(value, key)) for key in METHODS}
    return Report(statements, s, routes, estimates, plan, values)

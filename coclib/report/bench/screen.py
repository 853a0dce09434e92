"""The workbench's screen: the firms, the accounts, the assumptions and the conclusion."""

import warnings
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from coclib._checks import InputError
from coclib._jupyter import MARKER, WIDGET_VIEW
from coclib.appraisal.appraise import appraise
from coclib.appraisal.inputs import BASES, KEYS
from coclib.appraisal.market import ALL, shipped
from coclib.classroom import Chart, Choice, Slider
from coclib.classroom.explorer import Explorer
from coclib.credit.guarantee_fund import TERMS
from coclib.report.assumptions import inputs_for
from coclib.report.bench.accounts_step import AccountsPanel
from coclib.report.bench.assumption_text import in_words
from coclib.report.bench.assumptions_step import AssumptionsPanel
from coclib.report.bench.conclusion_step import chart_of, results_of, still_picture
from coclib.report.bench.current_firm import Desk, waiting
from coclib.report.bench.firms_bar import FirmsPanel
from coclib.report.bench.small_widgets import (
    STYLE,
    WRAP,
    Actions,
    button,
    compact,
    download_links,
    heading,
)
from coclib.report.report import Report, make_report
from coclib.report.saving import WRITERS

MENUS = {
    "country": Choice(
        "Country", {"As in the accounts": None} | {c: c for c in shipped().country_names}
    ),
    "industry": Choice("Industry", {name: key for key, name in shipped().industry_names.items()}),
    "basis": Choice("Basis", {name: key for key, name in BASES.items()}),
}
SLIDERS = {
    "risk_free": Slider("Risk-free rate (%)", 0, 0.12, 0.0001),
    "market_premium": Slider("Market and country premium (%)", 0.02, 0.12, 0.0001),
    "tax": Slider("Tax rate (%)", 0, 0.5, 0.001),
    "growth": Slider("Growth for ever (%)", -0.02, 0.05, 0.001),
    "specific_premium": Slider("Build-up's premium for the firm (%)", 0, 0.1, 0.005),
}
SECTORS = Choice(
    "TLA_CoC's sector", {"As the industry": None} | {s.replace("_", " "): s for s in TERMS}
)
CHOICES = MENUS | {"sector": SECTORS}
UNCHOSEN = {"country": None, "industry": ALL, "basis": "market", "sector": None}


class _Explorer(Explorer):
    """Its controls have no fixed start: to reset them is to forget the firm's assumptions."""

    forget: Callable[[], None]

    def reset(self) -> None:
        self.forget()


class Workbench:
    """Made by `workbench`. Every redrawing shows the firm on the desk, which is the one kept."""

    def __init__(self, paths: tuple[str | PathLike[str], ...]) -> None:
        with warnings.catch_warnings(action="ignore"):  # they would be saved with the notebook
            self._desk = desk = Desk([Path(path).expanduser() for path in paths])
        self._actions = actions = Actions(lambda: self.explorer.set())
        self._placed: dict[str, Any] = {}  # where the explorer's controls were put
        self._offered = desk.opened
        self.explorer = _Explorer(self._model, {**MENUS, **SLIDERS, "sector": SECTORS})
        self.firms = FirmsPanel(desk, actions)
        self.accounts = AccountsPanel(desk, actions)
        self.accounts.upload, self.accounts.forget = self.firms.upload, self.firms.remove.yes
        self.assumptions = AssumptionsPanel(desk, actions, self.explorer.inputs, self.explorer.view)
        self.explorer.forget = self.assumptions.reset.yes.click
        self._results, self._links, note = widgets.HTML(), widgets.HTML(), widgets.HTML()
        self._prepare = button("Make the report", button_style="primary")
        actions.on_click(self._prepare, self._offer_downloads, note)
        steps = [widgets.HTML(STYLE, layout={"display": "none"}), self.firms.box]
        steps += [heading("1. The accounts"), self.accounts.box]
        steps += [heading("2. The assumptions"), self.assumptions.box]
        steps += [heading("3. The conclusion"), self._results]
        steps += [widgets.HBox([self._prepare, self._links], layout=WRAP), note]
        self._box = widgets.VBox(steps).add_class("coclib-bench")
        self._placed = self.explorer.settings
        self.explorer.set()

    @property
    def report(self) -> Report | None:
        """The one on show, or None while there is a problem."""
        if self._problem():
            return None
        return make_report(self._desk.need().statements, self._desk.need().assumptions())

    def _problem(self) -> str:
        opened, valued = self._desk.opened, self._desk.valued
        for key, other in waiting(opened.firm.values if opened else {}).items():
            return f"“{KEYS[key].label}” goes with “{KEYS[other].label}”. Fill in both."
        return "" if valued.finding else in_words(valued.problem)

    def _model(
        self,
        country: str | None = None,
        industry: str = ALL,
        basis: str = "market",
        risk_free: float = 0.03,
        market_premium: float = 0.05,
        tax: float = 0.25,
        growth: float = 0.02,
        specific_premium: float = 0.03,
        sector: str | None = None,
    ) -> Chart:
        if not self._placed:  # the controls are still being made
            return Chart("No accounts yet")
        menus = {"country": country, "industry": industry, "basis": basis, "sector": sector}
        sliders = dict(zip(SLIDERS, [risk_free, market_premium, tax, growth, specific_premium]))
        moved = {k: v for k, v in (menus | sliders).items() if v != self._placed[k]}
        if moved:
            changes = {k: None if v == UNCHOSEN.get(k) else v for k, v in moved.items()}
            note = self.assumptions.fields[next(iter(moved))].note
            self._actions.attempt(lambda: self._desk.assume(changes), note)
        self._show()
        inputs, finding = self._desk.valued.inputs, self._desk.valued.finding
        if self._problem() or not (inputs and finding):
            raise InputError(self._problem())
        return chart_of(inputs, finding)

    def _show(self) -> None:
        with self._actions.showing():
            self._place_controls()
            self.firms.show()
            self.accounts.show()
            self.assumptions.show()
        inputs, finding = self._desk.valued.inputs, self._desk.valued.finding
        results = results_of(inputs, finding) if inputs and finding and not self._problem() else ""
        self._results.value, self._prepare.disabled = compact(results), not results
        if self._desk.opened is not self._offered:
            self._links.value, self._offered = "", None

    def _place_controls(self) -> None:
        """A slider follows the default until it is moved, and stretches to reach a typed value."""
        opened, inputs = self._desk.opened, self._desk.valued.inputs
        values = opened.firm.values if opened else {}
        wanted = {}
        for key, menu in CHOICES.items():
            is_listed = key in values and values[key] in menu.named().values()
            wanted[key] = values[key] if is_listed else UNCHOSEN[key]
        for key, slider in SLIDERS.items():
            wanted[key] = values.get(key, getattr(inputs, key, slider.low))
        now = self.explorer.settings
        wanted = {key: value for key, value in wanted.items() if value != now[key]}
        for key in wanted.keys() & SLIDERS.keys():
            widget, shown = self.explorer.inputs[key], SLIDERS[key].shown(wanted[key])
            widget.min, widget.max = min(widget.min, shown), max(widget.max, shown)
        self.explorer.place(wanted)
        self._placed = self.explorer.settings

    def _offer_downloads(self) -> None:
        if not self._problem():
            opened = self._offered = self._desk.need()
            appraisal = appraise(inputs_for(opened.statements, opened.assumptions()))
            files = {f"report{kind}": write(appraisal) for kind, write in WRITERS.items()}
            files["assumptions.toml"] = opened.as_toml(opened.assumptions()).encode()
            self._links.value = download_links(files)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = still_picture()
        view = self._box._repr_mimebundle_()[WIDGET_VIEW]
        return data | {WIDGET_VIEW: view}, metadata | {MARKER: {}}

"""The notebook's workbench: upload accounts, set assumptions, download the report."""

import base64
import tempfile
import warnings
from html import escape
from os import PathLike
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from coclib._checks import InputError, RangeWarning
from coclib._display import NO_MATHS, Table
from coclib._saving import WIDGET_VIEW
from coclib.accounts import Statements, read_statements
from coclib.accounts.reading.labels import parse_mapping
from coclib.classroom import Chart, Choice, Slider, explore
from coclib.classroom.cards import message
from coclib.classroom.chart import COLOURS
from coclib.credit.guarantee_fund import TERMS
from coclib.report import remarks, tables
from coclib.report.analysis import Report, make_report
from coclib.report.as_html import notice
from coclib.report.assumptions import INDUSTRIES, KEYS, Assumptions, parse_assumptions
from coclib.report.saving import WRITERS

CONTROLS: dict[str, Slider | Choice] = {
    "risk_free": Slider("Risk-free rate (%)", 0, 0.12, 0.0005),
    "market_premium": Slider("Market risk premium (%)", 0.02, 0.12, 0.0001),
    "tax": Slider("Tax rate (%)", 0, 0.5, 0.001),
    "growth": Slider("Growth for ever (%)", -0.02, 0.05, 0.001),
    "specific_premium": Slider("Firm-specific premium (%)", 0, 0.1, 0.005),
    "industry": Choice("Industry", list(INDUSTRIES.index)),
    "sector": Choice("Guarantee Fund sector", list(TERMS)),
}


class Workbench:
    """Made by `workbench`. ``report`` is the one on show, or None while there is a problem."""

    def __init__(self, paths: tuple[str | PathLike[str], ...]) -> None:
        self.report: Report | None = None
        self._paths, self._assumptions = paths, Assumptions()
        self._statements: Statements | None = None
        wide = {"style": {"description_width": "110px"}, "layout": {"width": "440px"}}
        self._upload = widgets.FileUpload(
            multiple=True, button_style="primary", layout={"width": "150px"}
        )
        scales = {"as the file says": None, "units": 1, "thousands": 1e3, "millions": 1e6}
        marks = {"as the file shows": None, "1,234.5": ".", "1.234,5": ","}
        self._scale = widgets.Dropdown(
            options=list(scales.items()), description="Amounts in", **wide
        )
        self._decimal = widgets.Dropdown(
            options=list(marks.items()), description="Numbers like", **wide
        )
        self._names, self._more = (
            widgets.Textarea(
                description=label, placeholder=example, continuous_update=False, **wide
            )
            for label, example in [("Row names", "Umsatz=revenue"), ("More", "ebit_margin = 0.08")]
        )
        self._understood, self._results, self._links = (widgets.HTML() for _ in range(3))
        self._prepare = widgets.Button(description="Make the report", button_style="primary")
        self._read()
        self.explorer = explore(self._model, **CONTROLS)
        for control in (self._upload, self._scale, self._decimal, self._names):
            control.observe(self._reread, names="value")
        self._more.observe(lambda _: self.explorer.set(), names="value")
        self._prepare.on_click(self._offer_downloads)
        reading = widgets.VBox([self._upload, self._scale, self._decimal, self._names])
        self._box = widgets.VBox(
            [_heading("1. The accounts"), reading, self._understood, _heading("2. The assumptions"),
             self.explorer._box, self._more, self._results, _heading("3. The report"),
             widgets.HBox([self._prepare, self._links])]
        )  # fmt: skip

    def _reread(self, _: object) -> None:
        self._read()
        self.explorer.set()

    def _read(self) -> None:
        self._statements = None
        try:
            with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
                warnings.simplefilter("ignore", RangeWarning)  # the report repeats them
                uploaded = []
                for i, file in enumerate(self._upload.value):
                    uploaded.append(Path(folder, str(i), Path(file["name"]).name))
                    uploaded[-1].parent.mkdir()
                    uploaded[-1].write_bytes(file["content"])
                firm = self._statements = read_statements(
                    *(uploaded or self._paths),
                    scale=self._scale.value,
                    decimal=self._decimal.value,
                    mapping=parse_mapping(self._names.value.splitlines()),
                )
        except (InputError, OSError) as error:
            self._understood.value = message("Not read.", str(error), COLOURS["red"]).html
            return
        rows = firm.sources.head(500).to_numpy().tolist()
        origins = Table(["Where", "Label", "Became", "Note"], rows, note=" ".join(firm.notes))
        self._understood.value = _compact(
            f"{firm.show(*tables.ITEMS, years=5)._repr_html_()}"
            f"<details><summary>What became of each row</summary>{origins._repr_html_()}</details>"
        )

    def _model(
        self,
        risk_free: float = KEYS["risk_free"].default,
        market_premium: float = KEYS["market_premium"].default,
        tax: float = KEYS["tax"].default,
        growth: float = KEYS["growth"].default,
        specific_premium: float = KEYS["specific_premium"].default,
        industry: str = KEYS["industry"].default,
        sector: str = KEYS["sector"].default,
    ) -> Chart:
        rates = {
            "risk_free": risk_free,
            "market_premium": market_premium,
            "tax": tax,
            "growth": growth,
        }
        others = {"specific_premium": specific_premium, "industry": industry, "sector": sector}
        self.report, self._links.value, results = None, "", ""
        try:
            report = self.report = self._make(rates | others)
            results = tables.summary(report)._repr_html_() + notice(
                "Cautions", remarks.all_cautions(report)
            )
        finally:  # figures that no longer apply must not stay on show
            self._results.value, self._prepare.disabled = _compact(results), not results
        return tables.chart(report)

    def _make(self, settings: dict[str, Any]) -> Report:
        if self._statements is None:
            raise InputError("The accounts could not be read; see step 1.")
        typed = parse_assumptions("More", self._more.value)
        moved = {
            k: v for k, v in settings.items() if v != KEYS[k].default and k not in typed.values
        }
        self._assumptions = typed._chosen("Given by you", moved)
        return make_report(self._statements, self._assumptions)

    def _offer_downloads(self, _: object) -> None:
        if self.report is None:
            return
        files = {f"report{kind}": write(self.report) for kind, write in WRITERS.items()}
        files["assumptions.toml"] = self._assumptions.to_toml().encode()
        self._links.value = "".join(
            f'<a download="{name}" style="margin-left:18px;color:#0072B2;text-decoration:underline" '
            f'href="data:application/octet-stream;base64,{base64.b64encode(content).decode()}">{name}</a>'
            for name, content in files.items()
        )

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self.explorer._repr_mimebundle_()
        return data | {WIDGET_VIEW: self._box._repr_mimebundle_()[WIDGET_VIEW]}, metadata


def workbench(*paths: str | PathLike[str]) -> Workbench:
    """Controls for a whole report in a notebook, starting on these files until others are uploaded."""
    return Workbench(paths)


def _heading(text: str) -> widgets.HTML:
    return widgets.HTML(f'<h3 style="margin:14px 0 2px">{escape(text)}</h3>')


def _compact(html: str) -> str:
    return f'<div {NO_MATHS} style="line-height:1.35;max-width:900px">{html}</div>'

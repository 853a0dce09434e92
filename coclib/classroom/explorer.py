"""The explorer: controls on the left, a chart and its key figures on the right."""

import asyncio
import contextlib
import copy
import inspect
import warnings
from collections.abc import Callable
from html import escape
from typing import Any

import ipywidgets as widgets
from PIL import Image
from traitlets import Unicode

from coclib._checks import InputError, RangeWarning, choice
from coclib._jupyter import MARKER, WIDGET_VIEW
from coclib.classroom.cards import figures, message
from coclib.classroom.chart import Chart
from coclib.classroom.controls import Choice, Slider
from coclib.classroom.dial import Dial
from coclib.classroom.drawing import SHARP_DPI, SHOWN_WIDTH, draw, jpeg, png, still_bundle
from coclib.classroom.scene import COLOURS, fit_limits, in_percent

REST = 0.5  # seconds without a move, after which the picture is drawn again, sharply
STYLE = """<style>
.coclib-stale {opacity: 0.15}
.coclib-label .widget-html-content {line-height: 1.25; padding-top: 4px}
</style>"""


class _Picture(widgets.Image):
    """An image whose tooltip serves as alt text: the browser side fails without a description."""

    description = Unicode("").tag(sync=True)


class Explorer:
    """Made by `explore`. ``chart`` is the last chart; ``problem`` is why there is none now."""

    def __init__(self, model: Callable[..., Chart], arguments: dict[str, Any]) -> None:
        self.model = model
        self.controls = {k: v for k, v in arguments.items() if isinstance(v, Slider | Choice)}
        self.chart = Chart("No chart for these settings")
        self.problem: Exception | None = None
        self.fixed = copy.deepcopy({k: v for k, v in arguments.items() if k not in self.controls})
        self._start = _defaults(model, list(self.controls))
        self.inputs = {k: c.widget(self._start[k]) for k, c in self.controls.items()}
        self._dials = {
            name: Dial(
                self.inputs[name], control.is_whole(), self._update, in_percent(control.label)
            )
            for name, control in self.controls.items()
            if isinstance(control, Slider)
        }
        self._limits = fit_limits(self.chart, None)
        self._sharpening: asyncio.TimerHandle | None = None
        self._paused = False
        self._image = _Picture(format="png", layout={"width": "100%", "margin": "0"})
        self._caption = widgets.HTML(layout={"min_height": "48px"})
        self._box = self._arrange()
        self._update(refit=True)
        if self.problem is not None:  # a model that fails at its defaults is a bug to be seen
            raise self.problem
        for name in self.inputs.keys() - self._dials.keys():
            self.inputs[name].observe(lambda _: self._update(), names="value")

    @property
    def settings(self) -> dict[str, Any]:
        """What the controls now pass to the model."""
        shown = self.inputs | self._dials
        return {name: control.value(shown[name].value) for name, control in self.controls.items()}

    def set(self, **settings: Any) -> None:
        """Move controls from code, and draw once."""
        self.place(settings)
        self._update()

    def reset(self) -> None:
        self.place(self._start)
        self._update(refit=True)

    def compute(self, settings: dict[str, Any]) -> tuple[Chart, list[str]]:
        """The model's chart and its warnings. Nothing is drawn."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RangeWarning)
            chart = self.model(**self.fixed, **settings)
        if not isinstance(chart, Chart):
            raise InputError(f"The model returned {chart!r}; it must end with `return chart`.")
        return chart, list(dict.fromkeys(str(warning.message) for warning in caught))

    def place(self, settings: dict[str, Any]) -> None:
        """Move controls without drawing."""
        self._paused = True
        try:
            for name, value in settings.items():
                control = self.controls[choice("control", name, self.controls)]
                if name in self._dials:
                    self._dials[name].place(control.shown(value))
                else:
                    self.inputs[name].value = control.shown(value)
        finally:
            self._paused = False

    def _arrange(self) -> widgets.Widget:
        rows = []
        for name, widget in self.inputs.items():
            label = self.controls[name].label
            widget.tooltip = label
            row = self._dials[name].box if name in self._dials else widget
            row.layout = {
                "width": "230px",
                "margin": "0 2px",
                "height": "28px",
                "overflow": "hidden",
            }
            rows += [
                widgets.HTML(escape(label)).add_class("coclib-label"),
                row.add_class("coclib-control"),
            ]
        self._reset = widgets.Button(description="Reset", icon="undo")
        self._reset.layout = {"width": "90px", "margin": "10px 2px 0"}
        self._reset.on_click(lambda _: self.reset())
        style = widgets.HTML(STYLE, layout={"display": "none"})
        left = widgets.VBox([*rows, self._reset, style], layout={"flex": "0 0 240px"})
        left.add_class("coclib-controls")
        self.view = widgets.VBox(  # the chart and its figures
            [self._image, self._caption],
            layout={"flex": "1 1 420px", "max_width": f"{SHOWN_WIDTH}px", "min_width": "0"},
        )
        return widgets.HBox([left, self.view], layout={"flex_flow": "row wrap"})

    def _update(self, *, refit: bool = False) -> None:
        if self._paused:
            return
        if self._sharpening:
            self._sharpening.cancel()
        changes = [dial.note for dial in self._dials.values() if dial.note]
        for dial in self._dials.values():
            dial.note = ""
        try:
            chart, warned = self.compute(self.settings)
            keeps_axes = not refit and _axes_of(chart) == _axes_of(self.chart)
            limits = fit_limits(chart, self._limits if keeps_axes else None)
            picture = draw(chart, limits)
        except Exception as error:  # raised in a widget callback, it would reach only the log
            self.problem = error
            known = isinstance(error, InputError)
            reason = str(error) if known else f"The model failed ({type(error).__name__}: {error})."
            reason = " ".join([reason, *changes])
            self._caption.value = message("No answer here.", reason, COLOURS["red"]).html
            self._image.add_class("coclib-stale")
            return
        self.chart, self._limits, self.problem = chart, limits, None
        with self._image.hold_sync():
            self._image.format, self._image.value = "jpeg", jpeg(picture)
            self._image.tooltip = repr(chart)
            self._image.remove_class("coclib-stale")
        notes = dict.fromkeys([*changes, *warned])
        cautions = (message("Caution.", note, COLOURS["orange"]).html for note in notes)
        self._caption.value = figures(chart.figures).html + "".join(cautions)
        with contextlib.suppress(RuntimeError):  # outside a kernel there is no loop, and no viewer
            self._sharpening = asyncio.get_running_loop().call_later(REST, self._sharpen)

    def _sharpen(self) -> Image.Image:
        if self._sharpening:
            self._sharpening.cancel()
        picture = draw(self.chart, self._limits, SHARP_DPI)
        with self._image.hold_sync():
            self._image.format, self._image.value = "png", png(picture, quick=True)
        return picture

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = still_bundle(self.chart, self._sharpen())
        data[WIDGET_VIEW] = self._box._repr_mimebundle_()[WIDGET_VIEW]
        return data, {**metadata, MARKER: {}}


def explore(model: Callable[..., Chart], /, **arguments: Any) -> Explorer:
    """Put controls on a function that returns a `Chart`, and redraw it as they move.

    Lecture 00 has the first one. To write your own, see docs/writing.md.

    Parameters
    ----------
    model
        The function. Each control starts at the default of its argument.
    **arguments
        For each argument of the model, a `Slider`, a `Choice`, or fixed data. The explorer keeps its
        own copy of the data, so cells run later cannot change it.

    Examples
    --------
    >>> def growth(rate=0.05):
    ...     chart = Chart("100 left to grow", x="Year", y="Value (euro)")
    ...     chart.line([0, 1], [100, 100 * (1 + rate)])
    ...     chart.figures = {"After a year": f"{100 * (1 + rate):.0f}"}
    ...     return chart
    >>> explorer = explore(growth, rate=Slider("Interest (%)", 0, 0.2, 0.01))
    >>> explorer.set(rate=0.2)
    >>> explorer.chart.figures
    {'After a year': '120'}
    """
    return Explorer(model, arguments)


def _axes_of(chart: Chart) -> tuple[Any, ...]:
    return chart.title, chart.x, chart.y, chart.log_x, chart.categories


def _defaults(model: Callable[..., Chart], names: list[str]) -> dict[str, Any]:
    parameters = inspect.signature(model).parameters
    defaults = {name: parameters[choice("control", name, parameters)].default for name in names}
    for name, default in defaults.items():
        if default is inspect.Parameter.empty:
            raise InputError(
                f"Give the model's argument {name} a default: its control starts there."
            )
    return defaults

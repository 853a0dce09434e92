"""Slider to picture. These functions run inside a kernel, where pictures are really sent."""

import gc
import itertools
import time
from typing import Any

import ipywidgets as widgets
import psutil
from IPython.display import display

from benchmarks.stock import show
from coclib.classroom import Slider
from coclib.classroom.drawing import draw, jpeg
from coclib.classroom.explorer import Explorer
from coclib.classroom.scene import fit_limits
from tests.course import NOTEBOOKS, ROOT, explorers_of

MOVES = 12


def first_control(explorer: Explorer) -> tuple[str, list[Any]]:
    """The first slider, and a drag of it over a third of its range; failing that, a menu's options."""
    sliders = [name for name, control in explorer.controls.items() if isinstance(control, Slider)]
    name = (sliders or list(explorer.controls))[0]
    widget = explorer.inputs[name]
    if not sliders:
        return name, [*widget.options[1:], widget.options[0]] * 2
    step = widget.step * max(1, round((widget.max - widget.min) / widget.step / (3 * MOVES)))
    step *= 1 if widget.max - widget.value > widget.value - widget.min else -1
    path = [widget.value + step * i for i in range(1, MOVES + 1)]
    return name, [value for value in path if widget.min <= value <= widget.max]


def stock(explorer: Explorer) -> widgets.interactive:
    """`ipywidgets.interact` on the same model, with the same chart at the same size in pixels."""
    name, settings = first_control(explorer)[0], explorer.settings
    control = explorer.controls[name]

    def redraw(value: Any) -> None:
        show(explorer.model(**explorer.fixed, **settings | {name: control.value(value)}))

    return widgets.interactive(redraw, value=control.widget(settings[name]))


def bare(explorer: Explorer) -> widgets.HBox:
    """The least that any explorer could cost: its slider only swaps two finished pictures."""
    name, values = first_control(explorer)
    control = explorer.controls[name]
    charts = [explorer.compute(explorer.settings | {name: control.value(v)})[0] for v in values[:2]]
    pictures = itertools.cycle([jpeg(draw(chart, fit_limits(chart, None))) for chart in charts])
    slider = control.widget(explorer.settings[name])
    image = widgets.Image(value=next(pictures), format="jpeg")
    slider.observe(lambda _: setattr(image, "value", next(pictures)), names="value")
    return widgets.HBox([slider, image])


def _milliseconds(widget: widgets.Widget, values: list[Any]) -> float:
    """The mean over a drag."""
    start = time.perf_counter()
    for value in values:
        widget.value = value
    return (time.perf_counter() - start) / len(values) * 1000


def _both(explorer: Explorer) -> tuple[float, float]:
    """The best of three drags each. They take turns, so that a slow moment falls on both."""
    (name, values), theirs = first_control(explorer), stock(explorer)
    display(explorer, theirs)
    slider, start = theirs.children[0], theirs.children[0].value
    ours, stocks = [], []
    for _ in range(3):
        ours.append(_milliseconds(explorer.inputs[name], values))
        stocks.append(_milliseconds(slider, values))
        explorer.reset()
        slider.value = start
    return min(ours), min(stocks)


def compare_all() -> dict[str, tuple[float, float]]:
    """Milliseconds for each explorer of the course: ours, and stock."""
    return {f"{p.stem}: {e.model.__name__}": _both(e) for p in NOTEBOOKS for e in explorers_of(p)}


def megabytes_grown(moves: int = 1000) -> float:
    """After a warm-up, on a chart of lines and a chart of bars."""
    explorer = explorers_of(ROOT / "lectures/11_default_based_cost.ipynb")[0]
    other = explorers_of(ROOT / "lectures/07_private_firm_beta.ipynb")[1]
    display(explorer, other)

    def memory_after(count: int) -> float:
        for i in range(count // 2):
            explorer.set(cash=25 * (i % 60))
            other.set(volatility=0.05 + 0.01 * (i % 25))
        gc.collect()
        return psutil.Process().memory_info().rss / 1e6

    before = memory_after(200)
    return memory_after(moves) - before

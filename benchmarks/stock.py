"""A chart drawn in the usual way, with pyplot: what `ipywidgets.interact` is given to do."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter
from matplotlib.transforms import offset_copy

from coclib.classroom import Chart
from coclib.classroom.drawing import DPI, HEIGHT, OPACITY, WIDTH
from coclib.classroom.scene import Mark, fit_limits, in_percent, legend

LINE_STYLES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 2.2},
    "dashed": {"linewidth": 1.8, "linestyle": "--"},
    "points": {"linestyle": "", "marker": "o", "markersize": 8, "markeredgecolor": "white"},
    "cloud": {"linestyle": "", "marker": "o", "markersize": 4, "markeredgewidth": 0, "alpha": 0.6},
    "vline": {"linewidth": 1.2, "linestyle": ":"},
    "hline": {"linewidth": 1.2, "linestyle": ":"},
}


def show(chart: Chart) -> None:
    axes = lay_out(plt.figure(figsize=(WIDTH / 72, HEIGHT / 72), dpi=DPI), chart)
    x, y = fit_limits(chart, None)
    axes.set(xlim=x, ylim=y)
    for mark in chart.marks:
        add_mark(axes, mark)
    plt.show()


def lay_out(figure: Figure, chart: Chart) -> Axes:
    """Everything but the marks. Margins are fixed, so the plot does not jump during a drag."""
    figure.text(0.012, 0.975, chart.title, size=11.5, weight="bold", va="top", parse_math=False)
    top = 0.89
    if marks := legend(chart):
        labels = [mark.label for mark in marks]
        on_one_row = sum(len(label) + 7 for label in labels) < 100
        columns = len(marks) if on_one_row else max(1, 100 // (max(map(len, labels)) + 7))
        figure.legend(
            [_swatch(mark) for mark in marks],
            labels,
            loc="upper left",
            bbox_to_anchor=(0.002, 0.925),
            ncols=columns,
            frameon=False,
            fontsize=9,
            columnspacing=1.2,
            handletextpad=0.5,
        )
        top -= 0.012 + 0.056 * -(-len(marks) // columns)
    left = 0.03 + 0.0108 * max(map(len, chart.categories)) if chart.categories else 0.115
    axes = figure.add_axes((left, 0.145, 0.97 - left, top - 0.145))
    axes.set_autoscale_on(False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=9, length=2)
    axes.set_xlabel(chart.x, size=9.5, parse_math=False)
    axes.set_ylabel(chart.y, size=9.5, parse_math=False)
    if chart.log_x:
        axes.set_xscale("log")
        axes.xaxis.set_minor_formatter(NullFormatter())
    elif chart.x.startswith(("Year", "Date")):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.xaxis.set_major_formatter(_tick_format(chart.x))
    if chart.categories:
        axes.set_yticks(range(len(chart.categories)), chart.categories, parse_math=False)
    else:
        axes.yaxis.set_major_formatter(_tick_format(chart.y))
    axes.grid(axis="x" if chart.categories else "y", color="#e6e6e6")
    axes.set_axisbelow(True)
    return axes


def add_mark(axes: Axes, mark: Mark) -> Artist:
    x, y = mark.x, mark.y
    transform = axes.transData
    if mark.kind == "text":
        beside = offset_copy(transform, axes.get_figure(root=True), x=5, units="points")
        text = Text(x[0], y[0], mark.label, size=8.5, verticalalignment="center", transform=beside)
        return axes.add_artist(text)
    if mark.kind == "vline":
        x, y, transform = x.repeat(2), np.array([0.0, 1.0]), axes.get_xaxis_transform()
    elif mark.kind == "hline":
        x, y, transform = np.array([0.0, 1.0]), y.repeat(2), axes.get_yaxis_transform()
    elif mark.kind == "zone":
        x, y = np.clip(x, *axes.get_xlim()).repeat(2)[np.newaxis], np.array([[0.0, 1, 1, 0]])
        transform = axes.get_xaxis_transform()
    if mark.kind in OPACITY:
        shapes = PolyCollection(
            list(np.stack([x, y], axis=-1)),
            facecolor=mark.colour,
            alpha=OPACITY[mark.kind],
            linewidth=0,
            transform=transform,
        )
        return axes.add_collection(shapes, autolim=False)
    line = Line2D(x, y, color=mark.colour, transform=transform, **LINE_STYLES[mark.kind])
    return axes.add_artist(line)


def _swatch(mark: Mark) -> Artist:
    if mark.kind in OPACITY:
        return Patch(facecolor=mark.colour, alpha=max(OPACITY[mark.kind], 0.25))
    return Line2D([], [], color=mark.colour, **LINE_STYLES[mark.kind])


def _tick_format(label: str) -> FuncFormatter:
    scale = 100 if in_percent(label) else 1
    spec = "z.8g" if label.startswith("Year") else "z,.12g"
    return FuncFormatter(lambda value, _: format(round(value * scale, 8), spec))

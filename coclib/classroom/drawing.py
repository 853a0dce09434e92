"""Draw a Chart with matplotlib, quickly.

Axes, ticks and legend take most of a drawing's time and seldom change while a slider moves. A
Canvas keeps their pixels, and paints only the marks over them.
"""

import base64
import io
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter
from matplotlib.transforms import offset_copy
from PIL import Image

from coclib.classroom.chart import Chart, Limits, Mark, in_percent

WIDTH, HEIGHT, DPI = 7.0, 3.5, 120  # inches, and dots per inch
SHARP_DPI = 180  # of a picture at rest, which may fill a projector's screen
SHOWN_WIDTH = 700  # CSS pixels
OPACITY = {"shapes": 0.9, "zone": 0.14}
LINE_STYLES: dict[str, dict[str, Any]] = {
    "line": {"linewidth": 2.2},
    "dashed": {"linewidth": 1.8, "linestyle": "--"},
    "points": {"linestyle": "", "marker": "o", "markersize": 8, "markeredgecolor": "white"},
    "cloud": {"linestyle": "", "marker": "o", "markersize": 4, "markeredgewidth": 0, "alpha": 0.6},
    "vline": {"linewidth": 1.2, "linestyle": ":"},
    "hline": {"linewidth": 1.2, "linestyle": ":"},
}


class Canvas:
    """One figure, reused for every chart that an explorer shows."""

    def __init__(self, dpi: int = DPI) -> None:
        self._figure = Figure(figsize=(WIDTH, HEIGHT), dpi=dpi, facecolor="white")
        self._agg = FigureCanvasAgg(self._figure)
        self._layout: object = None
        self._limits: tuple[Limits, Limits] | None = None

    def draw(self, chart: Chart, *, refit: bool = False) -> Image.Image:
        """The chart's pixels. The axes stay put while the data fit them, unless ``refit``."""
        legend = [(mark.kind, mark.label, mark.colour) for mark in _legend_marks(chart)]
        layout = (chart.title, chart.x, chart.y, chart.log_x, chart.categories, legend)
        if layout != self._layout:
            self._figure.clear()
            self._axes = lay_out(self._figure, chart)
            self._layout, self._limits = layout, None
        limits = fit_limits(chart, None if refit else self._limits)
        if limits != self._limits:
            self._axes.set(xlim=limits[0], ylim=limits[1])
            self._agg.draw()
            self._background = self._agg.copy_from_bbox(self._figure.bbox)
            self._limits = limits
        else:
            self._agg.restore_region(self._background)
        return self._with_marks(chart)

    def sharpen(self, chart: Chart) -> Image.Image:
        """The chart that was drawn last, again, with more pixels and so more slowly."""
        self._figure.set_dpi(SHARP_DPI)
        try:
            self._agg.draw()
            return self._with_marks(chart)
        finally:
            self._figure.set_dpi(DPI)

    def _with_marks(self, chart: Chart) -> Image.Image:
        has_rules = any(mark.kind == "vline" for mark in chart.marks)
        for mark in sorted(chart.marks, key=lambda mark: mark.kind == "text"):
            artist = add_mark(self._axes, mark)
            if has_rules and isinstance(artist, Text):  # the rule passes behind the figure
                artist.set_bbox({"facecolor": "white", "linewidth": 0, "pad": 1})
            self._axes.draw_artist(artist)
            artist.remove()
        return _pixels(self._agg)


def png(picture: Image.Image, *, quick: bool = False) -> bytes:
    buffer = io.BytesIO()
    picture.save(buffer, "png", compress_level=1 if quick else 6)
    return buffer.getvalue()


def jpeg(picture: Image.Image) -> bytes:
    """For a picture that the next move will replace: five times as quick to make as a PNG."""
    buffer = io.BytesIO()
    picture.save(buffer, "jpeg", quality=88, subsampling=0)
    return buffer.getvalue()


def still_bundle(
    chart: Chart, picture: Image.Image | None = None
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Notebook output and its metadata: the chart over its key figures, and both in words."""
    picture = picture or Canvas(SHARP_DPI).draw(chart)
    if chart.figures:
        strip = Figure(figsize=(WIDTH, 0.6), dpi=picture.width / WIDTH, facecolor="white")
        for i, (name, value) in enumerate(chart.figures.items()):
            x = (i + 0.5) / len(chart.figures)
            style: dict[str, Any] = {"ha": "center", "parse_math": False}
            strip.text(x, 0.62, name, size=8.5, color="#555555", **style)
            strip.text(x, 0.2, value, size=11, weight="bold", **style)
        agg = FigureCanvasAgg(strip)
        agg.draw()
        picture = Image.fromarray(np.vstack([np.asarray(picture), np.asarray(_pixels(agg))]))
    data = {"image/png": base64.b64encode(png(picture)).decode(), "text/plain": repr(chart)}
    return data, {"image/png": {"width": SHOWN_WIDTH, "alt": repr(chart)}}


def lay_out(figure: Figure, chart: Chart) -> Axes:
    """Everything but the marks. Margins are fixed, so the plot does not jump during a drag."""
    figure.text(0.012, 0.975, chart.title, size=11.5, weight="bold", va="top", parse_math=False)
    top = 0.89
    if marks := _legend_marks(chart):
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


def fit_limits(chart: Chart, before: tuple[Limits, Limits] | None) -> tuple[Limits, Limits]:
    marks = [mark for mark in chart.marks if mark.kind != "zone"]
    old_x, old_y = before or (None, None)
    xs, ys = [mark.x for mark in marks], [mark.y for mark in marks]
    if chart.categories:  # leave room on the right for the bars' figures
        return chart.xlim or _span(xs, old_x, 0.03, 0.16), (len(chart.categories) - 0.45, -0.55)
    if chart.log_x and not chart.xlim:
        low, high = _span([np.log(x) for x in xs], None, 0.02, 0.02)
        return (np.exp(low), np.exp(high)), chart.ylim or _span(ys, old_y, 0.06, 0.06)
    return chart.xlim or _span(xs, old_x, 0.02, 0.02), chart.ylim or _span(ys, old_y, 0.06, 0.06)


def _span(arrays: list[Any], before: Limits | None, below: float, above: float) -> Limits:
    values = np.concatenate([np.empty(0), *(array.ravel() for array in arrays)])
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if values.size else (0.0, 1.0)
    if high - low <= 1e-9 * abs(high):
        low, high = low - (abs(low) or 1) / 10, high + (abs(high) or 1) / 10
    size = high - low
    start, end = low - below * size if low else 0.0, high + above * size
    if before is None:
        return start, end
    if before[0] <= low and high + 0.7 * above * size <= before[1] < before[0] + 3.5 * size:
        return before
    # The data have left the frame and are probably still moving: give them room to go on.
    room = 0.3 * size
    return start - room * (low < before[0]), end + room * (end > before[1])


def _legend_marks(chart: Chart) -> list[Mark]:
    return list({m.label: m for m in chart.marks if m.label and m.kind != "text"}.values())


def _swatch(mark: Mark) -> Artist:
    if mark.kind in OPACITY:
        return Patch(facecolor=mark.colour, alpha=max(OPACITY[mark.kind], 0.25))
    return Line2D([], [], color=mark.colour, **LINE_STYLES[mark.kind])


def _tick_format(label: str) -> FuncFormatter:
    scale = 100 if in_percent(label) else 1
    spec = "z.8g" if label.startswith("Year") else "z,.12g"
    return FuncFormatter(lambda value, _: format(round(value * scale, 8), spec))


def _pixels(agg: FigureCanvasAgg) -> Image.Image:
    return Image.fromarray(np.asarray(agg.buffer_rgba())).convert("RGB")

"""The chart that a model returns: lines, points and bars, added one at a time."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from coclib._checks import Floats, InputError
from coclib._display import cell
from coclib.classroom.drawing import still_bundle
from coclib.classroom.scene import COLOURS, Mark, Scene, in_percent


@dataclass(repr=False)
class Chart(Scene):
    """A chart to show in a notebook, or for the model of an explorer to return.

    Make it, then add lines, points or bars. A colour is one of blue, orange, green, red, purple,
    sky, grey and black; series take them in turn. See docs/writing.md.

    Parameters
    ----------
    title
        Shown above the chart.
    x, y
        The axes' labels, with their units. One that ends in "(%)" shows decimals as percent.
    xlim, ylim
        The two ends of an axis. By default they follow the data.
    log_x
        Whether each step along the x axis multiplies by ten.
    figures
        Names and formatted results, shown under the chart.

    Examples
    --------
    >>> chart = Chart("100 left to grow", x="Year", y="Euro")
    >>> chart.line([0, 1, 2], [100, 110, 121], "At 10%")
    >>> chart
    Chart: 100 left to grow. Euro against Year. At 10%.
    """

    _turn: int = field(default=0, init=False)

    def line(
        self, x: ArrayLike, y: ArrayLike, label: str = "", *, colour: str = "", dashed: bool = False
    ) -> None:
        """A line through these points. A label puts it in the legend."""
        self._add("dashed" if dashed else "line", x, y, label, colour)

    def lines(self, columns: Any) -> None:
        """A line for each column of a DataFrame (or dict of Series) against its index."""
        for name, column in pd.DataFrame(columns).items():
            self.line(column.index, column, str(name))

    def points(self, x: ArrayLike, y: ArrayLike, label: str = "", *, colour: str = "black") -> None:
        """A dot at each point; small ones, if there are many."""
        self._add("points" if np.size(x) < 25 else "cloud", x, y, label, colour)

    def columns(self, x: ArrayLike, y: ArrayLike, label: str = "", *, colour: str = "") -> None:
        """Upright bars at evenly spaced x, such as years or the bins of a histogram."""
        xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        half = 0.42 * (np.diff(xs).min() if len(xs) > 1 else 1)
        self._boxes(xs - half, xs + half, 0 * ys, ys, label, colour)

    def bars(self, values: Any, *, stacked: bool = False) -> None:
        """Named horizontal bars, from a dict or a Series; a DataFrame gives a colour per column."""
        frame = values if isinstance(values, pd.DataFrame) else pd.Series(values).to_frame("")
        rows = self._name_rows(frame.index)
        height = 0.72 if stacked else 0.72 / frame.shape[1]
        start = np.zeros(len(frame))
        for i, (name, column) in enumerate(frame.items()):
            top = rows - 0.36 + (0 if stacked else i * height)
            end = start + column.to_numpy(dtype=float)
            self._boxes(start, end, top, top + height, str(name), "")
            if stacked:
                start = end
            else:
                self._write(np.maximum(end, 0), top + height / 2, end)
        if stacked:
            self._write(np.maximum(frame.cumsum(axis=1).max(axis=1).to_numpy(), 0), rows, start)

    def waterfall(self, steps: Any, total: str) -> None:
        """Named steps, each starting where the last ended, and then their total."""
        changes = pd.Series(steps, dtype=float)
        rows = self._name_rows([*changes.index, total])
        sizes = np.append(changes, changes.sum())
        end = np.append(changes.cumsum(), changes.sum())
        colours = np.append(np.where(changes < 0, "red", "sky"), "blue")
        for colour in ("sky", "red", "blue"):
            i = colours == colour
            self._boxes((end - sizes)[i], end[i], rows[i] - 0.36, rows[i] + 0.36, "", colour)
        self._write(np.maximum(end, end - sizes), rows, sizes)

    def ranges(self, frame: pd.DataFrame, *, label: str = "Range", decimals: int = 2) -> None:
        """A point within a range for each row; the three columns are low, point and high."""
        rows = self._name_rows(frame.index)
        low, point, high = frame.to_numpy(dtype=float).T
        self._boxes(low, high, rows - 0.16, rows + 0.16, label, "sky")
        self.points(point, rows, "Estimate")
        self._write(point, rows - 0.33, point, decimals)

    def vline(self, x: float, label: str = "", *, colour: str = "grey") -> None:
        """A dotted line from the bottom to the top, at ``x``."""
        self._add("vline", x, [], label, colour)

    def hline(self, y: float, label: str = "", *, colour: str = "grey") -> None:
        """A dotted line from left to right, at ``y``."""
        self._add("hline", [], y, label, colour)

    def zone(self, low: float, high: float, label: str = "", *, colour: str = "grey") -> None:
        """Tint a stretch of the x axis."""
        self._add("zone", [low, high], [], label, colour)

    def _add(self, kind: str, x: ArrayLike, y: ArrayLike, label: str, colour: str) -> None:
        if not colour:
            colour = list(COLOURS)[self._turn % len(COLOURS)]
            self._turn += 1
        if colour not in COLOURS:
            raise InputError(f"colour={colour!r}: choose from {', '.join(COLOURS)}.")
        xs, ys = (np.atleast_1d(np.asarray(values, dtype=float)) for values in (x, y))
        self.marks.append(Mark(kind, xs, ys, label, COLOURS[colour]))

    def _boxes(
        self, x0: Floats, x1: Floats, y0: Floats, y1: Floats, label: str, colour: str
    ) -> None:
        self._add("shapes", np.c_[x0, x1, x1, x0], np.c_[y0, y0, y1, y1], label, colour)

    def _name_rows(self, names: Any) -> Floats:
        self.categories = tuple(map(str, names))
        return np.arange(len(self.categories), dtype=float)

    def _write(self, x: Floats, y: Floats, values: Floats, decimals: int = 2) -> None:
        sizes = np.abs(np.nan_to_num(values))
        is_round = sizes.max() >= 10 and np.allclose(sizes, sizes.round(), rtol=0)
        spec = ",.0f" if sizes.max() >= 1000 or is_round else f",.{decimals}f"
        if in_percent(self.x):
            spec = f".{decimals}%"
        for place, row, value in zip(np.nan_to_num(x), y, values):
            self._add("text", place, row, cell(value, spec), "black")

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return still_bundle(self)

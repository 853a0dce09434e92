"""What a chart shows, as plain data. `Chart` fills it in; the notebook and the web book draw it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from coclib._checks import Floats

# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = {
    "blue": "#0072B2",
    "orange": "#E69F00",
    "green": "#009E73",
    "red": "#D55E00",
    "purple": "#CC79A7",
    "sky": "#56B4E9",
    "grey": "#777777",
    "black": "#222222",
}
Limits = tuple[float, float]


def in_percent(label: str) -> bool:
    """An axis or a slider whose label ends in "(%)" takes decimals and shows them as percent."""
    return label.endswith("(%)")


@dataclass(frozen=True)
class Mark:
    """One thing to draw. Shapes hold a polygon in each row of ``x`` and ``y``."""

    kind: str  # line, dashed, points, cloud, shapes, zone, vline, hline or text
    x: Floats
    y: Floats
    label: str
    colour: str


@dataclass(repr=False)
class Scene:
    title: str
    x: str = ""
    y: str = ""
    xlim: Limits | None = None
    ylim: Limits | None = None
    log_x: bool = False
    figures: dict[str, str] = field(default_factory=dict)
    marks: list[Mark] = field(default_factory=list, init=False)
    categories: tuple[str, ...] = field(default=(), init=False)  # the names of its rows of bars

    def __repr__(self) -> str:
        return in_words(self, self.figures)


def in_words(scene: Scene, figures: dict[str, str]) -> str:
    """Also the picture's alt text."""
    parts = [
        f"Chart: {scene.title}",
        " against ".join(filter(None, [scene.y, scene.x])),
        ", ".join([*scene.categories, *(mark.label for mark in legend(scene))]),
        "; ".join(f"{name}: {value}" for name, value in figures.items()),
    ]
    return " ".join(part if part[-1] in ".?" else f"{part}." for part in parts if part)


def legend(scene: Scene) -> list[Mark]:
    """One mark for each label."""
    return list({m.label: m for m in scene.marks if m.label and m.kind != "text"}.values())


def fit_limits(scene: Scene, before: tuple[Limits, Limits] | None) -> tuple[Limits, Limits]:
    """The limits of both axes. They stay as ``before`` while the data fit them."""
    marks = [mark for mark in scene.marks if mark.kind != "zone"]
    old_x, old_y = before or (None, None)
    xs, ys = [mark.x for mark in marks], [mark.y for mark in marks]
    if scene.categories:  # leave room on the right for the bars' figures
        return scene.xlim or _span(xs, old_x, 0.03, 0.16), (len(scene.categories) - 0.45, -0.55)
    if scene.log_x and not scene.xlim:
        low, high = _span([np.log(x) for x in xs], None, 0.02, 0.02)
        return (np.exp(low), np.exp(high)), scene.ylim or _span(ys, old_y, 0.06, 0.06)
    return scene.xlim or _span(xs, old_x, 0.02, 0.02), scene.ylim or _span(ys, old_y, 0.06, 0.06)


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

"""Charts and explorers, as parts of a page. Python computes the marks, and `chart.js` draws them."""

import itertools
import json
import math
from pathlib import Path
from typing import Any

import numpy as np

from coclib import InputError
from coclib.classroom import Chart, Choice, Slider
from coclib.classroom.explorer import Explorer
from coclib.classroom.scene import COLOURS, Limits, Mark, fit_limits, in_percent, in_words
from tools.book.stops import stops
from tools.book.templates import TEMPLATES

MOST_SETTINGS = 4000
COLOUR_NAMES = {code: name for name, code in COLOURS.items()}


class Frames:
    """Many charts as JSON. They share most of their parts, so each part is stored once.

    A frame lists the numbers of its parts: the cautions; then, if there is a chart, its layout, its
    two limits and its figures; then the style, x and y of each mark.
    """

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._frames: list[list[int]] = []

    def add(self, chart: Chart | None, cautions: list[str]) -> None:
        parts = [cautions, *(_parts(chart) if chart else [])]
        texts = (json.dumps(part, separators=(",", ":"), allow_nan=False) for part in parts)
        self._frames.append([self._numbers.setdefault(text, len(self._numbers)) for text in texts])

    def as_json(self) -> str:
        frames = json.dumps(self._frames, separators=(",", ":"))
        return f'{{"parts":[{",".join(self._numbers)}],"frames":{frames}}}'


def chart_html(chart: Chart) -> str:
    return _html(chart, [])


def explorer_html(explorer: Explorer, text: str, site: Path, name: str, most: int) -> str:
    """Also writes the chart of every setting to a script, which the page loads when it is needed."""
    start = explorer.settings
    first = explorer.compute(start)
    grid = stops(explorer.controls, start, text, most)
    frames = Frames()
    for values in itertools.product(*grid.values()):
        settings = dict(zip(grid, values))
        try:
            frames.add(*explorer.compute(explorer.settings | settings))
        except InputError as error:
            frames.add(None, [str(error)])
        except Exception as error:
            raise InputError(f"The explorer at {name} fails at {settings}: {error!r}.") from error
    script = f"_explorers/{name}.js"
    (site / script).parent.mkdir(parents=True, exist_ok=True)
    (site / script).write_text(f"document.currentScript.computed = {frames.as_json()};\n", "utf-8")
    controls = [
        {
            "label": control.label,
            "is_slider": isinstance(control, Slider),
            "stops": [_written(control, value) for value in grid[key]],
            "start": grid[key].index(start[key]),
        }
        for key, control in explorer.controls.items()
        if key in grid
    ]
    return _html(*first, controls=controls, script=f"../{script}", name=name.replace("/", "-"))


def _html(chart: Chart, cautions: list[str], **explorer: Any) -> str:
    frames = Frames()
    frames.add(chart, cautions)
    template = TEMPLATES.get_template("chart.html")
    return template.render(words=repr(chart), frames=frames.as_json(), **explorer)


def _written(control: Slider | Choice, value: Any) -> str:
    if isinstance(control, Choice):
        return control.shown(value)
    shown, decimals = control.shown(value), control.decimals()
    return (
        f"{shown:.{decimals}f}" if math.isclose(round(shown, decimals), shown) else f"{shown:.6g}"
    )


def _parts(chart: Chart) -> list[Any]:
    x_limits, y_limits = fit_limits(chart, None)
    if chart.log_x:
        x_limits = math.log10(x_limits[0]), math.log10(x_limits[1])
    layout = {
        "title": chart.title,
        "words": in_words(chart, {}),
        "x": _axis(chart.x, is_fixed=bool(chart.xlim), is_log=chart.log_x),
        "y": _axis(chart.y, is_fixed=bool(chart.ylim or chart.categories), is_log=False),
        "rows": chart.categories,
        "figures": [str(name) for name in chart.figures],
    }
    parts = [layout, _rounded(x_limits, x_limits), _rounded(y_limits, y_limits)]
    parts.append([str(value) for value in chart.figures.values()])
    for mark in chart.marks:
        x = _logarithm(mark) if chart.log_x else mark.x
        style = [mark.kind, mark.label, COLOUR_NAMES[mark.colour]]
        parts += [style, _rounded(x, x_limits), _rounded(mark.y, y_limits)]
    return parts


def _axis(label: str, *, is_fixed: bool, is_log: bool) -> dict[str, Any]:
    scale = "percent" if in_percent(label) else "year" if label.startswith(("Year", "Date")) else ""
    return {"label": label, "scale": scale, "fixed": is_fixed, "log": is_log}


def _logarithm(mark: Mark) -> Any:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.log10(mark.x)


def _rounded(values: Any, limits: Limits) -> list[float | None]:
    """To a thousandth of the axis or less. A gap in a line is None."""
    span = abs(limits[1] - limits[0]) or 1
    decimals = 3 - math.floor(math.log10(span))
    near = np.clip(np.ravel(values), min(limits) - 1000 * span, max(limits) + 1000 * span)
    numbers = near.round(decimals).tolist()
    return [None if math.isnan(x) else int(x) if x == int(x) else x for x in numbers]

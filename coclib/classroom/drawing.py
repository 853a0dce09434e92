"""A chart as a picture for the notebook. Lengths are in points, from the top left corner."""

import base64
import io
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.ticker import MaxNLocator
from PIL import Image

from coclib.classroom.scene import Limits, Mark, Scene, fit_limits, in_percent, legend
from coclib.classroom.sheet import Sheet, Type

WIDTH, HEIGHT = 504, 252  # 7 by 3.5 inches
DPI, SHARP_DPI = 120, 180  # during a drag; and at rest, when it may fill a projector's screen
SHOWN_WIDTH = 700  # CSS pixels
MARGIN, LEGEND_ROW, SWATCH = 6, 14, 18
TITLE, LABEL, TICK, VALUE = Type(11.5, bold=True), Type(9.5), Type(9), Type(8.5)
FIGURE_NAME, FIGURE = Type(8.5, colour="#555555"), Type(11, bold=True)
GRID = "#e6e6e6"
LINES = {
    "line": (2.2, ()),
    "dashed": (1.8, (6.7, 2.9)),
    "vline": (1.2, (1.2, 2)),
    "hline": (1.2, (1.2, 2)),
}
DOTS = {"points": (8, 1.0, 1.0), "cloud": (4, 0.6, 0.0)}  # size, opacity and white rim
OPACITY = {"shapes": 0.9, "zone": 0.14}


@dataclass(frozen=True)
class Axis:
    """The values ``limits`` lie at the places ``start`` and ``end`` of the sheet."""

    label: str
    limits: Limits
    start: float
    end: float
    is_log: bool = False

    def place(self, values: Any) -> Any:
        low, high = self.limits
        if self.is_log:
            low, high, values = np.log(low), np.log(high), np.log(np.maximum(values, 1e-300))
        return self.start + (values - low) / ((high - low) or 1) * (self.end - self.start)

    def ticks(self) -> dict[float, str]:
        """The text at each place."""
        low, high = sorted(self.limits)
        if self.is_log and high >= 10 * low:
            found: Any = 10.0 ** np.arange(math.floor(math.log10(low)), math.log10(high) + 1)
        else:
            is_whole = self.label.startswith(("Year", "Date"))
            steps = [1, 2, 5, 10] if is_whole else [1, 2, 2.5, 5, 10]
            found = MaxNLocator(9, steps=steps, integer=is_whole).tick_values(low, high)
        scale = 100 if in_percent(self.label) else 1
        spec = "z.8g" if self.label.startswith("Year") else "z,.12g"
        room = 1e-9 * (low if self.is_log else high - low)
        return {
            self.place(value): format(value * scale if abs(value) > room else 0, spec)
            for value in map(float, found)
            if low - room <= value <= high + room
        }


def draw(scene: Scene, limits: tuple[Limits, Limits], dpi: int = DPI) -> Image.Image:
    """The left margin has room to spare, so that the plot seldom jumps during a drag."""
    sheet = Sheet(WIDTH, HEIGHT, dpi)
    sheet.text(MARGIN, 12, scene.title, TITLE)
    y = Axis(scene.y, limits[1], HEIGHT - 36, _legend(sheet, legend(scene)))
    names = {y.place(row): name for row, name in enumerate(scene.categories)} or y.ticks()
    widest = max(map(TICK.width, names.values()), default=0)
    left = widest + 14 if scene.categories else max(widest + 22, 58)
    x = Axis(scene.x, limits[0], min(left, 0.6 * WIDTH), WIDTH - 15, scene.log_x)
    _axes(sheet, x, y, names, has_rows=bool(scene.categories))
    sheet.clip(x.start, y.end, x.end, y.start)
    has_rules = any(mark.kind == "vline" for mark in scene.marks)  # they pass behind the figures
    for mark in scene.marks:
        if mark.kind != "text":
            _paint(sheet, mark, *_placed(mark, x, y))
        else:
            beside = min(max(x.place(mark.x[0]), x.start), x.end)
            sheet.text(beside + 5, y.place(mark.y[0]), mark.label, VALUE, on_white=has_rules)
    return sheet.picture()


def _legend(sheet: Sheet, marks: list[Mark]) -> float:
    """Returns the place at which the plot can begin."""
    left, middle = MARGIN + 2.0, 30
    for mark in marks:
        width = SWATCH + 5 + TICK.width(mark.label)
        if left + width > WIDTH and left > MARGIN + 2:
            left, middle = MARGIN + 2, middle + LEGEND_ROW
        right = left + SWATCH
        if mark.kind in OPACITY:
            box = [[left, right, right, left]], [[middle - 3, middle - 3, middle + 3, middle + 3]]
            sheet.shapes(*box, mark.colour, max(OPACITY[mark.kind], 0.25))
        elif mark.kind in DOTS:
            _paint(sheet, mark, [left + SWATCH / 2], [middle])
        else:
            _paint(sheet, mark, [left, right], [middle, middle])
        sheet.text(right + 5, middle, mark.label, TICK)
        left += width + 11
    return middle + 15 if marks else 28


def _axes(sheet: Sheet, x: Axis, y: Axis, up: dict[float, str], *, has_rows: bool) -> None:
    """``up`` has the texts beside the y axis. The grid runs across the bars' direction."""
    across = list(x.ticks().items())
    needed = sum(TICK.width(text) + 8 for _, text in across)
    for place, text in across[:: 1 + int(1.15 * needed / (x.end - x.start))]:
        if has_rows:
            sheet.line([place, place], [y.start, y.end], GRID, 0.8)
        sheet.line([place, place], [y.start, y.start + 2], "black", 0.8)
        sheet.text(place, y.start + 10, text, TICK, align=0.5)
    for place, text in up.items():
        if not has_rows:
            sheet.line([x.start, x.end], [place, place], GRID, 0.8)
        sheet.line([x.start - 2, x.start], [place, place], "black", 0.8)
        sheet.text(x.start - 5, place, text, TICK, align=1)
    sheet.line([x.start, x.start, x.end], [y.end, y.start, y.start], "black", 0.8)
    sheet.text((x.start + x.end) / 2, y.start + 24, x.label, LABEL, align=0.5)
    beside = x.start - 9 - max(map(TICK.width, up.values()), default=0)
    sheet.text(beside, (y.start + y.end) / 2, y.label, LABEL, align=1, upright=True)


def _placed(mark: Mark, x: Axis, y: Axis) -> tuple[Any, Any]:
    """A rule or a zone runs from one edge of the plot to the other."""
    match mark.kind:
        case "vline":
            return x.place(mark.x).repeat(2), [y.start, y.end]
        case "hline":
            return [x.start, x.end], y.place(mark.y).repeat(2)
        case "zone":
            return [x.place(mark.x).repeat(2)], [[y.start, y.end, y.end, y.start]]
    return x.place(mark.x), y.place(mark.y)


def _paint(sheet: Sheet, mark: Mark, x: Any, y: Any) -> None:
    if mark.kind in OPACITY:
        sheet.shapes(x, y, mark.colour, OPACITY[mark.kind])
    elif mark.kind in DOTS:
        sheet.dots(x, y, mark.colour, *DOTS[mark.kind])
    else:
        sheet.line(x, y, mark.colour, *LINES[mark.kind])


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
    scene: Scene, picture: Image.Image | None = None
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Notebook output and its metadata: the chart over its key figures, and both in words."""
    picture = picture or draw(scene, fit_limits(scene, None), SHARP_DPI)
    if scene.figures:
        strip = Sheet(WIDTH, 43, SHARP_DPI)
        for i, (name, value) in enumerate(scene.figures.items()):
            middle = WIDTH * (i + 0.5) / len(scene.figures)
            strip.text(middle, 13, str(name), FIGURE_NAME, align=0.5)
            strip.text(middle, 30, str(value), FIGURE, align=0.5)
        picture = Image.fromarray(np.vstack([np.asarray(picture), np.asarray(strip.picture())]))
    data = {"image/png": base64.b64encode(png(picture)).decode(), "text/plain": repr(scene)}
    return data, {"image/png": {"width": SHOWN_WIDTH, "alt": repr(scene)}}

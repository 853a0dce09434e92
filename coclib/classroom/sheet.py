"""A sheet of pixels to paint on, measured in points from its top left corner.

matplotlib's rasteriser paints the lines and shapes, and Pillow the text. A matplotlib figure would
spend most of its time laying out axes and text afresh; here a text's pixels are made once and kept.
"""

from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path as File

import numpy as np
from matplotlib import get_data_path
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox
from numpy.typing import ArrayLike
from PIL import Image, ImageDraw, ImageFont

FAR = 10_000  # points. The rasteriser cannot fill a shape that reaches much farther


@dataclass(frozen=True)
class Type:
    size: float
    bold: bool = False
    colour: str = "black"

    def width(self, text: str) -> float:
        return _pixels_of(text, self, 2).width / 2


class Sheet:
    def __init__(self, width: float, height: float, dpi: int) -> None:
        self._scale = dpi / 72
        self._size = round(width * self._scale), round(height * self._scale)
        self._agg = RendererAgg(*self._size, dpi)
        self._to_pixels = Affine2D().scale(self._scale, -self._scale).translate(0, self._size[1])
        self._clip: Bbox | None = None
        self._texts: list[tuple[Image.Image, tuple[int, int], str, bool]] = []
        np.asarray(self._agg.buffer_rgba()).fill(255)

    def clip(self, left: float, top: float, right: float, bottom: float) -> None:
        """From now on, lines and shapes show only inside this box."""
        self._clip = Bbox(self._to_pixels.transform([[left, bottom], [right, top]]))

    def line(
        self, x: ArrayLike, y: ArrayLike, colour: str, width: float, dashes: tuple[float, ...] = ()
    ) -> None:
        pen = self._pen(colour, width)
        if dashes:
            pen.set_dashes(0, dashes)
        self._agg.draw_path(pen, Path(np.column_stack([x, y])), self._to_pixels)

    def shapes(self, x: ArrayLike, y: ArrayLike, colour: str, opacity: float) -> None:
        """A polygon for each row of ``x`` and ``y``."""
        corners = np.stack([x, y], axis=-1).clip(-FAR, FAR)
        whole = corners[~np.isnan(corners).any(axis=(1, 2))]
        path = Path.make_compound_path_from_polys(whole)
        self._agg.draw_path(self._pen(colour, 0), path, self._to_pixels, to_rgba(colour, opacity))

    def dots(
        self, x: ArrayLike, y: ArrayLike, colour: str, size: float, opacity: float, rim: float
    ) -> None:
        pen, radius = self._pen("white", rim), Affine2D().scale(size / 2 * self._scale)
        centres, fill = Path(np.column_stack([x, y])), to_rgba(colour, opacity)
        self._agg.draw_markers(pen, Path.unit_circle(), radius, centres, self._to_pixels, fill)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        style: Type,
        *,
        align: float = 0,
        upright: bool = False,
        on_white: bool = False,
    ) -> None:
        """``y`` is the text's middle. ``align`` is 0 if ``x`` is its left end, and 1 if its right."""
        pixels = _pixels_of(text, style, self._scale, upright)
        left = x * self._scale - align * pixels.width
        left = max(0, min(left, self._size[0] - pixels.width))  # moved in, rather than cut off
        corner = round(left), round(y * self._scale - pixels.height / 2)
        self._texts.append((pixels, corner, style.colour, on_white))

    def picture(self) -> Image.Image:
        picture = Image.frombuffer("RGBA", self._size, self._agg.buffer_rgba()).convert("RGB")
        for pixels, (left, top), colour, on_white in self._texts:
            box = left, top, left + pixels.width, top + pixels.height
            if on_white:
                picture.paste("white", box)
            picture.paste(colour, box, pixels)
        return picture

    def _pen(self, colour: str, width: float) -> GraphicsContextBase:
        pen = self._agg.new_gc()
        pen.set_foreground(colour)
        pen.set_linewidth(width)
        pen.set_clip_rectangle(self._clip)
        return pen


@lru_cache(maxsize=300)
def _pixels_of(text: str, style: Type, scale: float, upright: bool = False) -> Image.Image:
    font, lines = _font(style.size * scale, style.bold), text.split("\n")
    width, line = round(max(map(font.getlength, lines))) + 1, sum(font.getmetrics())
    mask = Image.new("L", (width, line * len(lines)))
    for row, words in enumerate(lines):
        ImageDraw.Draw(mask).text((0, row * line), words, fill=255, font=font)
    return mask.rotate(90, expand=True) if upright else mask


@cache
def _font(pixels: float, bold: bool) -> ImageFont.FreeTypeFont:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return ImageFont.truetype(File(get_data_path(), "fonts/ttf", name), pixels)

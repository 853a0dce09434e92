"""An explorer's pictures, computed in advance: each control moves while the others stay at the start."""

import itertools
import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from coclib import InputError
from coclib.classroom import Choice, Slider
from coclib.classroom.drawing import Canvas
from coclib.classroom.explorer import Explorer

DPI = 150
MAIN_STOPS, OTHER_STOPS = (
    21,
    9,
)  # roughly the most that a slider has; the first slider is the main one


@dataclass(frozen=True)
class Frame:
    value: str  # as shown beside the control
    picture: str  # the file's name; empty where the settings have no answer
    alt: str
    caption: str  # HTML


@dataclass(frozen=True)
class Track:
    label: str
    is_slider: bool
    start: int
    frames: list[Frame]


def stops(slider: Slider, most: int, wanted: Iterable[float]) -> list[Any]:
    """Round values that the slider can take, with both of its ends and those ``wanted``.

    >>> stops(Slider("Years", 1, 18, 1), most=4, wanted=[7, 99])
    [1, 5, 7, 10, 15, 18]
    """
    low, high, step = slider.low, slider.high, slider.step
    strides = (step * times * 10**power for power in itertools.count() for times in (1, 2, 4, 5))
    stride = next(stride for stride in strides if (high - low) / stride < most)
    rounded = (n * stride for n in range(math.ceil(low / stride), math.ceil(high / stride)))
    snapped = (low + step * round((value - low) / step) for value in (*rounded, *wanted))
    return sorted({low, high, *(round(value, 10) for value in snapped if low < value < high)})


def _named_in(prompt: str, slider: Slider) -> list[float]:
    """The settings that the text asks the reader to try, as in "Move the rate to 14%"."""
    found = re.findall(r"\bto (-?\d[\d,]*(?:\.\d+)?)", prompt.replace("−", "-"))
    return [slider.value(float(text.replace(",", ""))) for text in found]


def tracks(explorer: Explorer, prompt: str, folder: Path) -> list[Track]:
    """Write the pictures to ``folder``."""
    folder.mkdir(parents=True)
    start, found = explorer.settings, list[Track]()
    for name, control in explorer.controls.items():
        if isinstance(control, Choice):
            values = list(control.named().values())
        else:
            is_main = not any(track.is_slider for track in found)
            most = MAIN_STOPS if is_main else OTHER_STOPS
            values = sorted({start[name], *stops(control, most, _named_in(prompt, control))})
        first = values.index(start[name])
        frames, canvas = {}, Canvas(DPI)
        # Outward from the start, so that the axes follow as they do in a drag.
        for path in (range(first, len(values)), range(first, -1, -1)):
            for n in path:
                explorer.set(**start | {name: values[n]})
                if not isinstance(explorer.problem, InputError | None):
                    raise explorer.problem
                shown = explorer._dials[name]._text if name in explorer._dials else None
                value = (shown or explorer._inputs[name]).value
                file = "" if explorer.problem else f"{name}-{n}.webp"
                if file:
                    picture = canvas.draw(explorer.chart, refit=n == first)
                    picture.save(folder / file, lossless=True, method=1, quality=20)
                frames[n] = Frame(value, file, repr(explorer.chart), explorer._caption.value)
        ordered = [frames[n] for n in range(len(values))]
        found.append(Track(control.label, isinstance(control, Slider), first, ordered))
    return found

"""Which settings of an explorer the book computes.

Every combination of the controls' stops is computed, so that they can move together. A slider
always stops at its ends, at its start, and at each number in the text around it. Between those it
stops at round values, as closely as the number of combinations allows.

The workbench's menus of countries and industries are too long for that. They keep the options that
the text names, and its sliders are left to follow them.
"""

import itertools
import math
import re
from collections.abc import Mapping
from typing import Any

from coclib.classroom import Choice, Slider
from coclib.classroom.scene import in_percent

LONGEST_MENU = 12
NUMBER = re.compile(r"(?<![\w.])(-?\d+(?:,\d{3})*(?:\.\d+)?)(\\?%)?")


def text_around(cells: list[Any], place: int) -> str:
    """The prompt before an explorer, and the explanation after it, up to the next heading or code."""
    after = itertools.takewhile(
        lambda cell: cell.cell_type == "markdown" and not cell.source.startswith("#"),
        cells[place + 1 :],
    )
    return "\n".join(cell.source for cell in [cells[place - 1], *after])


def named_in(text: str, slider: Slider) -> set[float]:
    """The numbers in the text that the notebook's slider can take.

    >>> rate = Slider("Rate (%)", 0, 0.2, 0.01)
    >>> sorted(named_in("Try 14% or 5% for 10 years, but not 7.25% or 30%.", rate))
    [0.05, 0.14]
    """
    found = NUMBER.findall(text.replace("−", "-"))
    shown = [digits for digits, percent in found if bool(percent) == in_percent(slider.label)]
    values = {float(digits.replace(",", "")) for digits in shown}
    places = {(x - slider.shown(slider.low)) / slider.shown(slider.step) for x in values}
    whole = {round(place) for place in places if abs(place - round(place)) < 1e-6}
    return {_at(slider, place) for place in whole if 0 <= place <= _steps(slider)}


def stops(
    controls: Mapping[str, Slider | Choice], start: Mapping[str, Any], text: str, most: int
) -> dict[str, list[Any]]:
    """The values of each control, with at most ``most`` combinations if the text allows it.

    >>> stops({"years": Slider("Years", 1, 18, 1)}, {"years": 2}, "Move it to 7.", most=8)
    {'years': [1, 2, 5, 7, 10, 15, 18]}
    """
    menus = {name: control for name, control in controls.items() if isinstance(control, Choice)}
    if any(len(menu.options) > LONGEST_MENU for menu in menus.values()):
        controls = menus
    ladders = {name: _ladder(control, start[name], text) for name, control in controls.items()}
    # The first slider is the one that the text is about, so it keeps twice as many stops.
    main = next((name for name in controls if isinstance(controls[name], Slider)), "")
    while math.prod(len(ladder[0]) for ladder in ladders.values()) > most:
        sizes = {
            name: len(ladder[0]) / (2 if name == main else 1)
            for name, ladder in ladders.items()
            if len(ladder) > 1
        }
        if not sizes:
            break
        ladders[max(sizes, key=lambda name: sizes[name])].pop(0)
    return {name: ladder[0] for name, ladder in ladders.items()}


def _ladder(control: Slider | Choice, start: Any, text: str) -> list[list[Any]]:
    """Ever shorter lists of stops, from all that the notebook has to those that must stay."""
    if isinstance(control, Choice):
        is_short = len(control.options) <= LONGEST_MENU
        options = control.named().items()
        return [[value for name, value in options if is_short or value == start or name in text]]
    needed = {control.low, control.high, start, *named_in(text, control)}
    first = round(control.low / control.step)  # so that stops fall on round values
    strides = [n for n in range(1, _steps(control)) if n == 1 or _is_round(n * control.step)]
    places = [range(-first % stride, _steps(control), stride) for stride in strides]
    return [sorted(needed | {_at(control, n) for n in own}) for own in [*places, range(0)]]


def _is_round(value: float) -> bool:
    """Whether it is 1, 2 or 5 times a power of ten."""
    return f"{value:.6e}".startswith(("1.000000", "2.000000", "5.000000"))


def _steps(slider: Slider) -> int:
    return round((slider.high - slider.low) / slider.step)


def _at(slider: Slider, place: int) -> float:
    return slider.value(slider.shown(slider.low + place * slider.step))

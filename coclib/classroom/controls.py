"""The controls of an explorer. Each starts at the default of the model's argument."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import ipywidgets as widgets
from traitlets import CFloat

from coclib._checks import InputError
from coclib.classroom.scene import in_percent


class _Handle(widgets.FloatSlider):
    """Its value is not sent back to the browser that set it, since the picture would wait behind it."""

    value = CFloat(0.0).tag(sync=True, echo_update=False)


@dataclass(frozen=True)
class Slider:
    """A control of an explorer, for a number. It starts at the default of the model's argument.

    See docs/writing.md.

    Parameters
    ----------
    label
        Its name, with the unit. One that ends in "(%)" shows decimals as percent.
    low, high, step
        Its two ends, and the distance between stops. If all three are whole numbers, so is the value.

    Examples
    --------
    >>> Slider("Rate (%)", 0, 0.2, 0.005).shown(0.125)
    12.5
    """

    label: str
    low: float
    high: float
    step: float

    def widget(self, start: Any) -> widgets.Widget:
        """The slider on the screen."""
        if not self.low <= start <= self.high:
            raise InputError(f"{self.label}: the default {start} is outside the slider's range.")
        return _Handle(
            value=self.shown(start),
            min=self.shown(self.low),
            max=self.shown(self.high),
            step=self.shown(self.step),
            readout_format=f",.{self.decimals()}f",
        )

    def decimals(self) -> int:
        """How many it takes to show one step."""
        return max(0, -int(Decimal(f"{self.shown(self.step):.8g}").as_tuple().exponent))

    def shown(self, value: Any) -> Any:
        """The model's value as the screen has it."""
        return round(value * 100, 10) if in_percent(self.label) else value

    def is_whole(self) -> bool:
        """Whether the model gets whole numbers."""
        return all(isinstance(n, int) for n in (self.low, self.high, self.step))

    def value(self, shown: Any) -> Any:
        """The screen's value as the model gets it."""
        if self.is_whole():
            return round(shown)
        return round(shown / 100 if in_percent(self.label) else shown, 12)


@dataclass(frozen=True)
class Choice:
    """A control of an explorer, as a menu. It starts at the default of the model's argument.

    See docs/writing.md.

    Parameters
    ----------
    label
        Its name.
    options
        A list; or a dict, from what the menu shows to what the model gets.

    Examples
    --------
    >>> Choice("The debt lasts", {"four years": False, "for ever": True}).value("for ever")
    True
    """

    label: str
    options: Sequence[Any] | Mapping[str, Any]

    def named(self) -> Mapping[str, Any]:
        """What the model gets, by what the menu shows."""
        if isinstance(self.options, Mapping):
            return self.options
        return {str(option): option for option in self.options}

    def widget(self, start: Any) -> widgets.Widget:
        """The menu on the screen."""
        return widgets.Dropdown(options=list(self.named()), value=self.shown(start))

    def shown(self, value: Any) -> Any:
        """The model's value as the menu has it."""
        for name, option in self.named().items():
            if option == value:
                return name
        raise InputError(f"{self.label}: {value!r} is not among the options.")

    def value(self, shown: Any) -> Any:
        """The menu's option as the model gets it."""
        return self.named()[shown]

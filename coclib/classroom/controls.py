"""The controls of an explorer. Each starts at the default of the model's argument."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import ipywidgets as widgets

from coclib._checks import InputError
from coclib.classroom.scene import in_percent


@dataclass(frozen=True)
class Slider:
    """A number from ``low`` to ``high``. The label gives the unit; "(%)" shows decimals as percent.

    Whole-number limits and step give the model whole numbers.
    """

    label: str
    low: float
    high: float
    step: float

    def widget(self, start: Any) -> widgets.Widget:
        if not self.low <= start <= self.high:
            raise InputError(f"{self.label}: the default {start} is outside the slider's range.")
        return widgets.FloatSlider(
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
        return round(value * 100, 10) if in_percent(self.label) else value

    def is_whole(self) -> bool:
        return all(isinstance(n, int) for n in (self.low, self.high, self.step))

    def value(self, shown: Any) -> Any:
        if self.is_whole():
            return round(shown)
        return round(shown / 100 if in_percent(self.label) else shown, 12)


@dataclass(frozen=True)
class Choice:
    """One of a list of options, or of a dict from what is shown to what the model gets."""

    label: str
    options: Sequence[Any] | Mapping[str, Any]

    def named(self) -> Mapping[str, Any]:
        if isinstance(self.options, Mapping):
            return self.options
        return {str(option): option for option in self.options}

    def widget(self, start: Any) -> widgets.Widget:
        return widgets.Dropdown(options=list(self.named()), value=self.shown(start))

    def shown(self, value: Any) -> Any:
        for name, option in self.named().items():
            if option == value:
                return name
        raise InputError(f"{self.label}: {value!r} is not among the options.")

    def value(self, shown: Any) -> Any:
        return self.named()[shown]

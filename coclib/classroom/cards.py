"""Key figures and short messages, as notebook output."""

from collections.abc import Mapping
from dataclasses import dataclass
from html import escape

from coclib._display import NO_MATHS
from coclib.classroom.scene import COLOURS

VERDICTS = {  # the heading and the colour of each
    "correct": ("✓ Correct.", "green"),
    "wrong": ("✗ Not yet.", "red"),
    "unanswered": ("Your turn.", "grey"),
    "unreadable": ("That is not one number.", "orange"),
}


@dataclass(frozen=True, repr=False)
class Card:
    """HTML for a notebook, and the same in plain text."""

    html: str
    text: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.text


def figures(values: Mapping[str, str]) -> Card:
    """Show a few results side by side, as in Lecture 00.

    Parameters
    ----------
    values
        Each name, with its figure already formatted as text.

    Examples
    --------
    >>> figures({"NPV": f"{7.7:.2f}", "WACC": f"{0.0757:.2%}"})
    NPV: 7.70; WACC: 7.57%
    """
    cells = "".join(
        '<div style="display:inline-block;margin:2px 26px 2px 0;line-height:1.35">'
        f'<small>{escape(str(name))}</small><br><b style="font-size:120%">{escape(str(value))}</b>'
        "</div>"
        for name, value in values.items()
    )
    text = "; ".join(f"{name}: {value}" for name, value in values.items())
    return Card(f"<div {NO_MATHS}>{cells}</div>", text)


def as_sentence(title: str) -> str:
    return title if title.endswith(("?", "!", ".")) else f"{title}."


def message(heading: str, text: str, colour: str) -> Card:
    return Card(
        f'<div {NO_MATHS} style="border-left:4px solid {colour};padding:4px 10px;line-height:1.4">'
        f"<b>{escape(heading)}</b> {escape(text)}</div>",
        f"{heading} {text}",
    )


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on an answer: "correct", "wrong", "unanswered" or "unreadable"."""

    status: str
    text: str

    @property
    def correct(self) -> bool:
        return self.status == "correct"

    def _card(self) -> Card:
        heading, colour = VERDICTS[self.status]
        return message(heading, self.text, COLOURS[colour])

    def _repr_html_(self) -> str:
        return self._card().html

    def __repr__(self) -> str:
        return self._card().text

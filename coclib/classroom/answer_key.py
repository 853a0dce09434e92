"""Judging a number: is it right, and if not, which mistake leads to it?

The web book's `exercise-answer-key.js` judges in the same way, with these units and words.
"""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from coclib._checks import InputError
from coclib.classroom.cards import Feedback
from coclib.classroom.typed import readings


@dataclass(frozen=True)
class Unit:
    request: str
    spec: str
    tolerance: float  # what rounding as requested can cost
    relative: float  # what rounding along the way can cost


UNITS = {
    "rate": Unit("Answer as a decimal, to four places (12.34% is 0.1234).", ".4f", 1.01e-4, 0),
    "amount": Unit("Answer in the question's units, to two decimals.", ",.2f", 0.0101, 2e-4),
    "number": Unit("Answer to three decimals.", ".3f", 0.00101, 2e-4),
}
NEAR = 0.01  # a miss by less than this share of the answer is put down to rounding
REPLIES = {
    "empty": "Type a number, or the arithmetic that gives it.",
    "read": "(Read as {value}.) {verdict}",
    "sign": "The size is right but the sign is not.",
    "percent": "{mistake} Also, give the rate as a decimal, not a percentage.",
    "near": f"Within {NEAR:.0%}. Keep all the decimals until the last step, and check each input.",
    "high": "Too high, and not by a mistake that we recognise. Try the hint.",
    "low": "Too low, and not by a mistake that we recognise. Try the hint.",
}


def slips_of_scale(unit: str) -> dict[float, str]:
    """What to say of an answer that is the right one times each factor."""
    percent = "That is a percentage: give it as a decimal (12% is 0.12)."
    return {
        100: percent if unit == "rate" else "100 times too large: a percent?",
        0.01: "100 times too small: was a decimal divided by 100 again?",
        1e3: "1,000 times too large: use the question's units.",
        1e-3: "1,000 times too small: use the question's units.",
        1e6: "A million times too large: use the question's units.",
        1e-6: "A million times too small: use the question's units.",
    }


@dataclass(frozen=True)
class Solution:
    """What the function of an `exercise` returns. See docs/writing.md.

    Parameters
    ----------
    value
        The right answer.
    working
        How to reach it, in a sentence or two.
    mistakes
        For each usual mistake, what to tell the student, and the answer that it leads to.

    Examples
    --------
    >>> Solution(100 / 1.25, "Divide by 1.25.", {"You compounded.": 100 * 1.25}).value
    80.0
    """

    value: float
    working: str
    mistakes: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class AnswerKey:
    """All that is needed to judge an answer. It holds no code, so a problem set can store it."""

    unit: str
    solution: Solution
    room: float = 0  # how far rounding each step of the working could move the answer

    def check(self, answer: Any) -> Feedback:
        if answer is None or answer is ...:
            return Feedback("unanswered", "Replace ... with your calculation and run the cell.")
        if isinstance(answer, np.ndarray | pd.Series) and answer.size == 1:
            answer = answer.item()
        if isinstance(answer, tuple):
            return Feedback("unreadable", "A comma splits a number in two: write 1234.5.")
        if isinstance(answer, bool) or not isinstance(answer, Real):
            return Feedback("unreadable", f"It is a {type(answer).__name__}. Pass a single number.")
        try:
            value = float(answer)
        except OverflowError:
            value = math.inf
        if not math.isfinite(value):
            return Feedback("unreadable", "Look for a division by zero or a missing value.")
        if self.accepts(value):
            return Feedback("correct", self.solution.working)
        return Feedback("wrong", self._diagnose(value))

    def check_typed(self, text: str) -> Feedback:
        if not text.strip():
            return Feedback("unanswered", REPLIES["empty"])
        try:
            values = readings(text)
        except InputError as error:
            return Feedback("unreadable", str(error))
        # Of two readings, the right one; or else one that a known mistake explains.
        value = max(values, key=lambda v: (self.accepts(v), bool(self.mistake(v))))
        verdict = self.check(value)
        reply = REPLIES["read"].format(value=f"{value:,.8g}", verdict=verdict.text)
        return Feedback(verdict.status, reply)

    def accepts(self, value: float) -> bool:
        """There is room for rounding along the way, but not for the very figure of a known mistake."""
        gap = abs(value - self.solution.value)
        if gap <= self.tolerance(self.solution.value):
            return True
        last_digit = UNITS[self.unit].tolerance / 2
        is_known = any(abs(value - x) <= last_digit for x in self.solution.mistakes.values())
        return gap <= self.room + last_digit and not is_known

    def mistake(self, value: float) -> str:
        """The known mistake that leads to this figure, if one does."""
        mistakes = sorted(self.solution.mistakes.items(), key=lambda pair: abs(pair[1] - value))
        near = (t for t, x in mistakes if abs(value - x) <= max(self.tolerance(x), self.room))
        return next(near, "")

    def slip_of_scale(self, value: float) -> str:
        """What to say of a right figure in the wrong scale. Empty for any other figure."""
        slips = slips_of_scale(self.unit)
        if self.accepts(0):  # any small figure would pass
            return ""
        return next((text for factor, text in slips.items() if self.accepts(value / factor)), "")

    def tells_all_apart(self) -> bool:
        """Whether the answer and its mistakes lie well away from one another."""
        values = [self.solution.value, *self.solution.mistakes.values()]
        return not any(self._close(b, a, slack=3) for a, b in itertools.combinations(values, 2))

    def tolerance(self, target: float) -> float:
        unit = UNITS[self.unit]
        return max(unit.tolerance, unit.relative * abs(target))

    def _close(self, value: float, target: float, slack: float = 1) -> bool:
        return abs(value - target) <= slack * self.tolerance(target)

    def _diagnose(self, value: float) -> str:
        answer, mistakes = self.solution.value, self.solution.mistakes
        if known := self.mistake(value) or self.slip_of_scale(value):
            return known
        if self.accepts(-value):
            return REPLIES["sign"]
        for text, wrong in mistakes.items():
            if self.unit == "rate" and self._close(value / 100, wrong):
                return REPLIES["percent"].format(mistake=text)
        if abs(value - answer) < NEAR * abs(answer):
            return REPLIES["near"]
        return REPLIES["high" if value > answer else "low"]

"""Exercises whose answers are computed, and whose feedback names the mistake."""

import hashlib
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from coclib._checks import InputError, choice
from coclib._progress import plain_id
from coclib.classroom.answer_key import UNITS, AnswerKey, Solution
from coclib.classroom.cards import Card, Feedback, as_sentence, message
from coclib.classroom.rounding import rounding_room
from coclib.classroom.scene import COLOURS


@dataclass(frozen=True, repr=False)
class Exercise:
    """One question with one student's numbers. Display it, then `check` an answer.

    `exercise` makes one, and `start_lecture` gives those of a lecture, as in Lecture 00.

    Examples
    --------
    >>> from coclib.classroom import start_lecture
    >>> bakery = start_lecture("00")[1]
    >>> bakery.check(85 / (0.14 - 0.03)).correct
    True
    """

    title: str
    unit: str
    _question: str
    _hint: str
    _choices: Mapping[str, Sequence[Any]]
    _solve: Callable[..., Solution]
    number: int = 0
    student_id: str = ""

    def for_student(self, student_id: object) -> "Exercise":
        """The same question with this student's numbers. Case and outer spaces are ignored."""
        return replace(self, student_id=plain_id(student_id))

    @property
    def given(self) -> dict[str, Any]:
        """The numbers in the question, by name."""
        return dict(self._drawn[0])

    @property
    def question(self) -> str:
        """Its text, with this student's numbers."""
        return f"{self._question.format(**self.given)} {UNITS[self.unit].request}"

    @property
    def answer(self) -> float:
        """The right answer, unrounded."""
        return float(self._drawn[1].value)

    def hint(self) -> Card:
        """A first step."""
        return message("Hint.", self._hint, COLOURS["sky"])

    def solution(self) -> Card:
        """The working and the answer."""
        text = f"{self._drawn[1].working} Answer: {self.answer:{UNITS[self.unit].spec}}."
        return message("Solution.", text, COLOURS["blue"])

    def check(self, answer: Any = None) -> Feedback:
        """Judge an answer, and name the mistake if it is a known one. Never raises."""
        return self.key.check(answer)

    @cached_property
    def key(self) -> AnswerKey:
        """All that is needed to judge an answer, for a problem set or the web book to keep."""
        return AnswerKey(self.unit, self._drawn[1], rounding_room(self._solve, self.given))

    @cached_property
    def _drawn(self) -> tuple[dict[str, Any], Solution]:
        """The first draw of numbers in which the answer and every mistake can be told apart.

        Draws come from SHA-256, not a random generator, so no library version can change them.
        """
        for attempt in range(200):
            given = {}
            for name, options in self._choices.items():
                key = f"{self.student_id}|{self.title}|{name}|{attempt}".encode()
                given[name] = options[int.from_bytes(hashlib.sha256(key).digest()) % len(options)]
            solution = self._solve(**given)
            if AnswerKey(self.unit, solution).tells_all_apart():
                return given, solution
        raise InputError(
            f"Exercise {self.title!r}: a listed mistake always matches another answer."
        )

    @property
    def label(self) -> str:
        """What the page calls it."""
        return str(self.number)

    @property
    def heading(self) -> str:
        return f"Exercise {self.label}. {as_sentence(self.title)}"

    def __repr__(self) -> str:
        return f"{self.heading} {self.question}"

    def _repr_html_(self) -> str:
        return message(self.heading, self.question, COLOURS["blue"]).html


def exercise(
    title: str, question: str, *, hint: str, unit: str = "amount", **choices: Sequence[Any]
) -> Callable[[Callable[..., Solution]], Exercise]:
    """Make an Exercise of a function that solves it.

    See docs/writing.md.

    Parameters
    ----------
    title
        Its heading. The numbers that a student draws depend on it, so do not change it later.
    question
        Its text, with a format field for each number, such as ``{rate:.1%}``.
    hint
        A first step.
    unit
        "rate", "amount" or "number". It says how many decimals an answer needs.
    **choices
        For each argument of the function, the values that it may take.

    Examples
    --------
    >>> @exercise("A year's wait", "What is {flow} in a year worth at 25%?", hint="Divide.",
    ...           flow=[100])
    ... def wait(flow):
    ...     return Solution(flow / 1.25, "Divide by 1.25.", {"You compounded.": flow * 1.25})
    >>> wait.check(125)
    ✗ Not yet. You compounded.
    """
    choice("unit", unit, UNITS)
    try:
        question.format(**{name: options[0] for name, options in choices.items()})
    except (KeyError, IndexError, ValueError, TypeError) as error:
        fields = ", ".join(choices)
        raise InputError(
            f"Exercise {title!r}: a field cannot be filled in ({error}). It has {fields}."
        ) from None

    def made(solve: Callable[..., Solution]) -> Exercise:
        try:
            inspect.signature(solve).bind(**choices)
        except TypeError as error:
            raise InputError(
                f"Exercise {title!r}: its fields do not fit its function ({error})."
            ) from None
        return Exercise(title, unit, question, hint, choices, solve)

    return made


def between(low: float, high: float, step: float) -> list[float]:
    """Evenly spaced values, from which an `exercise` draws a number. See docs/writing.md.

    Parameters
    ----------
    low, high
        The first and the last.
    step
        The distance between them.

    Examples
    --------
    >>> between(0.05, 0.07, 0.01)
    [0.05, 0.06, 0.07]
    """
    return [round(low + i * step, 10) for i in range(round((high - low) / step) + 1)]

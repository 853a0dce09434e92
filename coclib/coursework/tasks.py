"""One student's exercise as it was set: its wording, and what judges an answer. It holds no code."""

import contextlib
from dataclasses import dataclass
from string import ascii_lowercase

from coclib._checks import InputError
from coclib._files.grid import Cell
from coclib.classroom import typed
from coclib.classroom.answer_key import UNITS, AnswerKey
from coclib.classroom.cards import Feedback
from coclib.coursework import answer_cells


@dataclass(frozen=True)
class Calculation:
    code: str  # such as "ex-01-3", which no spreadsheet mistakes for a date
    title: str
    question: str
    points: float
    key: AnswerKey
    choices = ()

    @property
    def request(self) -> str:
        return UNITS[self.key.unit].request

    @property
    def expected(self) -> float:
        return round(self.key.solution.value, 6)

    @property
    def shown_answer(self) -> str:
        return format(self.key.solution.value, UNITS[self.key.unit].spec)

    @property
    def working(self) -> str:
        return self.key.solution.working

    def values(self, cell: Cell) -> list[float]:
        return answer_cells.values_of(cell, self.question)

    def judge(self, cell: Cell) -> Feedback:
        """Where a cell can be read in two ways, the student has the benefit of the doubt."""
        values = self.values(cell)
        if any(map(self.key.accepts, values or _arithmetic(cell))):
            return Feedback("correct", self.working)
        if not values:  # arithmetic that comes out wrong may have been a date or a range
            return Feedback("unreadable", "This is not one number.")
        if known := next(filter(None, map(self.key.mistake, values)), ""):
            return Feedback("wrong", known)
        for value in values:
            if slip := self.key.slip_of_scale(value):
                return Feedback("wrong scale", slip)
        nearest = min(values, key=lambda value: abs(value - self.key.solution.value))
        return Feedback("wrong", self.key.check(nearest).text.removesuffix(" Try the hint."))


def _arithmetic(cell: Cell) -> list[float]:
    with contextlib.suppress(InputError):
        return typed.readings(str(cell))
    return []


@dataclass(frozen=True)
class Question:
    """A question of judgement. Its choices are lettered in the order given."""

    code: str
    title: str
    question: str
    points: float
    choices: dict[str, str]  # each with its explanation
    expected: str  # the right letter
    request = "Answer with the letter of your choice."

    @property
    def shown_answer(self) -> str:
        return f"({self.expected}) {list(self.choices)[ascii_lowercase.index(self.expected)]}"

    @property
    def working(self) -> str:
        return list(self.choices.values())[ascii_lowercase.index(self.expected)]

    def judge(self, cell: Cell) -> Feedback:
        place = answer_cells.choice_of(cell, list(self.choices))
        if place is None:
            return Feedback("unreadable", "This is not the letter of one choice.")
        status = "correct" if ascii_lowercase[place] == self.expected else "wrong"
        return Feedback(status, list(self.choices.values())[place])


Task = Calculation | Question

"""Whose numbers does a sheet answer? Each student has their own, so the answers show who wrote it."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from coclib.coursework.problem_set import ProblemSet
from coclib.coursework.returns.answer_sheets import AnswerSheet
from coclib.coursework.students import Student
from coclib.coursework.tasks import Calculation

LEAD = 2  # answers more that must be right for another student's numbers, before we say so


class ClassAnswers:
    def __init__(self, problems: ProblemSet) -> None:
        self.students = list(problems.tasks)
        self.places = {student: n for n, student in enumerate(self.students)}
        self._tasks = problems.tasks[self.students[0]]
        answers: dict[str, list[tuple[float, float]]] = defaultdict(list)
        for tasks in problems.tasks.values():
            for task in tasks.values():
                if isinstance(task, Calculation):
                    answers[task.code].append((task.expected, task.key.tolerance(task.expected)))
        self._answers = {code: np.array(rows).T for code, rows in answers.items()}

    def fit(self, sheet: AnswerSheet) -> "Fit":
        rows = []
        for code, entries in sheet.answers().items():
            task = self._tasks.get(code)
            values = task.values(entries[0].cell) if isinstance(task, Calculation) else []
            if values:
                answers, tolerances = self._answers[code]
                rows.append(np.any([abs(answers - v) <= tolerances for v in values], axis=0))
        return Fit(self, np.array(rows, bool).reshape(len(rows), len(self.students)))


@dataclass(frozen=True)
class Fit:
    answers: ClassAnswers
    is_right: NDArray[np.bool_]  # a row for each figure on the sheet, a column for each student

    @property
    def figures(self) -> int:
        return len(self.is_right)

    def right_for(self, student: Student) -> int:
        return int(self.is_right[:, self.answers.places[student]].sum())

    def bears_out(self, student: Student) -> bool:
        return self.right_for(student) >= max(LEAD, self.figures / 2)

    def better_than(self, owner: Student | None) -> list[Student]:
        """The students whose numbers suit the sheet clearly better than the owner's do.

        The lead must be more than chance, since some exercises have few possible answers.
        """
        counts = self.is_right.sum(axis=0)
        lead = counts.max() - (self.right_for(owner) if owner else 0)
        if lead < LEAD or counts.max() <= self.figures / 2:
            return []
        telling = self.is_right[:, counts.argmax()].copy()
        if owner:
            telling &= ~self.is_right[:, self.answers.places[owner]]
        by_chance = len(counts) * self.is_right[telling].mean(axis=1).prod()
        if by_chance > (0.05 if lead == LEAD else 0.5) and counts.max() < self.figures:
            return []
        return [self.answers.students[n] for n in np.flatnonzero(counts == counts.max())]

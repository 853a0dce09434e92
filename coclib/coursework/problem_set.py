"""A problem set as it was set: every student's tasks, and the name of each student's folder."""

import re
from dataclasses import dataclass, field

from coclib.coursework.students import Student
from coclib.coursework.tasks import Task


@dataclass(frozen=True)
class ProblemSet:
    tasks: dict[Student, dict[str, Task]]  # by code
    resit: int = 0
    scale_marks: float = 0  # the share of the points that a right figure in the wrong scale earns
    without_id: dict[str, float] = field(default_factory=dict)  # the notebooks' own answers
    notes: list[str] = field(default_factory=list)


def folder_name(number: int, student: Student) -> str:
    """The folder of the student who is ``number`` in the list. It is safe whatever the ID holds."""
    return f"{number:03}-{re.sub(r'[^A-Za-z0-9]+', '_', student.id)[:40]}"

"""Answers that may be right, but are in the wrong cell or were read otherwise than meant."""

import re

from coclib._files.grid import text_of
from coclib.coursework.returns.answer_sheets import AnswerSheet, Entry
from coclib.coursework.tasks import Calculation, Task

LONGEST_STRAY = 30  # characters; a longer text beside the Answer column is a remark


def strays(task: Task, sheet: AnswerSheet) -> list[Entry]:
    """What looks like an answer in the exercise's row, but in another column."""
    return [
        entry
        for line in sheet.lines
        if line.code == task.code
        for entry in line.beside
        if entry.cell not in (task.title, task.request)
        and len(text_of(entry.cell)) <= LONGEST_STRAY
        and task.judge(entry.cell).status != "unreadable"
    ]


def right_figure_elsewhere(task: Task, sheet: AnswerSheet, tasks: dict[str, Task]) -> Entry | None:
    if not isinstance(task, Calculation):
        return None
    others = [e for line in sheet.lines for e in line.beside if e.cell != task.request]
    for line in sheet.lines:
        if line.answer and not (
            line.code in tasks and tasks[line.code].judge(line.answer.cell).correct
        ):
            others.append(line.answer)
    right = (e for e in others + sheet.loose if any(map(task.key.accepts, task.values(e.cell))))
    return next(right, None)


def misreading(task: Task, entry: Entry, sheet: AnswerSheet) -> str:
    """Why digits that are right but for their sign or scale may have been meant rightly."""
    if not isinstance(task, Calculation):
        return ""
    key, values = task.key, task.values(entry.cell)
    if not any(key.accepts(-value) or key.slip_of_scale(value) for value in values):
        return ""
    if isinstance(entry.cell, str) and not re.fullmatch(r"[-+]?[\d.,]+ ?%?", entry.cell):
        return "The digits are right, but the words or marks around them were read as another sign or scale."
    beside = [e.cell for line in sheet.lines if line.code == task.code for e in line.beside]
    if any(
        task.judge(f"{text_of(entry.cell)} {cell}").correct
        for cell in beside
        if isinstance(cell, str)
    ):
        return "It is right with the unit in another cell, which was not counted."
    if key.unit == "number" and any(
        value % 1 == 0 and key.accepts(value / 1000) for value in values
    ):
        return "A spreadsheet may have taken the student's decimal point for a mark of thousands."
    return ""

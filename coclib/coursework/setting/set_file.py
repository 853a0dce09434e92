"""A problem set's set.json: all that marking needs, so that the course may change meanwhile."""

import contextlib
import json
import math
from pathlib import Path
from typing import Any

from coclib._checks import InputError
from coclib._files.opening import read_grids
from coclib._files.text import read_bytes
from coclib.classroom.answer_key import UNITS, AnswerKey, Solution
from coclib.coursework.problem_set import ProblemSet
from coclib.coursework.setting.choosing import Chosen, choose
from coclib.coursework.students import Student
from coclib.coursework.tasks import Calculation, Question, Task

FORMAT = 2
RECORD = "set.json"


def as_json(problems: ProblemSet) -> bytes:
    first = next(iter(problems.tasks.values()))
    record = {
        "format": FORMAT,
        "lectures": list(dict.fromkeys(code.split("-")[1] for code in first)),
        "resit": problems.resit,
        "scale_marks": problems.scale_marks,
        "exercises": {code: {"title": t.title, "points": t.points} for code, t in first.items()},
        "without_id": problems.without_id,
        "students": [
            vars(student)
            | {"answers": {code: _answer(task) for code, task in tasks.items()}}
            | {"tasks": {code: _stored(task) for code, task in tasks.items()}}
            for student, tasks in problems.tasks.items()
        ],
    }
    return json.dumps(record, indent=1).encode()


def _answer(task: Task) -> float | str:
    return task.expected if isinstance(task, Question) else float(task.key.solution.value)


def _stored(task: Task) -> dict[str, Any]:
    if isinstance(task, Question):
        return {"question": task.question, "choices": list(task.choices.items())}
    mistakes = {text: float(value) for text, value in task.key.solution.mistakes.items()}
    return {
        "question": task.question,
        "unit": task.key.unit,
        "working": task.working,
        "mistakes": mistakes,
        "room": task.key.room,
    }


def read_set(folder: Path, course: Path | None = None) -> ProblemSet:
    path = folder if folder.name == RECORD else folder / RECORD
    try:
        record = json.loads(path.read_bytes())
        if record["format"] == 1:
            return _format_1(record, path.parent, course)
        if record["format"] == FORMAT:
            return _format_2(record)
    except InputError:
        raise
    except (OSError, ValueError, LookupError, TypeError, AttributeError):
        raise InputError(
            f"{path.parent} has no readable {RECORD}. Name the folder that `problems` wrote."
        ) from None
    raise InputError(
        f"{path} has format {record['format']!r}, and this coclib reads formats 1 and {FORMAT}."
    )


def _format_2(record: dict[str, Any]) -> ProblemSet:
    def task(code: str, answer: Any, stored: dict[str, Any]) -> Task:
        title, points = (record["exercises"][code][part] for part in ("title", "points"))
        if "choices" in stored:
            choices = dict(stored["choices"])
            return Question(code, title, stored["question"], float(points), choices, answer)
        if stored["unit"] not in UNITS:
            raise ValueError
        solution = Solution(float(answer), stored["working"], stored["mistakes"])
        key = AnswerKey(stored["unit"], solution, float(stored.get("room", 0)))
        return Calculation(code, title, stored["question"], float(points), key)

    tasks = {
        Student(entry["id"], entry["name"], tuple(entry["aliases"]), entry["participant"]): {
            code: task(code, answer, entry["tasks"][code])
            for code, answer in entry["answers"].items()
        }
        for entry in record["students"]
    }
    return ProblemSet(tasks, record["resit"], record["scale_marks"], record["without_id"])


def _format_1(record: dict[str, Any], folder: Path, course: Path | None) -> ProblemSet:
    """Read format 1, which holds only the answers.

    The wording and the working come from the course, for each exercise that still has those answers.
    """
    if course and not course.is_dir():
        raise InputError(f"--course {course} is not a folder.")
    today: dict[str, Chosen] = {}
    for lecture in record["lectures"]:
        with contextlib.suppress(InputError):
            today |= choose([lecture], [], course)
    answers = {
        Student(entry["id"], entry["name"]): entry["answers"] for entry in record["students"]
    }
    tasks: dict[Student, dict[str, Task]] = {student: {} for student in answers}
    without_id, notes = {}, []
    for code in next(iter(answers.values())):
        stored = {student: float(own[code]) for student, own in answers.items()}
        drawn = _unchanged(today.get(code), stored)
        if drawn:
            without_id[code] = float(today[code].for_student("").expected)
        else:
            unit = _unit_on_the_sheets(folder, code) or _unit_by_size(list(stored.values()))
            drawn = {
                student: Calculation(code, "", "", 1, AnswerKey(unit, Solution(answer, "")))
                for student, answer in stored.items()
            }
            notes.append(
                f"{code} is not in the course as it was set. It is marked against the stored answers, "
                f"to within {UNITS[unit].tolerance:.1g}, and its own mistakes are not named. To have "
                "them named, give the course of that time with --course."
            )
        for student, task in drawn.items():
            tasks[student][code] = task
    return ProblemSet(tasks, without_id=without_id, notes=notes)


def _unchanged(chosen: Chosen | None, stored: dict[Student, float]) -> dict[Student, Task]:
    if not chosen:
        return {}
    drawn = {student: chosen.for_student(student.id) for student in stored}
    for student, task in drawn.items():
        if not math.isclose(float(_answer(task)), stored[student], rel_tol=1e-6, abs_tol=1e-9):
            return {}
    return drawn


def _unit_on_the_sheets(folder: Path, code: str) -> str | None:
    units = {unit.request: name for name, unit in UNITS.items()}
    with contextlib.suppress(InputError, StopIteration):
        path = next(folder.glob("students/*/answers.xlsx"))
        for row in read_grids(path.name, read_bytes(path), [])[0].rows.values():
            if code in row.values():
                return next(units[cell] for cell in row.values() if cell in units)
    return None


def _unit_by_size(answers: list[float]) -> str:
    return "rate" if all(abs(answer) < 1 for answer in answers) else "amount"

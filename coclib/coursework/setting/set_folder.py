"""Write each student's problems and answer sheet, and the instructor's key."""

import tempfile
from pathlib import Path

from coclib._checks import InputError
from coclib._files.sheet_writer import Book, Sheet
from coclib.coursework.csv_and_pages import as_csv, web_page, with_progress
from coclib.coursework.problem_set import ProblemSet, folder_name
from coclib.coursework.setting.choosing import Chosen
from coclib.coursework.setting.set_file import RECORD, as_json
from coclib.coursework.students import ID_PREFIX, Student
from coclib.coursework.tasks import Calculation, Task

KEY_HEADER = ["student_id", "name", "folder", "exercise", "title", "answer", "working"]


def write_problem_set(
    folder: Path,
    students: list[Student],
    chosen: dict[str, Chosen],
    resit: int = 0,
    scale_marks: float = 0,
) -> None:
    """The folder appears whole or not at all."""
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(
            f"{folder} exists already. Name a new folder, so that nothing in it is lost."
        )
    folder = folder.resolve()
    folder.parent.mkdir(parents=True, exist_ok=True)
    in_notebooks = (item.for_student("") for item in chosen.values())
    without_id = {t.code: float(t.expected) for t in in_notebooks if isinstance(t, Calculation)}
    problems = ProblemSet({}, resit, scale_marks, without_id)
    key: list[list[object]] = [[*KEY_HEADER]]
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".coclib-") as scratch:
        draft = Path(scratch, "set")
        for number, student in enumerate(with_progress(students, "Setting"), 1):
            tasks = [item.for_student(student.id, resit) for item in chosen.values()]
            problems.tasks[student] = {task.code: task for task in tasks}
            place = draft / "students" / folder_name(number, student)
            place.mkdir(parents=True)
            (place / "problems.html").write_bytes(_problems(student, tasks, problems))
            (place / "answers.xlsx").write_bytes(_answer_sheet(student, tasks, resit))
            who = [student.id, student.name, place.name]
            key += [[*who, t.code, t.title, t.expected, t.working] for t in tasks]
        (draft / "key.csv").write_bytes(as_csv(key))
        (draft / RECORD).write_bytes(as_json(problems))
        if folder.exists():
            folder.rmdir()
        draft.rename(folder)


def _problems(student: Student, tasks: list[Task], problems: ProblemSet) -> bytes:
    return web_page(
        f"Cost of capital: {'resit' if problems.resit else 'problem set'}",
        "problems.html",
        student=student,
        tasks=tasks,
        resit=problems.resit,
        scale_marks=problems.scale_marks,
        has_points=any(task.points != 1 for task in tasks),
    )


def _answer_sheet(student: Student, tasks: list[Task], resit: int) -> bytes:
    book = Book()
    sheet = Sheet(book, "Answers", [max(18, min(len(student.id) + 6, 44)), 30, 42, 14, 56])
    sheet.add(student.name or student.id, bold=True)
    sitting = f"Resit {resit}. " if resit else ""
    sheet.add(f"{sitting}Fill in the shaded cells, and leave the rest as it is.")
    sheet.add("Student", "Exercise", "Title", "Answer", "Form")
    for task in tasks:
        sheet.add(ID_PREFIX + student.id, task.code, task.title, None, task.request)
        sheet.shade(3)
    return book.close()

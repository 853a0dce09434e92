"""What the first cell of a notebook does: find its exercises and make warnings readable."""

import ast
import os
import runpy
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display

from coclib._checks import InputError, RangeWarning, choice
from coclib._progress import Progress, course_around, plain_id
from coclib.classroom.boxes import AskedExercise, AskedJudgement
from coclib.classroom.cards import message
from coclib.classroom.course import course_root
from coclib.classroom.exercise import Exercise
from coclib.classroom.judgement import Judgement
from coclib.classroom.scene import COLOURS


class Exercises(dict[int, Exercise]):
    """A notebook's exercises, numbered from 1, and its ``questions`` of judgement, lettered from A.

    A code such as "14-5" gives one from another notebook's file, so that it can move and keep its code.
    """

    def __init__(self, numbered: dict[int, Exercise], questions: dict[str, AskedJudgement]) -> None:
        super().__init__(numbered)
        self.questions = questions
        self.others: Callable[[str], Exercises] | None = None

    def __missing__(self, key: int | str) -> Exercise | AskedJudgement:
        if key in self.questions:
            return self.questions[str(key)]
        name, _, own = str(key).rpartition("-")
        if name and self.others:
            return self.others(name)[int(own) if own.isdigit() else own]  # type: ignore[index]
        raise InputError(f"There is no exercise {key!r}: they run from 1 to {len(self)}.")


def exercise_files(root: Path) -> dict[str, Path]:
    """The exercise file of each notebook in a course, by lecture number or case name."""
    lectures = sorted(root.glob("lectures/exercises/lecture_*.py"))
    cases = sorted(root.glob("casebook/exercises/case_*.py"))
    return {path.stem.split("_", 1)[1]: path for path in lectures + cases}


def course_exercises() -> dict[str, Path]:
    """Those beside the notebook or, if it has been moved, those of the installed course."""
    return exercise_files(course_root()) | exercise_files(
        course_around(Path.cwd()) or Path.cwd().parent
    )


def load_exercises(path: Path, student_id: object = "") -> Exercises:
    _refuse_repeated_names(path)
    items = runpy.run_path(str(path)).values()
    found = [item for item in items if isinstance(item, Exercise)]
    questions = [item for item in items if isinstance(item, Judgement)]
    return Exercises(
        {n: replace(item, number=n).for_student(student_id) for n, item in enumerate(found, 1)},
        {letter: AskedJudgement(item, letter) for letter, item in zip(ascii_uppercase, questions)},
    )


def _refuse_repeated_names(path: Path) -> None:
    """The second exercise of a name would silently take the place of the first."""
    names = []
    for node in ast.parse(path.read_bytes(), path.name).body:
        match node:
            case ast.FunctionDef(name=name, decorator_list=[_, *_]):
                names.append(name)
            case ast.Assign([ast.Name(name)], ast.Call(ast.Name("Judgement"))):
                names.append(name)
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"{path.name} has two exercises named {repeated[0]}. Rename the second.")


def start_lecture(name: str, *, student_id: object = "") -> Exercises:
    """The exercises of a notebook, with one student's numbers. Lecture 00 shows how to answer them.

    From here on, the notebook shows coclib's warnings as notes.

    Parameters
    ----------
    name
        A lecture's number, such as "01", or a case's name, such as "tentex".
    student_id
        By default, the ID that was given on the course map.

    Examples
    --------
    >>> exercises = start_lecture("00")
    >>> exercises[1].title
    'A bakery'
    """
    files, progress = course_exercises(), None
    if get_ipython() is not None:
        _show_warnings_as_notes()
        progress = Progress(course_around(Path.cwd()))
        _find_the_data(name, progress.folder)
        student_id = plain_id(student_id) or progress.student_id

    def asked(home: str) -> Exercises:
        found = load_exercises(files[choice("name", home, files)], student_id)
        place: dict[str, Any] = {"_notebook": home, "_progress": progress, "_is_away": home != name}
        whose = plain_id(student_id)
        return Exercises(
            {n: AskedExercise(**vars(exercise), **place) for n, exercise in found.items()},
            {k: replace(q, **place, _student_id=whose) for k, q in found.questions.items()},
        )

    exercises = asked(name)
    exercises.others = cache(asked)
    return exercises


def _find_the_data(name: str, course: Path | None) -> None:
    """A notebook names its data from its own folder, so a copy elsewhere in the course works there."""
    if course is None:
        text = "This notebook is outside the course's folder, so your ID and answers are not kept."
        display(message("Caution.", text, COLOURS["orange"]))
    elif (home := course / ("lectures" if name.isdigit() else "casebook")).is_dir():
        os.chdir(home)


def _show_warnings_as_notes() -> None:
    usual = warnings.showwarning

    def show(text: Warning | str, category: type[Warning], *args: Any, **kwargs: Any) -> None:
        if issubclass(category, RangeWarning):
            display(message("Caution.", str(text), COLOURS["orange"]))
        else:
            usual(text, category, *args, **kwargs)

    warnings.showwarning = show  # type: ignore[assignment]
    warnings.simplefilter("always", RangeWarning)

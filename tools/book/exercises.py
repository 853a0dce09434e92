"""Exercises, questions and the course map, as parts of a page."""

from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader

from coclib._display import cell
from coclib.classroom.answer_key import UNITS
from coclib.classroom.boxes import AskedExercise, AskedJudgement
from coclib.classroom.map import CourseMap

TEMPLATES = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True)
TEMPLATES.globals["cell"] = cell


def html(shown: AskedExercise | AskedJudgement | CourseMap) -> str:
    parts: Any = TEMPLATES.get_template("parts.html").module
    if isinstance(shown, AskedExercise):
        return str(parts.exercise(shown, UNITS[shown.unit].spec))
    if isinstance(shown, AskedJudgement):
        return str(parts.judgement(shown))
    return str(parts.course_map())

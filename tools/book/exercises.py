"""Exercises, questions and the course map, as parts of a page."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat
from jinja2 import Environment, FileSystemLoader

from coclib._display import cell
from coclib._progress import ASKS, STARTS
from coclib.classroom.answer_key import UNITS
from coclib.classroom.boxes import AskedExercise, AskedJudgement
from coclib.classroom.map import CourseMap
from tools.book import contents

ROOT = Path(__file__).parents[2]
TEMPLATES = Environment(loader=FileSystemLoader(Path(__file__).parent), autoescape=True)
TEMPLATES.globals["cell"] = cell


def html(shown: AskedExercise | AskedJudgement | CourseMap) -> str:
    parts: Any = TEMPLATES.get_template("parts.html").module
    if isinstance(shown, AskedExercise):
        return str(parts.exercise(shown, UNITS[shown.unit].spec))
    if isinstance(shown, AskedJudgement):
        return str(parts.judgement(shown))
    return _course_map("../")


def course_map_html() -> str:
    """The course map, for a page at the top of the site."""
    return _course_map("")


def _course_map(root: str) -> str:
    parts: Any = TEMPLATES.get_template("exercises.html", globals={"anchor": _anchor}).module
    return str(parts.course_map([_page(path) for path in contents.notebooks(ROOT)], root))


def _anchor(code: str) -> str:
    return f"exercise-{code}"


@dataclass(frozen=True)
class Page:
    title: str
    address: str
    labels: dict[str, str]  # what the page calls each exercise that it asks, by code


def _page(path: Path) -> Page:
    cells = nbformat.read(path, as_version=4).cells
    sources = [cell.source.strip() for cell in cells if cell.cell_type == "code"]
    name = next(filter(None, map(STARTS.search, sources)))["name"]
    labels = [asked[1] for asked in map(ASKS.fullmatch, sources) if asked]
    return Page(
        title=cells[0].source.splitlines()[0].removeprefix("# "),
        address=f"{path.parent.name}/{path.stem}.html",
        labels={label if "-" in label else f"{name}-{label}": label for label in labels},
    )

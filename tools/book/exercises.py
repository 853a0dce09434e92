"""Exercises, questions and the course map, as parts of a page.

An exercise carries its answer keys, and the rules and words of `coclib.classroom`, as data for the
scripts `static/exercise*.js`.
"""

import re
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import nbformat

from coclib._display import cell
from coclib._files import numbers
from coclib._progress import ASKS, STARTS
from coclib.classroom import typed
from coclib.classroom.answer_key import NEAR, REPLIES, UNITS, AnswerKey, slips_of_scale
from coclib.classroom.boxes import AskedExercise, AskedJudgement
from coclib.classroom.cards import VERDICTS
from coclib.classroom.exercise import Exercise
from coclib.classroom.map import CourseMap
from tools.book import contents
from tools.book.templates import TEMPLATES

ROOT = Path(__file__).parents[2]
MOST_VARIANTS, MOST_DRAWS = 12, 40
DATA_FILE = re.compile(r"data/(\w+\.csv)")
HEADINGS = {status: heading for status, (heading, _) in VERDICTS.items()}
TEMPLATES.globals["anchor"] = lambda code: f"exercise-{code}"


def html(shown: AskedExercise | AskedJudgement | CourseMap) -> str:
    if isinstance(shown, AskedExercise):
        return _exercise(shown)
    if isinstance(shown, AskedJudgement):
        return _judgement(shown)
    return _course_map("../")


def course_map_html() -> str:
    """The course map, for a page at the top of the site."""
    return _course_map("")


def variants(exercise: Exercise) -> list[Exercise]:
    """The standard numbers first, and then others that all differ."""
    found = {exercise.question: exercise}
    for draw in range(MOST_DRAWS):
        if len(found) == MOST_VARIANTS:
            break
        other = exercise.for_student(f"web book {draw}")
        found.setdefault(other.question, other)
    return list(found.values())


def key_data(key: AnswerKey) -> dict[str, Any]:
    return {
        "answer": float(key.solution.value),
        "working": key.solution.working,
        "mistakes": [(text, float(value)) for text, value in key.solution.mistakes.items()],
        "room": key.room,
    }


def rules(unit: str) -> dict[str, Any]:
    """How an answer in this unit is read and judged."""
    return {
        "unit": unit,
        "tolerance": UNITS[unit].tolerance,
        "relative": UNITS[unit].relative,
        "near": NEAR,
        "slips": list(slips_of_scale(unit).items()),
        "replies": REPLIES,
        "reading": {
            "longest": typed.LONGEST,
            "tooLong": typed.TOO_LONG,
            "unreadable": typed.UNREADABLE,
            "signs": {chr(sign): plain for sign, plain in typed.SIGNS.items()},
            "unit": typed.UNIT.pattern,
            "times": typed.TIMES.pattern,
            "number": typed.NUMBER.pattern,
            "betweenNumbers": typed.BETWEEN_NUMBERS.pattern,
            "amounts": {mark: pattern.pattern for mark, pattern in numbers.PATTERNS.items()},
        },
    }


def _part(name: str, *arguments: Any) -> str:
    return str(getattr(TEMPLATES.get_template("exercises.html").module, name)(*arguments))


def _exercise(asked: AskedExercise) -> str:
    data = {
        "heading": asked.heading,
        "hint": asked.hint().text.removeprefix("Hint. "),
        "headings": HEADINGS,
        "rules": rules(asked.unit),
        "variants": [
            key_data(one.key)
            | {"question": one.question, "solution": one.solution().text.removeprefix("Solution. ")}
            for one in variants(asked)
        ],
    }
    spec = UNITS[asked.unit].spec
    mistakes = [(cell(value, spec), text) for text, value in asked.key.solution.mistakes.items()]
    files = {name: _address(name) for name in DATA_FILE.findall(asked.question)}
    return _part("exercise", asked, data, mistakes, files)


def _address(name: str) -> str:
    (path,) = [*ROOT.glob(f"lectures/data/{name}"), *ROOT.glob(f"casebook/data/{name}")]
    return f"../{path.relative_to(ROOT).as_posix()}"


def _judgement(asked: AskedJudgement) -> str:
    judgement = asked.judgement
    data = {
        "question": asked.card().text,
        "headings": HEADINGS,
        "choices": [asdict(judgement.check(choice)) for choice in judgement.choices],
        "unanswered": asdict(judgement.check(None)),
    }
    return _part("judgement", asked, data)


def _course_map(root: str) -> str:
    return _part("course_map", [_page(path) for path in contents.notebooks(ROOT)], root)


@dataclass(frozen=True)
class Page:
    title: str
    address: str
    labels: dict[str, str]  # what the page calls each exercise that it asks, by code


def _page(path: Path) -> Page:
    cells = nbformat.read(path, as_version=4).cells
    sources = [one.source.strip() for one in cells if one.cell_type == "code"]
    name = next(filter(None, map(STARTS.search, sources)))["name"]
    labels = [asked[1] for asked in map(ASKS.fullmatch, sources) if asked]
    return Page(
        title=cells[0].source.splitlines()[0].removeprefix("# "),
        address=f"{path.parent.name}/{path.stem}.html",
        labels={label if "-" in label else f"{name}-{label}": label for label in labels},
    )

"""Which exercises are set, for how many points, and with which numbers for each student."""

import hashlib
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from string import ascii_lowercase

from coclib import _checks as check
from coclib._checks import InputError
from coclib._progress import plain_id
from coclib.classroom.course import course_root
from coclib.classroom.exercise import Exercise
from coclib.classroom.judgement import Judgement
from coclib.classroom.notebook import exercise_files, load_exercises
from coclib.coursework.tasks import Calculation, Question, Task

REDRAWS = 50  # tries at numbers that a student has not had before


@dataclass(frozen=True)
class Chosen:
    code: str
    source: Exercise | Judgement
    points: float = 1

    def for_student(self, student_id: str, resit: int = 0) -> Task:
        if isinstance(self.source, Judgement):
            return self._question(self.source, f"{plain_id(student_id)}|{resit}")
        own = _drawn(self.source, student_id, resit)
        return Calculation(self.code, own.title, own.question, self.points, own.key)

    def _question(self, source: Judgement, seed: str) -> Question:
        """Each student has an order of their own, so that a letter cannot be passed round."""
        order = sorted(
            source.choices, key=lambda c: hashlib.sha256(f"{seed}|{c}".encode()).digest()
        )
        choices = {choice: source.check(choice).text for choice in order}
        letter = ascii_lowercase[order.index(next(iter(source.right)))]
        return Question(self.code, source.title, source.question, self.points, choices, letter)


def _drawn(exercise: Exercise, student_id: str, resit: int) -> Exercise:
    """A resit's answer differs from that of every earlier sitting, if the exercise has another."""
    sittings = [exercise.for_student(student_id)]
    for sitting in range(1, resit + 1):
        for attempt in range(REDRAWS):
            fresh = exercise.for_student(f"{plain_id(student_id)}|resit {sitting}|{attempt}")
            if not any(fresh.key.accepts(earlier.answer) for earlier in sittings):
                break
        sittings.append(fresh)
    return sittings[-1]


def _listed(words: Sequence[str]) -> list[str]:
    return [name for word in words for name in re.split(r"[,\s]+", word) if name]


def choose(
    lectures: Sequence[str], exercises: Sequence[str], course: Path | None
) -> dict[str, Chosen]:
    """By code: the numbered exercises of ``lectures``, then single ones such as "05-2" or "05-A"."""
    files = exercise_files(course or course_root())
    if not files:
        raise InputError(f"{course} holds no lectures/exercises folder.")

    @cache
    def offered(lecture: str) -> dict[str, Chosen]:
        name = check.choice("lecture", lecture.lower().zfill(2), files)
        found = load_exercises(files[name])
        sources: dict[str, Exercise | Judgement] = {str(n): e for n, e in found.items()}
        sources |= {letter: asked.judgement for letter, asked in found.questions.items()}
        return {n: Chosen(f"ex-{name}-{n}", source) for n, source in sources.items()}

    chosen = [c for name in _listed(lectures) for n, c in offered(name).items() if n.isdigit()]
    for name in _listed(exercises):
        lecture, number = _parts(name)
        if not number:
            raise InputError(
                f"--exercises {name}: write the lecture and the exercise, as 05-2 or 05-A."
            )
        if number not in offered(lecture):
            raise InputError(f"--exercises {name}: {lecture} has {', '.join(offered(lecture))}.")
        chosen.append(offered(lecture)[number])
    if not chosen:
        raise InputError("Say what to set, with --lectures 05 06 or --exercises 05-2 05-A.")
    return {item.code: item for item in chosen}


def _parts(name: str) -> tuple[str, str]:
    """
    >>> _parts("ex-05-a"), _parts("5.2"), _parts("Tentex")
    (('05', 'A'), ('05', '2'), ('tentex', ''))
    """
    lecture, _, number = name.lower().removeprefix("ex-").replace(".", "-").partition("-")
    return lecture.zfill(2), number.upper()


def with_points(chosen: dict[str, Chosen], rules: Sequence[str]) -> dict[str, Chosen]:
    """A rule is "2" for every exercise, "05=2" for a lecture's or "05-A=2". The narrowest wins."""
    points = {}
    for rule in rules:
        name, _, figure = rule.rpartition("=")
        try:
            value = float(figure.replace(",", "."))
        except ValueError:
            value = math.nan
        if not 0 < value < math.inf:
            raise InputError(f"--points {rule}: give a number above 0, as in 2, 05=2 or 05-A=0.5.")
        target = _parts(name) if name else ("", "")
        if name and not any(target in _targets(code) for code in chosen):
            raise InputError(
                f"--points {rule}: {name} is not in the set, which has {', '.join(chosen)}."
            )
        points[target] = value
    return {
        code: replace(item, points=next((points[t] for t in _targets(code) if t in points), 1))
        for code, item in chosen.items()
    }


def _targets(code: str) -> list[tuple[str, str]]:
    lecture, number = _parts(code)
    return [(lecture, number), (lecture, ""), ("", "")]

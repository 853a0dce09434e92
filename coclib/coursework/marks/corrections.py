"""Marks that the instructor gives by hand, with --corrections."""

import math
from dataclasses import replace
from pathlib import Path

from coclib._checks import InputError
from coclib._files.grid import text_of
from coclib._files.numbers import readings
from coclib._files.records import read_records
from coclib.coursework.csv_and_pages import tidy
from coclib.coursework.marks.marking import Mark, Result
from coclib.coursework.review_flags import Flag
from coclib.coursework.students import Directory


def correct(results: list[Result], path: Path, directory: Directory) -> list[str]:
    """Give the marks in a table of Student, Exercise and Mark, and say which they were.

    The table may be an edited copy of the marks. Then only the rows that were edited count.
    """
    records = read_records(
        path,
        lambda found: (
            {"exercise", "mark"} <= {*found} and bool({"student", "studentid"} & {*found})
        ),
        "Student, Exercise and Mark",
    )
    by_student, given = {result.student: result for result in results}, []
    for number, row in records.items():
        if row.get("status") == "not marked":
            continue
        where, student = f"{path.name}, row {number}", row.get("student", row.get("studentid", ""))
        result = by_student[directory.need(text_of(student), where)]
        place = _place(result, text_of(row.get("exercise", "")), where)
        mark = result.marks[place]
        points = min(readings(row.get("mark", "")).values(), default=math.nan)
        if not 0 <= points <= mark.task.points:
            raise InputError(f"{where}: the mark must be a number from 0 to {mark.task.points:g}.")
        if _is_unedited(text_of(row.get("status", "")), points, mark):
            continue
        if mark.status == "corrected":
            raise InputError(f"{where}: an earlier row has already given this mark.")
        comment = text_of(row.get("comment", "Your instructor gave this mark by hand."))
        result.marks[place] = replace(
            mark, status="corrected", points=tidy(points), feedback=comment
        )
        result.flags = [flag for flag in result.flags if flag.code != mark.task.code]
        given.append(f"Given by hand: {points:g} to {result.student} for {mark.task.code}.")
    for result in results:
        if {"corrected", "not returned"} <= {mark.status for mark in result.marks}:
            text = "Only some marks were given by hand, and no sheet was found, so the others count as 0."
            result.flags.append(Flag(result.student, text, file=str(path)))
    return given or [f"{path.name} changes no mark."]


def _place(result: Result, exercise: str, where: str) -> int:
    codes = [mark.task.code for mark in result.marks]
    for place, code in enumerate(codes):
        if exercise.lower() in (code.lower(), code.lower().removeprefix("ex-")):
            return place
    raise InputError(f"{where}: {exercise!r} is not in the set, which has {', '.join(codes)}.")


def _is_unedited(status: str, points: float, mark: Mark) -> bool:
    """Whether the points are those that go with the status in the same row."""
    if status in ("", "corrected"):
        return False
    return points == {"correct": mark.task.points, "wrong scale": mark.points}.get(status, 0)

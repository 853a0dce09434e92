"""Fill the totals into a copy of the instructor's own Moodle worksheet or Canvas export."""

import codecs
import csv
import io
import math
import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from coclib._checks import InputError
from coclib._files.grid import Grid, clean, text_of
from coclib._files.numbers import readings
from coclib._files.opening import read_grids
from coclib._files.text import key, read_bytes
from coclib.coursework.marks.marking import Result
from coclib.coursework.platform_headings import NO_STUDENT, Columns, Row, texts
from coclib.coursework.returns.uploaders import Uploader
from coclib.coursework.students import Directory, Student, names_agree

# Moodle's headings, in English, Italian, German, French and Spanish.
GRADE = {"grade", "valutazione", "voto", "bewertung", "note", "calificacion"}
MAXIMUM = {"maximumgrade", "votomassimo", "valutazionemassima", "bestwertung", "notemaximale"}
MAXIMUM |= {"calificacionmaxima"}
LOCKED = re.compile(r"gradecanbechanged|.*(essere|etre)modifi.*|bewertungkann.*|.*puedesercambi.*")
# An assignment's heading in Canvas, and in Blackboard.
ASSIGNMENT = re.compile(
    r"(?P<name>.*?) *(\(\d+\)|\[Total Pts: (up to )?(?P<points>[\d.,]+).*\] *\|\d+)"
)


class Gradebook:
    """``notes`` are for a person to look at."""

    def __init__(self, path: Path, directory: Directory, heading: str | None) -> None:
        self.notes: list[str] = []
        self._original = read_bytes(path)
        self._grid, start, self._columns = _table(path, self._original)
        columns = self._columns
        rows = {number: texts(self._grid, number) for number in self._grid.rows if number > start}
        self._people = {
            n: r for n, r in rows.items() if columns.identities(r) and not columns.why_no_student(r)
        }
        self._is_moodle = any(map(columns.participant, self._people.values()))
        self._target = _target(path, columns.headings, heading, self._is_moodle)
        others = [row for number, row in rows.items() if number not in self._people]
        self._most = _maximum(columns, others, self._people, self._target)
        if self._is_moodle and not self._most:
            raise InputError(
                f"{path.name} has no maximum grade. Grade the assignment in points, not by a scale."
            )
        self._students = self._matched(directory)
        if not self._students:
            raise InputError(
                f"No student in {path.name} is in the set, by ID, email address or name."
            )

    @property
    def participants(self) -> dict[Student, str]:
        return {s: self._columns.participant(self._people[n]) for n, s in self._students.items()}

    @property
    def accounts(self) -> dict[str, Uploader]:
        """Who is behind each number that the platform puts in the names of downloaded files."""
        canvas = next((c for c, text in self._columns.headings.items() if text == "ID"), 0)
        found = {}
        for number, row in self._people.items():
            participant = self._columns.participant(row)
            label = f"moodle {participant}" if participant else f"canvas {row.get(canvas)}"
            students = (self._students[number],) if number in self._students else ()
            found[label] = Uploader(label, students, self._columns.name(row), participant)
        return found

    def filled(self, results: list[Result]) -> tuple[bytes, str]:
        """The copy, and what to say of it."""
        out_of, grades = results[0].out_of, {}
        waiting = {result.student: result for result in results if result.has_total}
        for number, row in self._people.items():
            if number not in self._students:
                who = self._columns.name(row) or next(iter(self._columns.identities(row).values()))
                self.notes.append(
                    f"Row {number}, {who!r}, is not in the set, and is left as it was."
                )
            elif result := waiting.pop(self._students[number], None):
                grade = round(result.total * (self._most or out_of) / out_of, 2)
                if self._takes(row, result.student, grade):
                    grades[number] = grade
        self.notes += [f"{student} has a total, but no row." for student in waiting]
        if not self._most:
            self.notes.append(
                f"It gives no maximum, so the grades are out of {out_of}. Is the assignment's the same?"
            )
        heading = self._columns.headings[self._target]
        summary = f"{len(grades)} of {len(self._people)} rows filled in under {heading!r}"
        if self._most not in (None, out_of):
            summary += f", scaled from {out_of} to {self._most:g}"
        return _copy(self._grid, self._target, grades, self._is_moodle, self._original), summary

    def _takes(self, row: Row, student: Student, grade: float) -> bool:
        before = row.get(self._target, "").strip("-")
        if key(before) in ("ex", "excused"):
            self.notes.append(
                f"{student} is excused, and stays so. Their grade would be {grade:g}."
            )
            return False
        if before and _number(before) != grade:
            self.notes.append(f"{student} had {row[self._target]!r}, and now has {grade:g}.")
        locks = [c for c, text in self._columns.headings.items() if LOCKED.fullmatch(key(text))]
        if any(key(row.get(column, "")) in ("no", "nein", "non") for column in locks):
            self.notes.append(f"Moodle says that the grade of {student} cannot be changed.")
        return True

    def _matched(self, directory: Directory) -> dict[int, Student]:
        """By an identifier; then by a name that one student has, unless an identifier speaks against it."""
        found: dict[int, Student] = {}
        telling = set()  # the columns by which students are found
        for number, row in self._people.items():
            for column, student in _identified(row, self._columns, directory):
                found.setdefault(number, student)
                telling.add(column)
        taken, by_name = set(found.values()), []
        for number, row in self._people.items():
            named = directory.named(self._columns.name(row))
            is_open = number not in found and not telling & self._columns.identities(row).keys()
            if is_open and len(named) == 1 and named[0] not in taken:
                found[number] = named[0]
                by_name.append(named[0])
        if by_name:
            listed = ", ".join(map(str, by_name[:5])) + (" and others" if by_name[5:] else "")
            self.notes.append(
                f"Rows matched by name alone, for want of a shared ID ({len(by_name)}): {listed}."
            )
        rows_of = Counter(found.values())
        return {number: student for number, student in found.items() if rows_of[student] == 1}


def _identified(row: Row, columns: Columns, directory: Directory) -> Iterator[tuple[int, Student]]:
    """A number may be another system's, so the name must agree. An email address is proof enough."""
    name = columns.name(row)
    for column, text in columns.identities(row).items():
        for student in directory.known_as(text):
            if "@" in text or names_agree(name, student.name):
                yield column, student
        for student in directory.retyped_as(text):
            if student in directory.named(name):
                yield column, student


def _table(path: Path, content: bytes) -> tuple[Grid, int, Columns]:
    for grid in read_grids(path.name, content, []):
        for number in grid.rows:
            columns = Columns.under(texts(grid, number))
            if columns.identifiers and len(columns.headings) > 2:
                return grid, number, columns
    raise InputError(f"{path.name} has no row of headings with an ID or an email address.")


def _target(path: Path, headings: Row, wanted: str | None, is_moodle: bool) -> int:
    assignments = {
        c: found["name"] for c, text in headings.items() if (found := ASSIGNMENT.fullmatch(text))
    }
    if wanted:
        whole = [c for c, text in headings.items() if key(wanted) == key(text)]
        by_name = [c for c, name in assignments.items() if key(wanted) == key(name)]
        candidates = whole or by_name
    elif is_moodle:
        candidates = [c for c, text in headings.items() if key(text) in GRADE]
    else:
        candidates = list(assignments)
    if len(candidates) != 1:
        listed = ", ".join(repr(headings[c]) for c in candidates or assignments or headings)
        problem = (
            f"has no one column {wanted!r}" if wanted else "does not show which column to fill"
        )
        raise InputError(f"{path.name} {problem}. Name one with --column: {listed}.")
    return candidates[0]


def _number(text: str) -> float | None:
    values = [value for value in readings(text).values() if not math.isnan(value)]
    return min(values, default=None)


def _maximum(
    columns: Columns, others: list[Row], people: dict[int, Row], target: int
) -> float | None:
    """Moodle gives it a column, Canvas a row, and Blackboard a part of the heading."""
    said = [
        row.get(column, "")
        for column, text in columns.headings.items()
        if key(text) in MAXIMUM
        for row in people.values()
    ]
    for row in others:
        label = row.get(1, "")
        if not columns.identities(row) and (
            re.match("(?i)p[ou]", label) or not NO_STUDENT.fullmatch(label)
        ):
            said.append(row.get(target, ""))
    if found := ASSIGNMENT.fullmatch(columns.headings[target]):
        said.append(found["points"] or "")
    return next(filter(None, map(_number, said)), None)


def _copy(
    grid: Grid, target: int, grades: dict[int, float], is_moodle: bool, original: bytes
) -> bytes:
    """The platform's own file, as UTF-8 text, in which only the grades change.

    Moodle reads only commas; Canvas takes semicolons to mean decimal commas.
    """
    delimiter = "," if is_moodle else grid.delimiter or ","
    width = max(map(len, grid.raw.values()))
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for number, raw in grid.raw.items():
        cells = [
            cell if isinstance(cell, str) else grid.padded.get((number, c)) or text_of(clean(cell))
            for c, cell in enumerate(raw, 1)
        ]
        cells += [""] * (width - len(cells))
        if number in grades:
            cells[target - 1] = f"{grades[number]:.2f}".replace(
                ".", "," if delimiter == ";" else "."
            )
        writer.writerow(cells)
    is_plain = original.isascii() or (
        not original.startswith(codecs.BOM_UTF8)
        and original.decode("utf-8", "ignore").encode() == original
    )
    return text.getvalue().encode("utf-8" if is_plain else "utf-8-sig", "replace")

"""Who is in the class, from the export of a registry or a learning platform."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from coclib._checks import InputError
from coclib._files.grid import Grid
from coclib._files.opening import read_grids
from coclib._files.remarks import Doubt, Remarks
from coclib._files.text import key, read_bytes
from coclib._progress import plain_id
from coclib.coursework.platform_headings import ADDRESS, Columns, Row, texts
from coclib.coursework.students import Student, words

ROUNDED = re.compile(r"\d([.,]\d+)?e\+\d+", re.IGNORECASE)
MOST_NOTES = 40
Rows = dict[int, Row]


@dataclass
class ClassList:
    students: list[Student] = field(default_factory=list)
    columns: Counter[str] = field(default_factory=Counter)  # how many IDs each heading gave
    notes: list[str] = field(default_factory=list)
    _seen: dict[str, tuple[Student, Grid, int]] = field(default_factory=dict)

    def summary(self) -> list[str]:
        by = ", ".join(f"{count} by {heading}" for heading, count in self.columns.items())
        if len(self.columns) == 1:
            by = f"by {next(iter(self.columns))}"
        count = len(self.students)
        notes = self.notes[:MOST_NOTES]
        if more := len(self.notes) - len(notes):
            notes.append(f"There are {more} more such notes. Is this the right file?")
        return [f"Found {count} student{'s' if count > 1 else ''}, {by}.", *notes]

    def add(self, student: Student, heading: str, grid: Grid, number: int) -> None:
        if ROUNDED.fullmatch(student.id):
            raise InputError(
                f"{grid.place}, row {number}: a spreadsheet has rounded the ID to {student.id}. "
                "Export the list again, and do not save it from the spreadsheet."
            )
        first, place, row = self._seen.setdefault(plain_id(student.id), (student, grid, number))
        if first is student:
            self.students.append(student)
            self.columns[heading] += 1
            return
        if student.name and sorted(words(student.name)) != sorted(words(first.name)):
            both = f"{grid.place}: rows {row} and {number}"
            if place is not grid:
                both = f"{place.place}, row {row}, and {grid.place}, row {number},"
            raise InputError(
                f"{both} have the same ID, {student.id!r}, for {first.name!r} and {student.name!r}."
            )
        self.notes.append(f"Skipped {grid.place}, row {number}: {first} is listed already.")


def read_class_list(path: Path, id_column: str | None = None) -> ClassList:
    remarks: Remarks = []
    grids = [grid for grid in read_grids(path.name, read_bytes(path), remarks) if grid.rows]
    found = ClassList(notes=[remark.text for remark in remarks])
    tables = [list(_tables(grid, id_column)) for grid in grids]
    if not any(tables):
        wanted = repr(id_column) if id_column else "a student ID, matricola or email address"
        advice = "" if id_column else " Add one, or name the column of IDs with --id-column."
        raise InputError(f"{path.name} has no row of headings with {wanted}.{advice}")
    for grid, own in zip(grids, tables):
        before = len(found.students)
        for columns, rows in own:
            _add_table(found, grid, columns, rows)
        if not own:
            found.notes.append(f"Skipped {grid.place}: no heading in it names a column of IDs.")
        elif len(grids) > 1:
            found.notes.append(f"{grid.place} gave {len(found.students) - before}.")
    if not found.students:
        doubts = [remark.text for remark in remarks if isinstance(remark, Doubt)]
        raise InputError(" ".join([f"{path.name} lists no students.", *doubts]))
    names = Counter(tuple(sorted(words(student.name))) for student in found.students)
    if twins := [s for s in found.students if s.name and names[tuple(sorted(words(s.name)))] > 1]:
        found.notes.append(
            f"These share a name, and each gets a set: {', '.join(map(str, twins))}."
        )
    return found


def _tables(grid: Grid, id_column: str | None) -> Iterator[tuple[Columns, Rows]]:
    """Each row of headings, with the rows down to the next one."""
    rows = {number: texts(grid, number) for number in grid.rows}
    headers = {number: _columns(row, id_column) for number, row in rows.items()}
    headers = {number: columns for number, columns in headers.items() if columns.identifiers}
    # A line such as "ID, 4432" above the list is no row of headings.
    headers = {n: columns for n, columns in headers.items() if columns.names} or headers
    if not headers and not id_column:
        yield from _without_headings(rows)
    starts = list(headers)
    for start, end in zip(starts, [*starts[1:], max(rows) + 1]):
        yield headers[start], {n: rows[n] for n in range(start + 1, end) if n in rows}


def _columns(row: Row, id_column: str | None) -> Columns:
    columns = Columns.under({c: text for c, text in row.items() if not ADDRESS.fullmatch(text)})
    if not id_column:
        return replace(columns, headings=row)
    chosen = [column for column, text in row.items() if key(text) == key(id_column)][:1]
    identifiers = list(dict.fromkeys(chosen + columns.identifiers)) if chosen else []
    return replace(columns, headings=row, identifiers=identifiers)


def _without_headings(rows: Rows) -> Iterator[tuple[Columns, Rows]]:
    """Google Classroom's copy to Sheets has none: surname, first name, then email address."""
    places = Counter(c for row in rows.values() for c in row if ADDRESS.fullmatch(row[c]))
    for column, _ in places.most_common(1):
        first = min(n for n, row in rows.items() if ADDRESS.fullmatch(row.get(column, "")))
        names = [c for c, text in rows[first].items() if c < column and not re.search(r"\d", text)]
        above = Columns.under(rows.get(first - 1, {}))
        columns = Columns(
            {column: above.headings.get(column, "email address")},
            [column],
            above.names or names[:-3:-1],
        )
        yield columns, {n: row for n, row in rows.items() if n >= first}


def _add_table(found: ClassList, grid: Grid, columns: Columns, rows: Rows) -> None:
    bests = {column for row in rows.values() for column in list(columns.identities(row))[:1]}
    usual = min(bests, key=columns.identifiers.index, default=0)
    has_names = sum(bool(columns.name(row)) for row in rows.values()) >= len(rows) / 2
    first_id = min((n for n, row in rows.items() if columns.identities(row)), default=0)
    for number, row in rows.items():
        place = f"{grid.place}, row {number}"
        name, identities = columns.name(row), columns.identities(row)
        is_nameless = has_names and not any(map(str.isalpha, name))
        is_remark = is_nameless and _has_a_phrase_for_id(columns, row)
        is_preamble = not identities and number < first_id and _is_about_the_columns(columns, row)
        reason = "not a student" if is_remark or is_preamble else columns.why_no_student(row)
        if reason:
            label = name if any(map(str.isalpha, name)) else next(iter(row.values()))
            found.notes.append(f"Skipped {place}, {label!r:.60}: {reason}.")
            continue
        if not identities:
            raise InputError(f"{place}: {name!r} has no ID. Give them one, or delete the row.")
        if grid.delimiter == "," and len(columns.headings) > 1 and max(row) > max(columns.headings):
            raise InputError(
                f"{place} has more cells than there are headings. Put quotation marks around a "
                "cell that holds a comma."
            )
        (column, own), *others = identities.items()
        if column != usual:
            missing = columns.headings[usual]
            found.notes.append(f"{place}: {name!r} has no {missing!r}, so their ID is {own!r}.")
        if is_nameless:
            found.notes.append(
                f"{place}: {own!r} has no name. If it is no student, delete the row."
            )
        aliases = tuple(dict.fromkeys(text for _, text in others))
        student = Student(own, name, aliases, columns.participant(row))
        found.add(student, f"the column {columns.headings[column]!r}", grid, number)


def _has_a_phrase_for_id(columns: Columns, row: Row) -> bool:
    """As in "Total: 25", where the ID should be."""
    own = next(iter(columns.identities(row).values()), "")
    return bool(re.search(r"[\s:]", own)) and not columns.participant(row)


def _is_about_the_columns(columns: Columns, row: Row) -> bool:
    """A label in the first column and figures further on, as in "Points Possible" in any language."""
    rest = [text for column, text in row.items() if column != 1]
    is_figure = re.compile(r"[\d.,]+|\(.*\)|.*\d{4}").fullmatch
    return 1 in row and len(columns.headings) > 3 and bool(rest) and all(map(is_figure, rest))

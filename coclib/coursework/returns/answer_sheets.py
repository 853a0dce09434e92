"""What a returned file holds: an ID, a name, answers in their place, and whatever lies elsewhere."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from xlsxwriter.utility import xl_rowcol_to_cell

from coclib._checks import InputError
from coclib._files.grid import Cell, Grid, text_of
from coclib._files.numbers import DASHES, is_amount
from coclib._files.opening import read_grids
from coclib._files.remarks import Doubt, Remarks
from coclib._files.text import key, within_limit
from coclib.coursework.platform_headings import texts
from coclib.coursework.returns.downloads import Download
from coclib.coursework.returns.uploaders import RECEIPT
from coclib.coursework.students import ID_PREFIX

CODE = re.compile(r"ex[-_ ]?(\w+)[-.](\w+)\b(?::.*)?")
ROLES = {
    "student": {"student", "studentid", "id", "studente", "matricola"},
    "exercise": {"exercise", "esercizio"},
    "answer": {"answer", "answers", "myanswer", "risposta", "risposte"},
    "title": {"title", "titolo"},
}
# Headings of the key and of the marks, which hold right answers that no student wrote.
OUR_OWN = [{"studentid", "folder", "working"}, {"studentid", "expected"}, {"studentid", "outof"}]
MOST_LOOSE = 2000  # cells outside the table that are looked at


class NotStudentWork(InputError):
    """A file that coclib or the platform wrote."""


@dataclass(frozen=True)
class Entry:
    cell: Cell
    place: str  # such as D5, or D5 of 'Sheet2'


@dataclass(frozen=True)
class Line:
    """A row that names an exercise."""

    code: str
    student: str
    answer: Entry | None  # in the Answer column
    beside: list[Entry]  # the row's other cells
    is_on_first_tab: bool


@dataclass
class AnswerSheet:
    file: Download
    lines: list[Line] = field(default_factory=list)
    titles: list[str] = field(default_factory=list)  # the text above the table
    loose: list[Entry] = field(default_factory=list)  # the cells of all other rows
    doubts: list[str] = field(default_factory=list)

    @property
    def written_ids(self) -> list[str]:
        """The commonest first."""
        return [
            text for text, _ in Counter(r.student for r in self.lines if r.student).most_common()
        ]

    @property
    def resit(self) -> int:
        said = re.search(r"\bResit (\d{1,3})\. Fill", " ".join(self.titles))
        return int(said[1]) if said else 0

    def answers(self) -> dict[str, list[Entry]]:
        """Those in the Answer column, by code. A row with no ID yields to one with, as mere working."""
        filled = [(line, line.answer) for line in self.lines if line.answer]
        signed = {line.code for line, _ in filled if line.student}
        found = defaultdict(list)
        for line, answer in filled:
            if line.student or line.code not in signed:
                found[line.code].append(answer)
        return dict(found)

    def by_student(self) -> list["AnswerSheet"]:
        """Split a file that gathers several students. IDs that were dragged down a column do not."""
        signed = [line for line in self.lines if line.student and line.answer]
        repeats = len({(r.student, r.code) for r in signed}) > len({r.code for r in signed})
        if len(self.written_ids) < 2 or (self.titles and not repeats):
            return [self]
        groups = defaultdict(list)
        for line in self.lines:
            groups[line.student].append(line)
        return [AnswerSheet(self.file, lines, doubts=self.doubts) for lines in groups.values()]


def read_sheet(file: Download, codes: Collection[str]) -> AnswerSheet:
    """``codes`` are the set's. A code that is not among them is kept as it is written."""
    name = file.parts[-1]
    if file.problem:
        raise InputError(file.problem)
    if name in ("problems.html", "feedback.html", "set.json") or RECEIPT.fullmatch(name):
        raise NotStudentWork(f"{name} holds no answers.")
    remarks: Remarks = []
    grids = read_grids(name, within_limit(name, file.content), remarks)
    sheet = AnswerSheet(file, doubts=[r.text for r in remarks if isinstance(r, Doubt)])
    if b"xl/comments" in file.content:
        sheet.doubts.append(f"{name} has comments on its cells, which are not read.")
    known = {code.lower(): code for code in codes}
    for grid in grids:
        _read_tab(sheet, grid, known, len(grids) > 1)
    if not sheet.lines:
        raise InputError(f"{name} names no exercise, such as {next(iter(codes))}.")
    return sheet


def _read_tab(sheet: AnswerSheet, grid: Grid, known: dict[str, str], has_tabs: bool) -> None:
    is_first, columns = not sheet.lines, dict[str, int]()
    tab = f" of {grid.sheet!r}" if has_tabs else ""
    for number, row in grid.rows.items():
        shown = texts(grid, number)
        headings = {key(text): column for column, text in reversed(shown.items())}
        if any(own <= headings.keys() for own in OUR_OWN):
            raise NotStudentWork(f"{grid.file} is a key or a file of marks.")
        found = {
            role: headings[h] for role, names in ROLES.items() for h in names & headings.keys()
        }
        if {"exercise", "answer"} <= found.keys():
            columns = found
            continue
        entries = {c: Entry(v, xl_rowcol_to_cell(number - 1, c - 1) + tab) for c, v in row.items()}
        code_column, code = next(_codes(shown, columns.get("exercise"), known), (0, ""))
        if not code:
            if not sheet.lines and not columns:
                sheet.titles += shown.values()
            sheet.loose += list(entries.values())[: max(0, MOST_LOOSE - len(sheet.loose))]
            continue
        prefixed = (c for c, text in shown.items() if text.upper().startswith(ID_PREFIX))
        is_in_table = code_column == columns.get("exercise")
        id_column = columns.get("student", 0) if is_in_table else next(prefixed, 0)
        answer_column = columns["answer"] if is_in_table else 0
        if grid.delimiter == ",":
            _mend_decimal_comma(entries, answer_column)
        title = columns.get("title", 0)
        if title in row and not is_amount(row[title]):
            sheet.loose.append(entries.pop(title))
        student = re.sub(r"(?i)^id(\s+|:\s*)", "", shown.get(id_column, ""))
        beside = [e for c, e in entries.items() if c not in (code_column, id_column, answer_column)]
        sheet.lines.append(Line(code, student, entries.get(answer_column), beside, is_first))


def _codes(
    row: dict[int, str], column: int | None, known: dict[str, str]
) -> Iterator[tuple[int, str]]:
    for place, text in row.items():
        plain = text.lower().translate(DASHES)
        found = CODE.fullmatch(plain)
        bare = CODE.fullmatch(f"ex-{plain}") if place == column else None
        for match in filter(None, (found, bare)):
            code = f"ex-{match[1].zfill(2)}-{match[2]}"
            if code in known or match is found:
                yield place, known.get(code, text)


def _mend_decimal_comma(entries: dict[int, Entry], column: int) -> None:
    """In a comma-separated file typed by hand, 541,67 falls into two cells."""
    if column in entries and column + 1 in entries:
        joined = f"{text_of(entries[column].cell)},{text_of(entries[column + 1].cell)}"
        if re.fullmatch(r"-?\d[\d.]*,\d[\d.]*%?", joined) and is_amount(joined.rstrip("%")):
            entries[column] = Entry(joined, entries[column].place)
            del entries[column + 1]

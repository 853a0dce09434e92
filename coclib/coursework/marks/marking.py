"""From returned files to each student's marks, and to what a person should look at."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from coclib._checks import InputError
from coclib._files.grid import Cell, text_of
from coclib.coursework.csv_and_pages import tidy, with_progress
from coclib.coursework.marks import doubtful_answers
from coclib.coursework.problem_set import ProblemSet
from coclib.coursework.returns.answer_sheets import AnswerSheet, Entry, NotStudentWork, read_sheet
from coclib.coursework.returns.downloads import Download
from coclib.coursework.returns.owners import Claim, Owners
from coclib.coursework.review_flags import Flag
from coclib.coursework.students import Student
from coclib.coursework.tasks import Calculation, Task

JUDGED = ("correct", "wrong", "wrong scale", "corrected")
ALL_WRONG = "No answer is right."
CONFLICT = "The answers handed in differ. Give the mark with --corrections, or leave a file out with --owner."


@dataclass(frozen=True)
class Mark:
    task: Task
    status: str
    answer: Cell = ""
    points: float = 0
    feedback: str = ""
    files: tuple[str, ...] = ()

    @property
    def written(self) -> str:
        return text_of(self.answer)


@dataclass
class Result:
    student: Student
    marks: list[Mark] = field(default_factory=list)
    flags: list[Flag] = field(default_factory=list)
    participant: str = ""  # Moodle's number, from the folder that the work came in

    @property
    def total(self) -> float:
        return tidy(sum(mark.points for mark in self.marks))

    @property
    def out_of(self) -> float:
        return tidy(sum(mark.task.points for mark in self.marks))

    @property
    def was_returned(self) -> bool:
        return any(mark.status != "not returned" for mark in self.marks)

    @property
    def has_total(self) -> bool:
        """Whether any answer was judged. If none was, a total of 0 would mislead."""
        return any(mark.status in JUDGED for mark in self.marks)

    @property
    def score(self) -> str:
        if self.has_total:
            return f"{self.total} of {self.out_of}"
        return "not marked" if self.flags else "not returned"


@dataclass(frozen=True)
class Marking:
    results: list[Result]
    ownerless: list[Flag]

    @property
    def has_totals(self) -> bool:
        return any(result.has_total for result in self.results)


def mark(problems: ProblemSet, files: list[Download], owners: Owners) -> Marking:
    """One bad file is reported, and does not stop the others."""
    codes = next(iter(problems.tasks.values())).keys()
    sheets: list[AnswerSheet] = []
    unread: list[tuple[Flag, bool]] = []
    for file in with_progress(files, "Marking"):
        if file.path in owners.rulings and not owners.rulings[file.path]:
            continue
        try:
            sheets += read_sheet(file, codes).by_student()
        except InputError as error:
            flag = Flag(owners.of_file(file), _reason(error), file=file.path, is_unmarked=True)
            unread.append((flag, isinstance(error, NotStudentWork)))
    claims = owners.assign(sheets)
    flags: dict[Student | None, list[Flag]] = defaultdict(list)
    for flag in owners.flags:
        flags[flag.student].append(flag)
    for flag, is_expected in unread:
        if not is_expected or (flag.student and flag.student not in claims):
            flags[flag.student].append(flag)
    results = [_result(student, claims.get(student, []), problems) for student in problems.tasks]
    for result in results:
        result.flags[:0] = flags[result.student]
    return Marking(results, flags[None])


def _reason(error: InputError) -> str:
    """Why a file was not marked, without the advice that is meant for a firm's accounts."""
    what = str(error).removesuffix(" Copy its figures into a spreadsheet first.")
    return f"Not marked: {what} If it holds answers, give their marks with --corrections."


def _result(student: Student, claims: list[Claim], problems: ProblemSet) -> Result:
    sheets, tasks = [claim.sheet for claim in claims], problems.tasks[student]
    result = Result(student, participant=next((c.participant for c in claims if c.participant), ""))
    for task in tasks.values():
        result.marks.append(_mark(task, sheets, problems, result))
    for sheet in sheets:
        for text in _doubts(sheet, result, problems):
            result.flags.append(Flag(student, text, file=sheet.file.path))
    if sheets and not result.total:
        text = ALL_WRONG if result.has_total else "No answer could be marked."
        result.flags.append(Flag(student, text, file=sheets[0].file.path))
    return result


def _doubts(sheet: AnswerSheet, result: Result, problems: ProblemSet) -> Iterator[str]:
    tasks, answers = problems.tasks[result.student], sheet.answers()
    if unset := [code for code in answers if code not in tasks]:
        yield f"It answers what was not set ({', '.join(unset[:4])}). Is it from another set?"
    if answers and not any(line.answer and line.is_on_first_tab for line in sheet.lines):
        yield "The answers are on a later tab, and were marked from there."
    if result.total == result.out_of:
        return
    if sheet.resit != problems.resit and sheet.titles:
        sittings = [
            f"resit {n}" if n else "the first sitting" for n in (sheet.resit, problems.resit)
        ]
        yield f"This is the sheet of {sittings[0]}, and the set is that of {sittings[1]}."
    lost = [
        m for m in result.marks if m.status.startswith("wrong") and isinstance(m.task, Calculation)
    ]
    if sum(_suits(m, problems.without_id.get(m.task.code)) for m in lost) >= max(2, len(lost) / 2):
        yield "These are the answers to the notebooks' own numbers, which show until an ID is given."


def _suits(mark: Mark, answer: float | None) -> bool:
    if answer is None or not isinstance(mark.task, Calculation):
        return False
    tolerance = mark.task.key.tolerance(answer)
    return any(abs(value - answer) <= tolerance for value in mark.task.values(mark.answer))


def _mark(task: Task, sheets: list[AnswerSheet], problems: ProblemSet, result: Result) -> Mark:
    tasks, scale_marks = problems.tasks[result.student], problems.scale_marks
    if not sheets:
        return Mark(task, "not returned")

    def flag(text: str, detail: str, sheet: AnswerSheet) -> None:
        result.flags.append(Flag(result.student, text, task.code, detail, sheet.file.path))

    given = [(entry, sheet) for sheet in sheets for entry in sheet.answers().get(task.code, [])]
    if not given:
        strays = [
            (entry, sheet) for sheet in sheets for entry in doubtful_answers.strays(task, sheet)
        ]
        given = strays if len({entry.cell for entry, _ in strays}) == 1 else []
        for entry, sheet in strays:
            outcome = "was marked from there" if given else "is one of several, so was not marked"
            flag(f"The answer is outside the Answer column, and {outcome}.", entry.place, sheet)
    marks = [_judged(task, entry, sheet, scale_marks) for entry, sheet in given]
    if len({mark.points for mark in marks}) > 1:
        for entry, sheet in given:
            flag(CONFLICT, f"{entry.place}: {text_of(entry.cell)!r:.40}", sheet)
        both = " or ".join(dict.fromkeys(mark.written for mark in marks))
        files = tuple(dict.fromkeys(file for mark in marks for file in mark.files))
        return Mark(task, "conflict", both, 0, "The answers handed in differ.", files)
    for mark, (entry, sheet) in zip(marks, given):
        if mark.status == "unreadable":
            flag("The answer cannot be read, and has no points.", f"{mark.written!r:.40}", sheet)
        elif mark.status != "correct" and (
            doubt := doubtful_answers.misreading(task, entry, sheet)
        ):
            flag(doubt, f"{mark.written!r:.40}", sheet)
    if not any(mark.status == "correct" for mark in marks):
        for sheet in sheets:
            if other := doubtful_answers.right_figure_elsewhere(task, sheet, tasks):
                flag("The right figure is in another cell, and has no points.", other.place, sheet)
            for doubt in sheet.doubts if not marks else []:
                flag(doubt, "", sheet)
    return marks[0] if marks else Mark(task, "unanswered", files=(sheets[0].file.path,))


def _judged(task: Task, entry: Entry, sheet: AnswerSheet, scale_marks: float) -> Mark:
    verdict = task.judge(entry.cell)
    share = {"correct": 1, "wrong scale": scale_marks}.get(verdict.status, 0)
    status = "wrong" if verdict.status == "wrong scale" and not share else verdict.status
    feedback = "" if verdict.correct else verdict.text
    return Mark(task, status, entry.cell, tidy(share * task.points), feedback, (sheet.file.path,))

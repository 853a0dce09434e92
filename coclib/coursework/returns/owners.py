"""Whose sheet is it? The platform's folder decides; then the numbers, the file's name and the ID."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from coclib.coursework.problem_set import ProblemSet, folder_name
from coclib.coursework.returns.answer_sheets import AnswerSheet
from coclib.coursework.returns.downloads import Download
from coclib.coursework.returns.uploaders import Uploader, Uploaders
from coclib.coursework.returns.whose_numbers import ClassAnswers, Fit
from coclib.coursework.review_flags import Flag
from coclib.coursework.students import Directory, Student, words

SETTLE = "If that is wrong, say whose it is with --owner."


@dataclass(eq=False)
class Claim:
    sheet: AnswerSheet
    owner: Student
    uploader: Uploader | None
    is_doubtful: bool = False  # if so, it yields to any sheet that is surely the owner's
    fits: list[Student] = field(default_factory=list)  # others, whose numbers suit it far better
    partners: list[Student] = field(default_factory=list)  # others, whom its path names as well

    @property
    def participant(self) -> str:
        """Moodle's number for the owner, unless someone else may have handed it in."""
        if self.uploader and (self.owner in self.uploader.students or not self.is_a_strangers):
            return self.uploader.participant
        return ""

    @property
    def is_a_strangers(self) -> bool:
        uploader = self.uploader
        return bool(uploader and not uploader.students and uploader.name and self.owner.name)


@dataclass(frozen=True)
class Clues:
    """The students to whom each part of a sheet points."""

    written_id: str
    is_exact: bool
    by_id: list[Student]
    by_title: list[Student]
    by_path: list[Student]
    near: list[Student]  # one slip of the finger from the ID

    def count(self, student: Student) -> int:
        return sum(student in clue for clue in (self.by_id, self.by_title, self.by_path))


class Owners:
    def __init__(
        self,
        problems: ProblemSet,
        directory: Directory,
        uploaders: Uploaders,
        rulings: Mapping[str, Student | None],
    ) -> None:
        """``rulings`` are the instructor's: a file's path, and its owner or None to leave it out."""
        self.flags: list[Flag] = []
        self.rulings, self._directory, self._uploaders = rulings, directory, uploaders
        self._folders = {
            folder_name(n, student): student for n, student in enumerate(problems.tasks, 1)
        }
        self._answers = ClassAnswers(problems)

    def of_file(self, file: Download) -> Student | None:
        """By its path alone, for a file that cannot be read."""
        if file.path in self.rulings:
            return self.rulings[file.path]
        uploader = self._uploaders.of(file)
        students = uploader.students if uploader else self._in_path(file)
        return students[0] if len(students) == 1 else None

    def assign(self, sheets: Iterable[AnswerSheet]) -> dict[Student, list[Claim]]:
        claims: dict[Student, list[Claim]] = defaultdict(list)
        for claim in filter(None, map(self._claim, sheets)):
            claims[claim.owner].append(claim)
        for claim in [c for own in claims.values() for c in self._displace(own)]:
            self._rehome(claim, claims)
        for claim in [c for own in claims.values() for c in own]:
            hints = {
                "answers this student's numbers": claim.fits[:3],
                "has this student's name": claim.partners,
            }
            for hint, students in hints.items():
                text = f"Nothing was found, but a sheet taken for that of {claim.owner} {hint}."
                for student in students:
                    if student not in claims:
                        self._flag(student, claim.sheet, f"{text} {SETTLE}")
        return dict(claims)

    def _flag(self, student: Student | None, sheet: AnswerSheet, text: str) -> None:
        self.flags.append(Flag(student, text, file=sheet.file.path, is_unmarked=student is None))

    def _in_path(self, file: Download) -> list[Student]:
        for part in reversed(file.parts):
            if part in self._folders:
                return [self._folders[part]]
            if mentioned := self._directory.mentioned_in(part):
                return mentioned
        return []

    def _clues(self, sheet: AnswerSheet) -> Clues:
        directory, written = self._directory, next(iter(sheet.written_ids), "")
        exact = directory.known_as(written) or directory.named(written)
        by_id = exact or directory.retyped_as(written)
        by_title = [student for title in sheet.titles[:1] for student in directory.named(title)]
        near = directory.near(written) if written and not by_id else []
        return Clues(written, bool(exact), by_id, by_title, self._in_path(sheet.file), near)

    def _claim(self, sheet: AnswerSheet) -> Claim | None:
        uploader = self._uploaders.of(sheet.file)
        if ruled := self.rulings.get(sheet.file.path):
            return Claim(sheet, ruled, uploader)
        fit, clues = self._answers.fit(sheet), self._clues(sheet)
        by_platform = list(uploader.students) if uploader else []
        # One slip from a student's ID may be another person's: their numbers must bear it out.
        candidates = (
            by_platform
            or [*clues.by_path, *clues.by_id, *clues.by_title]
            or list(filter(fit.bears_out, clues.near))
        )
        if not candidates:
            self._flag_unknown(sheet, clues.written_id, [*clues.near, *fit.better_than(None)])
            return None
        owner = max(candidates, key=lambda student: (fit.right_for(student), clues.count(student)))
        claim = Claim(sheet, owner, uploader, fits=fit.better_than(owner))
        claim.is_doubtful = not by_platform and bool(claim.fits or uploader)
        claim.partners = [s for s in clues.by_path if not {*words(s.name)} <= {*words(owner.name)}]
        self._flag_other_names(claim, clues, is_by_platform=bool(by_platform))
        for text in _doubts(claim, clues, fit, is_by_platform=bool(by_platform)):
            self._flag(owner, sheet, text)
        return claim

    def _flag_other_names(self, claim: Claim, clues: Clues, *, is_by_platform: bool) -> None:
        parts = {
            "ID": clues.by_id,
            "name": clues.by_title,
            "file name": [] if is_by_platform else clues.by_path,
        }
        others: dict[Student, list[str]] = defaultdict(list)
        for part, students in parts.items():
            if students and claim.owner not in students:
                others[students[0]].append(part)
        for other, kinds in others.items():
            what = " and ".join(kinds)
            to_owner = f"The sheet has the {what} of {other}, and was marked as this student's."
            to_other = (
                f"The sheet of {claim.owner} has this student's {what}. It is not counted here."
            )
            self._flag(claim.owner, claim.sheet, f"{to_owner} {SETTLE}")
            self._flag(other, claim.sheet, to_other)

    def _flag_unknown(self, sheet: AnswerSheet, written: str, guesses: list[Student]) -> None:
        guesses = list(dict.fromkeys(guesses))[:3]
        text = f"No student has the ID {written!r}." if written else "The sheet has no ID."
        if guesses:
            text += f" It may be that of {' or '.join(map(str, guesses))}."
        self._flag(None, sheet, f"{text} Say whose it is with --owner.")
        to_guess = (
            "This sheet was not marked, and may be this student's. If so, say it with --owner."
        )
        for guess in guesses:
            self._flag(guess, sheet, to_guess)

    def _displace(self, claims: list[Claim]) -> list[Claim]:
        """Take out, and return, the claims on one student that must yield to better ones."""
        answered = [claim for claim in claims if claim.sheet.answers()]
        sure = [claim for claim in answered if not claim.is_doubtful]
        best = sure or sorted(answered, key=lambda claim: bool(claim.fits))[:1]
        labels = {claim.uploader.label for claim in best if claim.uploader}
        if len(labels) > 1:
            both = " and ".join(sorted(labels))
            self._flag(
                best[0].owner,
                best[0].sheet,
                f"Two accounts ({both}) were taken for this student. {SETTLE}",
            )

        def is_anothers(claim: Claim) -> bool:
            return claim.uploader.label not in labels if claim.uploader else bool(claim.fits)

        displaced = [c for c in answered if c.is_doubtful and c not in best and is_anothers(c)]
        claims[:] = [claim for claim in claims if claim not in displaced]
        return displaced

    def _rehome(self, claim: Claim, claims: dict[Student, list[Claim]]) -> None:
        """A second sheet with one student's ID goes to the one student whose numbers it answers."""
        sheet, lender = claim.sheet, claim.owner
        self.flags = [flag for flag in self.flags if flag.file != sheet.file.path]
        self._flag(
            lender,
            sheet,
            "This has the student's ID, but seems to be someone else's. It is not counted.",
        )
        waiting = [student for student in claim.fits if student not in claims]
        if len(waiting) == 1:
            text = f"The sheet has the ID of {lender}, but answers this student's numbers."
            self._flag(waiting[0], sheet, f"{text} It was taken as theirs. {SETTLE}")
            claims[waiting[0]] = [Claim(sheet, waiting[0], claim.uploader)]
        else:
            self._flag(
                None,
                sheet,
                f"It has the ID of {lender}, who has another sheet. Say whose it is with --owner.",
            )


def _doubts(claim: Claim, clues: Clues, fit: Fit, *, is_by_platform: bool) -> Iterable[str]:
    written, ids = clues.written_id, claim.sheet.written_ids
    if not clues.is_exact and (written or not (is_by_platform or clues.by_path)):
        said = f"The sheet has the ID {written!r}" if written else "The sheet has no ID"
        yield f"{said}, and was taken as this student's. {SETTLE}"
    if len(ids) > 1:
        listed = ", ".join(map(repr, ids[:3]))
        yield f"Its rows have several IDs ({listed}). All were marked as this student's."
    if claim.fits:
        others = " or ".join(map(str, claim.fits[:3]))
        theirs, own = fit.right_for(claim.fits[0]), fit.right_for(claim.owner)
        yield (
            f"In this sheet {theirs} of {fit.figures} answers are right for the numbers of "
            f"{others}, and {own} for this student's."
        )
    if claim.uploader and claim.is_a_strangers:
        yield f"It was handed in by {claim.uploader.name!r}, a name that is not in the set. {SETTLE}"

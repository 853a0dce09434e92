"""Who handed a file in, from the names that a learning platform gives to its folder or to it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from coclib.coursework.returns.downloads import Download
from coclib.coursework.students import Directory, Student, names_agree

MOODLE = re.compile(r"(?P<name>.*?)_(?P<participant>\d+)_assignsubmission_")
ANONYMOUS = re.compile(r"(parti[ck]ip|partecip|teilnehm)\S*( ?\d+)?", re.IGNORECASE)
BLACKBOARD = re.compile(r".+?_(?P<rest>.+?)_(?:attempt|tentativo|versuch|intento)_\d{4}-\d\d-")
RECEIPT = re.compile(rf"{BLACKBOARD.pattern}[\d-]+\.txt")
CANVAS = re.compile(
    r"(?P<name>[^\W\d_][^\W_]*)(?:_late)?_(?P<user>\d+)_(?P<file>\d+)_", re.IGNORECASE
)


@dataclass(frozen=True)
class Uploader:
    """Who handed a file in, as the platform says. No student can change that."""

    label: str  # tells one uploader from another
    students: tuple[Student, ...]  # who it may be: none if unknown, several if they share a name
    name: str = ""  # as the platform writes it
    participant: str = ""


class Uploaders:
    def __init__(
        self, directory: Directory, files: Iterable[Download], accounts: Mapping[str, Uploader]
    ) -> None:
        """``accounts`` come from the gradebook, by a label such as "moodle 7001" or "canvas 50101"."""
        self._directory, self._accounts = directory, accounts
        self._receipts = {}  # Blackboard's, which give the name that goes with a username
        for file in files:
            if found := RECEIPT.fullmatch(file.parts[-1]):
                said = re.match(r"\W*\w+: (.+) \(", file.content[:300].decode(errors="replace"))
                self._receipts[found["rest"]] = said[1] if said else ""

    def of(self, file: Download) -> Uploader | None:
        for part in file.parts:
            if found := MOODLE.match(part):
                return self._moodle(found["name"], found["participant"])
            if found := BLACKBOARD.match(part):
                return self._blackboard(found["rest"])
            if (found := CANVAS.match(part)) and (uploader := self._canvas(*found.groups())):
                return uploader
        return None

    def _moodle(self, name: str, participant: str) -> Uploader:
        label = f"moodle {participant}"
        name = "" if ANONYMOUS.fullmatch(name) else name
        if label in self._accounts:  # a group's folder has the group's number in that place
            account = self._accounts[label]
            if any(
                names_agree(own, account.name) for own in (name, name.partition("-")[2] or name)
            ):
                return account
            label = f"moodle group {participant}"
        numbered = self._directory.participant(participant)
        if numbered and names_agree(name, numbered.name):
            students = [numbered]
        else:  # a group's name, and then a hyphen, may come first
            students = self._directory.named(name) or self._directory.named(name.partition("-")[2])
        return Uploader(label, tuple(students), name, "" if "group" in label else participant)

    def _blackboard(self, rest: str) -> Uploader:
        """Both the assignment's name and the username may hold underscores."""
        pieces, name = rest.split("_"), self._receipts.get(rest, "")
        known = (self._directory.known_as("_".join(pieces[n:])) for n in range(len(pieces)))
        return Uploader(rest, tuple(next(filter(None, known), self._directory.named(name))), name)

    def _canvas(self, name: str, user: str, file: str) -> Uploader | None:
        label = f"canvas {user}"
        if label in self._accounts and names_agree(name, self._accounts[label].name):
            return self._accounts[label]
        named = self._directory.named(name)
        students = [student for student in named if user in student.aliases] or named
        if len(user) < 5 or len(file) < 5:  # it may be a student's own name for it, with a date
            return Uploader(label, tuple(students), name) if students else None
        numbered = [
            student for student in self._directory.known_as(user) if user in student.aliases
        ]
        return Uploader(label, tuple(students or numbered), name)

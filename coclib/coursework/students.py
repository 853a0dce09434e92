"""Students, and finding one from an ID or a name as some other system writes it."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from coclib._checks import InputError
from coclib._progress import plain_id

ID_PREFIX = "ID "  # keeps a spreadsheet from dropping an ID's leading zeros
LATIN = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "æ": "ae", "œ": "oe", "ı": "i", "þ": "th"})
LONGEST_NAME = 8  # words
SHORTEST_CLUE = 5  # characters; anything shorter may be in a file's name by chance


@dataclass(frozen=True)
class Student:
    id: str
    name: str
    aliases: tuple[str, ...] = ()  # the list's other identifiers, such as an email address
    participant: str = ""  # Moodle's number for this student in one assignment

    def __str__(self) -> str:
        return f"{self.name!r} ({self.id!r})" if self.name else repr(self.id)


def words(text: str) -> list[str]:
    """
    >>> words("ØSTRAND, Zoë_7002")
    ['ostrand', 'zoe', '7002']
    """
    letters = unicodedata.normalize("NFKD", text.casefold()).translate(LATIN)
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


def names_agree(one: str, other: str) -> bool:
    """Whether they may name one person, allowing for order, a middle name and a slip of the pen."""
    first, second = sorted(words(one)), sorted(words(other))
    if set(first) <= set(second) or set(second) <= set(first):
        return True
    spellings = _spellings(one) & _spellings(other)
    return bool(spellings) or fuzz.ratio(" ".join(first), " ".join(second)) >= 88


def _spellings(name: str) -> set[str]:
    """The name run together, starting from each of its words; and as Canvas writes it, in ASCII."""
    in_ascii = unicodedata.normalize("NFC", name).encode("ascii", "ignore").decode()
    return {
        "".join(parts[start:] + parts[:start])
        for parts in (words(name), words(in_ascii))
        for start in range(len(parts))
    }


def _retyped(identifier: str) -> str:
    """Without what is lost when a person or a spreadsheet types it again."""
    return re.sub(r"^[a-z]{0,2}0*(?=\d+$)", "", "".join(words(identifier)))


class Directory:
    """Look-ups take the same time however large the class, except in `near`."""

    def __init__(self, students: Iterable[Student]) -> None:
        self.by_id = {plain_id(student.id): student for student in students}
        self._by_alias: dict[str, list[Student]] = defaultdict(list)
        self._by_name: dict[str, list[Student]] = defaultdict(list)
        self._by_clue: dict[str, list[Student]] = defaultdict(list)
        self._by_retyped: dict[str, list[Student]] = defaultdict(list)
        self._by_participant = {s.participant: s for s in self.by_id.values() if s.participant}
        for student in self.by_id.values():
            identifiers = {plain_id(text) for text in (student.id, *student.aliases)}
            identifiers |= {text.partition("@")[0] for text in identifiers}
            for identifier in identifiers:
                self._by_alias[identifier].append(student)
            for spelling in (spellings := _spellings(student.name)):
                self._by_name[spelling].append(student)
            clues = {"".join(words(identifier)) for identifier in identifiers}
            for clue in clues | spellings if len(words(student.name)) > 1 else clues:
                self._by_clue[clue].append(student)
            self._by_retyped[_retyped(student.id)].append(student)
        self._retyped_ids = list(self._by_retyped)

    def known_as(self, identifier: str) -> list[Student]:
        plain = plain_id(identifier)
        return [self.by_id[plain]] if plain in self.by_id else self._by_alias.get(plain, [])

    def need(self, identifier: str, where: str) -> Student:
        """The one student with an ID that the instructor typed. ``where`` begins the error."""
        identifier = identifier.strip().removeprefix(ID_PREFIX)
        found = self.known_as(identifier) or self.retyped_as(identifier)
        if len(found) != 1:
            raise InputError(f"{where}: no one student in the set has the ID {identifier!r}.")
        return found[0]

    def named(self, name: str) -> list[Student]:
        return self._by_name.get("".join(words(name)), [])

    def participant(self, number: str) -> Student | None:
        return self._by_participant.get(number)

    def mentioned_in(self, text: str) -> list[Student]:
        """Those whose full name or identifier is among the text's words. The longest comes first."""
        parts = words(text)
        runs = {
            "".join(parts[start : start + length])
            for start in range(len(parts))
            for length in range(1, LONGEST_NAME + 1)
        }
        clues = sorted(runs & self._by_clue.keys(), key=lambda clue: (-len(clue), clue))
        found = (s for clue in clues if len(clue) >= SHORTEST_CLUE for s in self._by_clue[clue])
        return list(dict.fromkeys(found))

    def retyped_as(self, identifier: str) -> list[Student]:
        """Those whose ID differs from this only by leading zeros, a prefix or punctuation."""
        return self._by_retyped.get(_retyped(identifier), []) if words(identifier) else []

    def near(self, identifier: str) -> list[Student]:
        """Those whose ID is one slip of the finger away."""
        hits = process.extract(
            _retyped(identifier), self._retyped_ids, scorer=OSA.distance, score_cutoff=1, limit=20
        )
        return [student for text, _, _ in hits for student in self._by_retyped[text]]

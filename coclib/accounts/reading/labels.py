"""Which item a row's label names."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from coclib._checks import InputError, choice
from coclib.accounts.items import LABELS, read_rows
from coclib.accounts.reading.titles import without_units

NUMBERING = re.compile(r"^(?:(?:[a-e]|\d{1,2}|[ivx]{1,4})(?:[).]|\s+-\s)\s*)+|^less:?\s")
# What brackets may hold without changing what the row is: "(loss)", "(Note 5)", "(A - B)".
HARMLESS = re.compile(
    r"(?:loss(?:es)?|perdit[ae]|(?:accumulated )?deficit|benefit|expense|credit|net|used in"
    r"|not[ae] ?\d+|\d{1,2}|[a-e](?:[-+±/ ]+[a-e])*|)"
)


@dataclass(frozen=True)
class Match:
    item: str  # empty for a row that the user's mapping leaves out
    rank: int = 2
    part: str = ""
    loss: bool = False


def key(text: str) -> str:
    text = unicodedata.normalize("NFKD", text.casefold())
    return "".join(filter(str.isalnum, text.replace("&", "and").replace("%", "percent")))


def parse_mapping(entries: Iterable[str]) -> dict[str, str | None]:
    """A mapping from lines such as "Umsatz=revenue"; with no item, the row is left out."""
    mapping = {}
    for entry in filter(str.strip, entries):
        label, equals, item = entry.rpartition("=")
        if not equals:
            raise InputError(f"{entry!r}: write LABEL=ITEM, such as 'Umsatz=revenue'.")
        mapping[label] = item.strip() or None
    return mapping


def _known_names() -> dict[str, Match]:
    names = {key(name): Match(item) for item, label in LABELS.items() for name in (item, label)}
    for row in read_rows("names.csv"):
        rank = row["rank"]
        match = Match(
            row["item"], int(rank) if rank.isdigit() else 2, rank * (rank[0] == "+"), rank == "loss"
        )
        names |= {key(name): match for name in row["names"].split("|")}
    return names


class Labels:
    """The built-in names, and the user's mapping, which outranks them."""

    def __init__(self, mapping: Mapping[str, str | None]) -> None:
        self._known = _known_names()
        self._own = {
            key(label): Match(choice(f"mapping[{label!r}]", item, LABELS) if item else "", rank=0)
            for label, item in mapping.items()
        }
        self.unused = {key(label): label for label in mapping}

    def own(self, *texts: str) -> Match | None:
        """The user's ruling on a row, by its place or by its label."""
        for name in map(key, texts if self._own else ()):
            if name in self._own:
                self.unused.pop(name, None)
                return self._own[name]
        return None

    def match(self, label: str) -> Match | None:
        if len(label) > 200:
            return None
        if found := self.own(label) or self._known.get(key(label)):
            return found
        text = without_units(NUMBERING.sub("", unicodedata.normalize("NFKC", label).casefold()))
        asides = [aside.strip(" ,") for aside in re.findall(r"[(\[](.*?)[)\]]", text)]
        found = self._known.get(key(re.sub(r"[(\[].*?[)\]]", "", text)))
        for aside in asides:
            same = found and self._known.get(key(aside), Match("")).item == found.item
            if not (same or HARMLESS.fullmatch(aside)):
                return None
        return found

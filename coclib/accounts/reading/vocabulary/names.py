"""Which item a row's label names."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path

from rapidfuzz import process
from rapidfuzz.distance import OSA

from coclib.accounts.items import LABELS, read_rows
from coclib.accounts.reading.vocabulary.label_words import SYNONYMS, Words, words_of

LONGEST = 200  # characters in a label
# With one of these a row is still the item, but one without it is preferred.
QUALIFIER = re.compile(
    r" (adj|adjusted|gaap|reported|as reported|indirect|non cash adjustment|net)$|^(reported|consolidated) "
)
NOT_PLAIN = re.compile(
    r"adj|margin|percent|rettific|bereinigt|underlying|normali|recurring|growth|ratio|cover|\d"
)


@dataclass(frozen=True)
class Name:
    item: str
    rank: float = 2
    part: str = ""  # rows for different parts of an item are added up


@dataclass(frozen=True)
class Vocabulary:
    spelled: dict[str, Name]
    in_any_order: dict[tuple[str, ...], Name]
    patterns: list[tuple[re.Pattern[str], Name]]
    words: tuple[str, ...]


@cache
def _vocabulary() -> Vocabulary:
    names = [(name, Name(item)) for item, label in LABELS.items() for name in (item, label)]
    patterns = []
    for row in read_rows(Path(__file__).with_name("names.csv")):
        is_part = row["rank"].startswith("+")
        match = (
            Name(row["item"], part=row["rank"]) if is_part else Name(row["item"], int(row["rank"]))
        )
        for name in re.split(r"\|(?![^()]*(?:\([^()]*\)[^()]*)*\))", row["names"] or row["item"]):
            if name.startswith("~"):
                patterns.append((re.compile(name[1:]), match))
            else:
                names.append((name, match))
    spelled, bags = {}, defaultdict(list)
    for name, match in names:
        words = words_of(name)
        if words.total and match.rank > 2:
            spelled[f"total {words.joined}"] = match  # "Total income" is revenue; "Income" is not
            continue
        spelled[words.joined] = spelled[_unaccented(name)] = match
        bags[words.bag].append(match)
    sure = {bag: found[-1] for bag, found in bags.items() if len({m.item for m in found}) == 1}
    used = {word for name, _ in names for word in words_of(name).text.split()} | SYNONYMS.keys()
    return Vocabulary(
        spelled, sure, patterns, tuple(sorted(word for word in used if len(word) > 5))
    )


def _unaccented(label: str) -> str:
    """Without its accented letters, which a wrong code page garbles."""
    return words_of(label.encode("ascii", "ignore").decode()).joined


@lru_cache(maxsize=20_000)
def name_of(label: str) -> Name | None:
    """
    >>> [name_of(label).item for label in ["Revenues, total", "Operating P/L [=EBIT]", "Vorräte"]]
    ['revenue', 'ebit', 'inventory']
    >>> name_of("Revenue (excluding metal)"), name_of("Revenue growth")
    (None, None)
    """
    if len(label) > LONGEST or not any(map(str.isalpha, label)):
        return None
    words = words_of(label)
    found = _look_up(words)
    if not found and (plain := QUALIFIER.sub("", words.text)) != words.text:
        found = _look_up(replace(words, text=plain))
        found = found and replace(found, rank=found.rank + 2.5)
    if not found and (corrected := _corrected(words)) != words:
        found = _look_up(corrected)
    if not words.text and re.search(
        r"\bA ?[-–] ?B\b(?! ?[-+±])", label
    ):  # the civil code's letters
        found = Name("ebit")
    if not found and not label.isascii():
        found = _vocabulary().spelled.get(_unaccented(label))
    if words.text == "cash equivalents" and not re.search(r"&|(?i:and)", label):
        found = Name("cash", 3)  # perhaps only a part
    for aside in words.asides:
        other = _look_up(words_of(aside))
        if other and not found and aside.startswith("ebit") and not NOT_PLAIN.search(words.text):
            return other  # "Zysk operacyjny (EBIT)"
        if not (found and other and other.item == found.item):
            return None
    return replace(found, rank=found.rank - 0.5) if found and words.total else found


def _corrected(words: Words) -> Words:
    """With each long word that is one slip away from a known word put right."""
    return replace(words, text=" ".join(map(_nearest_word, words.text.split())))


@lru_cache(maxsize=20_000)
def _nearest_word(word: str) -> str:
    known = _vocabulary().words
    if len(word) < 6 or word in known:
        return word
    near = process.extractOne(word, known, scorer=OSA.distance, score_cutoff=1)
    return SYNONYMS.get(near[0], near[0]) if near and near[0][0] == word[0] else word


def is_plain_name(label: str) -> bool:
    """A quick test, for sifting a vast sheet: whether the label is a name just as it is listed."""
    return label.lower().removeprefix("total ") in _plain_names()


@cache
def _plain_names() -> frozenset[str]:
    listed = (
        name
        for row in read_rows(Path(__file__).with_name("names.csv"))
        for name in row["names"].split("|")
    )
    return frozenset(
        {*listed, *LABELS, "sales", "turnover", *map(str.lower, LABELS.values())} - {""}
    )


def _look_up(words: Words) -> Name | None:
    known = _vocabulary()
    if not words.text:
        return None
    return (
        (known.spelled.get(f"total {words.joined}") if words.total else None)
        or known.spelled.get(words.joined)
        or known.in_any_order.get(words.bag)
        or next((match for pattern, match in known.patterns if pattern.fullmatch(words.text)), None)
    )

"""A page's words, as lines of phrases."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from statistics import median

# Distances are in heights of the type, so that they hold for any size of print.
SAME_LINE = 0.35  # a label wrapped round its figures stands half a line off them
SPACE = 0.7  # a typewriter's space is 0.6 wide; columns stand further apart
TOUCHING = 0.1
INTERLEAVED = 0.85  # lines closer than this share a row
FAR = 1.7  # lines further apart are not of one label
BOTH_SIDES = 3  # rows with a second label after their amounts, on a two-sided page

NUMBER = r"(?:[1-9]\d{0,2}(?:[ .,'’]\d{3}|,\d\d(?=,))+|[1-9]\d{0,8}|0)(?:[.,]\d{1,4})?"
FIGURE = re.compile(rf"[-+(]? ?[$€£]? ?[-(]?{NUMBER} ?[$€£%]? ?[-)]?%?|-{{1,3}}")
YEAR = re.compile(r"(?<![\d.,])(?:19[89]|20[0-4])\d(?!\d|[.,]\d)|\b\d\d?[-/.]\d\d[-/.]\d\d\b")
DATE = re.compile(r"(\d\d?[-/.]\d\d[-/.])?\d{4}|\d\d?[-/.]\d\d[-/.]\d\d")
RULES = re.compile(r"[-=_.·…*]{4,}|…+|(?: \.){3,}|^[|=_]+$")  # and the dots that lead to a figure
SPACED_OUT = re.compile(r"(?<!\S)(?:[^\W\d] ){3,}[^\W\d](?!\S)")  # T O T A L E
PESO = re.compile(r"(?:P=|=P|₱|(?<![^(])=) ?(?=[(\d-])")  # often a P with a bar printed over it
SIGNS = ("$", "€", "£")


@dataclass(frozen=True)
class Phrase:
    text: str
    left: float
    right: float
    down: float = 0  # the baseline, from the top
    size: float = 0

    @cached_property
    def is_figure(self) -> bool:
        return bool(FIGURE.fullmatch(self.text)) and not YEAR.fullmatch(self.text.strip("()"))

    @property
    def is_amount(self) -> bool:
        """Whether it is surely an amount, and not the number of a note, a row or a page."""
        return self.is_figure and bool(re.search(r"\d[ .,'’]\d{3}|[.,]\d\d\b", self.text))

    def overlap(self, other: "Phrase") -> float:
        """Negative for the gap between two that do not overlap."""
        return min(self.right, other.right) - max(self.left, other.left)


@dataclass(frozen=True)
class Line:
    page: int
    number: int
    phrases: tuple[Phrase, ...]
    is_running: bool = False  # a head that other pages repeat
    side: int = 0  # 1 for the right of a two-sided page

    @cached_property
    def text(self) -> str:
        return " ".join(phrase.text for phrase in self.phrases)

    @property
    def down(self) -> float:
        return self.phrases[0].down

    @cached_property
    def figures(self) -> tuple[Phrase, ...]:
        """Those after the label. A line that has some is a row."""
        found = [phrase for phrase in self.phrases if phrase.text not in SIGNS]
        if self.is_running or not found or re.search(r": \d{1,3}$", self.text):
            return ()
        if not found[-1].is_figure and not re.fullmatch(r"(?i)n[./]?[ams]\.?|\W+", found[-1].text):
            return ()
        label = next((phrase for phrase in found if re.search(r"[^\W\d]{3}", phrase.text)), None)
        start = found.index(label) if label else 0
        figures = [p for p in found[start:] if p.is_figure or re.fullmatch(r"\d{4}", p.text)]
        years = sum(not phrase.is_figure for phrase in figures)
        return () if years > 1 or years == len(figures) else tuple(figures)


def lines_of(page: int, words: Iterable[Phrase]) -> list[Line]:
    rows: list[list[Phrase]] = []
    for word in sorted(words, key=lambda word: word.down):
        if not rows or word.down - rows[-1][0].down > SAME_LINE * max(word.size, rows[-1][0].size):
            rows.append([])
        rows[-1].append(word)
    found = filter(None, (tuple(_phrases(row)) for row in rows))
    return [Line(page, number, phrases) for number, phrases in enumerate(found, 1)]


def _phrases(words: list[Phrase]) -> Iterator[Phrase]:
    joined: list[Phrase] = []
    for word in sorted(words, key=lambda word: word.left):
        if joined and (glue := _glue(joined[-1], word)) is not None:
            before = joined.pop()
            joined.append(replace(before, text=before.text + glue + word.text, right=word.right))
        elif word.text != ".":
            joined.append(word)
    for phrase in joined:
        if text := closed_up(RULES.sub(" ", PESO.sub("", phrase.text))).strip():
            yield replace(phrase, text=text)


def closed_up(text: str) -> str:
    return SPACED_OUT.sub(lambda found: found[0].replace(" ", ""), text)


def _glue(before: Phrase, word: Phrase) -> str | None:
    """What stands between a phrase and its next word; None if the word starts another."""
    gap = (word.left - before.right) / word.size
    if gap > SPACE or before.is_figure and word.text[0] in "$£":
        return None
    if gap < TOUCHING:
        return ""
    if FIGURE.fullmatch(f"{before.text} {word.text}"):
        return " "
    are_dates = DATE.fullmatch(before.text) and DATE.fullmatch(word.text)
    ends_dots = word.text == "." or word.is_figure and before.text.endswith("..")
    return None if before.is_amount or are_dates or ends_dots else " "


def without_running_feet(lines: Sequence[Line], nearby: Sequence[Line]) -> list[Line]:
    """Drop the feet and mark the heads: lines at an edge that nearby pages have in the same place."""

    def runs(line: Line) -> bool:
        if len(line.figures) > 1 or any(figure.is_amount for figure in line.figures):
            return False
        text = re.sub(r"\d+", "", line.text)
        same_place = (other for other in nearby if abs(other.down - line.down) < 2)
        is_number = not text.strip("- ") and line in (lines[0], lines[-1])
        return is_number or any(re.sub(r"\d+", "", other.text) == text for other in same_place)

    start = next((i for i, line in enumerate(lines) if not runs(line)), len(lines))
    stop = next((i for i in range(len(lines), start, -1) if not runs(lines[i - 1])), start)
    if start < stop < len(lines):  # a foot stands apart from the text, which may repeat by chance
        gaps = (i for i in range(stop, len(lines)) if _stands_apart(lines[i - 1], lines[i]))
        stop = next(gaps, len(lines) - 1)
    return [*(replace(line, is_running=True) for line in lines[:start]), *lines[start:stop]]


def _stands_apart(above: Line, below: Line) -> bool:
    return below.down - above.down > 2 * below.phrases[0].size


def one_side_after_the_other(lines: list[Line]) -> list[Line]:
    """Put the right of a two-sided table under its left."""
    seconds = {
        i: (amount.right, label.left)
        for i, line in enumerate(lines)
        for amount, label in pairwise(line.phrases)
        if amount.is_amount
        and amount is not line.phrases[0]
        and re.search(r"[^\W\d]{2}|^[A-Z]\.$", label.text)
        and line.figures
    }
    if len(seconds) < BOTH_SIDES:
        return lines
    end = median(right for right, _ in seconds.values())
    gutter = (end + min(left for _, left in seconds.values() if left >= end - 1)) / 2
    spans = ((i, phrase) for i, line in enumerate(lines) for phrase in line.phrases)
    across = [i for i, p in spans if p.left < gutter < p.right - p.size]
    start = max((i + 1 for i in across if i < min(seconds)), default=0)
    stop = min((i for i in across if i > max(seconds)), default=len(lines))
    sides = (
        replace(line, phrases=own, side=side)
        for side in (0, 1)
        for line in lines[start:stop]
        if (own := tuple(p for p in line.phrases if (p.left >= gutter) == side))
    )
    return [*lines[:start], *sides, *lines[stop:]]

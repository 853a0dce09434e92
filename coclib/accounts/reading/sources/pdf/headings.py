"""What stands over each column of a piece."""

import math
import re
from dataclasses import dataclass, replace

from coclib.accounts.reading.sources.pdf.lines import DATE, YEAR, Line, Phrase
from coclib.accounts.reading.sources.pdf.pieces import Piece, is_prose
from coclib.accounts.reading.sources.pdf.statement_titles import kind_of
from coclib.accounts.reading.vocabulary.titles import scales_in, without_units

OVERHANG = 8  # heights of type by which a heading may start before the first column
APART = 2.6  # heights of type between lines that are not of one heading
# Columns that one side of a statement has and the other lacks, and that no later stage reads.
UNREAD = re.compile(
    r"(?i)(not[ae]s?|anhang|annexe|rif|ref)\b.{0,5}$|brut|amort|d[ée]pr[ée]c|provisions"
)
SHORT_YEARS = re.compile(r"(?i)^eser\w*\.? ?\d\d/(\d\d)$")  # ESER. 24/24


@dataclass(frozen=True)
class Headings:
    columns: tuple[Phrase, ...]  # the stretch of each, with its heading as the text
    lines: tuple[Line, ...]  # that they were read from
    units: str
    unread: tuple[Phrase, ...]  # the headings of the columns that are left out
    off_scale: tuple[int, ...]  # German accounts give the year in euros, the last in thousands

    @property
    def years(self) -> list[str]:
        return [year for column in self.columns for year in YEAR.findall(column.text)]


def headings_of(piece: Piece, keep_all: bool = False) -> Headings:
    over = _lines_over(piece)
    near = piece.head[piece.head.index(next(iter(over))) :] if over else ()
    near = tuple(line for line in near if line.down - list(over)[-1].down < line.phrases[0].size)
    unread = [p for line in near for p in line.phrases if UNREAD.match(p.text) and not keep_all]
    units = [p for phrases in over.values() for p in phrases if is_unit(p.text)]
    columns = [c for c in piece.columns if all(c.overlap(p) <= 0 for p in unread)] or piece.columns
    texts = [""] * len(columns)
    dated = max((line.down for line in over if YEAR.search(line.text)), default=math.inf)
    for line, found in over.items():
        words = [phrase for phrase in found if phrase not in unread and phrase not in units]
        for i, text in _spread(words, columns, line.down < dated and not keep_all).items():
            texts[i] = f"{texts[i]} {text}".strip()
    headed = (replace(c, text=SHORT_YEARS.sub(r"20\1", text)) for c, text in zip(columns, texts))
    scales = [scales_in(phrase.text) for phrase in units] if len(units) == len(columns) else []
    off_scale = tuple(i for i, scale in enumerate(scales) if scale != scales[0])
    unit = " ".join(dict.fromkeys(p.text for i, p in enumerate(units) if i not in off_scale))
    return Headings(tuple(headed), tuple(over), unit, tuple(unread), off_scale)


def is_unit(text: str) -> bool:
    is_bare = not re.search(r"[\w%]", without_units(text.casefold()))
    return is_bare or bool(scales_in(text)) and not YEAR.search(text)


def _lines_over(piece: Piece) -> dict[Line, list[Phrase]]:
    """The last lines of the head that have text over the figures and stand close together."""
    found: dict[Line, list[Phrase]] = {}
    for line in reversed(piece.head):
        if found:
            below = next(reversed(found))
            is_far = below.down - line.down > APART * below.phrases[0].size
            is_dated = any(YEAR.search(p.text) for over in found.values() for p in over)
            if line.page != below.page or is_far and (is_dated or is_prose(line)):
                break
        if over := _over_figures(line, piece):
            found[line] = over
        if found and line is piece.title:
            break
    return dict(reversed(found.items()))


def _over_figures(line: Line, piece: Piece) -> list[Phrase]:
    """Whether text heads the figures, unlike a title or a running head that happens to be there."""
    first = piece.first_amounts
    start = first.left - OVERHANG * first.size
    over = [p for p in line.phrases if p.left > start and p.right > first.left - first.size]
    over = [p for p in over if not kind_of(p.text)]
    is_later_head = line.is_running and (not piece.title or line.page > piece.title.page)
    is_apart = is_later_head or line not in piece.under_title
    if is_prose(line) or any(":" in p.text and not UNREAD.match(p.text) for p in over):
        return []
    return [] if is_apart and not _are_dates(over, piece) else over


def _are_dates(over: list[Phrase], piece: Piece) -> bool:
    dated = sum(bool(YEAR.search(phrase.text)) for phrase in over)
    return dated > 1 or dated == len(piece.columns) == 1 and bool(DATE.fullmatch(over[0].text))


def _spread(phrases: list[Phrase], columns: list[Phrase], over_years: bool) -> dict[int, str]:
    """A year belongs to one column. Words such as "Group" or "Year ended" may span several."""
    if len(phrases) == len(columns):
        return {i: phrase.text for i, phrase in enumerate(phrases)}
    found: dict[int, str] = {}
    for phrase in phrases:
        nearest = max(range(len(columns)), key=lambda i: columns[i].overlap(phrase))
        spans = sum(column.overlap(phrase) > 0 for column in columns) != 1
        in_sets = len(phrases) > 1 and len(columns) % len(phrases) == 0
        own = [nearest]
        if over_years and (spans or in_sets) and not YEAR.search(phrase.text):
            own += [i for i, column in enumerate(columns) if _nearest(phrases, column) is phrase]
        found |= {i: f"{found.get(i, '')} {phrase.text}".strip() for i in own}
    return found


def _nearest(phrases: list[Phrase], column: Phrase) -> Phrase:
    return min(phrases, key=lambda p: abs(p.left + p.right - column.left - column.right))

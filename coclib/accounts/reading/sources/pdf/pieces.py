"""Lines, cut into pieces of tables: each an unbroken run of rows, and the text above it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from operator import attrgetter

from coclib.accounts.reading.sources.pdf.lines import DATE, FAR, INTERLEAVED, YEAR, Line, Phrase
from coclib.accounts.reading.sources.pdf.statement_titles import kind_of_line
from coclib.accounts.reading.vocabulary.titles import Section

PROSE = 13  # words in a phrase: more than a title or a column's heading has
FULL = 0.9  # of the rows: a column of notes has more gaps than that
LEFT = attrgetter("left")


def is_prose(line: Line) -> bool:
    return not line.is_running and any(len(p.text.split()) > PROSE for p in line.phrases)


@dataclass(frozen=True, eq=False)
class Piece:
    head: tuple[Line, ...]  # since the last row of the piece before, so perhaps on an earlier page
    body: tuple[Line, ...]  # from the first row to the last

    @cached_property
    def title(self) -> Line | None:
        """The last, or the first of those of its kind that follow one another with no prose between."""
        found = None
        for line in reversed(self.head):
            kind = kind_of_line(line)
            if found and (is_prose(line) or kind not in (None, kind_of_line(found))):
                break
            found = line if kind else found
        return found

    @property
    def kind(self) -> Section | None:
        return kind_of_line(self.title) if self.title else None

    @property
    def under_title(self) -> tuple[Line, ...]:
        return self.head[self.head.index(self.title) :] if self.title else self.head

    @cached_property
    def figures(self) -> list[Phrase]:
        return [figure for line in self.body for figure in line.figures]

    @cached_property
    def columns(self) -> list[Phrase]:
        """The stretches that its figures cover. A dash may stand anywhere in its cell."""
        figures = self.figures
        found: list[Phrase] = []
        for figure in sorted([f for f in figures if f.text.strip("-")] or figures, key=LEFT):
            if found and figure.left < found[-1].right:
                found[-1] = replace(found[-1], right=max(found[-1].right, figure.right))
            else:
                found.append(figure)
        # A number in the midst of the labels makes no column.
        words = [p for line in self.body for p in line.phrases if len(p.text) > 20]
        found = [c for c in found if _count_over(c, figures) > _count_over(c, words)] or found
        # A date with only dashes or blanks under it does.
        dated = ([p for p in line.phrases if DATE.fullmatch(p.text)] for line in self.head[::-1])
        dates = next((dates for dates in dated if len(dates) > 1), [])
        empty = [date for date in dates if not _count_over(date, found)]
        return sorted(found + empty, key=LEFT) if len(found + empty) == len(dates) else found

    @cached_property
    def first_amounts(self) -> Phrase:
        """The first column, but for that of the notes' numbers."""
        amounts = [figure for figure in self.figures if figure.is_amount]
        full = FULL * _count_over(self.columns[-1], self.figures)
        sparse = [c for c in self.columns if 0 < _count_over(c, self.figures) < full]
        return next(c for c in self.columns if _count_over(c, amounts) or c not in sparse)


def _count_over(column: Phrase, phrases: list[Phrase]) -> int:
    return sum(column.overlap(phrase) > 0 for phrase in phrases)


def pieces(lines: Iterable[Line]) -> Iterator[Piece]:
    head: list[Line] = []
    body: list[Line] = []
    waiting: list[Line] = []
    for line in lines:
        if not line.figures:
            waiting.append(line)
            continue
        if body and any(_breaks(body[-1], later) for later in [*waiting, line]):
            yield _finished(head, body, waiting)
            body = []
        head, body = (head, [*body, *waiting, line]) if body else (waiting, [line])
        waiting = []
    if body:
        yield _finished(head, body, waiting)


def _finished(head: list[Line], body: list[Line], waiting: list[Line]) -> Piece:
    """Takes from the waiting lines the end of the last row's label, if it is wrapped."""
    if waiting and not _breaks(body[-1], after := waiting[0]):
        step = (after.down - body[-1].down) / after.phrases[0].size
        if step < INTERLEAVED or step < FAR and after.text[0].islower():
            body.append(waiting.pop(0))
    return Piece(tuple(head), tuple(body))


def _breaks(row: Line, later: Line) -> bool:
    """Another page, a title, or text where the figures were: prose, or new headings."""
    if (row.page, row.side) != (later.page, later.side):
        return True
    if later.figures:
        return False
    last = later.phrases[-1]
    is_text = len(last.text) > 3 and (not last.text[0].isdigit() or YEAR.search(last.text))
    return bool(kind_of_line(later) or is_text and last.right > row.figures[-1].left)

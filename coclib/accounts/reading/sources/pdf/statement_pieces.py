"""Which pieces make up the statements."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from coclib._checks import InputError
from coclib.accounts.reading.layout.statement_breaks import MARKS
from coclib.accounts.reading.sources.pdf.grids import entries_of, matched
from coclib.accounts.reading.sources.pdf.headings import Headings, headings_of
from coclib.accounts.reading.sources.pdf.lines import Line
from coclib.accounts.reading.sources.pdf.pages import Pages
from coclib.accounts.reading.sources.pdf.pieces import Piece, is_prose, pieces
from coclib.accounts.reading.sources.pdf.statement_titles import KINDS, kind_of_line, may_have_title
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.accounts.reading.vocabulary.titles import Section

MOST = 3  # candidates of a kind
RIVAL = 0.6  # of the best candidate's score; a summary or a note scores less
NEAR = 4  # pages between statements that are printed as a set
MOST_PAGES = 250  # that may hold a statement; a long annual report has about 60
SHORT = 40  # pages that are searched for a statement with no title
FEWEST_ROWS = 3
PARAGRAPH = 3  # lines of prose, which part a table from a title or from another table
LAST_ITEMS = {Section.INCOME: "net_income", Section.BALANCE: "liabilities_and_equity"}


@dataclass(frozen=True)
class Candidate:
    pieces: tuple[Piece, ...]
    headings: Headings

    @property
    def kind(self) -> Section | None:
        """As its title says, or else as its rows do."""
        by_rows = (kind for kind, marks in MARKS.items() if len(marks & self.items) > 1)
        return self.pieces[0].kind or next(by_rows, None)

    @property
    def pages(self) -> list[int]:
        return sorted({piece.body[0].page for piece in self.pieces})

    @cached_property
    def labels(self) -> list[str]:
        return [label for piece in self.pieces for label in _labels(piece)]

    @cached_property
    def items(self) -> set[str]:
        return {name.item for label in self.labels if (name := name_of(label))}

    def goes_on_in(self, piece: Piece) -> bool:
        own, labels = headings_of(piece), set(_labels(piece))
        is_complete = self.kind in LAST_ITEMS and LAST_ITEMS[self.kind] in self.items
        is_repeat = len(labels) > FEWEST_ROWS and 2 * len(labels & set(self.labels)) > len(labels)
        starts_anew = own.years or piece.title or piece.body[0].page > self.pages[-1]
        return (
            piece.kind in (None, self.kind)
            and not (is_complete and starts_anew)
            and not (is_repeat and piece.title and not piece.title.is_running)
            and not _follows_prose(piece)
            and (not own.years or not self.headings.years or own.years == self.headings.years)
            and matched(own, self.headings) is not None
        )


def _follows_prose(piece: Piece) -> bool:
    return sum(map(is_prose, piece.under_title)) >= PARAGRAPH


@lru_cache(maxsize=MOST_PAGES)
def _labels(piece: Piece) -> list[str]:
    return [entry.label.text for entry in entries_of(piece, headings_of(piece)) if entry.cells]


def find(pdf: Pages) -> list[Candidate]:
    """The best few of each kind, the best first."""
    found = [c for c in _candidates(_from_titles(pdf)) if c.kind in KINDS]
    if missing := LAST_ITEMS.keys() - {c.kind for c in found}:  # a title may be a picture
        lines = (line for number in pdf.numbers[:SHORT] for line in pdf.lines(number))
        found += [c for c in _candidates(lines) if c.kind in missing]

    def score(candidate: Candidate) -> float:
        near = {page + step for page in candidate.pages for step in range(-NEAR, NEAR + 1)}
        beside = {c.kind for c in found if near.intersection(c.pages) and len(c.items) > 1}
        return len(candidate.items) * (1 + len(beside))

    chosen = []
    for kind in KINDS:
        ranked = sorted((c for c in found if c.kind is kind), key=score, reverse=True)
        chosen += [c for c in ranked[:MOST] if score(c) >= RIVAL * score(ranked[0])]
    return chosen


def on_pages(pdf: Pages, numbers: Sequence[int]) -> list[Candidate]:
    """Every table on the pages that a user chose, with a title or without."""
    found = _candidates([line for number in numbers for line in pdf.lines(number)])
    return [candidate for candidate in found if candidate.kind in KINDS or len(candidate.items) > 1]


def _from_titles(pdf: Pages) -> Iterator[Line]:
    """The lines of each page with a title, and of the next pages while a statement may run on."""
    run: list[Line] = []
    left = MOST_PAGES
    for number in pdf.numbers:
        run = pdf.lines(number) if may_have_title(pdf.text(number)) or _runs_on(run) else []
        left -= bool(run)
        if left < 0:
            raise InputError(
                f"{pdf.name} has more than {MOST_PAGES} pages that look like statements. "
                "Give the pages that hold those that you want."
            )
        yield from run


def _runs_on(page: list[Line]) -> bool:
    """Whether a page is mostly rows, or has a title after which there is no prose."""
    titled = [i for i, line in enumerate(page) if kind_of_line(line) in KINDS]
    rest = page[titled[-1] :] if titled else page
    return bool(rest) and sum(map(is_prose, rest)) <= sum(bool(line.figures) for line in rest) / 2


def _candidates(lines: Iterable[Line]) -> list[Candidate]:
    found: list[Candidate] = []
    for piece in pieces(lines):
        last = found[-1] if found and piece.body[0].page - found[-1].pages[-1] < 2 else None
        own = headings_of(piece)
        if last and last.goes_on_in(piece):
            found[-1] = Candidate((*last.pieces, piece), last.headings)
        elif last and not any(c.text for c in own.columns) and _in_line(own, last.headings):
            found.append(Candidate((piece,), last.headings))  # one heading serves both statements
        else:
            found.append(Candidate((piece,), own))
    return [c for c in found if len(c.labels) >= FEWEST_ROWS and not _follows_prose(c.pieces[0])]


def _in_line(own: Headings, other: Headings) -> bool:
    pairs = zip(own.columns, other.columns)
    return len(own.columns) == len(other.columns) and all(a.overlap(b) > 0 for a, b in pairs)


def tables_around(pdf: Pages, number: int) -> list[Candidate]:
    """The tables on a page of the notes, with their rows on the pages before and after."""
    found: list[Candidate] = []
    around = [n for n in (number - 1, number, number + 1) if n in pdf.numbers]
    for piece in pieces(line for n in around for line in pdf.lines(n)):
        own = headings_of(piece, True)
        is_next = found and found[-1].pages[-1] < piece.body[0].page
        if is_next and not any(map(is_prose, piece.head)) and matched(own, found[-1].headings):
            found[-1] = Candidate((*found[-1].pieces, piece), found[-1].headings)
        else:
            found.append(Candidate((piece,), own))
    return [table for table in found if number in table.pages]

"""A PDF with a text layer, as grids: pages -> lines -> pieces of tables -> statements -> grids."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from coclib._checks import InputError
from coclib._files.grid import Grid
from coclib._files.remarks import Note, Remarks
from coclib.accounts.reading.sources.pdf import statement_pieces
from coclib.accounts.reading.sources.pdf.grids import grid_of
from coclib.accounts.reading.sources.pdf.pages import Pages

SCANNED = 200  # characters to a page: a scan may carry a stamp or a running foot as text
SCALES = (1, 1_000, 1_000_000)
MOST_NOTES = 12  # pages that show an amount; a round one may be on hundreds
FIRM = re.compile(
    r"(?i)[^\W\d][\w&.,'’ -]{1,60}? (s\.?r\.?l\.?[us]?|s\.?p\.?a\.?|ltd\.?|limited|plc|inc\.?|corporation"
    r"|gmbh|ag|se|s\.a\.|s\.l\.|sas|sarl)(?![\w.])"
)


@dataclass(frozen=True)
class Document:
    grids: tuple[Grid, ...]  # one for each candidate statement, the best of each kind first
    firm: str
    remarks: Remarks
    pages: tuple[int, ...]  # that the grids come from
    _pdf: Pages = field(repr=False)

    def pages_with(self, amounts: Sequence[float]) -> list[Grid]:
        """The tables outside the statements that show one of the amounts, with all their columns."""
        printed = _as_printed(amounts)
        first = min(self.pages)
        others = sorted(self._pdf.numbers, key=lambda n: n < first)  # the notes come after
        numbers = [n for n in others if printed.search(self._pdf.text(n))][:MOST_NOTES]
        grids = [
            grid_of(self._pdf.name, table.pieces, table.headings, keep_all=True)
            for number in numbers
            for table in statement_pieces.tables_around(self._pdf, number)
            if any(printed.search(f.text) for piece in table.pieces for f in piece.figures)
        ]
        read = {place for grid in self.grids for place in grid.places.values() if "line" in place}
        grids = [grid for grid in grids if read.isdisjoint(grid.places.values())]
        return [grid for i, grid in enumerate(grids) if grid not in grids[:i]]


def read_pdf(name: str, content: bytes, pages: Sequence[int] = ()) -> Document:
    """The statements on the given pages, which count from 1, or else wherever they are found."""
    pdf = Pages(name, content)
    if missing := [page for page in pages if page not in pdf.numbers]:
        last = len(pdf.numbers)
        raise InputError(f"pages must be from 1 to {last} for {name}, not {missing[0]!r}.")
    found = (
        statement_pieces.on_pages(pdf, sorted(set(pages))) if pages else statement_pieces.find(pdf)
    )
    if not found:
        raise _nothing_found(pdf, pages)
    used = tuple(sorted({page for candidate in found for page in candidate.pages}))
    grids = tuple(grid_of(name, candidate.pieces, candidate.headings) for candidate in found)
    note = Note(f"{name}: the statements were read from {_listed(used)}.")
    return Document(grids, _firm(pdf, used[0]), [note], used, pdf)


def _nothing_found(pdf: Pages, pages: Sequence[int]) -> InputError:
    where = f"{pdf.name}, {_listed(pages)}" if pages else pdf.name
    numbers = pages or pdf.numbers
    if 2 * sum(len(pdf.text(number)) < SCANNED for number in numbers) >= len(numbers):
        return InputError(
            f"{where} has little or no text: it seems to be a scan. Ask for the original PDF or the "
            "XBRL filing, run it through text recognition (OCR), or type the figures into a spreadsheet."
        )
    return InputError(
        f"No balance sheet or income statement was found in {where}. Give the pages that hold "
        "them, counting from the first of the file. If those are pictures, "
        "type the figures into a spreadsheet."
    )


def _listed(pages: Sequence[int]) -> str:
    return f"{'page' if len(pages) == 1 else 'pages'} {', '.join(map(str, pages))}"


def _firm(pdf: Pages, page: int) -> str:
    """A name with its legal form, at the top of the first statement's page."""
    phrases = (phrase for line in pdf.lines(page)[:3] for phrase in line.phrases)
    return next((found[0] for phrase in phrases if (found := FIRM.match(phrase.text))), "")


def _as_printed(amounts: Sequence[float]) -> re.Pattern[str]:
    """Matches any of the amounts, at any scale that leaves it exact, with any separators."""
    forms = {
        f"{abs(amount) / scale:,.2f}".rstrip("0").rstrip(".")
        for amount in amounts
        for scale in SCALES
        if amount and round(amount * 100) % scale == 0
    }
    digits = (re.sub("[,.]", "[ .,'’]?", form) for form in sorted(forms))
    return re.compile(
        rf"(?<!\d)(?<!\d[.,])(?:{'|'.join(digits) or '(?!)'})(?:[.,]00?|0(?<=[.,]\d0))?(?![.,]?\d)"
    )

"""Pieces of one table, as a grid: a tidy spreadsheet of the pages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from coclib._files.grid import Grid
from coclib.accounts.reading.sources.pdf.headings import Headings, headings_of, is_unit
from coclib.accounts.reading.sources.pdf.lines import FAR, INTERLEAVED, SIGNS, YEAR, Line, Phrase
from coclib.accounts.reading.sources.pdf.pieces import Piece, is_prose
from coclib.accounts.reading.sources.pdf.statement_titles import KINDS, kind_of
from coclib.accounts.reading.vocabulary import titles

TIGHT = 0.88  # of the distance between rows: the lines of one label are set closer
NEARLY = 4  # heights of type by which a dash may miss its column
NOTE = 16  # characters: longer than the references in a column of notes
INDENT = 3  # points to a step of indentation
NUMBERED = re.compile(
    r"(?i)\(?(\d+|[a-z]|[ivx]+)([-/ ]?(bis|ter|quater|[a-z]))? ?[).-],? |[-•]|total|davon"
)
UNFINISHED = re.compile(
    r"(?i)(,|\w-|\([^)]*|\b(and|or|of|for|to|from|in|on|the|by|with|e|ed|di|del\w{0,2}|dei|degli|da|per|che|non"
    r"|und|oder|aus|für|von|der|et|de|des|du|sur|y|por|la|las|los))$"
)
SIDE = re.compile(r"(?i)passi[vf]|pasivo|liabilities")
FORM_CODE = re.compile(r"(?!II|IV|VI|IX)[A-Z]{2}")  # the French forms number their rows AA, AB


@dataclass(frozen=True)
class Entry:
    """One row of the grid."""

    line: Line  # the last that it was read from
    label: Phrase
    cells: dict[int, str]  # by column of figures, from 0
    place: str


def grid_of(file: str, table: Sequence[Piece], headings: Headings, keep_all: bool = False) -> Grid:
    parts = (entries_of(piece, headings, piece is table[0], keep_all) for piece in table)
    entries = _with_plain_thousands([entry for part in parts for entry in part])
    width = [i for i in range(len(headings.columns)) if i not in headings.off_scale]
    top: list[tuple[str, ...]] = [(text,) for text in _titles(table[0], headings) if text]
    top.append(("", *(headings.columns[i].text for i in width)))
    rows = [*top, *((e.label.text, *(e.cells.get(i, "") for i in width)) for e in entries)]
    places = [f"page {table[0].body[0].page}"] * len(top) + [entry.place for entry in entries]
    labelled = {n: entry for n, entry in enumerate(entries, len(top) + 1) if entry.label.text}
    from_right = sorted(labelled.values(), key=lambda entry: -entry.label.left)
    margins = {entry.line.side: entry.label.left for entry in from_right}
    indents = {
        (number, 1): round((entry.label.left - margins[entry.line.side]) / INDENT)
        for number, entry in labelled.items()
    }
    raw: dict[int, Sequence[str]] = dict(enumerate(rows, 1))
    return Grid(file, "", raw, indents=indents, places=dict(enumerate(places, 1)))


def _with_plain_thousands(entries: list[Entry]) -> list[Entry]:
    """In a spreadsheet 5,000 may be five. In print it is not, unless 0,500 or 1.234,500 is there too."""
    printed = " ".join(cell for entry in entries for cell in entry.cells.values())
    decimal = set(re.findall(r"(?:(?<![\d.,])0|,\d{3}(?=\.)|\.\d{3}(?=,))([.,])\d{3}\b", printed))

    def plain(cell: str) -> str:
        found = re.fullmatch(r"\D*[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*\D*", cell)
        return cell.replace(found[1], " ") if found and found[1] not in decimal else cell

    return [replace(e, cells={i: plain(cell) for i, cell in e.cells.items()}) for e in entries]


def _titles(piece: Piece, headings: Headings) -> Iterator[str]:
    """The title, and what the head says of the date and the scale."""
    kind, title = piece.kind, piece.title
    if title and kind in KINDS and titles.section_in(title.text) is not kind:
        yield KINDS[kind]
    signs = [p.text[0] for line in piece.body for p in line.phrases if p.text[0] in SIGNS]
    yield from signs[:1]
    own, labels = headings_of(piece).lines, _leading_labels(piece, is_first=True)
    for line in piece.head:
        is_near = line.page == piece.body[0].page or title and line in piece.under_title
        if line in own:
            texts = (phrase.text for phrase in _left_of_figures(line, piece))
            yield " ".join(text for text in texts if len(text) > 5 or is_unit(text))
        elif line is title:
            yield line.phrases[-1].text if kind_of(line.phrases[-1].text) is kind else line.text
        elif is_near and titles.scales_in(line.text):
            yield line.text
        elif is_near and line in piece.under_title and line not in labels and not is_prose(line):
            is_form = ":" in line.text  # boxes for the address, the tax number and the date
            yield " ".join(p.text for p in line.phrases if not is_form or YEAR.search(p.text))
    yield headings.units


def _left_of_figures(line: Line, piece: Piece) -> list[Phrase]:
    return [p for p in line.phrases if p.right < piece.first_amounts.left - p.size]


def _leading_labels(piece: Piece, is_first: bool) -> list[Line]:
    """The lines of the head that are rows without figures, such as "Current assets"."""
    own = headings_of(piece).lines
    ends = [i for i, line in enumerate(piece.head) if line in own or line is piece.title]
    found = []
    for i, line in enumerate(piece.head):
        left = replace(line, phrases=tuple(_left_of_figures(line, piece)))
        if line.is_running:
            continue
        if i > max(ends, default=-1):
            is_left = line.phrases[-1].right < piece.columns[-1].left
            if (is_left or line.side != piece.body[0].side) and not titles.scales_in(line.text):
                found.append(line)
        elif not is_first and not YEAR.search(left.text):
            found += [left] if SIDE.search(left.text) or NUMBERED.match(left.text) else []
    return found


def entries_of(
    piece: Piece, headings: Headings, is_first: bool = True, keep_all: bool = False
) -> list[Entry]:
    own = headings_of(piece, keep_all)
    numbers = dict(zip((c.left for c in own.columns), matched(own, headings) or ()))
    lines = (*_leading_labels(piece, is_first), *piece.body)
    unread = own.unread or headings.unread
    found = [entry for line in lines if (entry := _entry(line, piece, numbers, unread))]
    steps = sorted(b.down - a.down for a, b in pairwise(piece.body) if a.figures and b.figures)
    pitch = steps[len(steps) // 4] if steps else 0
    edge = max([piece.columns[0].left - 6 * piece.columns[0].size, *(e.label.right for e in found)])
    joined: list[Entry] = []
    for entry in found:
        is_wrapped = joined and _wraps(joined[-1], entry, pitch, edge)
        joined.append(_joined(joined.pop(), entry) if is_wrapped else entry)
    return joined


def _joined(above: Entry, below: Entry) -> Entry:
    parts = [entry.label for entry in (above, below) if entry.label.text] or [above.label]
    label = replace(parts[0], text=" ".join(p.text for p in parts), right=parts[-1].right)
    return Entry(below.line, label, above.cells or below.cells, above.place)


def matched(own: Headings, table: Headings) -> list[int] | None:
    """The table's column for each of a piece's columns; None if they do not fit."""
    count, width = len(own.columns), len(table.columns)
    if count == width:
        return list(range(width))
    nearest = [max(range(width), key=lambda i: table.columns[i].overlap(c)) for c in own.columns]
    stray = [table.columns[i].overlap(c) <= 0 for i, c in zip(nearest, own.columns)]
    is_note = [c.right < table.columns[0].left for c in own.columns]
    kept = [i for i, note in zip(nearest, is_note) if not note]
    if stray == is_note and kept and len(set(kept)) == len(kept):
        return [-1 if note else i for i, note in zip(nearest, is_note)]
    return None


def _entry(
    line: Line, piece: Piece, numbers: dict[float, int], unread: Sequence[Phrase]
) -> Entry | None:
    cells = {}
    for figure in line.figures:
        column = max(piece.columns, key=figure.overlap)
        if numbers.get(column.left, -1) >= 0 and figure.overlap(column) > -NEARLY * figure.size:
            cells[numbers[column.left]] = figure.text
    words = [
        phrase
        for i, phrase in enumerate(line.phrases)
        if phrase.left < piece.first_amounts.left
        and phrase not in line.figures
        and (i == 0 or re.search(r"[^\W\d]{2}", phrase.text))
        and not any(phrase.overlap(note) > 0 and len(phrase.text) < NOTE for note in unread)
    ]
    if words and FORM_CODE.fullmatch(words[0].text):
        words = words[1:]
    if not words and not cells:
        return None
    ends = words or line.phrases
    label = replace(ends[0], text=" ".join(p.text for p in words), right=ends[-1].right)
    return Entry(line, label, cells, f"page {line.page}, line {line.number}")


def _wraps(above: Entry, below: Entry, pitch: float, edge: float) -> bool:
    """Whether two lines are one row. ``edge`` is how far to the right a label may run."""
    first, second = above.label, below.label
    step = below.line.down - above.line.down
    if above.cells and below.cells or not 0 < step < FAR * second.size:
        return False
    if step < INTERLEAVED * second.size:
        return True
    if not first.text or not second.text or NUMBERED.match(second.text) or first.text.endswith(":"):
        return False
    if UNFINISHED.search(first.text) or step < TIGHT * pitch:
        return True
    is_full = first.right + (len(second.text.split()[0]) + 1) * second.size / 2 > edge
    goes_on = second.text[0].islower() or second.text[0] == "("
    is_sentence = first.text[0].isupper() and not NUMBERED.match(first.text)
    return goes_on and (is_full or is_sentence)

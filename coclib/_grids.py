"""Cells out of CSV, TSV, xlsx and xls files, as people save them. Nothing here knows accounting."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from coclib._checks import InputError

MAX_BYTES = 20_000_000  # of a file, and of a workbook once unzipped
MAX_CELLS = 2_000_000  # of a file, counting the empty ones between filled ones
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200c\u200d\u200e\u200f\u2060\u00ad\x1a"))
UNCALCULATED = re.compile(rb"(</f>|<f\b[^<>]{0,200}/>)(<v ?/>|<v></v>)?</c>")

Cell = str | float
Rows = dict[int, dict[int, Cell]]  # filled cells only, by row and column, counted from 1


@dataclass(frozen=True)
class Grid:
    file: str
    sheet: str
    rows: Rows
    delimiter: str = ""  # of a text file

    @property
    def place(self) -> str:
        return f"{self.file}, sheet {self.sheet!r}" if self.sheet else self.file


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path.name} is larger than the limit of {MAX_BYTES // 10**6} MB.")
    if not content.strip():
        raise InputError(f"{path.name} is empty.")
    return content


def read_grids(
    name: str, content: bytes, notes: list[str], encoding: str | None = None
) -> list[Grid]:
    """The sheets of a file, whose kind is told from its content rather than its name."""
    if content.startswith(b"%PDF"):
        raise InputError(f"{name} is a PDF. Copy its figures into a spreadsheet first.")
    if not content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return [_text_grid(name, decode(name, content, notes, encoding))]
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            return _xlsx(name, content, notes) if content[:2] == b"PK" else _xls(name, content)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail in any way inside the libraries
        raise InputError(
            f"{name} cannot be read as an Excel workbook ({error}). It may be damaged, protected "
            "by a password or of another kind: save it again as xlsx or CSV."
        ) from None


def decode(name: str, content: bytes, notes: list[str], encoding: str | None = None) -> str:
    marked = next((e for mark, e in BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    encoding = marked or encoding or _guess_encoding(name, content, notes)
    try:
        return content.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise InputError(f"{name} is not {encoding} text ({error}). Save it as UTF-8.") from None


def _guess_encoding(name: str, content: bytes, notes: list[str]) -> str:
    wide = b"\0" in content
    if not wide and content.decode("utf-8", "ignore").encode() == content:
        return "utf-8"
    from charset_normalizer import from_bytes

    western = ["cp1252", "cp1250", "cp850", "mac_roman", "cp1251"]
    candidates = ["utf_16_le", "utf_16_be"] if wide else western
    matches = from_bytes(content, cp_isolation=candidates, threshold=0.2 if wide else 1.0)
    fitting = [encoding for match in matches for encoding in match.could_be_from_charset]
    if not fitting:
        raise InputError(f"{name} is not a text file, an Excel workbook or XBRL.")
    # Tables hold too few letters to tell code pages apart, so the commonest has the benefit.
    encoding = "cp1252" if "cp1252" in fitting else fitting[0]
    notes.append(f"{name} is not UTF-8 and was read as {encoding}.")
    return encoding


def _text_grid(name: str, text: str) -> Grid:
    def split(part: str, delimiter: str) -> Any:
        return csv.reader(io.StringIO(part, newline=""), delimiter=delimiter, skipinitialspace=True)

    try:
        if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
            delimiter, text = declared[1], text[declared.end() :]
        else:  # the comma comes last because it also appears inside numbers
            counts = {d: sum(len(row) > 1 for row in split(text[:100_000], d)) for d in "\t;|,"}
            delimiter = next(d for d, n in counts.items() if n >= 0.6 * max(counts.values()))
        rows = _filled(name, split(text, delimiter), [0])
    except csv.Error as error:
        raise InputError(
            f"{name} is not a readable table ({error}). Is a quote left open?"
        ) from None
    for number, row in rows.items():
        if any(str(c).count("\n") > 1 and str(c).count(delimiter) > 2 for c in row.values()):
            raise InputError(f"{name}, row {number}: a quotation mark is opened and not closed.")
    return Grid(name, "", rows, delimiter)


def _xlsx(name: str, content: bytes, notes: list[str]) -> list[Grid]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            raise InputError(f"{name} unzips to more than the limit of {MAX_BYTES // 10**6} MB.")
        uncalculated = False
        for member in archive.infolist():
            with archive.open(member) as file:
                part = file.read(member.file_size)
            if b"<!ENTITY" in part.replace(b"\0", b""):
                raise InputError(f"{name} declares XML entities, which are refused.")
            uncalculated |= "worksheets/" in member.filename and bool(UNCALCULATED.search(part))
    if uncalculated:
        notes.append(
            f"Check: {name} has formulas with no saved result, which count as empty. Open it in a "
            "spreadsheet program and save it."
        )
    book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    grids, seen = [], [0]
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # the declared size may be wrong, or vast
        rows = ([_xlsx_value(cell) for cell in row] for row in sheet.iter_rows())
        grids.append(Grid(name, sheet.title, _filled(name, rows, seen)))
    return grids


def _xlsx_value(cell: Any) -> Any:
    is_percent = isinstance(cell.value, int | float) and "%" in (cell.number_format or "")
    return f"{cell.value * 100:.12g}%" if is_percent else cell.value


def _xls(name: str, content: bytes) -> list[Grid]:
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
    seen = [0]
    return [
        Grid(name, sheet.name, _filled(name, (map(value, row) for row in sheet.get_rows()), seen))
        for sheet in book.sheets()
    ]


def _filled(name: str, rows: Iterable[Iterable[Any]], seen: list[int]) -> Rows:
    """``seen`` counts the cells visited, across the sheets of one file."""
    filled: Rows = {}
    for number, row in enumerate(rows, 1):
        values = list(row)
        seen[0] += len(values) or 1
        if seen[0] > MAX_CELLS:
            raise InputError(f"{name} spans more than the limit of {MAX_CELLS:,} cells.")
        cells = {i: c for i, v in enumerate(values, 1) if v is not None and (c := _clean(v)) != ""}
        if cells:
            filled[number] = cells
    return filled


def _clean(value: Any) -> Cell:
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = str(value).translate(INVISIBLE).strip()
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.15g}"

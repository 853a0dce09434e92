"""Sheets out of xlsx, xls and ods files."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from coclib._checks import InputError
from coclib._files.grid import MAX_CELLS, CellBudget, Grid
from coclib._files.number_formats import parse_format
from coclib._files.remarks import Doubt, Remarks
from coclib._files.text import MAX_BYTES

# A formula with no saved result. One whose result is the empty text is marked t="str".
UNCALCULATED = re.compile(
    rb'<c\b(?![^>]*t="str")[^>]*><f\b[^<>]*(?:>[^<]*</f>|/>)(?:<v ?/>|<v></v>)?</c>'
)
MAX_VISITED = 20 * MAX_CELLS  # counting empty cells that only have a format


def unzipped(name: str, archive: zipfile.ZipFile) -> dict[str, bytes]:
    """The XML parts of a workbook, within the limit. Pictures do not count."""
    members = [m for m in archive.infolist() if "media/" not in m.filename]
    if sum(member.file_size for member in members) > MAX_BYTES:
        raise InputError(
            f"{name} unzips to more than the limit of {MAX_BYTES // 10**6} MB. Copy the sheets "
            "that you need into a new workbook."
        )
    parts = {}
    for member in members:
        with archive.open(member) as file:
            parts[member.filename] = file.read(member.file_size)
        if b"<!ENTITY" in parts[member.filename].replace(b"\0", b""):
            raise InputError(f"{name} declares XML entities, which are refused.")
    return parts


def read_xlsx(name: str, parts: dict[str, bytes], remarks: Remarks) -> list[Grid]:
    if any("worksheets/" in path and UNCALCULATED.search(part) for path, part in parts.items()):
        text = (
            f"{name} has formulas with no saved result, which count as empty. Open it in a "
            "spreadsheet program and save it."
        )
        remarks.append(Doubt("formulas have results", text))
    try:
        return _xlsx_grids(name, parts, styled=True)
    except (TypeError, ValueError, IndexError, KeyError) as error:
        if isinstance(error, InputError):
            raise
    # Many programs other than Excel write styles that openpyxl rejects.
    plain = {path: part for path, part in parts.items() if not path.endswith("styles.xml")}
    return _xlsx_grids(name, plain, styled=False)


def _xlsx_grids(name: str, parts: dict[str, bytes], *, styled: bool) -> list[Grid]:
    import openpyxl

    with zipfile.ZipFile(checked := io.BytesIO(), "w") as archive:
        for path, part in parts.items():
            archive.writestr(path, part)
    book = openpyxl.load_workbook(checked, read_only=True, data_only=True, keep_links=False)
    budget, visited = CellBudget(name), 0

    def rows(sheet: Any, grid: Grid) -> Iterator[list[Any]]:
        nonlocal visited
        sheet.reset_dimensions()  # the declared size may be wrong, or vast
        for cells in sheet.iter_rows():
            visited += len(cells) + 1
            if visited > MAX_VISITED:
                raise budget.spent()
            filled = [cell for cell in cells if cell.value is not None]
            row: list[Any] = [None] * (filled[-1].column if filled else 0)
            for cell in filled:
                value, place = cell.value, (cell.row, cell.column)
                if styled and cell.has_style:
                    value = _styled(grid, place, value, cell.number_format, cell.alignment.indent)
                row[cell.column - 1] = value
            yield row

    grids = [Grid(name, sheet.title, {}) for sheet in book.worksheets]
    for sheet, grid in zip(book.worksheets, grids):
        grid.raw.update(budget.collect(rows(sheet, grid)))
    return grids


def read_xls(name: str, content: bytes) -> list[Grid]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        ragged_rows=True,
        formatting_info=True,
        ignore_workbook_corruption=True,
    )

    def value(grid: Grid, place: tuple[int, int], cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        plain, style = cell.value, book.xf_list[cell.xf_index]
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < plain < 2e5:
            plain = xlrd.xldate_as_datetime(plain, book.datemode)
        code = book.format_map.get(style.format_key)
        return _styled(grid, place, plain, code and code.format_str, style.alignment.indent_level)

    def rows(sheet: Any, grid: Grid) -> Iterator[list[Any]]:
        for r, cells in enumerate(sheet.get_rows(), 1):
            while cells and cells[-1].value == "":
                cells.pop()
            yield [
                None if cell.value == "" else value(grid, (r, c), cell)
                for c, cell in enumerate(cells, 1)
            ]

    budget, grids = CellBudget(name), [Grid(name, sheet.name, {}) for sheet in book.sheets()]
    for sheet, grid in zip(book.sheets(), grids):
        grid.raw.update(budget.collect(rows(sheet, grid)))
    return grids


def _styled(grid: Grid, place: tuple[int, int], value: Any, code: str | None, indent: float) -> Any:
    """Record in the grid what a cell's style says, and return the value as it is meant."""
    if isinstance(value, str):
        if indent:
            grid.indents[place] = int(indent)
        return value.replace("_x000D_", " ")
    style = parse_format(code or "")
    if style.shown_in != 1:
        grid.shown_in[place] = style.shown_in
    if padded := style.padded(value):
        grid.padded[place] = padded
    return style.apply(value)


def read_ods(name: str, parts: dict[str, bytes]) -> list[Grid]:
    from python_calamine import CalamineWorkbook

    budget = CellBudget(name)
    if _ods_span(parts["content.xml"]) > MAX_CELLS:  # calamine would fill it all in
        raise budget.spent()
    with zipfile.ZipFile(checked := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", parts.get("META-INF/manifest.xml", b"<m/>"))
        archive.writestr("content.xml", _codes_as_text(_percentages_as_text(parts["content.xml"])))
    checked.seek(0)
    book = CalamineWorkbook.from_filelike(checked)
    return [
        Grid(name, title, budget.collect(book.get_sheet_by_name(title).to_python(False)))
        for title in book.sheet_names
    ]


def _percentages_as_text(xml: bytes) -> bytes:
    """calamine gives 12% as 0.12, which could pass for an amount."""
    return re.sub(
        rb'office:value-type="percentage" office:value="(-?[\d.]+(?:[eE][-+]?\d+)?)"',
        lambda m: b'office:value-type="string" office:string-value="%.12g%%"' % (float(m[1]) * 100),
        xml,
    )


def _codes_as_text(xml: bytes) -> bytes:
    """calamine would drop the zeros that a format puts before a number, as in 0012345."""
    return re.sub(
        rb'office:value-type="float" office:value="\d+"([^<>]*><text:p>(0\d+)</text:p>)',
        rb'office:value-type="string" office:string-value="\2"\1',
        xml,
    )


def _ods_span(xml: bytes) -> int:
    """The cells up to the last filled row and column of each sheet, with repeats written out."""
    total = rows = columns = height = width = 0
    for tag in re.finditer(
        rb"<[\w.-]*:?(table|table-row|(?:covered-)?table-cell)(?=[\s/>])[^>]*", xml
    ):
        repeat = re.search(rb"-repeated\s*=\s*[\"'](\d+)", tag[0])
        count = int(repeat[1][:12]) if repeat else 1
        if tag[1] == b"table":
            total, rows, height, width = total + height * width, 0, 0, 0
        elif tag[1] == b"table-row":
            rows, columns = rows + count, 0
        else:
            columns += count
            if b"value" in tag[0] or b"formula" in tag[0]:
                height, width = rows, max(width, columns)
    return total + height * width

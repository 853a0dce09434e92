"""Every file, whatever its kind, as tables."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from coclib._checks import InputError
from coclib._files.grid import Grid
from coclib._files.opening import Markup, open_file
from coclib._files.remarks import Doubt, Remarks
from coclib._files.text import key, read_bytes
from coclib.accounts.reading.choices.choices_file import Choices
from coclib.accounts.reading.layout.to_tables import lay_out
from coclib.accounts.reading.model import Table
from coclib.accounts.reading.sources.pdf import Document, read_pdf
from coclib.accounts.reading.sources.xbrl import is_xbrl, read_xbrl


def read_files(paths: Sequence[Path], choices: Choices) -> tuple[list[Table], Remarks]:
    remarks, grids, tagged = Remarks(), list[Grid](), list[Table]()
    documents: dict[str, Document] = {}
    names_differ = len({path.name for path in paths}) == len(paths)
    names = [path.name if names_differ else str(path) for path in paths]
    for name, content in zip(names, map(read_bytes, paths)):
        if content[:1024].lstrip().startswith(b"%PDF"):
            document = documents[name] = read_pdf(name, content, choices.page_numbers)
            grids += document.grids
            remarks += document.remarks
            continue
        opened = open_file(name, content, remarks, choices.encoding)
        if isinstance(opened, Markup) and is_xbrl(opened):
            table, said = read_xbrl(opened)
            tagged.append(table)
            remarks += said
        else:
            grids += opened.grids() if isinstance(opened, Markup) else opened
    if choices.pages and not documents:
        raise InputError(f"pages={choices.pages!r}, but none of the files is a PDF.")

    laid_out, said = lay_out(grids, choices)
    tables = [*tagged, *(_with_its_pdf(table, documents.get(table.file)) for table in laid_out)]
    empty = [name for name in names if all(table.file != name for table in tables)]
    tables += [Table(name, name, problem="no figures") for name in empty]
    tables.sort(key=lambda table: names.index(table.file))
    return tables, [*remarks, *said, *_about_the_firm(tables, choices.firm)]


def _with_its_pdf(table: Table, document: Document | None) -> Table:
    if not document:
        return table
    return replace(table, firm=table.firm or document.firm, notes=document.pages_with)


def _about_the_firm(tables: Sequence[Table], firm: str | None) -> Remarks:
    if not firm or any(
        t.firms or key(firm) in key(f"{t.place} {t.title} {t.firm}") for t in tables
    ):
        return []
    text = f"The files list no firms, and do not name {firm!r}. They were read as they are."
    return [Doubt("firms agree", text)]

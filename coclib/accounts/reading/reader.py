"""`read_statements`, and the steps from files to a firm's accounts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from coclib import _checks as check
from coclib._checks import InputError
from coclib._files.remarks import Doubt, Remarks
from coclib.accounts.items import LABELS
from coclib.accounts.reading.as_statements import as_statements, why_nothing
from coclib.accounts.reading.choices import rulings
from coclib.accounts.reading.choices.choices_file import (
    Choices,
    Typed,
    by_item_and_year,
    read_choices,
)
from coclib.accounts.reading.items import doubts, of_balance, of_income
from coclib.accounts.reading.items.merging import merge
from coclib.accounts.reading.model import Figures, Question, Statement, Table
from coclib.accounts.reading.sources.files import read_files
from coclib.accounts.reading.structure.trees import BALANCE, FLOWS, INCOME, statements
from coclib.accounts.statements import Statements

FINDINGS = {
    INCOME: of_income.findings,
    BALANCE: of_balance.findings,
    FLOWS: of_balance.of_cash_flows,
}


def read_statements(
    *paths: str | PathLike[str],
    firm: str | None = None,
    scale: float | None = None,
    mapping: Mapping[str, str | None] | None = None,
    figures: Typed | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    choices: str | PathLike[str] | None = None,
    pages: str | Sequence[int] | None = None,
) -> Statements:
    """Read one firm's annual accounts from spreadsheets, PDFs or filed accounts (XBRL).

    Rows are recognised by their names, and checked against the sums in the file. Whatever is in doubt
    comes as a warning, which says how to settle it. Most files need none of the options. Taught in
    Lecture 04; docs/file-formats.md has the details.

    Parameters
    ----------
    *paths
        One or more files, all of the same firm.
    firm
        The name of the firm to read, if a file holds many.
    scale
        What to multiply the amounts by, if the file does not say: 1000 for thousands.
    mapping
        A dict from a row's label, or its place ("row 7"), to an item. Write "+item" to add the row to
        that item, or None to leave the row out.
    figures
        A dict of items that you give yourself, in whole units. Each is an amount for the latest year,
        or a dict by year.
    decimal
        The decimal mark, "." or ",", if the file does not show which it uses.
    encoding
        Of a text file whose letters come out wrong, such as "cp1250".
    choices
        A file that holds all these options, as the workbench saves it.
    pages
        The pages of a PDF to read, such as "3-5, 9".

    Returns
    -------
    Statements
        In whole units of the currency. Its ``proof`` says how sure each figure is, its ``sources`` what
        became of every row, and its ``notes`` what was assumed.

    Examples
    --------
    >>> from coclib.classroom.course import course_root
    >>> firm = read_statements(course_root() / "casebook/data/example.csv")
    >>> firm.need("revenue", 2024)  # the file gives 5000, in thousands
    5000000.0
    """
    if not paths or not all(isinstance(path, str | PathLike) for path in paths):
        raise InputError("Name one or more files: read_statements('income.csv', 'balance.csv').")
    rows = {str(label): item or "" for label, item in (mapping or {}).items()}
    listed = pages if isinstance(pages, str | int | None) else ",".join(map(str, pages))
    typed = by_item_and_year(figures or {})
    given = Choices(scale, decimal, encoding, firm, rows, typed, str(listed or "") or None)
    if choices is not None:
        given = read_choices(Path(choices).expanduser()).overruled_by(given)
    found = read([Path(path).expanduser() for path in paths], given).need()
    for doubt in found.evidence.doubts:
        check.warn(str(doubt))
    return found


@dataclass(frozen=True)
class Reading:
    """All that was made of some files. Even if they gave no accounts, it has their rows to offer."""

    choices: Choices = field(default_factory=Choices)  # with each row under a name that lasts
    tables: Sequence[Table] = ()
    trees: Sequence[Statement] = ()
    figures: Figures = field(default_factory=dict)
    questions: Sequence[Question] = ()
    statements: Statements | None = None
    problem: InputError | None = None

    def need(self) -> Statements:
        if self.statements is None:
            raise self.problem or InputError("Nothing has been read.")
        return self.statements


def read(paths: Sequence[Path], choices: Choices) -> Reading:
    """Files become tables, tables become trees of sums, and the items are read off the trees."""
    reading = Reading(choices)
    try:
        tables, remarks = read_files(paths, choices)
        reading = replace(reading, tables=tables)
        ruled = rulings.find_rulings(tables, choices)
        usable = [table for table in tables if not table.problem and not table.unclear]
        trees = [tree for table in usable for tree in statements(table, ruled.roles)]
        reading = Reading(replace(choices, rows=dict(ruled.lasting)), tables, trees)
        reading = _with_items(reading, ruled, remarks)
    except InputError as error:
        return replace(reading, problem=error)
    reading.need().files = tuple(path.resolve() for path in paths)
    return reading


def _with_items(reading: Reading, ruled: rulings.Rulings, remarks: Remarks) -> Reading:
    merged = merge([FINDINGS[tree.kind](tree) for tree in reading.trees])
    best_first = [*(found.statement.table for found in merged.believed), *reading.tables]
    figures, about_choices = rulings.apply_rows(merged.figures, ruled, best_first)
    if not any(figure.values for item, figure in figures.items() if item in LABELS):
        raise why_nothing(reading.tables)
    figures = rulings.apply_figures(_without_stray_years(figures), reading.choices)

    year = doubts.latest_year(figures)
    settled = {*ruled.of.values()} | {item for item, f in figures.items() if year in f.typed}
    questions = [q for q in doubts.open_questions(merged, figures) if q.item not in settled]
    remarks = [
        *remarks,
        *merged.remarks,
        *doubts.about_statements(merged, figures),
        *doubts.about_questions(questions, year, reading.tables),
        *doubts.about_unknown_debt(figures),
        *doubts.about_tables_left_out(reading.tables, figures),
    ]
    remarks = [r for r in remarks if not (isinstance(r, Doubt) and r.about and r.about in settled)]
    remarks += [*ruled.doubts, *about_choices]
    found = as_statements(figures, reading.tables, reading.trees, merged, remarks)
    return replace(reading, figures=figures, questions=questions, statements=found)


def _without_stray_years(figures: Figures) -> Figures:
    """A cover page or a schedule may have a figure for a date after the accounts."""
    main = [figures[i].values for i in ("revenue", "total_assets", "net_income") if i in figures]
    last = max((year for values in main for year, value in values.items() if value), default=9999)
    return {
        item: replace(figure, values={y: v for y, v in figure.values.items() if y <= last})
        for item, figure in figures.items()
    }

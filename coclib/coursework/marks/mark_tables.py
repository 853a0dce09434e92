"""The marks as tables: a row for each answer, and a row for each student."""

import io
from collections.abc import Sequence
from datetime import datetime

from xlsxwriter import Workbook

from coclib._files.sheet_writer import plain_text
from coclib.coursework.marks.marking import ALL_WRONG, Marking, Result
from coclib.coursework.review_flags import as_lines

Rows = list[Sequence[object]]
# Each heading, with its column's width in a workbook.
ANSWERS = {"student_id": 16, "name": 26, "exercise": 14, "title": 30, "answer": 14, "expected": 12}
ANSWERS |= {"status": 13, "mark": 7, "feedback": 70, "file": 50}
TOTALS = {"student_id": 16, "name": 26, "total": 8, "out_of": 8, "status": 13, "look_at": 110}


def answer_rows(marking: Marking) -> Rows:
    rows: Rows = [list(ANSWERS)]
    for result in marking.results:
        unseen = [flag for flag in result.flags if flag.text != ALL_WRONG]  # the rows show that
        for n, mark in enumerate(result.marks):
            # What concerns the whole sheet goes in the student's first row.
            codes = (mark.task.code, "") if n == 0 else (mark.task.code,)
            looks = [f"Look: {flag.sentence}" for flag in unseen if flag.code in codes]
            feedback = " ".join(filter(None, [mark.feedback, *dict.fromkeys(looks)]))
            who, task = (result.student.id, result.student.name), mark.task
            judged = (mark.answer, task.expected, mark.status, mark.points)
            rows.append([*who, task.code, task.title, *judged, feedback, "; ".join(mark.files)])
    flags = [flag for result in marking.results for flag in result.flags] + marking.ownerless
    return rows + [[*[""] * 6, "not marked", "", f.text, f.file] for f in flags if f.is_unmarked]


def total_rows(marking: Marking) -> Rows:
    rows: Rows = [list(TOTALS)]
    for result in marking.results:
        total = result.total if result.has_total else ""
        who, looks = (result.student.id, result.student.name), "\n".join(as_lines(result.flags))
        rows.append([*who, total, result.out_of, _status(result), looks])
    return rows + [
        ["", "", "", "", "not marked", "\n".join(as_lines([f]))] for f in marking.ownerless
    ]


def _status(result: Result) -> str:
    if result.flags:
        return "look" if result.has_total else "not marked"
    return "marked" if result.has_total else "not returned"


def as_workbook(marking: Marking) -> bytes:
    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # the same marks, the same bytes
        heading = book.add_format({"bold": True, "bottom": 1})
        look = {"valign": "top", "text_wrap": True}
        number, text = book.add_format(look), book.add_format(look | {"quote_prefix": True})
        tables = {
            "Totals": (TOTALS, total_rows(marking)),
            "Answers": (ANSWERS, answer_rows(marking)),
        }
        for title, (widths, rows) in tables.items():
            sheet = book.add_worksheet(title)
            sheet.freeze_panes(1, 2)
            sheet.autofilter(0, 0, len(rows) - 1, len(widths) - 1)
            for column, width in enumerate(widths.values()):
                sheet.set_column(column, column, width)
            for r, row in enumerate(rows):
                for c, cell in enumerate(row):
                    if not isinstance(cell, str):
                        sheet.write_number(r, c, cell, number)
                    elif cell:
                        sheet.write_string(r, c, plain_text(cell), text if r else heading)
    return content.getvalue()

"""A page of feedback for each student, zipped as Moodle's upload of feedback files wants them."""

import io
import re
import zipfile
from collections.abc import Mapping

from coclib.coursework.csv_and_pages import web_page
from coclib.coursework.marks.marking import Result
from coclib.coursework.problem_set import folder_name
from coclib.coursework.students import Student


def feedback_zip(results: list[Result], participants: Mapping[Student, str]) -> tuple[bytes, str]:
    """The archive, and what to say of it. ``participants`` are Moodle's numbers, from a worksheet."""
    content, pages, unnumbered = io.BytesIO(), 0, 0
    with zipfile.ZipFile(content, "w") as archive:
        for number, result in enumerate(results, 1):
            if not result.has_total:
                continue
            student = result.student
            participant = participants.get(student) or result.participant or student.participant
            folder = (
                _moodle_folder(student, participant)
                if participant
                else folder_name(number, student)
            )
            page = web_page("Cost of capital: feedback", "feedback.html", result=result)
            archive.writestr(zipfile.ZipInfo(f"{folder}/feedback.html"), page, zipfile.ZIP_DEFLATED)
            pages, unnumbered = pages + 1, unnumbered + (not participant)
    said = f"a page for each of {pages} students"
    if unnumbered:
        said += (
            f". Moodle will not take {unnumbered} of them, for want of its participant numbers: "
            "its grading worksheet, given with --gradebook, has these"
        )
    return content.getvalue(), said


def _moodle_folder(student: Student, participant: str) -> str:
    """Moodle splits it at the underscores, and goes by the number alone.

    >>> _moodle_folder(Student("1", "../Zoë_Østrand"), "7002")
    'Zoë Østrand_7002_assignsubmission_file_'
    """
    name = " ".join(re.findall(r"[^\W_]+", student.name))[:60].strip() or "Participant"
    return f"{name}_{int(participant)}_assignsubmission_file_"

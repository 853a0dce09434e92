"""What `coclib problems` and `coclib mark` do, and what they say."""

import sys
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from coclib._checks import InputError
from coclib._files.writing import keep_aside, refuse_inputs, write_whole
from coclib.coursework.csv_and_pages import as_csv
from coclib.coursework.marks import corrections, mark_tables
from coclib.coursework.marks.feedback import feedback_zip
from coclib.coursework.marks.gradebooks import Gradebook
from coclib.coursework.marks.marking import Marking, mark
from coclib.coursework.returns.downloads import gather
from coclib.coursework.returns.named_owners import owners_given
from coclib.coursework.returns.owners import Owners
from coclib.coursework.returns.uploaders import Uploaders
from coclib.coursework.review_flags import as_lines
from coclib.coursework.setting.choosing import choose, with_points
from coclib.coursework.setting.class_list import read_class_list
from coclib.coursework.setting.set_file import RECORD, read_set
from coclib.coursework.setting.set_folder import write_problem_set
from coclib.coursework.students import Directory


def set_problems(options: Namespace) -> None:
    chosen = with_points(
        choose(options.lectures, options.exercises, options.course), options.points
    )
    listed = read_class_list(options.class_list, options.id_column)
    print(*listed.summary(), sep="\n")
    students = listed.students
    write_problem_set(options.output, students, chosen, options.resit, options.scale_marks or 0)
    print(f"Wrote {len(chosen)} exercises for each of {len(students)} students to {options.output}")
    print("Hand out the folders in students/. Keep key.csv and set.json to yourself.")


def mark_returned(options: Namespace) -> None:
    outputs = _outputs(options)
    problems = read_set(options.folder, options.course)
    if options.scale_marks is not None:
        problems = replace(problems, scale_marks=options.scale_marks)
    directory = Directory(problems.tasks)
    gradebook = options.gradebook and Gradebook(options.gradebook, directory, options.column)
    given = [path for path in (options.gradebook, options.corrections) if path]
    files = gather(options.sheets, leave_out=[*given, *filter(None, [outputs.get("gradebook")])])
    uploaders = Uploaders(directory, files, gradebook.accounts if gradebook else {})
    ruled = owners_given(options.owner, files, directory)
    marking = mark(problems, files, Owners(problems, directory, uploaders, ruled))
    notes = [*problems.notes]
    if options.corrections:
        notes += corrections.correct(marking.results, options.corrections, directory)
    if not any(result.was_returned for result in marking.results):
        _list_flags(marking)
        raise InputError("No answer sheet of this set was found, so nothing was written.")
    made = _files(marking, outputs, gradebook)
    inputs = [
        *given,
        options.folder / RECORD,
        options.folder / "key.csv",
        *_students_files(marking),
    ]
    _write({outputs[kind]: content for kind, (content, _) in made.items()}, inputs)
    notes += [f"Wrote {outputs[kind]}: {summary}." for kind, (_, summary) in made.items()]
    print(*(f"{r.student.id!r}: {r.score}" for r in marking.results), *notes, sep="\n")
    _list_flags(marking, gradebook.notes if gradebook else [])
    if not marking.has_totals:
        raise InputError("Not one answer could be marked.")


def _outputs(options: Namespace) -> dict[str, Path]:
    """The files to be written, by kind."""
    marks: Path = options.output
    if marks.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError(f"{marks.name}: the name of the marks file must end in .csv or .xlsx.")
    if options.feedback and options.feedback.suffix.lower() != ".zip":
        raise InputError(f"--feedback {options.feedback}: the name must end in .zip.")
    if options.column and not options.gradebook:
        raise InputError("--column names a column of the file that is given with --gradebook.")
    outputs = {"marks": marks}
    if marks.suffix.lower() == ".csv":
        outputs["totals"] = marks.with_stem(f"{marks.stem}-totals")
    if options.gradebook:
        outputs["gradebook"] = marks.with_name(f"{marks.stem}-gradebook.csv")
    if options.feedback:
        outputs["feedback"] = options.feedback
    for path in outputs.values():
        if path.is_dir() or not path.parent.is_dir():
            raise InputError(f"{path} cannot be written: name a file in a folder that exists.")
    return outputs


def _files(
    marking: Marking, outputs: dict[str, Path], gradebook: Gradebook | None
) -> dict[str, tuple[bytes, str]]:
    """By kind: the content, and what to say of it."""
    if "totals" in outputs:
        made = {
            "marks": (as_csv(mark_tables.answer_rows(marking)), "a row for each answer"),
            "totals": (as_csv(mark_tables.total_rows(marking)), "a row for each student"),
        }
    else:
        made = {"marks": (mark_tables.as_workbook(marking), "the totals, and every answer")}
    if gradebook and marking.has_totals:
        made["gradebook"] = gradebook.filled(marking.results)
    if "feedback" in outputs and marking.has_totals:
        made["feedback"] = feedback_zip(
            marking.results, gradebook.participants if gradebook else {}
        )
    return made


def _students_files(marking: Marking) -> set[Path]:
    """The files that students handed in, and the archives and folders around them."""
    names = {name for result in marking.results for m in result.marks for name in m.files}
    names |= {flag.file for result in marking.results for flag in result.flags}
    names |= {flag.file for flag in marking.ownerless}
    return {place for name in names for place in (Path(name), *Path(name).parents)}


def _write(contents: dict[Path, bytes], inputs: list[Path]) -> None:
    for path in contents:
        refuse_inputs(path, inputs)
    for path, content in contents.items():
        if path.is_file() and path.read_bytes() != content:
            keep_aside(path)
        write_whole(path, content)


def _list_flags(marking: Marking, of_gradebook: Sequence[str] = ()) -> None:
    groups = {f"{r.student}, {r.score}": as_lines(r.flags) for r in marking.results if r.flags}
    groups |= {"Files of no known student": as_lines(marking.ownerless)}
    groups |= {"The gradebook": list(of_gradebook)}
    lines = ["\n  ".join([heading, *texts]) for heading, texts in groups.items() if texts]
    if lines:
        sys.stdout.flush()
        print("Warning: look at these before the marks go out.", *lines, sep="\n", file=sys.stderr)

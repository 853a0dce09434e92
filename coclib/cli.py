"""The ``coclib`` command. Each sub-command imports what it needs, so that start-up is quick."""

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from coclib._checks import InputError, RangeWarning
from coclib._course import FIRST_LECTURE, copy_course, course_root
from coclib._files import refuse_inputs, write_whole

if TYPE_CHECKING:
    from coclib.accounts import Statements


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    split = words.index("--") if words[:1] == ["lab"] and "--" in words else len(words)
    options = _parser().parse_args(words[:split])
    options.for_jupyter = words[split + 1 :]
    try:
        with warnings.catch_warnings(action="always", category=RangeWarning):
            warnings.showwarning = lambda message, *_, **__: _say(f"Warning: {message}")
            options.run(options)
    except InputError as error:
        _say(f"coclib: {error}")
        return 1
    except OSError as error:
        _say(f"coclib: {error.filename or 'error'}: {error.strerror or error}")
        return 1
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="coclib", description="A course on the cost of capital of private firms."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    lab = commands.add_parser(
        "lab",
        help="copy the course to a folder and open it in JupyterLab",
        epilog="Files that you have changed are kept. Options after -- go to JupyterLab.",
    )
    lab.add_argument("folder", nargs="?", type=Path, default=Path("coclib-course"), metavar="DIR")
    lab.add_argument("--no-launch", action="store_true", help="copy, but do not open JupyterLab")
    lab.set_defaults(run=_lab)

    files = argparse.ArgumentParser(add_help=False)
    files.add_argument("--scale", type=float, metavar="N", help="1000 if amounts are in thousands")
    files.add_argument("--decimal", choices=[".", ","], metavar="MARK", help=". or , in amounts")
    files.add_argument("--encoding", help="of a text file, such as cp1250")
    files.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="LABEL=ITEM",
        help="take a row as an item; with nothing after the =, leave it out",
    )

    read = commands.add_parser("read", parents=[files], help="print what is understood, as CSV")
    read.add_argument("files", nargs="+", type=Path, metavar="FILE", help="one firm's accounts")
    read.add_argument("--explain", action="store_true", help="also list the rows left out, and why")
    read.set_defaults(run=_read)

    report = commands.add_parser("report", parents=[files], help="run every method on one firm")
    report.add_argument("files", nargs="*", type=Path, metavar="FILE", help="one firm's accounts")
    report.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="an .html, .xlsx or .json file"
    )
    report.add_argument(
        "--sector", help="industrial, construction, real_estate, commercial or services"
    )
    report.add_argument("--industry", help="of the listed comparables, such as machinery")
    report.add_argument("--assumptions", type=Path, metavar="FILE", help="a TOML file")
    report.add_argument(
        "--write-assumptions", type=Path, metavar="FILE", help="write one to start from"
    )
    report.set_defaults(run=_report)

    course = argparse.ArgumentParser(add_help=False)
    course.add_argument(
        "--course", type=Path, metavar="DIR", help="your own edited copy of the course"
    )

    problems = commands.add_parser(
        "problems", parents=[course], help="write each student's problem set"
    )
    problems.add_argument(
        "class_list", type=Path, metavar="CLASS", help="a CSV or Excel class list"
    )
    problems.add_argument(
        "--lectures", nargs="+", required=True, metavar="N", help="such as 01 02 tentex"
    )
    problems.add_argument("--id-column", metavar="HEADING", help="if it is not found by itself")
    problems.add_argument(
        "-o", "--output", type=Path, required=True, metavar="SET", help="a new folder"
    )
    problems.set_defaults(run=_problems)

    mark = commands.add_parser("mark", parents=[course], help="mark returned answer sheets")
    mark.add_argument("folder", type=Path, metavar="SET", help="the folder that `problems` wrote")
    mark.add_argument(
        "sheets", nargs="+", type=Path, metavar="RETURNED", help="sheets, or folders of them"
    )
    mark.add_argument("-o", "--output", type=Path, required=True, metavar="CSV")
    mark.set_defaults(run=_mark)
    return parser


def _say(text: str) -> None:
    print(text, file=sys.stderr)


def _statements(options: argparse.Namespace) -> "Statements":
    from coclib.accounts import read_statements
    from coclib.accounts.reading.labels import parse_mapping

    how = {"scale": options.scale, "decimal": options.decimal, "encoding": options.encoding}
    return read_statements(*options.files, mapping=parse_mapping(options.map), **how)


def _read(options: argparse.Namespace) -> None:
    statements = _statements(options)
    frame = statements.frame.dropna(axis=1, how="all")
    frame.to_csv(sys.stdout, float_format="%.15g", lineterminator="\n")
    for where, label, item, note in statements.sources.itertuples(index=False):
        if item or options.explain:
            _say(f"{where}: {label!r} -> {item or 'left out'}" + f" ({note})" * bool(note))
    for item, formula in statements.derived.items():
        _say(f"Derived: {item} = {formula}")
    for note in statements.notes:
        if not note.startswith("Check: "):  # those have been given as warnings
            _say(f"Note: {note}")
    if (left_out := (statements.sources["item"] == "").sum()) and not options.explain:
        _say(f"{left_out} rows were left out; --explain lists them.")


def _report(options: argparse.Namespace) -> None:
    from coclib.report import Assumptions, make_report, read_assumptions

    if not options.files and (options.output or not options.write_assumptions):
        raise InputError("Name the files of accounts: coclib report FILE... -o report.html")
    given = read_assumptions(options.assumptions) if options.assumptions else Assumptions()
    chosen = {name: getattr(options, name) for name in ("sector", "industry")}
    given = given._chosen("The command line", {k: v for k, v in chosen.items() if v is not None})
    if options.write_assumptions and options.write_assumptions.exists():
        raise InputError(f"{options.write_assumptions} exists. Choose another name.")
    if options.files:
        report = make_report(_statements(options), given)
        if options.output:
            refuse_inputs(options.output.expanduser(), filter(None, [options.assumptions]))
            report.save(options.output)
        print(f"Wrote {options.output}" if options.output else report)
    if options.write_assumptions:
        write_whole(options.write_assumptions, given.to_toml().encode())
        print(f"Wrote {options.write_assumptions}")


def _problems(options: argparse.Namespace) -> None:
    from coclib.coursework.class_list import read_class_list
    from coclib.coursework.setting import write_problem_set

    students = read_class_list(options.class_list, options.id_column)
    count = write_problem_set(students, options.lectures, options.output, options.course)
    print(f"Wrote {count} exercises for each of {len(students)} students to {options.output}")
    print("Hand out the folders in students/. Keep key.csv and set.json to yourself.")


def _mark(options: argparse.Namespace) -> None:
    from coclib.coursework.marking import mark

    for line in mark(options.folder, options.sheets, options.output, options.course):
        print(line)
    print(f"Wrote {options.output}")


def _lab(options: argparse.Namespace) -> None:
    folder = options.folder.expanduser().resolve()
    if folder.is_file():
        raise InputError(f"{folder} is a file. Name a folder for the course.")
    copied = copy_course(course_root(), folder)
    print(f"The course is in {folder} ({len(copied.added)} added, {len(copied.updated)} updated).")
    for name in copied.kept:
        print(f"Kept your changed {name}")
    if copied.kept:
        print("For a fresh copy of a file, rename yours and run this command again.")
    if options.no_launch:
        return
    from jupyterlab.labapp import LabApp

    sys.stdout.flush()
    os.chdir(folder)
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    start = f"--LabApp.default_url=/lab/tree/{FIRST_LECTURE}"
    LabApp.launch_instance([start, *as_root, *options.for_jupyter])

"""The ``coclib`` command. Each sub-command imports what it needs, so that start-up is quick."""

import argparse
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from coclib._checks import InputError
from coclib._course import FIRST_LECTURE, copy_course, course_root


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    split = words.index("--") if words[:1] == ["lab"] and "--" in words else len(words)
    options = _parser().parse_args(words[:split])
    options.for_jupyter = words[split + 1 :]
    try:
        options.run(options)
    except InputError as error:
        print(f"coclib: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"coclib: {error.filename or 'error'}: {error.strerror or error}", file=sys.stderr)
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
    return parser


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

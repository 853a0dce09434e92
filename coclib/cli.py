"""The ``coclib`` command. Each sub-command imports what it needs, so that start-up is quick."""

import argparse
import codecs
import glob
import io
import math
import os
import sys
import unicodedata
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from coclib._checks import InputError, RangeWarning
from coclib._files.writing import refuse_inputs, write_whole
from coclib.coursework.options import add_coursework_commands

if TYPE_CHECKING:
    from coclib.accounts import Statements
    from coclib.report.open_firm import OpenFirm


ASSUMED = [
    "sector",
    "industry",
    "country",
    "basis",
    "plan",
    "peers",
    "valuation_date",
    "stake",
    "listed",
]
PLAINER = str.maketrans(
    {"–": "-", "−": "-", "†": "*", "×": "x", "“": '"', "”": '"', "’": "'", "€": "EUR", "£": "GBP"}
)


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = unicodedata.normalize("NFKD", error.object[error.start : error.end].translate(PLAINER))
    return "".join(
        c if c.isascii() else "?" for c in text if not unicodedata.combining(c)
    ), error.end


codecs.register_error("coclib", _in_ascii)


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    split = words.index("--") if words[:1] == ["lab"] and "--" in words else len(words)
    for stream in (sys.stdout, sys.stderr):  # a pipe's code page may lack some characters
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="coclib")
    options = _parser().parse_args(words[:split])
    options.for_jupyter = words[split + 1 :]
    for name in {"files", "sheets"} & vars(options).keys():
        setattr(options, name, _expanded(getattr(options, name)))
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
    except KeyboardInterrupt:
        _say("coclib: stopped.")
        return 130
    return 0


def _expanded(paths: list[Path]) -> list[Path]:
    """Windows leaves *.csv to the program."""
    found: list[Path] = []
    for path in paths:
        matches = [] if os.path.exists(path) else sorted(glob.glob(str(path)))
        found += map(Path, matches or [str(path)])
    return found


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
    lab.add_argument("folder", nargs="?", type=Path, metavar="DIR")
    lab.add_argument("--no-launch", action="store_true", help="copy, but do not open JupyterLab")
    lab.set_defaults(run=_lab)

    files = argparse.ArgumentParser(add_help=False)
    files.add_argument("--firm", metavar="NAME", help="one firm out of a file of many")
    files.add_argument("--pages", metavar="3-5,9", help="of a PDF, if the wrong ones were read")
    files.add_argument("--scale", type=float, metavar="N", help="1000 if amounts are in thousands")
    files.add_argument("--decimal", choices=[".", ","], metavar="MARK", help=". or , in amounts")
    files.add_argument("--encoding", help="of a text file, such as cp1250")
    files.add_argument(
        "--map",
        action="append",
        default=[],
        metavar="LABEL=ITEM",
        help="take a row, by label or place, as an item; =+ITEM adds it; = alone leaves it out",
    )
    files.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="ITEM[:YEAR]=AMOUNT",
        help="give a figure, in whole units; by default for the latest year",
    )
    files.add_argument(
        "--choices", type=Path, metavar="FILE", help="these options, as saved before"
    )
    files.add_argument("--write-choices", type=Path, metavar="FILE", help="save these options")

    read = commands.add_parser("read", parents=[files], help="print what is understood, as CSV")
    read.add_argument("files", nargs="+", type=Path, metavar="FILE", help="one firm's accounts")
    read.add_argument("--explain", action="store_true", help="also list the rows left out, and why")
    read.set_defaults(run=_read)

    report = commands.add_parser(
        "report", parents=[files], help="reach a rate and a value for one firm"
    )
    report.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="one firm's accounts, or its .firm file"
    )
    report.add_argument(
        "-o", "--output", type=Path, metavar="OUT", help="an .html, .xlsx or .json file"
    )
    report.add_argument(
        "--sector", help="industrial, construction, real_estate, commercial or services"
    )
    report.add_argument("--industry", help="of the listed comparables, such as machinery")
    report.add_argument("--country", help="its English name or two-letter code")
    report.add_argument(
        "--basis", help="market, for a buyer; or owner, for one with no other wealth"
    )
    report.add_argument("--plan", type=Path, metavar="FILE", help="your own plan, year by year")
    report.add_argument(
        "--write-plan", type=Path, metavar="FILE", help="write one to start from: .xlsx or .csv"
    )
    report.add_argument("--peers", type=Path, metavar="FILE", help="your own comparables")
    report.add_argument("--valuation-date", metavar="DATE", help="such as 2026-06-30")
    report.add_argument("--stake", type=float, metavar="SHARE", help="0.3 for 30%% of the shares")
    report.add_argument(
        "--listed", action="store_true", default=None, help="value it as if its shares traded"
    )
    report.add_argument("--list", choices=["country", "industry"], help="print the known names")
    report.add_argument("--tables", type=Path, metavar="DIR", help="your own market tables")
    report.add_argument("--write-tables", type=Path, metavar="DIR", help="write them to start from")
    report.add_argument("--assumptions", type=Path, metavar="FILE", help="a TOML file")
    report.add_argument(
        "--write-assumptions", type=Path, metavar="FILE", help="write one to start from"
    )
    report.set_defaults(run=_report)

    add_coursework_commands(commands)
    return parser


def _say(text: str) -> None:
    print(text, file=sys.stderr)


def _saved_firm(paths: Sequence[Path]) -> "OpenFirm | None":
    """The firm, if its file from the workbench was named in place of accounts."""
    for path in (path.expanduser() for path in paths):
        if path.suffix.lower() == ".firm":
            from coclib.report.firm_file import read_firm
            from coclib.report.open_firm import open_firm

            if paths[1:]:
                raise InputError(f"{path.name} is a whole firm. Name no other file with it.")
            return open_firm(read_firm(path.name, path))
    return None


def _statements(options: argparse.Namespace, saved: "OpenFirm | None") -> "Statements":
    from coclib.accounts.reading import reader
    from coclib.accounts.reading.choices import choices_file as choices

    rows = {label: item or "" for label, item in choices.parse_mapping(options.map).items()}
    settings = {name: getattr(options, name) for name in choices.SETTINGS}
    given = choices.Choices(**settings, rows=rows, figures=choices.parse_figures(options.set))
    if options.choices:
        given = choices.read_choices(options.choices.expanduser()).overruled_by(given)
    if options.write_choices and options.write_choices.exists():
        raise InputError(f"{options.write_choices} exists. Choose another name.")
    if saved:
        if given.firm not in (None, saved.firm.choices.firm):
            raise InputError(f"This file is for {saved.firm.name} alone. Leave --firm out.")
        saved = saved.but(choices=saved.firm.choices.overruled_by(given))
        reading, statements = saved.reading, saved.statements
    else:
        reading = reader.read([path.expanduser() for path in options.files], given)
        statements = reading.need()
    if options.write_choices:
        write_whole(options.write_choices, reading.choices.to_toml().encode())
    return statements


def _warn_of_doubts(statements: "Statements") -> None:
    for doubt in statements.evidence.doubts:
        _say(f"Warning: {doubt}")


def _read(options: argparse.Namespace) -> None:
    from coclib.accounts.reading.as_statements import how_sure
    from coclib.accounts.reading.items.doubts import KEY_ITEMS

    statements = _statements(options, _saved_firm(options.files))
    frame = statements.frame.dropna(axis=1, how="all")
    frame.to_csv(sys.stdout, float_format="%.15g", lineterminator="\n")
    for where, label, item, note in statements.sources.itertuples(index=False):
        if item or options.explain:
            remark = f" ({note})" if note else ""
            _say(f"{where}: {label!r} -> {item or 'left out'}{remark}")
    for item, formula in statements.derived.items():
        _say(f"Derived: {item} = {formula}")
    for note in statements.evidence.notes:
        _say(f"Note: {note.text}")
    if (left_out := (statements.sources["item"] == "").sum()) and not options.explain:
        _say(f"{left_out} rows were left out; --explain lists them.")
    if missing := [item for item in KEY_ITEMS if math.isnan(statements.get(item))]:
        _say(f"Not found for {statements.years[-1]}: {', '.join(missing)}.")
    for sentence in how_sure(statements, names={}):
        _say(f"{statements.years[-1]}. {sentence}")
    if len(checks := statements.checks):
        failed = ", ".join(map(str, checks.loc[~checks["passed"], "year"].unique()))
        passed = f"{checks['passed'].sum()} of {len(checks)} passed"
        _say(f"Checks: {passed}{failed and f'; not all in {failed}'}.")
    else:
        _say("Checks: these figures allow none.")
    _warn_of_doubts(statements)


def _report(options: argparse.Namespace) -> None:
    from coclib.report import Assumptions, make_report, read_assumptions
    from coclib.report.assumptions import inputs_for, overruled
    from coclib.report.own.market_tables import write_tables
    from coclib.report.own.plan_template import write_template

    other_work = options.write_assumptions or options.write_tables or options.list
    if not options.files and (options.output or options.write_plan or not other_work):
        raise InputError("Name the files of accounts: coclib report FILE... -o report.html")
    given = read_assumptions(options.assumptions) if options.assumptions else Assumptions()
    if saved := _saved_firm(options.files):
        given = overruled(saved.assumptions(), given.values, given.sources, given.tables)
    if options.tables:
        given = overruled(given, {}, {}, options.tables)
    if options.list:
        market = given.loaded.market
        names = {"country": market.country_names, "industry": market.industry_names.values()}
        print(*names[options.list], sep="\n")
    chosen = {name: value for name in ASSUMED if (value := getattr(options, name)) is not None}
    given = overruled(given, chosen, dict.fromkeys(chosen, "The command line"))
    if options.write_assumptions and options.write_assumptions.exists():
        raise InputError(f"{options.write_assumptions} exists. Choose another name.")
    if options.files:
        report = make_report(_statements(options, saved), given)
        _warn_of_doubts(report.statements)
        if options.output:
            inputs = filter(None, [options.assumptions, options.choices, *options.files])
            refuse_inputs(options.output.expanduser(), inputs)
            report.save(options.output)
            print(f"Wrote {options.output}")
        elif not options.write_plan:
            print(report)
        if options.write_plan:
            write_template(inputs_for(report.statements, given), options.write_plan.expanduser())
            print(f"Wrote {options.write_plan}. Change its figures, and pass it to --plan.")
    if options.write_assumptions:
        text = saved.as_toml(given) if saved else given.to_toml()
        write_whole(options.write_assumptions, text.encode())
        print(f"Wrote {options.write_assumptions}")
    if options.write_tables:
        write_tables(options.write_tables.expanduser())
        print(
            f"Wrote {options.write_tables}. Change the figures and the date, and pass it to --tables."
        )


def _lab(options: argparse.Namespace) -> None:
    from coclib.classroom.course import FIRST_LECTURE, copy_course, course_folder, course_root

    folder = course_folder(options.folder)
    if folder.is_file():
        raise InputError(f"{folder} is a file. Name a folder for the course.")
    copied = copy_course(course_root(), folder)
    print(f"The course is in {folder} ({len(copied.added)} added, {len(copied.updated)} updated).")
    for name in copied.kept:
        print(
            f"Kept your changed {name}{' (there is a newer one)' if name in copied.outdated else ''}"
        )
    for sentence in copied.replaced:
        print(sentence)
    if copied.kept:
        print("For a fresh copy of a file, rename yours and run this command again.")
    if options.no_launch:
        return
    from jupyterlab.labapp import LabApp

    sys.stdout.flush()
    os.chdir(folder)
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    start = f"--LabApp.default_url=/lab/tree/{FIRST_LECTURE}"
    LabApp.launch_instance([start, "--CourseServer.enabled=True", *as_root, *options.for_jupyter])

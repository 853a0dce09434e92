"""What earlier releases offered and wrote still works.

`released/` holds the first one's files, unchanged, and `released/second/` the second one's.
Each `names.json` is what `public_names.py` prints for that release: commits 5b71fe7 and 5e1e86b.
"""

import copy
import csv
import json
import re
import shutil

import openpyxl
import pytest

from coclib.accounts import read_statements
from coclib.classroom.course import RECORD, copy_course
from coclib.classroom.notebook import exercise_files, load_exercises
from coclib.cli import main
from coclib.report import Assumptions, make_report, read_assumptions
from tests.course import ROOT
from tests.public_names import breaks, offered

RELEASED = ROOT / "tests/released"
ANSWERS = json.loads((RELEASED / "second/answers.json").read_text())
FIRM = read_statements(ROOT / "casebook/data/example.csv")
each_release = pytest.mark.parametrize(
    "folder", [RELEASED, RELEASED / "second"], ids=["first", "second"]
)


def paths(node, path=()):
    if isinstance(node, dict):
        for key, inner in node.items():
            yield (*path, key)
            yield from paths(inner, (*path, key))
    elif isinstance(node, list):
        for inner in node:
            yield from paths(inner, (*path, "[]"))


@pytest.fixture(scope="module")
def today():
    return offered()


@each_release
def test_every_name_argument_option_and_exercise_code_is_still_offered(today, folder):
    assert list(breaks(json.loads((folder / "names.json").read_text()), today)) == []


@pytest.mark.parametrize(
    "old, new, is_broken",
    [
        ("(a, b=..., *, c, d=...)", "(a, b=..., e=..., *, d=..., c=..., f=...)", False),
        ("(a, *, b)", "(a, b)", False),
        ("(a, b)", "(b, a)", True),
        ("(a, b=...)", "(a)", True),
        ("(a, b=...)", "(a, c=..., b=...)", True),
        ("(a, b=...)", "(a, b)", True),
        ("(a, b)", "(a, *, b)", True),
        ("(a, b)", "(a, /, b)", True),
        ("(*, a=...)", "(**values)", True),
        ("(a)", "(a, *, b)", True),
        ("(*paths)", "(first=..., *paths)", True),
        ("(a, **values)", "(a)", True),
        ("()", "", True),
        ("", "()", True),
    ],
)
def test_the_record_knows_which_change_of_arguments_breaks_a_call(old, new, is_broken):
    then, now = ({"library": {"f": text}, "command": {}} for text in (old, new))
    assert any(breaks(then, now)) == is_broken


def test_the_record_knows_a_lost_name_a_narrower_option_and_a_moved_exercise(today):
    now = copy.deepcopy(today)
    del now["library"]["coclib.report.make_report().save"]
    now["command"]["coclib read --decimal"]["choices"] = ["."]
    now["command"]["coclib read argument 1"]["values"] = [1]
    now["command"]["coclib report -o"]["required"] = True
    now["command"]["coclib lab --key"] = now["command"]["coclib report -o"]
    now["exercises"]["01-1"] = now["exercises"]["01-2"]
    assert [re.split(" is | was ", found)[0] for found in breaks(today, now)] == [
        "coclib.report.make_report().save",
        "coclib read --decimal",
        "coclib read argument 1",
        "coclib report -o",
        "01-1",
        "coclib lab --key",
    ]


@pytest.mark.parametrize(
    "option, values",
    [
        ("--sector", "industrial construction real_estate commercial services"),
        ("--basis", "market owner"),
    ],
)
def test_the_values_that_only_an_options_help_listed_are_still_taken(option, values):
    for value in values.split():
        assert main(["report", str(ROOT / "casebook/data/example.csv"), option, value]) == 0


@each_release
def test_assumptions_keep_their_meaning_and_the_json_its_keys(folder):
    given = read_assumptions(folder / "assumptions.toml")
    now, then = make_report(FIRM, given).to_dict(), json.loads((folder / "report.json").read_text())
    assert set(paths(then)) - set(paths(now)) == set()
    for key in given.values:
        assert now["assumptions"][key]["value"] == then["assumptions"][key]["value"]

    measured = {"unlevered_beta": 1.0844}  # the default is now drawn towards all industries'
    methods = make_report(FIRM, Assumptions(**measured | given.values)).to_dict()["methods"]
    for method in ("capm", "total_beta", "build_up"):
        rates = [found[method]["unlevered_cost"] for found in (methods, then["methods"])]
        assert rates[0] == pytest.approx(rates[1], abs=5e-4), method


def test_every_assumption_that_a_report_listed_can_still_be_given():
    then = json.loads((RELEASED / "second/report.json").read_text())["assumptions"]
    for key, entry in then.items():
        pay = {"owner_pay": 0, "market_pay": 0} if key.endswith("_pay") else {}
        now = make_report(FIRM, Assumptions(**pay | {key: entry["value"]})).to_dict()
        assert now["assumptions"][key]["value"] == entry["value"], key


@pytest.mark.parametrize("code", ANSWERS)
def test_an_exercise_keeps_its_code_and_its_answers(code):
    lecture, _, number = code.rpartition("-")
    exercise = load_exercises(exercise_files(ROOT)[lecture])[int(number)]
    answers = [exercise.for_student(student).answer for student in ("", "007", "s123")]
    assert answers == pytest.approx(ANSWERS[code], abs=1e-6)


@pytest.mark.filterwarnings("ignore::coclib.RangeWarning")
def test_a_filled_template_is_read_whole(tmp_path):
    book = openpyxl.load_workbook(RELEASED / "template.xlsx")
    example = {row[0]: row[-1] for row in csv.reader((ROOT / "casebook/data/example.csv").open())}
    typed = {}
    for label, *_, last in book.active.iter_rows(min_row=7):
        if example.get(label.value):
            last.value = typed[label.value] = int(example[label.value])
    book.save(tmp_path / "mine.xlsx")
    firm = read_statements(tmp_path / "mine.xlsx")
    used = firm.sources[firm.sources["item"] != ""]
    assert {label: firm.need(item) for label, item in zip(used["label"], used["item"])} == typed


def test_a_problem_set_is_still_marked_and_its_exercises_have_the_same_answers(tmp_path, capsys):
    student = json.loads((RELEASED / "set/set.json").read_text())["students"][0]
    book = openpyxl.load_workbook(RELEASED / "answers.xlsx")
    for _, code, _, answer, _ in book.active.iter_rows(min_row=4):
        answer.value = student["answers"][code.value]
    book.save(tmp_path / "answers.xlsx")
    words = [RELEASED / "set", tmp_path / "answers.xlsx", "-o", tmp_path / "marks.csv"]
    assert main(["mark", *map(str, words)]) == 0
    rows = csv.DictReader((tmp_path / "marks.csv").open(encoding="utf-8-sig"))
    assert sum(int(row["mark"]) for row in rows if row["student_id"] == "007") == 82
    assert "is not in the course" not in capsys.readouterr().out


def test_the_record_of_a_copied_course_tells_untouched_files_from_changed_ones(tmp_path):
    new, mine = tmp_path / "new/casebook/data", tmp_path / "mine/casebook/data"
    for folder in (new, mine):
        folder.mkdir(parents=True)
    for name in ("template.csv", "template.xlsx"):
        (new / name).write_text("a later release")
    shutil.copy(RELEASED / "template.xlsx", mine)
    (mine / "template.csv").write_text("my work")
    shutil.copy(RELEASED / "lab_record.json", tmp_path / "mine" / RECORD)
    copied = copy_course(tmp_path / "new", tmp_path / "mine")
    assert copied.updated == ["casebook/data/template.xlsx"]
    assert copied.kept == ["casebook/data/template.csv"]

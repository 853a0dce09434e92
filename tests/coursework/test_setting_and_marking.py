import json
import re
import shutil

import openpyxl
import pytest

from coclib.cli import main
from coclib.coursework.setting.class_list import read_class_list
from coclib.coursework.students import Student
from tests.coursework.classwork import Classwork, rows_of, run

CLASS = (
    "Corporate finance, autumn\n\nMatricola;Cognome;Nome;E-mail\n00123;Società;<b>One;x\n"
    "../../up;Two;=1+1;y\nabsent;Three;Student;z\n"
)


@pytest.fixture
def problem_set(tmp_path):
    (tmp_path / "class.csv").write_text(CLASS, encoding="cp1252")
    assert (
        main(
            [
                "problems",
                str(tmp_path / "class.csv"),
                "--lectures",
                "4",
                "-o",
                str(tmp_path / "set"),
            ]
        )
        == 0
    )
    return tmp_path / "set"


def test_each_student_has_a_sheet_and_names_stay_text(problem_set, tmp_path):
    assert sorted(path.name for path in tmp_path.iterdir()) == ["class.csv", "set"]
    pages = [
        path.read_text("utf-8") for path in sorted(problem_set.glob("students/*/problems.html"))
    ]
    assert len(pages) == 3 and "&lt;b&gt;One Società (00123)" in pages[0]
    assert len({page.partition("ex-04-1")[2] for page in pages}) == 3
    name = openpyxl.load_workbook(next(problem_set.glob("students/002*/answers.xlsx"))).active["A1"]
    assert (name.value, name.data_type) == ("=1+1 Two", "s")
    assert rows_of(problem_set / "key.csv")[6]["name"] == "'=1+1 Two"
    assert (
        main(["problems", str(tmp_path / "class.csv"), "--lectures", "1", "-o", str(problem_set)])
        == 1
    )


def test_sheets_are_marked_with_the_mistake_named(problem_set, tmp_path, capsys):
    returned, marks = tmp_path / "returned", tmp_path / "marks.csv"
    returned.mkdir()
    first, second, _ = sorted(problem_set.glob("students/*"))
    question = re.search(r"EBIT is .*?\?", (first / "problems.html").read_text("utf-8"))[0]
    ebit, _, assets, current, _ = (
        int(n.replace(",", "")) for n in re.findall(r"\d[\d,]*\d", question)
    )
    book = openpyxl.load_workbook(first / "answers.xlsx")
    book.active["D4"] = round(ebit / assets, 4)
    book.active["D5"] = "@SUM(1)"
    book.save(returned / "a.xlsx")
    right = float(rows_of(problem_set / "key.csv")[6]["answer"])
    typed = f"{right:.2%}".replace(".", ",")
    (returned / "b.csv").write_text(
        f"Student;Exercise;Answer\nID ../../UP;ex-04-1;{typed}\n", "utf-16"
    )
    (returned / "essay.pdf").write_text("%PDF")
    words = ["mark", str(problem_set), str(returned), "-o", str(marks)]
    assert main(words) == 0
    rows = rows_of(marks)
    statuses = ["wrong", "unreadable", "unanswered", "correct", "not returned", "not marked"]
    assert [rows[i]["status"] for i in (0, 1, 2, 6, 12, 18)] == statuses
    assert rows[0]["feedback"] == "Take current liabilities off the assets."
    assert rows[1]["answer"] == "'@SUM(1)" and "essay.pdf is a PDF" in capsys.readouterr().err

    book.active["D4"] = ebit / (assets - current)
    book.save(returned / "a again.xlsx")
    assert main(words) == 0
    assert rows_of(marks)[0]["status"] == "conflict"
    assert rows_of(tmp_path / "marks-kept-1.csv") == rows
    assert main([*words[:-1], str(returned / "b.csv")]) == 1


def test_a_workbook_with_numbers_for_ids(tmp_path):
    book = openpyxl.Workbook()
    for row in [["ID", "Student number", "Name"], [1, 20260001, "Student One"]]:
        book.active.append(row)
    book.save(tmp_path / "class.xlsx")
    assert read_class_list(tmp_path / "class.xlsx").students == [
        Student("20260001", "Student One", ("1",))
    ]


@pytest.mark.parametrize(
    "text, lecture, problem",
    [
        ("ID,Name\na1,One\nA1,Two", "01", "rows 2 and 3 have the same ID"),
        ("ID,Name\n1,One\n,Two", "01", "row 3: 'Two' has no ID"),
        ("Code,Name\n1,One", "01", "--id-column"),
        ("ID,Name\n1,One", "31", "lecture='31'"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(tmp_path, capsys, text, lecture, problem):
    (tmp_path / "class.csv").write_text(text)
    assert (
        main(
            [
                "problems",
                str(tmp_path / "class.csv"),
                "--lectures",
                lecture,
                "-o",
                str(tmp_path / "set"),
            ]
        )
        == 1
    )
    assert problem in capsys.readouterr().err and len(list(tmp_path.iterdir())) == 1


def letter_of(work, n, choice):
    return "abc"[re.findall("<li>(.*?)</li>", work.page(n)).index(choice.replace("'", "&#39;"))]


def test_points_judgement_and_part_marks(tmp_path):
    options = ["--exercises", "01-a", "--points", "01-A=0.5", "2", "1-1=4", "--scale-marks", "25%"]
    work = Classwork(tmp_path, *options)
    amount, rate, double = work.answers(1)
    files = {
        "a.xlsx": work.sheet(0, [*work.answers(0), letter_of(work, 0, "The target's").upper()]),
        "b.xlsx": work.sheet(
            1, [amount * 1000, rate * 100, -double, letter_of(work, 1, "The bank's")]
        ),
    }
    assert work.mark(files)[0] == ["8.5", "1.5", ""]
    rows = rows_of(work.marks)[4:8]
    assert [row["status"] for row in rows] == ["wrong scale", "wrong scale", "wrong", "wrong"]
    assert rows[3]["feedback"] == "It is not a loan." and "(0.5 points)" in work.page(0)
    assert work.mark(files, "--scale-marks", "0")[0] == ["8.5", "0", ""]


@pytest.mark.parametrize(
    "options, problem",
    [
        ([], "Say what to set"),
        (["--exercises", "00-9"], "00 has 1, 2, A, B"),
        (["--exercises", "05"], "as 05-2"),
        (["--lectures", "0", "--points", "05=2"], "05 is not in the set"),
        (["--lectures", "0", "--points", "nan"], "a number above 0"),
    ],
)
def test_bad_choices_are_named(tmp_path, capsys, options, problem):
    (tmp_path / "class.csv").write_text("ID,Name\n1,One")
    assert run("problems", tmp_path / "class.csv", "-o", tmp_path / "set", *options) == 1
    assert problem in capsys.readouterr().err


def test_a_resit_has_fresh_numbers_and_notices_an_old_sheet(tmp_path):
    sittings = [[], ["--resit"], ["--resit", "2"]]
    first, second, third = (Classwork(tmp_path, *o, name=f"set{n}") for n, o in enumerate(sittings))
    for n in range(3):
        assert all(len({*row}) == 3 for row in zip(*(w.answers(n) for w in (first, second, third))))
    totals, said = second.mark({"a.xlsx": second.sheet(0), "b.xlsx": first.sheet(1)})
    assert totals == ["3", "0", ""] and "the sheet of the first sitting" in said[1]


def test_answers_to_the_notebooks_own_numbers_are_recognised(tmp_path):
    work = Classwork(tmp_path)
    theirs = json.loads((work.set / "set.json").read_text())["without_id"].values()
    assert "notebooks' own numbers" in work.mark({"a.xlsx": work.sheet(0, theirs)})[1][0]


@pytest.mark.parametrize("version", [1, 2])
def test_a_set_is_marked_after_the_course_has_changed(tmp_path, capsys, version):
    work = Classwork(tmp_path)
    amount, rate, double = work.answers(0)
    files = {
        "a.xlsx": work.sheet(0, [amount * 1.25**2, rate + 0.002, double / 4]),
        "b.xlsx": work.sheet(1),
    }
    if version == 1:
        record = json.loads((work.set / "set.json").read_text())
        students = [
            {part: s[part] for part in ("id", "name", "answers")} for s in record["students"]
        ]
        (work.set / "set.json").write_text(
            json.dumps({"format": 1, "lectures": ["1"], "students": students})
        )
    work.exercises.write_text(
        work.exercises.read_text().replace("/ 1.25", "/ 1.1").replace("/ 1000", "/ 9")
    )
    for _ in ("with the sheets", "without them"):
        assert work.mark(files, "--course", tmp_path / "course")[0] == ["0", "3", ""]
        feedback = [row["feedback"] for row in rows_of(work.marks)]
        assert ("You compounded." in feedback[0]) == (version == 2) and feedback[
            2
        ] == "You halved it."
        assert ("ex-01-1 is not in the course" in capsys.readouterr().out) == (version == 1)
        shutil.rmtree(work.set / "students", ignore_errors=True)


def test_a_large_class_has_a_progress_bar(tmp_path, capsys):
    Classwork(tmp_path, students="\n".join(["ID", *map(str, range(100))]))
    assert "100/100" in capsys.readouterr().err

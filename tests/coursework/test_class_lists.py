import io
import subprocess

import openpyxl
import pytest
import xlwt

from coclib import InputError
from coclib.coursework.setting.class_list import read_class_list

TWO = ["0012345", "0012346"]


def read(tmp_path, content, **options):
    (tmp_path / "list").write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_class_list(tmp_path / "list", **options)


def ids(listed):
    return [student.id for student in listed.students]


@pytest.mark.parametrize(
    "name, expected, said",
    [
        ("canvas_gradebook.csv", TWO, "'Points Possible': not a student"),
        ("classroom.csv", ["nv@example.edu", "zo@example.edu"], "'Email Address'"),
        ("moodle_worksheet.csv", ["nv@example.edu", "zo@example.edu"], "Found 2"),
        ("moodle_grades.csv", TWO, "'ID number'"),
        ("blackboard.xls", TWO, "'Student ID'"),
        *(
            (f"esse3.{kind}", ["0012345", "150346"], "'Matricola'")
            for kind in ("xls", "xlsx", "ods")
        ),
        ("moodle_italian.csv", TWO[:1], "'Codice identificativo'"),
        ("moodle_two_quizzes_same_name.csv", TWO[:1], "Found 1"),
        ("two_sheets.xlsx", TWO, "'Group B' gave 1"),
        ("zeros_by_format.xlsx", TWO[:1], "Found 1"),
        ("footer.csv", TWO, "'Totale: 2'"),
        ("blackboard_preview_user.csv", TWO[:1], "a test user"),
        ("duplicate.csv", TWO[:1], "listed already"),
        ("polish_cp1250.csv", TWO[:1], "read as cp1250"),
    ],
)
def test_exports(shared, name, expected, said):
    listed = read_class_list(shared / "coursework/lists" / name)
    assert ids(listed) == expected and said in "\n".join(listed.summary())


@pytest.mark.parametrize(
    "text, expected",
    [
        ("Vorname;Nachname;Matrikelnummer\nA;Bauer;11\nC;Dorn;12\nSumme: 2;;", ["11", "12"]),
        (
            "Course,Finance\nID,4432\n\nStudent ID,Name\n11,A B\nStudent ID,Name\n12,C D",
            ["11", "12"],
        ),
        ("Name,Student ID\nA B,11\nTotal,1", ["11"]),
        ("Student ID,Name\n11,A B\nNumber of students,1", ["11"]),
        ("Student ID,Name,Email\n11,A B,\nN/A,C D,c@x.edu", ["11", "c@x.edu"]),
        ("ID number,Name,Email\n11,A B,a@x.edu\n,C D,c@x.edu", ["11", "c@x.edu"]),
        ("Name,Login ID,Role\nA B,ab,Student\nC D,cd,Teacher", ["ab"]),
        (
            'Student,ID,Section,W (1)\n,,,Manual Posting\nPontos,,,10\n"B, A",7,x,\n"Student, Test",8,x,',
            ["7"],
        ),
        (
            "Finance,,,1 Oct\n,,,Week 4\nClass average,,,8\nB,A,a@x.edu,7\nD,C,c@x.edu,9",
            ["a@x.edu", "c@x.edu"],
        ),
        (
            "Identifier,Status,Grade\nParticipant 5,,\nParticipant 6,,",
            ["Participant 5", "Participant 6"],
        ),
        ("Student ID,First name,Last name\n11,Sum,Media\n12,Data,Count", ["11", "12"]),
    ],
)
def test_other_layouts(tmp_path, text, expected):
    assert ids(read(tmp_path, text)) == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
@pytest.mark.parametrize("separator", ",;\t|")
def test_encodings_and_separators_give_the_same_class(tmp_path, encoding, separator):
    text = "Student ID,Name\r\n007,Małgorzata Źrebiec\r\n008,Paweł Wąsik\r\n".replace(
        ",", separator
    )
    students = read(tmp_path, text.encode(encoding)).students
    assert [(s.id, s.name) for s in students] == [
        ("007", "Małgorzata Źrebiec"),
        ("008", "Paweł Wąsik"),
    ]


def test_zeros_that_a_format_adds_are_kept_in_every_kind_of_workbook(tmp_path, soffice):
    book = openpyxl.Workbook()
    book.active.append(["Matricola", "Nome"])
    book.active.append([12345, "A"])
    book.active["A2"].number_format = "0000000"
    book.save(tmp_path / "a.xlsx")
    subprocess.run([*soffice, "--convert-to", "ods", "a.xlsx"], cwd=tmp_path, check=True)
    assert ids(read_class_list(tmp_path / "a.ods")) == ["0012345"]
    old = xlwt.Workbook()
    sheet = old.add_sheet("A")
    sheet.write(0, 0, "Matricola")
    sheet.write(1, 0, 12345, xlwt.easyxf(num_format_str='"S"0000000'))
    old.save(content := io.BytesIO())
    assert ids(read(tmp_path, content.getvalue())) == ["S0012345"]


def test_an_id_that_a_spreadsheet_rounded_is_refused(tmp_path):
    with pytest.raises(InputError, match="row 2: a spreadsheet has rounded"):
        read(tmp_path, "Student ID;Name\n2,0261E+11;A B")


def test_a_named_column_wins(tmp_path):
    assert ids(read(tmp_path, "ID,Code,Name\n1,x7,A B", id_column="code")) == ["x7"]

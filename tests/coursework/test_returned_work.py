import zipfile

import pytest

from coclib.coursework.answer_cells import values_of
from coclib.coursework.returns import downloads
from tests.coursework.classwork import CLASS, Classwork, rows_of, run, zipped

NICCOLO, ZOE = (
    "Niccolò Verdolini_7001_assignsubmission_file/",
    "Zoë Østrand_7002_assignsubmission_file/",
)


@pytest.fixture
def work(tmp_path):
    return Classwork(tmp_path)


@pytest.mark.parametrize(
    "case, score, warning",
    [
        *((name, 7, "") for name in ["resubmitted", "units", "typed1", "typed2", "working_below"]),
        *((name, 7, "") for name in ["ods", "csv_it", "moodle_download.zip"]),
        ("typed3", 3, ""),
        ("borrowed", 7, "The sheet has the ID and name of 'Niccolò Verdolini'"),
        ("copied", 7, "7 of 7 answers are right for the numbers of 'Niccolò Verdolini'"),
        ("next_column", 7, "outside the Answer column"),
        ("formula_unsaved", 3, "formulas with no saved result"),
        ("id_retyped", 7, "the ID '12345'"),
    ],
)
def test_known_cases(shared, tmp_path, capsys, case, score, warning):
    folder = shared / "coursework"
    assert run("mark", folder / "set", folder / "returned" / case, "-o", tmp_path / "m.csv") == 0
    said = capsys.readouterr()
    assert f"'0012345': {score} of 7" in said.out
    assert warning in said.err and bool(said.err) == bool(warning)
    assert warning in (tmp_path / "m.csv").read_text("utf-8-sig")


@pytest.mark.parametrize(
    "path",
    [
        ZOE + "answers.xlsx",
        "Zoe Ostrand_7002_assignsubmission_file_answers.xlsx",
        "Group 1-Østrand Zoë_7002_assignsubmission_file_/Niccolò Verdolini.xlsx",
        "strandzo_LATE_50102_880012_answers.xlsx",
        "Week_4_zostrand_attempt_2026-10-01-09-00-00_answers.xlsx",
        "answers - Zoë Østrand.xlsx",
        "002-0012346/answers.xlsx",
        "answers (1).xlsx",
    ],
)
def test_a_borrowed_sheet_costs_neither_student_their_marks(work, path):
    totals, said = work.mark({"answers.xlsx": work.sheet(0), path: work.sheet(0, work.answers(1))})
    assert totals == ["3", "3", ""] and said[0] and "Verdolini" in said[1]


def test_a_strangers_copy_is_not_counted(work):
    files = {
        NICCOLO + "a.xlsx": work.sheet(0),
        "Late Comer_9_assignsubmission_file/a.xlsx": work.sheet(0, [1, 2, 3]),
    }
    totals, said = work.mark(files)
    assert totals == ["3", "", ""] and "Late Comer" in said[3]


@pytest.mark.parametrize(
    "path",
    ["Niccolò Maria Verdolini_9_assignsubmission_file/a.xlsx", "comerlate_50199_880012_a.xlsx"],
)
def test_a_sheet_from_an_account_that_the_set_lacks_is_flagged(work, path):
    assert "It was handed in by" in work.mark({path: work.sheet(0)})[1][0]


def test_a_partner_with_no_sheet_is_flagged(work):
    totals, said = work.mark({"Zoë Østrand and Niccolò Verdolini.xlsx": work.sheet(0)})
    assert totals == ["3", "", ""] and "has this student's name" in said[1]


def test_right_digits_that_may_have_been_misread_are_flagged(work):
    amount, rate, double = work.answers(0)

    def unit_beside(book):
        book.active["E5"] = "%"

    sheet = work.sheet(0, [f"V - {amount}", rate * 100, -double], change=unit_beside)
    totals, said = work.mark({"a.xlsx": sheet})
    assert (
        totals[0] == "0"
        and "ex-01-1" in said[0]
        and "ex-01-2" in said[0]
        and "ex-01-3" not in said[0]
    )


def test_students_who_share_a_name_are_told_apart(tmp_path):
    work = Classwork(tmp_path, students=CLASS.replace("Zoë,Østrand", "Niccolò,Verdolini"))
    files = {
        NICCOLO + "a.xlsx": work.sheet(0),
        NICCOLO.replace("7001", "7002") + "a.xlsx": work.sheet(1),
    }
    assert work.mark(files) == (["3", "3", ""], ["", "", ""])


def retype(*ids):
    def change(book):
        book.active["A1"] = None
        for row, text in enumerate(ids, 4):
            book.active[f"A{row}"] = text

    return change


@pytest.mark.parametrize("written", [12345, "s0012345", "0012354", "0012346"])
def test_a_mistyped_id_is_matched_or_named(work, written):
    totals, said = work.mark(
        {"a.xlsx": work.sheet(0, change=retype(*[written] * 3)), "c.xlsx": work.sheet(2)}
    )
    assert said[0] and totals[0] == ("" if written == "0012346" else "3")


def test_an_id_dragged_down_the_column_is_one_students(work):
    def drag(book):
        book.active["A5"], book.active["A6"] = "ID 0012346", "ID 0012347"

    totals, said = work.mark({"a.xlsx": work.sheet(0, change=drag)})
    assert totals == ["3", "", ""] and "several IDs" in said[0]


def test_one_file_may_gather_a_class(work):
    lines = [
        f"ID {i};ex-01-{n};{a}"
        for k, i in enumerate(["0012345", "0012346"])
        for n, a in enumerate(work.answers(k), 1)
    ]
    assert work.mark({"all.csv": "\n".join(["Student;Exercise;Answer", *lines])}) == (
        ["3", "3", ""],
        [""] * 3,
    )


def test_answers_in_the_wrong_place_are_never_lost_in_silence(work):
    def second_tab(book):
        tab = book.copy_worksheet(book.active)
        for row, answer in enumerate(work.answers(0), 4):
            tab[f"D{row}"] = answer

    def scratch(book):
        book.create_sheet("Mine").append(work.answers(1)[1:])

    a, b, c = work.answers(2)
    files = {"a.xlsx": work.sheet(0, [], change=second_tab), "c.xlsx": work.sheet(2, [a, c, b])}
    totals, said = work.mark(files | {"b.xlsx": work.sheet(1, work.answers(1)[:1], change=scratch)})
    assert totals == ["3", "1", "1"]
    assert "later tab" in said[0] and "A1 of 'Mine'" in said[1] and "ex-01-2 (D6)" in said[2]


@pytest.mark.parametrize(
    "text, value",
    [
        ("WACC = 7,5 per cent", 0.075),
        ("r0: 0.075;", 0.075),
        ("750 bp", 0.075),
        ("~ 12 EUR/year", 12),
        ("650/1.2 = 541.67", 541.67),
        ("EUR -3.5k", -3.5),
        ("−€ 3.5 thousand", -3.5),
        ("minus 4", -4),
        ("V0 12 (€'000)", 12),
        ("0.107 or 10.7%", 0.107),
        ("1.2 times", 1.2),
        ("(3.5%)", -0.035),
        ("NPV - 12.5", -12.5),
        ("1.2 million", 1200),
        ("12 (year 1)", 12),
    ],
)
def test_a_figure_among_words(text, value):
    assert values_of(text, "In thousand euro.") == [pytest.approx(value)]


@pytest.mark.parametrize(
    "text",
    [
        "12 or 13",
        "12 (13)",
        "541.67 or 543",
        "12-13",
        "not 12",
        "> 12",
        "2026-12-03",
        "@SUM(1)",
        "#DIV/0!",
        "at least 12",
        "12+",
        "12 plus the spread",
        "twice 12",
        "sqrt(12)",
        "12²",
        "?",
        "-",
    ],
)
def test_what_is_not_one_figure(text):
    assert values_of(text) == []


def test_every_zero_is_listed(work, capsys):
    files = {
        "a.xlsx": work.sheet(0, [1, 2, 3]),
        ZOE + "scan.pdf": "%PDF",
        "c.xlsx": work.sheet(2, ["?"]),
    }
    totals, said = work.mark(files)
    assert totals == ["0", "", ""]
    assert "No answer is right" in said[0] and "is a PDF" in said[1] and "cannot be read" in said[2]
    listed = capsys.readouterr().err
    assert all(name in listed for name in ("Verdolini", "Østrand", "Quillon"))


def test_the_instructor_can_settle_what_is_flagged(work):
    files = {"old.xlsx": work.sheet(0, [1]), "new.xlsx": work.sheet(0), ZOE + "scan.pdf": "%PDF"}
    files["x.xlsx"] = work.sheet(2, change=retype("me", "me", "me"))
    totals, said = work.mark(files)
    assert (
        totals == ["2", "", ""] and "differ" in said[0] and "may be that of 'Ada Maria" in said[3]
    )
    (work.folder / "mine.csv").write_text("Student;Exercise;Mark\n12346;ex-01-2;0,5")
    options = [
        "--owner",
        "old.xlsx=",
        "--owner",
        "x.xlsx=0098765",
        "--corrections",
        work.folder / "mine.csv",
    ]
    assert work.mark(files, *options)[0] == ["3", "0.5", "3"]
    work.mark(files, "--owner", ".xlsx=0098765", status=1)


def test_nothing_to_mark_is_a_failure(work):
    work.mark({"essay.pdf": "%PDF", "key.csv": (work.set / "key.csv").read_bytes()}, status=1)
    assert not work.marks.exists()
    assert run("mark", work.set, work.set, "-o", work.marks) == 1
    assert {row["status"] for row in rows_of(work.marks)} == {"unanswered"}


def test_archives_are_read_in_memory_and_one_bad_one_stops_nothing(work, monkeypatch):
    monkeypatch.setattr(downloads, "INNER_TOTAL", 100_000)
    deep = work.sheet(2)
    for _ in range(5):
        deep = zipped({"inner.zip": deep})
    files = {
        NICCOLO + "work.zip": zipped({"../../up\\a.xlsx": work.sheet(0), "__MACOSX/._a.xlsx": "x"}),
        ZOE + "vast.zip": zipped({"zeros.csv": "0" * 200_000}),
        "aquillon.zip": deep,
    }
    totals, said = work.mark(files)
    assert (
        totals == ["3", "", ""]
        and not said[0]
        and "limit" in said[1]
        and "other archives" in said[2]
    )
    assert {p.name for p in work.folder.iterdir()} == {
        "class.csv",
        "course",
        "set",
        "in.zip",
        "marks.csv",
        "marks-totals.csv",
    }
    monkeypatch.setattr(downloads, "MAX_FILES", 3)
    work.mark(files, status=1)


def test_a_zip_that_does_not_declare_utf_8(work, tmp_path):
    content = zipped(
        {"Zoxx xxstrand_7_assignsubmission_file/a.xlsx": work.sheet(0, work.answers(1))}
    )
    (tmp_path / "mac.zip").write_bytes(content.replace(b"Zoxx xx", "Zoë Ø".encode()))
    assert "Ø" not in zipfile.ZipFile(tmp_path / "mac.zip").namelist()[0]
    assert run("mark", work.set, tmp_path / "mac.zip", "-o", work.marks) == 0
    assert rows_of(tmp_path / "marks-totals.csv")[1]["total"] == "3"


@pytest.mark.parametrize("encoding, separator", [("utf-16", "\t"), ("cp1252", ";"), ("utf-8", ",")])
def test_a_sheet_as_text_with_decimal_commas(work, encoding, separator):
    rows = [["Niccolò Verdolini"], ["Student", "Exercise", "Answer"]]
    rows += [
        ["ID 0012345", f"ex-01-{n}", f"{a:.3f}".replace(".", ",")]
        for n, a in enumerate(work.answers(0), 1)
    ]
    text = "\r\n".join(map(separator.join, rows))
    assert work.mark({"a.csv": text.encode(encoding)}) == (["3", "", ""], [""] * 3)

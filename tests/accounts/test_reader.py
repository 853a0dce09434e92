import csv
import io
import sys
import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt

from coclib import InputError, RangeWarning
from coclib.accounts import read_statements
from coclib.cli import main
from tests.course import ROOT

DATA = ROOT / "casebook/data"
EXPECTED = {
    "revenue": {2023: 1_200_000, 2024: 1_500_500},
    "interest_expense": {2023: 20_000, 2024: 30_000},
    "net_income": {2023: -4_000, 2024: 90_000},
}
CLEAN = "Item,2023,2024\nRevenue,1200000,1500500\nInterest expense,20000,30000\nNet income,-4000,90000\n"
ITALIAN = (
    "Società Esempio\n(in migliaia di €)\n\nVoce;31/12/2024;31/12/2023\n"
    "1) Ricavi delle vendite;1.500,5;1.200\nONERI  FINANZIARI;-30;-20\nUtile (perdita) d'esercizio;90;(4)\n"
)
SPELLINGS = {
    "clean": CLEAN.encode(),
    "bom and crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16 tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "italian": ITALIAN.encode("cp1252"),
    "years down": b"Year,net_income,Sales,Interest\nFY 2024,90000,1500500,30000\nFY23,-4000,1200000,20000",
    "american": b'$ in thousands\n,TTM,Q4 2024,"Dec. 31, 2024","Dec. 31, 2023"\nRevenue,1,1,7,7\n'
    b'Total revenue,9,9,"$1,500.5","$1,200"\nRevenue growth,1%,1%,25%,n/a\n\n'
    b"Interest expense,1,1,(30),(20)\nNet income (loss),1,1,90,(4)\nCash,-,-,-,n/a",
}


ODS_WITH_A_FAR_CELL = (
    '<office:body><office:spreadsheet><table:table><table:table-row table:number-rows-repeated="900000">'
    '<table:table-cell table:number-columns-repeated="900" office:value="1"/>'
)


def zipped(name, part):
    with zipfile.ZipFile(saved := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return saved.getvalue()


def understood(firm):
    return firm.frame.dropna(axis=1, how="all").to_dict()


def workbook(*sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("name", SPELLINGS)
def test_files_as_people_save_them(read, name):
    assert understood(read(SPELLINGS[name])) == EXPECTED


def test_workbooks_new_and_old(read):
    header, *rows = csv.reader(io.StringIO(CLEAN))
    rows = [[label, *map(int, figures)] for label, *figures in rows]
    note = [["Revenue"], header, ["Revenue", "A note in prose. " * 20]]
    assert understood(read(workbook([header, rows[0]], [header, *rows[1:]], note))) == EXPECTED
    book, saved = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Accounts")
    for i, row in enumerate([header, *rows]):
        for j, value in enumerate(row):
            sheet.write(i, j, value)
    book.save(saved)
    assert understood(read(saved.getvalue())) == EXPECTED


@pytest.mark.parametrize(
    "text, problem, options, revenue",
    [
        ("Item;2024\nRevenue;1.234", "row 2.*could be 1.234 or 1234", {"decimal": ","}, 1234),
        (
            "Item,2024\nOmsetning,5",
            "found no annual figures",
            {"mapping": {"omsetning": "revenue"}},
            5,
        ),
        (
            "Item,2024-09-30,2024-12-31\nRevenue,5,6",
            "less than a year apart",
            {"mapping": {"2024-09-30": None}},
            6,
        ),
    ],
)
def test_what_is_ambiguous_is_refused_and_can_be_settled(read, text, problem, options, revenue):
    with pytest.raises(InputError, match=problem):
        read(text)
    assert read(text, **options).need("revenue") == revenue


@pytest.mark.parametrize(
    "content, problem",
    [
        ("Item,2024\nRevenue,12O", "'12O' is not an amount"),
        ("Item,2024\nRevenue,1,234", "more figures than there are headings"),
        ("", "is empty"),
        ("%PDF-1.7", "is a damaged PDF"),
        (b"PK\x03\x04broken", "cannot be read as an Excel workbook"),
        ('<!DOCTYPE x [<!ENTITY a "b">]><x>&a;</x>', "XML entities"),
        ("<html></html>", "a web page with no table"),
        ("<rss></rss>", "is XML, and not XBRL or a table"),
        ('{"annualReports": []}', "is JSON.*CSV or Excel"),
        (b"0\x82\x10\x00\x06\x09*\x86H\x86\xf7\r\x01\x07\x02", "signed envelope"),
        (b"\x89PNG\r\n", "is a picture"),
        (zipped("accounts/2024.csv", "x"), "zip archive, holding accounts/2024.csv. Unpack"),
        (zipped("word/document.xml", "x"), "a Word document"),
        (zipped("content.xml", ODS_WITH_A_FAR_CELL), "limit of 2,000,000 cells"),
    ],
)
def test_bad_files_are_refused_with_the_cause(read, content, problem):
    with pytest.raises(InputError, match=problem):
        read(content)


def test_limits_and_entities_in_workbooks(read):
    for content, problem in [
        (b"x" * 20_000_001, "larger than the limit of 20 MB"),
        (zipped("xl/workbook.xml", b" " * 20_000_001), "unzips to more than"),
        (zipped("xl/workbook.xml", '<!DOCTYPE x [<!ENTITY a "b">]><x/>'), "XML entities"),
        (b"," * 2_000_001, "limit of 2,000,000 cells"),
    ]:
        with pytest.raises(InputError, match=problem):
            read(content)


@pytest.mark.slow
def test_work_grows_in_proportion(read):
    def calls(rows):
        counted = []
        text = CLEAN + "".join(
            f"Detail {i},{i}.5,7\nRevenue,1200000,1500500\n" for i in range(rows)
        )
        sys.setprofile(lambda *_: counted.append(None))
        try:
            read(text)
        finally:
            sys.setprofile(None)
        return len(counted)

    calls(2000)  # which fills the caches
    assert calls(2000) < 2.3 * calls(1000)


def test_a_scale_that_contradicts_the_title_is_refused(read):
    with pytest.raises(InputError, match="stated in units of 1,000"):
        read(ITALIAN, scale=1e6)


def test_a_later_report_restates_an_earlier_one(read):
    old, new = [["", 2022, 2023], ["Revenue", 1, 2]], [["", 2023, 2024], ["Revenue", 3, 4]]
    with pytest.warns(RangeWarning, match="The later report is used"):
        assert understood(read(workbook(old, new)))["revenue"] == {2022: 1, 2023: 3, 2024: 4}


def test_the_example_and_the_template(read):
    firm = read_statements(DATA / "example.csv")
    assert (firm.name, firm.currency) == ("Example Srl (constructed)", "EUR")
    assert (firm.need("revenue"), firm.need("employees")) == (5_000_000, 27)
    pd.testing.assert_frame_equal(firm.frame, read_statements(DATA / "example.xlsx").frame)
    rows = list(csv.reader((DATA / "template.csv").read_text().splitlines()))
    sheet = openpyxl.load_workbook(DATA / "template.xlsx").active
    assert [cell.value or "" for cell in sheet["A"]] == [row[0] for row in rows]
    with pytest.raises(InputError, match="found no annual figures"):
        read_statements(DATA / "template.xlsx")
    items = [row[0] for row in rows[6:] if not row[0].endswith(("statement", "sheet", "figures"))]
    filled = workbook([[row[0], "0"] if row[0] in items else row for row in rows])
    assert read(filled).sources["item"].ne("").sum() == len(items)


def test_the_command_prints_csv_and_says_what_became_of_each_row(tmp_path, capsys):
    (tmp_path / "a.csv").write_text("Item,2024\nOmsetning,5\nOther,1\nEBIT,2")
    words = ["read", str(tmp_path / "a.csv"), "--scale", "1000", "--map", "Omsetning=revenue"]
    assert main([*words, "--explain"]) == 0
    out, err = capsys.readouterr()
    assert out == "year,revenue,ebit\n2024,5000,2000\n"
    assert (
        "row 2: 'Omsetning' -> revenue" in err and "'Other' -> left out (not a known name)" in err
    )
    assert main(["read", str(tmp_path / "absent.csv")]) == 1

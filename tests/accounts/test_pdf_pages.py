"""From a PDF's pages to tables."""

import random
import re

import pytest

from coclib import InputError
from coclib._files import text
from coclib.accounts import read_statements
from coclib.accounts.reading.choices.choices_file import Choices
from coclib.accounts.reading.layout.to_tables import lay_out
from coclib.accounts.reading.sources.pdf import read_pdf
from tests.accounts import pdfs
from tests.accounts.pdfs import draw, filing, rows

YEARS = ("", "2024", "2023")
SALES = [
    ("Revenue", "5,000", "4,500"),
    ("Operating profit", "500", "30"),
    ("Net income", "320", "20"),
]


def tables(content, pages=()):
    return lay_out(read_pdf("a.pdf", content, pages).grids, Choices())[0]


def figures(table, year=2024):
    return {row.label: row.values[year] for row in table.rows if year in row.values}


def cells(grid):
    found = (row for row in grid.raw.values() if len(row) > 1)
    return [(label, *(re.sub(r"(?<=\d) ", ".", cell) for cell in rest)) for label, *rest in found]


@pytest.mark.parametrize("turned", [False, True])
def test_a_filing_gives_each_statement_whole_and_nothing_else(turned):
    document = read_pdf("a.pdf", filing(turned=turned))
    printed = [pdfs.ASSETS + pdfs.LIABILITIES, pdfs.INCOME]
    assert [cells(grid) for grid in document.grids] == [
        [pdfs.DATES, *((label.strip(), *(amounts or ("", ""))) for label, *amounts in table)]
        for table in printed
    ]
    assert document.firm == "ESEMPIO S.R.L."
    assert "pages 2, 3, 4" in document.remarks[0].text


def test_rows_keep_their_years_indents_and_places():
    balance, income = tables(filing())
    assert figures(income, 2023)["21) Utile (perdita) dell'esercizio"] == -20_000
    indents = {row.label: row.indent for row in balance.rows}
    assert indents["I - Capitale"] == indents["II - Crediti"] > indents["Totale passivo"]
    assert "page 3, line 2" in read_pdf("a.pdf", filing()).grids[0].places.values()


def test_the_user_chooses_the_pages():
    (income,) = tables(filing(), [4])
    assert figures(income)["7) per servizi"] == 4_300_000
    with pytest.raises(InputError, match="from 1 to 8"):
        tables(filing(), [9])
    with pytest.raises(InputError, match="No balance sheet .* page 7"):
        tables(filing(), [7])


def test_a_note_is_found_by_its_total_and_joined_over_the_page():
    document = read_pdf("a.pdf", filing())
    (note,) = document.pages_with([2_500_000])
    assert [row[2] for row in cells(note)] == [
        "Fine esercizio",
        "900.000",
        "1.600.000",
        "2.500.000",
    ]
    assert document.pages_with([500_000]) == document.pages_with([]) == []


def test_two_sides_become_one_table():
    left = [
        ("Actif", "2024", "2023"),
        ("Stocks", "1 200", "1 100"),
        ("Clients", "2 000", "1 900"),
        ("Total actif", "3 200", "3 000"),
    ]
    right = [
        ("Passif", "2024", "2023"),
        ("Capital", "3 700", "3 400"),
        ("Report à nouveau", "500-", "400-"),
        ("Total passif", "3 200", "3 000"),
    ]
    page = [
        (50, 800, "Bilan"),
        *rows(left, columns=(250, 310)),
        *rows(right, left=340, columns=(540, 600)),
    ]
    (table,) = tables(draw([page]))
    assert list(figures(table).values()) == [1200, 2000, 3200, 3700, -500, 3200]


@pytest.mark.parametrize("height", [700, 695, 690])
def test_figures_may_stand_on_any_line_of_a_wrapped_label(height):
    page = [
        *rows([("Income statement",), YEARS, *SALES]),
        (50, 700, "Profit attributable to the owners"),
        (50, 690, "of the parent"),
        (-470, height, "300"),
        (-545, height, "10"),
    ]
    assert (
        figures(tables(draw([page]))[0])["Profit attributable to the owners of the parent"] == 300
    )


def test_quarters_beside_years_and_a_scale():
    table = [
        ("", "2024", "2023", "2024", "2023"),
        *((label, "1", "2", *rest) for label, *rest in SALES),
    ]
    page = [
        *rows([("Statements of Operations",), ("(In thousands)",)]),
        (290, 750, "Three Months Ended"),
        (470, 750, "Year Ended"),
        *rows(table, top=738, columns=(310, 380, 470, 545)),
    ]
    assert figures(tables(draw([page]))[0])["Revenue"] == 5e6


def test_three_decimals_are_not_thousands_where_the_table_shows_it():
    table = [
        ("Revenue", "1,234.500", "1,100.250"),
        ("Operating profit", "5.125", "0.300"),
        ("Net income", "3.200", "0.200"),
    ]
    (income,) = tables(draw([rows([("Income statement",), YEARS, *table])]))
    assert figures(income)["Net income"] == 3.2


def test_group_and_company_stay_apart():
    pages = [
        rows([(f"{whose} income statement",), YEARS, *SALES])
        for whose in ("Consolidated", "Company")
    ]
    assert [table.title.split()[0] for table in tables(draw(pages))] == ["Consolidated", "Company"]


def test_a_scan_and_an_encrypted_file_say_what_to_do():
    with pytest.raises(InputError, match="scan.*OCR"):
        tables(draw([[], []]))
    with pytest.raises(InputError, match="encrypted.*password"):
        tables(filing(encrypt="secret"))


def test_a_password_against_editing_is_no_obstacle():
    from reportlab.lib.pdfencrypt import StandardEncryption

    assert len(tables(filing(encrypt=StandardEncryption("", "owner", canModify=0)))) == 2


def test_limits(tmp_path):
    with pytest.raises(InputError, match="limit of 1,000"):
        tables(draw([[]] * 1001))
    with pytest.raises(InputError, match="limit of 100 MB"):
        tables(b"%PDF" + bytes(text.MAX_PDF_BYTES))
    (path := tmp_path / "a.pdf").write_bytes(b"%PDF" + bytes(text.MAX_BYTES))
    assert len(text.read_bytes(path)) > text.MAX_BYTES


def test_a_truncated_file_is_called_damaged():
    with pytest.raises(InputError, match="damaged"):
        tables(filing()[:2000])


@pytest.mark.parametrize("seed", range(20))
def test_corrupted_bytes_are_read_or_refused(seed):
    content, pick = bytearray(filing(6, pageCompression=0)), random.Random(seed)
    for _ in range(5 * seed + 1):
        content[pick.randrange(len(content))] = pick.randrange(256)
    try:
        read_pdf("a.pdf", bytes(content)).pages_with([2_500_000])
    except InputError as error:
        assert "a.pdf" in str(error)


ITEMS = {"revenue": 5e6, "ebit": 5e5, "depreciation": 2e5, "cash": 4e5, "equity": 1.5e6}


@pytest.fixture
def read(tmp_path):
    def from_file(content, **options):
        (path := tmp_path / "a.pdf").write_bytes(content)
        return read_statements(path, **options)

    return from_file


def registered(balance, form="", notes=(), length=50):
    statements = [
        [(f"Stato patrimoniale {form}",), pdfs.DATES, *balance],
        [(f"Conto economico {form}",), pdfs.DATES, *pdfs.INCOME],
    ]
    return pdfs.as_registered([[("Dati anagrafici",)], *statements, notes], length)


def items(statements, year=2024):
    return {item: statements.get(item, year) for item in ITEMS}


@pytest.mark.parametrize("length", [5, 6, 7, 8, 9, 11, 13, 17, 50])
def test_a_full_filing_wherever_its_pages_break(read, length):
    found = read(registered(pdfs.FULL, length=length))
    assert items(found) == ITEMS
    assert found.get("financial_debt", 2024) == 900_000


@pytest.mark.parametrize("length", [7, 12, 50])
def test_an_abridged_filing_has_its_bank_debt_in_the_notes(read, length):
    found = read(registered(pdfs.ABRIDGED, "abbreviato", pdfs.DEBTS, length))
    assert items(found) == ITEMS
    assert found.get("financial_debt", 2024) == 900_000


def test_a_micro_filing_does_not_say_what_is_owed_to_lenders(read):
    with pytest.warns(Warning, match="owed to lenders"):
        assert items(read(registered(pdfs.ABRIDGED, "micro"))) == ITEMS


def test_a_range_of_pages(read):
    other = [("Conto economico",), ("", "31-12-2025", "31-12-2024"), *pdfs.INCOME]
    balance = [("Stato patrimoniale",), pdfs.DATES, *pdfs.FULL]
    income = [("Conto economico",), pdfs.DATES, *pdfs.INCOME]
    content = pdfs.as_registered([[("Dati anagrafici",)], other, balance, income], 15)
    found = read(content, pages="3-5")
    assert (items(found), found.years[-1]) == (ITEMS, 2024)


@pytest.mark.parametrize("nothing", ["-", ""])
def test_a_year_may_have_no_figures_before_the_page_breaks(nothing):
    top = [("Conto economico",), pdfs.DATES, ("5) altri ricavi e proventi", nothing, "1")]
    (income,) = tables(pdfs.as_registered([top, pdfs.INCOME[3:]]))
    assert figures(income)["7) per servizi"] == 4_300_000
    assert figures(income, 2023)["5) altri ricavi e proventi"] == 1


def test_an_income_statement_may_follow_with_no_title(read):
    table = [("Stato patrimoniale",), pdfs.DATES, *pdfs.FULL, *pdfs.INCOME]
    assert items(read(pdfs.as_registered([table], 36))) == ITEMS


def test_a_statement_with_no_title_is_known_by_its_rows():
    (income,) = tables(draw([rows([YEARS, *SALES])]))
    assert figures(income)["Revenue"] == 5000


def test_a_page_with_no_date_takes_the_year_of_the_others():
    undated = [("Balance sheet",), ("", "Current year", "Prior year"), *pdfs.FULL]
    found = tables(
        draw([rows(undated), rows([("Income statement",), ("", "2019", "2018"), *SALES])])
    )
    assert [table.years for table in found] == [[2018, 2019]] * 2


@pytest.mark.parametrize(
    ("title", "units", "dates", "currency"),
    [
        ("Consolidated Statements of Earnings", "(thousands of Canadian dollars)", YEARS, "CAD"),
        ("Konzern-Gewinn- und -Verlustrechnung", "in TEUR", ("", "2023/24", "2022/23"), "EUR"),
        ("Compte de résultat consolidé", "En milliers de francs CFA", pdfs.DATES, "XOF"),
        ("Estado consolidado de resultados", "En miles de pesos mexicanos", YEARS, "MXN"),
        ("Conto economico consolidato", "(migliaia di euro)", ("", "31.12.24", "31.12.23"), "EUR"),
    ],
)
def test_titles_years_and_units_in_five_languages(title, units, dates, currency):
    (income,) = tables(draw([rows([(title,), (units,), dates, *SALES])]))
    assert (income.section.name, income.currency) == ("INCOME", currency)
    assert figures(income)["Revenue"] == 5e6


@pytest.mark.parametrize(
    ("heading", "revenue"),
    [
        ([("€/000", "Note", "2024", "2023")], {2024: 5e6, 2023: 4.5e6}),
        ([("", "Anhang", "01.01.-31.12.2024", "2023")], {2024: 5000, 2023: 4500}),
        ([("", "Anhang", "2024", "2023"), ("", "", "EUR", "TEUR")], {2024: 5000}),
    ],
)
def test_headings_with_units_and_a_column_of_notes(heading, revenue):
    table = [("Income statement",), *heading, *((label, "", *rest) for label, *rest in SALES)]
    (income,) = tables(draw([rows(table, columns=(380, 470, 545))]))
    assert next(row.values for row in income.rows if row.values) == revenue

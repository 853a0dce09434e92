"""The layout stage: which cells give a table its years and its scale, and where it ends."""

import random
from dataclasses import replace

import pytest

from coclib._checks import InputError
from coclib._files.opening import read_grids
from coclib._files.remarks import Doubt
from coclib.accounts.reading.choices.choices_file import Choices
from coclib.accounts.reading.layout.to_tables import lay_out
from coclib.accounts.reading.vocabulary.titles import Section, scales_in, section_in


def grid(text, sheet=""):
    return replace(read_grids("f.csv", text.replace("|", "\n").encode(), [])[0], sheet=sheet)


def tables(*texts):
    return lay_out([grid(text, f"s{i}") for i, text in enumerate(texts)], Choices())[0]


def figures(*found):
    return {row.label: row.values for table in found for row in table.rows if row.values}


@pytest.mark.parametrize(
    "row",
    [
        "Staff,-2000,-1980",
        "Staff,(2000),(1999)",
        "Other,2020,2019",
        ",2020,2019",
        "Ltd at,,31/12/2024",
    ],
)
def test_a_row_that_is_no_heading_leaves_the_years(row):
    (table,) = tables(f"Item,2024,2023|Revenue,50,40|Cash,5,4|{row}|Equity,13,12")
    assert figures(table)["Equity"] == {2024: 13, 2023: 12}


@pytest.mark.parametrize(
    ("text", "scales"),
    [
        ("=B2*$B$8", []),
        ("see $B$8", []),
        ("Loan of 5m", []),
        ("prestito di 5 milioni di euro", []),
        ("We serve thousands of customers", []),
        ("31 December 2024 millions of euros", [1e6]),
        ("en millones de pesos", [1e6]),
        ("miles de millones de pesos", [1e9]),
        ("Cifras en miles ($ COP)", [1e3]),
        ("in T€", [1e3]),
        ("US$000", [1e3]),
        ("M$", [1e6]),
        ("En miles de pesos - M$", [1e3]),
    ],
)
def test_scales(text, scales):
    assert list(scales_in(text)) == scales


def test_titles():
    assert section_in("Estado de situación financiera") is Section.BALANCE
    assert section_in("Estados consolidados de resultados") is Section.INCOME
    assert section_in("Statement of comprehensive income") is Section.INCOME


@pytest.mark.parametrize("years", ["31/08/2025,31/12/2024", "2025-09-30,2024"])
def test_part_of_a_year_is_left_out_with_a_doubt(years):
    (table,), remarks = lay_out([grid(f",{years}|Revenue,30,40|Total assets,9,8")], Choices())
    assert table.years == [2024]
    assert [r.check for r in remarks if isinstance(r, Doubt)] == ["years are full"]


@pytest.mark.parametrize(("year", "assets"), [("2024", 4), ("30/06/2024", 2)])
def test_a_quarterly_balance_sheet_gives_its_year_end(year, assets):
    quarters = ",Dec-2024,Sep-2024,Jun-2024,Mar-2024|Cash,1,1,1,1|Total assets,4,3,2,1"
    assert figures(*tables(quarters, f",{year}|Revenue,50"))["Total assets"] == {2024: assets}


@pytest.mark.parametrize("dates", ["Dec-2024,Sep-2024", "Mar-2025,Dec-2024"])
def test_quarterly_flows_are_no_years(dates):
    assert not figures(*tables(f",{dates}|Revenue,4,3"))


def test_a_forecast_sheet_adds_no_years():
    found = tables(",2023,2022|Revenue,5,4", "Sales forecast|Year,Sales|2023,5|2024,6|2025,7")
    assert max(year for table in found for year in table.years) == 2023


def test_inner_and_outer_columns_are_both_read():
    (table,) = tables("Bilancio al 31/12/2024|Voce,Parziale,Totale|Cassa,300,|Totale attivo,,900")
    assert figures(table) == {"Cassa": {2024: 300}, "Totale attivo": {2024: 900}}


def test_amounts_with_a_currency_and_a_suffix():
    assert figures(*tables(",2024|Ventas,$5.994.200 M")) == {"Ventas": {2024: 5_994_200e6}}


@pytest.mark.parametrize("top", [",2024", "Start date,2023-07-01|End date,2024-06-30"])
def test_codes_are_labels(top):
    assert figures(*tables(f"{top}|70,820|20/58,530")) == {"70": {2024: 820}, "20/58": {2024: 530}}


@pytest.mark.parametrize(
    "text",
    [
        "Assets,2024,2023|Cash,5,4|Total assets,5,4|Liabilities,2024,2023|Loans,2,1|Equity,3,3",
        "Assets,2024,2023,Liabilities,2024,2023|Cash,5,4,Bank loans,2,1|Total assets,5,4,Equity,3,3",
    ],
)
def test_two_sides_make_one_table(text):
    (table,) = tables(text)
    assert [row.is_heading for row in table.rows] == [True, False, False] * 2


@pytest.mark.parametrize(
    ("second", "count"),
    [
        (",2024,2023|Operating profit,3,2", 1),
        (",2022,2021|Operating profit,3,2", 2),
        ("In millions,2024,2023|Operating profit,3,2", 2),
        (",2024,2023|Revenue,3,2", 2),
        (",2024,2023|Total assets,3,2", 2),
    ],
)
def test_only_the_same_statement_goes_on(second, count):
    assert len(tables(f"In thousands,2024,2023|Revenue,9,8|Wages,6,6||{second}")) == count


def test_a_grid_may_name_its_places():
    page = replace(grid(",2024|Revenue,5"), places={2: "page 3, line 12"})
    assert lay_out([page], Choices())[0][0].rows[-1].where == "f.csv, page 3, line 12"


@pytest.mark.parametrize("seed", range(5))
def test_random_bytes_are_not_taken_for_text(seed):
    with pytest.raises(InputError, match="not a text file"):
        read_grids("f.xlsx", random.Random(seed).randbytes(3000), [])

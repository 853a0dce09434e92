import io
import subprocess
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest

from coclib import InputError
from coclib.accounts import read_statements
from coclib.cli import main
from coclib.report import Assumptions, make_report, plan_template, read_assumptions
from coclib.report.assumptions import inputs_for
from tests.course import ROOT

EXAMPLE = ROOT / "casebook/data/example.csv"
FIRM = read_statements(EXAMPLE)  # in 2024: revenue of 5,000,000, and working capital of 850,000

HEAD = "year,revenue,ebit,depreciation,capex,working_capital\n"
BASE = "2025,5200,450,210,250,880\n2026,5500,500,220,260,930\n2027,5800,540,230,270,980\n"
LOW = "2025,4800,-50,200,150,820\n2026,4900,200,200,200,830\n2027,5000,300,200,210,850\n"
DOWN = "In thousands of EUR\n" + HEAD + BASE
YEARS = "EUR '000,2025,2026,2027\n"
LINES = (
    "Revenue,5200,5500,5800\nEBIT,450,500,540\nDepreciation,210,220,230\nCapex,250,260,270\n"
    "Working capital,880,930,980\n"
)
LOW_LINES = (
    "Revenue,4800,4900,5000\nEBIT,(50),200,300\nDepreciation,200,200,200\nCapex,150,200,210\n"
    "Working capital,820,830,850\n"
)
ACROSS = YEARS + LINES


def frame(rows):
    return (pd.read_csv(io.StringIO(HEAD + rows), index_col="year") * 1000).reset_index()


ONE = frame(BASE)
TWO = pd.concat(
    [
        ONE.assign(scenario="Base", probability=0.7),
        frame(LOW).assign(scenario="Low", probability=0.3),
    ]
)


def cells(text):
    def typed(cell):
        return float(cell) if cell.replace(".", "", 1).isdigit() else cell or None

    return [[typed(cell) for cell in line.split(",")] for line in text.splitlines()]


def saved(source, folder):
    """A text becomes a CSV file, and a list of sheets' names and rows a workbook."""
    if isinstance(source, str):
        (folder / "own.csv").write_text(source, encoding="utf-8")
        return folder / "own.csv"
    if not isinstance(source, list):
        return source
    book = openpyxl.Workbook(write_only=True)
    for name, rows in source:
        sheet = book.create_sheet(name)
        for row in cells(rows) if isinstance(rows, str) else rows:
            sheet.append(row)
    book.save(folder / "own.xlsx")
    return folder / "own.xlsx"


def read(source, folder):
    return inputs_for(FIRM, Assumptions(plan=saved(source, folder))).plan


def assert_figures(scenario, expected):
    found = [scenario.revenue[1:], scenario.ebit, scenario.depreciation, scenario.capex]
    np.testing.assert_allclose(np.transpose(found), expected.iloc[:, 1:5])
    np.testing.assert_allclose(scenario.working_capital, [850_000, *expected["working_capital"]])


def each(**cases):
    return pytest.mark.parametrize("case", cases.values(), ids=cases)


def led(rows, first, later=None):
    top, *rest = rows.splitlines(keepends=True)
    return first + top + "".join((later or first) + row for row in rest)


@each(
    down=DOWN,
    across=ACROSS,
    titles="Example Srl\nPlan 2025-2027\n\n" + ACROSS + "\nNote: no grant of 200 thousand\n",
    margins=ACROSS + "EBIT %,8.7%,9.1%,9.3%\nChange in working capital,30,50,50\n",
    repeated_line=ACROSS + "\nCash flow\nEBIT,450,500,540\n",
    total_row=DOWN + "Total,16500,1490,660,780,\n",
    total_column=YEARS.strip() + ",Total 2025-27\n" + LINES.replace("\n", ",999\n"),
    actual_years=HEAD + "2023A,5200,450,195,255,1020\n2024A,5000,400,200,220,850\n" + BASE,
    ebitda=ACROSS.replace("EBIT,450,500,540", "EBITDA,660,720,770"),
    signs=ACROSS.replace("210,220,230", "(210),(220),(230)").replace(
        "250,260,270", "−250,-260,-270"
    ),
    millions="EUR m,FY25,FY26,FY27\nSales,5.200,5.500,5.800\nEBIT,0.45,0.5,0.54\n"
    "D&A,0.21,0.22,0.23\nCapex,0.25,0.26,0.27\nNWC,0.88,0.93,0.98\n",
    suffixes=ACROSS.replace("5200,5500,5800", "€5.2m,€5.5m,€5.8m"),
    own_units=ACROSS.replace("Revenue,5200,5500,5800", "Revenue (EUR m),5.2,5.5,5.8")
    .replace("EUR '000", "Year")
    .replace("EBIT", "EBIT (k)")
    .replace("tion", "tion (k)")
    .replace("pex", "pex (k)")
    .replace("tal", "tal (k)"),
    italian="Migliaia di euro\nAnno;Ricavi;EBIT;Ammortamenti;Investimenti;CCN\n"
    + BASE.replace(",", ";").replace(";5200", ";5.200,00"),
    estimates="k€,2025B,2026E,2027F\n" + LINES,
    numbered="k€,Year 1,Year 2,Year 3\n" + LINES,
    dates=[
        ("Cover", "Plan"),
        ("P&L", [["€000", *(date(2025 + t, 12, 31) for t in range(3))], *cells(LINES)]),
    ],
    beside_accounts=[("Accounts", EXAMPLE.read_text()), ("Plan", ACROSS)],
    frame=ONE,
    transposed=ONE.set_index("year").T,
    texts=ONE.astype(str),
    shuffled=ONE.astype("Int64").iloc[[2, 0, 1]],
    periods=ONE.drop(columns="year").set_index(pd.period_range("2025", periods=3, freq="Y")),
)
def test_a_typed_plan_reads_as_the_clean_one(case, tmp_path):
    (scenario,) = read(case, tmp_path).scenarios
    assert_figures(scenario, ONE)


@pytest.mark.parametrize(
    ("text", "is_guessed"), [(HEAD + BASE, True), (DOWN, False), (ACROSS, False)]
)
def test_a_scale_that_is_not_stated_is_told_by_the_accounts_and_said(text, is_guessed, tmp_path):
    plan = read(text, tmp_path)
    assert_figures(plan.scenarios[0], ONE)
    assert any("read in thousands" in note for note in plan.notes) == is_guessed


@each(
    decimals="scenario,probability," + HEAD + led(BASE, "Base,0.7,") + led(LOW, "Low,0.3,"),
    whole="scenario,probability," + HEAD + led(BASE, "Base,70,") + led(LOW, "Low,30,"),
    merged="Case,Weight," + HEAD + led(BASE, "Base,70%,", ",,") + led(LOW, "Low,30%,", ",,"),
    blocks_down=f"In thousands\nBase (70%)\n{HEAD}{BASE}\nLow (30%)\n{HEAD}{LOW}",
    blocks_across=f"Scenario,Base\nProbability,70%\n{ACROSS}\nScenario,Low\nProbability,30%\n{YEARS}{LOW_LINES}",
    years_once=f"{YEARS}Base\nProbability,0.7\n{LINES}\nLow\nProbability,0.3\n{LOW_LINES}",
    side_by_side="Scenario,Base,,,Low\nProbability,70%,,,30%\nYear,2025,2026,2027,2025,2026,2027\n"
    + "\n".join(
        f"{a},{b.partition(',')[2]}" for a, b in zip(LINES.split("\n"), LOW_LINES.split("\n"))
    ),
    sheets=[
        ("Base", "Probability,0.7\n" + ACROSS),
        ("Low", "Probability,0.3\n" + YEARS + LOW_LINES),
    ],
    sheet_names=[("Base 70%", ACROSS), ("Low 30%", YEARS + LOW_LINES)],
    index=TWO.set_index(["scenario", "year"]),
    interleaved=TWO.sort_values("year", kind="stable"),
)
def test_typed_scenarios_read_as_the_clean_ones(case, tmp_path):
    base, low = read(case, tmp_path).scenarios
    assert (base.name, low.name) == ("Base", "Low")
    assert (base.probability, low.probability) == pytest.approx((0.7, 0.3))
    assert_figures(base, ONE)
    assert_figures(low, frame(LOW))


@each(
    change=(ACROSS.replace("Working", "Change in working"), "no working capital.*'Change in"),
    plus_minus=(ACROSS.replace("capital", "capital +/-"), "no working capital"),
    increment=(ACROSS.replace("Working", "∆ Working"), "no working capital"),
    percent=(ACROSS.replace("880", "17%"), "B6.*'17%'"),
    share=(ACROSS.replace("450,500,540", "0.08,0.09,0.09"), "B3.*looks like a share"),
    two_scales=(ONE.assign(capex=[250, 260, 270]), "row 0, column 'capex'.*another scale"),
    wrong_scale=(ACROSS.replace("'000", "millions"), "B2.*5,200,000,000"),
    far_from_any_scale=(ONE.assign(revenue=60_000), "row 0.*State the scale"),
    currency=(ACROSS.replace("EUR", "USD"), "B2.*in USD"),
    dollars=(ACROSS.replace("5200", "$5200"), r"B2.*in \$"),
    amortisation=(ACROSS + "Amortisation,10,20,30\n", "A7.*add them up"),
    twice=(DOWN + "2027,5900,540,230,270,980\n", "A6: 2027 comes twice"),
    gap=(DOWN.replace("2027", "2028"), "A5: 2027 is missing"),
    half_year=(ACROSS.replace("2025", "H1 2025"), "B1: 'H1 2025' is not a year"),
    several_years=(ACROSS.replace("2027", "2027-30"), "D1.*not a year"),
    past=(DOWN.replace("202", "201"), "no year after 2024"),
    text=(DOWN.replace(",500,", ",tbd,"), "C4.*'tbd'"),
    nan=(ONE.assign(ebit=[1e5, np.nan, 1e5]), "row 1, column 'ebit'.*empty"),
    inf=(ONE.assign(ebit=[1e5, np.inf, 1e5]), "row 1, column 'ebit'.*not a number"),
    split_figure=(DOWN.replace("5200", "5,200"), "row 3 has more cells"),
    split_across=(ACROSS.replace("5200", "5,200"), "row 2 has more cells"),
    sum=(TWO.replace(0.7, 0.6), "add up to 0.9"),
    no_probability=(TWO.drop(columns="probability"), "'Base' has no probability"),
    unnamed_blocks=(f"{ACROSS}\n{YEARS}{LOW_LINES}", "B8: 2025 comes twice"),
    faulty_sheet=(
        [("Base", ACROSS), ("Low", ACROSS.replace("Capex", "Cpx"))],
        "'Low' has no capex",
    ),
    only_headings=(HEAD, "no years with figures"),
    empty=("", "is empty"),
    accounts=(EXAMPLE, "has no working capital"),
)
def test_a_bad_plan_is_refused_at_its_cell(case, tmp_path):
    with pytest.raises(InputError, match=case[1]):
        read(case[0], tmp_path)


ROUND = {"risk_free": 0.03, "market_premium": 0.05, "unlevered_beta": 1, "size_premium": 0.02}
ROUND |= {"tax": 0.25, "debt_weight": 0, "sales_to_capital": 2, "growth": 0.02}  # a WACC of 10%


def by_hand(first, second, third, lasting):
    planned = first / 1.1**0.5 + second / 1.1**1.5 + third / 1.1**2.5
    return 1000 * (planned + lasting / (0.10 - 0.02) / 1.1**2.5)


def test_each_scenario_is_worth_its_discounted_cash_flow():
    base = by_hand(337.5 - 40 - 30, 375 - 40 - 50, 405 - 40 - 50, 405 * 1.02 - 116 / 2)
    # The loss of 50 is set against the next year's profit.
    low = by_hand(-50 + 50 + 30, 200 - 37.5 - 10, 225 - 10 - 20, 225 * 1.02 - 100 / 2)
    alone, both = (make_report(FIRM, Assumptions(plan=p, **ROUND)).conclusion for p in (ONE, TWO))
    assert alone.business == pytest.approx(base)
    assert [scenario.business for scenario in both.scenarios] == pytest.approx([base, low])
    assert both.business == pytest.approx(0.7 * base + 0.3 * low)


STEADY = frame("2024,5000,400,200,220,850\n2025,5000,400,200,250,850\n2026,5000,400,200,250,850\n")


@each(
    none=({}, []),
    margin=({"ebit": 600_000}, ["last year: 12.0%, against 8.0% in the accounts of 2024."]),
    capex=({"capex": 500_000}, ["10.0%, against 5.1% in the accounts of 2022 to 2024."]),
    growth=(
        {"revenue": [5e6, 5.3e6, 5.618e6], "capex": 140_000},
        ["growth of revenue: 6.0%, against -0.5%", "invests much less than its depreciation"],
    ),
    leap=({"revenue": [5e6, 8e6, 5e6], "working_capital": [85e4, 136e4, 85e4]}, ["+60% in 2025"]),
    change=(
        {"working_capital": [850_000, 30_000, 50_000]},
        ["1.0%, against 17.0%", "from 850,000 to 30,000 in 2025"],
    ),
)
def test_departures_from_the_past_are_pointed_out(case):
    report = make_report(FIRM, Assumptions(plan=STEADY.assign(**case[0])))
    said = report.to_dict()["plan"]["cautions"]
    assert len(said) == len(case[1])
    assert all(part in text for part, text in zip(case[1], said))


def flows(plan=None):
    return make_report(FIRM, Assumptions(plan=plan)).to_dict()["plan"]["free_cash_flow"]


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
def test_the_template_gives_the_plain_plan_and_overwrites_nothing(name, tmp_path):
    command = ["report", str(EXAMPLE), "--write-plan", str(tmp_path / name)]
    assert main(command) == 0
    assert flows(tmp_path / name) == pytest.approx(flows(), abs=3)
    (tmp_path / name).write_text("mine")
    assert main(command) != 0
    assert (tmp_path / name).read_text() == "mine"


def test_the_template_as_a_frame_gives_the_plain_plan():
    assert flows(plan_template(FIRM)) == pytest.approx(flows(), abs=3)


def test_the_template_reads_after_an_edit_in_libreoffice(soffice, tmp_path):
    main(["report", str(EXAMPLE), "--write-plan", str(tmp_path / "plan.xlsx")])
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    book.active.cell(book.active.max_row, 5).value = "=250000*2"
    book.save(tmp_path / "plan.xlsx")
    command = [*soffice, "--convert-to", "ods", "plan.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    ebit = read(tmp_path / "plan.ods", tmp_path).scenarios[0].ebit
    assert list(ebit) == [*plan_template(FIRM)["ebit"][1:-1], 500_000]


@each(scenarios=TWO, transposed=ONE.set_index("year").T)
def test_a_frame_comes_back_from_toml(case, tmp_path):
    (tmp_path / "a.toml").write_text(Assumptions(plan=case).to_toml())
    back = make_report(FIRM, read_assumptions(tmp_path / "a.toml"))
    assert back.to_dict()["plan"]["free_cash_flow"] == flows(case)


def test_toml_names_a_plan_from_its_own_folder(tmp_path):
    (tmp_path / "a.toml").write_text(f'plan = "{saved(DOWN, tmp_path).name}"')
    assert_figures(inputs_for(FIRM, read_assumptions(tmp_path / "a.toml")).plan.scenarios[0], ONE)


def test_names_stay_text(tmp_path):
    peers = {"name": ["<i>Alfa</i>"], "beta": [1], "debt_to_equity": [0]}
    plan = TWO.replace({"Base": "<b>Base</b>", "Low": "=1+1"})
    report = make_report(FIRM, Assumptions(plan=plan, peers=peers))
    report.save(tmp_path / "r.html")
    report.save(tmp_path / "r.xlsx")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;Base" in page and "&lt;i&gt;Alfa" in page
    assert "<b>Base" not in page and "<i>Alfa" not in page
    rows = (row for sheet in openpyxl.load_workbook(tmp_path / "r.xlsx") for row in sheet)
    assert {cell.data_type for row in rows for cell in row if cell.value == "=1+1"} == {"s"}


def test_working_capital_that_looks_like_its_change_is_to_be_checked_first(tmp_path):
    plan = saved(ACROSS.replace("880,930,980", "-30,-50,-50"), tmp_path)
    remarks = make_report(FIRM, Assumptions(plan=plan)).to_dict()["check_first"]
    assert any("falls from 850,000 to -30,000" in text for text in remarks)

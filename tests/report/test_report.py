import html
import json
import math
import re
from dataclasses import FrozenInstanceError, fields

import numpy as np
import numpy_financial as npf
import pandas as pd
import pytest

from coclib import InputError
from coclib.accounts import Statements, read_statements
from coclib.appraisal.inputs import KEYS
from coclib.cli import main
from coclib.report import Assumptions, make_report, read_assumptions
from coclib.report.assumptions import inputs_for
from coclib.tables import load
from tests.course import ROOT
from tools.real_data import firms

EXAMPLE = ROOT / "casebook/data/example.csv"
FIRM = read_statements(EXAMPLE)
KINDS = [".html", ".json", ".xlsx"]

# Round assumptions, and what they give by hand.
RATE = {"risk_free": 0.03, "market_premium": 0.05, "unlevered_beta": 1, "size_premium": 0.02}
RATE |= {"tax": 0.25, "debt_weight": 0.25, "sales_to_capital": 2}
ROUND = RATE | {"ebit_margin": 0.1, "trend": 0}
WACC = 0.10 * (1 - 0.25 * 0.25)
FLOW = 5_100_000 * 0.1 * 0.75 - 100_000 / 2
BUSINESS = FLOW / (WACC - 0.02) * (1 + WACC) ** 0.5
SHARES = BUSINESS + 250_000 - 1_700_000
PLAN = pd.DataFrame(
    {
        "scenario": ["Good", "Good", "Bad", "Bad"],
        "probability": [0.6, 0.6, 0.4, 0.4],
        "year": [2025, 2026, 2025, 2026],
        "revenue": [5.5e6, 6e6, 4.5e6, 4.5e6],
        "ebit": [6e5, 7e5, -1e5, 3e5],
        "depreciation": 2e5,
        "capex": [2.5e5, 2.5e5, 2e5, 2e5],
        "working_capital": [9e5, 9.5e5, 8e5, 8e5],  # from the accounts' 850,000
    }
)


def unexplained(node, path=""):
    """The places in the JSON that are null with no reason beside them."""
    if not isinstance(node, dict):
        return []
    here = [path] if None in node.values() and not node.get("reason") else []
    return here + [
        place for key, inner in node.items() for place in unexplained(inner, f"{path}/{key}")
    ]


def written(report, folder):
    for kind in KINDS:
        report.save(folder / f"report{kind}")
    data = json.loads((folder / "report.json").read_text(), parse_constant=pytest.fail)
    page = re.sub(r'src="data:[^"]*"', "", (folder / "report.html").read_text("utf-8"))
    assert not unexplained(data) and not re.search(r"\b(nan|inf|None)\b(?! of)|https?:|src=", page)
    return data


def concluded(firm=FIRM, **given):
    return make_report(firm, Assumptions(**given)).conclusion


def page_of(report, folder):
    report.save(folder / "page.html")
    return html.unescape((folder / "page.html").read_text("utf-8"))


def three_years(**items):
    """The example's last three years, with these items in place of its own."""
    return Statements(FIRM.frame.tail(3).drop(columns="ebitda").assign(**items), currency="EUR")


def at_mid_year(rate, flows):
    return npf.npv(rate, flows) / (1 + rate) ** 0.5


def test_the_example_by_hand():
    """From the published figures for Italy and for Europe's 210 listed makers of machinery."""
    tax, growth, gearing = 0.2781, 0.02, 0.1136
    beta = 0.7858 + 2 / 3 * 210 / 220 * (1.0844 - 0.7858)
    margin = np.polyfit([-2, -1, 0], [430 / 5050, 450 / 5200, 400 / 5000], 1)[1]
    below, above = load("private_premiums").set_index("ebit").loc[[400_000, 800_000], "premium"]
    private = below + (above - below) * math.log2(margin * 5e6 / 400_000)
    unlevered = 0.0284 + beta * 0.06695 + private
    lenders = 0.0284 + 0.0184 + 0.01618
    wacc = unlevered * (1 - tax * gearing / (1 + gearing))
    revenue = 5e6 * (1 + ((5000 / 5050) ** 0.5 - 1) / 2)
    flow = revenue * (1 + growth) * margin * (1 - tax) - revenue * growth / 2.1005
    business = at_mid_year(wacc, flow * (1 + growth) ** np.arange(400))
    expected = {
        "unlevered_cost": unlevered,
        "debt_cost": lenders,
        "equity_cost": unlevered + (unlevered - lenders) * (1 - tax) * gearing,
        "wacc": wacc,
        "default_probability": 0,
        "business": business,
        "equity": business + 250_000 - 1_700_000,
        "stake_value": business + 250_000 - 1_700_000,
    }
    found = concluded(country="Italy", industry="machinery")
    assert {key: getattr(found, key) for key in expected} == pytest.approx(expected)
    assert sum(line.rate for line in found.lines) == pytest.approx(unlevered)


def test_the_released_assumptions_still_act():
    given = ROUND | {"multiple": 6, "illiquidity_discount": 0.1, "default_probability": 0.1}
    data = make_report(FIRM, Assumptions(**given, recovery=0.4, correlation=0.5, dollar_rate=0.9))
    business = 0.9 * (BUSINESS + 6 * 700_000) / 2 + 0.1 * 0.4 * 2_750_000
    found = data.conclusion.wacc, data.conclusion.business, data.conclusion.equity
    assert found == pytest.approx((WACC, business, 250_000 + 0.9 * (business - 1_700_000)))
    size = 0.0421 + 0.0342 * (120.1216e6 - 5e6 / 0.9) / 80e6
    rates = {"CAPM": 0.08, "Total beta": 0.13, "Build-up": 0.06 + 0.05 * 1.37287 + size}
    assert data.rates["estimate"][list(rates)].to_dict() == pytest.approx(rates, abs=2e-5)


@pytest.mark.parametrize("country", ["US", "Germany", "Italy"])
def test_a_typical_firm_fetches_about_what_private_firms_of_its_size_do(country):
    multiples = []
    for ebitda, published in {0.2e6: 4.0, 1e6: 5.3, 10e6: 7.8}.items():
        items = {"revenue": ebitda / 0.15, "ebit": 0.8 * ebitda, "depreciation": 0.2 * ebitda}
        firm = Statements(pd.DataFrame(items, index=[2025]))
        multiples.append(concluded(firm, country=country).business / ebitda)
        assert multiples[-1] == pytest.approx(published, rel=0.3)
    assert multiples[2] > 1.4 * multiples[0]


def test_a_private_firm_is_told_the_record_on_private_firms():
    assert "listed" not in concluded().record and "listed firms" in concluded(listed=True).record


def test_a_trend_in_profit_counts_and_is_pointed_out():
    falling, rising = (
        make_report(three_years(revenue=20e6, ebit=ebit)).to_dict()
        for ebit in ([4.95e6, 2.38e6, 0.2e6], [0.1e6, 1.43e6, 3.3e6])
    )
    margins = [data["assumptions"]["ebit_margin"]["value"] for data in (falling, rising)]
    assert margins == pytest.approx([0.2 / 20, (1.61 + 1.6) / 20])  # the worst year; mean + slope
    assert rising["conclusion"]["business"] > 5 * falling["conclusion"]["business"]
    assert "margin has fallen" in str(falling["check_first"])
    assert "margin has risen" in str(rising["check_first"])
    assert falling["cost_of_debt"]["coverage"]["rating"] == "B"  # 200,000 / 90,000


def test_a_small_firm_is_not_rated_aaa_whatever_its_coverage():
    for revenue, rating in {2e6: "BBB", 2e9: "AAA"}.items():
        firm = three_years(revenue=revenue, ebit=revenue / 5, interest_expense=1000)
        assert make_report(firm).to_dict()["cost_of_debt"]["coverage"]["rating"] == rating


def test_the_plan_drives_the_value():
    for growth in (-0.1, 0.1):
        revenue = 5e6 * np.cumprod([1, *[1 + growth] * 5, *[1.02] * 600])
        flows = 0.075 * revenue[1:] - np.diff(revenue) / 2
        found = concluded(**ROUND, plan_growth=growth)
        assert found.business == pytest.approx(at_mid_year(WACC, flows))


def test_closing_a_loss_maker_costs_a_year_of_its_losses():
    def losing(loss):
        return concluded(three_years(revenue=5e6, ebit=-loss))

    small, large = losing(3e5), losing(3e6)
    assert small.by_cash_flows == 0 and "no operating profit" in small.summary
    assert small.business == pytest.approx(2_750_000 / 2 - 300_000)
    assert (small.equity, small.shortfall) == pytest.approx((0, 1_450_000 - 1_075_000))
    assert (large.business, large.business_high, large.equity) == (0, 0, 0)


def test_each_line_of_the_bridge_by_hand():
    lines = {"cash": 4e5, "investments": 3e4, "surplus_assets": 5e5, "debt": 1e6, "leases": 7e4}
    found = concluded(**ROUND, **lines, pensions=9e4, provisions=2e4, minority_interests=1e4)
    assert found.business == pytest.approx(BUSINESS)
    assert found.equity == pytest.approx(BUSINESS + 930_000 - 1_190_000)
    assert [*found.bridge.values()] == [4e5, 3e4, 5e5, -1e6, -7e4, -9e4, -2e4, -1e4]
    assert found.equity_low == pytest.approx(BUSINESS / found.factor - 260_000)
    assert found.equity_high == pytest.approx(BUSINESS * found.factor - 260_000)


def test_negative_minority_interests_add_to_the_shares():
    in_the_accounts = concluded(three_years(minority_interests=-8e4), **ROUND)
    for found in (in_the_accounts, concluded(**ROUND, minority_interests=-8e4)):
        assert found.equity == pytest.approx(SHARES + 80_000)


def test_tax_losses_are_used_against_the_first_profits():
    saved = at_mid_year(WACC, [0.25 * 510_000, 0.25 * 190_000])
    found = concluded(**ROUND, tax_losses=700_000)
    assert (found.business, found.equity) == pytest.approx((BUSINESS, SHARES + saved))


@pytest.mark.parametrize(
    "given, share",
    [
        ({"stake": 0.3}, 0.3 * 0.85 * 0.8),
        ({"stake": 0.5}, 0.5 * 0.925 * 0.9),
        ({"stake": 0.7}, 0.7),
        ({"stake": 0.3, "listed": True}, 0.3),
        ({"stake": 0.3, "basis": "owner"}, 0.3 * 0.85),
        ({"stake": 0.3, "control_discount": 0.1, "marketability_discount": 0.5}, 0.3 * 0.45),
    ],
)
def test_a_stake_bears_the_discounts_of_its_size(given, share):
    found = concluded(**ROUND, **given, debt=0)
    assert found.equity == pytest.approx(found.business + 250_000)
    assert found.stake_pro_rata == pytest.approx(given["stake"] * found.equity)
    assert found.stake_value == pytest.approx(share * found.equity)


def test_a_later_valuation_date_leaves_out_the_past_and_discounts_less():
    assert concluded(**ROUND, valuation_date="2025-12-31").business == pytest.approx(
        1.02 * BUSINESS
    )
    left = 184 / 365
    by_hand = FLOW * left / (1 + WACC) ** (left / 2) + 1.02 * BUSINESS / (1 + WACC) ** left
    report = make_report(FIRM, Assumptions(**ROUND, valuation_date="2025-06-30"))
    assert report.conclusion.business == pytest.approx(by_hand)
    assert "Give the cash and the debt of that date" in str(report.to_dict()["check_first"])
    assert "lies outside the plan" in concluded(valuation_date="2024-06-30").reason


def test_old_accounts_are_valued_at_their_own_date_with_a_caution():
    data = make_report(Statements(FIRM.frame.rename(lambda year: year - 12))).to_dict()
    assert data["conclusion"]["valuation_date"] == "2012-12-31"
    assert "Give newer accounts" in str(data["check_first"])
    assert "Give newer" not in str(make_report(FIRM).to_dict()["check_first"])


def test_a_plan_with_scenarios_by_hand():
    found = concluded(**RATE, plan=PLAN)
    good = [600 * 0.75 - 50 - 50, 700 * 0.75 - 50 - 50]
    bad = [-100 + 50, 300 - 0.25 * 200]  # its loss is set against the next year's profit
    lasting = 1.02 ** np.arange(600)
    values = [
        1000 * at_mid_year(WACC, [*good, *(714 * 0.75 - 120 / 2) * lasting]),
        1000 * at_mid_year(WACC, [*bad, *(306 * 0.75 - 90 / 2) * lasting]),
    ]
    assert [scenario.business for scenario in found.scenarios] == pytest.approx(values)
    assert found.business == pytest.approx(0.6 * values[0] + 0.4 * values[1])


@pytest.mark.parametrize("anchor", ["standard", "capm", "total_beta", "build_up", "carm", "tla"])
def test_each_anchor_has_the_range_of_its_own_record(anchor):
    rows = load("price_record").query("method == @anchor").loc["larger_sales"]
    found = concluded(three_years(revenue=4e7, ebit=6e6), anchor=anchor, anchor_reason="Asked for")
    assert found.business_high / found.business == pytest.approx(rows["factor"])
    assert found.business / found.business_low == pytest.approx(rows["factor"])


def test_a_wide_gap_is_explained_and_not_averaged():
    heavy = make_report(three_years(depreciation=9e5), Assumptions(**ROUND)).to_dict()
    assert heavy["conclusion"]["business"] == pytest.approx(BUSINESS)
    assert "Depreciation takes 64% of it" in str(heavy["why_they_differ"])  # 900 / 1,400
    near = make_report(FIRM, Assumptions(**ROUND, multiple=BUSINESS / 700_000)).to_dict()
    assert "and the cash flows" not in str(near["why_they_differ"])


def test_the_page_opens_with_three_pictures_of_its_figures(tmp_path):
    page = page_of(make_report(FIRM, Assumptions(**ROUND)), tmp_path)
    rate, methods, bridge = re.findall(r'<svg[^>]*aria-label="([^"]*)"', page.partition("<h2>")[0])
    assert "Risk-free rate: 3.0%" in rate and "(WACC): 9.4%" in rate
    assert f"The conclusion: {BUSINESS / 1000:,.0f}" in methods and "CAPM, at 8.0%" in methods
    assert "Financial debt: -1,700" in bridge and f"The shares: {SHARES / 1000:,.0f}" in bridge


def test_a_typed_figure_is_marked_in_the_page(tmp_path):
    page = tmp_path / "report.html"
    assert main(["report", str(EXAMPLE), "--set", "cash=999000", "-o", str(page)]) == 0
    assert "typed by you: Cash, 999,000 for 2024" in page.read_text("utf-8")
    assert "typed by you" not in page_of(make_report(FIRM), tmp_path)


@pytest.mark.parametrize("given", [{}, {"plan": PLAN, "stake": 0.3}, {"growth": 0.2}])
def test_the_conclusion_is_frozen_and_has_the_names_of_the_json(given):
    report = make_report(FIRM, Assumptions(**given))
    conclusion, data = report.conclusion, report.to_dict()["conclusion"]
    assert [field.name for field in fields(conclusion)] == list(data) and "stake_value" in data
    for name, figure in data.items():
        assert isinstance(figure, dict | list) or getattr(conclusion, name) == figure
    with pytest.raises(FrozenInstanceError):
        conclusion.wacc = 0


def by_command(folder, *options):
    words = ["report", EXAMPLE, *options, "-o", folder / "report.json"]
    assert main(list(map(str, words))) == 0
    return json.loads((folder / "report.json").read_text())


def test_the_command_takes_a_date_a_stake_and_a_listing(tmp_path):
    (tmp_path / "a.toml").write_text(Assumptions(**ROUND, stake=0.9).to_toml())
    options = ["--assumptions", tmp_path / "a.toml", "--valuation-date", "2025-12-31"]
    found = by_command(tmp_path, *options, "--stake", 0.3)["conclusion"]
    assert found["stake_value"] == pytest.approx((1.02 * BUSINESS - 1_450_000) * 0.3 * 0.85 * 0.8)
    listed = by_command(tmp_path, "--listed")
    assert listed["conclusion"]["listed"] and listed["assumptions"]["size_premium"]["value"] == 0


def test_the_command_takes_comparables(tmp_path):
    (tmp_path / "peers.csv").write_text("name,beta,debt_to_equity\nA,1.5,0.25\nB,1.5,0.25")
    found = by_command(tmp_path, "--peers", tmp_path / "peers.csv")["assumptions"]
    own, weight = 1.5 / (1 + (1 - 0.2781) * 0.25), 2 / 3 * 2 / 12
    assert found["unlevered_beta"]["value"] == pytest.approx(0.7858 + weight * (own - 0.7858))
    assert found["debt_weight"]["value"] == pytest.approx(0.2)


@pytest.mark.parametrize("name", ["plan.xlsx", "plan.csv"])
def test_the_plan_that_the_command_writes_gives_the_plain_value(tmp_path, name):
    plan, assumptions = tmp_path / name, tmp_path / "a.toml"
    assumptions.write_text(Assumptions(**ROUND).to_toml())
    words = ["report", str(EXAMPLE), "--assumptions", str(assumptions), "--write-plan", str(plan)]
    assert (main(words), main(words)) == (0, 1)
    assumptions.write_text(Assumptions(**RATE).to_toml())
    found = by_command(tmp_path, "--assumptions", assumptions, "--plan", plan)["conclusion"]
    assert found["business"] == pytest.approx(BUSINESS, rel=1e-5) and found["scenarios"]


@pytest.mark.parametrize(
    "option, value, problem",
    [
        ("--stake", "30", "did you mean 0.3"),
        ("--valuation-date", "30/06/2026", "2026-06-30"),
        ("--plan", "absent.xlsx", "absent.xlsx"),
        ("--peers", "absent.csv", "absent.csv"),
    ],
)
def test_a_bad_option_is_named(capsys, option, value, problem):
    assert main(["report", str(EXAMPLE), option, value]) == 1
    assert problem in capsys.readouterr().err


def test_a_country_sets_a_matched_set():
    def assumed(country):
        entries = make_report(Statements(FIRM.frame), Assumptions(country=country)).to_dict()[
            "assumptions"
        ]
        return [entries[key]["value"] for key in ("currency", "market_premium", "tax", "sovereign")]

    assert assumed("italy") == [
        "EUR",
        pytest.approx(0.067, abs=1e-4),
        pytest.approx(0.278, abs=1e-3),
        "BBB",
    ]
    assert assumed("UK")[0] == "GBP" and assumed("DE")[1] == pytest.approx(0.0423)


def test_another_anchor_and_a_premium_for_the_firm_need_a_reason_which_is_printed(tmp_path):
    with pytest.raises(InputError, match="anchor_reason"):
        Assumptions(anchor="tla")
    data = written(
        make_report(FIRM, Assumptions(anchor="tla", anchor_reason="The bank uses it")), tmp_path
    )
    assert data["conclusion"]["unlevered_cost"] == data["methods"]["tla"]["unlevered_cost"]
    assert "The bank uses it" in (tmp_path / "report.html").read_text("utf-8")
    plain, silent, reasoned = (
        make_report(FIRM, Assumptions(**given)).to_dict()["conclusion"]["unlevered_cost"]
        for given in (
            {},
            {"specific_premium": 0.02},
            {"specific_premium": 0.02, "specific_reason": "One client"},
        )
    )
    assert silent == plain and reasoned == pytest.approx(plain + 0.02)


def test_a_given_loss_rate_frees_carm_from_the_comparables():
    k = load("sector_roce").at["services", "certain_share"]
    for industry in ("software", "restaurants"):
        given = Assumptions(industry=industry, risk_free=0.04, loss_rate=0.12)
        carm = make_report(Statements(FIRM.frame.tail(2)), given).to_dict()["methods"]["carm"]
        assert carm["unlevered_cost"] == pytest.approx(1 / (k / 0.04 + (1 - k) * 0.88 / 0.16))


def test_hard_firms_are_ordinary_input(tmp_path):
    frame = FIRM.frame
    two_years = written(make_report(Statements(frame.tail(2))), tmp_path)["methods"]
    assert "From its sector" in two_years["carm"]["why"] and two_years["tla"]["unlevered_cost"]
    assert written(make_report(three_years(ebit=-3e5)), tmp_path)["conclusion"]["equity"] == 0
    no_debt = written(make_report(Statements(frame[["revenue", "ebit"]])), tmp_path)["conclusion"]
    assert no_debt["business"] > 0 and no_debt["equity"] is None
    bare = Statements(pd.DataFrame({"employees": [3]}, index=[2024]), currency="GBP")
    assert written(make_report(bare), tmp_path)["conclusion"]["wacc"] > 0.04
    assert (
        "Lower the growth"
        in written(make_report(FIRM, Assumptions(growth=0.2)), tmp_path)["conclusion"]["reason"]
    )


def test_the_page_has_no_keys_or_tags(tmp_path):
    make_report(Statements(FIRM.frame.tail(2).drop(columns="cash"), currency="ARS")).save(
        tmp_path / "a.html"
    )
    text = re.sub(r"(?s)<style>.*?</style>|<[^>]*>", " ", (tmp_path / "a.html").read_text("utf-8"))
    assert set(re.findall(r"\w+_\w+", text)) == {"TLA_CoC"}


def test_a_table_can_be_replaced_as_a_spreadsheet_program_saves_it(tmp_path, capsys):
    folder, output = tmp_path / "tables", tmp_path / "report.json"
    assert main(["report", "--write-tables", str(folder)]) == 0
    assert main(["report", "--write-tables", str(folder)]) == 1
    (tmp_path / "a.toml").write_text('tables = "tables"')
    words = ["report", str(EXAMPLE), "--assumptions", str(tmp_path / "a.toml"), "-o", str(output)]
    bonds = "# date: 2027;;\ncurrency;yield;default_spread;bond;observed\nEUR;{};0;Bund;May 2027"
    (folder / "risk_free_rates.csv").write_text(bonds.format("0,035"), encoding="utf-8-sig")
    assert main(words) == 0
    entry = json.loads(output.read_text())["assumptions"]["risk_free"]
    assert (entry["value"], entry["date"]) == (0.035, "May 2027")
    (folder / "risk_free_rates.csv").write_text(bonds.format("3,5"))
    assert main(words) == 1 and "the yield of EUR must be a decimal" in capsys.readouterr().err


def test_a_changed_table_is_not_credited_to_its_publisher():
    countries = load("countries")
    countries.loc["Italy", "premium"] = 0.08
    entry = make_report(FIRM, Assumptions(tables={"countries": countries})).to_dict()["assumptions"]
    assert (entry["market_premium"]["value"], entry["market_premium"]["source"]) == (
        0.08,
        "Your own table",
    )


def test_a_name_stays_text_in_the_page(tmp_path):
    path = tmp_path / "accounts.csv"
    path.write_text(EXAMPLE.read_text().replace("Example Srl (constructed)", "<script>x</script>"))
    report = make_report(read_statements(path), Assumptions(tax=0.3, sources={"tax": "<i>law"}))
    assert written(report, tmp_path)["name"] == "<script>x</script>"
    assert not re.search("<script|<i>", (tmp_path / "report.html").read_text("utf-8"))


def test_the_starting_file_reads_back_and_defaults_stay_marked(tmp_path):
    path = tmp_path / "a.toml"
    assert main(["report", "--write-assumptions", str(path), "--sector", "services"]) == 0
    path.write_text(path.read_text().replace("# tax =", "tax = 0.25"), encoding="utf-8-sig")
    assert main(["report", "--write-assumptions", str(path)]) == 1
    found = make_report(FIRM, read_assumptions(path)).to_dict()["assumptions"]
    assert [key for key, entry in found.items() if not entry["default"]] == ["tax", "sector"]
    assert found["market_premium"]["date"] == "January 2026"


@pytest.mark.parametrize(
    "text, problem",
    [
        ("risk_fre = 0.03", "Did you mean 'risk_free'"),
        ("tax = 25", "did you mean 0.25"),
        ("growth = 1", "1% is 0.01"),
        ('tax = "25%"', "expected a number"),
        ("tax = 0,25", "line 1"),
        ('industry = "machinary"', "Did you mean 'machinery'"),
        ('country = "Itally"', "Did you mean 'Italy'"),
        ("owner_pay = 50000", "together"),
        ("format = 2", "reads format 1"),
        ("[sources]\ntax = 0.25", "belongs above"),
    ],
)
def test_a_bad_assumption_is_named(tmp_path, text, problem):
    (tmp_path / "a.toml").write_text(text)
    with pytest.raises(InputError, match=f"a.toml: .*{problem}"):
        read_assumptions(tmp_path / "a.toml")


def test_nothing_of_the_users_is_lost(tmp_path, capsys):
    accounts, output = tmp_path / "accounts.xlsx", tmp_path / "out.xlsx"
    accounts.write_bytes(original := EXAMPLE.with_suffix(".xlsx").read_bytes())
    for name in ["accounts.xlsx", "out.pdf", "absent/out.html"]:
        assert main(["report", str(accounts), "-o", str(tmp_path / name)]) == 1
    assert "one of the input files" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [accounts] and accounts.read_bytes() == original
    output.write_bytes(b"my own edits")
    for _ in range(2):
        assert main(["report", str(accounts), "-o", str(output)]) == 0
    assert [path.read_bytes() for path in tmp_path.glob("out-kept-*")] == [b"my own edits"]


@pytest.mark.parametrize("name", ["italian_srl.xbrl", "sec_financial_report.xlsx"])
def test_real_files_give_a_report_as_they_are(shared, tmp_path, name):
    data = written(make_report(read_statements(shared / "statements" / name)), tmp_path)
    assert 0.06 < data["conclusion"]["wacc"] < 0.12 and data["conclusion"]["business"] > 0


def test_a_real_firm_has_few_cautions_and_no_absurd_rate_counts_as_usable(shared, tmp_path):
    accounts = firms(shared / "data/sec_case_firms.csv")
    assert len(accounts) == 22
    for ticker, firm in accounts.items():
        data = written(make_report(firm, Assumptions(country="US", industry="all")), tmp_path)
        trends = ("The EBIT margin has", "Revenue has")
        assert sum(not text.startswith(trends) for text in data["check_first"]) <= 3, ticker
        for key, method in data["methods"].items():
            assert not method["usable"] or 0.04 < method["unlevered_cost"] < 0.25, (ticker, key)


def test_every_published_name_is_understood(shared):
    for name in pd.read_csv(shared / "market/damodaran_industries.csv")["industry"].unique():
        assert make_inputs(industry=name).comparables.beta > 0
    for name in pd.read_csv(shared / "market/damodaran_countries.csv")["country"]:
        assert make_inputs(country=name).market_premium >= 0.0423


def make_inputs(**given):
    return inputs_for(FIRM, Assumptions(**given))


def test_an_anchor_that_the_report_sets_aside_is_to_be_checked_first():
    given = Assumptions(anchor="total_beta", anchor_reason="Asked for")
    assert "method that is set aside" in repr(make_report(FIRM, given))
    assert "method that is set aside" not in repr(make_report(FIRM, Assumptions()))


def test_the_help_of_assumptions_explains_every_one():
    assert (
        "tax\n    Tax rate: a decimal from 0 to 0.9. On the firm's profit." in Assumptions.__doc__
    )
    for name, key in KEYS.items():
        assert f"\n{name}\n    {key.label}" in Assumptions.__doc__
        assert key.default.__doc__, f"{name} needs a docstring, for its users"

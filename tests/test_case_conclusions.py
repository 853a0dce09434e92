"""The cases end in the report's conclusion: checked by hand, and against what the notebooks say."""

import math
import re
from dataclasses import dataclass, replace
from functools import cache

import pytest

from coclib.accounts import read_statements
from coclib.appraisal.track_record import by_size, pooled
from coclib.report import Assumptions, make_report
from tests.course import ROOT, cells

INDUSTRIES = {"alpha": "packaging", "beta": "machinery", "gamma": "furnishings"}
COMPARISON = "three_firms_compared"
each_firm = pytest.mark.parametrize("name", INDUSTRIES)

# January 2026: the Bund, and Damodaran's figures for Italy and for all European industries.
RISK_FREE, MARKET_PREMIUM, TAX, OVERALL_BETA, GROWTH = 0.0284, 0.06695, 0.2781, 0.7858, 0.02
# The table "private_premiums", by EBIT in thousand euro.
PREMIUMS = {80: 0.0967, 160: 0.0826, 400: 0.0659, 800: 0.0548, 1600: 0.0447}


@dataclass(frozen=True)
class ByHand:
    """The report's rules, without coclib. Amounts are in thousand euro, for 2023 to 2025."""

    revenue: tuple[float, float, float]
    ebit: tuple[float, float, float]
    capital: float
    net_debt: float
    firms: int
    beta: float
    debt_to_equity: float
    sales_to_capital: float
    given_margin: float | None = None
    given_premium: float | None = None

    @property
    def margin(self):
        first, middle, last = (ebit / sales for ebit, sales in zip(self.ebit, self.revenue))
        return self.given_margin or (first + middle + last) / 3 + (last - first) / 2

    @property
    def normal_ebit(self):
        return self.margin * self.revenue[-1]

    @property
    def premium(self):
        if self.given_premium is not None:
            return self.given_premium
        if self.normal_ebit <= 80:
            return PREMIUMS[80]
        below = max(size for size in PREMIUMS if size < self.normal_ebit)
        above = min(size for size in PREMIUMS if size > below)
        part = math.log(self.normal_ebit / below) / math.log(above / below)
        return PREMIUMS[below] + part * (PREMIUMS[above] - PREMIUMS[below])

    @property
    def shrunk_beta(self):
        return OVERALL_BETA + 2 / 3 * self.firms / (self.firms + 10) * (self.beta - OVERALL_BETA)

    @property
    def anchor(self):
        return RISK_FREE + self.shrunk_beta * MARKET_PREMIUM + self.premium

    @property
    def wacc(self):
        return self.anchor * (1 - TAX * min(self.debt_to_equity / (1 + self.debt_to_equity), 0.5))

    @property
    def first_flow(self):
        step = (math.sqrt(self.revenue[-1] / self.revenue[0]) - 1) / 2
        start = self.revenue[-1] * (1 + step)
        nopat = start * (1 + GROWTH) * self.margin * (1 - TAX)
        return nopat - start * GROWTH / self.sales_to_capital

    @property
    def business(self):
        """With no excess chance of default, or none that matters."""
        cash_flows = self.first_flow / (self.wacc - GROWTH) * math.sqrt(1 + self.wacc)
        return max(cash_flows, self.capital / 2 - max(-self.normal_ebit, 0))

    @property
    def shares(self):
        return max(self.business - self.net_debt, 0)


BY_HAND = {
    "alpha": ByHand(
        revenue=(14_400, 15_200, 15_600),
        ebit=(1224, 1338, 1342),
        capital=7516,
        net_debt=1902 - 1092,
        firms=42,
        beta=0.5433,
        debt_to_equity=0.6316,
        sales_to_capital=1.4861,
    ),
    "beta": ByHand(
        revenue=(8800, 9900, 10_100),
        ebit=(431, 653, 626),
        capital=5825,
        net_debt=2741 - 354,
        firms=210,
        beta=1.0844,
        debt_to_equity=0.1136,
        sales_to_capital=2.1005,
    ),
    "gamma": ByHand(
        revenue=(7100, 6800, 6200),
        ebit=(185, 136, -37),
        capital=5258,
        net_debt=3998 - 74,
        firms=53,
        beta=0.397,
        debt_to_equity=1.2957,
        sales_to_capital=2.0759,
    ),
}


def accounts(name):
    return read_statements(ROOT / f"casebook/data/{name}_2025.csv")


@cache
def report(name, **changes):
    assumptions = Assumptions(country="Italy", industry=INDUSTRIES[name], **changes)
    return make_report(accounts(name), assumptions)


def conclusion(name, **changes):
    return report(name, **changes).conclusion


def prose(name):
    return "\n".join(cell.source for cell in cells(ROOT / f"casebook/{name}.ipynb", "markdown"))


def shown(name):
    """The lines of the stored outputs, with single spaces."""
    return [
        " ".join(line.split())
        for cell in cells(ROOT / f"casebook/{name}.ipynb", "code")
        for output in cell.outputs
        for line in output.get("data", {}).get("text/plain", "").splitlines()
    ]


def millions(found, key):
    return [f"{getattr(found, key + end) / 1e6:.1f}" for end in ("", "_low", "_high")]


def hall(wacc, slumps=0.0):
    """The NPV of Beta's hall, with mid-year flows."""
    return sum(310 * (1 - slumps) / (1 + wacc) ** (year + 0.5) for year in range(10)) - 2000


@each_firm
def test_the_report_agrees_with_a_hand_calculation(name):
    found, expected = conclusion(name), BY_HAND[name]
    assert found.unlevered_cost == pytest.approx(expected.anchor)
    assert found.wacc == pytest.approx(expected.wacc)
    assert found.business == pytest.approx(1000 * expected.business)
    assert found.equity == pytest.approx(1000 * expected.shares)


@each_firm
def test_the_case_builds_the_anchor_as_by_hand(name):
    firm = BY_HAND[name]
    beta, premium, anchor = f"{firm.shrunk_beta:.3f}", f"{firm.premium:.2%}", f"{firm.anchor:.2%}"
    printed = f"{beta}; Premium: {premium}; Anchor: {anchor}"
    assert any(line.endswith(printed) for line in shown(name))
    (formula,) = re.findall(r"\$\$r_0 = \\underbrace.*", prose(name))
    figures = re.findall(r"\d+\.\d+%?", formula.replace("\\%", "%"))
    assert figures == ["2.84%", beta, "6.695%", premium, anchor]


@each_firm
def test_the_stored_case_shows_the_reports_rates_and_bridge(name):
    found, lines = conclusion(name), shown(name)
    rates = (
        "Anchor: {0.unlevered_cost:.2%}; Cost of equity: {0.equity_cost:.2%}; WACC: {0.wacc:.2%}"
    )
    assert rates.format(found) in lines
    for label, key in {"The business": "business", "The shares": "equity"}.items():
        amounts = (f"{getattr(found, key + end) / 1000:,.0f}" for end in ("_low", "", "_high"))
        assert " ".join([label, *amounts]) in lines


def test_the_comparison_shows_each_cross_check_with_the_reports_verdict():
    methods = [report(name).to_dict()["methods"] for name in INDUSTRIES]
    usable = [[key for key, method in each.items() if method["usable"]] for each in methods]
    assert usable == [["tla"], ["tla"], []]
    for key in methods[0]:
        forms = ["{:.2%}" if key in keys else "({:.2%})" for keys in usable]
        row = " ".join(forms).format(*(each[key]["unlevered_cost"] for each in methods))
        assert any(line.endswith(row) for line in shown(COMPARISON)), row


@each_firm
def test_the_accounts_end_at_the_market_figures_and_older_notebooks_keep_their_years(name):
    old, new = read_statements(ROOT / f"casebook/data/{name}.csv"), accounts(name)
    assert list(old.years) == list(range(2003, 2013))
    assert old.frame.set_axis(new.frame.index).equals(new.frame)
    assert conclusion(name).valuation_date == "2025-12-31"
    assert conclusion(name).date == "January 2026"


@pytest.mark.parametrize(
    ("name", "first", "total"),
    [
        *((name, "The business", "The shares") for name in INDUSTRIES),
        ("gamma", "Fixed assets and working capital", "The business"),
    ],
)
def test_the_stored_tables_of_value_add_up(name, first, total):
    lines = shown(name)
    start = max(place for place, line in enumerate(lines) if line.startswith(first))
    end = next(place for place in range(start, len(lines)) if lines[place].startswith(total))
    rows = [re.findall(r"-?\d+", line.replace(",", "")) for line in lines[start : end + 1]]
    for *steps, result in zip(*rows, strict=True):
        assert sum(map(int, steps)) == pytest.approx(int(result), abs=1)


@each_firm
def test_the_case_has_one_conclusion_and_it_quotes_the_report(name):
    found = conclusion(name)
    (slide,) = re.findall(r"The conclusion: .*\n\n((?:\|.*\n)+)", prose(name))
    assert f"**{found.wacc:.1%}**, from an anchor of {found.unlevered_cost:.2%}" in slide
    amount = "**{} million** euro ({} to {})"
    assert amount.format(*millions(found, "business")) in slide
    shares = amount if found.equity_high else "**Nothing**, even at the top of the range"
    assert shares.format(*millions(found, "equity")) in slide


def test_the_comparison_shows_the_same_three_conclusions():
    found, lines = [conclusion(name) for name in INDUSTRIES], shown(COMPARISON)
    rows = {
        "Anchor": [f"{firm.anchor:.2%}" for firm in BY_HAND.values()],
        "Cost of capital (WACC)": [f"{firm.wacc:.1%}" for firm in BY_HAND.values()],
    }
    for label, key in {"The business": "business", "The shares": "equity"}.items():
        rows[label] = ["{} ({} to {})".format(*millions(each, key)) for each in found]
    for label, figures in rows.items():
        assert " ".join([label, *figures]) in lines


def test_the_banker_sees_gamma_with_the_highest_anchor_and_a_wacc_below_betas():
    alpha, beta, gamma = BY_HAND.values()
    assert alpha.anchor < beta.anchor < gamma.anchor
    assert alpha.wacc < gamma.wacc < beta.wacc


def test_alpha_should_sell_though_the_offer_is_not_generous():
    alpha, found = BY_HAND["alpha"], conclusion("alpha")
    assert conclusion("alpha", basis="owner").equity < found.equity < 11e6 < found.equity_high
    assert found.by_multiple.value / 1000 - alpha.net_debt > 11_000
    for break_even in [
        replace(alpha, given_premium=0.030),
        replace(alpha, given_margin=0.101, given_premium=0.0471),
    ]:
        assert round(break_even.shares, -2) == 11_000


def test_betas_hall_loses_value_unless_there_is_no_premium_and_no_slump():
    beta = BY_HAND["beta"]
    assert hall(beta.wacc) < 0
    assert hall(report("beta").to_dict()["methods"]["tla"]["valuation"]["wacc"]) < 0
    her, his = (f"−{-hall(beta.wacc, slumps):.0f}" for slumps in (0.04, 0.10))
    assert f"{her} on her view, {his} on his" in prose("beta")

    lowest = replace(beta, given_premium=0).wacc
    assert hall(lowest, 0.04) < 0 < hall(lowest)
    assert f"the cost of capital would be {lowest:.1%}" in prose("beta")


@pytest.mark.parametrize(
    "label", ["The bank's proposal", "800 forgiven", "1,220 forgiven", "1,311 forgiven"]
)
def test_what_gammas_million_buys(label):
    gamma = BY_HAND["gamma"]
    shortfall = gamma.net_debt - gamma.business
    assert conclusion("gamma").shortfall == pytest.approx(1000 * shortfall)
    amounts = {f"{amount:,.0f} forgiven": amount for amount in (800, 1220, shortfall)}
    forgiven = amounts.get(label, 0)
    rescued = replace(gamma, net_debt=gamma.net_debt - 1000 - forgiven)
    shares = (replace(rescued, given_margin=margin).shares for margin in (None, 0.063, 0.07))
    assert " ".join([label, *(f"{each:,.0f}" for each in shares)]) in shown("gamma")


@pytest.mark.parametrize(
    ("name", "key", "sentence"),
    [
        ("alpha", "margin", "the end of that line, {:.1%}"),
        ("alpha", "normal_ebit", "in a normal year is {:,.0f} thousand"),
        ("alpha", "first_flow", "less new capital of 214, or {:.0f}"),
        ("beta", "margin", "margins ends at {:.1%}"),
        ("beta", "normal_ebit", "normal EBIT of {:.0f} thousand"),
        ("beta", "first_flow", "The first free cash flow is {:.0f}"),
        ("gamma", "margin", "their trend line ends at {:.1%}"),
    ],
)
def test_the_prose_quotes_the_hand_calculation(name, key, sentence):
    assert sentence.format(getattr(BY_HAND[name], key)).replace("-", "−") in prose(name)


@pytest.mark.parametrize(
    ("name", "changes", "key", "sentence"),
    [
        ("alpha", {"basis": "owner"}, "equity", "keeping the shares is worth {:.1f} million"),
        ("alpha", {"size_premium": 0}, "equity", "could pay up to {:.1f} million"),
        ("gamma", {}, "shortfall", "a write-off of about {:.1f} million"),
    ],
)
def test_the_prose_quotes_the_report_on_other_assumptions(name, changes, key, sentence):
    assert sentence.format(getattr(conclusion(name, **changes), key) / 1e6) in prose(name)


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("alpha", "trade at {0.by_multiple.listed:.2f} times"),
        ("alpha", "sell for about {0.by_multiple.private:.1f} times"),
        ("alpha", "multiplies the business by {0.factor:.3f}"),
        ("beta", "trade at {0.by_multiple.listed:.2f} times"),
        ("beta", "sell for about {0.by_multiple.private:.1f} times"),
        ("beta", "multiplies the business by {0.factor:.2f}"),
        ("gamma", "gives less: {0.by_multiple.private:.1f} times"),
        ("gamma", "multiplies the business by {0.factor:.2f}"),
        ("gamma", "a new lender would ask {0.promised_rate:.1%}"),
        ("gamma", "a chance of default of {0.default_probability:.0%} a year"),
    ],
)
def test_the_prose_quotes_the_conclusion(name, sentence):
    assert sentence.format(conclusion(name)) in prose(name)


def test_the_prose_quotes_the_record_on_real_sales():
    methods = ["capm", "total_beta", "build_up", "carm", "tla"]
    ratios = [f"{pooled(method, False).ratio:.1f}" for method in methods]
    capm, total_beta, build_up, carm, tla = ratios
    for figures in [f"{capm} and {carm}", f"gave {total_beta}"]:
        assert f"{figures} times the price" in prose("alpha")
    for figures in [f"{capm} and {carm}", f"{total_beta} and {build_up}", f"gave {tla}"]:
        assert f"{figures} times the price" in prose(COMPARISON)

    ours, flat = pooled("standard", False), pooled("flat", False)
    (smaller,) = [each for each in by_size("standard", False) if each.sample == "smaller_sales"]
    for sentence in [
        f"On the {ours.cases} real sales",
        f"typically missed by {ours.error:.0%}",
        f"missed by only {flat.error:.0%}",
        f"On the {smaller.cases} sales",
        f"typically {smaller.ratio:.2f} times the price",
    ]:
        assert sentence in prose("alpha")


def test_tentexs_interest_is_added_back_after_tax():
    flows = [each + 55_800 * 0.6 for each in (144_233, 260_235, 258_535, 349_622, 509_527, 552_347)]

    def firm(rate):
        planned = sum(flow / (1 + rate) ** year for year, flow in enumerate(flows, 1))
        return planned + flows[-1] * 1.03 / (rate - 0.03) / (1 + rate) ** 6

    debt, shares, beta = 701_437, 2e6, 0.52 * 1.376
    for _ in range(50):
        owners = 0.0468 + beta * (1 + 0.6 * debt / shares) * 0.0742 + 0.0919 + 0.08
        shares = firm((shares * owners + debt * 0.0773 * 0.6) / (shares + debt)) - debt
    by_apv = firm(0.2718) + 0.4 * debt - debt
    found = [(each + 148_749) * 0.8 / 1e6 for each in (shares, by_apv)]
    assert "{:.2f} million by WACC and {:.2f} million by APV".format(*found) in prose("tentex")


def test_tentex_ends_at_the_courses_rule():
    # US machinery: a drawn beta of 0.90, 12.8% of debt; the rest as the case gives it.
    wacc = (0.0468 + 0.90 * 0.0742 + 0.060) * (1 - 0.40 * 0.128)
    (row,) = [line for line in shown("tentex") if line.startswith("At the report's WACC")]
    assert float(re.findall(r"([\d.]+)%", row)[0]) == pytest.approx(100 * wacc, abs=0.1)
    assert "With the report's own cash flows 2.45 0.17" in shown("tentex")
    assert "put the shares at **2.5 million**" in prose("tentex")


FRUIT = "fruit_processor"
FRUIT_WACC = replace(
    BY_HAND["alpha"],
    firms=173,
    beta=0.3817,
    debt_to_equity=0.3513,
    given_premium=0.04341,  # at an EBIT of 1,766
).wacc
FRUIT_CLAIMS = 24_386.014 + 962.963 + 557.089 - 194.585


def fruit_business(growth, margins):
    """In thousand euro. The owners stop in the year that suits them best."""
    revenue, tied_up, so_far = 29_075.157, 8591.355 / 29_075.157, [0.0]
    for year, (step, margin) in enumerate(zip(growth, margins)):
        ebit = revenue * (1 + step) * margin
        flow = ebit - TAX * max(ebit, 0) - revenue * step * tied_up
        so_far.append(so_far[-1] + flow / (1 + FRUIT_WACC) ** (year + 0.5))
        revenue *= 1 + step
    last = revenue * ((1 + GROWTH) * margins[-1] * (1 - TAX) - GROWTH / 1.8762)
    return max(*so_far, so_far[-1] + last / (FRUIT_WACC - GROWTH) / (1 + FRUIT_WACC) ** 4.5)


def steady(margin):
    return fruit_business([0] + [0.02] * 4, [0, margin / 2] + [margin] * 3)


def test_the_fruit_processors_memo_and_report_agree_with_a_hand_calculation():
    values = {
        "Expansion | 25% | 11%": fruit_business(
            [0.08, 0.08, 0.05, 0.02, 0.02], [0.04, 0.08, 0.11, 0.11, 0.11]
        ),
        "Steady | 50% | 6%": steady(0.06),
        "Decline | 25% | 0%": fruit_business([-0.1, -0.1, -0.1, 0, 0], [-0.04, -0.02, 0, 0, 0]),
    }
    for label, value in values.items():
        row = f"| {label} | {value / 1000:.1f} | {(value - FRUIT_CLAIMS) / 1000:.1f} |"
        assert row.replace("-", "−") in prose(FRUIT)

    business = sum(chance * value for chance, value in zip([0.25, 0.5, 0.25], values.values()))
    assert f"WACC: {FRUIT_WACC:.2%}; The business: {business:,.0f}" in shown(FRUIT)
    ends = [business / 1000, business / 1385, business * 1.385 / 1000]
    assert "**{:.1f} million** euro ({:.1f} to {:.1f})".format(*ends) in prose(FRUIT)
    assert "The shares 0 0 0" in shown(FRUIT)


@pytest.mark.parametrize(("margin", "price"), [(0.117, 0), (0.146, 7000)])
def test_the_margins_that_cover_the_fruit_processors_creditors_and_the_offer(margin, price):
    assert steady(margin - 0.0005) < FRUIT_CLAIMS + price < steady(margin + 0.0005)
    assert f"about {margin:.1%}" in prose(FRUIT)


def test_the_fruit_processors_figures_are_those_that_it_filed(shared):
    filed = read_statements(shared / "statements/italian_srl.xbrl").frame
    shipped = read_statements(ROOT / f"casebook/data/{FRUIT}.csv").frame.dropna(axis=1)
    assert len(shipped.columns) > 25
    assert shipped.equals(filed[shipped.columns])

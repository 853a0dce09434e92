"""What must hold of any conclusion, on constructed firms and real ones, on both bases, with every anchor."""

import random
import warnings
from datetime import date, timedelta
from itertools import islice, pairwise

import numpy as np
import pandas as pd
import pytest

from coclib import InputError, RangeWarning
from coclib.accounts import Statements, read_statements
from coclib.appraisal.finding import find
from coclib.appraisal.inputs import ANCHORS, BASES, KEYS
from coclib.appraisal.market import shipped
from coclib.report import Assumptions, make_report, plan_template
from coclib.report.assumptions import inputs_for
from tests.course import ROOT
from tools import listed_prices

EXAMPLE = read_statements(ROOT / "casebook/data/example.csv")
INDUSTRIES = list(shipped().industry_names)


def statements(frame, **about):
    with warnings.catch_warnings(action="ignore", category=RangeWarning):
        return Statements(frame, **about)


def constructed(seed):
    """From thriving to insolvent, and from a corner shop to a large group."""
    draw = random.Random(seed)
    frame = EXAMPLE.frame.tail(4).drop(columns="ebitda") * 10 ** draw.uniform(-1.2, 3)
    frame["revenue"] *= (1 + draw.uniform(-0.2, 0.3)) ** np.arange(4)
    margin = draw.uniform(-0.06, 0.3)
    frame["ebit"] = frame["revenue"] * [margin + draw.gauss(0, 0.02) for _ in range(4)]
    frame["interest_expense"] *= draw.choice([0.1, 1, 5])
    return statements(frame, currency="EUR")


def drawn_plan(firm, draw):
    """Two scenarios of erratic years, some of them with losses."""
    rows, revenue = [], firm.get("revenue")
    for scenario, probability in {"Good": 0.7, "Bad": 0.3}.items():
        for year in range(1, 5):
            shares = {"revenue": (0.8, 1.4), "ebit": (-0.1, 0.25), "depreciation": (0.02, 0.05)}
            shares |= {"capex": (0.01, 0.15), "working_capital": (0.05, 0.25)}
            row = {name: revenue * draw.uniform(*span) for name, span in shares.items()}
            rows.append(row | {"year": year, "scenario": scenario, "probability": probability})
    return pd.DataFrame(rows)


@pytest.fixture(scope="module", params=["constructed", "real"])
def cases(request):
    """Each firm's inputs, with a basis, an anchor, an industry and perhaps a plan drawn for it."""
    if request.param == "real":
        shared = request.getfixturevalue("shared")
        listed = islice(listed_prices.listed_firms(shared), 0, 470, 10)
        firms = [firm for firm, row in listed if row["revenue"] > 0]
        firms += [read_statements(shared / "statements/italian_srl.xbrl")] * 12
    else:
        firms = [constructed(seed) for seed in range(60)]
    draw, found = random.Random(0), []
    for number, firm in enumerate(firms):
        given = {
            "anchor": [*ANCHORS][number % 6],
            "anchor_reason": "A test",
            "basis": [*BASES][number // 6 % 2],
            "industry": draw.choice(INDUSTRIES),
            "listed": draw.random() < 0.2,
            "specific_reason": draw.choice(["", "One customer"]),
            "plan": drawn_plan(firm, draw) if draw.random() < 0.3 else None,
            "tax_losses": draw.choice([0, firm.get("revenue") / 5]),
            "stake": draw.choice([1, 0.5, 0.2]),
        }
        inputs = inputs_for(firm, Assumptions(**given))
        if amounts(inputs) is not None:
            found.append(inputs)
    assert {(i.anchor, i.basis) for i in found} == {(a, b) for a in ANCHORS for b in BASES}
    return found


def amounts(inputs):
    """The cash flows' value, the business, the shares and the stake; None if there is no value."""
    try:
        finding = find(inputs)
    except InputError:
        return None
    if not (value := finding.value.result):
        return None
    return np.array([value.cash_flows, value.business, finding.shares.equity, finding.shares.stake])


def along(inputs, key, steps):
    found = (amounts(inputs.but(**{key: step})) for step in steps)
    return [each for each in found if each is not None]


def about(inputs):
    return inputs.firm.name, {k: v for k, v in inputs.given.items() if k != "plan"}


RISKS = {
    "risk_free": [0.002, 0.01, 0.019, 0.03, 0.05, 0.08],
    "market_premium": [0.02, 0.0422, 0.0424, 0.07, 0.12],
    "unlevered_beta": [0.3, 0.6, 1, 1.5, 2],
    "size_premium": [0, 0.02, 0.06, 0.15],
    "specific_premium": [0, 0.03, 0.08],
    "default_probability": [0, 0.1, 0.5],
    "debt_cost": [0.01, 0.05, 0.1, 0.3],
}


@pytest.mark.parametrize("key", RISKS)
def test_more_risk_never_adds_value(cases, key):
    for inputs in cases:
        for safer, riskier in pairwise(along(inputs, key, RISKS[key])):
            assert (riskier <= safer * (1 + 1e-9)).all(), about(inputs)


@pytest.mark.parametrize("key", ["risk_free", "market_premium", "unlevered_beta", "size_premium"])
def test_it_lowers_the_value_wherever_the_rate_holds_it(cases, key):
    """CaRM and TLA_CoC have no beta. An owner's total beta may take in the private firm's premium."""
    for inputs in cases:
        has_no_beta = inputs.anchor in ("carm", "tla") and key in (
            "market_premium",
            "unlevered_beta",
        )
        if not has_no_beta and (key, inputs.basis) != ("size_premium", "owner"):
            for safer, riskier in pairwise(along(inputs, key, RISKS[key])):
                assert riskier[0] < safer[0] or safer[0] == 0, about(inputs)


@pytest.mark.parametrize("key", ["growth", "plan_growth"])
def test_growth_adds_value_only_where_new_capital_earns_more_than_it_costs(cases, key):
    """New capital earns its first profit in the year that it is spent, so it costs r / (1 + r)."""
    signs = set()
    for inputs in (inputs for inputs in cases if not inputs.plan and inputs.ebit_margin > 0):
        inputs = inputs.but(growth=0.0) if key == "plan_growth" else inputs
        wacc = find(inputs).rates.wacc
        earns = inputs.ebit_margin * (1 - inputs.tax) * inputs.sales_to_capital
        sign = np.sign(earns - wacc / (1 + wacc))
        for slower, faster in pairwise(along(inputs, key, [-0.02, 0, 0.01, 0.02])):
            if min(slower[0], faster[0]) > 0:
                assert np.sign(faster[0] - slower[0]) == sign, about(inputs)
                signs.add(sign)
    assert signs == {-1, 1}


def test_typing_a_default_back_in_changes_nothing(cases):
    for inputs in cases[::3]:
        before, typed = amounts(inputs), {}
        for key in KEYS.keys() - inputs.given.keys():
            if (default := getattr(inputs, key)) is not None:
                typed[key] = default
                assert amounts(inputs.but(**{key: default})) == pytest.approx(before), key
        assert amounts(inputs.but(**typed)) == pytest.approx(before)


@pytest.mark.parametrize(
    "own", [{}, {"plan": plan_template(EXAMPLE)}, {"owner_pay": 1, "market_pay": 9e4}]
)
def test_the_reports_own_list_of_assumptions_can_be_typed_back(own):
    first = make_report(EXAMPLE, Assumptions(industry="machinery", stake=0.5, **own)).to_dict()
    typed = {key: entry["value"] for key, entry in first["assumptions"].items()} | own
    second = make_report(EXAMPLE, Assumptions(**typed)).to_dict()
    for key in ("wacc", "equity_cost", "business", "business_high", "equity", "stake_value"):
        assert second["conclusion"][key] == pytest.approx(first["conclusion"][key])
    for key, method in first["methods"].items():
        assert second["methods"][key]["unlevered_cost"] == pytest.approx(method["unlevered_cost"])


def test_a_hair_beside_any_default_moves_the_value_by_a_hair(cases):
    for inputs in cases[::5]:
        before = amounts(inputs)
        for key in KEYS:
            if isinstance(default := getattr(inputs, key), float) and default != 1:
                after = amounts(inputs.but(**{key: default * (1 + 1e-7) + 1e-9}))
                assert after == pytest.approx(before, rel=1e-4, abs=1e-4 * before[1] + 1), key


SWEEPS = {
    "ebit_margin": np.linspace(-0.05, 0.5, 221),
    "stake": np.linspace(0.01, 1, 199),
    "market_premium": np.linspace(0.03, 0.08, 101),
    "tax_losses": np.linspace(0, 8e6, 81),
    "valuation_date": [date(2024, 12, 31) + timedelta(days) for days in range(0, 800, 5)],
}


@pytest.mark.parametrize("key", SWEEPS)
@pytest.mark.parametrize("given", [{}, {"basis": "owner"}, {"listed": True}])
def test_there_is_no_step(key, given):
    """A step would make one change far larger than both of its neighbours."""
    inputs = inputs_for(EXAMPLE, Assumptions(industry="machinery", debt=5e5, **given))
    findings = [find(inputs.but(**{key: step})) for step in SWEEPS[key]]
    values = [(f.range.high.business, f.shares.equity, f.shares.stake) for f in findings]
    changes = np.abs(np.diff(values, axis=0))
    assert changes.max() > 0
    assert (changes[1:-1] <= 1.5 * np.maximum(changes[:-2], changes[2:]) + 100).all()


def test_cash_adds_one_for_one(cases):
    for inputs in cases:
        inputs = inputs.but(illiquidity_discount=0.2, debt=0.0)
        before, more = amounts(inputs), inputs.firm.get("revenue")
        for key in ("cash", "surplus_assets"):
            after = amounts(inputs.but(**{key: getattr(inputs, key) + more}))
            assert before[2] == 0 or after[2] - before[2] == pytest.approx(more)


def with_accounts(inputs, frame, **about):
    firm = statements(frame, **{"currency": inputs.firm.currency} | about)
    return type(inputs)(firm, inputs.market, inputs.given, {})


def from_market_figures(cases):
    """CaRM and TLA_CoC read their rates from the accounts, so any change there may move them."""
    return [inputs for inputs in cases if inputs.anchor not in ("carm", "tla")]


def test_so_does_cash_in_the_accounts(cases):
    for inputs in from_market_figures(cases):
        frame, more = inputs.firm.frame, inputs.firm.get("revenue")
        for item in ("cash", "current_assets", "total_assets", "equity", "liabilities_and_equity"):
            frame[item] += more
        before, after = amounts(inputs), amounts(with_accounts(inputs, frame))
        assert after[1] == pytest.approx(before[1])
        assert before[2] == 0 or after[2] - before[2] == pytest.approx(more)


def test_depreciation_alone_adds_nothing(cases):
    for inputs in from_market_figures(cases):
        frame = inputs.firm.frame.drop(columns="ebitda")
        heavier = with_accounts(inputs, frame.assign(depreciation=frame["revenue"] / 10))
        assert amounts(heavier) == pytest.approx(amounts(inputs))


def test_less_profit_never_adds_value(cases):
    for inputs in from_market_figures(cases):
        frame = inputs.firm.frame.drop(columns="ebitda")
        cuts = [
            frame.assign(ebit=frame["ebit"] - c * frame["revenue"]) for c in (0, 0.01, 0.05, 0.4)
        ]
        leaner = [amounts(with_accounts(inputs, cut)) for cut in cuts]
        for better, worse in pairwise(leaner):
            assert worse[1] <= better[1] * (1 + 1e-9), about(inputs)


def test_a_riskier_country_never_adds_value_and_its_spread_is_counted_once(cases):
    for inputs in cases:
        inputs = inputs.but(tax=0.25, currency=inputs.currency)
        countries = along(inputs, "country", ["Germany", "France", "Spain", "Italy", "Greece"])
        for safer, riskier in pairwise(countries):
            assert (riskier <= safer * (1 + 1e-9)).all()
        if inputs.firm.get("interest_expense") > 0:
            assert amounts(inputs.but(sovereign="B")) == pytest.approx(amounts(inputs))


def test_one_assumption_about_debt_leads_from_the_beta_to_the_wacc(cases):
    for inputs in cases:
        finding = find(inputs)
        rates, span = finding.rates, finding.range
        assert rates.wacc == pytest.approx(
            rates.unlevered_cost * (1 - inputs.tax * rates.debt_weight)
        )
        assert rates.debt_cost <= rates.unlevered_cost <= rates.equity_cost
        assert 0 <= span.low.business <= span.middle.business <= span.high.business
        assert 0 <= span.low.shares.equity <= finding.shares.equity <= span.high.shares.equity


def test_the_unit_of_account_changes_nothing(cases):
    for inputs in (inputs for inputs in cases if not inputs.plan):
        inputs = inputs.but(country="Italy", risk_free=0.03, tax_losses=0.0)
        euros = with_accounts(inputs, inputs.firm.frame, currency="EUR")
        yen = with_accounts(inputs, inputs.firm.frame * 160, currency="JPY").but(euro_rate=1 / 160)
        assert amounts(yen) == pytest.approx(160 * amounts(euros))


OTHER_VALUES = {
    "country": "Spain", "industry": "software", "currency": "GBP", "basis": "owner", "listed": True,
    "accounts_date": "2025-03-31", "valuation_date": "2025-06-30", "sovereign": "B", "sector": "commercial",
    "plan": plan_template(EXAMPLE, Assumptions(plan_growth=0.1)), "anchor": "capm", "multiple": 7,
    "peers": pd.DataFrame({"beta": [2.0], "debt_to_equity": [0.1]}), "specific_reason": "One customer",
    "stake": 0.3, "confidence": 0.9, "euro_rate": 0.9, "recovery": 0.9, "anchor_reason": "The bank asks",
}  # fmt: skip


def figures(node):
    if isinstance(node, dict | list):
        return [
            x
            for inner in (node.values() if isinstance(node, dict) else node)
            for x in figures(inner)
        ]
    return [node]


def results(**given):
    found = make_report(EXAMPLE, Assumptions(anchor_reason="A test", **given)).to_dict()
    return figures([found[part] for part in ("conclusion", "methods", "cost_of_debt", "plan")])


@pytest.fixture(
    scope="module",
    params=[
        {},
        {"anchor": "tla", "basis": "owner"},
        {"ebit_margin": 0.1},
        {"plan": plan_template(EXAMPLE), "listed": True},
    ],
    ids=["plain", "anchor", "margin", "plan"],
)
def start(request):
    return request.param, results(**request.param)


@pytest.mark.slow
@pytest.mark.parametrize("key", [key for key in KEYS if key != "anchor_reason"])
def test_every_assumption_is_used_or_refused(key, start):
    base, before = start
    default = getattr(inputs_for(EXAMPLE, Assumptions()), key)
    other = OTHER_VALUES.get(key, 1e5 if "," in KEYS[key].kind.spec else None)
    change = {key: default + 0.01 if other is None else other}
    change |= {"owner_pay": 1e5, "market_pay": 2e5} if key.endswith("_pay") else {}
    if key in base and key not in ("ebit_margin", "plan", "anchor"):
        change = {key: default}
    try:
        assert results(**base | change) != before
    except InputError as refusal:
        assert key in str(refusal) or "_pay" in str(refusal)

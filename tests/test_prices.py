"""The conclusion against real prices, and the shipped tables that are made from them."""

import numpy as np
import pandas as pd
import pytest

from coclib.accounts import Statements
from coclib.appraisal.track_record import by_size
from coclib.report import Assumptions, make_report
from coclib.tables import load
from tests.course import ROOT
from tools import price_record, private_premiums, private_prices

RECORD = load("price_record").set_index("method", append=True)
PAGE = " ".join((ROOT / "docs/evidence.md").read_text("utf-8").split())


@pytest.mark.slow
def test_the_shipped_tables_are_what_the_prices_give(shared):
    files = price_record.files(shared)
    files["coclib/tables/private_premiums.csv"] = private_premiums.text(shared)
    for path, text in files.items():
        assert (ROOT / path).read_text("utf-8") == text, path


@pytest.mark.slow
@pytest.mark.parametrize(
    ("sample", "low", "high", "error"),
    [("sales", 0.8, 1.15, 0.33), ("asking", 0.75, 1.2, 0.38), ("listed", 0.85, 1.15, 0.40)],
)
def test_the_value_meets_prices_and_its_range_holds_half(shared, sample, low, high, error):
    is_listed = sample == "listed"
    cases = (price_record.listed_cases if is_listed else price_record.private_cases)(shared)
    cases = price_record.of_sample(cases, sample)
    ratio = cases["standard"] / cases["price"]
    assert low <= ratio.median() <= high and (ratio - 1).abs().median() <= error
    classes = by_size("standard", is_listed)
    sizes, factors = np.log([c.size for c in classes]), [c.factor for c in classes]
    factor = np.interp(np.log(cases["size"].clip(lower=1)), sizes, factors)
    assert ratio.between(1 / factor, factor).mean() == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize("country", ["United States", "Germany", "Netherlands", "Italy"])
@pytest.mark.parametrize("ebitda", [0.2e6, 1e6, 3e6, 10e6])
def test_a_typical_firm_lies_within_the_published_multiples_near_its_size(shared, country, ebitda):
    year = {"revenue": ebitda / 0.15, "ebit": 0.8 * ebitda, "depreciation": 0.2 * ebitda}
    firm = Statements(pd.DataFrame(year, index=[2025]))
    multiple = make_report(firm, Assumptions(country=country)).conclusion.business / ebitda
    published = private_prices.published(shared)
    near = published.loc[published["euro_ebitda"].between(ebitda / 3, ebitda * 3), "multiple"]
    assert near.min() <= multiple <= near.max()


def test_the_coverage_of_a_range_by_hand():
    cases = pd.DataFrame({"sample": "asking", "price": 100.0, "standard": [40, 90, 300]})
    coverage = price_record.range_coverage(cases, ["asking"]).loc["asking"]
    assert coverage.loc[2.0].to_dict() == {"below": 0.333, "inside": 0.333, "above": 0.333}
    assert coverage.loc[2.5].to_dict() == {"below": 0.333, "inside": 0.667, "above": 0}


def test_the_page_of_evidence_has_the_shipped_record():
    for (sample, _), row in RECORD.iterrows():
        if sample not in price_record.LISTED_SIZES:
            assert f"{row.ratio:.2f} ({row.ratio_low:.2f} to {row.ratio_high:.2f})" in PAGE
            assert (
                f"{row.error:.0%} ({100 * row.error_low:.0f} to {100 * row.error_high:.0f})" in PAGE
            )


@pytest.mark.slow
def test_the_lead_of_a_flat_multiple_is_as_the_page_and_the_lecture_say(shared):
    found = price_record.lead_of_the_flat_multiple(price_record.private_cases(shared), "sales")
    lead, low, high = (round(100 * figure) for figure in found.values())
    assert f"{lead} points ({low} to {high})" in PAGE
    lecture = (ROOT / "lectures/15_private_prices.ipynb").read_text("utf-8")
    assert f"from {low} to {high} points" in lecture.replace("−", "-")

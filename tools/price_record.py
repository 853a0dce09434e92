"""The report's values, and those of the five methods, against real prices.

python -m tools.price_record FOLDER

It rewrites the tables price_record and valuation_record, and the summaries in lectures/data/ that
lecture 15 shows. It prints the lead of a flat multiple. FOLDER holds data/ and market/.
"""

import sys
import warnings
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from coclib import RangeWarning
from coclib.accounts import Statements, net_operating_assets, read_statements
from coclib.appraisal import methods
from coclib.appraisal.inputs import ANCHORS, Inputs
from coclib.appraisal.outcome import attempt
from coclib.appraisal.rates import rate_lines, with_debt
from coclib.appraisal.value import multiples, value_at
from coclib.report import Assumptions
from coclib.report.assumptions import inputs_for
from tools import listed_prices, private_prices
from tools.intervals import with_interval

ROOT = Path(__file__).parents[1]
LARGER_SALE = 2e6  # euro of EBITDA
LISTED_SIZES = {"small": 250e6, "middle": 2.5e9, "large": np.inf}  # dollars of revenue, up to
SAMPLES = {
    "asking": "asking prices of small US firms",
    "smaller_sales": "smaller sales of private firms",
    "larger_sales": "larger sales of private firms",
    "sales": "sales of private firms",
    "small": "market values of US listed firms with revenue of up to USD 250 million",
    "middle": "market values of US listed firms with revenue of USD 250 to 2,500 million",
    "large": "market values of US listed firms with revenue of over USD 2,500 million",
    "listed": "market values of US listed firms",
}
POOLS = {"sales": ["smaller_sales", "larger_sales"], "listed": list(LISTED_SIZES)}
# "multiple" is the comparables' own, and "flat" the sample's median one for every firm.
COLUMNS = [*ANCHORS, "multiple", "flat"]


def _values(inputs: Inputs, rated: Inputs | None = None) -> dict[str, float]:
    """The business at each method's rate. ``rated`` has fuller accounts, for TLA_CoC."""
    rates = {"standard": sum(line.rate for line in rate_lines(inputs))}
    for method in methods.METHODS:
        if found := methods.estimate(method, rated if rated and method == "tla" else inputs).result:
            rates[method] = found.unlevered_cost

    values = {
        method: attempt(partial(value_at, inputs, with_debt(rate, inputs).wacc)).result
        for method, rate in rates.items()
    }
    standard, multiple = values["standard"], multiples(inputs)
    return {
        # Where growth is not below the rate there is no finite value, which counts as a miss.
        **{method: value.business if value else np.inf for method, value in values.items()},
        "cash_flows": standard.cash_flows if standard else np.inf,
        "multiple": multiple.value,
        "ebitda": multiple.earnings,
    }


@cache
def _example() -> pd.DataFrame:
    return read_statements(ROOT / "casebook/data/example.csv").frame.tail(2).drop(columns="ebitda")


def private_accounts(row: Any) -> tuple[Statements, Statements]:
    """A price comes with one year's revenue and profit. TLA_CoC needs two whole years, so it gets
    constructed ones: Example Srl's balance sheet, scaled to this revenue."""
    known = {"revenue": row.revenue, "ebit": row.ebit, "depreciation": row.ebitda - row.ebit}
    scaled = _example().iloc[[-1, -1]].set_axis([2024, 2025])
    scaled = (scaled * row.revenue / scaled["revenue"].iloc[-1]).assign(**known)
    with warnings.catch_warnings(action="ignore", category=RangeWarning):
        plain = Statements(pd.DataFrame(known, index=[2025]), currency=row.currency)
        return plain, Statements(scaled, currency=row.currency)


@cache
def private_cases(folder: Path) -> pd.DataFrame:
    sales = private_prices.sales(folder)
    sales["sample"] = np.where(sales["euro_ebitda"] > LARGER_SALE, "larger_sales", "smaller_sales")
    cases: list[dict[str, Any]] = []
    for row in pd.concat(
        [private_prices.listings(folder).assign(sample="asking"), sales]
    ).itertuples():
        given = Assumptions(country=row.country, industry=row.industry)
        inputs, rated = (inputs_for(firm, given) for firm in private_accounts(row))
        about = {"sample": row.sample, "firm": len(cases), "price": row.price}
        cases.append(about | {"size": inputs.euro_ebit} | _values(inputs, rated))
    return _with_flat_multiple(pd.DataFrame(cases))


@cache
def listed_cases(folder: Path) -> pd.DataFrame:
    cases = []
    for firm, given, price in listed_prices.priced(folder):
        inputs = inputs_for(firm, Assumptions(**given))
        sample = next(name for name, top in LISTED_SIZES.items() if inputs.dollars <= top)
        about = {"sample": sample, "firm": firm.name, "price": price, "size": inputs.dollars}
        cases.append(about | {"book": net_operating_assets(firm)} | _values(inputs))
    return _with_flat_multiple(pd.DataFrame(cases))


def _with_flat_multiple(cases: pd.DataFrame) -> pd.DataFrame:
    pool = cases["sample"].replace({part: pool for pool, parts in POOLS.items() for part in parts})
    paid = (cases["price"] / cases["ebitda"]).where(cases["ebitda"] > 0)
    return cases.assign(flat=paid.groupby(pool).transform("median") * cases["ebitda"].clip(lower=0))


def of_sample(cases: pd.DataFrame, sample: str) -> pd.DataFrame:
    return cases[cases["sample"].isin(POOLS.get(sample, [sample]))]


def _factor(ratio: pd.Series) -> float:
    return float(np.maximum(ratio, 1 / ratio).median())


def price_record(cases: pd.DataFrame) -> pd.DataFrame:
    """A firm for which a method cannot run is left out of that method's row."""
    rows = []
    for sample, firms in SAMPLES.items():
        own = of_sample(cases, sample)
        for method in COLUMNS if len(own) else []:
            ratio = (own[method] / own["price"]).dropna()
            row = {
                "sample": sample,
                "method": method,
                "listed": "book" in cases,
                "firms": firms,
                "size": np.nan if sample in POOLS else float(f"{own['size'].median():.3g}"),
                "cases": len(ratio),
            }
            for name, values in {"ratio": ratio, "error": (ratio - 1).abs()}.items():
                found = with_interval(name, np.median, values.to_frame(), own["firm"][ratio.index])
                row |= {
                    name: found[name],
                    f"{name}_low": found["Low"],
                    f"{name}_high": found["High"],
                }
            # The sales are too few to give each of their classes a range of its own.
            wider = of_sample(cases, "sales") if sample in POOLS["sales"] else own
            rows.append(row | {"factor": _factor(wider[method] / wider["price"])})
    return pd.DataFrame(rows).set_index("sample").round(3)


def lead_of_the_flat_multiple(cases: pd.DataFrame, sample: str) -> dict[str, float]:
    """The report's median error less the flat multiple's, both on the same draws of firms."""
    own = of_sample(cases, sample)
    errors = (own[["standard", "flat"]].div(own["price"], axis=0) - 1).abs()
    return with_interval(
        "Lead", lambda x: float(np.median(x[:, 0]) - np.median(x[:, 1])), errors, own["firm"]
    )


def valuation_record(cases: pd.DataFrame) -> pd.DataFrame:
    rows = {}
    for name, limit in (LISTED_SIZES | {"all": np.inf}).items():
        own = of_sample(cases, "listed" if name == "all" else name)
        ratio = own["standard"] / own["price"]
        rows[name] = {
            "revenue_up_to": limit,
            "cases": len(own),
            "valued": np.isfinite(ratio).mean(),
            "median_error": (ratio - 1).abs().median(),
            "median_ratio": ratio.median(),
            "range_factor": _factor(ratio),
            "within_range": ratio.between(1 / _factor(ratio), _factor(ratio)).mean(),
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("size").round(3)


def range_coverage(cases: pd.DataFrame, samples: list[str]) -> pd.DataFrame:
    rows = {}
    for sample in samples:
        own = of_sample(cases, sample)
        value, price = own["standard"], own["price"]
        for factor in np.arange(10, 51) / 10:
            rows[sample, factor] = {
                "below": (price < value / factor).mean(),
                "inside": price.between(value / factor, value * factor).mean(),
                "above": (price > value * factor).mean(),
            }
    return pd.DataFrame(rows).T.rename_axis(["size", "factor"]).round(3)


def baselines(cases: pd.DataFrame) -> pd.DataFrame:
    ways = {
        "book": "Book value",
        "multiple": "The industry's multiple",
        "cash_flows": "Cash flows alone",
        "standard": "The report's rules",
    }
    errors = (cases[list(ways)].div(cases["price"], axis=0) - 1).abs()
    medians = {
        "All firms": errors.median(),
        "Small firms": errors[cases["sample"] == "small"].median(),
    }
    return pd.DataFrame(medians).rename(index=ways).rename_axis("Method").round(3)


PRIVATE = "Brokers' listings (DealLedger, CC BY 4.0) and model-collected sales."
LISTED = "US listed firms, 2016-2021 (SimFin, from SEC filings)."
MADE = "Made by tools/price_record.py. Industries are model-labelled."


def files(folder: Path) -> dict[str, str]:
    """The text of each shipped file, by its path in the repository."""
    private, listed = private_cases(folder), listed_cases(folder)
    return {
        "coclib/tables/price_record.csv": _csv(
            f"# source: coclib's values against prices. {PRIVATE} {LISTED}\n# date: 2015-2026\n# {MADE}\n"
            "# ratio is the median value / price and error the median miss, with 95% intervals. A range\n"
            "# of value / factor to value x factor held half of the prices.",
            pd.concat([price_record(private), price_record(listed)]),
        ),
        "coclib/tables/valuation_record.csv": _csv(
            f"# source: coclib's value against the market's. {LISTED}\n# date: 2016-2021\n# {MADE}",
            valuation_record(listed),
        ),
        "lectures/data/range_coverage.csv": _csv(
            f"# {PRIVATE} {LISTED} {MADE}\n"
            "# The share of prices below, inside or above value / factor to value x factor.",
            pd.concat(
                [
                    range_coverage(private, ["asking", "sales"]),
                    range_coverage(listed, [*LISTED_SIZES]),
                ]
            ),
        ),
        "lectures/data/value_baselines.csv": _csv(
            f"# {LISTED} {MADE}\n# The median error of each way to value them.", baselines(listed)
        ),
    }


def _csv(heading: str, frame: pd.DataFrame) -> str:
    return heading + "\n" + frame.to_csv(lineterminator="\n")


if __name__ == "__main__":
    shared = Path(sys.argv[1])
    for path, text in files(shared).items():
        (ROOT / path).write_text(text)
    for sample in ("asking", "sales"):
        print(sample, lead_of_the_flat_multiple(private_cases(shared), sample))

"""The summaries of real data that the lectures show. The tests recompute them with this file.

python tools/real_data.py FOLDER    rewrites lectures/data/ from the public files in FOLDER
"""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path

import pandas as pd

from coclib import InputError, RangeWarning, credit, equity, tables
from coclib.accounts import Statements
from coclib.accounts.items import LABELS

RENAMED = {"cogs": "cost_of_sales", "dep_amort": "depreciation", "ppe_net": "ppe"}
INVESTMENT_GRADE = ["A or better", "BBB"]


def firms(path: Path) -> dict[str, Statements]:
    """A file with a row per firm and year, as each firm's Statements."""
    rows = pd.read_csv(path, parse_dates=["period_end"]).rename(columns=RENAMED)
    rows["year"] = (rows["period_end"] - pd.Timedelta(days=7)).dt.year  # 52-week years
    if path.name == "nyse_fundamentals.csv":  # there, 0 stands for not reported
        rows.loc[rows["current_assets"] == 0, ["current_assets", "current_liabilities"]] = None
        rows["capex"] = rows["capex"].abs()
    rows = rows.sort_values("period_end").drop_duplicates(["ticker", "year"], keep="last")
    items = [column for column in rows if column in LABELS]
    with warnings.catch_warnings(action="ignore", category=RangeWarning):
        return {
            str(ticker): Statements(
                own.set_index("year")[items], name=own["name"].iloc[-1], currency="USD"
            )
            for ticker, own in rows.groupby("ticker")
        }


def rating_agreement(folder: Path) -> pd.DataFrame:
    """Each route against S&P, in four classes, on the firms in both files (latest row of each)."""
    rated = pd.read_csv(folder / "sp_ratings_with_ratios.csv").sort_values(
        "rating_date", kind="stable"
    )
    agency = rated.groupby("ticker")["rating"].last()
    accounts = firms(folder / "nyse_fundamentals.csv")
    routes: dict[str, Callable[[Statements], credit.debt_cost.DebtCost]] = {
        "Z' in Table 5.7": lambda s: credit.debt_cost_from_score(s, risk_free=0, way="feldman"),
        "Emerging-market score": lambda s: credit.debt_cost_from_score(s, risk_free=0),
        "Interest coverage": lambda s: credit.debt_cost_from_coverage(s, risk_free=0, size="large"),
        "Rating logit": lambda s: credit.debt_cost_from_logit(
            s, risk_free=0, sovereign="AA+", euro_rate=0.9
        ),
    }
    summary = {}
    for name, route in routes.items():
        found = {}
        for ticker in agency.index.intersection(list(accounts)):
            try:
                with warnings.catch_warnings(action="ignore", category=RangeWarning):
                    found[ticker] = credit.rating_class(route(accounts[ticker]).rating)
            except InputError:
                continue
        ours = pd.Series(found)
        theirs = agency[ours.index].map(credit.rating_class)
        summary[name] = {
            "Firms": len(ours),
            "Same class as S&P": (ours == theirs).mean(),
            "Always the commonest": theirs.value_counts(normalize=True).max(),
            "Investment grade": ours.isin(INVESTMENT_GRADE).mean(),
            "By S&P": theirs.isin(INVESTMENT_GRADE).mean(),
        }
    return pd.DataFrame(summary).T.rename_axis("Route")


def carm_by_firm(folder: Path) -> pd.DataFrame:
    """k and r0, or the reason for none: rf 4%, and the asset volatility of listed Europe."""
    listed = tables.load("industries").loc["all"]
    volatility = listed["equity_volatility"] / (1 + listed["debt_to_equity"])
    rows: dict[str, dict[str, object]] = {}
    for ticker, firm in firms(folder / "sec_roce_panel.csv").items():
        try:
            with warnings.catch_warnings(action="ignore", category=RangeWarning):
                k = equity.certain_share(equity.roce_history(firm))
        except InputError as error:
            rows[ticker] = {"reason": str(error)}
            continue
        low, rate, high = (
            equity.capital_at_risk(
                risk_free=0.04, certain_share=share, volatility=volatility
            ).unlevered_cost
            for share in ((k.interval or (0, 1))[1], k.share, (k.interval or (0, 1))[0])
        )
        rows[ticker] = {"k": k.share, "rate": rate, "width": high - low}
    return pd.DataFrame.from_dict(rows, orient="index")


def carm_summary(folder: Path) -> pd.DataFrame:
    found = carm_by_firm(folder)
    bands = {
        "0": 0,
        "0 to 0.2": 0.2,
        "0.2 to 0.4": 0.4,
        "0.4 to 0.6": 0.6,
        "0.6 to 0.8": 0.8,
        "0.8 to 1": 1,
    }
    band = pd.cut(found["k"], [-1, *bands.values()], labels=list(bands)).astype(object)
    loss = found["reason"].str.contains("above zero", na=False)
    band = band.fillna(loss.map({True: "Mean ROCE not positive", False: "Too few years of ROCE"}))
    columns = {
        "Firms": ("k", "size"),
        "Median r0": ("rate", "median"),
        "Median interval": ("width", "median"),
    }
    return found.groupby(band.rename("k")).agg(**columns)


SUMMARIES: dict[str, tuple[str, Callable[[Path], pd.DataFrame]]] = {
    "polish_scores.csv": (
        "Z' of Polish firms by outcome a year later. Collected and labelled by Tomczak (2016), UCI 365.",
        lambda folder: credit.polish_histogram(folder / "polish_bankruptcy_year5.csv"),
    ),
    "rating_agreement.csv": (
        "From SEC filings compiled by Gawlik, and S&P ratings compiled by Delwadia.",
        rating_agreement,
    ),
    "carm_summary.csv": ("US listed firms, from their SEC filings.", carm_summary),
}

if __name__ == "__main__":
    for file, (credit_line, compute) in SUMMARIES.items():
        text = compute(Path(sys.argv[1])).to_csv(float_format="%.6g", lineterminator="\n")
        (Path(__file__).parents[1] / "lectures/data" / file).write_text(f"# {credit_line}\n{text}")

"""ROCE across the firms of a sector, and how long it lasts.

Our analogue of the appendices of Beltrame, Cappelletto and Toniolo (2014), which we have not seen. A
panel is a DataFrame with a row for each firm and year, and the columns firm, year, sector and roce.
"""

import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib.tables.lookup import table_of

QUANTILES = {"p5": 0.05, "p25": 0.25, "median": 0.5, "p75": 0.75, "p95": 0.95}


def roce_by_sector(panel: pd.DataFrame, *, by_year: bool = False) -> pd.DataFrame:
    """The number of firms and the quantiles of ROCE, for each sector or each sector and year."""
    groups = _checked(panel).groupby(
        ["sector", "year"] if check.flag("by_year", by_year) else ["sector"]
    )
    quantiles = {name: groups["roce"].quantile(share) for name, share in QUANTILES.items()}
    return pd.DataFrame({"firms": groups["firm"].nunique(), **quantiles})


def roce_persistence(panel: pd.DataFrame) -> pd.DataFrame:
    """The slope of a year's ROCE on the year before's, with a 95% interval clustered by firm.

    Each year has its own constant. "Pooled" says how long a lead over other firms lasts. "Within
    firms" gives each firm its own mean too, and says how long a good year lasts; on a short panel it
    is too low by about (1 + slope) / years (Nickell 1981). The extreme 1% at each end is capped.
    """
    from linearmodels.panel import PanelOLS  # slow to import

    rows = _checked(panel)
    rows = rows.assign(roce=rows["roce"].clip(*rows["roce"].quantile([0.01, 0.99])))
    before = rows.assign(year=rows["year"] + 1, previous=rows["roce"])[["firm", "year", "previous"]]
    pairs = rows.merge(before).set_index(["firm", "year"]).sort_index()
    if (pairs.groupby("firm").size() >= 2).sum() < 5:
        raise InputError("panel needs at least five firms with three years in a row.")
    found = {}
    for name, own_mean in {"Pooled": False, "Within firms": True}.items():
        model = PanelOLS(
            pairs["roce"], pairs[["previous"]], entity_effects=own_mean, time_effects=True
        )
        fit = model.fit(cov_type="clustered", cluster_entity=True)
        found[name] = [fit.params.iloc[0], *fit.conf_int().iloc[0], fit.nobs]
    return pd.DataFrame.from_dict(found, orient="index", columns=["slope", "low", "high", "pairs"])


def sector_certain_share(sector: str, *, table: pd.DataFrame | None = None) -> float:
    """CaRM's k for a firm with too few years: that of its sector's median firm ("sector_roce").

    The sectors are the Guarantee Fund's, and "all". The firms are US listed ones, which are larger
    and probably steadier than a private firm.
    """
    shares = table_of("sector_roce", table, "certain_share")["certain_share"]
    return check.share("certain_share", shares[check.choice("sector", sector, list(shares.index))])


def _checked(panel: pd.DataFrame) -> pd.DataFrame:
    columns = ["firm", "year", "sector", "roce"]
    if not isinstance(panel, pd.DataFrame) or not set(columns) <= {*panel, *panel.index.names}:
        raise InputError(f"panel: expected a DataFrame with the columns {', '.join(columns)}.")
    rows = panel.reset_index(drop=set(columns) <= {*panel})[columns].dropna()
    if (repeated := rows[rows.duplicated(["firm", "year"])]).size:
        raise InputError("panel has {firm} twice in {year}.".format(**repeated.iloc[0].to_dict()))
    roce, years = check.array("roce", rows["roce"]), check.array("year", rows["year"])
    check.rate("The median roce", pd.Series(roce).median())
    return rows.assign(roce=roce, year=years.astype(int))

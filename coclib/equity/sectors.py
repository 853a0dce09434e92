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
    """How the return on capital employed (ROCE) is spread among the firms of each sector.

    It sorts each sector's figures and reads five percentiles. For example, 5% of the figures lie
    below p5. Taught in Lecture 10.

    Parameters
    ----------
    panel
        A DataFrame with a row for each firm and year, and the columns firm, year, sector and roce
        (a decimal).
    by_year
        If True, the result has a row for each sector and year, and not only for each sector.

    Returns
    -------
    DataFrame
        The number of firms, and the columns p5, p25, median, p75 and p95.

    Examples
    --------
    >>> import pandas as pd
    >>> panel = pd.DataFrame({"firm": ["A", "B", "C"], "year": 2024, "sector": "food",
    ...                       "roce": [0.05, 0.10, 0.30]})
    >>> roce_by_sector(panel).loc["food", ["firms", "median", "p75"]].round(2).to_dict()
    {'firms': 3.0, 'median': 0.1, 'p75': 0.2}
    """
    groups = _checked(panel).groupby(
        ["sector", "year"] if check.flag("by_year", by_year) else ["sector"]
    )
    quantiles = {name: groups["roce"].quantile(share) for name, share in QUANTILES.items()}
    return pd.DataFrame({"firms": groups["firm"].nunique(), **quantiles})


def roce_persistence(panel: pd.DataFrame) -> pd.DataFrame:
    """How much of a firm's high or low return on capital employed (ROCE) is left a year later.

        roce = the year's constant + slope * last year's roce + noise

    The row "Pooled" says how long a lead over other firms lasts. The row "Within firms" also gives
    each firm its own constant, and says how long a good year lasts. With few years, that slope is
    too low by about (1 + slope) / years (Nickell 1981). The most extreme 1% of ROCE at each end is
    capped first. Taught in Lecture 10.

    Parameters
    ----------
    panel
        A DataFrame with a row for each firm and year, and the columns firm, year, sector and roce
        (a decimal). At least five firms need three years in a row.

    Returns
    -------
    DataFrame
        For both rows, the slope, the low and high ends of its 95% interval (clustered by firm), and
        the number of pairs of years.

    Examples
    --------
    >>> import pandas as pd
    >>> rows = [(firm, 2020 + t, "food", 0.1 + firm % 2 * 0.2 * 0.5**t)  # a lead halves each year
    ...         for firm in range(6) for t in range(4)]
    >>> panel = pd.DataFrame(rows, columns=["firm", "year", "sector", "roce"])
    >>> roce_persistence(panel)["slope"].round(2).to_dict()
    {'Pooled': 0.5, 'Within firms': 0.5}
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
    """CaRM's k for a firm with too few years of its own: that of its sector's median firm.

    The firms are US listed ones, which are larger and probably steadier than a private firm.
    `certain_share` explains k. Taught in Lecture 10.

    Parameters
    ----------
    sector
        "industrial", "construction", "commercial" or "services", as in the Guarantee Fund's model,
        or "all". The table has no row for real estate.
    table
        Your own version of the table "sector_roce".

    Examples
    --------
    >>> sector_certain_share("industrial")
    0.4944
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

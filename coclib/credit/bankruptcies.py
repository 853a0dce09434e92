"""How well a score tells failed firms from survivors."""

from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from coclib._checks import InputError
from coclib.credit.altman import altman_from_ratios

POLISH_COLUMNS = {
    "working_capital": "Attr3",
    "retained_earnings": "Attr6",
    "ebit": "Attr7",
    "book_equity": "Attr8",
    "sales": "Attr9",
}


def polish_histogram(path: str | PathLike[str]) -> pd.DataFrame:
    """Count the Polish firms that survived and that failed, at each level of Altman's Z'.

    Each firm's Z' is put in a bin of width 0.01, from -2 to 8. The two end bins also hold all that
    lies beyond them. Firms with a missing ratio are left out. Used in Lecture 05.

    Parameters
    ----------
    path
        The fifth-year file of the Polish companies bankruptcy data (Tomczak 2016, UCI data set
        365), as ARFF or CSV.

    Returns
    -------
    DataFrame
        The columns survived and failed. Each row is labelled with the lower edge of its bin.

    Examples
    --------
    >>> import tempfile
    >>> import pandas as pd
    >>> firm = {"Attr3": 0, "Attr6": 0, "Attr7": 0, "Attr8": 0, "Attr9": 1, "class": 1}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     pd.DataFrame([firm]).to_csv(f"{folder}/firms.csv")
    ...     counts = polish_histogram(f"{folder}/firms.csv")
    >>> counts.loc[0.99].to_dict()  # one failed firm, with a Z' of 0.998
    {'survived': 0, 'failed': 1}
    """
    if Path(path).suffix.lower() == ".arff":
        from scipy.io.arff import loadarff

        firms = pd.DataFrame(loadarff(path)[0])
    else:
        firms = pd.read_csv(path, na_values="?")
    if absent := sorted({*POLISH_COLUMNS.values(), "class"} - set(firms.columns)):
        raise InputError(f"{path} has no column {', '.join(absent)}.")
    score = altman_from_ratios("private", **{k: firms[c] for k, c in POLISH_COLUMNS.items()}).score
    edges, failed = np.arange(-200, 801) / 100, firms["class"].astype(int) == 1
    counts = {
        name: np.histogram(score[chosen].dropna().clip(-2, 8), edges)[0]
        for name, chosen in {"survived": ~failed, "failed": failed}.items()
    }
    return pd.DataFrame(counts, index=pd.Index(edges[:-1], name="score"))


def cut_off_errors(histogram: pd.DataFrame) -> pd.DataFrame:
    """The two kinds of error that a lender makes if it refuses every firm below some score.

        missed       = failed firms at or above the cut-off / all failed firms
        false_alarms = survivors below the cut-off / all survivors

    The result has these two columns, and a row for each cut-off. Taught in Lecture 05.

    Parameters
    ----------
    histogram
        Counts of firms, in the columns survived and failed, with a row for each score.
        `polish_histogram` gives such a table.

    Examples
    --------
    >>> import pandas as pd
    >>> counts = pd.DataFrame({"survived": [1, 9], "failed": [3, 1]}, index=[0, 2])
    >>> cut_off_errors(counts).loc[2].to_dict()
    {'missed': 0.25, 'false_alarms': 0.1}
    """
    histogram = histogram.sort_index()
    below = (histogram.cumsum() - histogram) / histogram.sum()
    return pd.DataFrame({"missed": 1 - below["failed"], "false_alarms": below["survived"]})

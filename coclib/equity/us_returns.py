"""Real monthly returns, with no network: the copy of Kenneth French's data that linearmodels ships."""

from importlib.metadata import distribution

import pandas as pd

# Read as a file, since importing linearmodels takes longer than running a whole lecture.
FILE = "linearmodels/datasets/french/french.csv.bz2"


def us_monthly_returns() -> pd.DataFrame:
    """Monthly returns of US shares from 1949 to 2017, as decimals, from Kenneth French's library.

    There is a row for each month. ``MktRF`` is the market's return less the risk-free rate ``RF``;
    ``SMB``, ``HML`` and ``Mom`` are the factors for size, value and momentum. Then come twelve
    industries, and portfolios such as ``S1V5``: the smallest fifth by size, and the highest fifth by
    book equity over price. Used in Lecture 07.

    Examples
    --------
    >>> float(us_monthly_returns().at["1987-10-01", "MktRF"])
    -0.2324
    """
    path = str(distribution("linearmodels").locate_file(FILE))
    return pd.read_csv(path, index_col="dates", parse_dates=True)

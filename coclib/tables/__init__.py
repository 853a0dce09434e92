"""The published tables that coclib uses, each with its source and date.

To use figures of your own, `load` a table, change it, and pass it to the function that reads it.
"""

import pandas as pd

from coclib._checks import choice
from coclib.tables.lookup import FILES, shipped

__all__ = ["load"]


def load(name: str) -> pd.DataFrame:
    """A copy of one of the tables that coclib uses, as a DataFrame.

    Rates are decimals. The table's ``attrs`` holds its source and date. To use figures of your own,
    change the copy and give it to a function as ``table=``. Used in Lecture 06.

    Parameters
    ----------
    name
        The table's name, such as "coverage_ratings". They are all listed in docs/library.md.

    Examples
    --------
    >>> table = load("default_rates")
    >>> float(table.at["BB", "default_rate"]), table.attrs["date"]
    (0.0072, '1981-2016')
    """
    return shipped(choice("name", name, FILES)).copy()

"""The published tables that coclib uses, each with its source and date.

To use figures of your own, `load` a table, change it, and pass it to the function that reads it.
"""

import pandas as pd

from coclib._checks import choice
from coclib.tables.lookup import FILES, shipped

__all__ = ["load"]


def load(name: str) -> pd.DataFrame:
    """A copy of a table. Rates are decimals; ``attrs`` holds its source and date.

    >>> table = load("default_rates")
    >>> float(table.at["BB", "default_rate"]), table.attrs["date"]
    (0.0072, '1981-2016')
    """
    return shipped(choice("name", name, FILES)).copy()

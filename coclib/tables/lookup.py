"""How the methods read a table: the user's if there is one, and otherwise the one that is shipped."""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from coclib._checks import InputError

FILES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.csv"))}


@cache
def shipped(name: str) -> pd.DataFrame:
    """A table as coclib ships it. Every caller gets the same frame, so none may change it."""
    frame = pd.read_csv(FILES[name], comment="#", index_col=0, keep_default_na=False, na_values="")
    for line in FILES[name].read_text(encoding="utf-8").splitlines()[:2]:
        key, _, text = line.removeprefix("# ").partition(": ")
        frame.attrs[key] = text
    return frame


def table_of(name: str, own: pd.DataFrame | None, *needed: str) -> pd.DataFrame:
    """The user's ``own`` table, or else the shipped one.

    The user's must have the ``needed`` columns, with a number in every row.
    """
    if own is None:
        return shipped(name)
    like = f"Start from coclib.tables.load({name!r})."
    if not isinstance(own, pd.DataFrame) or own.empty:
        raise InputError(f"table: expected a DataFrame with rows. {like}")
    for column in needed:
        if column not in own or not pd.api.types.is_numeric_dtype(own[column]):
            raise InputError(f"table has no column of numbers named {column!r}. {like}")
        if own[column].isna().any():
            raise InputError(f"table has a gap in its column {column!r}.")
    return own


def column_of(name: str, own: pd.DataFrame | None, column: str) -> Mapping[Any, float]:
    """One column by its rows' labels. A slider may ask for it hundreds of times in a move."""
    if own is None:
        return _shipped_column(name, column)
    return table_of(name, own, column)[column].to_dict()


@cache
def _shipped_column(name: str, column: str) -> Mapping[Any, float]:
    return shipped(name)[column].to_dict()

"""The user's own market tables: written out to start from, and checked when they come back."""

import csv
import io
import re
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from coclib import _checks as check
from coclib._checks import InputError
from coclib._files.text import decode, read_bytes
from coclib._files.writing import write_whole
from coclib.appraisal.market import REPLACEABLE
from coclib.tables import load
from coclib.tables.lookup import FILES

RATES = {
    "premium",
    "default_spread",
    "spread",
    "yield",
    "tax",
    "correlation",
}  # columns of decimals
POSITIVE = {"per_euro", "sales_to_capital", "ebitda", "ebit", "multiple"}


def write_tables(folder: Path) -> None:
    if taken := [name for name in REPLACEABLE if (folder / f"{name}.csv").exists()]:
        raise InputError(f"{folder} already holds {taken[0]}.csv. Choose another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for name in REPLACEABLE:
        write_whole(folder / f"{name}.csv", FILES[name].read_bytes())


def read_tables(folder: Path) -> dict[str, pd.DataFrame]:
    """Each CSV file in the folder replaces the table of its name."""
    paths = sorted(path for path in folder.glob("*") if path.suffix.lower() == ".csv")
    if not paths:
        raise InputError(
            f"tables: {folder} has no CSV files. `coclib report --write-tables` makes them."
        )
    return checked({path.stem: _read(path) for path in paths})


def _read(path: Path) -> pd.DataFrame:
    """As it was written, or as a spreadsheet program saves it again."""
    lines = decode(path.name, read_bytes(path), []).splitlines()
    body = [line for line in lines if line.strip(" ,;\t") and not line.lstrip('"').startswith("#")]
    separator = max(",;\t", key="".join(body[:1]).count)
    try:
        frame = pd.read_csv(
            io.StringIO("\n".join(body)),
            sep=separator,
            decimal="," if separator != "," and re.search(r"\d,\d", "".join(body)) else ".",
            index_col=0,
            keep_default_na=False,
            na_values="",
        )
    except (ValueError, csv.Error) as error:
        raise InputError(f"{path.name} is not a table: {error}") from None
    for line in lines:
        if note := re.match(r'"?# (source|date): (.*?)[",;\t]*$', line):
            frame.attrs[note[1]] = note[2]
    return frame


def checked(tables: Mapping[str, pd.DataFrame]) -> dict[str, pd.DataFrame]:
    """Copies of those tables that differ from the shipped ones."""
    own = {}
    for name, table in tables.items():
        model = load(check.choice("tables", name, REPLACEABLE))
        if not isinstance(table, pd.DataFrame) or table.empty:
            raise InputError(
                f"{name}: expected a table with rows, like coclib.tables.load({name!r})."
            )
        for column in model:
            _check_column(name, str(column), table, model)
        if model.index.is_unique and not table.index.is_unique:
            raise InputError(f"{name} has {table.index[table.index.duplicated()][0]!r} twice.")
        if not table.equals(model):
            own[name] = table.copy()
            if table.attrs == model.attrs:  # changed figures are no longer the publisher's
                own[name].attrs = {}
    return own


def _check_column(name: str, column: str, table: pd.DataFrame, model: pd.DataFrame) -> None:
    if column not in table:
        raise InputError(f"{name} has no column named {column!r}.")
    values = table[column]
    faults = {"is empty": values.isna() & model[column].notna().all()}
    if pd.api.types.is_numeric_dtype(model[column]):
        numbers = pd.to_numeric(values, errors="coerce")
        faults["is not a number"] = numbers.isna() & values.notna()
        faults["must be a decimal: 4% is 0.04"] = (numbers > 1) & (column in RATES)
        faults["must be above zero"] = (numbers <= 0) & (column in POSITIVE)
    for fault, rows in faults.items():
        if rows.any():
            raise InputError(f"{name}: the {column} of {table.index[rows][0]} {fault}.")

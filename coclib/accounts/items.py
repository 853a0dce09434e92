"""The items that a firm's accounts may hold."""

import csv
from pathlib import Path


def read_rows(name: str) -> list[dict[str, str]]:
    """A CSV file beside this module, less its comment lines."""
    lines = Path(__file__).with_name(name).read_text(encoding="utf-8").splitlines()
    return list(csv.DictReader(line for line in lines if not line.startswith("#")))


_ROWS = read_rows("items.csv")
LABELS = {row["item"]: row["label"] for row in _ROWS}
STATEMENT = {row["item"]: row["statement"] for row in _ROWS}
COSTS = frozenset(row["item"] for row in _ROWS if row["sign"] == "cost")
NEVER_NEGATIVE = frozenset(row["item"] for row in _ROWS if row["sign"])

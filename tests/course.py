"""The notebooks, their cells and their explorers."""

from pathlib import Path

import nbformat
import pandas as pd

from tools.running import run

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted(ROOT.glob("lectures/*.ipynb")) + sorted(ROOT.glob("casebook/*.ipynb"))


def cells(path, kind):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == kind]


def published_valuations(shared):
    worked = pd.read_csv(shared / "market/worked_valuations.csv")
    return {(row.case, row.quantity): row.published for row in worked.itertuples()}


def explorers_of(path):
    """From a fresh run. A test asks the fixture `run_of` instead, which runs a notebook once."""
    return run(path).explorers

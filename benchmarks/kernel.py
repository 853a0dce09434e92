"""Run code in a fresh Jupyter kernel, and get a result back."""

import json
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient

from tests.course import ROOT

IMPORTABLE = f"import sys; sys.path.append({str(ROOT)!r})"


def run(cells: list[str], folder: Path = ROOT) -> Any:
    """The last cell must print JSON as its last line."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells])
    NotebookClient(
        notebook,
        timeout=None,
        store_widget_state=False,
        resources={"metadata": {"path": str(folder)}},
        extra_arguments=["--log-level=ERROR"],
    ).execute()
    return json.loads(notebook.cells[-1].outputs[-1].text.splitlines()[-1])

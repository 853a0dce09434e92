"""Run notebooks and store their outputs as they are committed: pictures, and no widget state.

python tools/refresh_notebooks.py lectures/01_discount_rates.ipynb ...
"""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

from coclib._saving import keep_pictures


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        record_timing=False,
        store_widget_state=False,
        resources={"metadata": {"path": str(path.parent)}},
    ).execute()
    keep_pictures(notebook)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info = {"name": "python"}
    nbformat.write(notebook, path)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        refresh(Path(name))

"""A notebook as a page of the book: what needs a kernel is replaced by what works without one."""

from pathlib import Path
from typing import Any

import nbformat

from coclib.classroom import Chart
from coclib.classroom.boxes import AskedExercise, AskedJudgement
from coclib.classroom.explorer import Explorer
from coclib.classroom.map import CourseMap
from tools import running
from tools.book import charts, editions, exercises
from tools.book.built import LIVE
from tools.book.stops import text_around

EXTRA = "extra"  # what lies in this folder is copied to the top of the site


def write(path: Path, folder: Path, most: int = charts.MOST_SETTINGS, *, run: bool = True) -> None:
    notebook = nbformat.read(path, as_version=4)
    for place, shown in (running.run(path).shown if run else {}).items():
        cell = notebook.cells[place]
        if isinstance(shown, Explorer):
            text = text_around(notebook.cells, place)
            name = f"{path.stem}/{place}"
            _show(cell, charts.explorer_html(shown, text, folder / EXTRA, name, most))
        elif isinstance(shown, Chart):
            _show(cell, charts.chart_html(shown))
        elif isinstance(shown, AskedExercise | AskedJudgement | CourseMap):
            _show(cell, exercises.html(shown), with_code=False)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = editions.text_for_the_book(cell.source)
        if cell.metadata.get("jupyter", {}).get("source_hidden"):
            cell.metadata.setdefault("tags", []).append("hide-input")
        for output in cell.get("outputs", []):
            if picture := output.get("metadata", {}).pop("image/png", None):
                cell.metadata["mystnb"] = {"image": {"alt": picture["alt"]}}
    notebook.metadata.language_info = {"name": "python", "pygments_lexer": "ipython3"}
    nbformat.write(notebook, folder / path.parent.name / path.name)


def _show(cell: Any, html: str, *, with_code: bool = True) -> None:
    part = f'<div class="{LIVE}">{html}</div>'
    cell.outputs = [nbformat.v4.new_output("display_data", {"text/html": part})]
    if not with_code:
        cell.metadata.update(tags=["remove-input"], jupyter={})

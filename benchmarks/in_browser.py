"""From a key press on a slider to the new picture on the screen, for lecture 00's explorer."""

import statistics
import tempfile
from pathlib import Path

import nbformat

from benchmarks.kernel import IMPORTABLE
from tests import browser

CELLS = [
    IMPORTABLE,
    "from benchmarks import sliders\nours = sliders.explorers_of(sliders.NOTEBOOKS[0])[0]",
    "ours  # first",
    "sliders.bare(ours)  # second",
    "sliders.stock(ours)  # third",
]
ONE_MOVE = """async key => {
    const cell = document.querySelector('.jp-Cell.jp-mod-active');
    const picture = () => cell.querySelector('img'), before = picture().src, start = performance.now();
    const press = new KeyboardEvent('keydown', {key, bubbles: true});
    cell.querySelector('.noUi-handle').dispatchEvent(press);
    while (!(picture()?.complete && picture().src !== before)) await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def milliseconds() -> list[float]:
    """Ours, a slider that computes nothing, and stock. They take turns, in three rounds."""
    with (
        tempfile.TemporaryDirectory() as folder,
        browser.served_course(Path(folder)) as server,
        browser.chromium_page() as page,
    ):
        notebook = nbformat.v4.new_notebook(
            cells=[nbformat.v4.new_code_cell(cell) for cell in CELLS]
        )
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, Path(folder, "course/timing.ipynb"))
        browser.open_notebook(page, server, "timing.ipynb")
        browser.run_all(page)
        times: dict[str, list[float]] = {"# first": [], "# second": [], "# third": []}
        for key in ("ArrowRight", "ArrowLeft", "ArrowRight"):
            for marker, own in times.items():
                browser.show_cell(page, marker)
                page.locator(".jp-Cell.jp-mod-active img").wait_for()
                for _ in range(15):
                    own.append(page.evaluate(ONE_MOVE, key))
                    browser.wait_for_kernel(page)
        return [statistics.median(own) for own in times.values()]

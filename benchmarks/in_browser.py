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
    "sliders.stock(ours)  # second",
]
ONE_MOVE = """async () => {
    const cell = document.querySelector('.jp-Cell.jp-mod-active');
    const picture = () => cell.querySelector('img'), before = picture().src, start = performance.now();
    const press = new KeyboardEvent('keydown', {key: 'ArrowRight', bubbles: true});
    cell.querySelector('.noUi-handle').dispatchEvent(press);
    while (!(picture()?.complete && picture().src !== before)) await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""


def milliseconds() -> list[float]:
    """Ours, and stock."""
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
        medians = []
        for marker in ("# first", "# second"):
            browser.show_cell(page, marker)
            page.locator(".jp-Cell.jp-mod-active img").wait_for()
            times = []
            for _ in range(15):
                times.append(page.evaluate(ONE_MOVE))
                browser.wait_for_kernel(page)
            medians.append(statistics.median(times))
        return medians

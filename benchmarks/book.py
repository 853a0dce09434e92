"""The web book in Chromium: from a key press to the new chart, and the bytes of a first view."""

import statistics
import subprocess
import sys
import tempfile
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

from playwright.sync_api import Locator, Page

from tests import browser
from tests.course import NOTEBOOKS, ROOT

# A script's key press does not move a native slider, so the step is made as the browser makes it.
ONE_MOVE = """async (control, by) => {
    const box = control.closest('.coclib-explorer'), before = box.innerHTML, start = performance.now();
    control.value = Number(control.value) + by;
    control.dispatchEvent(new Event('input', {bubbles: true}));
    await new Promise(requestAnimationFrame);
    box.getBoundingClientRect();  // the layout too
    const taken = performance.now() - start;
    if (box.innerHTML === before) throw new Error('Nothing moved.');
    await new Promise(done => setTimeout(done, 30 + 17 * Math.random()));  // any moment of a frame
    return taken;
}"""


def _first_view(page: Page, file: Path) -> int:
    """With nothing cached and nothing compressed."""
    addresses: set[str] = set()
    page.on("request", lambda request: addresses.add(request.url))
    page.goto(file.as_uri(), wait_until="networkidle")
    files = (urlparse(address).path for address in addresses if address.startswith("file:"))
    return sum(Path(url2pathname(name)).stat().st_size for name in files)


def _milliseconds(explorer: Locator) -> float:
    control = explorer.locator("input, select").first
    control.press("Home")
    explorer.get_by_text("The chart is loading.").wait_for(state="detached")
    return statistics.median(control.evaluate(ONE_MOVE, (-1) ** n) for n in range(15))


def measure() -> tuple[list[float], dict[str, int]]:
    """Milliseconds for a move of each explorer, lecture 00's first; and bytes for each notebook."""
    moves, weights = list[float](), {}
    with tempfile.TemporaryDirectory() as folder, browser.chromium_page() as page:
        command = [sys.executable, "-m", "tools.book", "-o", folder, "--no-pdf"]
        subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.DEVNULL)
        for path in NOTEBOOKS:
            file = Path(folder, path.parent.name, f"{path.stem}.html")
            weights[path.stem] = _first_view(page, file)
            moves += map(_milliseconds, page.locator(".coclib-explorer").all())
    return moves, weights

"""Start `coclib lab` and drive it in Chromium."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
import uuid
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.needs import REASONS
from tools.book import chromium

PATIENCE = 120_000  # milliseconds
ERRORS = "[data-mime-type$='.stderr'], [data-mime-type$='.error'], [class*='widgets-error']"


@contextmanager
def served_course(folder, *, news=False):
    """Yield the server's address and token. With `news`, Jupyter asks its question about news."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = uuid.uuid4().hex
    options = [f"--port={port}", "--ip=127.0.0.1", "--no-browser", "--expose-app-in-browser"]
    options += [
        "--LabApp.extension_manager=readonly",
        "--JupyterNotebookApp.expose_app_in_browser=True",
    ]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    private = {
        f"JUPYTER{name}_DIR": str(folder / name)
        for name in ("_CONFIG", "_DATA", "_RUNTIME", "LAB_SETTINGS", "LAB_WORKSPACES")
    }
    settings = folder / "LAB_SETTINGS/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True)
    if not news:
        (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    with (folder / "server.log").open("w") as log:
        server = subprocess.Popen(
            [sys.executable, "-m", "coclib", "lab", folder / "course", "--", *options],
            env=os.environ | private | {"JUPYTER_TOKEN": token},
            stdout=log,
            stderr=log,
        )
    address = f"http://127.0.0.1:{port}"
    try:
        for _ in range(600):
            assert server.poll() is None, (folder / "server.log").read_text()
            try:
                urllib.request.urlopen(f"{address}/api").close()
                break
            except OSError:
                time.sleep(0.1)
        yield address, token
    finally:
        server.terminate()
        server.wait(60)


@contextmanager
def chromium_page(width=1280, height=720):
    program = chromium.find() or pytest.skip(REASONS["chromium"])
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=chromium.QUIET)
        page = browser.new_page(viewport={"width": width, "height": height})
        page.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)
        yield page
        browser.close()


def command(page, name):
    page.evaluate("name => jupyterapp.commands.execute(name).then(() => null)", name)


def wait_for_kernel(page):
    page.wait_for_function(
        "() => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status"
        " === 'idle' && !document.querySelector('[data-coclib-live=working]')"
    )


def open_notebook(page, server, path):
    address, token = server
    page.goto(f"{address}/lab/tree/{path}?token={token}&reset")
    wait_for_kernel(page)


def run_all(page):
    command(page, "notebook:run-all-cells")
    wait_for_kernel(page)


def press(page, name):
    """Click one of the course's buttons, in the toolbar or under the slides."""
    page.locator(".coclib-button:visible").and_(page.get_by_role("button", name=name)).click()


def make_live(page):
    press(page, "Make it live")
    wait_for_kernel(page)


def show_cell(page, text):
    """Scroll to the first cell whose source holds the text: Lab draws only the cells in view."""
    page.evaluate(
        """async text => {
            const notebook = jupyterapp.shell.currentWidget.content;
            const i = notebook.widgets.findIndex(c => c.model.sharedModel.getSource().includes(text));
            notebook.activeCellIndex = i;
            await notebook.scrollToItem(i, 'start');
        }""",
        text,
    )


def drag_changes_picture(page):
    """Drag the first slider in the active cell, and see a new picture before letting go."""
    cell = page.locator(".jp-Cell.jp-mod-active")
    picture, handle = cell.locator("img.widget-image"), cell.locator(".noUi-handle").first
    before = picture.screenshot()  # first, since it may scroll the handle from under the mouse
    handle.hover()
    box, source = handle.bounding_box(), picture.get_attribute("src")
    page.mouse.down()
    page.mouse.move(box["x"] + 45, box["y"] + 5, steps=5)
    expect(picture).not_to_have_attribute("src", source)
    page.mouse.up()
    wait_for_kernel(page)
    return picture.screenshot() != before


MEASURE_THE_SLIDE = """async () => {
    const panel = jupyterapp.shell.currentWidget, cells = panel.content.widgets;
    const frame = () => new Promise(requestAnimationFrame);
    const wide = '.cm-scroller, .jp-OutputArea-output, .jp-RenderedMarkdown, .widget-box, .widget-readout';
    await frame(); await frame(); await frame();
    const shown = cells.filter(cell => cell.node.offsetHeight > 0);
    const boxes = shown.map(cell => cell.node.getBoundingClientRect());
    const parts = shown.flatMap(cell => [...cell.node.querySelectorAll(wide)]);
    const floor = document.querySelector('.coclib-bar').getBoundingClientRect().top + 1;
    return {
        cells: shown.map(cell => cells.indexOf(cell)),
        heights: boxes.map(box => Math.round(box.height)),
        scale: Number(panel.node.style.getPropertyValue('--coclib-scale')),
        fits: boxes.length > 0 && boxes.every(box => box.top >= 0 && box.bottom <= floor)
            && parts.every(part => part.scrollWidth <= part.clientWidth + 2),
        raw_maths: shown.some(c => c.model.type === 'markdown' && c.node.innerText.includes('\\\\')),
    };
}"""


def walk_the_slides(page):
    """Yield the measures of each slide, and turn it as a clicker does."""
    for _ in range(int(page.locator(".coclib-count").inner_text().split("/")[1])):
        yield page.evaluate(MEASURE_THE_SLIDE)
        page.keyboard.press("PageDown")


@contextmanager
def presenting(page):
    press(page, "Slides")
    page.keyboard.press("Home")
    try:
        yield
    finally:
        page.keyboard.press("Escape")


def close_notebook(page):
    command(page, "docmanager:save")
    command(page, "notebook:shutdown-kernel")

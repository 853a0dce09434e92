"""Make it live, whenever it is pressed; and no trace of the course in other notebooks."""

import json
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output
from playwright.sync_api import expect

from tests import browser

FIRST = "lectures/00_start_here.ipynb"
KERNEL = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
SET_UP = "from coclib.classroom import start_lecture\nexercises = start_lecture('00')"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("live")


@pytest.fixture(scope="module")
def server(folder):
    with browser.served_course(folder) as running:
        yield running


@pytest.fixture(scope="module")
def page(chromium, server):
    with browser.chromium_page() as opened:
        yield opened


def write(folder, name, *sources):
    """A notebook in which every cell has the stored output "old"."""
    old = [new_output("display_data", {"text/plain": "old"})]
    notebook = new_notebook(cells=[new_code_cell(source, outputs=old) for source in sources])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, folder / "course" / name)
    return name


def saved_outputs(page, folder, name):
    browser.command(page, "docmanager:save")
    return [
        [o.get("ename") or o.get("text") or o.data["text/plain"] for o in cell.outputs]
        for cell in nbformat.read(folder / "course" / name, 4).cells
    ]


def assert_live(page):
    browser.wait_for_kernel(page)
    expect(page.locator("[data-coclib-live=done]")).to_be_attached()
    browser.show_cell(page, "explore(")
    assert browser.drag_changes_picture(page)
    expect(page.locator(browser.ERRORS)).to_have_count(0)


def test_pressed_twice_while_the_kernel_starts_and_again_while_cells_run(page, server):
    page.goto(f"{server[0]}/lab/tree/{FIRST}?token={server[1]}&reset")
    page.get_by_role("button", name="Make it live").dblclick()
    expect(page.locator(".coclib-status")).to_contain_text("Running")
    browser.press(page, "Make it live")
    assert_live(page)
    browser.close_notebook(page)


@pytest.mark.parametrize(
    "mishap",
    [
        f"{KERNEL}.requestExecute({{code: 'while True: pass'}})",
        "jupyterapp.shell.currentWidget.sessionContext.restartKernel()",
        "await jupyterapp.commands.execute('notebook:shutdown-kernel')",
        f"await jupyterapp.serviceManager.kernels.shutdown({KERNEL}.id)",
    ],
    ids=["busy", "restarting", "shut down", "dead"],
)
def test_pressed_when_the_kernel_is(page, server, mishap):
    browser.open_notebook(page, server, FIRST)
    page.evaluate(f"async () => {{ {mishap} }}")
    browser.press(page, "Make it live")
    assert_live(page)
    browser.close_notebook(page)


def test_the_reader_keeps_their_place(page, server):
    browser.open_notebook(page, server, FIRST)
    browser.show_cell(page, "## The symbols")
    heading = page.get_by_role("heading", name="The symbols").first
    expect(heading).to_be_in_viewport()
    heading.click()
    before = heading.bounding_box()["y"]
    browser.make_live(page)
    expect(page.locator("img.widget-image")).to_be_attached()
    assert heading.bounding_box()["y"] == pytest.approx(before, abs=40)
    browser.close_notebook(page)


def test_a_failing_cell_does_not_stop_the_rest_and_each_press_starts_afresh(page, server, folder):
    name = write(folder, "lectures/fails.ipynb", SET_UP, "later", "later = 6 * 7\nlater")
    browser.open_notebook(page, server, name)
    for _ in range(2):
        browser.make_live(page)
        expect(page.locator(".coclib-status")).to_have_text("1 cell failed. The rest ran.")
        assert saved_outputs(page, folder, name) == [[], ["NameError"], ["42"]]
    browser.close_notebook(page)


def test_a_save_during_a_hang_or_after_a_crash_keeps_the_outputs(page, server, folder):
    hang = "import os, time\nwhile not os.path.exists('go'): time.sleep(0.1)"
    crash = "if open('go').read() == 'crash': os._exit(1)"
    name = write(folder, "lectures/hangs.ipynb", SET_UP, hang, crash, "6 * 7")
    browser.open_notebook(page, server, name)
    browser.press(page, "Make it live")
    expect(page.locator(".coclib-status")).to_contain_text("Running 2 of 4")
    assert saved_outputs(page, folder, name) == [[], ["old"], ["old"], ["old"]]

    (folder / "course/lectures/go").write_text("crash")
    page.locator(".jp-Dialog").get_by_role("button", name="Ok").click()
    expect(page.locator(".coclib-status")).to_contain_text("Python stopped")
    assert saved_outputs(page, folder, name) == [[], [], ["old"], ["old"]]

    (folder / "course/lectures/go").write_text("")
    browser.make_live(page)
    assert saved_outputs(page, folder, name) == [[], [], [], ["42"]]
    browser.close_notebook(page)


def test_another_notebook_has_no_buttons_and_is_asked_before_a_restart(page, server, folder):
    browser.open_notebook(page, server, write(folder, "mine.ipynb", "import coclib", "1 + 1"))
    page.locator(".jp-Toolbar [data-command='notebook:restart-kernel']").click()
    expect(page.locator(".jp-Dialog")).to_contain_text("Restart Kernel?")
    page.keyboard.press("Escape")
    expect(page.locator(".coclib-button, link[href*='labextensions/coclib']")).to_have_count(0)
    browser.close_notebook(page)


SERVER_SETTINGS = """
import json, sys
from jupyter_server.serverapp import ServerApp
server = ServerApp.instance()
server.initialize(sys.argv[1:], new_httpserver=False)
settings = server.web_app.settings
print(json.dumps([
    server.extension_manager.extensions["coclib._jupyter"].enabled,
    "websocket_max_message_size" in settings,
    settings["kernel_websocket_connection_class"] is not server.kernel_websocket_connection_class,
]))
"""


@pytest.mark.slow
@pytest.mark.parametrize("for_the_course", [False, True])
def test_only_a_server_for_the_course_is_tuned(tmp_path, monkeypatch, for_the_course):
    for name in ("CONFIG", "DATA", "RUNTIME"):
        monkeypatch.setenv(f"JUPYTER_{name}_DIR", str(tmp_path))
    if for_the_course:  # as on Binder
        (tmp_path / "jupyter_config.json").write_text('{"CourseServer": {"enabled": true}}')
    printed = subprocess.check_output([sys.executable, "-c", SERVER_SETTINGS], cwd=tmp_path)
    assert json.loads(printed) == [True, for_the_course, for_the_course]

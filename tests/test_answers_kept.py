"""A student's answers outlast a save, a reload and a restart, and go along to another machine."""

import pytest
from playwright.sync_api import expect

from tests import browser

FIRST = "lectures/00_start_here.ipynb"


@pytest.fixture(scope="module")
def page(chromium):
    with browser.chromium_page() as opened:
        yield opened


def cell(page, source):
    browser.show_cell(page, source)
    return page.locator(".jp-Cell.jp-mod-active")


def test_answers_are_kept_and_taken_along(page, tmp_path_factory):
    with browser.served_course(tmp_path_factory.mktemp("home")) as server:
        browser.open_notebook(page, server, FIRST)
        browser.make_live(page)
        cell(page, "course_map()").get_by_label("Your ID").press_sequentially("S7")
        browser.make_live(page)
        box = cell(page, "exercises[1]")
        box.get_by_role("textbox").last.press_sequentially("0.4 x 3000 / 1.35")
        page.keyboard.press("Enter")
        expect(box).to_contain_text("Read as 888.88889")

        page.reload()  # with nothing saved
        browser.wait_for_kernel(page)
        expect(cell(page, "exercises[1]")).to_contain_text("Your answer: 0.4 x 3000 / 1.35")
        browser.make_live(page)
        box = cell(page, "exercises[1]")
        expect(box.get_by_role("textbox").last).to_have_value("0.4 x 3000 / 1.35")
        expect(box).to_contain_text("Read as 888.88889")

        course_map = cell(page, "course_map()")
        course_map.get_by_role("button", name="Take my work along").click()
        with page.expect_download() as download:
            course_map.get_by_role("link", name="Download").click()
        kept = tmp_path_factory.mktemp("stick") / download.value.suggested_filename
        download.value.save_as(kept)
        browser.close_notebook(page)

    with browser.served_course(tmp_path_factory.mktemp("binder")) as server:
        browser.open_notebook(page, server, FIRST)
        browser.make_live(page)
        course_map = cell(page, "course_map()")
        with page.expect_file_chooser() as chooser:
            course_map.get_by_role("button", name="Bring it back").click()
        chooser.value.set_files(kept)
        expect(course_map.get_by_label("Your ID")).to_have_value("S7")
        browser.command(page, "docmanager:save")
        page.reload()
        browser.wait_for_kernel(page)
        expect(cell(page, "exercises[1]")).to_contain_text("Your answer: 0.4 x 3000 / 1.35")

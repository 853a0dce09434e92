import pytest
from playwright.sync_api import expect

from tests import browser


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lab")


@pytest.fixture(scope="module")
def server(folder):
    with browser.served_course(folder) as running:
        yield running


@pytest.fixture
def page(chromium):
    with browser.chromium_page() as opened:
        yield opened


def assert_shows_a_still_picture(page):
    browser.show_cell(page, "explore(")
    expect(page.locator(".jp-RenderedImage img")).to_be_visible()
    expect(page.locator(browser.ERRORS)).to_have_count(0)
    expect(page.get_by_text("model not found")).to_have_count(0)


def test_a_student_opens_runs_drags_saves_and_reopens(page, server, folder):
    page.goto("{}/?token={}".format(*server))
    browser.wait_for_kernel(page)
    expect(page.get_by_role("heading", name="Start here")).to_be_visible()
    assert_shows_a_still_picture(page)

    page.get_by_text("Make it live", exact=True).and_(page.locator(".jp-Toolbar *")).click()
    expect(page.locator("img.widget-image")).to_be_in_viewport()
    browser.wait_for_kernel(page)
    assert browser.drag_changes_picture(page)
    expect(page.locator(browser.ERRORS)).to_have_count(0)
    assert "Cost of capital" in page.locator("img.widget-image").get_attribute("title")
    page.locator(".coclib-control input").first.fill("7,31")
    page.keyboard.press("Enter")
    expect(page.locator(".coclib-control input").first).to_have_value("7.31")
    page.get_by_role("button", name="Reset").click()
    expect(page.locator(".widget-html", has_text="1,250")).to_be_visible()

    saved = folder / "course/lectures/00_start_here.ipynb"
    before = saved.stat().st_mtime_ns
    browser.close_notebook(page)
    assert saved.stat().st_mtime_ns > before
    assert "widget-view" not in saved.read_text(encoding="utf-8")
    browser.open_notebook(page, server, "lectures/00_start_here.ipynb")
    assert_shows_a_still_picture(page)


def test_notebook_7_makes_a_lecture_live(page, server):
    page.goto("{}/notebooks/lectures/00_start_here.ipynb?token={}".format(*server))
    browser.wait_for_kernel(page)
    expect(page.locator("body[data-notebook='notebooks']")).to_be_attached()
    assert_shows_a_still_picture(page)
    page.get_by_text("Make it live", exact=True).and_(page.locator(".jp-Toolbar *")).click()
    expect(page.locator("img.widget-image")).to_be_visible()
    browser.wait_for_kernel(page)
    assert browser.drag_changes_picture(page)
    browser.show_cell(page, "exercises[1]")
    box = page.locator(".jp-mod-active .coclib-exercise")
    box.get_by_role("textbox").fill("2 + 2")
    box.get_by_role("button", name="Check").click()
    expect(box).to_contain_text("Read as 4")
    expect(page.locator(browser.ERRORS)).to_have_count(0)

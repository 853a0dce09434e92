"""Every notebook as slides, at 1280 by 720, with real keys and clicks and no network."""

import json

import nbformat
import pytest
from playwright.sync_api import expect

from tests import browser
from tests.course import NOTEBOOKS, ROOT

FIRST = "lectures/00_start_here.ipynb"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("slides")


@pytest.fixture(scope="module")
def server(folder):
    with browser.served_course(folder, news=True) as running:
        yield running


@pytest.fixture(scope="module")
def page(chromium, server):
    with browser.chromium_page(1280, 720) as opened:
        opened.route(lambda url: not url.startswith(server[0]), lambda route: route.abort())
        yield opened


def slides_of(cells):
    slides = []
    for i, cell in enumerate(cells):
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind in ("slide", "subslide"):
            slides.append([])
        if kind != "skip":
            slides[-1].append(i)
    return slides


def number(page):
    return int(page.locator(".coclib-count").inner_text().split("/")[0])


def turn_to(page, text, path=FIRST):
    """Go to the first slide whose source holds the text, and return its number."""
    cells = nbformat.read(ROOT / path, 4).cells
    n = next(n for n, s in enumerate(slides_of(cells)) if any(text in cells[i].source for i in s))
    for key in ["Home", *["PageDown"] * n]:
        page.keyboard.press(key)
    return n + 1


def drag(page):
    slide = page.locator(".coclib-shown")
    picture, handle = slide.locator("img.widget-image"), slide.locator(".noUi-handle").first
    handle.hover()
    box, before = handle.bounding_box(), picture.get_attribute("src")
    page.mouse.down()
    page.mouse.move(box["x"] + 45, box["y"] + 5, steps=5)
    page.mouse.up()
    expect(picture).not_to_have_attribute("src", before)
    browser.wait_for_kernel(page)
    return handle


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_one_press_is_one_slide_and_each_fits(page, server, path):
    browser.open_notebook(page, server, path.relative_to(ROOT).as_posix())
    browser.make_live(page)
    with browser.presenting(page):
        slides = list(browser.walk_the_slides(page))
        expect(page.locator(browser.ERRORS)).to_have_count(0)
    browser.close_notebook(page)
    cells = nbformat.read(path, 4).cells
    assert [slide["cells"] for slide in slides] == slides_of(cells)
    assert [slide for slide in slides if slide["raw_maths"]] == []
    # A form rather than a lecture: its slides may shrink, and the workbench and the report scroll.
    least = 0 if path.stem == "your_firm" else 1
    long = ("workbench(", "make_report(") if path.stem == "your_firm" else ()
    scrolls = {i for i, cell in enumerate(cells) if any(call in cell.source for call in long)}
    fixed = [s for s in slides if not scrolls & set(s["cells"])]
    assert [slide for slide in fixed if not slide["fits"] or slide["scale"] < least] == []


def test_mouse_clicker_and_keys_mix(page, server):
    browser.open_notebook(page, server, FIRST)
    news = page.get_by_text("official Jupyter news")
    expect(news).to_be_visible()
    sources = "jupyterapp.shell.currentWidget.model.toJSON().cells.map(cell => cell.source)"
    before = page.evaluate(sources)
    with browser.presenting(page):
        expect(news).to_be_hidden()
        for key, to in [("ArrowLeft", 1), ("ArrowRight", 2), ("Space", 3), ("Shift+Space", 2)]:
            page.keyboard.press(key)
            assert number(page) == to
        for name, to in [("Next slide", 3), ("Previous slide", 2)]:
            browser.press(page, name)
            assert number(page) == to

        here = turn_to(page, "explore(")
        browser.make_live(page)
        text, slide = page.locator(".coclib-shown p").first, page.locator(".coclib-shown")
        text.dblclick()
        for key in ["x", "d", "d", "Enter", "Shift+Enter"]:  # each edits a notebook
            page.keyboard.press(key)
        expect(text).to_be_visible()
        assert page.evaluate(sources) == before

        box = slide.locator(".coclib-control input").first
        start = box.input_value()
        for key in ["ArrowRight", "PageDown", "Space"]:
            handle = drag(page)
            dragged = handle.get_attribute("aria-valuenow")
            page.keyboard.press(key)
            assert number(page) == here + 1
            page.keyboard.press("PageUp")
            expect(handle).to_have_attribute("aria-valuenow", dragged)
            slide.get_by_role("button", name="Reset").click()
            expect(box).to_have_value(start)
        assert page.evaluate(browser.MEASURE_THE_SLIDE)["fits"]

        dragged = drag(page).get_attribute("aria-valuenow")
        page.keyboard.press("ArrowUp")
        expect(handle).not_to_have_attribute("aria-valuenow", dragged)
        slide.get_by_role("button", name="Reset").click()
        expect(box).to_have_value(start)

        box.click()  # in a box the arrows move the cursor, and a clicker still turns the slide
        page.keyboard.press("ArrowLeft")
        page.keyboard.press("Shift+Tab")  # and the slider that is tabbed to takes them too
        page.keyboard.press("ArrowRight")
        expect(box).not_to_have_value(start)
        assert number(page) == here
        box.click()
        page.keyboard.press("PageDown")
        assert number(page) == here + 1

        here = turn_to(page, 'exercises["A"]')
        unanswered = slide.inner_text()
        slide.get_by_role("radio").nth(1).click()
        slide.get_by_role("button", name="Check").click()
        expect(slide).not_to_have_text(unanswered, use_inner_text=True)
        page.keyboard.press("Space")
        assert number(page) == here + 1
    expect(page.locator(".coclib-bar")).to_have_count(0)
    expect(page.locator(".jp-Cell.jp-mod-active")).to_be_in_viewport()
    expect(page.locator(".jp-Notebook")).to_be_in_viewport(ratio=1)
    expect(news).to_be_visible()
    browser.press(page, "Slides")
    assert number(page) == here + 1
    browser.press(page, "Leave")
    browser.close_notebook(page)


@pytest.mark.parametrize("front_end", ["lab/tree", "notebooks"])
def test_a_reload_keeps_the_place_and_the_slides_can_be_made_live(page, server, front_end):
    page.goto(f"{server[0]}/{front_end}/{FIRST}?token={server[1]}")
    browser.make_live(page)
    with browser.presenting(page):
        here = turn_to(page, "explore(")
        page.reload()
        expect(page.locator(".coclib-shown .jp-RenderedImage img")).to_be_in_viewport()
        assert number(page) == here
        browser.make_live(page)
        drag(page)
        assert page.evaluate(browser.MEASURE_THE_SLIDE)["fits"]
        page.keyboard.press("ArrowRight")
        assert number(page) == here + 1
    page.reload()
    expect(page.get_by_role("button", name="Slides", exact=True)).to_be_visible()
    browser.wait_for_kernel(page)
    expect(page.locator(".coclib-bar")).to_have_count(0)
    browser.close_notebook(page)


def test_a_link_to_another_lecture_leaves_the_slides(page, server):
    browser.open_notebook(page, server, FIRST)
    with browser.presenting(page):
        turn_to(page, "](01_discount_rates.ipynb)")
        page.locator(".coclib-shown a[href*='01_discount']").first.click()
        expect(page.locator(".coclib-bar")).to_have_count(0)
        expect(page.locator("h1:visible")).to_contain_text("01")
        browser.press(page, "Slides")
        page.keyboard.press("PageDown")
        expect(page.locator(".coclib-shown h2")).to_be_in_viewport()
        assert number(page) == 2


def test_a_tall_slide_shrinks_then_scrolls_even_with_full_windowing(page, server, folder):
    settings = folder / "LAB_SETTINGS/@jupyterlab/notebook-extension/tracker.jupyterlab-settings"
    settings.parent.mkdir(exist_ok=True)
    settings.write_text(json.dumps({"windowingMode": "full"}))
    browser.open_notebook(page, server, FIRST)
    settings.unlink()
    with browser.presenting(page):
        assert all(slide["fits"] for slide in browser.walk_the_slides(page))
        page.keyboard.press("Home")
        page.add_style_tag(content=".coclib-shown h1 {height: calc(90 * var(--u))}")
        slide = page.evaluate(browser.MEASURE_THE_SLIDE)
        assert slide["fits"] and slide["scale"] < 1
        page.add_style_tag(content=".coclib-shown h1 {height: 900px}")
        assert not page.evaluate(browser.MEASURE_THE_SLIDE)["fits"]
        page.mouse.move(600, 300)
        page.mouse.wheel(0, 2000)
        expect(page.locator(".coclib-shown p").last).to_be_in_viewport()
        page.keyboard.press("End")
    expect(page.locator(".jp-Cell.jp-mod-active")).to_be_in_viewport()

"""Each explorer does what its text asks, in the notebook and in the book.

prompts.csv was model-labelled from the text: the settings that it asks for, and the figures that it
says they give. Controls that a row does not name are at their start.
"""

import csv
import random
import re
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from coclib.classroom import Choice
from coclib.classroom.explorer import Explorer
from tests.course import NOTEBOOKS
from tools.book.stops import text_around

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
with Path(__file__).with_name("prompts.csv").open(encoding="utf-8") as table:
    ROWS = list(csv.DictReader(table))
NUMBER = re.compile(r"\d[\d,]*(?:\.\d+)?")
START = "lectures/00_start_here.html"


def prompts(path, run):
    """Each explorer with its text, and the settings and quoted figures of its rows."""
    cells = nbformat.read(path, as_version=4).cells
    for place, explorer in run.shown.items():
        if isinstance(explorer, Explorer):
            own = [row for row in ROWS if path.stem.startswith(row["notebook"])]
            rows = [
                (dict(pair.split("=") for pair in parts(row["settings"])), parts(row["quoted"]))
                for row in own
                if row["model"] == explorer.model.__name__
            ]
            following = cells[place + 1].source  # even under a new heading
            yield explorer, cells[place - 1].source, text_around(cells, place) + following, rows


def parts(text):
    return [part for part in text.split("; ") if part]


def move(explorer, settings):
    """As with the mouse, which reaches only a slider's steps."""
    explorer.reset()
    values = {}
    for name, shown in settings.items():
        control = explorer.controls[name]
        if isinstance(control, Choice):
            values[name] = control.value(shown)
        else:
            values[name] = control.value(float(shown))
            steps = (values[name] - control.low) / control.step
            assert steps == pytest.approx(round(steps), abs=1e-6), (name, shown)
    explorer.set(**values)
    assert explorer.settings | values == explorer.settings


def words_on(chart):
    return [*chart.figures.values(), *(mark.label for mark in chart.marks if mark.kind == "text")]


def is_among(quoted, words):
    """To the quote's last digit. The text may put a sign into words."""
    digits = NUMBER.search(quoted)[0].replace(",", "")
    half = 0.5 * 10 ** -len(digits.partition(".")[2]) + 1e-9
    found = NUMBER.findall(" ".join(words))
    return any(abs(float(x.replace(",", "")) - float(digits)) <= half for x in found)


@each_notebook
def test_the_notebook_gives_the_figures_that_the_text_quotes(path, run_of):
    for explorer, prompt, text, rows in prompts(path, run_of(path)):
        assert rows, f"Add {explorer.model.__name__} to prompts.csv."
        tried = {value.lstrip("-") for settings, _ in rows for value in settings.values()}
        for asked in re.findall(
            r"\bto (\d+(?:[,.]\d+)*)\b(?! reports)", prompt.partition("**Move")[2]
        ):
            assert is_among(asked, tried), f"No row of {explorer.model.__name__} moves to {asked}."
        for settings, quotes in rows:
            move(explorer, settings)
            for quoted in quotes:
                assert quoted in text.replace("\\%", "%"), (settings, quoted)
                assert is_among(quoted, words_on(explorer.chart)), (settings, quoted)


PRESSES = """(slider, wanted) => {
    const place = slider.dataset.stops.split(" ").findIndex(stop => Number(stop) === wanted);
    return place < 0 ? null : place - slider.value;
}"""


def move_in_book(box, explorer, settings):
    box.get_by_role("button", name="Reset").click()
    for name, shown in settings.items():
        control = box.get_by_label(explorer.controls[name].label, exact=True)
        if isinstance(explorer.controls[name], Choice):
            control.select_option(label=shown)
            continue
        presses = control.evaluate(PRESSES, float(shown))
        assert presses is not None, f"The book's {name} has no stop at {shown}."
        control.focus()
        for _ in range(abs(presses)):
            box.page.keyboard.press("ArrowRight" if presses > 0 else "ArrowLeft")


def assert_alike(box, explorer):
    cautions = box.locator(".coclib-cautions")
    if explorer.problem:
        expect(cautions).to_have_text(f"No answer here. {explorer.problem}")
        return
    chart, warned = explorer.compute(explorer.settings)
    expect(cautions.locator("p")).to_have_text([f"Caution. {text}" for text in warned])
    shown = box.locator(".coclib-figures b").all_text_contents()
    assert shown == list(chart.figures.values())
    drawn = box.locator("svg text").all_text_contents()
    assert {*chart.categories, *words_on(chart)} <= {*drawn, *shown}


def any_settings(box, explorer, draw):
    """A stop of every control that the page offers."""
    settings = {}
    for name, control in explorer.controls.items():
        found = box.get_by_label(control.label, exact=True)
        if found.count() and isinstance(control, Choice):
            settings[name] = draw.choice(found.locator("option").all_text_contents())
        elif found.count():
            stops = found.get_attribute("data-stops").split()
            start = stops[int(found.get_attribute("value"))]  # which may lie between two steps
            settings[name] = draw.choice([stop for stop in stops if stop != start])
    return settings


@each_notebook
def test_the_book_gives_the_figures_of_the_notebook(path, run_of, page, site):
    page.goto(f"{site}{path.parent.name}/{path.stem}.html")
    found, draw = list(prompts(path, run_of(path))), random.Random(path.stem)
    boxes = page.locator(".coclib-explorer").all()
    for box, (explorer, _, _, rows) in zip(boxes, found, strict=True):
        asked = [settings for settings, _ in rows]
        for settings in [*asked, any_settings(box, explorer, draw)]:
            move(explorer, settings)
            move_in_book(box, explorer, settings)
            assert_alike(box, explorer)


def test_a_mark_lies_where_its_axes_say(page, site):
    """The workshop is worth 100 / (10% - 2%) = 1,250: a quarter of the way from 1,000 to 2,000."""
    page.goto(site + START)
    plot = page.locator(".coclib-explorer .coclib-plot").first
    x, y = map(float, NUMBER.findall(plot.locator(".points").get_attribute("d"))[:2])

    def tick(text, side):
        return float(plot.get_by_text(text, exact=True).get_attribute(side))

    assert x == pytest.approx(tick("10", "x"), abs=0.2)
    assert y == pytest.approx(0.75 * tick("1,000", "y") + 0.25 * tick("2,000", "y"), abs=0.2)


def test_the_mouse_and_the_buttons_move_a_slider_in_a_book_opened_from_a_folder(page, site_folder):
    page.goto((site_folder / START).as_uri())
    box = page.locator(".coclib-explorer").first
    box.get_by_role("button", name="Raise: Yearly growth").click()
    growth = float(box.get_by_role("slider").last.get_attribute("aria-valuetext"))
    slider = box.get_by_role("slider").first
    slider.hover()
    page.mouse.down()
    page.mouse.move(page.viewport_size["width"] - 1, slider.bounding_box()["y"], steps=4)
    assert growth > 2
    expect(box.locator(".coclib-figures b")).to_have_text(f"{100 / (0.25 - growth / 100):,.0f}")


def test_charts_that_did_not_load_show_no_old_figures_and_can_be_tried_again(page, site):
    page.route("**/_explorers/**", lambda route: route.abort())
    page.goto(site + START)
    box = page.locator(".coclib-explorer").first
    box.get_by_role("slider").first.press("End")
    expect(box).to_contain_text("Not loaded.")
    expect(box.locator(".coclib-figures b")).to_have_text("–")
    page.unroute("**/_explorers/**")
    box.get_by_role("slider").last.press("Home")
    expect(box.locator(".coclib-figures b")).to_have_text("400")  # 100 / 25%


TEXT_FAULTS = """() => [...document.querySelectorAll(".coclib-plot")].flatMap(plot => {
    const edge = plot.getBoundingClientRect(), texts = [...plot.querySelectorAll("text")];
    const boxes = texts.map(text => text.getBoundingClientRect());
    const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
    return texts.filter((text, i) => boxes[i].height < 12
        || boxes[i].left < edge.left - 1 || boxes[i].right > edge.right + 1
        || boxes.slice(0, i).some(other => overlap(boxes[i], other))).map(text => text.textContent);
})"""


@pytest.mark.parametrize("width", [360, 1280])
def test_no_label_of_a_chart_is_small_or_clipped_or_on_another(page, site, width):
    page.set_viewport_size({"width": width, "height": 740})
    faults = {}
    for path in NOTEBOOKS:
        page.goto(f"{site}{path.parent.name}/{path.stem}.html")
        assert page.locator(".coclib-plot").count() == page.locator(".coclib-chart").count() > 0
        faults[path.stem] = page.evaluate(TEXT_FAULTS)
    assert {name: texts for name, texts in faults.items() if texts} == {}

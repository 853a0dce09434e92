"""Exercises, questions and the course map, used in Chromium as a student uses them."""

import json
import re

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from coclib._progress import Progress, Work
from coclib.classroom import Solution, exercise, start_lecture
from coclib.classroom.boxes import AskedExercise
from coclib.classroom.notebook import exercise_files, load_exercises
from tests.course import NOTEBOOKS, ROOT
from tools.book import exercises

START = "lectures/00_start_here.html"
ENTRY = "coclib:/book/:00-1"
BAKERY = "85 / (14% - 3%)"  # 772.73, the answer to 00-1


@pytest.fixture
def tab(page, site):
    """Opens pages that share one browser's storage."""
    context, faults = page.context.browser.new_context(), []
    context.on("weberror", lambda fault: faults.append(fault.error))

    def opened(path=START):
        new = context.new_page()
        new.goto(site + path)
        return new

    yield opened
    assert faults == []


def part(page, code="00-1"):
    return page.locator(f".coclib-exercise[data-code='{code}']")


def answer(page, text, code="00-1"):
    box = part(page, code).get_by_role("textbox")
    box.fill(text)
    box.press("Enter")


def press(where, name):
    where.get_by_role("button", name=name, exact=True).click()


def reply(page, code="00-1"):
    return part(page, code).get_by_role("status")


def solved(page):
    ticked = page.locator(".coclib-map a:has(.coclib-solved:visible)")
    return ticked.evaluate_all("all => all.map(link => link.dataset.solves)")


def take_along(page):
    with page.expect_download() as started:
        press(page, "Take my work along")
    return started.value.path().read_bytes()


def bring_back(page, content):
    with page.expect_file_chooser() as opened:
        press(page, "Bring it back")
    opened.value.set_files({"name": "work.json", "mimeType": "application/json", "buffer": content})
    return page.locator(".coclib-map").get_by_role("status")


def test_check_hint_solution_and_reload_on_a_phone(page, site):
    page.set_viewport_size({"width": 360, "height": 740})
    page.goto(site + START)
    press(part(page), "Check")
    expect(reply(page)).to_contain_text("Your turn.")
    answer(page, "85 / 14%")
    expect(reply(page)).to_contain_text("✗ Not yet. (Read as 607.14286.)")
    press(part(page), "Hint")
    expect(reply(page)).to_contain_text("gap between the two rates")
    press(part(page), "Solution")
    expect(reply(page)).to_contain_text("Answer: 772.73.")
    assert solved(page) == []
    answer(page, BAKERY)
    page.reload()
    box = part(page).get_by_role("textbox")
    expect(box).to_have_value(BAKERY)
    expect(reply(page)).to_contain_text("✓ Correct.")
    assert solved(page) == ["00-1"]
    assert box.evaluate("e => parseFloat(getComputedStyle(e).fontSize) >= 16 && !e.inputMode")
    box.press("1")
    expect(reply(page)).to_be_empty()


def test_other_numbers_are_judged_kept_and_take_no_tick_away(page, site):
    page.goto(site + START)
    answer(page, BAKERY)
    question = part(page).locator(".coclib-question")
    seen = [question.inner_text()]
    for _ in range(12):
        press(part(page), "Other numbers")
        seen.append(question.inner_text())
    assert len(set(seen)) == 12 and seen[-1] == seen[0]
    press(part(page), "Other numbers")
    expect(part(page).get_by_role("textbox")).to_have_value("")
    page.reload()
    expect(question).to_have_text(seen[1])
    answer(page, BAKERY)
    expect(reply(page)).to_contain_text("Not yet")
    assert solved(page) == ["00-1"]
    flow, growth, rate = re.findall(r"\d[\d.]*%?", seen[1])[:3]
    answer(page, f"{flow} / ({rate} - {growth})")
    expect(reply(page)).to_contain_text("Correct")


def test_each_choice_has_its_explanation_and_is_kept(page, site):
    judgement = start_lecture("00")["A"].judgement
    page.goto(site + START)
    question = part(page, "00-A")
    press(question, "Check")
    expect(reply(page, "00-A")).to_contain_text("Choose one")
    for choice, explanation in (judgement.wrong | judgement.right).items():
        assert solved(page) == []
        question.get_by_text(choice, exact=True).locator("visible=true").click()
        expect(reply(page, "00-A")).to_be_empty()
        press(question, "Check")
        expect(reply(page, "00-A")).to_contain_text(explanation)
    page.reload()
    expect(question.get_by_role("radio", name=choice, exact=True)).to_be_checked()
    expect(reply(page, "00-A")).to_contain_text("✓ Correct.")
    assert solved(page) == ["00-A"]


def test_an_answer_to_a_question_that_has_changed_gets_no_verdict(page, site):
    page.goto(site + START)
    answer(page, BAKERY)
    page.evaluate("k => localStorage[k] = localStorage[k].replace('bakery', 'mill')", ENTRY)
    page.reload()
    expect(reply(page)).to_contain_text("has since changed")
    expect(reply(page)).not_to_contain_text("Correct")
    assert solved(page) == ["00-1"]


def test_two_tabs_keep_each_others_work(tab):
    first, second, front = tab(), tab(), tab("index.html")
    answer(first, BAKERY)
    expect(reply(second)).to_contain_text("Correct")
    answer(second, "115 / 1500 + 2.5%", "00-2")
    answer(second, "1")
    expect(front.locator(".coclib-map")).to_contain_text("solved 2 of")
    first.reload()
    assert solved(first) == solved(front) == ["00-1", "00-2"]


def test_the_map_leads_to_the_page_that_asks_a_moved_exercise(page, site):
    page.goto(site + "index.html")
    row = page.locator(".coclib-map li", has_text="16 · ")
    row.get_by_role("link", name="14-5").click()
    expect(part(page, "14-5")).to_be_in_viewport()
    answer(page, "4600 / 1.3 * (1 - 18%) * 40%", "14-5")
    page.go_back()
    expect(row).to_contain_text("1 of 10")


@pytest.mark.parametrize("damaged", ["{not json", '{"format": 9}', "null", '{"format": 1}'])
def test_a_damaged_entry_is_set_aside(page, site, damaged):
    page.goto(site + START)
    page.evaluate("([key, text]) => localStorage[key] = text", [ENTRY, damaged])
    page.reload()
    expect(part(page)).to_contain_text("cannot be read")
    answer(page, BAKERY)
    expect(reply(page)).to_contain_text("Correct")
    expect(part(page)).not_to_contain_text("cannot be read")
    assert damaged in page.evaluate("Object.values(localStorage)")


@pytest.mark.parametrize(
    "refusal",
    [
        "Object.defineProperty(window, 'localStorage', {get() { throw new DOMException('No') }})",
        "Storage.prototype.setItem = () => { throw new DOMException('Full') }",
    ],
    ids=["blocked", "full"],
)
def test_without_storage_checking_works_and_the_page_says_so(page, site, refusal):
    page.add_init_script(refusal)
    page.goto(site + START)
    answer(page, BAKERY)
    expect(reply(page)).to_contain_text("Correct")
    expect(part(page)).to_contain_text("not keeping your work")
    assert json.loads(take_along(page))["students"][""]["00-1"]["answer"] == BAKERY


def test_a_book_in_another_folder_has_its_own_record(page, site, site_folder):
    def from_the_book(route):
        route.fulfill(path=site_folder / route.request.url.split("/other/")[1].split("?")[0])

    page.route("**/other/**", from_the_book)
    page.goto(site + START)
    answer(page, BAKERY)
    page.goto(site.replace("/book/", "/other/") + START)
    expect(reply(page)).to_be_attached()
    assert solved(page) == []


def test_it_works_from_a_folder_with_no_server(page, site_folder):
    page.goto((site_folder / START).as_uri())
    answer(page, BAKERY)
    page.goto((site_folder / "index.html").as_uri())
    assert solved(page) == ["00-1"]


def test_work_moves_to_another_browser_and_adds_to_what_is_there(page, site, tab):
    page.goto(site + START)
    answer(page, BAKERY)
    press(part(page, "00-2"), "Other numbers")
    answer(page, "<img src=x>", "00-2")
    other = tab()
    answer(other, "5")
    expect(bring_back(other, take_along(page))).to_contain_text("2 of the exercises")
    expect(part(other).get_by_role("textbox")).to_have_value("5")
    expect(part(other, "00-2")).to_have_text(part(page, "00-2").text_content())
    expect(part(other, "00-2").get_by_role("textbox")).to_have_value("<img src=x>")
    for content in (
        b"\xff",
        b"[]",
        b'{"format": 3}',
        b'{"format": 2, "students": {"": {"00-2": 1}}}',
    ):
        other.reload()
        expect(bring_back(other, content)).to_contain_text("Nothing was changed")
    assert solved(other) == ["00-1"]


def test_work_moves_between_the_book_and_the_notebooks(page, site, tmp_path):
    page.goto(site + START)
    answer(page, BAKERY)
    press(part(page, "00-2"), "Other numbers")
    answer(page, "1", "00-2")
    progress = Progress(tmp_path)
    progress.bring_back("work.json", take_along(page))

    def in_the_notebook(number):
        asked = AskedExercise(**vars(start_lecture("00")[number]) | {"_progress": progress})
        return asked._box().children[-1].value

    assert "Correct" in in_the_notebook(1)
    assert in_the_notebook(2) == ""  # it was an answer to other numbers

    question = start_lecture("00")["B"]
    (right,) = question.judgement.right
    progress.keep("", "00-B", Work(question.card().text, right, "✓ Correct.", True))
    progress.set_student_id("S1")
    progress.keep("S1", "01-2", Work("With the numbers of S1", "0.1", "✓ Correct.", True))
    expect(bring_back(page, progress.as_file())).to_contain_text("is back")
    expect(reply(page, "00-B")).to_contain_text("✓ Correct.")
    bring_back(page, b'{"format": 1, "solved": {"02": [1]}}')
    expect(page.locator(".coclib-map")).to_contain_text("solved 4 of")
    assert solved(page) == ["00-1", "00-B", "01-2", "02-1"]


def test_every_exercise_is_on_the_map_and_ready_for_paper(site_folder):
    def read(name):
        return BeautifulSoup((site_folder / name).read_text("utf-8"), "html.parser")

    found = {}
    for path in NOTEBOOKS:
        name = f"{path.parent.name}/{path.stem}.html"
        for element in read(name).select(".coclib-exercise"):
            found[element["data-code"]] = f"{name}#{element['id']}"
            for link in element.select("a[download]"):
                assert ((site_folder / name).parent / link["href"]).is_file()
            for control in element.select(".only-screen"):
                control.decompose()
            assert not element.select("input, button")
            solution = element.select_one(":scope > .coclib-solution.only-print").get_text()
            assert re.search(r"Answer: -?\d|Right\.", solution), element["id"]
    course = {name: load_exercises(path) for name, path in exercise_files(ROOT).items()}
    assert found.keys() == {f"{n}-{k}" for n, e in course.items() for k in [*e, *e.questions]}
    assert {
        a["data-solves"]: a["href"] for a in read("index.html").select("[data-solves]")
    } == found


def test_an_exercise_with_one_set_of_numbers_offers_no_others_and_its_text_stays_text():
    @exercise("A <b>", "Is '{x}' < 3?", hint="</form>", x=[2])
    def only(x):
        return Solution(x, "It's <i>so</i>.", {"You <u>doubled</u>.": 1234.5})

    shown = BeautifulSoup(exercises.html(AskedExercise(**vars(only))), "html.parser")
    assert [button.text for button in shown.select("button")] == ["Check", "Hint", "Solution"]
    assert "1,234.50: You <u>doubled</u>." in shown.select_one(".coclib-solution").get_text()
    assert json.loads(shown.form["data-exercise"])["hint"] == "</form>"

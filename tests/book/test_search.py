"""The book's search, as a student types into it."""

import re

import pytest
from playwright.sync_api import expect

from tests.course import ROOT

# The term, and the first notebook that the glossary names for it.
ROW = re.compile(r"^\| \*\*(.+?)\*\*.*?\]\(\.\./(\S+?)\.ipynb", re.MULTILINE)


@pytest.fixture
def first_address(page, site):
    page.goto(f"{site}search.html")

    def search(query):
        page.get_by_role("searchbox").fill(query)
        return page.evaluate("document.querySelector('#search-results a')?.href ?? ''")

    return search


def test_every_term_and_abbreviation_finds_the_lecture_that_teaches_it(first_address):
    rows = ROW.findall((ROOT / "docs/glossary.md").read_text("utf-8"))
    assert len(rows) > 100
    queries = [
        (query.strip(), lecture)
        for term, lecture in rows
        for query in re.split(r"\(|\)|(?<=[A-Z]),", term)
        if query.strip()
    ]
    assert [(query, page) for query, page in queries if page not in first_address(query)] == []


def test_other_queries_find_their_place(first_address):
    expected = {
        "total beta": "07_private_firm_beta.html#the-owner-who-holds-nothing-else",
        "Z'": "lectures/05",
        "Z’": "lectures/05",  # as a phone types it
        "Z''": "lectures/05",
        "What is the WACC?": "lectures/01",
        "scudo fiscale": "lectures/02",
        "normalized earnings": "lectures/14",
        "grey zone": "lectures/05",
        "Miles-Ezzell": "lectures/02",
        "geometric vs arithmetic average": "lectures/13",
        "minority discounts": "lectures/16",
        "liquidty discount": "lectures/16",
        "circularity": "lectures/02",
        "small cap premium": "lectures/08",
        "relever_beta": "reference/valuation.html#coclib.valuation.relever_beta",
    }
    found = {query: first_address(query) for query in expected}
    assert {query: url for query, url in found.items() if expected[query] not in url} == {}


def test_a_preview_shows_the_words_in_their_sentence_and_survives_back(page, first_address):
    first_address("grey zone")
    results = page.locator("#search-results > li")
    expect(results.first.locator("mark")).to_contain_text(["grey", "zone"])
    assert not re.search("Skip to|Contents|Show the code", " ".join(results.all_inner_texts()))
    preview = "is the range in which the two groups overlapped"
    expect(results.first).to_contain_text(preview)
    results.first.locator("a").click()
    expect(page.locator("section:target")).to_contain_text(preview)
    page.go_back()
    expect(results.first).to_contain_text(preview)


def test_a_word_is_read_as_another_form_of_itself_before_a_misspelling(page, first_address):
    first_address("leasing")
    expect(page.locator("#search-results mark").first).to_contain_text("leas", ignore_case=True)


def test_the_page_says_that_it_is_waiting_for_the_index(page, site):
    held = []
    page.route("**/search-index.js*", lambda route: held.append(route))
    with page.expect_request("**/search-index.js*"):
        page.goto(f"{site}search.html?q=wacc", wait_until="commit")
    expect(page.get_by_role("status")).to_contain_text("loading")
    held[0].continue_()
    expect(page.get_by_role("status")).to_contain_text("The best results")


@pytest.mark.parametrize(
    "query", ["<img src=x onerror=zzz()>", "qqqq (((", "__proto__ constructor"]
)
def test_an_odd_query_stays_text(page, first_address, query):
    first_address(query)
    expect(page.get_by_role("status")).to_contain_text(query)
    assert page.locator("article img").count() == 0

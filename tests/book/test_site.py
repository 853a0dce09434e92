"""The web book, built by its command, and read in Chromium with no network."""

import re
from urllib.parse import unquote, urldefrag

import pytest
from playwright.sync_api import expect

from coclib import InputError
from tests.course import NOTEBOOKS, ROOT
from tools.book.__main__ import binder_address, build

START = "lectures/00_start_here.html"


def test_every_link_leads_somewhere_and_every_page_fits_a_phone(page, site):
    page.set_viewport_size({"width": 360, "height": 740})
    waiting, anchors, links = {f"{site}index.html"}, {}, set()
    while waiting:
        address = waiting.pop()
        if not address.endswith(".html"):
            assert page.request.get(address).ok, address
            anchors[address] = []
            continue
        page.goto(address)
        page.evaluate("async () => { await window.MathJax?.startup?.promise }")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
        assert page.locator("mjx-merror, .math:not(:has(mjx-container))").count() == 0, address
        assert not re.search(r"\$\$|\\frac", page.locator("article").inner_text()), address
        assert page.locator("article img:not([alt]), article img[alt$='.png']").count() == 0, (
            address
        )
        anchors[address] = page.eval_on_selector_all("[id]", "all => all.map(e => e.id)")
        found = page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)")
        links |= {urldefrag(link) for link in found if link.startswith("http://127.0.0.1")}
        waiting = {link.url for link in links} - anchors.keys()
    assert [link for link in links if unquote(link.fragment) not in ["", *anchors[link.url]]] == []
    for path in [*NOTEBOOKS, *ROOT.glob("docs/*.md")]:
        assert f"{site}{path.parent.name}/{path.stem}.html" in anchors
    assert "coclib.valuation.xirr" in anchors[f"{site}reference/valuation.html"]


def test_search_finds_a_lecture_and_a_function(page, site):
    for word, address in [
        ("Guarantee Fund", "11_default_based_cost"),
        ("xirr", "reference/valuation"),
    ]:
        page.goto(f"{site}search.html?q={word}")
        expect(page.locator(f"#search-results a[href*='{address}']").first).to_be_visible()


def test_code_and_solutions_unfold_and_binder_opens_this_notebook(page, site):
    page.goto(site + START)
    for summary, text in [("Show the code", "start_lecture")]:
        fold = page.locator("details", has=page.locator("summary", has_text=summary)).first
        expect(fold.get_by_text(text).first).to_be_hidden()
        fold.locator("summary").click()
        expect(fold.get_by_text(text).first).to_be_visible()
    button = page.get_by_role("link", name="Run on Binder")
    expect(button).to_be_in_viewport(ratio=1)
    assert button.get_attribute("href") == (
        "https://mybinder.org/v2/gh/owner/name/HEAD?urlpath=lab/tree/lectures/00_start_here.ipynb"
    )


def test_a_folder_of_other_files_and_a_bad_address_are_refused(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(InputError, match="not an earlier book"):
        build(tmp_path)
    with pytest.raises(InputError, match="OWNER/NAME"):
        binder_address('x"><script>')

"""The book's frame, links and files, in Chromium with no network."""

import re
from fnmatch import fnmatch
from urllib.parse import unquote, urldefrag

import pytest
from axe_playwright_python.sync_playwright import Axe
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from coclib.accounts import read_statements
from coclib.report import Assumptions, make_report
from tests.course import NOTEBOOKS, ROOT

START = "lectures/00_start_here.html"
BETA = "lectures/07_private_firm_beta.html"
PHONE = {"width": 360, "height": 740}
WHITE, NEAR_BLACK = "rgb(255, 255, 255)", "rgb(21, 24, 28)"
EVERY_KIND_OF_PART = [
    "index.html",
    START,
    "lectures/16_business_to_stake.html",
    "casebook/your_firm.html",
    "docs/formulas.html",
    "reference/report.html",
    "search.html?q=total+beta",
]
ANY_FILE = re.compile(r"[\w./-]*\w\.(?:csv|xlsx?|ods|toml|json|ipynb|md|py|txt|zip|html|pdf)\b")
READER_MAKES = {
    "docs/problem-sets.html": "*",  # class lists, sheets and marks
    "docs/development.html": "*",  # the source, in a checkout
    "docs/your-firm.html": "accounts.xlsx *.toml firm.json report.* NAME-kept-1.xlsx",
    "docs/instructors.html": "jupyter_server_config.py",
    "docs/students.html": ".coclib-progress.json",
    "docs/web-book.html": "build/book/* coclib.pdf *.py *.csv",  # and the source, in a checkout
    "docs/writing.html": "*19*",  # the lecture that it adds
    "casebook/your_firm.html": "report.*",
    "reference/report.html": "report.* firm.toml",
}


@pytest.fixture(scope="module")
def articles(site_folder):
    return {
        path.relative_to(site_folder).as_posix(): BeautifulSoup(path.read_bytes(), "lxml").article
        for path in [site_folder / "index.html", *site_folder.glob("[a-z]*/*.html")]
    }


def test_every_link_leads_somewhere_and_every_page_fits_a_phone(page, site):
    page.set_viewport_size(PHONE)
    waiting, anchors, links = {f"{site}index.html"}, {}, set()
    while waiting:
        address = waiting.pop()
        if not address.endswith(".html"):
            assert page.request.head(address).ok, address
            anchors[address] = []
            continue
        page.goto(address)
        page.evaluate("document.fonts.ready.then(() => null)")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
        assert not re.search(r"\$\$|\\frac", page.locator("article").inner_text()), address
        assert not page.locator("article img:not([alt]), article img[alt$='.png']").count(), address
        anchors[address] = page.eval_on_selector_all("[id]", "all => all.map(e => e.id)")
        found = page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)")
        links |= {urldefrag(link) for link in found if link.startswith("http://127.0.0.1")}
        waiting = {link.url for link in links} - anchors.keys()
    assert [link for link in links if unquote(link.fragment) not in ["", *anchors[link.url]]] == []
    for path in [*NOTEBOOKS, *ROOT.glob("docs/*.md")]:
        assert f"{site}{path.parent.name}/{path.stem}.html" in anchors


def test_the_first_view_of_each_notebook_is_under_a_megabyte(page, site):
    page.set_viewport_size(PHONE)
    replies = []
    page.on("response", lambda reply: replies.append(reply))
    for path in NOTEBOOKS:
        replies.clear()
        page.goto(f"{site}{path.parent.name}/{path.stem}.html")
        page.evaluate("document.fonts.ready.then(() => null)")
        sizes = {reply.url: len(reply.body()) for reply in replies}
        assert f"{site}_static/book.css" in {url.split("?")[0] for url in sizes}  # so, no cache
        assert sum(sizes.values()) < 1_000_000, sizes


@pytest.mark.parametrize(("colours", "width"), [("light", 1300), ("dark", 360)])
def test_axe_finds_nothing_serious(page, site, colours, width):
    page.emulate_media(color_scheme=colours)
    page.set_viewport_size({"width": width, "height": 740})
    faults = []
    for name in EVERY_KIND_OF_PART:
        page.goto(site + name)
        page.eval_on_selector_all("article details", "all => all.forEach(d => d.open = true)")
        page.evaluate("document.fonts.ready.then(() => new Promise(requestAnimationFrame))")
        for rule in Axe().run(page).response["violations"]:
            if rule["impact"] in ("serious", "critical"):
                faults.append((name, rule["id"], rule["nodes"][0]["html"]))
    assert faults == []


def test_colours_follow_the_system_until_chosen_and_are_then_remembered(page, site):
    page.emulate_media(color_scheme="dark")
    page.goto(site + START)
    expect(page.locator("body")).to_have_css("background-color", NEAR_BLACK)
    page.get_by_label("Colours").select_option("Light")
    page.locator("a[rel=next]").click()
    expect(page.locator("h1")).to_contain_text("01")
    expect(page.locator("body")).to_have_css("background-color", WHITE)
    expect(page.get_by_label("Colours")).to_have_value("light")
    page.get_by_label("Colours").select_option("System")
    page.reload()
    expect(page.locator("body")).to_have_css("background-color", NEAR_BLACK)


def test_the_drawer_closes_by_escape_by_a_tap_outside_and_after_a_choice(page, site):
    page.set_viewport_size(PHONE)
    page.goto(site + START)
    button, contents = page.locator("#site-open"), page.locator("#site-contents")
    for close in (lambda: page.keyboard.press("Escape"), lambda: page.mouse.click(350, 400)):
        button.click()
        expect(contents).to_be_visible()
        close()
        expect(contents).to_be_hidden()
        expect(button).to_be_focused()
    for title, address in [("00 · Start here", START), ("07 · A beta", BETA)]:
        button.click()
        contents.get_by_role("link", name=title).click()
        expect(contents).to_be_hidden()
        expect(page).to_have_url(re.compile(address))
    page.get_by_text("On this page").click()
    page.locator("#site-sections").get_by_role("link", name="Takeaways").click()
    expect(page.locator("#takeaways > h2")).to_be_in_viewport()


def test_keys_skip_the_menus_and_scroll_a_wide_formula(page, site):
    page.set_viewport_size(PHONE)
    page.goto(f"{site}lectures/16_business_to_stake.html")
    page.keyboard.press("Tab")
    expect(page.get_by_role("link", name="Skip to the text")).to_be_in_viewport(ratio=1)
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    expect(page.locator("article :focus")).to_have_css("outline-style", "solid")
    diagram = page.locator("div.math", has_text="Marketable minority")
    expect(diagram).to_have_attribute("tabindex", "0")
    diagram.press("ArrowRight")
    page.wait_for_function("document.activeElement.scrollLeft > 0")


def test_code_unfolds_and_binder_opens_this_notebook(page, site):
    page.goto(site + START)
    fold = page.locator("details.hide").first
    expect(fold.get_by_text("start_lecture").first).to_be_hidden()
    fold.get_by_text("Show the code").click()
    expect(fold.get_by_text("start_lecture").first).to_be_visible()
    assert page.get_by_role("link", name="Run on Binder").get_attribute("href") == (
        "https://mybinder.org/v2/gh/owner/name/HEAD?urlpath=lab/tree/lectures/00_start_here.ipynb"
    )


def test_the_maths_font_and_search_work_from_a_disk(page, site_folder):
    page.goto((site_folder / BETA).as_uri())
    fonts = page.evaluate("document.fonts.ready.then(all => [...all].map(font => font.status))")
    assert fonts == ["loaded"]
    page.get_by_role("searchbox").fill("annuity")
    page.keyboard.press("Enter")
    page.locator("#search-results a").first.click()
    expect(page.locator("h1")).to_contain_text("01")


def test_a_term_leads_to_the_glossary_and_a_function_to_the_reference_and_back(page, site):
    page.goto(site + BETA)
    page.locator("a.site-term", has_text="unlevered beta").click()
    expect(page.locator("tr:target")).to_contain_text("The beta of the business alone")
    page.goto(f"{site}docs/library.html")
    page.get_by_role("link", name="stake_value").click()
    entry = page.locator("dl:has(> dt:target)")
    entry.get_by_role("link", name="lecture 16").first.click()
    expect(page.locator("h1")).to_contain_text("16")


def test_every_file_that_is_named_can_be_downloaded_or_is_the_readers_own(articles, site_folder):
    missing = []
    for name, article in articles.items():
        offered = [link["href"] for link in article.select("a[download]")]
        assert all((site_folder / name).parent.joinpath(path).is_file() for path in offered)
        text = "".join(
            words if not words.find_parent("a", href=True) else " " for words in article.strings
        )
        for file in ANY_FILE.findall(re.sub(r"https?:\S+|\S*\{\S+\}\S*", "", text)):
            is_offered = any(path.endswith(f"/{file.lstrip('./')}") for path in offered)
            is_own = any(fnmatch(file, own) for own in READER_MAKES.get(name, "").split())
            if not (is_offered or is_own):
                missing.append((name, file))
    assert missing == []
    assert not (site_folder / "exams").exists()


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("casebook/beta", "casebook/data/beta_2025.csv"),
        ("casebook/gamma", "casebook/data/gamma_2025.csv"),
        ("casebook/three_firms_compared", "casebook/data/beta_2025.csv"),
        ("lectures/05_altman_scores", "lectures/data/polish_scores.csv"),
        ("lectures/05_altman_scores", "lectures/05_altman_scores.ipynb"),
        ("docs/file-formats", "casebook/data/template.xlsx"),
    ],
)
def test_a_click_downloads_the_file(page, site, name, path):
    page.goto(f"{site}{name}.html")
    with page.expect_download() as saved:
        page.locator(".site-files").get_by_role("link", name=path.split("/")[-1]).click()
    assert saved.value.path().read_bytes() == (ROOT / path).read_bytes()


def test_two_sums_in_dollars_do_not_make_a_formula(articles):
    assert "Under $1,000,000" in articles["docs/errata.html"].get_text()


def test_the_plans_template_is_one_that_a_report_accepts(site_folder):
    firm = read_statements(site_folder / "casebook/data/example.csv")
    planned = make_report(firm, Assumptions(plan=site_folder / "docs/plan.xlsx"))
    plain = make_report(firm)
    assert planned.conclusion.equity == pytest.approx(plain.conclusion.equity, rel=0.01)

"""The book on a phone: upright, on its side and with large letters. And one page on paper."""

import pytest
from playwright.sync_api import expect

UPRIGHT, ON_ITS_SIDE = {"width": 375, "height": 667}, {"width": 667, "height": 375}
DEBT = "lectures/06_cost_of_debt.html"
MARKET = "lectures/13_market_inputs.html"
BY_HAND = "lectures/17_example_by_hand.html"
TOO_WIDE = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).map(e => e.innerText)"
TO_THE_TOP = """async element => {
    element.scrollIntoView();
    await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
}"""


@pytest.fixture
def phone(page):
    return page.context.browser.new_page(viewport=UPRIGHT, is_mobile=True, has_touch=True)


def test_a_table_of_few_columns_shows_them_all(phone, site):
    phone.goto(site + DEBT)
    for words, count in [("Small firm, from", 2), ("Always the commonest", 1), ("before tax", 3)]:
        tables = phone.locator(".site-table", has_text=words)
        expect(tables).to_have_count(count)
        assert tables.evaluate_all(TOO_WIDE) == []


def test_a_row_keeps_its_name_while_its_years_scroll(phone, site):
    phone.goto(site + DEBT)
    table = phone.locator(".site-table[tabindex]", has_text="Long-term debt")
    last_year = table.get_by_text("2024")
    last_year.scroll_into_view_if_needed()
    expect(last_year).to_be_in_viewport()
    expect(table.get_by_text("EBIT")).to_be_in_viewport(ratio=0.99)


@pytest.mark.parametrize("name", [BY_HAND, "reference/report.html", "reference/valuation.html"])
def test_code_and_examples_wrap(phone, site, name):
    phone.goto(site + name)
    code = phone.locator("pre:visible:not(.cell_output *)")
    assert code.count() > 5
    assert code.evaluate_all(TOO_WIDE) == []


def test_turning_the_phone_keeps_the_place(phone, site):
    phone.goto(site + MARKET)
    passage = phone.get_by_text("The last bar is the tempting one")
    passage.evaluate(TO_THE_TOP)
    for size in (ON_ITS_SIDE, UPRIGHT):
        phone.set_viewport_size(size)
        expect(passage).to_be_in_viewport()
        phone.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
        expect(passage).to_be_in_viewport()


def test_on_its_side_a_phone_shows_the_chart_with_its_controls(phone, site):
    phone.set_viewport_size(ON_ITS_SIDE)
    phone.goto(site + MARKET)
    box = phone.locator(".coclib-explorer", has_text="January 2005")
    box.evaluate(TO_THE_TOP)
    for part in (".coclib-plot", ".coclib-figures", ".coclib-controls"):
        expect(box.locator(part)).to_be_in_viewport(ratio=0.99)


def test_with_letters_twice_as_large_the_page_fits_and_the_charts_follow(phone, site):
    def sizes():
        phone.goto(f"{site}lectures/15_private_prices.html")
        phone.evaluate("document.fonts.ready.then(() => null)")
        parts = (".coclib-control label", ".coclib-figures span", ".coclib-plot text")
        return [phone.locator(part).first.bounding_box()["height"] for part in parts]

    usual = sizes()
    browser = phone.context.new_cdp_session(phone)
    browser.send("Page.setFontSizes", {"fontSizes": {"standard": 32}})
    assert all(large > 1.2 * small for large, small in zip(sizes(), usual))
    assert phone.evaluate("document.documentElement.scrollWidth") == 375
    assert phone.get_by_role("searchbox").bounding_box()["width"] > 100
    assert phone.get_by_role("slider").first.bounding_box()["width"] > 150


def test_a_dot_on_an_axis_is_whole(phone, site):
    phone.goto(site + BY_HAND)
    box = phone.locator(".coclib-explorer")
    box.get_by_role("slider").first.press("Home")
    expect(box.locator(".coclib-figures b").last).to_have_text("0")
    room = """dot => {
        const clip = dot.parentElement.viewBox.baseVal;
        return clip.y + clip.height - dot.getBBox().y;
    }"""
    assert box.locator(".coclib-plot .points").evaluate(room) > 4.9  # its radius is 5


@pytest.mark.parametrize("name", [DEBT, BY_HAND, "casebook/your_firm.html"])
def test_the_browsers_own_print_cuts_nothing_off(page, site, name):
    page.set_viewport_size({"width": 718, "height": 1000})  # A4, less margins of 1 cm
    page.emulate_media(media="print")
    page.goto(site + name)
    assert page.locator(".site-table:visible, pre:visible").evaluate_all(TOO_WIDE) == []
    expect(page.get_by_text("Show the code").first).to_be_hidden()

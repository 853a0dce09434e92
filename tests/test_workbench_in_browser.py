"""The workbench in JupyterLab, with real clicks and keys, and with reloads and restarts between."""

import json

import pytest
from playwright.sync_api import expect

from coclib.cli import main
from tests import browser
from tests.accounts import pdfs
from tests.report.test_workbench import BIANCHI, PLAN, ROSSI

NOTEBOOK = "casebook/your_firm.ipynb"


class Bench:
    def __init__(self, page, server, folder):
        self.page, self.server, self.folder = page, server, folder
        self.name = page.get_by_label("Name", exact=True)
        self.kept = page.get_by_label("Kept firms")

    def start(self):
        """Load the page afresh, with a new kernel."""
        browser.open_notebook(self.page, self.server, NOTEBOOK)
        browser.run_all(self.page)
        browser.show_cell(self.page, "workbench(")
        expect(self.name).to_be_visible()

    def upload(self, name, content, within=".coclib-firms"):
        (self.folder / name).write_bytes(content)
        with self.page.expect_file_chooser() as chooser:
            self.page.locator(f"{within} button.widget-upload").click()
        chooser.value.set_files(self.folder / name)

    def field(self, key):
        return self.page.locator(f".coclib-field-{key}")

    def box(self, key):
        return self.field(key).get_by_role("textbox")

    def type(self, box, text, end="Enter"):
        box.click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.type(text)
        self.page.keyboard.press(end)

    def unfold(self, title):
        self.page.locator(".jupyter-widget-Collapse-header", has_text=title).click()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def save(self, name):
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name=name).click()
        return download.value.path().read_bytes()

    def photograph(self, name):
        for width in (820, 1280):
            self.page.set_viewport_size({"width": width, "height": 2600})
            browser.show_cell(self.page, "workbench(")
            self.page.wait_for_timeout(700)
            self.page.screenshot(path=self.folder / f"{name}-{width}.png")
            overflow = "box => box.scrollWidth - box.clientWidth"
            assert self.page.locator(".coclib-bench").evaluate(overflow) <= 2
        self.page.set_viewport_size({"width": 1280, "height": 720})


@pytest.fixture
def bench(chromium, tmp_path):
    with browser.served_course(tmp_path) as server, browser.chromium_page() as page:
        bench = Bench(page, server, tmp_path)
        bench.start()
        yield bench
        expect(page.locator(browser.ERRORS)).to_have_count(0)


def test_an_adviser_values_two_firms_over_a_term(bench, tmp_path):
    page = bench.page
    bench.upload("rossi.csv", ROSSI)
    expect(bench.name).to_have_value("Rossi Srl")
    bench.field("country").get_by_role("combobox").select_option(label="Germany")
    bench.unfold("owner's pay")
    bench.type(bench.box("owner_pay"), "40.000", end="Tab")
    bench.type(bench.box("market_pay"), "120k")
    expect(bench.box("market_pay")).to_have_value("120,000")
    bench.field("growth").locator(".noUi-handle").press("ArrowRight")
    expect(bench.box("growth")).to_have_value("2.1%")
    bench.type(bench.box("tax"), "95")
    expect(bench.field("tax")).to_contain_text("between 0% and 90%")
    expect(bench.box("tax")).to_have_value("")
    bench.photograph("rossi")

    bench.upload("bianchi.csv", BIANCHI.replace(b"950000", b"3100000"))
    expect(bench.name).to_have_value("bianchi")
    expect(bench.box("owner_pay")).to_have_value("")
    bench.type(bench.name, "<i>$B$</i>")
    bench.unfold("A stake")
    bench.type(bench.box("stake"), "30")
    bench.unfold("Your plan")
    bench.press("Download the template")
    assert bench.save("plan.xlsx").startswith(b"PK")
    bench.upload("plan.csv", PLAN.replace(b"250000", b"much", 1), ".coclib-field-plan")
    expect(bench.field("plan")).to_contain_text("E3")
    bench.photograph("plan")
    bench.upload("plan.csv", PLAN, ".coclib-field-plan")
    expect(bench.field("plan")).to_contain_text("In use: plan.csv")
    bench.upload("photo.png", b"\x89PNG123")
    expect(page.locator(".coclib-firms")).to_contain_text("is a picture")
    bench.press("Make the report")
    report = json.loads(bench.save("report.json"))
    assert b"&lt;i&gt;$B$&lt;/i&gt;: cost of capital" in bench.save("report.html")

    browser.close_notebook(page)
    bench.start()
    expect(bench.name).to_have_value("<i>$B$</i>")
    expect(page.get_by_text("<i>$B$</i>.")).to_be_visible()
    bench.press("Download firm")
    (tmp_path / "b.firm").write_bytes(content := bench.save(".firm"))
    assert main(["report", str(tmp_path / "b.firm"), "-o", str(tmp_path / "b.json")]) == 0
    assert json.loads((tmp_path / "b.json").read_text()) == report
    assert report["conclusion"]["stake_value"]

    bench.press("Remove firm")
    bench.press("Remove for good")
    expect(bench.kept.locator("option")).to_have_text(["Example Srl (constructed)", "Rossi Srl"])
    bench.kept.select_option(label="Rossi Srl")
    expect(bench.box("growth")).to_have_value("2.1%")
    browser.command(page, "docmanager:save")
    saved = (tmp_path / "course" / NOTEBOOK).read_text("utf-8")
    assert "Rossi" not in saved and "$B$" not in saved and "The shares: EUR 593,000" in saved

    bench.start()
    expect(bench.name).to_have_value("Rossi Srl")
    bench.upload("again.firm", content)
    expect(bench.name).to_have_value("<i>$B$</i>")
    bench.press("Make the report")
    assert json.loads(bench.save("report.json")) == report


def test_an_adviser_mends_a_reading(bench):
    page = bench.page
    bench.upload("unclear.csv", b"Item;2024\nRevenue;1.234")
    expect(page.get_by_text("could be 1.234 or 1234")).to_be_visible()
    expect(page.get_by_role("button", name="Make the report")).to_be_disabled()
    expect(page.locator("img.widget-image")).to_be_hidden()

    bench.upload("big.csv", b"Item,2024\nRevenue,4321\n" + b"Remark,%b\n" % (b"x" * 1000) * 12_000)
    expect(page.locator(".coclib-revenue b")).to_have_text("4,321")
    bench.press("Download firm")
    assert len(bench.save("big.firm")) > 12e6

    bench.upload("filing.pdf", pdfs.filing())
    expect(page.get_by_text("Pages used: 2, 3, 4")).to_be_visible()
    expect(page.locator(".coclib-revenue .coclib-state")).to_have_text("proved")
    bench.type(page.get_by_placeholder("others: 3-5, 9"), "4")
    expect(page.get_by_text("Pages used: 4")).to_be_visible()

    bench.upload("odd.csv", b",2024\nCash,12\nZorblat,230\nDebtors,61\nTotal current assets,303")
    expect(page.locator(".coclib-cash .coclib-state")).to_have_text("doubtful")
    page.locator(".coclib-unexplained select").select_option(label="part of cash")
    expect(page.locator(".coclib-cash b")).to_have_text("242")

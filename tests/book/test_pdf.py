"""The PDF edition, read as a reader's program reads it."""

import re
from collections import Counter
from dataclasses import dataclass

import pikepdf
import pypdfium2 as pdfium
import pytest
from bs4 import BeautifulSoup

from coclib import InputError
from tests.course import NOTEBOOKS, cells
from tools.book import __main__ as command
from tools.book import chromium as search
from tools.book import contents, manuscript, pdf
from tools.book.built import Page

MM = 72 / 25.4
WIDTH, HEIGHT = 210 * MM, 297 * MM
LEFT, RIGHT, BOTTOM, TOP = 30 * MM, 180 * MM, 25 * MM, 270 * MM
TITLES = {path: cells(path, "markdown")[0].source.splitlines()[0][2:] for path in NOTEBOOKS}
AT_THE_BACK = ["Solutions", "Glossary", "Formula sheet", "Bibliography"]
CONTROLS = ["Show the code", "Hide the code", "Other numbers", "Reset\r", "Solved", "Run on Binder"]
CONTROLS += [
    "Make it live",
    "Take my work along",
    "On this page",
    "Files of this",
    "a spreadsheet opens",
]


def letters(text):
    """What stays the same however lines break and quotes curl."""
    return re.sub(r"[^A-Za-z0-9]", "", text.replace("ﬁ", "fi").replace("ﬂ", "fl"))


@dataclass
class Book:
    document: pdfium.PdfDocument
    heads: dict  # by page number, like the next
    texts: dict
    chapters: dict  # the numbers of each one's pages, by its bookmark

    def text_of(self, chapter):
        return "\n".join(self.texts[number] for number in self.chapters[chapter])


def read(path):
    document = pdfium.PdfDocument(path)
    pages = {number: page.get_textpage() for number, page in enumerate(document, 1)}
    marks = [mark for mark in document.get_toc() if mark.level == 0]
    starts = [mark.get_dest().get_index() + 1 for mark in marks] + [len(document) + 1]
    return Book(
        document,
        {n: text.get_text_bounded(bottom=TOP + 8) for n, text in pages.items()},
        {n: text.get_text_bounded(top=TOP + 8) for n, text in pages.items()},
        {m.get_title().replace("’", "'"): range(*starts[n : n + 2]) for n, m in enumerate(marks)},
    )


@pytest.fixture(scope="module")
def book(site_folder):
    return read(site_folder / "coclib.pdf")


@pytest.fixture(scope="module")
def articles(site_folder):
    """The site's text of each notebook, by its title."""
    return {
        title: Page.read(site_folder, site_folder / f"{path.parent.name}/{path.stem}.html").article
        for path, title in TITLES.items()
    }


def test_the_site_links_to_it(page, site):
    page.goto(f"{site}lectures/07_private_firm_beta.html")
    address = page.get_by_role("link", name="PDF", exact=True).evaluate("link => link.href")
    assert page.request.get(address).body().startswith(b"%PDF")


def test_every_notebook_is_a_chapter_with_its_running_head_and_page_numbers(book):
    titles = [TITLES[path] for path in contents.notebooks(command.ROOT)]
    assert list(book.chapters)[2:] == [*titles, "The term project", *AT_THE_BACK]
    assert book.heads[1] == ""
    for title, numbers in book.chapters.items():
        assert letters(book.texts[numbers[0]]).startswith(letters(title))
        for number in numbers:
            head = f"{title}{number}" if number % 2 else f"{number}{title}"
            assert letters(book.heads[number]) == letters(head)


def test_the_contents_give_the_page_of_each_chapter_and_section(book):
    listed = letters(book.text_of("Contents"))
    marks = [mark for mark in book.document.get_toc(max_depth=2) if mark.get_dest().get_index() > 2]
    back = book.chapters["Solutions"][0]
    assert len(marks) > 10 * len(NOTEBOOKS)
    for mark in marks:
        title, number = letters(mark.get_title()), mark.get_dest().get_index() + 1
        assert title in letters(book.texts[number])
        assert not letters(book.texts[number]).endswith(title), "a heading at a page's foot"
        if mark.level == 0 or number < back:
            assert f"{title}{number}" in listed


def test_each_exercise_and_its_solution_at_the_back_give_each_others_page(book, articles):
    back = book.chapters["Solutions"]
    pages = {number: letters(text) for number, text in book.texts.items()}
    count = 0
    for title, article in articles.items():
        for exercise in article.select(".coclib-exercise"):
            heading = letters(exercise.select_one(".coclib-heading").text)
            question = letters(exercise.select_one(".coclib-question").text)
            solution = letters(exercise.select_one(".coclib-solution li, .coclib-solution p").text)
            (asked,) = [n for n in book.chapters[title] if heading + question in pages[n]]
            (solved,) = [n for n in back if f"{heading}Askedonpage{asked}" in pages[n]]
            pointer = pages[asked].split(heading + question)[1].split("Solutiononpage")[1]
            assert pointer.startswith(str(solved)) and solution in pages[solved]
            count += 1
    assert count == "".join(pages.values()).count("Solutiononpage") > 150
    before = "\n".join(book.texts[number] for number in range(1, back[0]))
    assert not re.findall(r"Hint\.|Solution\.|The usual mistakes\.|Wrong\.", before)


def test_no_cell_of_a_table_and_no_open_code_is_cut_off(book, articles):
    for title, article in articles.items():
        printed = letters(book.text_of(title))
        for part in article.select(":is(td, th, pre):not(:has(math), details *, .only-screen *)"):
            assert letters(part.text) in printed, title


def test_folded_code_the_screens_controls_and_raw_tex_are_left_out(book, articles):
    text = "\n".join(book.texts.values())
    assert [words for words in CONTROLS if words in text] == []
    assert re.findall(r"\\[a-zA-Z]{2,}|\$\$|[_^]\{|<!--|\x00|\ufffd", text) == []
    for title, article in articles.items():
        assert letters(article.select_one("details pre").text) not in letters(book.text_of(title))


def test_no_line_begins_with_a_formulas_punctuation(book):
    for number, page in enumerate(book.document, 1):
        assert not set(page.get_textpage().get_text_bounded(right=LEFT + 2)) & set(".,;:"), number


def test_every_chart_is_drawn_in_lines_and_text(book, articles):
    for page in book.document:
        assert not list(page.get_objects([pdfium.raw.FPDF_PAGEOBJ_IMAGE]))
    for title, article in articles.items():
        text = book.text_of(title)
        assert "Chart:" not in text  # what stands for a chart until it is drawn
        assert text.count("The chart is drawn for") == len(article.select(".coclib-drawn-at"))


def test_pages_are_a4_none_is_blank_and_nothing_lies_in_the_margins(book):
    for number, page in enumerate(book.document, 1):
        assert page.get_size() == pytest.approx((WIDTH, HEIGHT), abs=1)
        assert len(book.texts[number]) > 60, number
        text = page.get_textpage()
        lefts, bottoms, rights, _ = zip(*map(text.get_rect, range(text.count_rects())))
        assert min(lefts) > LEFT - 3 and max(rights) < RIGHT + 3, number
        assert min(bottoms) > BOTTOM - 3, number
        ink = page.render(grayscale=True).to_pil().point(lambda grey: 255 * (grey < 250))
        left, _, right, bottom = ink.getbbox()
        assert left > LEFT - 3 and right < RIGHT + 3 and bottom < HEIGHT - BOTTOM + 3, number


def test_the_text_has_its_full_size(book):
    """Chromium shrinks every page if anything on one of them is too wide."""
    page = book.document[book.chapters["00 · Start here"][0] - 1]
    runs = page.get_objects([pdfium.raw.FPDF_PAGEOBJ_TEXT])
    sizes = Counter(run.get_font_size() * run.get_matrix().a for run in runs)
    assert sizes.most_common(1)[0][0] == pytest.approx(11.5, abs=0.05)


def test_links_lead_inside_or_to_the_public_web(site_folder):
    with pikepdf.open(site_folder / "coclib.pdf") as document:
        links = [link for page in document.pages for link in page.get("/Annots", [])]
        inside = [link.Dest for link in links if "/Dest" in link]
        outside = [str(link.A.URI) for link in links if "/Dest" not in link]
        assert len(inside) > 1000 and all(target in document.Root.Dests for target in inside)
        assert outside and all(re.match(r"https://[a-z.]+\.[a-z]+/", uri) for uri in outside)
        assert "/StructTreeRoot" in document.Root


def small_site(folder, *lectures):
    """The pages that the PDF needs, with these lectures."""
    names = ["index.html", manuscript.PROJECT, *manuscript.TO_LOOK_UP]
    texts = dict.fromkeys(names, "<p>Words.</p>")
    texts |= {f"lectures/{n}.html": text for n, text in enumerate(lectures)}
    for name, text in texts.items():
        (folder / name).parent.mkdir(exist_ok=True)
        html = f'<article><section id="top"><h1>"A" &lt;b&gt;\\</h1>{text}</section></article>'
        (folder / name).write_text(html, "utf-8")
    (folder / "_static").symlink_to(command.ROOT / "tools/book/static")
    return [folder / f"lectures/{n}.ipynb" for n in range(len(lectures))]


def table(columns, rows):
    def row(tag, word):
        return "<tr>" + "".join(f"<{tag}>{word}x{n:02}</{tag}>" for n in range(columns)) + "</tr>"

    body = "".join(row("td", f"r{n}") for n in range(rows))
    return f'<div class="site-table"><table><thead>{row("th", "head")}</thead>{body}</table></div>'


def test_links_follow_their_own_pages_ids_and_only_prose_gets_curled_quotes(tmp_path):
    links = '<a href="#top">a</a><a href="1.html#top">b</a><a href="data/x.csv">c</a>'
    quotes = """<p id="q">Altman's Z'' is "<em>safe</em>" <code>f("x")</code> 'a' g('b')</p>"""
    notebooks = small_site(tmp_path, links, quotes)
    soup = BeautifulSoup(manuscript.html(tmp_path, notebooks, ""), "html.parser")
    found = {link.text: soup.select(link["href"]) for link in soup.select("#lectures-0 a")}
    chapters = {text: [tag.find_parent("article")["id"] for tag in found[text]] for text in found}
    assert chapters == {"a": ["lectures-0"], "b": ["lectures-1"]}
    assert soup.select_one("#lectures-1--q").text == """Altman’s Z′′ is “safe” f("x") ‘a’ g('b')"""


def test_a_wide_table_shrinks_and_a_long_one_repeats_its_head(chromium, tmp_path):
    pdf.write(tmp_path, small_site(tmp_path, table(12, 90)), chromium)
    book = read(tmp_path / "coclib.pdf")
    pages = [number for number, text in book.texts.items() if "x11" in text]
    assert len(pages) > 1 and all("headx11" in book.texts[number] for number in pages)
    assert "r89x11" in book.texts[pages[-1]] and "“A” <b>\\" in book.heads[pages[0]]


def test_a_table_too_wide_to_read_stops_the_build(chromium, tmp_path):
    with pytest.raises(InputError, match="Too wide for the page: headx00"):
        pdf.write(tmp_path, small_site(tmp_path, table(40, 1)), chromium)


@pytest.mark.parametrize("words", [[], ["--no-pdf"], ["--only", "07"]])
def test_a_book_without_the_pdf_has_no_link_to_it(tmp_path, monkeypatch, capsys, words):
    said_first = []

    def write_one_page(folder, *_):
        said_first.append(capsys.readouterr().out)
        (folder / "extra").mkdir(parents=True)
        (folder / "index.md").write_text("# Title")

    monkeypatch.setattr(command, "write_sources", write_one_page)
    monkeypatch.setattr(command, "finish", lambda *_: None)
    monkeypatch.setattr(search, "find", lambda: "a browser" if words else None)
    monkeypatch.setattr("sys.argv", ["book", "-o", str(tmp_path), *words])
    command.main()
    assert ("will have no PDF" in said_first[0]) == (not words)
    assert "coclib.pdf" not in (tmp_path / "index.html").read_text("utf-8")
    assert not (tmp_path / "coclib.pdf").exists()

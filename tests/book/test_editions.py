"""Each edition's text asks only for what that edition can do."""

import re

import pytest
from bs4 import BeautifulSoup

from coclib import InputError
from tests import browser
from tests.course import NOTEBOOKS
from tools.book.editions import text_for_the_book

NOTEBOOKS_WORDS = (
    r"Make it live|Slides\b|Shift\+Enter|toolbar|\bcells?\b|[Kk]ernel|[Uu]pload|exercises\["
    r"|[Tt]his notebook|file browser|File > |right-click"
)
SCREENS_WORDS = r"[Pp]ress (Check|Reset|Take|Bring)|Type (a|each|your) |Other numbers"


def text_of(site_folder, path, without):
    html = (site_folder / path.parent.name / f"{path.stem}.html").read_text("utf-8")
    article = BeautifulSoup(html, "html.parser").article
    for hidden in article.select(without):
        hidden.extract()
    return article.get_text()


def passages(pattern, text):
    return [text[max(0, m.start() - 40) : m.end() + 40] for m in re.finditer(pattern, text)]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_no_page_asks_for_what_its_edition_cannot_do(site_folder, path):
    """The first takes in the text for paper, and so every hint."""
    assert passages(NOTEBOOKS_WORDS, text_of(site_folder, path, "script")) == []
    on_paper = text_of(site_folder, path, "script, .only-screen, .coclib-explorer")
    assert passages(SCREENS_WORDS, on_paper) == []


def test_each_mark():
    source = (
        "A<!--only notebook--> b<!--end--><!--book:  c--><!--only screen--> d<!--end-->.\n\n"
        "<!--web:\nOne.\n\nTwo.\n-->\n<!--print:\nThree.\n-->"
    )
    assert re.sub(r"\n{3,}", "\n\n", text_for_the_book(source)) == (
        'A c<span class="only-screen"> d</span>.\n\n<div class="only-screen">\n\nOne.\n\nTwo.\n\n</div>'
        '\n\n<div class="only-print">\n\nThree.\n\n</div>\n'
    )


@pytest.mark.parametrize(
    "source",
    [
        "A <!--only notebook-->b",
        "A <!--only lab-->b<!--end-->",
        "A <!--only screen-->b <!--book: c--><!--end-->",
        "<!--only screen-->**A**<!--end-->",
    ],
)
def test_a_slip_in_the_marks_is_refused(source):
    with pytest.raises(InputError, match="mark"):
        text_for_the_book(source)


def test_jupyterlab_shows_the_notebooks_text_and_no_mark(chromium, tmp_path):
    with browser.served_course(tmp_path) as server, browser.chromium_page() as page:
        browser.open_notebook(page, server, "lectures/00_start_here.ipynb")
        for start, bold in [("This page is a", "Make it live"), ("## How the exercises", "Check")]:
            browser.show_cell(page, start)
            shown = page.locator(".jp-Cell.jp-mod-active .jp-RenderedMarkdown")
            shown.locator("strong", has_text=bold).first.wait_for()
            assert not re.search(r"<!--|-->|\*\*|book\b(?<!notebook)", shown.inner_text())

"""The steps of the book's build, each on a small input."""

import pytest
from bs4 import BeautifulSoup
from sphinx.cmd.build import build_main

from coclib import InputError
from tests.course import ROOT
from tools.book import downloads, folder, glossary, maths, reference
from tools.book.__main__ import binder_address, build, render
from tools.book.built import Page
from tools.book.sections import Section


def page_of(html, name="lectures/07.html"):
    return Page(name, f"<article>{html}</article>")


def links(page):
    return [(link.get_text(), link["href"]) for link in page.article.select("a[href]")]


def write_files(place, *names):
    for name in names:
        (place / name).parent.mkdir(parents=True, exist_ok=True)
        (place / name).write_text(name)
    return place


def files_in(place):
    return {path.relative_to(place).as_posix() for path in place.rglob("[!.]*")}


def test_bad_options_and_a_folder_of_other_files_are_refused(tmp_path):
    with pytest.raises(InputError, match="no notebook's name"):
        build(tmp_path, only=["99"])
    with pytest.raises(InputError, match="above 0"):
        build(tmp_path, most=0)
    with pytest.raises(InputError, match="not an earlier book"):
        build(write_files(tmp_path, "index.html"))
    with pytest.raises(InputError, match="OWNER/NAME"):
        binder_address('x"><script>')


def test_a_new_book_removes_the_old_ones_files_and_no_others(tmp_path):
    book = tmp_path / "book"
    folder.publish(write_files(tmp_path / "1", "index.html", "old/a/b.js", "_static/old.js"), book)
    write_files(book, "CNAME", "_static/mine.css")
    folder.publish(write_files(tmp_path / "2", "index.html", "new.html"), book)
    assert files_in(book) == {"index.html", "new.html", "CNAME", "_static", "_static/mine.css"}


def test_a_book_that_kept_no_list_of_its_files_is_cleared_too(tmp_path):
    book = write_files(tmp_path / "book", "_explorers/00/1.webp", "searchindex.js", "CNAME")
    (book / ".coclib-book").touch()
    folder.publish(write_files(tmp_path / "new", "index.html"), book)
    assert files_in(book) == {"index.html", "CNAME"}


@pytest.mark.parametrize("tex", [r"\frca{1}{2}", r"\frac{1}{2", r"\left( x"])
def test_tex_that_cannot_be_converted_stops_the_build(tmp_path, capsys, tex):
    (tmp_path / "in/extra").mkdir(parents=True)
    (tmp_path / "in/index.md").write_text(f"# Title\n\nSo ${tex}$.")
    with pytest.raises(InputError, match="not written"):
        render(tmp_path / "in", tmp_path / "out", "")
    assert f"TeX {tex!r}" in capsys.readouterr().err


def test_a_formula_breaks_only_at_operators_outside_brackets():
    html = maths.html(r"y = -2 + (a + b) \times \frac{c + d}{e} \qquad z = 1", display=True)
    pieces = [math.get_text() for math in BeautifulSoup(html, "html.parser").select("math")]
    assert pieces == ["y=−2", "+(a+b)", "×c+de", "z=1"]


def test_a_docstring_keeps_its_equation_and_lists_its_arguments(tmp_path, monkeypatch):
    (tmp_path / "sample.py").write_text('''
def grow(rate):
    """What 1 becomes:

        value = (1 + rate) ** 2
        gain  = value *1 - |1|

    Parameters
    ----------
    rate
        A decimal.

    >>> grow(0)
    1
    """
''')
    (tmp_path / "index.rst").write_text("Title\n=====\n\n.. autofunction:: sample.grow")
    monkeypatch.syspath_prepend(tmp_path)
    words = ["-q", "-W", "-A", "pdf=1", "-c", ROOT / "tools/book", tmp_path, tmp_path / "out"]
    assert build_main(list(map(str, words))) == 0
    page = Page.read(tmp_path / "out", tmp_path / "out/index.html")
    assert [block.get_text() for block in page.article.select("pre")] == [
        "value = (1 + rate) ** 2\ngain  = value *1 - |1|\n",
        ">>> grow(0)\n1\n",
    ]
    assert page.article.select_one(".field-list dd").get_text().strip() == "rate – A decimal."
    assert page.soup.find("a", string="PDF")["href"] == "coclib.pdf"


def test_a_function_leads_to_its_result_and_grouped_names_stay_together(tmp_path):
    entries = ["autofunction:: coclib.valuation.value_claims"]
    entries += ["autoclass:: coclib.valuation.economic_profit.Claims"]
    (tmp_path / "index.rst").write_text("Title\n=====\n" + "".join(f"\n.. {e}\n" for e in entries))
    words = ["-q", "-W", "-c", ROOT / "tools/book", tmp_path, tmp_path / "out"]
    assert build_main(list(map(str, words))) == 0
    function, result = Page.read(tmp_path / "out", tmp_path / "out/index.html").article("dl", "py")
    assert function.select_one(".field-list a")["href"] == f"#{result.dt['id']}"
    assert "Claims – It has" in function.get_text()
    assert result.select_one(".field-list li").get_text().startswith("debt, equity – What")


def test_a_term_is_linked_once_in_prose_and_in_its_own_sense():
    taught = [Section("lectures/14.html", "", "", "", "", "")]
    terms = [glossary.Term(n, [n], [], [], "", taught) for n in ("Beta", "Total beta", "Multiple")]
    page = page_of(
        "<h2>A beta</h2><p><code>beta</code> <a>beta</a> <math>beta</math></p>"
        "<div class='site-live'>A beta</div><p>Beta has multiple owners &lt;b&gt; and a beta "
        "distribution. Total betas exceed betas, and a beta is below a total beta.</p>"
    )
    before = page.article.get_text()
    glossary.link_terms(page, terms)
    assert links(page) == [
        ("Total betas", "../docs/glossary.html#term-total-beta"),
        ("betas", "../docs/glossary.html#term-beta"),
    ]
    assert page_of(str(page.article)).article.get_text() == before


def test_a_variable_or_a_setting_is_not_taken_for_a_function():
    described = {name: f"r.html#{name}" for name in ("npv", "wacc", "size_premium")}
    spans = "".join(f"<code>{text}</code>" for text in [*described, "wacc(a)", "other"])
    page = page_of(f"<pre>wacc = 0.1</pre>{spans}")
    reference.link_functions(page, described, settings={"size_premium"})
    assert links(page) == [("npv", "../r.html#npv"), ("wacc(a)", "../r.html#wacc")]


def test_a_name_with_a_blank_offers_each_file_and_the_exams_are_never_offered():
    page = page_of("<pre>f'data/{name.lower()}_2025.csv'</pre> exams/a.md mine.csv", "docs/a.html")
    assert downloads.offer(page, downloads.Files(ROOT)) == [
        f"casebook/data/{firm}_2025.csv" for firm in ("alpha", "beta", "gamma")
    ]


def test_a_name_that_is_all_blank_offers_only_the_files_that_the_code_names():
    page = page_of("""<pre>f"data/{name}.csv"; load("four_sales")</pre> ["beta"]""", "docs/a.html")
    assert downloads.offer(page, downloads.Files(ROOT)) == ["lectures/data/four_sales.csv"]

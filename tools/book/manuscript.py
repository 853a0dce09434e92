"""The site's pages as one page, to be printed: without the screen's parts, and with the solutions last.

A link of class `print-page` is left empty here. `pdf.py` fills in the page that it leads to.
"""

import base64
import mimetypes
import posixpath
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

from bs4 import Tag

from tools.book import conf, glossary
from tools.book.built import Page
from tools.book.templates import TEMPLATES

PROJECT = "docs/project.html"
TO_LOOK_UP = [glossary.PAGE, "docs/formulas.html", "docs/bibliography.html"]
LEFT_OUT = ".only-screen, .headerlink, details.hide"
QUOTES = {
    r"(?<=\bZ)'|(?<=\bZ')'": "′",
    r'(?<![^\s(\[])"': "“",
    '"': "”",
    r"(?<=\s)'": "‘",
    r"(?<![(\[])'(?![)\]])": "’",  # but not in code that a question quotes: load('name')
}


@dataclass(frozen=True)
class Solution:
    exercise: str  # the exercise's id
    heading: str
    text: Tag


@dataclass(frozen=True)
class Chapter:
    id: str
    title: str
    sections: dict[str, str]  # each heading's text, by its id
    solutions: list[Solution]
    text: Tag


def html(site: Path, notebooks: list[Path], repository: str) -> str:
    names = [f"{path.parent.name}/{path.stem}.html" for path in notebooks] + [PROJECT]
    pages = [Page.read(site, site / name) for name in names + TO_LOOK_UP]
    for page in pages:
        for tag in page.article.select(LEFT_OUT):
            tag.extract()
        _rename_ids(page)
        _curl_quotes(page)
        for picture in page.article.select("img"):
            picture["src"] = data_address(site / page.folder / str(picture["src"]))
    ids = {str(tag["id"]) for page in pages for tag in [page.article, *page.article.select("[id]")]}
    for page in pages:
        _point_links_inside(page, ids)
        if page.name == glossary.PAGE:
            _give_pages_of_terms(page)
    chapters = {page.name: _chapter(page) for page in pages}
    lectures = [chapters[name] for name in names if name.startswith("lectures/")]
    return TEMPLATES.get_template("manuscript.html").render(
        title=conf.project,
        repository=repository,
        opening=Page.read(site, site / "index.html").article.select("p")[0].get_text(),
        lectures=lectures,
        cases=[chapters[name] for name in names[len(lectures) :]],
        to_look_up=[chapters[name] for name in TO_LOOK_UP],
    )


def data_address(path: Path) -> str:
    kind = mimetypes.guess_type(path)[0] or "application/octet-stream"
    return f"data:{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"


def _id(page: str, anchor: str = "") -> str:
    """
    >>> _id("casebook/beta.html", "takeaways")
    'casebook-beta--takeaways'
    """
    chapter = page.removesuffix(".html").replace("/", "-")
    return f"{chapter}--{anchor}" if anchor else chapter


def _rename_ids(page: Page) -> None:
    """A section's id goes to its heading, since an empty top of a section may stay on the page before."""
    page.article.attrs = {"id": _id(page.name)}
    for tag in page.article.select("[id]"):
        tag["id"] = _id(page.name, str(tag["id"]))
    for heading in page.article.select("section[id] > :is(h1, h2, h3, h4)"):
        heading["id"] = heading.find_parents("section")[0].attrs.pop("id")
        for alias in heading.find_previous_siblings("span"):
            heading.append(alias)


def _curl_quotes(page: Page) -> None:
    """The runs of text are joined for it, since a quotation may close after a word in italics."""
    runs = page.texts(outside="pre, code, math, style")
    curled = "".join(runs)
    for straight, printed in QUOTES.items():
        curled = re.sub(straight, printed, curled)
    start = 0
    for run in runs:
        if (text := curled[start : start + len(run)]) != run:
            run.replace_with(text)
        start += len(run)


def _point_links_inside(page: Page, ids: set[str]) -> None:
    """A link to a part of the site that is not printed becomes plain text; italic, for the manual."""
    for link in page.article.select("a[href]"):
        address = urlsplit(str(link["href"]))
        if address.scheme:
            continue
        name = posixpath.normpath(f"{page.folder}/{address.path}") if address.path else page.name
        targets = [_id(name, unquote(address.fragment)), _id(name)]
        if target := next((target for target in targets if target in ids), None):
            link["href"] = f"#{target}"
        elif name.startswith("docs/") and name.endswith(".html"):
            link.name, link.attrs = "cite", {}
        else:
            link.unwrap()


def _give_pages_of_terms(page: Page) -> None:
    """So the glossary is an index too."""
    for link in page.article.select("td:last-child a"):
        number = page.soup.new_tag("a", attrs={"class": "print-page", "href": str(link["href"])})
        link.insert_after(" (p.\N{NO-BREAK SPACE}", number, ")")


def _chapter(page: Page) -> Chapter:
    solutions = []
    for exercise in page.article.select(".coclib-exercise"):
        heading = exercise.select(".coclib-heading")[0].get_text()
        text = exercise.select(".coclib-solution")[0].extract()
        solutions.append(Solution(str(exercise["id"]), heading, text))
        exercise.append(_pointer(page, f"#{exercise['id']}--solution"))
    return Chapter(
        id=_id(page.name),
        title=page.article.select("h1")[0].get_text(),
        sections={str(tag["id"]): tag.get_text() for tag in page.article.select("h2")},
        solutions=solutions,
        text=page.article,
    )


def _pointer(page: Page, address: str) -> Tag:
    line = page.soup.new_tag("p", attrs={"class": "print-pointer"}, string="Solution on page ")
    line.append(page.soup.new_tag("a", attrs={"class": "print-page", "href": address}))
    return line

"""A page's text, cut at its headings: what search ranks, and where a term is taught."""

import re
import unicodedata
from dataclasses import dataclass

from bs4 import NavigableString, Tag

from tools.book.built import LIVE, Page

NOT_READ = f"section, dl.py, h1, h2, h3, h4, dt.sig, .cell_input, pre, script, .{LIVE}, div.math"
NOT_READ += ", summary, .headerlink, .toctree-wrapper"
BLOCKS = {"p", "li", "div", "tr", "td", "th", "dt", "dd", "br", "caption"}
RECAPS = ("Exercises", "Takeaways", "What to read", "References")
JOINED_BY = {"mfrac": "/", "msub": "_", "msup": "^", "msubsup": "_^", "munderover": "_^"}


@dataclass(frozen=True)
class Section:
    page: str
    anchor: str  # empty for the text under the page's title
    title: str  # the page's
    heading: str
    text: str
    bold: str  # the words in bold, which is how the course marks a term that it defines

    @property
    def is_recap(self) -> bool:
        return self.heading in RECAPS

    @property
    def address(self) -> str:
        return f"{self.page}#{self.anchor}" if self.anchor else self.page


def of(page: Page) -> list[Section]:
    """In the reference, each function is a section."""
    unread = {id(tag) for tag in page.article.select(NOT_READ)}
    title = _words(page.article.find_all("h1")[0], unread)
    found = []
    for part in page.article.select(f":is(section, dl.py):not(.{LIVE} *)"):
        head = part.find_all(["h1", "h2", "h3", "h4", "dt"], limit=1)[0]
        if head.name == "dt":
            anchor = str(head["id"])
            heading = anchor.split(".", 2)[2]
        else:
            anchor = "" if head.name == "h1" else str(part["id"])
            heading = _words(head, unread)
        bold = " | ".join(tag.get_text() for tag in part.select(":scope > :not(section) strong"))
        found.append(Section(page.name, anchor, title, heading, _words(part, unread), bold))
    return found


def _words(tag: Tag, unread: set[int]) -> str:
    return " ".join(_text(tag, unread).split())


def _text(tag: Tag, unread: set[int]) -> str:
    if tag.name == "math":
        return _formula(tag)
    text = "".join(
        _text(child, unread) if isinstance(child, Tag) else child
        for child in tag.children
        if type(child) is NavigableString or (isinstance(child, Tag) and id(child) not in unread)
    )
    if tag.name in ("td", "th"):  # bare figures would only clutter a preview
        return f" {text.strip().rstrip('.')}; " if re.search(r"[^\W\d]", text) else ""
    return f" {text} " if tag.name in BLOCKS else text


def _formula(tag: Tag) -> str:
    """On one line, as it might be typed."""
    parts = [_formula(child) for child in tag.find_all(recursive=False)]
    if not parts:
        text = unicodedata.normalize("NFKC", tag.get_text()).replace("′", "'")
        return f" {text} " if text in ("=", "+", "×", "≈") else text
    if tag.name in JOINED_BY:
        signs = ["", *JOINED_BY[tag.name]]
        bracketed = [f"({part})" if re.search("[ −/]", part) else part for part in parts]
        if tag.name != "mfrac":
            bracketed[0] = parts[0]
        return "".join(sign + part for sign, part in zip(signs, bracketed))
    return f"√({''.join(parts)})" if tag.name == "msqrt" else "".join(parts)

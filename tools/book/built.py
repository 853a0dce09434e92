"""A page as Sphinx wrote it, open to the steps that finish it."""

import posixpath
import re
from collections.abc import Callable
from pathlib import Path

from bs4 import BeautifulSoup, NavigableString, Tag

LIVE = "site-live"  # the class around a chart or an exercise, whose script owns what is inside
NEVER_LINKED = "a, h1, h2, h3, h4, dt, pre, math, svg, script, style, template, summary"
NEVER_LINKED += ", button, label, select, textarea"


class Page:
    def __init__(self, name: str, html: str) -> None:
        self.name = name  # its path in the site, such as "docs/glossary.html"
        self.folder = posixpath.dirname(name)
        self.soup = BeautifulSoup(html, "html.parser")
        self.article: Tag = self.soup.find_all("article")[0]

    @classmethod
    def read(cls, site: Path, path: Path) -> "Page":
        return cls(path.relative_to(site).as_posix(), path.read_text("utf-8"))

    @property
    def is_notebook(self) -> bool:
        return self.folder in ("lectures", "casebook")

    def address_of(self, target: str) -> str:
        """From this page to a path in the site."""
        return "../" * self.name.count("/") + target

    def link(self, target: str, **attributes: str) -> Tag:
        return self.soup.new_tag("a", attrs={"href": self.address_of(target), **attributes})

    def texts(self, outside: str) -> list[NavigableString]:
        """The article's runs of text, in order, but for those in elements that match a selector."""
        closed = {id(tag) for tag in self.article.select(outside)}
        return [
            text
            for text in self.article.descendants
            if type(text) is NavigableString and closed.isdisjoint(map(id, text.parents))
        ]

    def link_words(
        self, pattern: re.Pattern[str], link_for: Callable[[str], Tag | None], outside: str
    ) -> None:
        """Put each match of the pattern into the link, if any, that `link_for` gives for it."""
        for text in self.texts(f"{NEVER_LINKED}, {outside}"):
            parts: list[str | Tag] = []
            done = 0
            for found in pattern.finditer(text):
                if link := link_for(found[0]):
                    link.string = found[0]
                    parts += [text[done : found.start()], link]
                    done = found.end()
            if parts:
                text.replace_with(*parts, text[done:])

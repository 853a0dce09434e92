"""The glossary's terms: an anchor for each, the section that teaches it, and links to it."""

import posixpath
import re
from collections import Counter
from dataclasses import dataclass

from bs4 import Tag

from tools.book.built import LIVE, Page
from tools.book.sections import Section

PAGE = "docs/glossary.html"
# These have other senses too, so they are linked only in the lecture that teaches them.
EVERYDAY = {"default", "multiple", "stake", "reconciliation", "small firm", "three factors"}
EVERYDAY |= {"market value", "market risk", "loss rate", "a return asked"}
# Here a term's word means something else: a firm, a distribution, an idiom, a price.
OTHER_SENSES = ["Beta", "beta distribution", "at stake", "by default", "market value of"]


@dataclass(frozen=True)
class Term:
    title: str
    names: list[str]  # the profession's, with their abbreviations
    plain_names: list[str]  # the course's
    italian: list[str]
    meaning: str
    taught_in: list[Section]

    @property
    def anchor(self) -> str:
        return "term-" + "-".join(re.findall(r"[a-z]+", self.title.split(" (")[0].lower()))


def read(page: Page, sections: list[Section]) -> list[Term]:
    """Also gives each row its anchor, and points its links at the sections that teach it."""
    terms = []
    for row in page.article.select("tbody tr"):
        first, italian, meaning, lectures = row.find_all("td")
        title = first.find_all("strong")[0].get_text()
        names = _names(title)
        plain = [name for tag in first.find_all("em") for name in _names(tag.get_text())]
        taught_in = []
        for link in lectures.find_all("a"):
            lecture = posixpath.normpath(f"{page.folder}/{link['href']}").split("#")[0]
            its_sections = [section for section in sections if section.page == lecture]
            taught_in.append(_teacher(names + plain, meaning.get_text(), its_sections))
            link["href"] = page.address_of(taught_in[-1].address)
        term = Term(title, names, plain, _names(italian.get_text()), meaning.get_text(), taught_in)
        row["id"], italian["lang"] = term.anchor, "it"
        terms.append(term)
    return terms


def _names(title: str) -> list[str]:
    """Of "Flow to equity (FTE, FCFE)", three. Of "Fair value, in accounts", one."""
    parts = (part.strip() for part in re.split("[(),]", title))
    return [part for part in parts if part and not part.startswith("in ")]


def _pattern(names: list[str]) -> re.Pattern[str]:
    """Whole words, singular or plural, the longest first. An abbreviation keeps its capitals."""
    forms = []
    for name in sorted(names, key=len, reverse=True):
        start = name[0] if name.isupper() else f"[{name[0].upper()}{name[0].lower()}]"
        forms.append(start + re.escape(name[1:]).replace(r"\ ", r"\s"))
    return re.compile(rf"(?<![\w-])(?:{'|'.join(forms)})s?(?![\w-])")


def _teacher(names: list[str], meaning: str, sections: list[Section]) -> Section:
    """The section that best names the term, and comes closest to the glossary's words for it."""
    names = [name for name in names if not name.startswith("the ")]
    pattern, named = _pattern(names), _words(" ".join(names))
    described = named | _words(meaning)

    def claim(section: Section) -> float:
        heading = section.heading if section.anchor else ""
        marks = bool(pattern.search(heading)) + bool(pattern.search(section.bold))
        uses = min(len(pattern.findall(section.text)), 3) ** 0.5
        near = len(named & _words(f"{heading} {section.bold}")) / max(len(named), 1)
        alike = len(described & _words(section.text)) / len(described)
        return (2 * marks + uses + near + 2 * alike) * (1 if section.anchor else 0.6)

    return max((section for section in sections if not section.is_recap), key=claim)


def _words(text: str) -> set[str]:
    """Without the short ones and without endings."""
    return {word[:6] for word in re.findall("[a-z]{4,}", text.lower())}


def link_terms(page: Page, terms: list[Term]) -> None:
    """Link the first use of each term in the page's prose."""
    named = [(name, term) for term in terms for name in _linked_names(term)]
    senses = Counter(name.lower() for name, _ in named)
    by_name = {name.lower(): term for name, term in named if senses[name.lower()] == 1}
    linked = set()

    def link_for(words: str) -> Tag | None:
        name = " ".join(words.lower().split())
        term = by_name.get(name) or by_name.get(name.removesuffix("s"))
        if not term or term.anchor in linked or words in OTHER_SENSES:
            return None
        is_taught_here = any(section.page == page.name for section in term.taught_in)
        if EVERYDAY & {name, name.removesuffix("s")} and not is_taught_here:
            return None
        linked.add(term.anchor)
        return page.link(f"{PAGE}#{term.anchor}", title=term.meaning, **{"class": "site-term"})

    pattern = _pattern([name for name, _ in named] + OTHER_SENSES)
    page.link_words(pattern, link_for, outside=f"code, .cell, .{LIVE}, th, em")


def _linked_names(term: Term) -> list[str]:
    """A plain name of one word, such as "spread", or one such as "the rate", is too common."""
    plain = [n for n in term.plain_names if (" " in n or n.isupper()) and not n.startswith("the ")]
    return term.names + plain

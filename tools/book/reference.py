"""Links from a function's name to the reference, and from the reference back to the lectures."""

import re

from bs4 import Tag

from tools.book.built import LIVE, Page

CALL = re.compile(r"(?P<name>[\w.]+)(?P<call>\(.*\)|\?+)?")
LECTURES = re.compile(r"\b[Ll]ectures?\s\d\d\b")
ABOUT_FUNCTIONS = ("docs/library.html", "docs/formulas.html")


def addresses(pages: list[Page]) -> dict[str, str]:
    """Where `npv`, `valuation.npv` and `coclib.valuation.npv` are described, and so on."""
    found = {}
    for page in pages:
        if page.folder != "reference":
            continue
        found[f"coclib.{page.name.removeprefix('reference/').removesuffix('.html')}"] = page.name
        for entry in page.article.select("dt.sig[id]"):
            for dots in range(3):
                found[str(entry["id"]).split(".", dots)[-1]] = f"{page.name}#{entry['id']}"
    return found


def link_functions(page: Page, described: dict[str, str], settings: set[str]) -> None:
    """A bare name is left alone where it may be a variable, an argument or a report's setting."""
    code = "\n".join(block.get_text() for block in page.article.select("pre"))
    taken = set(re.findall(r"^(\w+) = ", code, re.MULTILINE))
    if page.name not in ABOUT_FUNCTIONS:
        taken |= settings - set(re.findall(r"(\w+)\(", code))
    for span in page.article.select(f"code:not(:is(a, h1, h2, h3, h4, dt, pre, .{LIVE}) code)"):
        found = CALL.fullmatch(span.get_text())
        if not found or found["name"] not in described:
            continue
        if found["call"] or found["name"] not in taken | _arguments_around(span):
            span.wrap(page.link(described[found["name"]]))


def _arguments_around(span: Tag) -> set[str]:
    entry = span.find_parent("dl", class_="py")
    return {name.get_text() for name in entry.select(".sig-param > .n")} if entry else set()


def link_lectures(page: Page, pages: list[Page]) -> None:
    lectures = {p.name.split("/")[1][:2]: p.name for p in pages if p.folder == "lectures"}

    def link_for(words: str) -> Tag | None:
        return page.link(lectures[words[-2:]]) if words[-2:] in lectures else None

    page.link_words(LECTURES, link_for, outside="code")

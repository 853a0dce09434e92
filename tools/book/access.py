"""What a screen reader and a narrow screen need, and Sphinx's HTML lacks."""

import re

from bs4 import NavigableString

from tools.book.built import LIVE, Page

PUNCTUATION = re.compile(r"[.,;:?)]+")


def improve(page: Page) -> None:
    _tie_punctuation(page)
    for summary in page.article.select("details.hide > summary"):
        del summary["aria-label"]  # it would hide the words "Show the code"
    for table in page.article.select(f"table:not(.{LIVE} table)"):
        table.wrap(page.soup.new_tag("div", attrs={"class": "site-table"}))
        for label in table.select(".output tbody td:first-child"):
            label.name, label["scope"] = "th", "row"
        for heading in table.select("th"):
            if not heading.get_text(strip=True):
                heading.name = "td"
                del heading["scope"]


def _tie_punctuation(page: Page) -> None:
    """Otherwise a line may break between a formula and its full stop."""
    for formula in page.article.select("span.math"):
        after = formula.next_sibling
        if isinstance(after, NavigableString) and (found := PUNCTUATION.match(after)):
            tie = page.soup.new_tag("span", attrs={"class": "site-tie"})
            formula.select("math")[-1].wrap(tie).append(found[0])
            after.replace_with(after[found.end() :])

"""What a screen reader and a narrow screen need, and Sphinx's HTML lacks."""

from tools.book.built import LIVE, Page


def improve(page: Page) -> None:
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

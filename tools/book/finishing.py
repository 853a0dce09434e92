"""The steps that need the whole book, run on the pages that Sphinx wrote."""

import shutil
from pathlib import Path

from coclib.appraisal.inputs import KEYS
from tools.book import access, downloads, glossary, maths, reference, search, sections
from tools.book.built import Page


def finish(site: Path, root: Path) -> None:
    paths = [site / "index.html", *sorted(site.glob("[a-z]*/*.html"))]
    pages = [Page.read(site, path) for path in paths]
    texts = [section for page in pages for section in sections.of(page)]
    terms = glossary.read(next(page for page in pages if page.name == glossary.PAGE), texts)
    search.write_index(texts, terms, site / "_static/search-index.js")
    formulas = (math.get_text() for page in pages for math in page.soup.find_all("math"))
    maths.write_font("".join(formulas), site / "_static/maths.woff2")

    described, files = reference.addresses(pages), downloads.Files(root)
    for page in pages:
        access.improve(page)
        reference.link_functions(page, described, set(KEYS))
        if page.folder == "reference":
            reference.link_lectures(page, pages)
        elif page.name not in (glossary.PAGE, "docs/bibliography.html"):
            glossary.link_terms(page, terms)
        for path in downloads.offer(page, files):
            if not (site / path).exists():
                (site / path).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(root / path, site / path)
        (site / page.name).write_text(str(page.soup), "utf-8")

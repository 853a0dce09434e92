"""The files that a page names: copied into the site, linked, and listed at the page's end."""

import contextlib
import io
import re
from fnmatch import fnmatch
from pathlib import Path

from bs4 import Tag

from coclib import cli
from tools.book.built import Page

FILE_NAME = re.compile(r"(?:[\w./-]|\{[\w.()]+\})+\.(?:csv|xlsx|ipynb|md|py|txt)\b")
BY_NAME = ["lectures/data/*", "casebook/data/*", "lectures/*.ipynb", "casebook/*.ipynb"]
BY_NAME += ["coclib/**/*.csv"]
# These are offered only if a page gives the whole path. The exams are never offered.
BY_PATH = ["docs/*.md", "binder/*", "coclib/**/*.py", "tools/**/*.py", "tests/**/*.py"]
PLAN = "docs/plan.xlsx"
NOTES = {
    PLAN: "the template of a plan, filled in for Example Srl",
    "casebook/data/template.*": "an empty form for a firm's accounts",
    "*.ipynb": "a notebook, which runs in a copy of the course",
}


def write_plan(root: Path, site: Path) -> None:
    (site / PLAN).parent.mkdir(exist_ok=True)
    accounts = root / "casebook/data/example.csv"
    with contextlib.redirect_stdout(io.StringIO()):
        cli.main(["report", str(accounts), "--write-plan", str(site / PLAN)])


class Files:
    """The course's files, each known by its path in the repository, which is its path in the site."""

    def __init__(self, root: Path) -> None:
        def matching(patterns: list[str]) -> list[str]:
            paths = (path for pattern in patterns for path in root.glob(pattern))
            return sorted(path.relative_to(root).as_posix() for path in paths)

        self.by_name, self.by_path = [*matching(BY_NAME), PLAN], matching(BY_PATH)

    def called(self, name: str, text: str = "") -> list[str]:
        """In code, a name such as data/{firm}_2025.csv stands for several.

        Since data/{name}.csv could be any, it stands for those that the text calls for: load("a").
        """
        ending = re.sub(r"\{.*?\}", "*", name.lstrip("./"))
        if ending.startswith("*."):
            return []
        if ending in self.by_path:
            return [ending]
        paths = [path for path in self.by_name if fnmatch(f"/{path}", f"*/{ending}")]
        if Path(ending).stem == "*":
            return [path for path in paths if f'("{Path(path).stem}")' in text]
        return paths


def offer(page: Page, files: Files) -> list[str]:
    """Link and list the page's files, and return their paths."""

    def link_for(name: str) -> Tag | None:
        paths = files.called(name)
        if len(paths) != 1:
            return None
        if paths[0].endswith(".md"):
            return page.link(paths[0].removesuffix(".md") + ".html")
        return page.link(paths[0], download="")

    text = page.article.get_text()
    names = FILE_NAME.findall(text)
    paths = [page.name.removesuffix(".html") + ".ipynb"] if page.is_notebook else []
    paths += sorted({path for name in names for path in files.called(name, text)} - set(paths))
    paths = [path for path in paths if not path.endswith(".md")]
    page.link_words(FILE_NAME, link_for, outside=".site-files")
    if listed := [path for path in paths if path in files.by_name]:
        page.article.append(_list(page, listed))
    return paths


def _list(page: Page, paths: list[str]) -> Tag:
    new = page.soup.new_tag
    kind = {"lectures": "lecture", "casebook": "case"}.get(page.folder, "page")
    items = new("ul")
    for path in paths:
        item, link = new("li"), page.link(path, download="")
        link.string = path.rsplit("/")[-1]
        item.extend([link, *(f": {note}" for name, note in NOTES.items() if fnmatch(path, name))])
        items.append(item)
    part = new("section", attrs={"class": "site-files only-screen", "id": "files-to-download"})
    part.extend([new("h2", string=f"Files of this {kind}"), items])
    return part

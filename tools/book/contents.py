"""The book's front page, its table of contents, and the library's reference pages."""

import importlib
import inspect
from pathlib import Path

from tools.book import exercises
from tools.book.built import LIVE
from tools.book.docstrings import result_of

CASES = ["tentex", "alpha", "beta", "gamma", "three_firms_compared", "fruit_processor", "your_firm"]
FIRST_PAGES = ["students", "glossary", "formulas", "bibliography", "project", "instructors"]
FIRST_PAGES += ["problem-sets", "your-firm", "file-formats", "writing"]
PACKAGES = ["valuation", "accounts", "credit", "equity", "report", "tables", "classroom"]


def notebooks(root: Path) -> list[Path]:
    """In the order of the course. A case that is not listed above comes last."""
    return sorted(root.glob("lectures/*.ipynb")) + _ordered(root, "casebook/*.ipynb", CASES)


def _ordered(root: Path, pattern: str, first: list[str]) -> list[Path]:
    rank = {stem: n for n, stem in enumerate(first)}
    return sorted(root.glob(pattern), key=lambda path: (rank.get(path.stem, len(rank)), path))


def write(root: Path, folder: Path) -> None:
    (folder / "reference").mkdir()
    for package in PACKAGES:
        (folder / f"reference/{package}.rst").write_text(_reference(f"coclib.{package}"), "utf-8")
    files = notebooks(root) + _ordered(root, "docs/*.md", FIRST_PAGES)
    names = [f"{path.parent.name}/{path.stem}" for path in files]
    names += [f"reference/{package}" for package in PACKAGES]
    parts = {"Lectures": "lectures", "Cases": "casebook", "Manual": "docs", "Library": "reference"}
    trees = ""
    for caption, part in parts.items():
        listed = "\n".join(name for name in names if name.startswith(part))
        trees += f"\n```{{toctree}}\n:caption: {caption}\n:hidden:\n\n{listed}\n```\n"
    course_map = f'<div class="{LIVE}">{exercises.course_map_html()}</div>'
    (folder / "course-map.html").write_text(course_map, "utf-8")
    front = Path(__file__).with_name("front.md").read_text("utf-8")
    (folder / "index.md").write_text(front + trees, "utf-8")


def _reference(name: str) -> str:
    package = importlib.import_module(name)
    lines = [name, "=" * len(name), "", f".. automodule:: {name}", ""]
    for member in package.__all__:
        found = getattr(package, member)
        if inspect.isclass(found):
            lines += [f".. autoclass:: {member}", "   :members:", ""]
        elif callable(found):
            lines += [f".. autofunction:: {member}", ""]
        else:
            lines += [f".. py:data:: {member}", f"   :value: {found!r}", ""]
    functions = (getattr(package, member) for member in package.__all__)
    if results := sorted({result_of(found) for found in functions} - {""}):
        lines += ["Results", "-------", "", "The functions above return these.", ""]
        for result in results:
            lines += [f".. autoclass:: {result}()", "   :members:", ""]
    return "\n".join(lines)

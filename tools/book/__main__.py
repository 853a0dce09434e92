"""Build the web book and its PDF from the notebooks and docs. It needs the `book` extra, and no network."""

import argparse
import re
import shutil
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from sphinx.cmd.build import build_main

from coclib import InputError
from tools.book import charts, chromium, contents, downloads, pages, pdf
from tools.book.finishing import finish
from tools.book.folder import check, publish

ROOT = Path(__file__).parents[2]
GITHUB = re.compile(
    r"(?:(?:https?://)?(?:www\.)?github\.com/|git@github\.com:)?([A-Za-z\d-]+/[\w.-]+?)(?:\.git)?/?"
)


def owner_and_name(repository: str) -> str:
    found = GITHUB.fullmatch(repository.strip())
    if not found:
        raise InputError(f"--repository {repository!r}: give its GitHub address, or OWNER/NAME.")
    return found[1]


def binder_address(repository: str) -> str:
    return f"https://mybinder.org/v2/gh/{owner_and_name(repository)}/HEAD"


def chosen(only: Sequence[str]) -> list[Path]:
    """The notebooks whose names begin with one of these words; all of them if there is none."""
    notebooks = contents.notebooks(ROOT)
    for word in only:
        if not any(path.name.startswith(word) for path in notebooks):
            raise InputError(f"--only {word!r}: no notebook's name begins so. Try 07, or alpha.")
    return [path for path in notebooks if not only or path.name.startswith(tuple(only))]


def write_sources(folder: Path, to_run: list[Path], most: int) -> None:
    """The course as Sphinx reads it. A notebook that is not run keeps its stored outputs."""
    for name in ("lectures", "casebook"):
        shutil.copytree(ROOT / name / "data", folder / name / "data")
    shutil.copytree(ROOT / "docs", folder / "docs")
    shutil.copy(ROOT / "LICENSE", folder)
    (folder / pages.EXTRA).mkdir()
    with ProcessPoolExecutor() as pool:
        jobs = {
            path: pool.submit(pages.write, path, folder, most, run=path in to_run)
            for path in contents.notebooks(ROOT)
        }
        for path, job in jobs.items():
            job.result()
            if path in to_run:
                print(path.name, flush=True)
    downloads.write_plan(ROOT, folder / pages.EXTRA)
    contents.write(ROOT, folder)


def render(sources: Path, site: Path, binder: str, *, with_pdf: bool = False) -> None:
    options = ["-q", "-W", "-c", Path(__file__).parent, "-d", sources / ".doctrees"]
    options += ["-D", f"html_extra_path={sources / pages.EXTRA}", "-A", f"binder={binder}"]
    options += ["-A", f"pdf={int(with_pdf)}"]
    if build_main([*map(str, options), str(sources), str(site)]):
        raise InputError("Sphinx found the faults above, so the book was not written.")


def build(
    output: Path,
    repository: str = "",
    only: Sequence[str] = (),
    most: int = charts.MOST_SETTINGS,
    *,
    with_pdf: bool = True,
) -> None:
    if most < 1:
        raise InputError(f"--settings {most}: give a number above 0.")
    to_run = chosen(only)
    binder = binder_address(repository) if repository else ""
    github = f"https://github.com/{owner_and_name(repository)}" if repository else ""
    check(output)
    browser = _browser() if with_pdf and not only else None
    with tempfile.TemporaryDirectory() as scratch:
        sources, site = Path(scratch, "sources"), Path(scratch, "site")
        write_sources(sources, to_run, most)
        render(sources, site, binder, with_pdf=bool(browser))
        finish(site, ROOT)
        if browser:
            print(pdf.NAME, flush=True)
            pdf.write(site, contents.notebooks(ROOT), browser, github)
        publish(site, output)


def _browser() -> str | None:
    if not (program := chromium.find()):
        print("Neither Chromium nor Chrome was found, so the book will have no PDF.", flush=True)
    return program


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.book", description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=Path("build/book"), metavar="DIR")
    parser.add_argument(
        "--repository", default="", metavar="ADDRESS", help="on GitHub; adds the Binder buttons"
    )
    parser.add_argument(
        "--only",
        nargs="+",
        default=[],
        metavar="NAME",
        help="for a quick draft, run only these notebooks, such as 07 or alpha; no PDF is made",
    )
    parser.add_argument(
        "--settings",
        type=int,
        default=charts.MOST_SETTINGS,
        metavar="N",
        help="the most settings to compute for one explorer (default: %(default)s)",
    )
    parser.add_argument("--no-pdf", action="store_true", help="leave out the PDF edition")
    options = parser.parse_args()
    try:
        build(
            options.output,
            options.repository,
            options.only,
            options.settings,
            with_pdf=not options.no_pdf,
        )
    except (InputError, OSError) as error:
        sys.exit(str(error))
    print(f"Open {options.output / 'index.html'}")


if __name__ == "__main__":
    main()

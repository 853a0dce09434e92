"""The folder that a book is written to. A new book replaces the old one's files, and no others."""

import shutil
from pathlib import Path

from coclib import InputError

MARK = ".coclib-book"  # lists the files that the book wrote
# A book whose mark is empty wrote these, beside its pages.
UNLISTED = ("_static/", "_images/", "_downloads/", "_explorers/")
UNLISTED_PAGES = ("genindex.html", "py-modindex.html", "searchindex.js")


def check(output: Path) -> None:
    is_taken = output.exists() and (not output.is_dir() or any(output.iterdir()))
    if is_taken and not (output / MARK).exists():
        raise InputError(f"{output} exists and is not an earlier book. Name a new folder.")


def publish(site: Path, output: Path) -> None:
    (site / ".nojekyll").touch()  # without it, GitHub Pages leaves out _static
    names = _files_in(site)
    for name in _earlier_files(output) - names:
        (output / name).unlink()
        for parent in Path(name).parents[:-1]:
            if not any((output / parent).iterdir()):
                (output / parent).rmdir()
    (site / MARK).write_text("\n".join(sorted(names)), "utf-8")
    shutil.copytree(site, output, dirs_exist_ok=True)


def _files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def _earlier_files(output: Path) -> set[str]:
    if not (output / MARK).exists():
        return set()
    present = _files_in(output)
    if listed := (output / MARK).read_text("utf-8").splitlines():
        return present & set(listed)
    return {name for name in present if name.startswith(UNLISTED) or name in UNLISTED_PAGES}

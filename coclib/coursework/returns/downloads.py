"""The files in what a class handed in: folders, zips and zips inside. Nothing is unpacked to disk."""

import contextlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from coclib._checks import InputError
from coclib._files.opening import HEAD, ZIP, other_kind
from coclib._files.text import MAX_BYTES

MAX_FILES, MAX_TOTAL = 50_000, 1_000_000_000  # of a run
INNER_FILES, INNER_TOTAL = 10_000, 100_000_000  # of an archive inside a folder or another archive
MAX_DEPTH = 4  # archives within archives
LITTER = re.compile(r"\.(?!\.?$).*|~\$.*|__MACOSX|thumbs\.db|desktop\.ini", re.IGNORECASE)
OF_A_DOCUMENT = {"[Content_Types].xml", "content.xml", "Index/Document.iwa"}
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


@dataclass(frozen=True)
class Download:
    path: str  # as shown to the instructor
    parts: tuple[str, ...]  # the names that may say whose it is, the outermost first
    content: bytes = b""  # of a PDF or a picture, only the first bytes
    problem: str = ""  # why there is no content

    def inside(self, names: Iterable[str]) -> "Download":
        inner = tuple(names)
        return Download("/".join([self.path, *inner]), self.parts + inner)

    def failed(self, problem: str) -> "Download":
        return Download(self.path, self.parts, problem=f"{self.parts[-1]} {problem}")


class _TooMuch(Exception):
    """Carries the allowance that was used up."""


@dataclass(eq=False)
class _Allowance:
    max_files: int
    max_bytes: int
    within: "_Allowance | None" = None
    files: int = 0
    size: int = 0

    def spend(self, files: int = 0, size: int = 0) -> None:
        self.files, self.size = self.files + files, self.size + size
        if self.files > self.max_files or self.size > self.max_bytes:
            raise _TooMuch(self)
        if self.within:
            self.within.spend(files, size)

    def __str__(self) -> str:
        return f"the limit of {self.max_files:,} files or {self.max_bytes // 10**6:,} MB"


def gather(paths: Iterable[Path], leave_out: Iterable[Path] = ()) -> list[Download]:
    unwanted = {path.resolve() for path in leave_out}
    allowance, found = _Allowance(MAX_FILES, MAX_TOTAL), {}
    for given in paths:
        if not given.exists():
            raise InputError(f"{given} does not exist.")
        try:
            for path, place in _on_disk(given):
                allowance.spend(files=1)
                if path.resolve() in unwanted:
                    continue
                for download in _from_disk(path, place, allowance, is_inner=path != given):
                    found[download.path, download.content] = download
        except _TooMuch:
            raise InputError(f"{given} goes beyond {allowance}. Mark it in parts.") from None
    return list(found.values())


def _on_disk(given: Path) -> Iterator[tuple[Path, Download]]:
    if not given.is_dir():
        yield given, Download(str(given), given.absolute().parts[-2:])
        return
    for path in sorted(given.rglob("*")):
        names = path.relative_to(given).parts
        if path.is_file() and not any(map(LITTER.fullmatch, names)):
            yield path, Download(str(path), (given.absolute().name, *names))


def _from_disk(
    path: Path, place: Download, allowance: _Allowance, is_inner: bool
) -> list[Download]:
    try:
        with path.open("rb") as file:
            if not _is_archive(file):
                return [_read(file, place, allowance)]
            unpack = _inner_archive if is_inner else _archive
            return unpack(file, place, allowance, depth=1)
    except OSError as error:
        return [place.failed(f"cannot be opened: {error.strerror}.")]


def _is_archive(file: IO[bytes]) -> bool:
    """A workbook is a zip as well."""
    names = None
    with contextlib.suppress(*DAMAGE):
        names = zipfile.ZipFile(file).namelist() if file.read(2) == ZIP[:2] else None
    file.seek(0)
    return names is not None and not OF_A_DOCUMENT.intersection(names)


def _read(
    file: IO[bytes], place: Download, allowance: _Allowance, most: int = MAX_BYTES
) -> Download:
    content = file.read(HEAD)
    if not other_kind(content):
        content += file.read(most + 1 - len(content))
    allowance.spend(size=len(content))
    return Download(place.path, place.parts, content)


def _inner_archive(
    file: IO[bytes], place: Download, allowance: _Allowance, depth: int
) -> list[Download]:
    """One student's vast archive is reported, and does not stop the others."""
    own = _Allowance(INNER_FILES, INNER_TOTAL, within=allowance)
    try:
        return _archive(file, place, own, depth)
    except _TooMuch as error:
        if error.args[0] is not own:
            raise
        return [place.failed(f"goes beyond {own} for an inner archive. Name it by itself.")]


def _archive(file: IO[bytes], place: Download, allowance: _Allowance, depth: int) -> list[Download]:
    if depth > MAX_DEPTH:
        return [place.failed(f"lies inside more than {MAX_DEPTH - 1} other archives. Unpack it.")]
    found = []
    with zipfile.ZipFile(file) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        allowance.spend(files=len(members))
        for member in members:
            names = [name for name in re.split(r"[/\\]", _name(member)) if name]
            if names and not any(map(LITTER.fullmatch, names)):
                found += _member(archive, member, place.inside(names), allowance, depth)
    return found or [place.failed("is an empty archive.")]


def _member(
    archive: zipfile.ZipFile,
    member: zipfile.ZipInfo,
    place: Download,
    allowance: _Allowance,
    depth: int,
) -> list[Download]:
    if member.flag_bits & 1:
        return [place.failed("is protected by a password.")]
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return [place.failed("is compressed in a way whose size cannot be limited. Unpack it.")]
    try:
        with archive.open(member) as file:
            is_zip = member.filename.lower().endswith(".zip")
            read = _read(file, place, allowance, INNER_TOTAL if is_zip else MAX_BYTES)
        content = io.BytesIO(read.content)
        return (
            _inner_archive(content, place, allowance, depth + 1) if _is_archive(content) else [read]
        )
    except DAMAGE as error:
        return [place.failed(f"is damaged ({error}).")]


def _name(member: zipfile.ZipInfo) -> str:
    """Many programs write UTF-8 without saying so; Windows writes its own code page."""
    if member.flag_bits & 0x800:
        return member.filename
    try:
        return member.filename.encode("cp437").decode()
    except UnicodeError:
        return member.filename.encode("cp437", "replace").decode("cp850")

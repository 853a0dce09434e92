"""A firm as one saved thing, and the file that holds it: on disk, as a download, for the command.

The file is a zip archive of ``firm.json``, ``choices.toml``, and the user's files as ``ROLE/N/NAME``.
"""

import io
import json
import re
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from coclib._checks import InputError
from coclib._files.text import check_format, within_limit
from coclib.accounts.reading.choices.choices_file import Choices, parse_choices
from coclib.appraisal.inputs import KEYS
from coclib.report.assumptions import FILES

FORMAT = 1
SUFFIX = ".firm"
INDEX, CHOICES = "firm.json", "choices.toml"
ROLES = ("accounts", *FILES)
MAX_BYTES, MAX_FILES, MAX_INDEX_BYTES = 200_000_000, 200, 1_000_000
MEMBER = re.compile(rf"({'|'.join(ROLES)})/\d{{3}}/([^/]+)")


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)


@dataclass(frozen=True)
class Firm:
    name: str
    accounts: tuple[File, ...]
    choices: Choices = field(default_factory=Choices)
    values: Mapping[str, Any] = field(default_factory=dict)  # the assumptions that are not files
    sources: Mapping[str, str] = field(default_factory=dict)
    plan: tuple[File, ...] = ()  # one file, or none
    peers: tuple[File, ...] = ()
    tables: tuple[File, ...] = ()


def plain_name(name: str) -> str:
    """A file's name that has no folder in it, and that any system can write.

    >>> plain_name("../a:b.csv")
    'a_b.csv'
    """
    last = re.sub(r'[\x00-\x1f<>:"|?*]', "_", re.split(r"[/\\]", name)[-1])
    return last.encode(errors="replace")[-200:].decode(errors="ignore").strip(". ") or "file"


def is_firm_file(name: str, start: bytes) -> bool:
    """By its name, or by the first entry of the archive, whose name follows 30 bytes of header."""
    return name.lower().endswith(SUFFIX) or start.startswith(INDEX.encode(), 30)


def as_bytes(firm: Firm) -> bytes:
    """Nothing is compressed, since the file is written again at every change."""
    index = {"format": FORMAT, "name": firm.name}
    index |= {"assumptions": dict(firm.values), "sources": dict(firm.sources)}
    members = {INDEX: json.dumps(index, indent=1, default=str).encode()}
    members[CHOICES] = firm.choices.to_toml().encode()
    for role in ROLES:
        members |= {f"{role}/{i:03}/{f.name}": f.content for i, f in enumerate(getattr(firm, role))}
    _check_sizes({name: len(content) for name, content in members.items()})
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return buffer.getvalue()


def read_firm(name: str, source: Path | bytes) -> Firm:
    with _opened(name, source) as (archive, index):
        files: dict[str, tuple[File, ...]] = dict.fromkeys(ROLES, ())
        for member in sorted(set(archive.namelist()) - {INDEX, CHOICES}):
            found = MEMBER.fullmatch(member)
            if not found or found[2] != plain_name(found[2]):
                raise InputError(f"it holds {member!r}, which has no place in a firm's file.")
            files[found[1]] += (File(found[2], within_limit(found[2], archive.read(member))),)
        if not files["accounts"] or files["plan"][1:] or files["peers"][1:]:
            raise InputError("it must hold accounts, and at most one plan and one list of peers.")
        return Firm(
            name=index["name"],
            choices=parse_choices(CHOICES, archive.read(CHOICES)),
            values={key: _valid(key, value) for key, value in index["assumptions"].items()},
            sources={key: str(text) for key, text in index["sources"].items()},
            **files,
        )


def name_in(path: Path) -> str:
    """The firm's name, without reading its files."""
    with _opened(path.name, path) as (_, index):
        return str(index["name"])


def _valid(key: str, value: Any) -> Any:
    if key not in KEYS or key in FILES:  # a path here could lead to any file on this computer
        raise InputError(f"{key!r} has no place among its assumptions.")
    return KEYS[key].kind.valid(key, value)


def _check_sizes(sizes: Mapping[str, int]) -> None:
    if sum(sizes.values()) > MAX_BYTES or len(sizes) > MAX_FILES:
        raise InputError(f"A firm may have {MAX_FILES} files and {MAX_BYTES // 10**6} MB at most.")
    if max(sizes[INDEX], sizes[CHOICES]) > MAX_INDEX_BYTES:
        raise InputError("A firm's choices and assumptions may have 1 MB each at most.")


@contextmanager
def _opened(name: str, source: Path | bytes) -> Iterator[tuple[zipfile.ZipFile, dict[str, Any]]]:
    file = source.open("rb") if isinstance(source, Path) else io.BytesIO(source)
    try:
        with file, zipfile.ZipFile(file) as archive:
            _check_sizes({entry.filename: entry.file_size for entry in archive.infolist()})
            index = json.loads(archive.read(INDEX))
            check_format(index["format"], FORMAT)
            if not isinstance(index["name"], str):
                raise InputError("the firm's name is not a text.")
            yield archive, index
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except Exception:  # a damaged archive can fail in any way inside the libraries
        raise InputError(f"{name} is damaged, or is not a firm's file from coclib.") from None

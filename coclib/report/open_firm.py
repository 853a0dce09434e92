"""A saved firm, ready to be valued. The workbench and the command both go through here."""

import copy
import hashlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from coclib.accounts import Statements
from coclib.accounts.reading.reader import Reading, read
from coclib.report.assumptions import FILES, Assumptions
from coclib.report.firm_file import File, Firm


@dataclass(frozen=True)
class OpenFirm:
    firm: Firm
    reading: Reading
    files: tuple[Path, ...]  # the accounts
    scratch: TemporaryDirectory[str]  # the readers need paths. It goes when the firm is closed

    def but(self, **changes: Any) -> "OpenFirm":
        """The accounts are read again only if the choices have changed."""
        firm = replace(self.firm, **changes)
        if firm.choices == self.firm.choices:
            return replace(self, firm=firm)
        reading = read(self.files, firm.choices)
        return replace(self, firm=replace(firm, choices=reading.choices), reading=reading)

    @cached_property
    def statements(self) -> Statements:
        """Under the name that the user gave the firm."""
        statements = copy.copy(self.reading.need())
        statements.name = self.firm.name
        return statements

    def assumptions(self, without: Collection[str] = ()) -> Assumptions:
        values = {key: value for key, value in self.firm.values.items() if key not in without}
        for role in FILES:
            if files := getattr(self.firm, role):
                folder = _unpack(files, self.scratch)
                values[role] = folder if role == "tables" else folder / files[0].name
        sources = {key: text for key, text in self.firm.sources.items() if key in values}
        return Assumptions(sources=sources, **values)

    def as_toml(self, assumptions: Assumptions) -> str:
        """The firm's own files are named as if they lay beside the TOML file."""

        def beside(value: Any) -> Any:
            is_own = isinstance(value, Path) and Path(self.scratch.name).resolve() in value.parents
            return Path(value.name if value.is_file() else "tables") if is_own else value

        moved = copy.copy(assumptions)
        moved.values = {key: beside(value) for key, value in assumptions.values.items()}
        moved.tables = beside(assumptions.tables)
        return moved.to_toml()


def open_firm(firm: Firm, scratch: TemporaryDirectory[str] | None = None) -> OpenFirm:
    scratch = scratch or TemporaryDirectory(prefix="coclib-")
    files = tuple(_unpack([file], scratch) / file.name for file in firm.accounts)
    reading = read(files, firm.choices)
    return OpenFirm(replace(firm, choices=reading.choices), reading, files, scratch)


def digest(*parts: bytes) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


def _unpack(files: Sequence[File], scratch: TemporaryDirectory[str]) -> Path:
    """The folder that holds these files, and no others."""
    name = digest(*(part for file in files for part in (file.name.encode(), file.content)))
    folder = Path(scratch.name) / name
    folder.mkdir(parents=True, exist_ok=True)
    for file in files:
        if not (folder / file.name).exists():
            (folder / file.name).write_bytes(file.content)
    return folder

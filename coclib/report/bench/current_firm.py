"""The firm that is open. Each change is checked, then kept, and only then put on the desk."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from coclib._checks import InputError
from coclib._files.remarks import Unclear
from coclib._files.text import read_bytes
from coclib.accounts.reading.choices.choices_file import Choices
from coclib.appraisal.finding import Finding, find
from coclib.appraisal.inputs import Inputs
from coclib.report.assumptions import inputs_for
from coclib.report.bench.default_name import LONGEST, listed_firms, with_usual_name
from coclib.report.bench.kept_firms import Shelf
from coclib.report.firm_file import File, Firm, plain_name
from coclib.report.open_firm import OpenFirm, digest

NO_ACCOUNTS = "There are no accounts to value; see step 1."


@dataclass(frozen=True)
class Valued:
    inputs: Inputs | None = None
    finding: Finding | None = None
    problem: str = NO_ACCOUNTS  # why there is no value, if there is none


class Desk:
    """A method that raises `InputError` has changed nothing."""

    def __init__(self, paths: Sequence[Path]) -> None:
        self.shelf, self._paths = Shelf(), paths
        self._start = digest(*(str(path.resolve()).encode() for path in paths))
        self._start_name = ""
        self.key, self.trouble = self._start, ""  # why the firm with this key could not be opened
        self.opened: OpenFirm | None = None
        self.valued = Valued()
        self._version: tuple[int, int] | None = None
        self.open(self.shelf.last_opened(self._start))

    def names(self) -> dict[str, str]:
        """The firm of the starting files is always listed, and is kept from its first change."""
        kept = self.shelf.names()
        if not self._paths:
            return kept
        return {self._start: kept.get(self._start) or self._name_of_start()} | kept

    def need(self) -> OpenFirm:
        if self.opened is None:
            raise InputError("Upload a firm's accounts first.")
        return self.opened

    def open(self, key: str) -> None:
        if key not in (names := self.names()):
            key = next(iter(names), self._start)
        opened, trouble = None, ""
        try:
            opened = self._load(key) if key in names else None
        except (InputError, OSError) as error:
            trouble = str(error)
        self._put(key, opened, valued(opened), trouble)

    def add(self, firm: Firm, *, is_whole: bool = False) -> bool:
        """Open the firm, and keep it unless it is kept already. Return whether it is new."""

        def is_same(kept: Firm) -> bool:
            same_accounts = (kept.accounts, kept.choices.firm) == (firm.accounts, firm.choices.firm)
            return kept == firm if is_whole else same_accounts

        if key := self.shelf.find(is_same):
            self.open(key)
            return False
        opened = self.shelf.open(key := uuid.uuid4().hex[:16], firm)
        _refuse_hopeless(opened)
        opened.assumptions(without=waiting(firm.values))
        opened = opened if firm.name else with_usual_name(opened)
        self.shelf.keep(key, opened.firm)
        self._put(key, opened, valued(opened))
        return True

    def remove(self) -> None:
        self.shelf.remove(self.key)
        self.open(self._start)

    def rename(self, name: str) -> None:
        opened = self.need().but(name=" ".join(name.split())[:LONGEST])
        self._keep(opened if opened.firm.name else with_usual_name(opened))

    def choose(self, choices: Choices) -> None:
        """Say how the accounts are to be read."""
        old = self.need()
        new = old.but(choices=choices)
        if choices.pages not in (None, old.firm.choices.pages) and new.reading.problem:
            raise new.reading.problem
        self._keep(new)

    def choose_firm(self, text: str) -> None:
        """Each firm in a file of many is a firm of its own. It shares only how the file is read."""
        old, key = self.need(), self.key
        of_file = replace(old.firm.choices, firm=text.strip() or None, rows={}, figures={})
        tried = old.but(choices=of_file)
        found = tried.reading.statements
        name = found.name if found and found.name in listed_firms(tried) else of_file.firm
        if not name or not (found or name in listed_firms(tried)):
            raise InputError("Choose one of the firms in the list.")
        if name != old.firm.choices.firm:
            self.add(Firm("", old.firm.accounts, replace(of_file, firm=name)))
            bare = Firm(old.firm.name, old.firm.accounts, old.firm.choices)
            if old.reading.problem and not old.firm.choices.firm and old.firm == bare:
                self.shelf.remove(key)  # it was only the list

    def assume(self, changes: Mapping[str, Any]) -> None:
        """Change these assumptions. A value of None puts one back to its default."""
        firm = self.need().firm
        values = {k: v for k, v in {**firm.values, **changes}.items() if v is not None}
        self.change(
            values=values, sources={k: v for k, v in firm.sources.items() if k not in changes}
        )

    def change(self, **changes: Any) -> None:
        """Change the assumptions or their files, unless the firm would then lose its value."""
        old = self.need()
        new = old.but(**changes)
        new.assumptions(without=waiting(new.firm.values))
        result = valued(new)
        is_worse = (result.problem and not self.valued.problem) or (
            self.valued.finding and not result.finding
        )
        if is_worse and _adds_something(old.firm, new.firm):
            raise InputError(result.problem)
        self._keep(new, result)

    def _name_of_start(self) -> str:
        if not self._start_name:
            try:
                self._start_name = self._load(self._start).firm.name
            except (InputError, OSError):
                self._start_name = self._paths[0].name
        return self._start_name

    def _load(self, key: str) -> OpenFirm:
        if key != self._start or not self._paths:
            return self.shelf.open(key, self.shelf.load(key))
        files = tuple(File(plain_name(path.name), read_bytes(path)) for path in self._paths)
        if not self.shelf.version(key):
            fresh = Firm("", files, self.shelf.old_choices(key))
            return with_usual_name(self.shelf.open(key, fresh))
        if (kept := self.shelf.load(key)).accounts != files:  # the user has edited them since
            self.shelf.keep(key, kept := replace(kept, accounts=files))
        return self.shelf.open(key, kept)

    def _keep(self, opened: OpenFirm, result: Valued | None = None) -> None:
        if self.shelf.version(self.key) != self._version:
            self.open(self.key)
            raise InputError(
                "Another window has changed or removed this firm. Look, and try again."
            )
        result = result or valued(opened)
        self.shelf.keep(self.key, opened.firm)
        self.opened, self.valued, self._version = opened, result, self.shelf.version(self.key)

    def _put(self, key: str, opened: OpenFirm | None, result: Valued, trouble: str = "") -> None:
        self.key, self.opened, self.valued, self.trouble = key, opened, result, trouble
        self._version = self.shelf.version(key)
        self.shelf.bookmark(self._start, key)


def waiting(values: Mapping[str, Any]) -> dict[str, str]:
    """Each assumption that was typed without its partner, and the partner that it waits for."""
    pairs = {"owner_pay": "market_pay", "market_pay": "owner_pay"}
    if values.get("anchor", "standard") != "standard":
        pairs["anchor"] = "anchor_reason"
    return {key: other for key, other in pairs.items() if values.get(key) and other not in values}


def valued(opened: OpenFirm | None) -> Valued:
    if opened is None or opened.reading.statements is None:
        return Valued()
    try:
        given = opened.assumptions(without=waiting(opened.firm.values))
        inputs = inputs_for(opened.statements, given)
        finding = find(inputs)
    except InputError as error:
        return Valued(problem=str(error))
    return Valued(inputs, finding, finding.value.reason)


def _adds_something(old: Firm, new: Firm) -> bool:
    """Whether the change gives a new value or file, and does not just return to a default."""
    files = [(new.plan, old.plan), (new.peers, old.peers), (new.tables, old.tables)]
    return any(now and now != before for now, before in files) or any(
        old.values.get(key) != value for key, value in new.values.items()
    )


def _refuse_hopeless(opened: OpenFirm) -> None:
    """Files that give no accounts are kept only if a control on the screen could mend that."""
    reading = opened.reading
    has_rows = any(row.values for t in reading.tables if not t.problem for row in t.rows)
    if reading.problem and not has_rows and not isinstance(reading.problem, Unclear):
        raise reading.problem

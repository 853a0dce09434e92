"""What to do with uploaded files: accounts, firms' files, and TOML files of choices or assumptions."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from coclib._checks import InputError
from coclib._files.text import check_format, decode, from_toml, within_limit
from coclib.accounts.reading.choices.choices_file import SETTINGS, parse_choices
from coclib.report.assumptions import FILES, FORMAT, Assumptions
from coclib.report.bench.current_firm import Desk
from coclib.report.firm_file import File, Firm, is_firm_file, plain_name, read_firm


def take(desk: Desk, files: Sequence[File]) -> str:
    """Return what to tell the user. TOML files go with the accounts, or else to the open firm."""
    if saved := [file for file in files if is_firm_file(file.name, file.content)]:
        if files[1:]:
            raise InputError(f"Upload {saved[0].name} by itself: it is a whole firm.")
        is_new = desk.add(read_firm(saved[0].name, saved[0].content), is_whole=True)
    else:
        accounts, settings = _sorted_out(files)
        if not accounts:
            _apply(desk, settings)
            return ""
        before = desk.key
        is_new = desk.add(replace(Firm("", accounts), **settings))
        if not is_new and settings:
            try:
                _apply(desk, settings)
            except InputError:
                desk.open(before)
                raise
    return "" if is_new else "This firm was kept already, and has been reopened."


def _apply(desk: Desk, settings: dict[str, Any]) -> None:
    own = desk.need().firm.choices.firm
    if "choices" in settings and own:  # a file of choices must not turn this firm into another
        if settings["choices"].firm not in (None, own):
            raise InputError(f"These choices are for {settings['choices'].firm}. Open that firm.")
        settings["choices"] = replace(settings["choices"], firm=own)
    desk.change(**settings)


def _sorted_out(files: Sequence[File]) -> tuple[tuple[File, ...], dict[str, Any]]:
    """The accounts, and the fields of a `Firm` that the TOML files set."""
    for file in files:
        within_limit(file.name, file.content)
    others = [file for file in files if not file.name.lower().endswith(".toml")]
    settings: dict[str, Any] = {}
    for file in (file for file in files if file not in others):
        try:
            keys = from_toml(decode(file.name, file.content, []))
            is_choices = keys.keys() & {"rows", "figures", *SETTINGS}
            settings |= {} if is_choices else _assumptions(keys, others)
        except (ValueError, TypeError) as error:
            raise InputError(f"{file.name}: {error}") from None
        if is_choices:
            settings["choices"] = parse_choices(file.name, file.content)
    own_work = [*settings.get("plan", ()), *settings.get("peers", ())]
    return tuple(file for file in others if file not in own_work), settings


def _assumptions(keys: dict[str, Any], others: Sequence[File]) -> dict[str, Any]:
    check_format(keys.pop("format", FORMAT), FORMAT)
    if "tables" in keys:
        raise InputError(
            "it names a folder of tables. Remove that line, and upload them in step 2."
        )
    files = {role: (_named(role, keys.pop(role), others),) for role in FILES if role in keys}
    sources = dict(keys.pop("sources", {}))
    given = Assumptions(sources={k: v for k, v in sources.items() if k not in files}, **keys)
    return {"values": given.values, "sources": {k: str(v) for k, v in sources.items()}, **files}


def _named(role: str, value: Any, others: Sequence[File]) -> File:
    """A file that is named must come in the same upload. A table may also be written out."""
    if isinstance(value, dict):
        return File(f"{role}.csv", pd.DataFrame(value).to_csv(index=False).encode())
    name = plain_name(str(value))
    for file in others:
        if file.name == name:
            return file
    raise InputError(f"it names {name}. Select both files, and upload them together.")

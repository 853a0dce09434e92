"""What a user has said about a firm's files, and the TOML file that keeps it."""

import json
import math
import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from coclib import _checks as check
from coclib._checks import InputError
from coclib._files.numbers import readings
from coclib._files.text import check_format, decode, from_toml, read_bytes
from coclib.accounts.items import LABELS

FORMAT = 1
LATEST = 0  # stands for the latest year of the accounts
SETTINGS = ("scale", "decimal", "encoding", "firm", "pages")
Typed = Mapping[str, float | Mapping[int, float]]


@dataclass(frozen=True)
class Choices:
    scale: float | None = None
    decimal: str | None = None
    encoding: str | None = None
    firm: str | None = None
    # From a row's label or place to an item, to "+item" to add it, or to "" to leave it out.
    rows: dict[str, str] = field(default_factory=dict)
    figures: dict[tuple[str, int], float] = field(default_factory=dict)  # in whole units
    pages: str | None = None  # of a PDF: "3-5, 9"

    def __post_init__(self) -> None:
        if self.scale is not None:
            check.positive("scale", self.scale)
        if self.decimal is not None:
            check.choice("decimal", self.decimal, [".", ","])
        for name in ("encoding", "firm", "pages"):
            if not isinstance(getattr(self, name), str | None):
                raise InputError(f"{name}={getattr(self, name)!r}: expected text.")
        for label, item in self.rows.items():
            if item != "":
                check.choice(f"mapping[{label!r}]", str(item).removeprefix("+"), LABELS)
        for (item, _), amount in self.figures.items():
            check.number(check.choice("figures", item, LABELS), amount)

    @property
    def page_numbers(self) -> list[int]:
        numbers: list[int] = []
        for part in re.split(r"[,;]", self.pages) if self.pages else ():
            found = re.fullmatch(r" *(\d{1,4})(?: *[-–] *(\d{1,4}))? *", part)
            if not found or int(found[1]) > int(found[2] or found[1]):
                raise InputError(f'pages={self.pages!r}: expected pages such as "3-5, 9".')
            numbers += range(int(found[1]), int(found[2] or found[1]) + 1)
        return numbers

    def overruled_by(self, other: "Choices") -> "Choices":
        settings = {name: getattr(other, name) or getattr(self, name) for name in SETTINGS}
        rows = {row: item for row, item in self.rows.items() if row not in other.rows} | other.rows
        return Choices(**settings, rows=rows, figures=self.figures | other.figures)

    def to_toml(self) -> str:
        def text(value: object) -> str:
            return json.dumps(value, ensure_ascii=False).replace("\x7f", "")

        lines = ["# How to read a firm's files: coclib report FILE... --choices THIS_FILE"]
        lines += [f"format = {FORMAT}"]
        lines += [f"{name} = {text(value)}" for name in SETTINGS if (value := getattr(self, name))]
        lines += ["", "[rows]", *(f"{text(row)} = {text(item)}" for row, item in self.rows.items())]
        lines += ["", "[figures]  # in whole units of the currency"]
        for (item, year), amount in self.figures.items():
            lines.append(f"{item}{f'.{year}' if year else ''} = {amount:.15g}")
        return "\n".join(lines) + "\n"


def by_item_and_year(figures: Typed) -> dict[tuple[str, int], float]:
    found = {}
    for item, given in figures.items():
        for year, amount in given.items() if isinstance(given, Mapping) else [(LATEST, given)]:
            if not str(year).isdecimal():
                raise InputError(f"figures[{item!r}]: {year!r} is not a year.")
            found[item, int(year)] = amount
    return found


def read_choices(path: Path) -> Choices:
    return parse_choices(path.name, read_bytes(path))


def parse_choices(name: str, content: bytes) -> Choices:
    try:
        values: dict[str, Any] = from_toml(decode(name, content, []))
        check_format(values.pop("format", FORMAT), FORMAT)
        rows, figures = values.pop("rows", {}), values.pop("figures", {})
        if not isinstance(rows, dict) or not isinstance(figures, dict):
            raise InputError("rows and figures must be headings: [rows] and [figures].")
        for setting in values:
            check.choice("key", setting, SETTINGS)
        return Choices(**values, rows=rows, figures=by_item_and_year(figures))
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(f"{name}: {error}") from None


def parse_mapping(entries: Iterable[str]) -> dict[str, str | None]:
    """A mapping from lines such as "Omsetning=revenue"; with no item, the row is left out."""
    mapping = {}
    for entry in filter(str.strip, entries):
        label, equals, item = entry.rpartition("=")
        if not equals:
            raise InputError(f"{entry!r}: write LABEL=ITEM, such as 'Omsetning=revenue'.")
        mapping[label] = item.strip() or None
    return mapping


def parse_figures(entries: Iterable[str]) -> dict[tuple[str, int], float]:
    """Figures from lines such as "financial_debt=250000" or "cash:2023=1.234,50"."""
    figures = {}
    for entry in entries:
        found = re.fullmatch(r"\s*(\w+)(?::(\d{4}))?\s*=(.+)", entry)
        if not found:
            raise InputError(
                f"{entry!r}: write ITEM=AMOUNT or ITEM:YEAR=AMOUNT, such as cash=250000."
            )
        figures[found[1], int(found[2] or LATEST)] = typed_amount(found[3])
    return figures


def typed_amount(text: str) -> float:
    """An amount in whole units. Nobody gives those to three decimals, so 250.000 is thousands."""
    found = [value for value in readings(text.strip()).values() if not math.isnan(value)]
    if not found:
        raise InputError(f"{text.strip()!r} is not an amount. Write it in full, such as 250000.")
    return max(found, key=abs)

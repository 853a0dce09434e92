"""Amounts as people write them."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache

from coclib._checks import InputError
from coclib._files.grid import Cell
from coclib._files.remarks import Remedy, Unclear

BLANKS = {"", "n/a", "na", "n.a.", "n.a", "n/d", "nd", "n.d.", "n.m.", "nm", "#n/a", "nan", "null"}
BLANKS |= {"none", "nil", "\\n", "<na>", "n.s.", "n.s", "#n/d", "#n/a n/a", "upgrade"}
CURRENCY = re.compile(
    r"rs\.?|(?:us|[acr])\$|[$€£¥₹]|euro?|usd|gbp|chf|jpy|cad|aud|sek|nok|dkk|pln|inr"
)
DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−"), "-")
SIGNED = re.compile(r"\((?P<bracketed>.+)\)|-(?P<before>.+)|(?P<after>.+)-|\+?(?P<plain>.+)")
WHICH_MARK = Remedy(
    "Say which mark is the decimal one: --decimal . or --decimal , (decimal='.' in Python).",
    "Say how to read it under “Numbers like”.",
)


def _pattern(group: str, point: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}([{group} '’]\d{{3}})+|[1-9]\d?([{group}]\d\d)+[{group}]\d{{3}}|\d+"
    return re.compile(rf"(({whole})([{point}]\d*)?|[{point}]\d+)(e[-+]?\d{{1,2}})?", re.ASCII)


PATTERNS = {".": _pattern(",", "."), ",": _pattern(".", ",")}


@lru_cache(maxsize=50_000)
def readings(cell: Cell) -> Mapping[str, float]:
    """The cell's value under each decimal mark that fits it: NaN if blank, nothing if no amount.

    >>> readings("(€ 1.234,5)"), readings("1.234"), readings("12%")
    ({',': -1234.5}, {'.': 1.234, ',': 1234.0}, {})
    """
    if not isinstance(cell, str):
        return dict.fromkeys(PATTERNS, cell) if math.isfinite(cell) else {}
    if cell.isascii() and cell.isdigit() and len(cell) < 60:
        return dict.fromkeys(PATTERNS, float(cell))
    text = unicodedata.normalize("NFKC", cell).casefold().translate(DASHES).lstrip("'")
    text = CURRENCY.sub("", text).strip()
    if text in BLANKS or not text.strip("-. ()"):
        return dict.fromkeys(PATTERNS, math.nan)
    signed = SIGNED.fullmatch(text) if len(text) < 60 else None
    if not signed or not signed.lastgroup:
        return {}
    digits, sign = signed[signed.lastgroup].strip(), 1 if signed.lastgroup == "plain" else -1
    return {
        mark: sign * float(re.sub(rf"[^\de+\-{mark}]", "", digits).replace(",", "."))
        for mark, pattern in PATTERNS.items()
        if pattern.fullmatch(digits)
    }


def without_percent(cell: Cell) -> tuple[Cell, int]:
    """The cell less a final percent sign, and what its value must then be divided by."""
    return (cell[:-1], 100) if isinstance(cell, str) and cell.endswith("%") else (cell, 1)


def is_amount(cell: Cell) -> bool:
    return any(not math.isnan(value) for value in readings(cell).values())


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The mark proved by cells that can be read in only one way, unless they disagree widely."""
    proofs = Counter(mark for cell in cells if len(found := readings(cell)) == 1 for mark in found)
    return next((mark for mark, n in proofs.items() if n > 0.75 * proofs.total()), None)


def amount(cell: Cell, mark: str | None, where: str) -> float:
    """``mark`` is the decimal mark of the cell's sheet, if that is known."""
    found = readings(cell)
    if not found:
        raise InputError(
            f"{where}: {cell!r:.60} is not an amount. Correct it, or leave it empty if it is unknown."
        )
    if mark and mark in found:
        return found[mark]
    if mark:
        raise InputError(f"{where}: {cell!r} does not fit the decimal mark {mark!r}.")
    first, *others = found.values()
    if others and first != others[0] and not math.isnan(first):
        raise Unclear(f"{where}: {cell!r} could be {first:.10g} or {others[0]:.10g}.", WHICH_MARK)
    return first

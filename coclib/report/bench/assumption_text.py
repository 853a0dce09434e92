"""Assumptions as people type and read them, and the library's messages in the screen's words."""

import math
import re
from typing import Any

from coclib._checks import InputError
from coclib._files.numbers import readings
from coclib.appraisal.assumption import AMOUNT, DATE, SIGNED_AMOUNT, Kind
from coclib.appraisal.inputs import KEYS

SCALES = {"k": 1e3, "thousand": 1e3, "m": 1e6, "mn": 1e6, "mln": 1e6, "million": 1e6, "bn": 1e9}
SCALED = re.compile(rf"(.*\d) ?({'|'.join(SCALES)})([ €$£)]*)", re.IGNORECASE)
KEY = re.compile(r"(?<![\w'./])[a-z]+(?:_[a-z]+)+(?!\w|\.\w|')")


def amount(text: str) -> float:
    """In whole units. Nobody gives those to three decimals, so 40.000 is thousands.

    >>> amount("40.000"), amount("40k"), amount("€1,250m")
    (40000.0, 40000.0, 1250000.0)
    """
    hint = "an amount, such as 40,000 or 40k"
    if scaled := SCALED.fullmatch(text.strip()):
        return round(_numbers(scaled[1] + scaled[3], text, hint)[0] * SCALES[scaled[2].lower()], 6)
    return _numbers(text, text, hint)[-1]


def value_of(key: str, text: str) -> Any:
    """None for an empty box. A rate is in percent, with or without the sign.

    >>> value_of("tax", "12,5"), value_of("tax", "12.5 %"), value_of("unlevered_beta", "1.125")
    (0.125, 0.125, 1.125)
    """
    kind, text = KEYS[key].kind, text.strip()
    value: Any = text
    if not text:
        return None
    if kind in (AMOUNT, SIGNED_AMOUNT):
        value = amount(text)
    elif _is_rate(kind):
        value = round(_numbers(text.removesuffix("%"), text, "a rate, such as 12%")[0] / 100, 12)
        if not -1 < value <= 1:
            raise InputError(f"{text} is out of range: this box is in percent.")
    elif kind.spec:
        value = _numbers(text, text, "a number, such as 1.2")[0]
    try:
        return kind.valid(key, value)
    except InputError as error:
        raise InputError(f"“{text}”: {_reason(kind, str(error))}") from None


def as_text(key: str, value: Any, *, rounded: bool = False) -> str:
    kind = KEYS[key].kind
    if value is None or not kind.spec:
        return "" if value is None else str(value)
    if rounded:
        return format(value, kind.spec)
    return f"{value * 100:.10g}%" if _is_rate(kind) else f"{value:,.15g}"


def in_words(text: str) -> str:
    """
    >>> in_words("owner_pay would have no effect")
    '“What the owner is paid in a year” would have no effect'
    """
    return KEY.sub(lambda key: f"“{KEYS[key[0]].label}”" if key[0] in KEYS else key[0], text)


def _is_rate(kind: Kind) -> bool:
    return kind.spec.endswith("%")


def _numbers(digits: str, typed: str, hint: str) -> list[float]:
    """Each way to read it, the smallest first."""
    found = [value for value in readings(digits.strip()).values() if not math.isnan(value)]
    if not found:
        raise InputError(f"“{typed.strip()[:60]}” is not {hint}.")
    return sorted(found, key=abs)


def _reason(kind: Kind, message: str) -> str:
    limits = re.search(r"between (\S+) and (\S+)\.(?: |$)", message)
    if limits and _is_rate(kind):
        return f"must lie between {100 * float(limits[1]):g}% and {100 * float(limits[2]):g}%."
    return "expected a date, such as 2026-06-30." if kind is DATE else message.rpartition(": ")[2]

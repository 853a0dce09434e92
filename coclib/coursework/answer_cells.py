"""An answer as a student writes it in a cell: "r = 12,5%", "151.8k", "(b)". It is never run."""

import math
import re
import unicodedata
from collections.abc import Sequence
from string import ascii_lowercase

from coclib._files import numbers
from coclib._files.grid import Cell, text_of
from coclib._files.text import key

FIGURE = re.compile(
    r"(?P<before>[^\d]*?)(?P<digits>[-+]?\s*[€$£]?\s*[.,]?\d(?:[\d.,'’]|\s(?=\d{3}\b))*(?:e[-+]?\d+)?)"
    r"(?P<after>[^\d]*)"
)
REMARK = re.compile(r"(?P<figure>.*\d[^()\[\]]*?)[(\[](?P<remark>[^()\[\]]*)[)\]][.;]?")
SIZES = {
    1e3: re.compile(r"\b(k|k(eur|euro|usd)|thousands?|mila|migliaia|mille|tsd|tausend)\b"),
    1e6: re.compile(r"\b(m|mm|mn|mln|mio|meur|millions?|milion[ei]|millionen)\b"),
    1e9: re.compile(r"\b(bn|billions?|miliard[oi]|mld)\b"),
}
FRACTIONS = {
    100: re.compile(r"[%٪]|\b(p(er|o|our|or|ro) ?(c|z)i?ent(o|age)?|pct|pp)\b"),
    10_000: re.compile(r"\b(bps?|basis points?)\b"),
}
MINUS = re.compile(r"\b(minus|negative|meno|negativo)\b")
NO_ONE_FIGURE = re.compile(
    r"[<>≤≥≠@±*/^√×]|\d[^\d]*\+|\w\(|\b(not|non|or|oppure|between|than|above|below|under|over|least|most|"
    r"up to|max|min|almeno|plus|più|times \w+|twice|double|half|squared|loss)\b"
)
HEDGE = {"or", "oppure", "not", "non", "maybe", "actually"}


def values_of(cell: Cell, question: str = "") -> list[float]:
    """What the cell may mean: "1.234" has two readings. Nothing, if it is not one figure.

    >>> values_of("r0 = 10,7 %."), values_of("0.1230 (12.30%)")[0], values_of("0.12 or 0.13")
    ([0.107], 0.123, [])
    >>> values_of("1.5 million", "What is it worth, in thousands?")
    [1500.0]
    """
    if not isinstance(cell, str):
        return [cell] if math.isfinite(cell) else []
    if len(cell) > 200 or re.search(r"\d\W?[²³]", cell):
        return []
    if re.match(r"[^a-z]*\d\([^()]*\d[^()]*[-+*/][^()]*\)", cell):  # 250(1 - 0.24) is a product
        return []
    cell = re.sub(r"^np\.float\d*\((.*)\)$", r"\1", cell)  # as a notebook prints it
    if plain := [value for value in numbers.readings(cell).values() if not math.isnan(value)]:
        return list(dict.fromkeys(plain))
    text = unicodedata.normalize("NFKC", cell).casefold().translate(numbers.DASHES)
    text = re.sub(r"(?<=[€$£(])'?000s?\b", " thousand", text)
    text = re.sub(r"^[a-z_]+\d\s+(?=\S)", "", text)  # a symbol such as V0
    text = re.sub(r",?\s(?:or|i\.?e\.?),?\s([^a-z()]*\d[^a-z()]*)$", r" (\1)", text)
    remark = ""
    if bracketed := REMARK.fullmatch(text):
        text, remark = bracketed["figure"], bracketed["remark"]
    *steps, last = re.split(r"[=≈≅≃]|(?<!\d):|:\s", text)
    if NO_ONE_FIGURE.search(" ".join(re.findall(r"[a-z<>]+", " ".join(steps)))):
        return []
    values = _figure(last, f"{last} {remark}" if not re.search(r"\d", remark) else last, question)
    return values if _only_restates(remark, values, question) else []


def _figure(text: str, wording: str, question: str) -> list[float]:
    found = FIGURE.fullmatch(text.strip())
    if not found or NO_ONE_FIGURE.search(re.sub(r"/ ?[a-z]+|e\+(?=\d)", "", text)):
        return []
    around = re.sub(r"\d", " ", wording)
    digits = found["digits"].rstrip(".,")
    is_negative = "-" in found["before"][-5:] or MINUS.search(around) or found["before"] == "("
    sign = -1 if is_negative and not digits.startswith("-") else 1
    divisor = next((n for n, pattern in FRACTIONS.items() if pattern.search(around)), 1)
    readings = [sign * value / divisor for value in numbers.readings(digits).values()]
    size = next((n for n, pattern in SIZES.items() if pattern.search(around)), None)
    factors = [size / asked for asked in _sizes_asked(question, size)] if size else [1]
    return list(dict.fromkeys(round(value * f, 12) for value in readings for f in factors))


def _sizes_asked(question: str, written: float) -> list[float]:
    """Where the question names no size, "151.8k" may be its 151.8 or its 151,800."""
    names = {1e3: "thousand", 1e6: "million", 1e9: "billion"}
    return [size for size, name in names.items() if name in question.lower()] or [written, 1]


def _only_restates(remark: str, values: list[float], question: str) -> bool:
    """A figure in brackets must be the same one again, or else it is a second guess."""
    is_working = re.search(
        r"\d.*[-+*/x×^].*\d|\b(year|anno|t|step)\W*\d\d?\b|\d ?(d\.?p|dec)", remark
    )
    if not re.search(r"\d", remark) or (is_working and not re.search(r"\bor\b", remark)):
        return True
    again = _figure(re.sub(r"^or\b", "", remark), remark, question)
    return any(
        _is_rounding(value * factor, other) or _is_rounding(other, value * factor)
        for value in values
        for other in again
        for factor in (1, 100, 0.01, 1e3, 1e-3)
    )


def _is_rounding(rough: float, exact: float) -> bool:
    return any(math.isclose(rough, float(f"{exact:.{digits}g}")) for digits in range(2, 13))


def choice_of(cell: Cell, choices: Sequence[str]) -> int | None:
    """The place of the choice that the cell names, by its letter, its text or both.

    >>> [choice_of(text, ["Yes", "No"]) for text in ["B", "(a)", "b) No", "yes.", "a or b", "a) No"]]
    [1, 0, 1, 0, None, None]
    >>> [choice_of(text, ["Yes", "No"]) for text in ["It is b", "a, as a rule", "a because b is right"]]
    [1, 0, None]
    """
    text = re.sub(r"^(answer|choice|option|risposta|opzione)\W*", "", text_of(cell).casefold())
    for place, (letter, choice) in enumerate(zip(ascii_lowercase, choices)):
        if key(text) in (letter, key(choice), letter + key(choice)):
            return place
    # Otherwise one letter must open or close a sentence that names no other, as in "I choose b".
    said, letters = re.findall(r"[^\W_]+", text), set(ascii_lowercase[: len(choices)])
    opens = re.match(r"\W*([a-z])([).,:]|\s+(because|since|perch[eé])\b)", text)
    named = {word for word in said[:-1] if word != "a"} | {*said[-1:], opens[1] if opens else ""}
    named &= letters
    if len(named) != 1 or HEDGE.intersection(said) or not (opens or said[-1] in named):
        return None
    place = ascii_lowercase.index(named.pop())
    names_another = any(key(choice) in key(text) for n, choice in enumerate(choices) if n != place)
    return None if names_another else place

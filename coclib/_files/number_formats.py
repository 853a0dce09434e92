"""What a spreadsheet's number format changes in the meaning of a cell."""

import re
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

DIGIT = "\0"  # a digit's place in a mask
LITERALS = re.compile(r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]')


@dataclass(frozen=True)
class Format:
    percent: bool
    shown_in: float  # each comma after the last digit hides three more
    letters: str  # as in 2025E
    mask: str  # of a format such as "S"000000, which makes a code of a number

    def apply(self, value: Any) -> Any:
        """A percentage, or a year with its letter, as the text that a person sees."""
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if is_number and self.percent:
            return f"{value * 100:.12g}%"
        if self.letters and isinstance(value, date):
            return f"{value.year}{self.letters}"
        if self.letters and is_number and value in range(1950, 2100):
            return f"{value:.0f}{self.letters}"
        return value

    def padded(self, value: Any) -> str:
        """A whole number as a format of zeros shows it. Empty for any other format or value.

        >>> parse_format("0000000").padded(12345), parse_format('"S"000-00').padded(123)
        ('0012345', 'S001-23')
        """
        width = self.mask.count(DIGIT)
        if width < 2 or not isinstance(value, int | float) or value < 0 or value % 1:
            return ""
        digits = f"{value:0{width}.0f}"
        first = len(digits) - width + 1  # the first place takes the digits that have no other
        places = iter([digits[:first], *digits[first:]])
        return "".join(next(places) if mark == DIGIT else mark for mark in self.mask)


@lru_cache(maxsize=1000)
def parse_format(code: str) -> Format:
    """
    >>> parse_format("#,##0,").shown_in, parse_format("#,##0_%_)").percent, parse_format('0"E"').letters
    (1000.0, False, 'E')
    """
    first = code.split(";")[0]
    bare = LITERALS.sub("", first)
    literal = "".join(quoted or escaped for quoted, escaped in LITERALS.findall(first)).strip()
    commas = re.search(r"[0#](,+)(?![,0#])", bare)
    is_forecast = literal.upper() in {"E", "F", "P", "B"} and "," not in bare
    shown_in = 1e3 ** len(commas[1]) if commas else 1.0
    mask = ""
    if re.fullmatch(r"[0/ -]+", bare):
        mask = re.sub(
            f"{LITERALS.pattern}|0", lambda m: DIGIT if m[0] == "0" else m[1] or m[2] or "", first
        )
    return Format("%" in bare, shown_in, literal if is_forecast else "", mask)

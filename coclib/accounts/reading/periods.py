"""Column headings that name a period."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date, datetime

from dateutil import parser

from coclib._grids import Cell, text_of
from coclib.accounts.reading.numbers import DASHES
from coclib.accounts.reading.titles import without_units

NOT_ANNUAL = re.compile(
    r"(?<![a-z])(q[1-4]|[1-4]q|h[12]|[12]h|ttm|ltm|ytd|[369]m)(?![a-z])|trailing|quarter|interim"
    r"|trimestr|semestr|half.year|last (12|twelve) months|budget|forecast|estimate|prevision"
    r"|\b(\d|1[013-9]|three|six|nine) (months?|mesi)|\b(1[2-7]|2[4-8]|3[69]|40) weeks"
    r"|^(fy ?)?(\d\d){1,2} ?[efbp]$"
)
FILLER = re.compile(
    r"\b(for|the|fiscal|financial|years?|period|end(ed|ing)?|as|at|of|actual|(un)?audited|restated"
    r"|(12|twelve) months|5[23] weeks|anno|esercizio|bilancio|consuntivo|chiuso|al|il|di)\b"
    r"|(?<![a-z])(fye?|cy)(?![a-z])|\[\d\]|\(\d\)|[()*:'’_]|(?<=\d)(st|nd|rd|th)\b|(?<=\d)a$"
)
ITALIAN_MONTHS = {
    "gen": "jan", "feb": "feb", "mar": "mar", "apr": "apr", "mag": "may", "giu": "jun",
    "lug": "jul", "ago": "aug", "set": "sep", "ott": "oct", "nov": "nov", "dic": "dec",
}  # fmt: skip
DATE = re.compile(r"\d{1,4}([-/. ]{1,2}\d{1,4}){2}|(19|20)\d{6}|\d{4}[-/.]\d\d|\d\d?[-/.]\d{4}")
MONTH = re.compile(r"jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec")
TIME = re.compile(r"[t ]\d\d?:\d\d(:\d\d(\.\d+)?)? ?(z|utc|[ap]m|[-+]\d\d:?\d\d)?$")


@dataclass(frozen=True)
class Period:
    text: str
    year: int | None  # None for a quarter, a trailing year or a forecast
    end: date | None = None


def is_not_annual(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) < 60 and bool(NOT_ANNUAL.search(cell.casefold()))


def period(cell: Cell) -> Period | None:
    """The period that a cell names, if it names one.

    >>> [period(cell).year for cell in ["FY24", "2023/24", "31 dicembre 2024", "Q4 2024"]]
    [2024, 2024, 2024, None]
    """
    original = text_of(cell)
    if len(original) > 60:
        return None
    if is_not_annual(cell):
        return Period(original, None)
    text = TIME.sub("", unicodedata.normalize("NFKC", original).casefold().translate(DASHES))
    fiscal = text.startswith(("fy", "cy"))
    text = " ".join(FILLER.sub(" ", without_units(text)).split()).strip(" ,-")
    if span := re.fullmatch(r"((?:19|20)?\d\d) ?[-/] ?((?:19|20)?\d\d)", text):
        first, last = int(span[1]), int(span[2])
        if (last - first) % 100 == 1 and (fiscal or first > 99):
            return Period(original, first + 1 if first > 99 else _four_digits(last % 100))
    if re.fullmatch(r"(19[5-9]\d|20\d\d)([.,]0+)?", text):
        return Period(original, int(text[:4]))
    if fiscal and re.fullmatch(r"\d\d", text):
        return Period(original, _four_digits(int(text)))
    end = _date(re.sub(r"[a-z]{3,}", lambda m: ITALIAN_MONTHS.get(m[0][:3], m[0]), text))
    return Period(original, end.year, end) if end else None


def fiscal_years(periods: dict[int, Period]) -> dict[int, Period]:
    """A 52-week year that ends in the first days of January belongs to the year before."""
    ends = [p.end for p in periods.values() if p.end]
    if all((end.month, end.day) == (1, 1) for end in ends):  # just a way of writing the year
        return periods
    return {
        column: Period(p.text, p.end.year - 1, p.end)
        if p.end and p.year == p.end.year and p.end.month == 1 and p.end.day <= 7
        else p
        for column, p in periods.items()
    }


def _date(text: str) -> date | None:
    if month_and_year := re.fullmatch(r"([a-z]{3,9})[-. /]+(\d\d)", text):
        text = f"{month_and_year[1]} {_four_digits(int(month_and_year[2]))}"
    named_month = MONTH.search(text) and (re.search(r"\d{4}", text) or re.search(r"\d\D+\d", text))
    if not (named_month or DATE.fullmatch(text)) or re.fullmatch(r"\d{1,3}([. ]\d{3})+", text):
        return None
    try:
        day_first = not re.match(r"\d{4}", text)
        end = parser.parse(text, default=datetime(1900, 12, 28), dayfirst=day_first, ignoretz=True)
    except (ValueError, OverflowError):
        return None
    return end.date() if 1950 <= end.year <= date.today().year + 1 else None


def _four_digits(year: int) -> int:
    return year + (1900 if year >= 70 else 2000)

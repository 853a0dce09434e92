"""The name that a firm has until the user types one."""

import re
from pathlib import Path

from coclib._checks import InputError
from coclib._files.opening import read_grids
from coclib.accounts.reading.vocabulary.names import name_of
from coclib.report.firm_file import File
from coclib.report.open_firm import OpenFirm

LONGEST = 120
LEGAL_FORM = re.compile(
    r".+?\b(s\.?r\.?l|s\.?p\.?a|s\.?n\.?c|s\.?a\.?s|ltd|limited|plc|ll[cp]|inc|gmbh|sarl)\b\.?",
    re.IGNORECASE,
)
HEADING = re.compile(
    r"\d{3}|[€$£]|^(firm|company|name|ragione sociale|post|line|code)$|\b(items?|voc[ei]|years?|"
    r"anno|date|period|label|descri\w+|accounts?|amounts?|figures|balance|bilan\w*|statements?|"
    r"income|profit|p&l|conto|stato|eur|euro|usd|gbp|thousands|millions)\b",
    re.IGNORECASE,
)


def with_usual_name(opened: OpenFirm) -> OpenFirm:
    """The name that the accounts state; or else the one in cell A1; or else the file's."""
    statements, first = opened.reading.statements, opened.firm.accounts[0]
    stated = statements.name if statements else opened.firm.choices.firm
    corner = "" if stated or listed_firms(opened)[1:] else _in_first_cell(first)
    return opened.but(name=(stated or corner or Path(first.name).stem)[:LONGEST])


def listed_firms(opened: OpenFirm) -> tuple[str, ...]:
    return max((table.firms for table in opened.reading.tables), key=len, default=())


def _in_first_cell(file: File) -> str:
    try:
        grid = read_grids(file.name, file.content, [])[0]
        text = grid.row(min(grid.raw)).get(1)
    except (InputError, IndexError, ValueError):
        return ""
    if not isinstance(text, str) or name_of(text):
        return ""
    if company := LEGAL_FORM.match(text):
        return company[0]
    return "" if HEADING.search(text) else text

"""One firm out of a sheet that lists many."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import islice

from coclib._files.grid import Cells, Grid, clean, text_of
from coclib._files.numbers import is_amount
from coclib._files.text import key
from coclib.accounts.reading.layout.periods import period
from coclib.accounts.reading.vocabulary.names import name_of

# Headings of a column that tells firms apart, as keys; names come before codes.
NAMES = ["firm", "company", "companyname", "companynamelatinalphabet", "firmname", "conm", "entity"]
NAMES += ["entityname", "entityregistrantname", "ragionesociale", "denominazione", "azienda"]
NAMES += ["societa", "impresa", "nombre", "empresa", "unternehmen", "entreprise", "raisonsociale"]
CODES = ["name", "ticker", "tickersymbol", "symbol", "tic", "stock", "gvkey", "cik", "isin"]
CODES += ["simfinid", "bvdidnumber", "bvdid", "companyid", "firmid", "partitaiva", "codicefiscale"]


@dataclass(frozen=True)
class FirmList:
    """The rows of each firm in a sheet, by its name, and the other names that each goes by."""

    grid: Grid
    header: int
    rows: dict[str, list[int]]
    columns: list[int]

    def find(self, wanted: str) -> list[str]:
        """The firms with exactly this name or code, or else with these letters in their name."""
        letters = key(wanted)
        exact = [name for name in self.rows if key(name) == letters]
        for column in self.columns[1:]:
            codes = {name: _text(self.grid, rows[0], column) for name, rows in self.rows.items()}
            exact = exact or [name for name, code in codes.items() if key(code) == letters]
        return exact or [name for name in self.rows if letters and letters in key(name)]

    def of(self, name: str) -> Grid:
        top = (number for number in islice(self.grid.raw, 40) if number <= self.header)
        return self.grid.only([*top, *self.rows[name]])


def list_firms(grid: Grid) -> FirmList | None:
    for number in islice(grid.raw, 30):
        cells = grid.row(number)
        keys = {key(text_of(cell)): column for column, cell in reversed(cells.items())}
        columns = [keys[name] for name in NAMES + CODES if name in keys]
        if len(cells) >= 3 and columns and _names_firms(grid, number, cells, columns[0]):
            rows, name = defaultdict(list), ""
            for below in grid.raw:
                if below > number:
                    name = _text(grid, below, columns[0]) or name  # a blank continues the firm
                    rows[name].append(below)
            rows.pop("", None)
            return FirmList(grid, number, rows, columns)
    return None


def stated(grid: Grid, labels: list[str]) -> str:
    """The text in a row such as "Firm, Example Srl" or "Country, Italy"."""
    for cells in islice(grid.rows.values(), 60):
        match list(cells.values())[:3]:
            case [str(label), str(text)] if key(label) in labels and not is_amount(text):
                return "" if period(text) else text
    return ""


def _text(grid: Grid, row: int, column: int) -> str:
    values = grid.raw[row]
    return text_of(clean(values[column - 1])) if column <= len(values) else ""


def _names_firms(grid: Grid, header: int, headings: Cells, column: int) -> bool:
    """Whether a column names firms. Under Yahoo's heading "name" stand the names of items."""
    below = islice((number for number in grid.raw if number > header), 200)
    texts = [text for number in below if (text := _text(grid, number, column))]
    if not texts or sum(bool(name_of(text)) for text in texts) > 0.1 * len(texts):
        return False
    if is_amount(headings.get(column + 1, "")) and not period(headings[column + 1]):
        return False
    years_across = any((found := period(cell)) and found.year for cell in headings.values())
    return not years_across or len(set(texts)) <= len(texts) / 2

"""What the last three years of the accounts say."""

import math
from collections.abc import Mapping
from types import MappingProxyType

from coclib.accounts import Statements, normalised_ebit
from coclib.equity.private import TYPICAL

YEARS = 3
NOTHING: Mapping[str, float] = MappingProxyType({})


def revenues(firm: Statements) -> dict[int, float]:
    """The revenue by year: the latest, and the years just before it that had any."""
    found: dict[int, float] = {}
    for year in range(firm.years[-1], firm.years[-1] - YEARS, -1):
        if not firm.get("revenue", year) > 0:
            break
        found = {year: firm.get("revenue", year)} | found
    return found


def ebit_of(firm: Statements, year: int) -> float:
    """A year's EBIT. If only EBITDA is known, a typical firm's depreciation is taken from it."""
    ebit, ebitda = firm.get("ebit", year), firm.get("ebitda", year)
    return ebitda - (1 - TYPICAL.ebit_share) * abs(ebitda) if math.isnan(ebit) else ebit


def margins(
    firm: Statements, pay: Mapping[str, float] = NOTHING, one_offs: Mapping[str, float] = NOTHING
) -> dict[int, float]:
    """EBIT over revenue. The owner's pay is restated in every year, and one-offs in the latest."""
    found = {}
    for year, revenue in revenues(firm).items():
        if not math.isnan(ebit := ebit_of(firm, year)):
            changes = {**pay, **one_offs} if year == firm.years[-1] else pay
            found[year] = normalised_ebit(ebit, **changes) / revenue
    return found


def span(years: Mapping[int, float]) -> str:
    return " to ".join(map(str, sorted({min(years), max(years)})))

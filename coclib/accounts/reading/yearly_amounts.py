"""Arithmetic on amounts by year."""

from collections.abc import Iterable

from coclib.accounts.reading.model import ByYear
from coclib.accounts.reading.tolerances import SAME


def added(series: Iterable[ByYear]) -> ByYear:
    """In each year for which any of them has a figure."""
    total: dict[int, float] = {}
    for values in series:
        for year, value in values.items():
            total[year] = total.get(year, 0) + value
    return {year: round(total[year], 6) for year in sorted(total)}


def times(values: ByYear, factor: float) -> ByYear:
    return {year: factor * value + 0.0 for year, value in values.items()}


def plus(first: ByYear, second: ByYear, sign: int = 1) -> ByYear:
    """In the years that both have."""
    return {year: first[year] + sign * second[year] for year in first if year in second}


def sizes(values: ByYear) -> ByYear:
    return {year: abs(value) for year, value in values.items()}


def equal_years(first: ByYear, second: ByYear, tolerance: float = SAME) -> frozenset[int]:
    shared = first.keys() & second.keys()
    return frozenset(y for y in shared if abs(first[y] - second[y]) <= tolerance * abs(first[y]))


def agree(first: ByYear, second: ByYear, tolerance: float = SAME) -> bool:
    """Whether they are the same in most of the years that they share, and share any."""
    return 2 * len(equal_years(first, second, tolerance)) > len(first.keys() & second.keys())

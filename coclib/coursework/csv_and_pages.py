"""What setting and marking share: CSV that a spreadsheet cannot run, pages, and the progress bar."""

import csv
import io
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any, TypeVar

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from tqdm import tqdm

from coclib._files.web_page import page

LARGE_CLASS = 100
TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
)
T = TypeVar("T")


def with_progress(items: Collection[T], doing: str) -> Iterable[T]:
    return tqdm(items, doing, disable=len(items) < LARGE_CLASS, mininterval=0.5, unit="")


def web_page(title: str, template: str, **values: Any) -> bytes:
    return page(title, [TEMPLATES.get_template(template).render(values)])


def harmless(text: str) -> str:
    """Text that a spreadsheet will not take for a formula.

    >>> harmless("=1+1"), harmless("-12,5%"), harmless("-")
    ("'=1+1", '-12,5%', '-')
    """
    runs = text.lstrip().startswith(("=", "+", "-", "@")) and not re.fullmatch(r"-[\d.,]*%?", text)
    return f"'{text}" if runs else text


def as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(
        [harmless(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return text.getvalue().encode("utf-8-sig", "replace")


def tidy(points: float) -> float:
    """2 for 2.0, and 0.3 for 0.1 + 0.2."""
    rounded = round(points, 4)
    return int(rounded) if rounded % 1 == 0 else rounded

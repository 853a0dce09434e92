"""Charts and explorers, as parts of a page."""

from html import escape
from pathlib import Path

from coclib.classroom import Chart
from coclib.classroom.explorer import Explorer

MOST_SETTINGS = 5000


def chart_html(chart: Chart) -> str:
    return f"<figure>{escape(repr(chart))}</figure>"


def explorer_html(explorer: Explorer, text: str, site: Path, name: str, most: int) -> str:
    return chart_html(explorer.chart)

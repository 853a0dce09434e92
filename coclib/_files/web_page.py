"""A web page that needs no other file, and prints well."""

from collections.abc import Iterable
from html import escape

STYLE = """
body {font: 14px/1.45 system-ui, sans-serif; color: #222; max-width: 800px; margin: 2em auto; padding: 0 1em}
h1 {font-size: 1.7em; margin-bottom: 0; overflow-wrap: anywhere}
h2 {font-size: 1.2em; border-bottom: 1px solid #bbb; margin-top: 1.6em}
h3 {font-size: 1em; margin-bottom: 0}
h2, h3 {break-after: avoid}
table {border-collapse: collapse; font-size: 0.92em; font-variant-numeric: tabular-nums}
th {border-bottom: 1px solid #777}
td {border-bottom: 1px solid #e4e4e4; vertical-align: top}
div + div {margin-top: 1em}
div, img, aside {break-inside: avoid}
img {max-width: 100%; width: 640px}
aside {border-left: 4px solid #E69F00; padding: 0 0.8em; margin: 1em 0}
ul {padding-left: 1.2em; margin: 0.3em 0}
@page {margin: 16mm}
@media print {body {font-size: 9.5pt; margin: 0; max-width: none} img {width: 130mm}}
"""


def tag(name: str, text: str) -> str:
    return f"<{name}>{escape(text)}</{name}>"


def page(title: str, parts: Iterable[str]) -> bytes:
    """``title`` is text; ``parts`` are HTML."""
    lines = [
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"{tag('title', title)}<style>{STYLE}</style></head><body>{tag('h1', title)}",
        *parts,
        "</body></html>\n",
    ]
    return "\n".join(lines).encode(errors="replace")

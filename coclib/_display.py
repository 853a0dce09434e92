"""Tables that read well in a notebook and in a terminal. Every cell is shown as text."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from html import escape
from numbers import Real
from typing import Any

import pandas as pd

MISSING = "–"
# Without these classes Jupyter typesets whatever lies between two dollar signs.
NO_MATHS = 'class="tex2jax_ignore mathjax_ignore"'


def cell(value: Any, spec: str) -> str:
    """Format one value; a missing one is a dash, and a rounded zero has no minus sign.

    >>> cell(0.052, "+.1%"), cell(-0.0001, ".1%")
    ('+5.2%', '0.0%')
    """
    if pd.isna(value):
        return MISSING
    if isinstance(value, Real) and not isinstance(value, bool):
        # Twelve digits first, so that equal results do not round apart on floating-point noise.
        sign = spec[:1] if spec.startswith(("+", "-", " ")) else ""
        return format(float(f"{float(value):.12g}"), f"{sign}z{spec.removeprefix(sign)}")
    return str(value)


@dataclass(frozen=True, repr=False)
class Table:
    """Rows of formatted cells; the first cell of a row is its label."""

    header: list[str]
    rows: list[list[str]]
    title: str = ""
    note: str = ""

    def __repr__(self) -> str:
        lines = [self.header, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines)]
        pad = [str.ljust if side == "left" else str.rjust for side in sides(self)]
        body = ["  ".join(f(t, w) for f, t, w in zip(pad, line, widths)).rstrip() for line in lines]
        return "\n".join(filter(None, [self.title, *body, self.note]))

    def _repr_html_(self) -> str:
        aligned = sides(self)

        def row(texts: list[str], tag: str) -> str:
            cells = (
                f'<{tag} style="text-align:{side};padding:3px 9px'
                f'{";white-space:nowrap" if len(text) < 22 else ""}">{escape(text)}</{tag}>'
                for text, side in zip(texts, aligned)
            )
            return f"<tr>{''.join(cells)}</tr>\n"

        title = f"<p><b>{escape(self.title)}</b></p>" if self.title else ""
        lines = "<br>".join(map(escape, self.note.splitlines()))
        note = f"<p><small>{lines}</small></p>" if lines else ""
        head = f"<thead>{row(self.header, 'th')}</thead>" if any(self.header) else ""
        body = "".join(row(texts, "td") for texts in self.rows)
        return (
            f'<div {NO_MATHS}>{title}<table style="margin-left:0;table-layout:auto">'
            f"{head}<tbody>\n{body}</tbody></table>{note}</div>"
        )


def sides(shown: Table) -> list[str]:
    """Columns of words go to the left, columns of figures to the right."""
    columns = list(zip(*shown.rows))[1:] or [()] * (len(shown.header) - 1)
    wordy = [any(sum(map(str.isalpha, text)) > 8 for text in column) for column in columns]
    return ["left"] + ["left" if words else "right" for words in wordy]


def table(
    data: Any, formats: str | Mapping[Any, str] = ",.2f", *, title: str = "", note: str = ""
) -> Table:
    """Show figures as a table, as in Lecture 01.

    Parameters
    ----------
    data
        A DataFrame, a Series or a dict of columns.
    formats
        One Python format for all cells, or a dict of formats by column or row label.
    title, note
        Shown above and below it.

    Examples
    --------
    >>> table({"Rate": {"Debt": 0.08, "Equity": 0.125}}, ".1%")
             Rate
    Debt     8.0%
    Equity  12.5%
    """
    frame = pd.DataFrame(data)

    def spec(label: Any, column: Any) -> str:
        if isinstance(formats, str):
            return formats
        return formats.get(column, formats.get(label, ",.2f"))

    rows = [
        [str(label), *(cell(value, spec(label, c)) for c, value in zip(frame.columns, values))]
        for label, *values in frame.itertuples(name=None)
    ]
    return Table([str(frame.index.name or ""), *map(str, frame.columns)], rows, title, note)


def steps(title: str, lines: Iterable[tuple[str, Any, str, str]], note: str = "") -> Table:
    """A calculation, one (name, value, format, how it was found) to a line."""
    rows = [[name, cell(value, spec), how] for name, value, spec, how in lines]
    return Table(["", "", ""], rows, title, note)


class ShowsWorking:
    """A result that displays as the table of its working. Subclasses set ``repr=False``."""

    def _working(self) -> Table:
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self._working())

    def _repr_html_(self) -> str:
        return self._working()._repr_html_()

"""One item of the accounts on screen, with the means to mend it."""

import math
import re
from collections.abc import Mapping
from html import escape

import ipywidgets as widgets

from coclib._display import cell
from coclib.accounts.formulas import in_words
from coclib.accounts.items import LABELS
from coclib.accounts.reading.choices.choices_file import LATEST
from coclib.accounts.reading.model import Proof, Row
from coclib.accounts.reading.reader import Reading
from coclib.accounts.statements import TYPED
from coclib.report.bench.likely_rows import likely_rows

QUOTES = re.compile(r"""(?<!\w)['"]|['"](?!\w)""")


class ItemLine:
    """One item: its latest figure, how sure that is, a list of rows for it, and a box."""

    def __init__(self, item: str) -> None:
        self.item = item
        self.figure = widgets.HTML(layout={"flex": "0 0 112px"})
        self.state = widgets.HTML(layout={"flex": "0 0 64px"})
        self.rows = widgets.Dropdown(
            layout={"flex": "1 1 160px", "min_width": "0"}, tooltip=f"Row for {LABELS[item]}"
        )
        self.typed = widgets.Text(
            placeholder="or type it",
            continuous_update=False,
            layout={"width": "112px", "flex": "none"},
        )
        name = widgets.HTML(
            f'<div style="line-height:1.1;padding-top:6px">{escape(LABELS[item])}</div>',
            layout={"flex": "0 0 140px"},
        )
        self.note = widgets.HTML()
        found = widgets.HBox([name, self.figure, self.state], layout={"flex": "none"})
        mend = widgets.HBox([self.rows, self.typed], layout={"flex": "1 1 280px", "min_width": "0"})
        line = widgets.HBox([found, mend], layout={"max_width": "860px", "flex_flow": "row wrap"})
        self.box = widgets.VBox([line, self.note]).add_class(f"coclib-{item}")

    def show(self, reading: Reading, names: Mapping[Row, str]) -> None:
        firm, choices = reading.statements, reading.choices
        value = firm.get(self.item) if firm else math.nan
        self.figure.value = (
            f'<div style="text-align:right;padding-right:8px"><b>{cell(value, ",.0f")}</b></div>'
        )
        self.state.value = "&nbsp;"  # an empty one would give up its column
        if firm and not math.isnan(value):
            state, how = firm.evidence.proof(self.item, firm.years[-1])
            tag, hint = ("mark", "See above") if state == Proof.DOUBTFUL else ("span", escape(how))
            self.state.value = f'<{tag} class="coclib-state" title="{hint}">{state}</{tag}>'
        chosen = next((where for where, item in choices.rows.items() if item == self.item), "")
        options = {"": "As coclib finds it" if chosen else self._origin(reading)}
        options |= {names[row]: described(row) for row in likely_rows(reading, self.item)}
        options.setdefault(chosen, chosen)
        self.rows.options = [(text, where) for where, text in options.items()]
        self.rows.value = chosen
        typed = choices.figures.get((self.item, LATEST))
        self.typed.value = "" if typed is None else f"{typed:,.12g}"

    def _origin(self, reading: Reading) -> str:
        firm, pick = reading.statements, reading.figures.get(self.item)
        if firm and pick and firm.years[-1] in pick.values:
            rows = [row for row in pick.rows if firm.years[-1] in row.values] or pick.rows
            how = TYPED if firm.years[-1] in pick.typed else QUOTES.sub("", pick.how)
            return f"{how} ({_short(rows[0].where)})" if rows and how != TYPED else how
        if firm and self.item in firm.derived and not math.isnan(firm.get(self.item)):
            return f"Worked out: {in_words(firm.derived[self.item], LABELS)}"
        return "Not found: choose a row"


def described(row: Row) -> str:
    label = row.label[:60] or "No label"
    return f"{label}: {row.values[max(row.values)]:,.0f} ({_short(row.where)})"


def _short(where: str) -> str:
    """A place without its file, if it names a sheet."""
    return where.partition(", sheet ")[2].replace("'", "") or where

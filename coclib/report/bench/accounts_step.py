"""Step 1 of the workbench: see what was understood of the accounts, and mend it by pointing."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from coclib._checks import InputError
from coclib._display import Table
from coclib._files.remarks import Unclear
from coclib.accounts import Statements
from coclib.accounts.items import LABELS
from coclib.accounts.reading.as_statements import key_proofs
from coclib.accounts.reading.choices.choices_file import LATEST, Choices
from coclib.accounts.reading.choices.rulings import Dropped, lasting_names
from coclib.accounts.reading.model import Proof, Row
from coclib.accounts.reading.reader import Reading
from coclib.classroom.cards import message
from coclib.classroom.scene import COLOURS
from coclib.report.bench.assumption_text import amount
from coclib.report.bench.current_firm import Desk
from coclib.report.bench.default_name import listed_firms
from coclib.report.bench.item_line import ItemLine, described
from coclib.report.bench.small_widgets import WRAP, Actions, button, compact, download_links

KEY_ITEMS = ["revenue", "ebit", "depreciation", "interest_expense", "net_income", "cash"]
KEY_ITEMS += ["total_assets", "financial_debt", "equity"]
MORE_ITEMS = ["current_assets", "current_liabilities", "short_term_debt", "retained_earnings"]
MORE_ITEMS += ["short_term_investments", "leases", "pensions", "provisions", "shareholder_loans"]
MORE_ITEMS += ["minority_interests"]
SCALES = {"as the file says": None, "units": 1, "thousands": 1e3, "millions": 1e6}
MARKS = {"as the file shows": None, "1,234.5": ".", "1.234,5": ","}
PARTS_OF = ["cash", "financial_debt", "revenue", "depreciation", "interest_expense"]
UNDECIDED = "?"
STATES = (
    "Proved: part of a sum that adds up. Stated: the file has no sum to check it by. "
    "Doubtful: a note says why. Typed: you gave it."
)
FIELD = {"style": {"description_width": "90px"}, "layout": {"width": "250px"}}


class AccountsPanel:
    upload: widgets.FileUpload  # these two stand with the list of firms
    forget: widgets.Button

    def __init__(self, desk: Desk, actions: Actions) -> None:
        self._desk, self._actions = desk, actions
        self._on_show: tuple[Reading | None, str] | None = None
        self.undo, self.note = button("Undo choices"), widgets.HTML()
        self.scale = widgets.Dropdown(options=list(SCALES), description="Amounts in", **FIELD)
        self.decimal = widgets.Dropdown(options=list(MARKS), description="Numbers like", **FIELD)
        self.firm = widgets.Combobox(
            description="Firm in file",
            placeholder="type or choose",
            continuous_update=False,
            **FIELD,
        )
        self.pages = widgets.Text(
            description="Pages", placeholder="others: 3-5, 9", continuous_update=False, **FIELD
        )
        self.pages_used = widgets.HTML()
        self._of_pdf = widgets.HBox([self.pages, self.pages_used])
        self.lines = {item: ItemLine(item) for item in KEY_ITEMS + MORE_ITEMS}
        self.status, self.details = widgets.HTML(), widgets.HTML()
        self.unexplained = widgets.VBox()
        more = widgets.Accordion(
            [widgets.VBox([self.lines[i].box for i in MORE_ITEMS])],
            titles=["More items"],
            layout={"max_width": "890px"},
        )
        self._items = widgets.VBox(
            [*(self.lines[i].box for i in KEY_ITEMS), self.unexplained, more]
        )
        self.box = widgets.VBox(
            [
                widgets.HBox([self.scale, self.decimal, self.firm, self.undo], layout=WRAP),
                self._of_pdf,
                self.note,
                self.status,
                self._items,
                self.details,
            ]
        )
        self._connect()

    @property
    def reading(self) -> Reading:
        if self._desk.opened:
            return self._desk.opened.reading
        return Reading(problem=InputError(self._desk.trouble or "Upload a firm's accounts."))

    @property
    def choices(self) -> Choices:
        return self.reading.choices

    @property
    def statements(self) -> Statements | None:
        return self._desk.need().statements if self.reading.statements else None

    def _connect(self) -> None:
        self._when(self.scale, lambda name: self._set(scale=SCALES[name]))
        self._when(self.decimal, lambda name: self._set(decimal=MARKS[name]))
        self._when(self.firm, self._desk.choose_firm)
        self._when(self.pages, lambda text: self._set(pages=text.strip() or None))
        for item, line in self.lines.items():
            self._when(line.rows, partial(self._choose_row, item), line.note)
            self._when(line.typed, partial(self._type_figure, item), line.note)
        self._actions.on_click(
            self.undo, lambda: self._desk.choose(Choices(firm=self.choices.firm)), self.note
        )

    def _when(
        self,
        control: widgets.Widget,
        action: Callable[[Any], None],
        note: widgets.HTML | None = None,
    ) -> None:
        def act(value: Any) -> None:
            self._on_show = None  # a control whose value is refused must be put back
            action(value)

        self._actions.on_change(control, act, note or self.note)

    def _set(self, **setting: Any) -> None:
        self._desk.choose(replace(self.choices, **setting))

    def _choose_row(self, item: str, name: str) -> None:
        rows = {row: own for row, own in self.choices.rows.items() if own != item and row != name}
        figures = {
            key: figure for key, figure in self.choices.figures.items() if key != (item, LATEST)
        }
        self._set(rows=rows | ({name: item} if name else {}), figures=figures)

    def _explain(self, name: str, ruling: str) -> None:
        rows = {row: own for row, own in self.choices.rows.items() if row != name}
        self._set(rows=rows if ruling == UNDECIDED else rows | {name: ruling})

    def _type_figure(self, item: str, text: str) -> None:
        figures = {
            key: figure for key, figure in self.choices.figures.items() if key != (item, LATEST)
        }
        if text.strip():
            figures[item, LATEST] = amount(text)
        self._set(figures=figures)

    def show(self) -> None:
        """Nothing is drawn again when only an assumption has changed."""
        reading, name = self.reading, self._desk.opened.firm.name if self._desk.opened else ""
        if self._on_show and self._on_show[0] is reading and self._on_show[1] == name:
            return
        self._on_show = reading, name
        self._show_controls()
        self.status.value = self._status()
        self.details.value = self._details()

    def _show_controls(self) -> None:
        reading, choices = self.reading, self.choices
        self.scale.value = _name_of(choices.scale, SCALES)
        self.decimal.value = _name_of(choices.decimal, MARKS)
        firms = listed_firms(self._desk.opened) if self._desk.opened else ()
        self.firm.options, self.firm.value = firms[:2000], choices.firm or ""
        self.firm.layout.display = None if len(firms) > 1 or choices.firm else "none"
        self.undo.disabled = choices == Choices(firm=choices.firm)
        has_rows = any(
            row.values for table in reading.tables if not table.problem for row in table.rows
        )
        self._items.layout.display = None if has_rows else "none"
        self._show_pages()
        names = lasting_names(reading.tables)
        for line in self.lines.values():
            line.show(reading, names)
        questions = [
            self._question(row, names[row], own) for row, own in self._asked(names).items()
        ]
        heading = widgets.HTML("<b>Rows that are not understood</b>")
        self.unexplained.children = [heading, *questions] if questions else []

    def _show_pages(self) -> None:
        tables = [table for table in self.reading.tables if table.notes]
        rows = [row for f in self.reading.figures.values() for row in f.rows] if tables else []
        used = sorted({int(n) for row in rows for n in re.findall(r", page (\d+)", row.where)})
        files = self._desk.opened.files if self._desk.opened else ()
        is_pdf = tables or any(path.suffix.lower() == ".pdf" for path in files)
        self._of_pdf.layout.display = None if is_pdf or self.choices.pages else "none"
        self.pages.value = self.choices.pages or ""
        self.pages_used.value = f"Pages used: {', '.join(map(str, used)) or 'none'}"

    def _asked(self, names: Mapping[Row, str]) -> dict[Row, list[str]]:
        """The rows to ask about, answered or not, with the items that each may be a part of."""
        asked: dict[Row, list[str]] = {}
        for question in self.reading.questions:
            if question.item != "ebit":  # its doubt asks for the figure
                asked.setdefault(question.node.row, []).append(question.item)
        for doubt in self.statements.evidence.doubts_of_reader if self.statements else ():
            if isinstance(doubt, Dropped):
                asked |= {row: [doubt.about] for row in doubt.rows}
        for row, name in names.items():
            ruling = self.choices.rows.get(name, UNDECIDED)
            if ruling[:1] in ("", "+"):
                asked[row] = [ruling[1:]] if ruling else PARTS_OF
        return {row: asked[row] for row in names if row in asked}

    def _question(self, row: Row, name: str, items: Sequence[str]) -> widgets.Widget:
        parts = [(f"part of {LABELS[i].lower()}", f"+{i}") for i in items]
        options = {"not decided": UNDECIDED, **dict(parts), "not that": ""}
        ruling = self.choices.rows.get(name, UNDECIDED)
        answer = widgets.Dropdown(
            options=list(options.items()),
            value=ruling if ruling in options.values() else UNDECIDED,
            layout={"flex": "0 0 200px"},
        )
        self._when(answer, partial(self._explain, name))
        box = widgets.HBox([answer, widgets.HTML(compact(escape(described(row))))])
        return box.add_class("coclib-unexplained")

    def _status(self) -> str:
        firm, problem = self.statements, self.reading.problem
        if firm is None:
            text = problem.doubt.on_screen() if isinstance(problem, Unclear) else str(problem)
            return compact(message("Not read.", text, COLOURS["red"]).html)
        year, doubts = firm.years[-1], firm.evidence.doubts
        summary = (
            f"Accounts of {firm.years[0]} to {year}. Below are the figures for {year}, in "
            f"{firm.currency or 'whole units'}. {STATES}"
        )
        states = {state for state, _ in key_proofs(firm).values()}
        colour = "green" if Proof.PROVED in states and not doubts else "grey"
        cards = [message(f"{firm.name.removesuffix('.')}.", summary, COLOURS[colour])]
        cards += [message("Check this.", doubt.on_screen(), COLOURS["orange"]) for doubt in doubts]
        return compact("".join(card.html for card in cards))

    def _details(self) -> str:
        firm = self.statements
        if firm is None:
            return ""
        notes = "\n".join(note.text for note in firm.evidence.notes)
        rows = firm.sources.sort_values("item", key=lambda items: items == "", kind="stable").head(
            500
        )
        origins = Table(["Where", "Label", "Became", "Note"], rows.to_numpy().tolist())
        folded = {"All years": firm.show(years=6), "What became of each row": origins}
        html = "".join(
            f"<details><summary>{title}</summary>{table._repr_html_()}</details>"
            for title, table in folded.items()
        )
        html += "".join(f"<small>{escape(note)}</small><br>" for note in notes.strip().splitlines())
        if self.choices != Choices():
            html += "Save your choices: " + download_links(
                {"choices.toml": self.choices.to_toml().encode()}
            )
        return compact(html)


def _name_of(value: object, options: Mapping[str, object]) -> str | None:
    return next((name for name, option in options.items() if option == value), None)

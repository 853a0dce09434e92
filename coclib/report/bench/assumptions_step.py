"""Step 2 of the workbench: a control for every assumption, the main ones beside the chart."""

from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import ipywidgets as widgets

from coclib._checks import InputError
from coclib.appraisal.inputs import KEYS
from coclib.report.bench.current_firm import Desk
from coclib.report.bench.fields import Attachment, Field
from coclib.report.bench.small_widgets import Actions, Confirmed, button, compact, download_links
from coclib.report.own.plan_template import write_template

GROUPS = {  # by the first of their assumptions, in the order of declaration
    "country": "Currency, dates and listing",
    "plan": "Your plan, scenarios and comparables",
    "risk_free": "The rate",
    "ebit_margin": "Profit, the owner's pay and growth",
    "multiple": "A multiple, default and closing",
    "cash": "Cash, debt and other claims",
    "stake": "A stake",
    "correlation": "Cross-checks and exchange rates",
}
ATTACHMENTS = {
    "plan": (KEYS["plan"].label, "Fill in the template. It explains how to add scenarios."),
    "peers": (
        KEYS["peers"].label,
        "A row for each firm. Listed: name, beta, debt to equity. Sold: name, EBITDA, price.",
    ),
    "tables": ("Your own market tables", "CSV files, as coclib report --write-tables writes."),
}
ADVICE = (
    "An empty box takes the default, which is shown in grey. Rates are in percent. Amounts are in "
    "whole units, such as 40,000 or 40k."
)


class AssumptionsPanel:
    def __init__(
        self,
        desk: Desk,
        actions: Actions,
        main: Mapping[str, widgets.Widget],
        picture: widgets.Widget,
    ) -> None:
        """``main`` holds the explorer's sliders and menus."""
        self._desk, self._offered = desk, desk.opened
        self.files = {k: Attachment(k, *texts, desk, actions) for k, texts in ATTACHMENTS.items()}
        self.fields = {k: Field(k, desk, actions, main.get(k)) for k in KEYS if k not in self.files}
        self.template, self.link = button("Download the template"), widgets.HTML()
        self.files["plan"].box.children += (widgets.HBox([self.template]), self.link)
        self.reset = Confirmed(
            "Reset assumptions",
            "Reset them",
            lambda: "Put all of this firm's back to the defaults?",
        )
        note = widgets.HTML()
        actions.on_click(self.template, self._offer_template, self.files["plan"].note)
        actions.on_click(self.reset.yes, lambda: desk.change(values={}, sources={}), note)

        menus = [self.fields[key].box for key in ("country", "industry", "basis")]
        sliders = [key for key, widget in main.items() if not isinstance(widget, widgets.Dropdown)]
        left = widgets.VBox([self.fields[key].box for key in sliders], layout={"flex": "none"})
        groups = self._groups(placed=[*menus, *left.children])
        self.box = widgets.VBox(
            [
                widgets.HTML(compact(ADVICE)),
                _wrapped(menus),
                _wrapped([left, picture]),
                widgets.Accordion([_wrapped(g) for g in groups.values()], titles=list(groups)),
                _wrapped([self.reset.button, self.reset.asking]),
                note,
            ]
        )

    def show(self) -> None:
        for field in self.fields.values():
            field.show()
        for attachment in self.files.values():
            attachment.show()
        self.reset.close()
        self.reset.button.disabled = not (self._desk.opened and self._desk.opened.firm.values)
        self.template.disabled = self._desk.valued.inputs is None
        if self._desk.opened is not self._offered:
            self.link.value, self._offered = "", None

    def _groups(self, placed: list[widgets.Widget]) -> dict[str, list[widgets.Widget]]:
        groups: dict[str, list[widgets.Widget]] = {title: [] for title in GROUPS.values()}
        title = ""
        for key in KEYS:
            title = GROUPS.get(key, title)
            if key in self.fields and self.fields[key].box not in placed:
                groups[title].append(self.fields[key].box)
        groups[GROUPS["plan"]] += [attachment.box for attachment in self.files.values()]
        return groups

    def _offer_template(self) -> None:
        if (inputs := self._desk.valued.inputs) is None:
            raise InputError(self._desk.valued.problem)
        with TemporaryDirectory() as folder:
            write_template(inputs, path := Path(folder) / "plan.xlsx")
            self.link.value = "Click to save: " + download_links({path.name: path.read_bytes()})
        self._offered = self._desk.opened


def _wrapped(boxes: list[widgets.Widget]) -> widgets.HBox:
    return widgets.HBox(boxes, layout={"flex_flow": "row wrap"})

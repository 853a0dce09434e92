"""The control for one assumption, made from its declaration."""

from collections.abc import Sequence
from html import escape
from typing import Any

import ipywidgets as widgets

from coclib._checks import InputError
from coclib._display import NO_MATHS
from coclib._files.text import within_limit
from coclib.appraisal.assumption import FLAG
from coclib.appraisal.conflicts import replaced
from coclib.appraisal.inputs import ANCHORS, KEYS
from coclib.report.bench.assumption_text import as_text, value_of
from coclib.report.bench.current_firm import Desk, waiting
from coclib.report.bench.small_widgets import WRAP, Actions, button
from coclib.report.firm_file import File

WORDS: dict[Any, str] = {True: "Yes", False: "No"}
WORDS.update(ANCHORS)


class Field:
    """A label, a box or a menu, and a line on where the default comes from."""

    def __init__(
        self, key: str, desk: Desk, actions: Actions, given: widgets.Widget | None = None
    ) -> None:
        """``given`` is a slider to stand beside the box, or a menu that is connected already."""
        self.key, self._desk = key, desk
        kind, label = KEYS[key].kind, KEYS[key].label
        self.hint, self.note = widgets.HTML(), widgets.HTML()
        self._is_ours = not isinstance(given, widgets.Dropdown)
        row = [given] if given else []
        if not self._is_ours:
            self.control: Any = given
        elif options := (True, False) if kind is FLAG else kind.options:
            named = [(WORDS.get(option, option), option) for option in options]
            row.append(widgets.Dropdown(options=[("Default", None), *named]))
            actions.on_change(row[-1], lambda value: desk.assume({key: value}), self.note)
        else:
            row.append(widgets.Text(continuous_update=False))
            actions.on_change(row[-1], self._typed, self.note)
        self.control = row[-1]
        self.control.tooltip = label
        for widget in row:
            widget.layout = {"flex": "1 1 0", "width": "auto", "min_width": "0"}
        if row[1:]:
            self.control.layout.flex = "0 0 72px"
        self.box = _framed(key, label, [widgets.HBox(row), self.hint, self.note])

    def show(self) -> None:
        opened, inputs = self._desk.opened, self._desk.valued.inputs
        values = opened.firm.values if opened else {}
        default, hint, other = "", "", None
        if partner := waiting(values).get(self.key):
            hint = f"Kept. Now fill in “{KEYS[partner].label}”."
        elif opened and self.key in values:
            hint = opened.firm.sources.get(self.key, "Given by you")
        elif inputs and (other := replaced(inputs).get(self.key)):
            hint = f"“{KEYS[other].label}” takes its place"
        elif inputs:
            default, hint = self._default()
        self.hint.value, self.control.disabled = _small(hint), opened is None or bool(other)
        if isinstance(self.control, widgets.Text):
            self.control.value = as_text(self.key, values.get(self.key))
            self.control.placeholder = default or "\u200b"
        elif self._is_ours:
            self.control.value = values.get(self.key)

    def _typed(self, text: str) -> None:
        self._desk.assume({self.key: value_of(self.key, text)})

    def _default(self) -> tuple[str, str]:
        """The default and its origin. A menu has no grey text, so the origin names the default."""
        inputs = self._desk.valued.inputs
        assert inputs
        try:
            value, origin = getattr(inputs, self.key), str(inputs.origin(self.key))
        except InputError as error:
            return "", str(error)
        if isinstance(self.control, widgets.Text):
            return as_text(self.key, value, rounded=True), origin
        is_named = self._is_ours or self.control.index == 0 and self.key in ("country", "sector")
        return "", f"{WORDS.get(value, value)}. {origin}" if is_named else origin


class Attachment:
    """The control for an assumption that is a file: the plan, the comparables or market tables."""

    def __init__(self, key: str, label: str, advice: str, desk: Desk, actions: Actions) -> None:
        self.key, self._advice, self._desk = key, advice, desk
        self.upload = widgets.FileUpload(multiple=key == "tables", layout={"width": "120px"})
        self.drop, self.hint, self.note = button("Remove"), widgets.HTML(), widgets.HTML()
        row = widgets.HBox([self.upload, self.drop], layout=WRAP)
        self.box = _framed(key, label, [row, self.hint, self.note])
        actions.on_upload(self.upload, self._take, self.note)
        actions.on_click(self.drop, lambda: desk.change(**{key: ()}), self.note)

    def show(self) -> None:
        opened = self._desk.opened
        names = ", ".join(file.name for file in getattr(opened.firm, self.key)) if opened else ""
        self.hint.value = _small(f"In use: {names}" if names else self._advice)
        self.upload.disabled, self.drop.disabled = opened is None, not names

    def _take(self, files: Sequence[File]) -> None:
        for file in files:
            within_limit(file.name, file.content)
        self._desk.change(**{self.key: tuple(files)})


def _framed(key: str, label: str, parts: Sequence[widgets.Widget]) -> widgets.VBox:
    box = widgets.VBox([widgets.HTML(escape(label)), *parts])
    box.layout = {"width": "262px", "margin": "4px 12px 4px 0", "flex": "none"}
    return box.add_class("coclib-field").add_class(f"coclib-field-{key}")


def _small(text: str) -> str:
    style = 'style="color:var(--jp-ui-font-color2)"'
    return f"<small {NO_MATHS} {style}>{escape(text)}</small>" if text else ""

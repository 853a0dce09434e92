"""Small pieces of the workbench's screen, and how its controls act."""

import base64
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from html import escape
from typing import Any

import ipywidgets as widgets

from coclib._checks import InputError
from coclib._display import NO_MATHS
from coclib._files.remarks import Unclear
from coclib.classroom.cards import message
from coclib.classroom.scene import COLOURS
from coclib.report.bench.assumption_text import in_words
from coclib.report.firm_file import File, plain_name

STYLE = """<style>
.coclib-bench {max-width: 980px}
.coclib-bench .coclib-stale {display: none}
.coclib-bench .widget-html:has(> .widget-html-content:empty) {display: none}
.coclib-bench .widget-html-content {min-width: 0; overflow-wrap: break-word}
.coclib-bench .widget-box {overflow: visible}
.coclib-bench .coclib-field .widget-html-content {line-height: 1.25}
.coclib-bench input::placeholder {color: var(--jp-ui-font-color2); font-style: italic}
.coclib-bench .jupyter-widget-Collapse-contents {padding: 8px}
</style>"""
WRAP = {"flex_flow": "row wrap", "align_items": "center"}


class Actions:
    """Runs what a control asks for, says beside it if that was refused, and shows what is kept."""

    def __init__(self, redraw: Callable[[], None]) -> None:
        self._redraw, self._is_showing = redraw, False
        self._last_note = widgets.HTML()

    @contextmanager
    def showing(self) -> Iterator[None]:
        """Meanwhile the controls are set by code, and ask for nothing."""
        before, self._is_showing = self._is_showing, True
        try:
            yield
        finally:
            self._is_showing = before

    def attempt(self, action: Callable[[], str | None], note: widgets.HTML) -> None:
        """An error raised in a widget's callback would reach only the log, so each is shown."""
        self._last_note.value, self._last_note = "", note
        try:
            with warnings.catch_warnings(action="ignore"):  # the screen shows doubts in their place
                said = action()
        except Exception as error:
            text = error.doubt.on_screen() if isinstance(error, Unclear) else str(error)
            if not isinstance(error, InputError | OSError):
                text = f"coclib failed ({type(error).__name__}: {text})."
            note.value = compact(message("Not done.", in_words(text), COLOURS["red"]).html)
        else:
            note.value = compact(message("", said, COLOURS["grey"]).html) if said else ""

    def on_change(
        self, control: widgets.Widget, action: Callable[[Any], str | None], note: widgets.HTML
    ) -> None:
        control.observe(lambda change: self._run(lambda: action(change["new"]), note), "value")

    def on_click(
        self, button: widgets.Button, action: Callable[[], str | None], note: widgets.HTML
    ) -> None:
        button.on_click(lambda _: self._run(action, note))

    def on_upload(
        self, upload: widgets.FileUpload, action: Callable[[list[File]], Any], note: widgets.HTML
    ) -> None:
        def take(given: list[dict[str, Any]]) -> Any:
            files = [File(plain_name(file["name"]), bytes(file["content"])) for file in given]
            with self.showing():
                upload.value = ()  # so that the same file can be chosen again
            return action(files) if files else None

        self.on_change(upload, take, note)

    def _run(self, action: Callable[[], str | None], note: widgets.HTML) -> None:
        if not self._is_showing:
            self.attempt(action, note)
            self._redraw()


class Confirmed:
    """A button that asks once. ``yes`` is the one to act on."""

    def __init__(self, label: str, yes: str, question: Callable[[], str]) -> None:
        self.button, self.yes = button(label), button(yes, button_style="danger")
        text, no = widgets.HTML(), button("Cancel")
        self.asking = widgets.HBox([text, self.yes, no], layout=WRAP | {"display": "none"})

        def ask(_: object) -> None:
            text.value, self.asking.layout.display = compact(escape(question())), None

        self.button.on_click(ask)
        no.on_click(lambda _: self.close())

    def close(self) -> None:
        self.asking.layout.display = "none"


def button(label: str, **options: Any) -> widgets.Button:
    return widgets.Button(description=label, layout={"width": "auto", "flex": "none"}, **options)


def heading(text: str) -> widgets.HTML:
    return widgets.HTML(f'<h3 style="margin:14px 0 2px">{escape(text)}</h3>')


def compact(html: str) -> str:
    return f'<div {NO_MATHS} style="line-height:1.35;max-width:900px;overflow-x:auto">{html}</div>'


def download_links(files: Mapping[str, bytes]) -> str:
    return "".join(
        f'<a {NO_MATHS} download="{escape(name)}" '
        'style="margin-right:18px;color:#0072B2;text-decoration:underline" '
        f'href="data:application/octet-stream;base64,{base64.b64encode(content).decode()}">'
        f"{escape(name)}</a> "
        for name, content in files.items()
    )

"""Exercises and questions as they appear in a notebook: with a box to answer in, and buttons."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from html import escape
from typing import Any

import ipywidgets as widgets

from coclib._display import NO_MATHS
from coclib._jupyter import MARKER, WIDGET_VIEW
from coclib._progress import Progress, Work
from coclib.classroom.cards import Card, Feedback, as_sentence, message
from coclib.classroom.exercise import Exercise
from coclib.classroom.judgement import Judgement
from coclib.classroom.scene import COLOURS

Bundle = tuple[dict[str, Any], dict[str, Any]]
# Each exercise as it was last shown, whatever has become of the ID since.
ON_SCREEN: dict[tuple[str, int], Exercise] = {}
LATE_KEYS = 1.0  # seconds by which the last keys typed may reach Python after Enter does
WRAPPING = """<style>
.coclib-choices .widget-radio-box label {height: auto; line-height: 1.35; margin: 3px 0; white-space: normal}
.coclib-choices .widget-radio-box input {float: none; height: auto; margin: 0 6px 0 0}
.coclib-choices label {display: flex; flex-direction: row-reverse; justify-content: flex-end}
</style>"""


def live(still: Card, box: widgets.Widget) -> Bundle:
    """The widget; and what is stored in its place, for a notebook that has not been run."""
    view = box._repr_mimebundle_()[WIDGET_VIEW]
    return {"text/plain": still.text, "text/html": still.html, WIDGET_VIEW: view}, {MARKER: {}}


def _button(label: str, act: Callable[[], None], style: str = "") -> widgets.Button:
    button = widgets.Button(description=label, button_style=style, layout={"width": "auto"})
    button.on_click(lambda _: act())
    return button


def on_enter(box: widgets.Text, act: Callable[[], None]) -> None:
    box.on_msg(lambda _, content, __: act() if content.get("event") == "submit" else None)


@dataclass(frozen=True)
class Kept:
    """The place in the record for one student's work on one exercise."""

    progress: Progress | None
    student_id: str
    code: str
    question: str

    def earlier(self) -> Work:
        """An answer to another question, such as the web book's other numbers, has no verdict here."""
        works = self.progress.work(self.student_id) if self.progress else {}
        work = works.get(self.code, Work())
        return work if work.question == self.question else replace(work, verdict="")

    def keep(self, answer: object, feedback: Feedback | None = None) -> None:
        work = Work(self.question, str(answer))
        if feedback is not None:
            if feedback.status == "unanswered":
                return
            work = replace(work, verdict=repr(feedback), solved=feedback.correct)
        if self.progress:
            self.progress.keep(self.student_id, self.code, work)


@dataclass(frozen=True, repr=False)
class AskedExercise(Exercise):
    """An exercise within its notebook. An answer is judged against the question on screen."""

    _notebook: str = ""
    _progress: Progress | None = field(default=None, compare=False)
    _is_away: bool = False  # it is asked in another notebook, and so goes by its whole code

    @property
    def label(self) -> str:
        return self.code if self._is_away else str(self.number)

    @property
    def code(self) -> str:
        return f"{self._notebook}-{self.number}"

    def for_student(self, student_id: object) -> Exercise:
        own = {name: getattr(self, name) for name in Exercise.__dataclass_fields__}
        return Exercise(**own).for_student(student_id)

    def _shown(self) -> Exercise:
        return ON_SCREEN.get((self._notebook, self.number), self)

    def check(self, answer: Any = None) -> Feedback:
        shown = self._shown()
        feedback = Exercise.check(shown, answer)
        if feedback.status in ("correct", "wrong"):
            self._kept(shown).keep(answer, feedback)
        return feedback

    def solution(self) -> Card:
        return Exercise.solution(self._shown())

    def _kept(self, shown: Exercise) -> Kept:
        return Kept(self._progress, shown.student_id, self.code, repr(shown))

    def check_typed(self, text: str) -> Feedback:
        return self.key.check_typed(text)

    def _box(self) -> widgets.VBox:
        kept = self._kept(self)
        earlier = kept.earlier()
        typed = widgets.Text(earlier.answer, placeholder="A number, or arithmetic")
        typed.layout = {"flex": "1 1 14em", "max_width": "28em", "width": "auto"}
        reply = widgets.HTML(self.check_typed(typed.value)._repr_html_() if earlier.verdict else "")

        checked_at = -math.inf

        def judge() -> None:
            feedback = self.check_typed(typed.value)
            reply.value = feedback._repr_html_()
            kept.keep(typed.value, feedback)

        def check() -> None:
            nonlocal checked_at
            judge()
            checked_at = time.monotonic()

        def changed(_: object) -> None:
            if typed.value and time.monotonic() - checked_at < LATE_KEYS:
                judge()
            else:
                reply.value = ""
                kept.keep(typed.value)

        typed.observe(changed, names="value")
        on_enter(typed, check)
        buttons = [
            _button("Check", check, "primary"),
            _button("Hint", lambda: setattr(reply, "value", self.hint().html)),
            _button("Solution", lambda: setattr(reply, "value", Exercise.solution(self).html)),
        ]
        row = widgets.HBox([typed, *buttons], layout={"flex_flow": "row wrap"})
        return widgets.VBox([widgets.HTML(self._repr_html_()), row, reply]).add_class(
            "coclib-exercise"
        )

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        ON_SCREEN[self._notebook, self.number] = self
        return live(Card(self._repr_html_(), repr(self)), self._box())


@dataclass(frozen=True, repr=False)
class AskedJudgement:
    judgement: Judgement
    letter: str
    _notebook: str = ""
    _progress: Progress | None = None
    _student_id: str = ""
    _is_away: bool = False

    def check(self, choice: str | None) -> Feedback:
        feedback = self.judgement.check(choice)
        self._kept.keep(choice, feedback)
        return feedback

    @property
    def code(self) -> str:
        return f"{self._notebook}-{self.letter}"

    @property
    def heading(self) -> str:
        label = self.code if self._is_away else self.letter
        return f"Question {label}. {as_sentence(self.judgement.title)}"

    @property
    def _kept(self) -> Kept:
        return Kept(self._progress, self._student_id, self.code, self.card().text)

    def card(self) -> Card:
        return message(self.heading, self.judgement.question, COLOURS["blue"])

    def __repr__(self) -> str:
        return "\n- ".join([self.card().text, *self.judgement.choices])

    def _box(self) -> widgets.VBox:
        earlier, options = self._kept.earlier(), self.judgement.choices
        chosen = earlier.answer if earlier.answer in options else None
        choices = widgets.RadioButtons(options=options, value=chosen, layout={"width": "auto"})
        was_checked = chosen and earlier.verdict
        reply = widgets.HTML(self.judgement.check(chosen)._repr_html_() if was_checked else "")

        def changed(_: object) -> None:
            reply.value = ""
            self._kept.keep(choices.value)

        choices.observe(changed, names="value")
        check = _button(
            "Check",
            lambda: setattr(reply, "value", self.check(choices.value)._repr_html_()),
            "primary",
        )
        parts = [
            widgets.HTML(self.card().html + WRAPPING),
            choices.add_class("coclib-choices"),
        ]
        return widgets.VBox([*parts, widgets.HBox([check]), reply]).add_class("coclib-exercise")

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        listed = "".join(f"<li>{escape(choice)}</li>" for choice in self.judgement.choices)
        return live(
            Card(f"{self.card().html}<ul {NO_MATHS}>{listed}</ul>", repr(self)), self._box()
        )

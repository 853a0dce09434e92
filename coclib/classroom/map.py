"""The box for the student's ID, what they have solved so far, and the means to take it along."""

from base64 import b64encode
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from coclib._checks import InputError
from coclib._display import Table
from coclib._progress import Progress, Work, course_around
from coclib.classroom.boxes import Bundle, live
from coclib.classroom.cards import message
from coclib.classroom.notebook import course_exercises, load_exercises
from coclib.classroom.scene import COLOURS

SAVED = "Run a notebook again, and its exercises will have your own numbers."
NOT_SAVED = (
    'This folder cannot be written to. Add student_id="..." to start_lecture in each notebook.'
)


class CourseMap:
    """Made by `course_map`."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._keys = {}
        for name, path in course_exercises().items():
            exercises = load_exercises(path)
            self._keys[name] = [*map(str, exercises), *exercises.questions]
        self._id = widgets.Text(progress.student_id, description="Your ID")
        self._id.observe(lambda _: self._save(), names="value")
        self._reply, self._solved = widgets.HTML(), widgets.HTML()
        wide = {"width": "auto"}
        refresh = widgets.Button(description="Update", icon="refresh", layout=wide)
        refresh.on_click(lambda _: self._count())
        self._take = widgets.Button(description="Take my work along", icon="download", layout=wide)
        self._take.on_click(lambda _: self._offer())
        self._bring = widgets.FileUpload(description="Bring it back", accept=".json", layout=wide)
        self._bring.observe(lambda _: self._bring_back(), names="value")
        self._count()
        controls = [self._id, refresh, self._take, self._bring]
        row = widgets.HBox(controls, layout={"flex_flow": "row wrap"})
        self._box = widgets.VBox([row, self._reply, self._solved])

    def _say(self, is_saved: bool, text: str) -> None:
        said = ("Saved.", text, "green") if is_saved else ("Not saved.", NOT_SAVED, "orange")
        self._reply.value = message(*said[:2], COLOURS[said[2]]).html
        self._count()

    def _save(self) -> None:
        self._say(self._progress.set_student_id(self._id.value.strip()), SAVED)

    def _offer(self) -> None:
        """The link is made afresh at each press, so that it holds the latest answers."""
        address = f"data:application/json;base64,{b64encode(self._progress.as_file()).decode()}"
        self._reply.value = (
            f'<a download="coclib-progress.json" href="{address}" style="text-decoration:underline">'
            "Download coclib-progress.json</a>, and keep it. It holds your ID and every answer so far."
        )

    def _bring_back(self) -> None:
        for file in self._bring.value:
            try:
                is_saved = self._progress.bring_back(file["name"], bytes(file["content"]))
            except InputError as error:
                self._reply.value = message("Not done.", str(error), COLOURS["red"]).html
            else:
                self._id.value = self._progress.student_id
                self._say(is_saved, "Your answers are back. Open a lecture to see them.")
        self._bring.value = ()  # so that the same file can be chosen again

    def _count(self) -> None:
        rows, works = [], self._progress.work(self._id.value)
        for name, keys in self._keys.items():
            solved = [key for key in keys if works.get(f"{name}-{key}", Work()).solved]
            marks = [f"{key} ✓" if key in solved else key for key in keys]
            label = f"Lecture {name}" if name.isdigit() else name.replace("_", " ").capitalize()
            rows.append([label, f"{len(solved)} of {len(keys)}", ", ".join(marks)])
        self._solved.value = Table(["", "Solved", "Exercises and questions"], rows)._repr_html_()

    def __repr__(self) -> str:
        return "Your ID and your progress appear here once the notebook has been run."

    def _repr_mimebundle_(self, **_: Any) -> Bundle:
        return live(message("", repr(self), COLOURS["grey"]), self._box)


def course_map() -> CourseMap:
    """A box for the student's ID, which holds for the whole course, and what they have solved.

    It is at the end of Lecture 00.

    Examples
    --------
    >>> course_map()
    Your ID and your progress appear here once the notebook has been run.
    """
    return CourseMap(Progress(course_around(Path.cwd())))

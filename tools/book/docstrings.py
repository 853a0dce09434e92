"""A Sphinx extension for docstrings that are written as plain text."""

import inspect
import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

BEFORE_NAPOLEON = 400
ARGUMENT = re.compile(r"\**\w+(, \**\w+)*( ?:.*)?")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _rewrite, priority=BEFORE_NAPOLEON)
    app.connect("doctree-read", _set_dashes)
    return {"parallel_read_safe": True}


def _set_dashes(app: Sphinx, doctree: nodes.document) -> None:
    """Sphinx puts two hyphens after an argument, and leaves them to smart quotes, which are off."""
    for field in doctree.findall(nodes.field_body):
        for text in list(field.findall(nodes.Text)):
            if " -- " in text:
                text.parent.replace(text, nodes.Text(text.replace(" -- ", " – ", 1)))


def _rewrite(app: Sphinx, kind: str, name: str, item: Any, options: Any, lines: list[str]) -> None:
    result = result_of(item)
    if result and (short := result.rpartition(".")[2]) in lines:  # its line under "Returns"
        lines[lines.index(short)] = f":class:`~{result}`"
    lines[:] = _marked_up(lines)


def result_of(function: Any) -> str:
    """The full name of the class that a function returns, if the class lists its attributes.

    A class with parameters is left out: users make those themselves, so it has an entry already.
    """
    kind = function.__annotations__.get("return") if inspect.isfunction(function) else None
    if isinstance(kind, str):
        kind = getattr(inspect.getmodule(function), kind, None)
    if not inspect.isclass(kind) or not kind.__module__.startswith("coclib"):
        return ""
    sections = (inspect.getdoc(kind) or "").splitlines()
    is_result = "Attributes" in sections and "Parameters" not in sections
    return f"{kind.__module__}.{kind.__name__}" if is_result else ""


def _marked_up(lines: list[str]) -> list[str]:
    """An indented paragraph is an equation, shown as typed. Prose ends a list of arguments."""
    marked: list[str] = []
    last_text = ""
    for line in lines:
        opens_paragraph = bool(line) and marked[-1:] == [""]
        if opens_paragraph and line.startswith(" "):
            if not last_text.startswith(" ") and not last_text.endswith("::"):
                marked += ["::", ""]
        elif opens_paragraph and last_text.startswith(" ") and not ARGUMENT.fullmatch(line):
            marked.append("")  # for Napoleon, two empty lines end a section
        marked.append(line)
        last_text = line or last_text
    return marked

"""A Sphinx extension for docstrings that are written as plain text."""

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
            if text == " -- ":
                text.parent.replace(text, nodes.Text(" – "))


def _rewrite(app: Sphinx, kind: str, name: str, item: Any, options: Any, lines: list[str]) -> None:
    lines[:] = _marked_up(lines)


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

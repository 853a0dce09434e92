"""A Sphinx extension: in a docstring, an indented paragraph is an equation, shown as typed."""

from typing import Any

from sphinx.application import Sphinx

BEFORE_NAPOLEON = 400


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _rewrite, priority=BEFORE_NAPOLEON)
    return {"parallel_read_safe": True}


def _rewrite(app: Sphinx, kind: str, name: str, item: Any, options: Any, lines: list[str]) -> None:
    lines[:] = with_equations(lines)


def with_equations(lines: list[str]) -> list[str]:
    marked: list[str] = []
    last_text = ""
    for line in lines:
        opens_block = line.startswith(" ") and marked[-1:] == [""] and not last_text.startswith(" ")
        if opens_block and not last_text.endswith("::"):
            marked += ["::", ""]
        marked.append(line)
        last_text = line or last_text
    return marked

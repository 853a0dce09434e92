"""Run a notebook inside this process, so that its explorers and exercises can be handled."""

import ast
import contextlib
import io
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from unittest import mock

import nbformat

from coclib import RangeWarning
from coclib.classroom.explorer import Explorer


@dataclass(frozen=True)
class Run:
    shown: dict[int, Any]  # by the cell's place. A workbench counts as its explorer
    variables: dict[str, Any]  # after the last cell

    @property
    def explorers(self) -> list[Explorer]:
        return [shown for shown in self.shown.values() if isinstance(shown, Explorer)]


def run(path: Path) -> Run:
    namespace: dict[str, Any] = {"__name__": "__main__"}
    found = {}
    with (
        contextlib.chdir(path.parent),
        # A workbench must neither show nor change the firms that are kept beside the notebook.
        mock.patch("coclib.report.bench.kept_firms.FOLDER", tempfile.mkdtemp(prefix="coclib-")),
        contextlib.redirect_stdout(io.StringIO()),
        warnings.catch_warnings(action="ignore", category=RangeWarning),
    ):
        for place, cell in enumerate(nbformat.read(path, as_version=4).cells):
            if cell.cell_type != "code":
                continue
            tree = ast.parse(cell.source)
            last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
            exec(compile(tree, path.name, "exec"), namespace)
            if isinstance(last, ast.Expr):
                shown = eval(compile(ast.Expression(last.value), path.name, "eval"), namespace)
                found[place] = getattr(shown, "explorer", shown)
    return Run(found, namespace)

"""The notebooks, and a way to run one inside this process so that its explorers can be moved."""

import ast
import contextlib
import io
import warnings
from pathlib import Path

import nbformat

from coclib import RangeWarning
from coclib.classroom.explorer import Explorer

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted(ROOT.glob("lectures/*.ipynb")) + sorted(ROOT.glob("casebook/*.ipynb"))


def cells(path, kind):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == kind]


def explorers_of(path):
    namespace, found = {"__name__": "__main__"}, []
    with (
        contextlib.chdir(path.parent),
        contextlib.redirect_stdout(io.StringIO()),
        warnings.catch_warnings(action="ignore", category=RangeWarning),
    ):
        for cell in cells(path, "code"):
            tree = ast.parse(cell.source)
            last = tree.body.pop() if isinstance(tree.body[-1], ast.Expr) else None
            exec(compile(tree, path.name, "exec"), namespace)
            shown = last and eval(compile(ast.Expression(last.value), path.name, "eval"), namespace)
            if isinstance(explorer := getattr(shown, "explorer", shown), Explorer):
                found.append(explorer)
    return found

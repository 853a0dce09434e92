"""Everything that a release offers by name, and whether a later one still does.

To record a release, unpack it with `git archive` and run, in its folder:

    PYTHONPATH=. python -P PATH/TO/tests/public_names.py > names.json

A result's class has no public name, so its members are listed under the call that returns it, as in
`coclib.report.make_report().save`.
"""

import argparse
import ast
import importlib
import inspect
import json
import pkgutil
import re
import sys
from functools import cache
from inspect import Parameter
from pathlib import Path
from types import SimpleNamespace

import coclib
from coclib.classroom.notebook import exercise_files, load_exercises
from coclib.cli import _parser

OPERATORS = {"__call__", "__contains__", "__float__", "__getitem__", "__iter__", "__len__"}
BY_PLACE = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
BY_NAME = (Parameter.POSITIONAL_OR_KEYWORD, Parameter.KEYWORD_ONLY)
STARRED = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def offered():
    root = Path(coclib.__file__).parents[1]
    tables = {path.stem: "" for path in sorted(root.glob("coclib/tables/*.csv"))}
    return {
        "library": dict(sorted(library())),
        "command": dict(options(_parser(), "coclib")),
        "exercises": dict(exercises(root)),
        "tables": tables,
    }


def library():
    """Each name with its arguments, or with "" if it is not called."""
    inner = [f"coclib.{m.name}" for m in pkgutil.iter_modules(coclib.__path__) if m.ispkg]
    public = {
        f"{package.__name__}.{name}": getattr(package, name)
        for package in map(importlib.import_module, ["coclib", *inner])
        for name in getattr(package, "__all__", [])
    }
    classes = [found for found in public.values() if inspect.isclass(found)]
    for name, found in public.items():
        yield from described(name, found, classes)
        if inspect.isclass(found):
            yield from members(name, found, classes)


def described(name, found, listed):
    """A function, class, property or constant, and the members of what it gives."""
    is_called = callable(found) and not (inspect.isclass(found) and issubclass(found, Exception))
    yield name, arguments(found) if is_called else ""
    function = getattr(found, "fget", getattr(found, "func", found))
    if inspect.isroutine(function):
        gives = function.__annotations__.get("return")
        yield from results(f"{name}()" if is_called else name, gives, function, listed)


def results(name, annotation, owner, listed):
    """The members of each class of ours in an annotation, unless they are listed already."""
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    for dotted in re.findall(r"[\w.]+", text):
        module, _, last = dotted.rpartition(".")
        module = module or imports_of(owner.__module__).get(last, owner.__module__)
        if not module.startswith("coclib"):
            continue
        found = getattr(importlib.import_module(module), last, None)
        if is_ours(found) and found not in listed:
            yield from members(name, found, [*listed, found])


@cache
def imports_of(module):
    """Where each name comes from. It is read from the source, since some are imported late."""
    nodes = ast.walk(ast.parse(inspect.getsource(sys.modules[module])))
    return {a.name: n.module for n in nodes if isinstance(n, ast.ImportFrom) for a in n.names}


def is_ours(found):
    return inspect.isclass(found) and found.__module__.startswith("coclib")


def members(name, kind, listed):
    for base in filter(is_ours, reversed(kind.__mro__)):
        fields = dict.fromkeys(assigned_to_self(base)) | inspect.get_annotations(base)
        for member in {*fields, *vars(base)}:
            if member.startswith("_") and member not in OPERATORS:
                continue
            if member in fields:
                yield f"{name}.{member}", ""
                yield from results(f"{name}.{member}", fields[member], base, listed)
                continue
            found = getattr(base, member)
            if inspect.isfunction(vars(base)[member]):
                found = found.__get__(base)  # bound, so that `self` is left out
            yield from described(f"{name}.{member}", found, listed)


def assigned_to_self(kind):
    for node in ast.walk(ast.parse(inspect.getsource(kind))):
        match node:
            case ast.Attribute(ast.Name("self"), name, ast.Store()):
                yield name


def arguments(function):
    """Such as "(flows, *, rate, growth=...)", with dots for every default."""
    bare = [
        p.replace(annotation=p.empty, default=p.empty if p.default is p.empty else ...)
        for p in inspect.signature(function).parameters.values()
    ]
    return str(inspect.Signature(bare)).replace("Ellipsis", "...")


def options(parser, command):
    """Each option by every spelling, and each plain argument by its place."""
    plain = 0
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, inner in action.choices.items():
                yield from options(inner, f"{command} {name}")
            continue
        plain += not action.option_strings
        counts = {None: [1], "?": [0, 1], "+": [1, 2], "*": [0, 1, 2]}
        for name in action.option_strings or [f"argument {plain}"]:
            yield (
                f"{command} {name}",
                {
                    "values": counts.get(action.nargs, [action.nargs]),  # 2 stands for many
                    "choices": action.choices and list(action.choices),
                    "required": action.required and action.nargs != "*",
                },
            )


def exercises(root):
    for name, path in exercise_files(root).items():
        own = load_exercises(path)
        for number, exercise in own.items():
            yield f"{name}-{number}", exercise.title
        for letter, asked in getattr(own, "questions", {}).items():
            yield f"{name}-{letter}", asked.judgement.title


def breaks(then, now):
    """What worked then and would not work now, in words."""
    fits = {"library": takes_every_call, "command": takes_every_value}
    for part, names in then.items():
        for name, old in names.items():
            if name not in now[part]:
                yield f"{name} is gone"
            elif old != now[part][name] and not (part in fits and fits[part](old, now[part][name])):
                yield f"{name} was {old}, and is {now[part][name]}"
    for name, option in now["command"].items():
        is_new = name not in then["command"]
        if is_new and option["required"] and " ".join([*name.split()[:2], "-h"]) in then["command"]:
            yield f"{name} is new, and required"


def takes_every_value(old, new):
    return (
        {*old["values"]} <= {*new["values"]}
        and (old["required"] or not new["required"])
        and (not new["choices"] or (old["choices"] and {*old["choices"]} <= {*new["choices"]}))
    )


def takes_every_call(old, new):
    if not (old and new):
        return False
    old, new = calls(old), calls(new)
    # An argument added before *rest would take the first of the rest.
    kept = None if Parameter.VAR_POSITIONAL in old.stars else len(old.by_place)
    return (
        new.by_place[:kept] == old.by_place
        and old.by_name <= new.by_name
        and old.stars <= new.stars
        and new.required <= old.required
    )


def calls(text):
    """How a function with these arguments can be called."""
    each = inspect.signature(eval(f"lambda {text[1:-1]}: None")).parameters.values()
    return SimpleNamespace(
        by_place=[p.name for p in each if p.kind in BY_PLACE],
        by_name={p.name for p in each if p.kind in BY_NAME},
        stars={p.kind for p in each if p.kind in STARRED},
        required={p.name for p in each if p.default is p.empty and p.kind not in STARRED},
    )


if __name__ == "__main__":
    parts = (
        f' "{part}": {{\n'
        + ",\n".join(f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in names.items())
        + "\n }"
        for part, names in offered().items()
    )
    print("{\n" + ",\n".join(parts) + "\n}")

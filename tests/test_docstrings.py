"""`name?` gives the equation, the arguments, an example and the lecture that teaches it.

The examples themselves run as doctests.
"""

import ast
import builtins
import doctest
import importlib
import inspect
import json
import pkgutil
import re
from dataclasses import fields, is_dataclass
from functools import cache
from typing import get_type_hints

import pytest

import coclib
from coclib.report.assumptions import KEYS
from tests.course import ROOT

PACKAGES = [
    importlib.import_module(f"coclib.{module.name}")
    for module in pkgutil.iter_modules(coclib.__path__)
    if module.ispkg
]
PACKAGE_OF = {name: package for package in PACKAGES for name in getattr(package, "__all__", [])}
PUBLIC = {name: getattr(package, name) for name, package in PACKAGE_OF.items()}
PUBLIC = {name: found for name, found in PUBLIC.items() if callable(found)}


def within(*packages):
    return [name for name in PUBLIC if PACKAGE_OF[name].__name__.split(".")[1] in packages]


FINANCE = within("valuation", "accounts", "credit", "equity")
METHODS = within("valuation", "credit", "equity")
RETURNED = [get_type_hints(PUBLIC[name])["return"] for name in METHODS]
RESULTS = {kind.__name__: kind for kind in RETURNED if is_dataclass(kind)}

# These read a file or a table, or count. Each says its rule in words.
LOOK_UPS = {"read_statements", "read_reports", "us_monthly_returns", "polish_histogram"}
LOOK_UPS |= {"rating_from_score", "rating_from_coverage", "rating_spread", "rating_class"}
LOOK_UPS |= {"default_rate", "equity_premium", "sector_certain_share", "roce_by_sector"}

# The lecture or page teaches these without naming them. Each has the words that it uses instead.
TERMS = {
    "Exercise": "How the exercises work",
    "beta_regression": "beta regression",
    "comparables_beta": "average correlation",
    "debt_cost_from_logit": "multinomial logit",
    "net_operating_assets": "net operating assets",
    "owner_beta": "total beta",
    "premiums_with_deals": "The price line moves towards them",
    "price_line": "price line",
    "private_multiple": "price line",
    "private_premium": "private-firm premium",
    "rating_class": "four classes",
    "relever_beta": "Hamada",
    "roce_by_sector": "quantiles of ROCE",
    "roce_persistence": "persistence",
    "simulate_reports": "simulated",
}


def section(found, heading):
    """The names that a section describes. One with no words under it does not count."""
    parts = re.split(r"^(\w+)\n-+\n", inspect.getdoc(found), flags=re.M)
    text = dict(zip(parts[1::2], parts[2::2])).get(heading, "")
    entries = re.findall(r"^(\S.*)\n +\S", text, flags=re.M)
    return sorted(name.lstrip("*") for entry in entries for name in entry.split(", "))


def arguments(found):
    names = [name for name in inspect.signature(found).parameters if name != "self"]
    is_made_for_you = any(name.startswith("_") for name in names)
    if found is PUBLIC["Assumptions"]:
        names += list(KEYS)
    return [] if is_made_for_you else sorted(names)


def examples(found):
    return doctest.DocTestParser().get_examples(inspect.getdoc(found))


def prose(found):
    """The text above the first section."""
    return re.split(r"^\w+\n-+\n", inspect.getdoc(found), flags=re.M)[0]


def has_equation(found):
    return bool(re.search(r"\n\n    \S.* = ", prose(found)))


def lectures(found):
    return re.findall(r"\bLectures?\s(\d\d)\b", inspect.getdoc(found))


def places(found):
    """The lectures that a docstring names, then its cases and pages, as patterns of paths."""
    text = inspect.getdoc(found)
    cases = re.findall(r"\bcases?\s([A-Z]\w+)", text)
    return [
        *(f"lectures/{number}_*.ipynb" for number in lectures(found)),
        *(f"casebook/{case.lower()}*.ipynb" for case in cases),
        *re.findall(r"\b(?:docs|casebook)/[\w-]+\.(?:md|ipynb)", text),
    ]


@cache
def text_of(place):
    """A page; or a notebook's cells and its exercises."""
    (path,) = ROOT.glob(place)
    if path.suffix == ".md":
        return path.read_text("utf-8")
    cells = json.loads(path.read_text("utf-8"))["cells"]
    (exercises,) = path.parent.glob(f"exercises/*_{path.stem.split('_')[0]}*.py")
    return "\n".join([*("".join(cell["source"]) for cell in cells), exercises.read_text("utf-8")])


def is_named(name, place):
    """As code, since many of the names are also ordinary words."""
    return bool(re.search(rf"\b{name}\(|[.`]{name}\b", text_of(place)))


@pytest.mark.parametrize("name", PUBLIC)
def test_every_argument_is_described_and_no_other(name):
    assert section(PUBLIC[name], "Parameters") == arguments(PUBLIC[name])


@pytest.mark.parametrize("name", PUBLIC)
def test_there_is_an_example(name):
    assert examples(PUBLIC[name])


@pytest.mark.parametrize("name", PUBLIC)
def test_a_lecture_or_page_is_named_and_teaches_it(name):
    named = places(PUBLIC[name])
    assert named, 'Name a lecture, as "Lecture 07", or else a case or a page of docs/.'
    assert [place for place in named if not any(ROOT.glob(place))] == []
    if name in TERMS:
        assert TERMS[name] in text_of(named[0])
        assert not is_named(name, named[0]), "The lecture names it, so take it out of TERMS."
    else:
        assert is_named(name, named[0]), f"{named[0]} does not use it. Mend that, or add to TERMS."


@pytest.mark.parametrize("name", FINANCE)
def test_there_is_an_equation_unless_it_is_a_look_up(name):
    assert has_equation(PUBLIC[name]) != (name in LOOK_UPS)


@pytest.mark.parametrize("name", METHODS)
def test_an_example_needs_only_the_public_names_of_its_package(name):
    """A doctest also sees all that its module imports, which a student's notebook does not."""
    code = ast.parse("".join(example.source for example in examples(PUBLIC[name])))
    used, known = set(), {*PACKAGE_OF[name].__all__, *vars(builtins)}
    for node in ast.walk(code):
        match node:
            case ast.Name(word, ast.Load()):
                used.add(word)
            case ast.Name(word) | ast.arg(word):
                known.add(word)
            case ast.alias(word, other):
                known.add(other or word)
    assert used - known == set()


@pytest.mark.parametrize("name", METHODS)
def test_a_signature_does_not_spell_out_numpys_types(name):
    """Without `from __future__ import annotations`, `name?` prints ArrayLike as a page of types."""
    assert "numpy._typing" not in str(inspect.signature(PUBLIC[name]))


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_describes_its_figures_and_methods(name):
    kind = RESULTS[name]
    assert section(kind, "Attributes") == sorted(f.name for f in fields(kind) if f.name[0] != "_")
    for member, found in vars(kind).items():
        if isinstance(found, property):
            assert found.__doc__, member
        elif inspect.isfunction(found) and not member.startswith("_"):
            assert section(found, "Parameters") == arguments(found), member
            assert examples(found) and lectures(found), member


def test_the_library_page_gives_the_same_lecture():
    listed = {}
    for names, number in re.findall(
        r"^\| (`.*?) \|.*\| (\d\d) \|$", text_of("docs/library.md"), re.M
    ):
        listed |= dict.fromkeys(re.findall(r"`(\w+)`", names), number)
    taught = {name: lectures(PUBLIC[name])[0] for name in FINANCE if lectures(PUBLIC[name])}
    assert {name: listed.get(name) for name in taught} == taught


def test_the_lists_here_hold_only_public_names():
    assert {*LOOK_UPS, *TERMS} <= {*PUBLIC}

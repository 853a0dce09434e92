"""Arithmetic on named figures, so that the formula shown is the very one that is computed.

A formula holds numbers, names, + - * /, and previous(x), average(x) and change(x), which reach
back one year. It is interpreted here and never handed to ``eval``.
"""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from functools import cache

from coclib._checks import InputError

Lookup = Callable[[str, int], float]
Divide = Callable[[float, float, str], float]
OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul}


class NotMeaningful(InputError):
    """The figures are there, but their ratio says nothing."""


def divide_by_positive(top: float, bottom: float, name: str) -> float:
    if bottom <= 0:
        raise NotMeaningful(f"{name} is {'zero' if bottom == 0 else 'negative'}.")
    return top / bottom


def evaluate(formula: str, lookup: Lookup, year: int, divide: Divide = divide_by_positive) -> float:
    def value(node: ast.expr, year: int) -> float:
        match node:
            case ast.Constant(value=int(number) | float(number)):
                return float(number)
            case ast.Name(id=name):
                return lookup(name, year)
            case ast.BinOp(left=left, op=ast.Div(), right=right):
                return divide(value(left, year), value(right, year), _source(right))
            case ast.BinOp(left=left, op=op, right=right) if type(op) in OPERATORS:
                return OPERATORS[type(op)](value(left, year), value(right, year))
            case ast.Call(func=ast.Name(id="previous"), args=[inner]):
                return value(inner, year - 1)
            case ast.Call(func=ast.Name(id="average"), args=[inner]):
                return (value(inner, year) + value(inner, year - 1)) / 2
            case ast.Call(func=ast.Name(id="change"), args=[inner]):
                return value(inner, year) - value(inner, year - 1)
        raise InputError(f"{formula!r}: a formula cannot hold {_source(node)}.")

    return value(_parse(formula), year)


def in_words(formula: str, labels: Mapping[str, str]) -> str:
    """A formula as a reader would write it.

    >>> in_words("ebit * 2 / average(total_assets)", {"ebit": "EBIT"})
    'EBIT × 2 / average(total assets)'
    """

    def word(name: re.Match[str]) -> str:
        label = labels.get(name[0], name[0].replace("_", " "))
        return label if label[:2].isupper() else label[0].lower() + label[1:]

    return re.sub(r"[a-z][a-z_]*", word, formula.replace("*", "×").replace(" - ", " − "))


@cache
def _parse(formula: str) -> ast.expr:
    return ast.parse(formula, mode="eval").body


@cache
def _source(node: ast.expr) -> str:
    return ast.unparse(node)

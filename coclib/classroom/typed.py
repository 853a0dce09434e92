"""What a student types into a box: a number, or a line of arithmetic. It is parsed, never executed.

The web book's `exercise-arithmetic.js` reads in the same way, with these patterns and words.
"""

import ast
import math
import operator
import re
from collections.abc import Callable
from statistics import NormalDist

from coclib._checks import InputError
from coclib._files import numbers

LONGEST = 300
SIGNS = str.maketrans(
    {"×": "*", "·": "*", "÷": "/", ":": "/", "−": "-", "–": "-", "^": "**", "√": "sqrt"}
    | {"²": "**(2)", "³": "**(3)", "[": "(", "]": ")"}
    | dict(zip("０１２３４５６７８９", "0123456789"))
    | dict.fromkeys("€$£", "")
)
UNIT = re.compile(
    r"(?<![a-z])(euros?|eur|dollars?|usd|pounds?|gbp)\b|(times|x|\*|(a )?years?)?\.?$"
)
TIMES = re.compile(r"(?<![a-z])x(?![a-z])|(?<=[\d%)])\s*(?=\()")  # 2 x 3, and 250(1 - 0.24)
NUMBER = re.compile(r"(?<![a-z\d.,])([.,]?\d(?:[.,'’ ]?\d)*(?:e[-+]?\d+)?)\s*(%?)", re.ASCII)
BETWEEN_NUMBERS = re.compile(r"[-+*/(), a-z]*")
OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
FUNCTIONS: dict[str, Callable[..., float]] = {
    "max": max,
    "min": min,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "ln": lambda x: math.log(x),  # which would take a second number as the base
    "n": lambda x: round(NormalDist().cdf(x), 10),
}
HELP = "Type a number, such as 0.125 or 12.5%, or arithmetic with + - * / ^ and brackets."
TOO_LONG, UNREADABLE = f"That is too long. {HELP}", f"It cannot be worked out. {HELP}"


def readings(text: str) -> list[float]:
    """The value; or two, if a number such as 1,234 can be read in two ways. The English one is first.

    >>> readings("12,5%"), readings("110 / (1 + 10%)^1 * 1.1"), readings("1,250")
    ([0.125], [110.0], [1250.0, 1.25])
    """
    if len(text) > LONGEST:
        raise InputError(TOO_LONG)
    plain = re.sub(r"\s", " ", text).lower().translate(SIGNS).strip().removeprefix("=")
    plain = TIMES.sub("*", UNIT.sub("", plain).strip())
    found = []
    for decimal in ".,":
        try:
            value = _value(ast.parse(_in_python(plain, decimal), mode="eval").body)
        except (SyntaxError, ValueError, TypeError, ArithmeticError):
            continue
        found.append(value + 0.0)  # which takes the sign off a zero
    if not found:
        raise InputError(UNREADABLE)
    return list(dict.fromkeys(found))


def _in_python(text: str, decimal: str) -> str:
    def plain(number: re.Match[str]) -> str:
        found = numbers.readings(number[1])
        if not found:
            raise ValueError
        value = found.get(decimal, next(iter(found.values())))  # 13,5 can be read in one way only
        return f" {value / 100 if number[2] else value!r} "

    if not BETWEEN_NUMBERS.fullmatch(NUMBER.sub("", text)):  # Python would drop all after a #
        raise ValueError
    return NUMBER.sub(plain, text).strip()


def _value(node: ast.expr) -> float:
    if not math.isfinite(value := _step(node)):
        raise ValueError
    return value


def _step(node: ast.expr) -> float:
    match node:
        case ast.Constant(float(value)):
            return value
        case ast.Name("e"):
            return math.e
        case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
            return OPERATORS[type(sign)](_value(left), _value(right))
        case ast.UnaryOp(sign, operand) if type(sign) in OPERATORS:
            return OPERATORS[type(sign)](_value(operand))
        case ast.Call(ast.Name(name), arguments, []) if name in FUNCTIONS:
            return FUNCTIONS[name](*map(_value, arguments))
    raise ValueError

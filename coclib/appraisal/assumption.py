"""How an assumption is declared: its name in words, the values that it may take, and its default."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from inspect import cleandoc
from typing import Any, Generic, Self, TypeVar, overload

import numpy as np

from coclib import _checks as check
from coclib._checks import InputError

T = TypeVar("T")


@dataclass(frozen=True)
class Origin:
    source: str
    date: str = ""
    default: bool = True  # the user did not choose it
    doubt: str = ""  # what to tell the user, if no published figure stands behind it

    def __str__(self) -> str:
        return ", ".join(filter(None, [self.source, self.date]))


Default = tuple[T, Origin]


@dataclass(frozen=True)
class Kind:
    """How a value is checked and shown."""

    valid: Callable[[str, Any], Any]
    wanted: str  # what the user may give, in words
    spec: str = ""
    options: tuple[str, ...] = ()


class Assumed:
    """Holds what the user gave. Every other assumption is worked out when it is first needed."""

    def __init__(self, given: Mapping[str, Any], sources: Mapping[str, str]) -> None:
        self.given, self.sources = given, sources
        self._origins: dict[str, Origin] = {}

    def origin(self, name: str) -> Origin:
        getattr(self, name)
        return self._origins[name]

    def settle(self, key: "Assumption[T]") -> T:
        """Take the user's value or the default, and keep it with its origin."""
        if key.name in self.given:
            value = self.given[key.name]
            origin = Origin(self.sources.get(key.name, "Given by you"), default=False)
        else:
            value, origin = key.default(self)
        self._origins[key.name] = origin
        vars(self)[key.name] = value  # found there from now on
        return value


@dataclass(frozen=True)
class Assumption(Generic[T]):
    """An attribute that is the user's value if there is one, and the default if not."""

    name: str
    label: str
    kind: Kind
    default: Callable[[Any], Default[T]]
    replaced_by: tuple[str, ...]  # assumptions which, if given, leave this one nothing to do

    @property
    def help(self) -> str:
        """For the user: what it is and what it may be, and then the docstring of its default."""
        return f"{self.label}: {self.kind.wanted}. {cleandoc(self.default.__doc__ or '')}".strip()

    @overload
    def __get__(self, inputs: None, owner: type) -> Self: ...
    @overload
    def __get__(self, inputs: Assumed, owner: type) -> T: ...
    def __get__(self, inputs: Assumed | None, owner: type) -> Any:
        if inputs is None:
            return self
        return inputs.settle(self)


def assumption(
    label: str, kind: Kind, replaced_by: tuple[str, ...] = ()
) -> Callable[[Callable[[Any], Default[T]]], Assumption[T]]:
    """Declare an assumption on the method that gives its default. Users read its docstring."""
    return lambda default: Assumption(default.__name__, label, kind, default, replaced_by)


def rate(low: float, high: float, spec: str = ".2%") -> Kind:
    wanted = f"a decimal {_span(low, high)}"
    return Kind(lambda name, value: _within(name, check.rate(name, value), low, high), wanted, spec)


def number(low: float, high: float, spec: str = ".2f") -> Kind:
    wanted = f"a number {_span(low, high)}"
    return Kind(lambda name, x: _within(name, check.number(name, x), low, high), wanted, spec)


def one_of(options: Iterable[str]) -> Kind:
    listed = tuple(options)
    wanted = f"one of {', '.join(map(repr, listed))}"
    return Kind(lambda name, value: check.choice(name, value, listed), wanted, options=listed)


def _span(low: float, high: float) -> str:
    return f"from {np.format_float_positional(low, trim='-')} to {high:g}"


def _within(name: str, x: float, low: float, high: float) -> float:
    if low <= x <= high:
        return x
    hint = " Rates are decimals: 1% is 0.01." if x == 1 else ""
    raise InputError(f"{name}={x:g}: must lie between {low:g} and {high:g}.{hint}")


def _text(name: str, value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"{name}={value!r}: expected a text, in quotation marks.")
    return value.strip()


def _currency(name: str, value: Any) -> str:
    if not (isinstance(value, str) and len(value) == 3 and value.isascii() and value.isalpha()):
        raise InputError(f'{name}={value!r}: expected a three-letter code, such as "EUR".')
    return value.upper()


def _flag(name: str, value: Any) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name}={value!r}: expected true or false, with no quotation marks.")
    return bool(value)


def _date(name: str, value: Any) -> date:
    try:
        return datetime.fromisoformat(str(value).strip()).date()
    except ValueError:
        raise InputError(f'{name}={value!r}: expected a date, such as "2026-06-30".') from None


TEXT = Kind(_text, "a text")
CURRENCY = Kind(_currency, "a code such as 'EUR'")
FLAG = Kind(_flag, "True or False")
DATE = Kind(_date, "a date such as '2026-06-30'")
AMOUNT = Kind(check.non_negative, "an amount", ",.0f")
SIGNED_AMOUNT = Kind(check.number, "an amount, which may be negative", ",.0f")
TABLE = Kind(lambda _, value: value, "a spreadsheet's name, or a DataFrame")  # `report` reads it

"""What passes from one stage of the reader to the next. Nothing here is changed once it is made."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, StrEnum, auto
from functools import cached_property

from coclib._files.grid import Grid
from coclib._files.remarks import Doubt, Note, Unclear
from coclib.accounts.reading.vocabulary.names import Name
from coclib.accounts.reading.vocabulary.titles import Section

ByYear = Mapping[int, float]


class Dated(IntEnum):
    """How a table's years are known, the surest way first."""

    BY_COLUMN = auto()
    BY_TITLE = auto()
    NOT_AT_ALL = auto()


@dataclass(frozen=True, eq=False)
class Row:
    """A label, and its amounts in whole units. A row with none is a heading, or is empty."""

    where: str
    label: str
    values: ByYear = field(default_factory=dict)
    unreadable: Mapping[int, str] = field(default_factory=dict)  # cells that hold no amount
    indent: int = 0
    is_heading: bool = False  # it has no cells at all, not even dashes
    after_gap: bool = False  # an empty row stands above it
    tag: Name | None = None  # what a filing's tag says that it is
    left_out: str = ""  # why its figures were not read


Ruled = Mapping[Row, str]  # the role that the user has given to a row


@dataclass(frozen=True, eq=False)
class Table:
    """Rows under one heading of years and one title: what every kind of file is reduced to."""

    file: str
    place: str  # the file, and its sheet or pages
    rows: tuple[Row, ...] = ()
    title: str = ""
    section: Section | None = None
    currency: str = ""
    firm: str = ""
    country: str = ""
    firms: tuple[str, ...] = ()  # all that its sheet lists
    is_ordered: bool = True  # false for a database's list, in which the order means nothing
    is_tagged: bool = False
    dated: Dated = Dated.BY_COLUMN
    problem: str = ""  # why none of it can be used
    unclear: Unclear | None = None  # a question to be settled before it can be read
    notes: Callable[[Sequence[float]], list[Grid]] | None = None  # a PDF's tables with an amount

    @cached_property
    def years(self) -> list[int]:
        return sorted({year for row in self.rows for year in row.values})


class Zone(StrEnum):
    """The parts of a balance sheet. Each value starts with that of the zone around it."""

    ANYWHERE = ""
    ASSETS = "a"
    CURRENT_ASSETS = "ac"
    FIXED_ASSETS = "af"
    CLAIMS = "c"
    EQUITY = "ce"
    LIABILITIES = "cl"
    SHORT = "cls"
    LONG = "cll"

    def within(self, other: "Zone") -> bool:
        return self.startswith(other)


class Role(StrEnum):
    """What a row is, if it is no item. The role of any other row is the key of its item."""

    UNEXPLAINED = ""
    SUBTOTAL = auto()  # it adds up other rows, and has no name that matters
    MEMO = auto()  # a ratio, a figure per share, an "of which"
    OTHER = auto()  # known, and no part of any item
    VAGUE = (
        auto()
    )  # "Other" or "Expenses": so are the rows under it, only if they say so themselves
    MAYBE_DEBT = auto()
    EQUITY_PART = auto()
    DEFICIT = auto()  # negative equity, which German accounts show among the assets
    COST = auto()
    OTHER_INCOME = auto()
    FINANCIAL = auto()  # outside the operations, but no interest
    PROFIT = auto()


@dataclass(frozen=True, eq=False)
class Node:
    """A row in the tree of sums."""

    row: Row
    label: str  # completed from its heading, if the row says only "Total" or when it falls due
    values: ByYear
    parts: tuple["Node", ...] = ()
    holds: frozenset[int] = frozenset()  # the years in which its parts add up to it
    counted: frozenset[int] = frozenset()  # the years in which it is a part of a sum that holds
    sign: int = 1  # with which it enters that sum
    role: str = Role.UNEXPLAINED
    name: Name | None = None  # if its label is the very name of that role
    zone: Zone = Zone.ANYWHERE

    @property
    def latest(self) -> float:
        return self.values[max(self.values)] if self.values else 0.0

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()


@dataclass(frozen=True, eq=False)
class Statement:
    """One income statement, balance sheet or cash flow statement, as trees of sums."""

    table: Table
    kind: Section
    roots: tuple[Node, ...]

    def walk(self) -> Iterator[Node]:
        return (node for root in self.roots for node in root.walk())


class Proof(StrEnum):
    PROVED = auto()  # it is part of a sum that adds up, and no unexplained row could belong to it
    STATED = auto()  # the file gives it, and nothing to check it by
    DOUBTFUL = auto()
    TYPED = auto()


@dataclass(frozen=True)
class Figure:
    """An item by year, and the rows that it was made from."""

    values: ByYear
    rows: tuple[Row, ...]
    how: str
    proved: frozenset[int] = frozenset()
    inside: frozenset[Row] = frozenset()  # the rows that add up to those
    typed: frozenset[int] = frozenset()


Figures = Mapping[str, Figure]


@dataclass(frozen=True)
class Taken:
    """The figures that one step reads, and what it has to say of them."""

    figures: Figures = field(default_factory=dict)
    remarks: tuple[Note | Doubt, ...] = ()

    def __or__(self, later: "Taken") -> "Taken":
        return Taken({**self.figures, **later.figures}, self.remarks + later.remarks)


@dataclass(frozen=True)
class Question:
    """An unexplained row, and an item that it could belong to."""

    node: Node
    item: str


@dataclass(frozen=True, eq=False)
class Findings:
    """What one statement gives."""

    statement: Statement
    figures: Figures
    questions: tuple[Question, ...] = ()
    remarks: tuple[Note | Doubt, ...] = ()

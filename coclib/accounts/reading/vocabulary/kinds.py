"""What kind of row a label describes, when it is no item's own name. The words are in kinds.csv."""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Literal

from coclib.accounts.items import read_rows
from coclib.accounts.reading.vocabulary.label_words import NUMBERING, words_of

Side = Literal[
    "balance", "owed", "asset", "claim", "income", "aside", "broad", "list", "flow", "term",
    "net", "sales", "operating", "subject",
]  # fmt: skip
NOTE = re.compile(r"\((see )?not[ae]s? \d[^)]*\)|\bnot[ae] \d+$")
MARKERS = [re.compile(marker + r" ?[-–).]") for marker in ("[A-H]", "[IVX]+", r"\d\d?", "[a-h]")]
OF_WHICH = re.compile(r"(of which|o w|di cui|davon|dont|thereof|including|de los cuales)\b")
MATURITY = re.compile(
    r"(di cui )?(importi |quota |debiti )?(esig\w* |scadent\w )?(entro|oltre)\b.*"
    r"|(amounts? )?(falling )?due (within|after) .*"
)
# Debt in general, as opposed to one lender or one kind of loan.
ANY_DEBT = re.compile(
    r"((gross|financial|interest bearing|short|long|term|non|current|capital|finance|lease|obligations?"
    r"|liabilities|outstanding|debts?|borrowings?|loans|debiti|finanziari|verso|banche|deudas?|largo"
    r"|corto|plazo|dettes|financieres|financieras?|finanz\w+) ?)+"
)


@lru_cache(maxsize=20_000)
def plain(label: str) -> str:
    """In lower case, without accents, numbering or punctuation.

    >>> plain("4) Debiti v/Banche (Italia)"), plain("ShortTermDebt")
    ('debiti v banche italia', 'short term debt')
    """
    text = label[:300] if " " in label else re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label[:300])
    text = NOTE.sub("", NUMBERING.sub("", " ".join(text.casefold().split())))
    text = unicodedata.normalize("NFKD", text.replace("%", " percent ").replace("&", " and "))
    words = re.findall(r"[^\W_]+", "".join(c for c in text if not unicodedata.combining(c)))
    return re.sub(r"^(total (for )?|totale (de\w+ )?|summe )", "", " ".join(words))


@cache
def _kinds(side: Side) -> list[tuple[str, re.Pattern[str]]]:
    rows = read_rows(Path(__file__).with_name("kinds.csv"))
    return [(r["role"], re.compile(rf"\b(?:{r['words']})")) for r in rows if r["side"] == side]


@lru_cache(maxsize=50_000)
def kind_of(label: str, side: Side) -> str:
    """
    >>> kind_of("Savings account", "asset"), kind_of("Bank", "claim"), kind_of("Zorblat", "claim")
    ('cash', 'financial_debt', '')
    """
    text = plain(label)
    return next((role for role, words in _kinds(side) if words.search(text)), "")


def level(label: str) -> int:
    """How deep its numbering is: A) is 1, II is 2, 3) is 3, a) is 4, and none is 0."""
    return next((depth for depth, marker in enumerate(MARKERS, 1) if marker.match(label)), 0)


def is_aside(label: str) -> bool:
    """Whether it says "of which": a part of the row above, which no sum may count again."""
    return bool(OF_WHICH.match(plain(label))) and not is_maturity(label)


def is_maturity(label: str) -> bool:
    """Whether it says only when the amount of the row above falls due."""
    return bool(MATURITY.fullmatch(plain(label)))


def is_any_debt(label: str) -> bool:
    """Whether it names debt so broadly that it could be the total of other borrowings."""
    return bool(ANY_DEBT.fullmatch(words_of(label).text)) and kind_of(label, "owed") != ""

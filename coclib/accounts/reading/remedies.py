"""How a user settles each of the reader's questions."""

import re
import shlex
from collections.abc import Sequence

from coclib._files.remarks import Remedy
from coclib.accounts.items import LABELS

SCALE = Remedy(
    "If that is wrong, give the scale: --scale 1000 for thousands (scale=1000 in Python).",
    "If that is wrong, set “Amounts in”.",
)
FIRM = Remedy('Choose one with --firm "NAME" (firm="NAME" in Python).', "Choose one under “Firm”.")
PAGES = Remedy(
    'If those are the wrong pages, give others: --pages 3-5 (pages="3-5" in Python).',
    "If those are the wrong pages, give others under “Pages”.",
)
POINT = Remedy(
    '`coclib read --explain` lists the rows. Choose another with --map "PLACE=ITEM", or give a figure '
    "with --set ITEM=AMOUNT.",
    "Choose another row for it in the list of key items, or type the figure there.",
)
NAME_ROWS = Remedy(
    'Say what each row is with --map "LABEL=ITEM" (mapping={"LABEL": "ITEM"} in Python), or copy the '
    "figures into the template.",
    "Choose a row for each key item below, or copy the figures into the template.",
)


def _map(row: str, ruling: str) -> str:
    """Double quotes suit every shell, unless the text has something that is live inside them."""
    text = f"{row}={ruling}"
    return "--map " + (shlex.quote(text) if re.search(r'["$`!]|\\\\', text) else f'"{text}"')


def give(item: str) -> Remedy:
    return Remedy(
        f'Give it with --set {item}=AMOUNT, in whole units (figures={{"{item}": AMOUNT}} in Python).',
        f"Type it in the box beside “{LABELS[item]}”.",
    )


def correct(item: str, year: int) -> Remedy:
    return Remedy(
        f"Correct the cell, or give the figure with --set {item}:{year}=AMOUNT.",
        f"Correct the cell. The latest year's figure can be typed beside “{LABELS[item]}”.",
    )


def take(where: str, item: str) -> Remedy:
    return Remedy(
        f"To take the other, add {_map(where, item)}.",
        f"To take the other, choose it in the list beside “{LABELS[item]}”.",
    )


def explain(where: str, item: str) -> Remedy:
    if item == "ebit":  # the row may be a cost or an income, and be counted already or not
        return give(item)
    return Remedy(
        f"If it is, add {_map(where, f'+{item}')}; if not, {_map(where, '')}.",
        "Say what it is, under “Rows that are not understood”.",
    )


def keep_or_drop(places: Sequence[str], item: str) -> Remedy:
    keep, drop = (" ".join(_map(where, ruling) for where in places) for ruling in (f"+{item}", ""))
    return Remedy(
        f"To count those too, add {keep}; if they are no part of it, {drop}.",
        "Say what each is, under “Rows that are not understood”.",
    )


def confirm(name: str, ruling: str) -> Remedy:
    return Remedy(
        f"If that is right, add {_map(name, ruling)}; if rows have moved, choose again.",
        "If rows have moved, choose again.",
    )


def leave_out(where: str) -> Remedy:
    return Remedy(
        f"If it is their total, add {_map(where, '')}.",
        f"If it is their total, type the right amount beside “{LABELS['financial_debt']}”.",
    )

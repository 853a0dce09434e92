"""Which settings of an explorer the book computes."""

from typing import Any


def text_around(cells: list[Any], place: int) -> str:
    return cells[place - 1].source

"""Bytes from a path, and text from bytes."""

import codecs
import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from coclib._checks import InputError
from coclib._files.remarks import Note, Remarks

MAX_BYTES = 20_000_000  # of a file, and of a workbook's sheets once unzipped
MAX_PDF_BYTES = 100_000_000  # an annual report full of photographs has about 50 MB
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Code pages in order of likelihood, with the letters that their languages use.
LETTERS = {
    "cp1252": "àáâãäåæçèéêëíîïìñòóôõöøùúûüßœ",
    "cp850": "àáâäçèéêíìñòóôöùúüß",
    "mac_roman": "àáâäçèéêíìñòóôöùúüß",
    "cp1250": "áäăâąćčďéęěíîłĺľńňóöőřśšşţťúüůűýźżž",
}
COMMON = "àèéìòùäöüßñóíá€£’–—\xa0"
WINDOWS_PATH = re.compile(r"""(?m)^(\w+ *= *)"([A-Za-z]:\\(?!\\)[^"'\n]*)\"""")
CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
MOST_CONTROL = 0.02  # of a text's bytes. Of random bytes, 8% are control characters


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(_limit(file.peek(4)) + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}.") from None
    return within_limit(path.name, content)


def within_limit(name: str, content: bytes) -> bytes:
    if len(content) > (limit := _limit(content)):
        raise InputError(f"{name} is larger than the limit of {limit // 10**6} MB.")
    if not content.strip():
        raise InputError(f"{name} is empty.")
    return content


def _limit(start: bytes) -> int:
    return MAX_PDF_BYTES if start.startswith(b"%PDF") else MAX_BYTES


def decode(name: str, content: bytes, remarks: Remarks, encoding: str | None = None) -> str:
    marked = next((e for mark, e in BYTE_ORDER_MARKS.items() if content.startswith(mark)), None)
    encoding = marked or encoding or _guess_encoding(name, content, remarks)
    try:
        return content.decode(encoding)
    except (UnicodeError, LookupError) as error:
        raise InputError(f"{name} is not {encoding} text ({error}). Save it as UTF-8.") from None


def from_toml(text: str) -> dict[str, Any]:
    """A Windows path in double quotes is taken as it is written, where TOML would refuse or bend it."""
    return tomllib.loads(WINDOWS_PATH.sub(r"\1'\2'", text))


def check_format(found: object, known: int) -> None:
    """Refuse a stored file of another format. The caller puts the file's name before the message."""
    if found != known:
        raise InputError(f"its format is {found!r}, and this coclib reads format {known}.")


def key(text: str) -> str:
    """A name without its case, accents, spaces or punctuation.

    >>> key("Disponibilità  liquide:"), key("R&D")
    ('disponibilitaliquide', 'randd')
    """
    text = unicodedata.normalize("NFKD", text.casefold())
    return "".join(filter(str.isalnum, text.replace("&", "and").replace("%", "percent")))


def _guess_encoding(name: str, content: bytes, remarks: Remarks) -> str:
    if content[:4000].count(0) > 0.01 * len(content[:4000]) + 1:  # more than a stray one
        encoding = _wide_encoding(name, content)
    elif len(content.decode("utf-8", "ignore").encode()) == len(content):
        return "utf-8"
    elif len(CONTROL.findall(content[:4000])) > MOST_CONTROL * len(content[:4000]) + 1:
        raise InputError(f"{name} is not a text file, a workbook or XBRL. It may be damaged.")
    else:
        encoding = _code_page(content)
    remarks.append(Note(f"{name} is not UTF-8 and was read as {encoding}."))
    return encoding


def _wide_encoding(name: str, content: bytes) -> str:
    """In UTF-16 every other byte of a table is zero."""
    sample = content[:4000]
    for encoding, high in {"utf_16_le": sample[1::2], "utf_16_be": sample[::2]}.items():
        if 0.6 * len(high) < high.count(0) >= 0.95 * sample.count(0):
            return encoding
    raise InputError(f"{name} is not a text file, a workbook or XBRL.")


def _code_page(content: bytes) -> str:
    """Tables hold too little prose for a language detector, so count the letters that make sense."""
    sample = b" ".join(re.findall(rb"[a-z]?[\x80-\xff]+[a-z]?", content[:1_000_000])[:2000])
    if len(re.findall(rb"[\xc0-\xff]{4}", sample)) > sample.count(b" ") / 2:
        return "cp1251"  # whole words of another alphabet

    def sense(encoding: str) -> int:
        text = sample.decode(encoding, "replace")
        letters = sum(c.lower() in LETTERS[encoding] for c in text)
        common = sum(2 * (c in COMMON) + (c in "€£") for c in text)
        out_of_place = re.findall(
            r"[a-z][^\W\da-zß-ÿąćčęěłńřśšźżž]|[a-z][€£¥“–—°·][a-z]|\ufffd", text
        )
        out_of_place += re.findall(r"[¯¾]|[³¹¼][^\W\d]|[^\W\d][¹¿]", text)  # Polish, misread
        return letters + common - 4 * len(out_of_place)

    return max(LETTERS, key=sense)

"""Tell a file's kind from its content rather than its name, and open it or say what it is."""

import io
import re
import warnings
import zipfile
from dataclasses import dataclass

from coclib._checks import InputError
from coclib._files import markup, workbooks
from coclib._files.delimited import read_delimited
from coclib._files.grid import Grid
from coclib._files.remarks import Remarks
from coclib._files.text import decode

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
HEAD = 100  # bytes that tell a file's kind
RETYPE = "Copy its figures into a spreadsheet first."
SAVE_AS = "Open it in the program that made it, and save it as xlsx or CSV."
UNPACK = "Unpack it, and give the files that are inside."
UNSIGN = "Open it in a program that verifies signatures, and save the document that it holds."
# By how a file starts.
OTHER_KINDS = {
    rb"\s*%PDF": f"a PDF. {RETYPE}",
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*|RIFF....WEBP|....ftyp": f"a picture. {RETYPE}",
    rb"\{\\rtf": f"a text document. {RETYPE}",
    rb"\x1f\x8b|Rar!|7z\xbc\xaf|BZh\d|\xfd7zXZ": f"a compressed archive. {UNPACK}",
    rb"0.{1,5}\x06\x09\*\x86H\x86\xf7\r\x01\x07|-----BEGIN (PKCS7|CMS)|M(IAG|I[IM].{3,5})CSqGSIb3|"
    rb"MII...YJKoZIhvcNAQc": f"a signed envelope (.p7m). {UNSIGN}",
    rb"PAR1|SQLite format|<stata_dta>|\$FL2|\x80[\x02-\x05]\x95": f"a data file. {SAVE_AS}",
}
# By a part of the name of a file inside.
OTHER_ZIPS = {
    "word/document": f"a Word document. {RETYPE}",
    "ppt/presentation": f"a PowerPoint file. {RETYPE}",
    "xl/workbook.bin": f"a binary Excel workbook (xlsb). {SAVE_AS}",
    ".iwa": "a Numbers file. In Numbers choose File > Export To > Excel.",
}
JSON = re.compile(r'\s*(\[\s*)*\{\s*["}]|\s*\[\s*\[')
DECLARED = re.compile(rb"""<(?:\?xml|meta)[^>]*(?:encoding|charset)=["']?([\w-]+)""", re.IGNORECASE)


@dataclass(frozen=True)
class Markup:
    """XML or HTML, which may hold tagged figures as well as tables."""

    name: str
    text: str

    def grids(self) -> list[Grid]:
        if re.search(r"<(\w+:)?Workbook\b", self.text[:2000]):
            return markup.read_excel_xml(self.name, self.text)
        if re.search(r"<(html|table|body)\b", self.text, re.IGNORECASE):
            return markup.read_web_page(self.name, self.text)
        kind = "an electronic invoice" if "FatturaElettronica" in self.text[:2000] else "XML"
        raise InputError(f"{self.name} is {kind}, and not XBRL or a table. {RETYPE}")


def open_file(
    name: str, content: bytes, remarks: Remarks, encoding: str | None = None
) -> list[Grid] | Markup:
    if kind := other_kind(content):
        raise InputError(f"{name} is {kind}")
    if content.startswith((ZIP, OLD_OFFICE)):
        return _workbook(name, content, remarks)
    text = decode(name, content, remarks, encoding or _declared_encoding(content))
    if JSON.match(text[:200]):
        raise InputError(
            f"{name} is JSON, which is not read. Download the figures as CSV or Excel instead."
        )
    if re.match(r"\s*<[?!a-zA-Z]", text[:1000]):
        if "<!ENTITY" in text:
            raise InputError(f"{name} declares XML entities, which are refused.")
        return Markup(name, text)
    return [read_delimited(name, text)]


def other_kind(content: bytes) -> str:
    """What a file is, with advice, if its first bytes show that it holds no table."""
    kinds = OTHER_KINDS.items()
    return next((kind for start, kind in kinds if re.match(start, content[:HEAD], re.DOTALL)), "")


def read_grids(name: str, content: bytes, remarks: Remarks) -> list[Grid]:
    opened = open_file(name, content, remarks)
    return opened.grids() if isinstance(opened, Markup) else opened


def _declared_encoding(content: bytes) -> str | None:
    """What XML or HTML says of itself, unless it has been saved again in another encoding."""
    declared = DECLARED.search(content[:2000])
    if not declared or len(content.decode("utf-8", "ignore").encode()) == len(content):
        return None
    try:
        content.decode(name := declared[1].decode())
    except (UnicodeError, LookupError):
        return None
    return None if name.lower().startswith("utf") else name


def _workbook(name: str, content: bytes, remarks: Remarks) -> list[Grid]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            if content.startswith(OLD_OFFICE):
                return workbooks.read_xls(name, content)
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                return _zipped(name, archive, remarks)
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail in any way inside the libraries
        raise InputError(
            f"{name} cannot be read as an Excel workbook ({error}). It may be damaged, protected "
            "by a password or of another kind: save it again as xlsx or CSV."
        ) from None


def _zipped(name: str, archive: zipfile.ZipFile, remarks: Remarks) -> list[Grid]:
    inside = archive.namelist()
    for part, kind in OTHER_ZIPS.items():
        if any(part in path for path in inside):
            raise InputError(f"{name} is {kind}")
    if "content.xml" in inside:
        parts = workbooks.unzipped(name, archive)
        if b":spreadsheet" not in parts["content.xml"].partition(b":body")[2][:200]:
            raise InputError(f"{name} is a text document. {RETYPE}")
        return workbooks.read_ods(name, parts)
    if any(path.startswith("xl/") for path in inside):
        return workbooks.read_xlsx(name, workbooks.unzipped(name, archive), remarks)
    listed = ", ".join(inside[:3]) + (" and more" if len(inside) > 3 else "")
    raise InputError(f"{name} is a zip archive, holding {listed}. {UNPACK}")

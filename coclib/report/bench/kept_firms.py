"""The kept firms: a file for each, in a folder beside the notebook."""

import shutil
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from coclib._checks import InputError
from coclib._files.writing import write_whole
from coclib.accounts.reading.choices.choices_file import Choices, read_choices
from coclib.report.bench.default_name import with_usual_name
from coclib.report.firm_file import SUFFIX, File, Firm, as_bytes, name_in, plain_name, read_firm
from coclib.report.open_firm import OpenFirm, open_firm

FOLDER = ".coclib-workbench"


class Shelf:
    """Whatever belongs to a firm has a name that starts with the firm's key."""

    def __init__(self) -> None:
        self.folder = _writable(Path.cwd() / FOLDER)
        self._adopt_old_uploads()

    def names(self) -> dict[str, str]:
        """By key, in alphabetical order. A damaged file is listed, so that it can be removed."""
        names = {}
        for path in sorted(self.folder.glob(f"*{SUFFIX}")):
            try:
                names[path.stem] = name_in(path)
            except (InputError, OSError):
                names[path.stem] = f"Damaged file {path.name}"
        return dict(sorted(names.items(), key=lambda pair: pair[1].casefold()))

    def load(self, key: str) -> Firm:
        return read_firm(self._path(key).name, self._path(key))

    def find(self, fits: Callable[[Firm], bool]) -> str | None:
        for key in self.names():
            with suppress(InputError, OSError):
                if fits(self.load(key)):
                    return key
        return None

    def open(self, key: str, firm: Firm) -> OpenFirm:
        """Its files are unpacked here, so that `remove` finds what a stopped kernel left behind."""
        self.folder.mkdir(mode=0o700, exist_ok=True)
        return open_firm(firm, tempfile.TemporaryDirectory(prefix=f"{key}.", dir=self.folder))

    def keep(self, key: str, firm: Firm) -> None:
        self.folder.mkdir(mode=0o700, exist_ok=True)
        write_whole(self._path(key), as_bytes(firm))

    def version(self, key: str) -> tuple[int, int] | None:
        """It changes whenever the firm is written. None if the firm is not kept."""
        path = self._path(key)
        return (path.stat().st_mtime_ns, path.stat().st_size) if path.is_file() else None

    def remove(self, key: str) -> None:
        for path in list(self.folder.iterdir()) if self.folder.is_dir() else []:
            if path.is_dir() and path.name.partition(".")[0] == key:
                shutil.rmtree(path)
        self._path(key).unlink(missing_ok=True)

    def last_opened(self, start: str) -> str:
        """Each set of starting files has its own bookmark."""
        path = self.folder / f"{start}.txt"
        key = path.read_text("utf-8", "ignore") if path.is_file() else ""
        return key if key in self.names() else start

    def bookmark(self, start: str, key: str) -> None:
        if self.last_opened(start) != key:
            write_whole(self.folder / f"{start}.txt", key.encode())

    def old_choices(self, key: str) -> Choices:
        try:
            return read_choices(self.folder / key / "choices.toml")
        except InputError:
            return Choices()

    def _path(self, key: str) -> Path:
        return self.folder / f"{key}{SUFFIX}"

    def _adopt_old_uploads(self) -> None:
        """An earlier release kept each upload as KEY/000/FILE, beside KEY/choices.toml."""
        for folder in {path.parents[1] for path in self.folder.glob("*/000/*")}:
            if not self.version(key := folder.name):
                with suppress(InputError, OSError):
                    paths = sorted(folder.glob("[0-9][0-9][0-9]/*"))
                    files = tuple(File(plain_name(p.name), p.read_bytes()) for p in paths)
                    opened = self.open(key, Firm("", files, self.old_choices(key)))
                    self.keep(key, with_usual_name(opened).firm)


@cache
def _writable(folder: Path) -> Path:
    """Beside a notebook in a read-only folder, firms are kept only as long as the kernel runs."""
    try:
        tempfile.TemporaryFile(dir=folder if folder.is_dir() else folder.parent).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="coclib-"))
    return folder

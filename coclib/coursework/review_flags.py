"""What a person should look at before the marks go out."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from coclib.coursework.students import Student


@dataclass(frozen=True)
class Flag:
    student: Student | None
    text: str
    code: str = ""  # of the exercise, if it is about one
    detail: str = ""  # such as the cell's place
    file: str = ""
    is_unmarked: bool = False  # the file gave no marks to anyone

    @property
    def sentence(self) -> str:
        return f"{self.text} ({self.detail})" if self.detail else self.text


def as_lines(flags: Iterable[Flag]) -> list[str]:
    """Each file's name, and under it what is said of it. What holds for several exercises is said once."""
    files: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for flag in flags:
        files[flag.file][flag.text].append(
            f"{flag.code} ({flag.detail})" if flag.detail else flag.code
        )
    lines = []
    for file, texts in files.items():
        lines.append(file)
        for text, places in texts.items():
            where = ", ".join(filter(None, dict.fromkeys(places)))
            lines.append(f"  {where}: {text}" if where else f"  {text}")
    return ["".join(c if c.isprintable() else "?" for c in line) for line in lines]

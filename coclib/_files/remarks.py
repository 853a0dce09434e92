"""What a reader has to say about a file, and what its user can do about it."""

from dataclasses import dataclass

from coclib._checks import InputError


@dataclass(frozen=True)
class Remedy:
    """One piece of advice, worded for each place where it can be followed."""

    typed: str  # for the command line and Python
    on_screen: str  # for the workbench


@dataclass(frozen=True)
class Note:
    """Something that was assumed, with good reason."""

    text: str


@dataclass(frozen=True)
class Doubt:
    """Something that may make a figure wrong, so a person should look at it."""

    check: str
    text: str
    remedy: Remedy | None = None
    years: tuple[int, ...] = ()
    about: str = ""  # the items in doubt, parted by spaces

    def __str__(self) -> str:
        return f"{self.text} {self.remedy.typed}" if self.remedy else self.text

    def on_screen(self) -> str:
        return f"{self.text} {self.remedy.on_screen}" if self.remedy else self.text


Remarks = list[Note | Doubt]


class Unclear(InputError):
    """A file that cannot be read until its user settles a question."""

    def __init__(self, text: str, remedy: Remedy | None = None) -> None:
        self.doubt = Doubt("reading", text, remedy)
        super().__init__(str(self.doubt))

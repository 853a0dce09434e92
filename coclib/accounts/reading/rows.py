"""What each kind of file is reduced to: labelled rows of figures by year."""

from dataclasses import dataclass, field

from coclib.accounts.reading.labels import Match


@dataclass
class Row:
    where: str
    label: str
    match: Match | None = None
    values: dict[int, float] = field(default_factory=dict)  # known figures only, not yet scaled
    scale: float | None = None  # as stated in the file
    section: str = ""
    note: str = ""  # why it was left out, or how it was altered
    used: bool = False

    @property
    def item(self) -> str:
        return self.match.item if self.match else ""


@dataclass
class Sheet:
    place: str
    rows: list[Row] = field(default_factory=list)
    name: str = ""
    currency: str = ""

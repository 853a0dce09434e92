"""How sure a firm's figures are: what proves each, which checks they pass, and what is in doubt."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from coclib._files.remarks import Doubt, Note, Remedy
from coclib.accounts import checks
from coclib.accounts.items import LABELS, in_plain_words

LEAST_SURE_FIRST = ("doubtful", "stated", "typed", "proved")
RECENT_YEARS = 3  # an odd figure of long ago hardly touches a report, unless it is plainly misread
LONGEST_DERIVATION = 4  # steps; two items may each be derived from the other, in different years
# The rough checks that a file's own sums can settle, and the items that each is about.
ROUGH = {
    checks.TO_PRETAX: ("ebit", "pretax_income"),
    checks.TO_NET: ("pretax_income", "net_income"),
    checks.SUBTOTALS: ("current_assets", "total_assets"),
}


@dataclass(frozen=True)
class FromFiles:
    """What the reader learned of the figures. It is empty if they were typed in."""

    # By item and year: the figure's state, and how it came about.
    proofs: Mapping[tuple[str, int], tuple[str, str]] = field(default_factory=dict)
    remarks: tuple[Note | Doubt, ...] = ()
    remedy: Remedy | None = None  # for a check that fails
    explained: frozenset[str] = frozenset()  # the rough checks that the file's sums have settled

    def without(self, items: Collection[str], year: int) -> "FromFiles":
        """What still holds once the user has typed these items for one year."""

        def is_settled(remark: Note | Doubt) -> bool:
            if not isinstance(remark, Doubt) or not remark.about:
                return False
            return {*remark.about.split()} <= {*items} and {*remark.years} <= {year}

        return FromFiles(
            {(i, y): proof for (i, y), proof in self.proofs.items() if y != year or i not in items},
            tuple(remark for remark in self.remarks if not is_settled(remark)),
            self.remedy,
            frozenset(name for name in self.explained if {*items}.isdisjoint(ROUGH[name])),
        )


@dataclass(frozen=True)
class Evidence:
    """All that the report, the workbench and the command know of how sure the figures are."""

    given: Mapping[int, checks.Year]  # the figures that were not derived, the oldest year first
    derived: Mapping[str, str]  # the formula of each of the others
    from_files: FromFiles = FromFiles()

    def with_files(self, from_files: FromFiles) -> "Evidence":
        return replace(self, from_files=from_files)

    def outcomes(self, which: list[checks.Check]) -> list[checks.Outcome]:
        return [
            replace(outcome, passed=True) if outcome.check in self.from_files.explained else outcome
            for outcome in checks.run(self.given, which)
        ]

    @property
    def notes(self) -> list[Note]:
        """What the reader assumed."""
        return [remark for remark in self.from_files.remarks if isinstance(remark, Note)]

    @property
    def doubts_of_reader(self) -> list[Doubt]:
        return [remark for remark in self.from_files.remarks if isinstance(remark, Doubt)]

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """All that a person should look at: the reader's doubts, and the checks that failed."""
        recent = list(self.given)[-RECENT_YEARS:]
        outcomes = [
            outcome
            for outcome in self.outcomes(checks.ALL)
            if outcome.year in recent or outcome.check in checks.GRAVE
        ]
        failed = [
            replace(doubt, text=in_plain_words(doubt.text), remedy=self.from_files.remedy)
            for doubt in checks.failures(outcomes)
        ]
        return (*self.doubts_of_reader, *failed)

    def proof(self, item: str, year: int, depth: int = 0) -> tuple[str, str]:
        """A figure's state, and how it came about. A derived one is as sure as its least sure part."""
        state, how = self.from_files.proofs.get((item, year), ("typed", "You gave it"))
        if item not in self.given[year]:
            formula = self.derived.get(item, "")
            parts = [p for p in formula.split() if p in LABELS and depth < LONGEST_DERIVATION]
            states = [self.proof(part, year, depth + 1)[0] for part in parts]
            if "interest_expense" in parts:  # that identity ignores other income
                states.append("stated")
            state = min(states, key=LEAST_SURE_FIRST.index, default="stated")
            how = f"Worked out: {formula}"
        elif state == "typed":
            return "typed", how
        for doubt in self.doubts:
            if item in doubt.about.split() and year in (doubt.years or self.given):
                return "doubtful", str(doubt)
        return str(state), how

"""Questions of judgement, in which each choice has its own explanation."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from coclib._checks import InputError
from coclib.classroom.cards import Feedback


@dataclass(frozen=True)
class Judgement:
    """A question with one best choice, and an explanation for every choice. See docs/writing.md.

    Parameters
    ----------
    title, question
        Its heading, and its text.
    right, wrong
        Each choice, with its explanation. There is one right choice.

    Examples
    --------
    >>> question = Judgement("Whose rate?", "A safe firm buys a risky one. Whose rate applies?",
    ...     right={"The target's": "The risk is in the flows."},
    ...     wrong={"The buyer's": "Being bought makes no flow safer."})
    >>> question.check("The buyer's")
    ✗ Not yet. Being bought makes no flow safer.
    """

    title: str
    question: str
    right: Mapping[str, str]
    wrong: Mapping[str, str]

    def __post_init__(self) -> None:
        if len(self.right) != 1 or not self.wrong or self.right.keys() & self.wrong.keys():
            raise InputError(
                f"Question {self.title!r} needs one right choice, and other, wrong ones."
            )

    @property
    def choices(self) -> list[str]:
        """In an order that is fixed, but gives nothing away."""
        return sorted(
            [*self.right, *self.wrong], key=lambda text: hashlib.sha256(text.encode()).digest()
        )

    def check(self, choice: str | None) -> Feedback:
        """Say whether this choice is the right one, and why."""
        if choice in self.right:
            return Feedback("correct", self.right[str(choice)])
        if choice in self.wrong:
            return Feedback("wrong", self.wrong[str(choice)])
        return Feedback("unanswered", "Choose one of the answers.")

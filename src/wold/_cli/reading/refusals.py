"""Refusing a file with options that may mend it. `advice.py` tries them before they are shown."""

from collections.abc import Iterable
from typing import NamedTuple

from wold._cli.messages import UserError


class Remedy(NamedTuple):
    """Options as they would be typed, and words to follow them, such as "to leave it out"."""

    options: str
    purpose: str = ""

    def followed_by(self, other: "Remedy") -> "Remedy":
        """Return the remedy for a file that needs both."""
        purposes = " and ".join(filter(None, (self.purpose, other.purpose)))
        return Remedy(f"{self.options} {other.options}", purposes)


ROW_ORDER = Remedy("--row-order", "to take the rows as they come")


class Refusal(UserError):
    """A fault in the input, the remedies to choose from, and what to do if none of them works."""

    def __init__(self, problem: str, remedies: Iterable[Remedy], otherwise: str = "") -> None:
        self.problem, self.remedies, self.otherwise = problem, list(remedies), otherwise
        are_clauses = any(one.purpose.startswith(("to ", "if ")) for one in self.remedies)
        choices = (", or " if are_clauses else " or ").join(
            " ".join(filter(None, remedy)) for remedy in self.remedies
        )
        advice = f"give {choices}" if choices else otherwise
        super().__init__(f"{problem}; {advice}" if advice else problem)

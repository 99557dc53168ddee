"""Errors that keep their parts, so that the command can word them in terms of its options."""

from enum import StrEnum
from typing import NamedTuple, Self


class Hint(StrEnum):
    """A way out of a mistake, in the words that suit a caller in Python."""

    ROW_ORDER = "to use row order instead, pass wold.Panel(x, time=False)"
    ROW_ORDER_OF_LONG_FRAME = "to use row order instead, pass time=None to Panel.from_long"
    MAYBE_TRANSPOSED = "did you mean axis=0?"
    TRANSPOSE = "if time runs down the rows, pass axis=0"
    CHECK_HORIZON = "check the future regressors and the horizon"


class Resample(NamedTuple):
    """A hint to read the rows with these arguments of `Panel`, which have been tried on them."""

    every: str | None = None
    aggregate: str | None = None
    absent: str | None = None
    otherwise: Hint | None = None  # a second way out

    @property
    def arguments(self) -> dict[str, str]:
        given = {"every": self.every, "aggregate": self.aggregate, "absent": self.absent}
        return {name: value for name, value in given.items() if value}

    def __str__(self) -> str:
        listed = ", ".join(f'{name}="{value}"' for name, value in self.arguments.items())
        return f"give the Panel {listed}" + (f"; {self.otherwise}" if self.otherwise else "")


class HintedText(NamedTuple):
    """A message with a hint in it. It reads as its three parts joined."""

    before: str
    hint: Hint | Resample
    after: str = ""

    def __str__(self) -> str:
        return "".join(map(str, self))


def prefixed(prefix: str, text: str | HintedText) -> str | HintedText:
    """Put words in front of a message, and keep its hint apart if it has one."""
    if isinstance(text, HintedText):
        return HintedText(prefix + text.before, text.hint, text.after)
    return prefix + text


class ArgumentError(ValueError):
    """An argument has a value that cannot be used. The message is "{argument} {problem}"."""

    def __init__(self, argument: str, problem: str) -> None:
        super().__init__(f"{argument} {problem}")
        self.argument, self.problem = argument, problem

    def __reduce__(self) -> tuple[type[Self], tuple[str, str], dict[str, object]]:
        return type(self), (self.argument, self.problem), vars(self)


class HintedWarning(UserWarning):
    """A remark on the series, whose `text` holds a hint."""

    def __init__(self, text: str | HintedText) -> None:
        super().__init__(str(text))
        self.text = text


class DataError(ValueError):
    """The series cannot be used. If there is a known way out, `text` holds it as a hint."""

    def __init__(self, text: str | HintedText) -> None:
        super().__init__(str(text))
        self.text = text

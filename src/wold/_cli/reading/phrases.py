"""Phrases for the reader's messages: quotations, lists and counts."""

import shlex
from collections.abc import Sequence

_LONGEST_QUOTE = 60
_LONGEST_LIST = 8


def quoted(text: object) -> str:
    """Quote a cell or a line, briefly and with its control characters visible."""
    text = str(text)
    return repr(text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "...")


def listed(names: Sequence[str]) -> str:
    """Quote the first few names."""
    rest = len(names) - _LONGEST_LIST
    return ", ".join(map(quoted, names[:_LONGEST_LIST])) + (f" and {rest:,} more" * (rest > 0))


def counted(count: int, noun: str) -> str:
    """Give a count with its noun."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def as_argument(name: str) -> str:
    """Spell a name as it would be typed in a shell."""
    return shlex.quote(name)


def skipped_lines(what: str, lines: Sequence[int], first_text: str) -> str:
    """Mention lines that are not part of the table."""
    where = f"line {lines[0]}" if len(lines) == 1 else f"{len(lines):,} lines from line {lines[0]}"
    return f"skipped {what} ({where}): {quoted(first_text)}"

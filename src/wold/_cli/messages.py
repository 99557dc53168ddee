"""What the command tells its user, all of it on standard error."""

import sys
import unicodedata
from contextlib import suppress
from typing import TextIO


class UserError(Exception):
    """A mistake that the user can mend. Its text is shown without a traceback."""


class UsageError(UserError):
    """A mistake in the command line itself, which shows before any data is read."""


def remark(text: str) -> None:
    """Write a line to standard error. Having nowhere to write it does not stop the work."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"wold: {printable(text, sys.stderr)}", file=sys.stderr, flush=True)


def printable(text: str, stream: TextIO) -> str:
    """Escape what would control a terminal, and what the stream's encoding lacks."""
    if not text.isprintable():
        text = "".join(
            c if c.isprintable() or unicodedata.category(c) == "Zs" else ascii(c)[1:-1]
            for c in text
        )
    encoding = stream.encoding or "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()

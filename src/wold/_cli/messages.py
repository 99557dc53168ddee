"""What the command tells its user, all of it on standard error."""

import sys


class UserError(Exception):
    """A mistake that the user can mend. Its text is shown without a traceback."""


def remark(text: str) -> None:
    """Write a line to standard error."""
    print(f"wold: {text}", file=sys.stderr, flush=True)

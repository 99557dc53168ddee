"""The library's warnings and errors, in the terms of someone who types options."""

import re
import warnings
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from wold._base.status import FitWarning
from wold._cli.messages import remark

_PHRASES = {
    r"\n  [\d,]+ (BOUNDARY|CONSTANT) \(first: .*": "",  # these have results, and a status column
    r"^1 of 1 series gave no result\n  1 (\w+) \(first: (.*?)\): ": (
        r"error: series \2 has no result (\1): "
    ),
    r"^1 of 1 series did not converge\n  1 (\w+) \(first: (.*?)\): ": r"series \2 is \1: ",
    r"(?<=^error: series )position |(?<=^series )position ": "",
    r"wold\.Panel\(x, time=False\)|time=None to Panel\.from_long": "--row-order",
    r"did you mean axis=0\?": "check the layout: does the file need --by-row, or --id?",
    r"if time runs down the rows, pass axis=0": "if each row is a series, pass --by-row",
    r"(?<!')\b([pdq]) in order\b": r"\1 in --order",
    r"\b([PDQ]) in seasonal_order\b": r"\1 in --seasonal",
    r"^period must": "the period must",
    r"^lags must": "--lags must",
    r"^max_lag must": "--max-lag must",
    r"^x holds": "the file holds",
    r"check the future regressors and the horizon": "try fewer --steps",
}


def in_command_terms(message: str) -> str:
    """Return a message of the library as one line that names options, not Python arguments."""
    for pattern, replacement in _PHRASES.items():
        message = re.sub(pattern, replacement, message)
    headline, *causes = re.split(r"\n\s*", message.strip())
    return f"{headline}: {'. '.join(causes)}" if causes else headline


@contextmanager
def warnings_as_remarks() -> Iterator[None]:
    """Turn each distinct warning into a remark."""
    said: set[str] = set()

    def show(message: Warning | str, *where: object, **more: object) -> None:
        if (text := in_command_terms(str(message))) not in said:
            said.add(text)
            remark(text)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


def without_status_warnings() -> AbstractContextManager[None]:
    """Silence the statuses of a second pass over series that the user has been told about."""
    return warnings.catch_warnings(action="ignore", category=FitWarning)

"""How numbers and missing values are spelled, as patterns that both polars and `re` accept."""

import re
import unicodedata
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from wold._cli.reading.time.date_spelling import CLOCK, is_date

MISSING_WORDS = frozenset(
    {"", "na", "n/a", "n.a.", "n.a", "#n/a", "#n/a n/a", "#na", "<na>", "(na)", "nan", "-nan"}
    | {"nat", "null", "(null)", "none", "nil", "missing", "(blank)", "\\n", "n/d", "n.d.", "#nv"}
    | {"k.a.", "?", ".", "..", "...", "-", "--", "---", "1.#qnan", "-1.#ind"}
    | {"n. a.", "n/v", "no data", "not available", "<null>", "undefined", "nan%", ":"}
    | {"***", "****", "[x]", "[c]", "[z]", "[u]", "(d)", "(s)", "(x)"}
    | {f": {flag}" for flag in ("b", "c", "d", "m", "n", "u", "z", "bc", "bu", "cd", "du", "@c")}
)
# What NFKC leaves of the typographic spellings of ASCII signs.
LOOKALIKES = {
    **dict.fromkeys("\u2212\u2010\u2012\u2013\u2014", "-"),
    **dict.fromkeys("\0\u200b\u200e\u200f\ufeff", ""),
    "\u2019": "'",
}
# Quotes that a CSV reader leaves: ="12" and '12 keep a cell as text in a spreadsheet.
QUOTED = r"""^(?:="([^"]*)"|'([^']*)'?)$"""
UNIT = r"%|(?:[a-z]{1,2})?\$|[¢£¥\u20a0-\u20bf฿円元]|usd|eur|gbp|chf|jpy|cad|aud|kr\.?|zł|kč"
EXPONENT = r"(?:[ed][-+]?[0-9]+)?"
# Sign and unit stand on either side. `DIGITS` says which digits and marks make a number.
NUMBER = (
    rf"^(?P<before>[-+(]? ?(?:(?:{UNIT}) ?[-+(]? ?)?)"
    rf"(?P<digits>[.,]?[0-9](?:[0-9.,' ]*[0-9])?\.?{EXPONENT})"
    rf"(?P<after>[-)]?(?: ?(?:{UNIT})[-)]?)?)$"
)


def _digits(decimal: str, thousands: str) -> str:
    grouped = rf"[1-9][0-9]{{0,2}}(?:[{thousands}' ][0-9]{{3}})+"
    lakhs = rf"[1-9][0-9]?(?:[{thousands}][0-9]{{2}})+[{thousands}][0-9]{{3}}"
    if decimal == ".":
        grouped += f"|{lakhs}"
    return rf"^(?:(?:[0-9]+|{grouped})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+){EXPONENT}$"


DIGITS = {".": _digits(".", ","), ",": _digits(",", ".")}

PLAIN_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")


class Mark(NamedTuple):
    """What may stand beside a number, and how the number is then read."""

    pattern: str  # its one group is the number
    factor: float
    action: str  # for the remark


# Statistical offices write their flags in this order: break, definition differs, estimate,
# forecast, provisional, revised, the office's own estimate, unreliable. Neither 5k nor 5 B is one.
_FLAG = (
    r" b?d?e?f?p?r?s?u?| [EPR]|[pr]| ?[*†‡]+| ?\((?:[a-fpr]|[EPR])\)"
    r"| ?\(?(?i:prov|prel|prelim|est|rev)\.?\)?"
    r"| ?\[(?:[a-fpru]|[EPR]|(?:note )?[0-9]{1,2})\]"
)
MARKS = (
    Mark(rf"^(.*[0-9%])(?:{_FLAG})$", 1, "left out the flag"),
    Mark(r"^(?:<=?|≤) ?([0-9.,].*)$", 0.5, "took half the limit"),
    Mark(r"^(?:>=?|≥) ?([0-9.,].*)$", 1, "took the limit"),
)

_LOOKALIKES = str.maketrans(LOOKALIKES)
_LONGEST_MARKED = 40
_NUMBER = re.compile(NUMBER)
_ANY_DIGITS = re.compile("|".join(DIGITS.values()))
_CLOCK = re.compile(CLOCK)
_SHEET_ERROR = re.compile(r"#[a-z/0]+[!?]|#{3,}|#n/?[av].*|#error")


class Kind(Enum):
    """What a cell holds."""

    MISSING = auto()
    NUMBER = auto()
    DATE = auto()
    CLOCK = auto()
    WORDS = auto()
    GARBLED = auto()  # neither a value nor a name, such as ?0.2 or #REF!


VALUES = (Kind.NUMBER, Kind.DATE, Kind.CLOCK)


def folded(text: str) -> str:
    """Return text without the differences of case, padding, quotes and typography."""
    text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES).strip()
    return re.sub(QUOTED, r"\1\2", text).lower()


def unmarked(cell: str) -> str | None:
    """Return a cell without its flag or its sign of a limit, or None if it has neither."""
    text = unicodedata.normalize("NFKC", cell).strip()
    found = (re.match(mark.pattern, text) for mark in MARKS if len(text) < _LONGEST_MARKED)
    return next((match[1] for match in found if match), None)


@lru_cache(maxsize=1 << 14)
def kind_of(cell: str) -> Kind:
    """Tell what a cell looks like. This guides the reading, which checks every cell itself."""
    if PLAIN_NUMBER.fullmatch(cell):
        return Kind.NUMBER
    text = folded(cell)
    if text in MISSING_WORDS:
        return Kind.MISSING
    number = _NUMBER.match(text)
    if (number and _ANY_DIGITS.match(number["digits"])) or text.lstrip("+-") in ("inf", "infinity"):
        return Kind.NUMBER
    if _CLOCK.fullmatch(text):
        return Kind.CLOCK
    if is_date(text):
        return Kind.DATE
    if (bare := unmarked(cell)) and kind_of(bare) is Kind.NUMBER:
        return Kind.NUMBER
    if any(map(str.isalpha, text)) and not _SHEET_ERROR.fullmatch(text):
        return Kind.WORDS
    return Kind.GARBLED


def is_comment(cells: list[str], width: int) -> bool:
    """Tell a comment from a row that starts with an id such as #12 or an error such as #N/A."""
    first = folded(cells[0]) if cells else ""
    if not first.startswith(("#", "//", "```")):
        return False
    if len(cells) != width:
        return True
    has_values = any(kind_of(cell) in VALUES for cell in cells[1:])
    return not has_values and not _SHEET_ERROR.fullmatch(first)

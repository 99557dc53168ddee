"""How one date or time of day is spelled. All text here is in lower case."""

import re
import unicodedata
from calendar import isleap
from datetime import date, timedelta
from typing import NamedTuple

_HOURS_BY_ZONE = {
    "z": 0,
    "utc": 0,
    "gmt": 0,
    "bst": 1,
    "cet": 1,
    "cest": 2,
    "eet": 2,
    "eest": 3,
    "msk": 3,
    "awst": 8,
    "hkt": 8,
    "sgt": 8,
    "jst": 9,
    "kst": 9,
    "aest": 10,
    "aedt": 11,
    "nzst": 12,
    "nzdt": 13,
    "est": -5,
    "edt": -4,
    "cst": -6,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
}
_ZONE = rf"(?:(?:utc|gmt)? ?[-+][0-9]{{1,2}}(?::?[0-9]{{2}})?|{'|'.join(_HOURS_BY_ZONE)})"
_HALF_DAY = r" ?[ap]\.?m\.?"
CLOCK = (
    rf"(?:[0-9]{{1,2}}:[0-9]{{2}}(?::[0-9]{{2}}(?:[.,][0-9]+)?)?(?:{_HALF_DAY})?"
    rf"|\b[0-9]{{1,2}}{_HALF_DAY})(?: ?{_ZONE})?"
)
_DAY_AND_HOUR = r"^([0-9]{1,4}[-./][0-9]{1,2}[-./][0-9]{2,4}[ t][0-9]{1,2})"
# Rewritings that drop remarks, give every time of day its colon, and set it apart from the date.
CLOCK_REPAIRS = (
    (r"([0-9]) ?(?:\([^0-9)]+\)|\[[^0-9\]]+\]|uhr|[a-z]{4,}/[a-z_]+)$", r"\1"),
    (r"^([^:]*[0-9])(?: ?\*+| [epr])$", r"\1"),  # flagged as estimated, provisional or revised
    (rf"{_DAY_AND_HOUR}\.([0-5][0-9])\.([0-5][0-9])\b", r"\1:\2:\3"),
    (rf"{_DAY_AND_HOUR}\.([0-5][0-9])($| [a-z])", r"\1:\2\3"),
    (r"(:[0-9.]+ ?[-+][0-9:]{4,5}) [a-z]{3,4}$", r"\1"),
    (r"^([0-9]{4})(?::? ?(?:qtr|[qtk])) ?([1-4])$", r"\1q\2"),
    (r"(:[0-9]{2}) - [0-9][-0-9./ ]+:[0-9:]+$", r"\1"),  # an interval stands for its start
    (r"^([0-9]{8})[t ]([0-9]{2})([0-9]{2})([0-9]{2})", r"\1 \2:\3:\4"),
    (r"^([0-9]{4}-[0-9]{2}-[0-9]{2})[t ]([0-9]{2})$", r"\1 \2:00"),
    (r"([0-9]{4})[t:_]([0-9]{2}:[0-9]{2}:)", r"\1 \2"),
    (r"([0-9])[t_]([0-9])", r"\1 \2"),
)

_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # June or July
}
_FILLER = re.compile(
    r"\b(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?\b|\b(of|de|at)\b"
    r"|(?<=\d)(st|nd|rd|th|er)\b|\b(mo|di|mi|do|fr|sa|so)\b|[年月日년월일]"
)
_MONTHS_IN = {"q": 3, "h": 6, "s": 6, "m": 1}


class Reading(NamedTuple):
    """One way to read a date. The year may have two digits."""

    year: int
    month: int
    day: int


# The keys of `readings`, beside the three orders of day, month and year.
CERTAIN = "certain"
MONTH_AND_YEAR = "month and year"  # such as Jan-21, which might also be a day with no year


def month_number(text: str) -> int | None:
    """Return the number of a month from its name in a western European language."""
    plain = unicodedata.normalize("NFD", text).encode("ascii", "ignore").decode()
    return _MONTHS.get(plain.rstrip("."))


def is_date(text: str) -> bool:
    """Tell whether text has the shape of a date, with or without a time of day."""
    for pattern, replacement in CLOCK_REPAIRS:
        text = re.sub(pattern, replacement, text)
    return bool(readings(re.sub(CLOCK, " ", text, count=1)))


def readings(text: str) -> dict[str, Reading]:
    """Return what a date might mean. The days and months are not checked."""
    if len(text) > 50 or re.search(r"[^\w\s,./'-]", text):
        return {}
    tokens = re.findall(r"[0-9]+|[^\W\d_]+", _FILLER.sub(" ", text))
    digits = [token for token in tokens if token.isascii() and token.isdigit()]
    words = [token for token in tokens if token not in digits]
    if not words:
        return _from_digits(digits)
    if len(words) > 1 or not digits:
        return {}
    if month := month_number(words[0]):
        return _from_month_name(month, digits, month_first=tokens[0] == words[0])
    return _from_period(words[0], digits)


def _from_digits(digits: list[str]) -> dict[str, Reading]:
    numbers = list(map(int, digits))
    match [len(token) for token in digits]:
        case [4, 1 | 2, 1 | 2]:
            return {CERTAIN: Reading(*numbers)}
        case [4, 1 | 2]:
            return {CERTAIN: Reading(numbers[0], numbers[1], 1)}
        case [4, 3] if 1900 <= numbers[0] <= 2100 and 1 <= numbers[1] <= 365 + isleap(numbers[0]):
            day = date(numbers[0], 1, 1) + timedelta(numbers[1] - 1)
            return {CERTAIN: Reading(day.year, day.month, day.day)}
        case [1 | 2, 4]:
            return {CERTAIN: Reading(numbers[1], numbers[0], 1)}
        case [8]:
            return {
                CERTAIN: Reading(numbers[0] // 10000, numbers[0] // 100 % 100, numbers[0] % 100)
            }
        case [1 | 2, 1 | 2, 2 | 4 as year_digits]:
            a, b, c = numbers
            found = {"dmy": Reading(c, b, a), "mdy": Reading(c, a, b)}
            return found | {"ymd": Reading(a, b, c)} if year_digits == 2 else found
    return {}


def _from_month_name(month: int, digits: list[str], month_first: bool) -> dict[str, Reading]:
    first, last = int(digits[0]), int(digits[-1])
    match [len(token) for token in digits]:
        case [4]:
            return {CERTAIN: Reading(first, month, 1)}
        case [2]:
            return {MONTH_AND_YEAR: Reading(first, month, 1)}
        case [4, 1 | 2]:
            return {CERTAIN: Reading(first, month, last)}
        case [2, 2] if not month_first:
            day_first = Reading(last, month, first)
            return {"dmy": day_first, "mdy": day_first, "ymd": Reading(first, month, last)}
        case [1 | 2, 2 | 4]:
            return {CERTAIN: Reading(last, month, first)}
    return {}


def _from_period(letter: str, digits: list[str]) -> dict[str, Reading]:
    """Read 2021Q3, Q3 2021, 2021H2, 2021M07 or 2021-W27 as its first day."""
    if len(digits) == 2 and (len(digits[1]) == 4 or (letter == "q" and len(digits[0]) == 1)):
        digits = digits[::-1]
    if len(digits) not in (2, 3) or len(digits[0]) not in ((2, 4) if letter == "q" else (4,)):
        return {}
    year, period, *weekday = map(int, digits)
    if letter in _MONTHS_IN and not weekday:
        return {CERTAIN: Reading(year, (period - 1) * _MONTHS_IN[letter] + 1, 1)}
    if letter == "w":
        try:
            day = date.fromisocalendar(year, period, weekday[0] if weekday else 1)
        except (ValueError, OverflowError):
            return {}
        return {CERTAIN: Reading(day.year, day.month, day.day)}
    return {}


def clock_reading(text: str) -> tuple[int, int | None] | None:
    """Return the microseconds since midnight and the zone's offset in minutes, if it has one."""
    match = re.fullmatch(r"(\d+)(?::(\d+))?(?::([\d.,]+))? ?(?:([ap])\.?m\.?)? ?(.*)", text)
    if not match:
        return None
    hour, minute, half, zone = int(match[1]), int(match[2] or 0), match[4], match[5]
    second = float((match[3] or "0").replace(",", "."))
    if (
        minute > 59
        or second >= 60
        or (hour, minute, second) > (12 if half else 24, 60 * bool(half), 0)
    ):
        return None
    if half:
        hour = hour % 12 + 12 * (half == "p")
    microseconds = (hour * 60 + minute) * 60_000_000 + round(second * 1e6)
    if offset := re.search(r"([-+])(\d\d?):?(\d\d)?$", zone):
        return microseconds, int(offset[1] + "1") * (int(offset[2]) * 60 + int(offset[3] or 0))
    return microseconds, _HOURS_BY_ZONE[zone] * 60 if zone else None

"""Dates as text. Spellings that leave no doubt about day and month are rewritten as ISO 8601."""

import re
from collections.abc import Callable
from datetime import date

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_MONTH_BY_NAME = {name[:n]: k for k, name in enumerate(_MONTHS, 1) for n in (3, 4, None)}
_MONTH = rf"({'|'.join(_MONTH_BY_NAME)})\.?"
_CLOCK = r"(?:[T ](\d\d?)(:\d\d[\d:.]*) ?(Z|UTC|[-+][\d:]+)?)?"


def _day(year: str, month: str, day: str = "1") -> date:
    return date(int(year), _MONTH_BY_NAME.get(month.lower()) or int(month), int(day))


# Each pattern's groups give the day, or the first day of the period.
_DAYS: dict[str, Callable[..., date]] = {
    r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)": _day,
    r"(\d{4})(?:[-/]|-?M)(0[1-9]|1[0-2])": _day,
    r"(\d{4})[- ]?Q([1-4])": lambda year, quarter: date(int(year), 3 * int(quarter) - 2, 1),
    r"(\d{4})-?W(\d\d)(?:-?([1-7]))?": lambda *parts: date.fromisocalendar(
        *(int(part or 1) for part in parts)
    ),
    rf"(\d\d?)[- ]{_MONTH}[- ](\d{{4}})": lambda day, month, year: _day(year, month, day),
    rf"{_MONTH} (\d\d?),? (\d{{4}})": lambda month, day, year: _day(year, month, day),
    rf"{_MONTH}[- ](\d{{4}})": lambda month, year: _day(year, month),
    rf"(\d{{4}})[- ]{_MONTH}": _day,
}
_READERS = {re.compile(days + _CLOCK, re.IGNORECASE): read for days, read in _DAYS.items()}
_BASIC = re.compile(r"(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)")
# These are dates too, but do not show their order of day and month, or their century.
_DOUBTFUL = rf"\d\d?[-/.]\d\d?[-/.]\d{{4}}|\d\d?/\d\d?/\d\d|(\d\d?[- ])?{_MONTH}-\d\d"
_LIKE_A_DATE = re.compile(
    rf"({'|'.join([*_DAYS, _BASIC.pattern + 'Z?', _DOUBTFUL])})([T ].*)?", re.IGNORECASE
)


def is_like_a_date(cell: object) -> bool:
    """Tell whether a cell is text that starts with a date, even one that cannot be read."""
    return isinstance(cell, str) and bool(_LIKE_A_DATE.fullmatch(cell.strip()))


def number_of_month(name: object) -> int | None:
    return _MONTH_BY_NAME.get(str(name).lower())


def as_iso(text: str) -> str:
    """Rewrite a date as ISO 8601, or return the text if it is in no spelling known here."""
    plain = _BASIC.sub(r"\1-\2-\3T\4:\5:\6", text.strip())
    for pattern, read in _READERS.items():
        if match := pattern.fullmatch(plain):
            *parts, hour, rest, zone = match.groups()
            try:
                day = read(*parts)
            except ValueError:
                return text
            clock = f"T{hour:0>2}{rest}{zone or ''}".replace("UTC", "Z") if hour else ""
            return f"{day}{clock}"
    return text

"""What a column's name says about its being the time."""

import re

from wold._cli.reading.cells.spelling import folded

_PARTS = {
    "year": "year years fy yr yyyy yy jahr année annee año ano anno jaar",
    "quarter": "quarter qtr quartal",
    "month": "month mon mo mm monat mois mes mese maand",
    "week": "week wk",
    "day": "day dd dy tag jour día dia giorno dag",
    "day of year": "doy yday jday dayofyear julianday",
    "hour": "hour hr hh stunde heure hora",
    "minute": "minute min",
    "second": "second sec",
}
_PART_BY_NAME = {name: part for part, names in _PARTS.items() for name in names.split()}
_CALENDAR = re.compile(
    r"(.*[ _.])?(date|datetime|timestamp|datum|fecha|дата|日付|日期)([ _.(].*)?"
    r"|ds|dt|year[ _]?month|yyyymm(dd)?"
)
_STEPS = re.compile(
    r"t|ts|time|zeit|temps|epoch|step|p[eé]riod[eo]?|time[ _]?(period|step|index|idx|[(\[].*|m?s)"
)
_ROW_NUMBER = re.compile(
    r"|#|n|i|no\.?|nr\.?|obs|row|rownames|index|idx|unnamed: 0|__index_level_0__"
)


def calendar_part(name: str) -> str | None:
    """Return "year", "month" and so on, if the name is one of those."""
    return _PART_BY_NAME.get(re.sub(r"^(fiscal|financial|calendar)|[ _]", "", folded(name)))


def is_date_name(name: str) -> bool:
    """Tell whether a column so named holds dates, even if they are written as numbers."""
    words = folded(re.sub(r"(?<=[a-z])(?=Date)|(?<=Date)(?=Key)", " ", name))
    return bool(_CALENDAR.fullmatch(words)) and not re.search(
        r"(?:\b|_|year|month)to[ _]date", words
    )


def is_calendar_name(name: str) -> bool:
    """Tell whether the name is that of a date, a part of one, or a period."""
    return is_date_name(name) or bool(calendar_part(name)) or folded(name).startswith("period")


def is_time_name(name: str) -> bool:
    """Tell whether a column so named may be the time."""
    return is_date_name(name) or bool(calendar_part(name) or _STEPS.fullmatch(folded(name)))


def is_row_number_name(name: str) -> bool:
    """Tell whether the name is one that programs give to a running number."""
    return bool(_ROW_NUMBER.fullmatch(folded(name)))

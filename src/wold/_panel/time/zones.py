"""Between UTC and the wall clock of a time zone, for whole arrays."""

import re
from bisect import bisect_left
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import lru_cache

import numpy as np

from wold._base.types import Integers

_OFFSET = re.compile(r"(?:UTC)?([-+])([01]\d|2[0-3]):?([0-5]\d)")
_KEY = re.compile(r"[A-Za-z][\w+-]{0,30}(/[\w+-]{1,30}){0,2}", re.ASCII)
_DATEUTIL_FILE = re.compile(r"tzfile\('(?:.*zoneinfo/)?(.*)'\)")
_FIXED = re.compile(r"pytz\.FixedOffset\((?P<minutes>-?\d+)\)|tzoffset\(.*, (?P<seconds>-?\d+)\)")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_DAY = 86_400
_PROBE = 4 * _DAY  # no zone changes its offset and back within this
_ERA = 256 * _PROBE
_FIRST_ERA, _LAST_ERA = -62, 400  # before 1796 and after 3094 the offset is taken to stay


def find(zone: str) -> tzinfo:
    """Return the zone with this IANA key or offset, such as "Europe/Paris" or "+05:30"."""
    from zoneinfo import ZoneInfo  # noqa: PLC0415 (slow to import)

    if zone == "UTC":
        return UTC
    if match := _OFFSET.fullmatch(zone):
        sign, hours, minutes = match.groups()
        return timezone(timedelta(hours=int(sign + hours), minutes=int(sign + minutes)))
    try:
        if _KEY.fullmatch(zone):
            return ZoneInfo(zone)
    except (KeyError, OSError, ValueError):
        pass
    raise ValueError(f"the time zone {zone[:80]!r} is unknown here (pip install tzdata may help)")


def name_of(text: str) -> str:
    """Return a name that `find` knows for the zone that prints as `text`, or else "UTC"."""
    if match := _FIXED.fullmatch(text):
        text = spell_offset(int(match["seconds"] or 0) + 60 * int(match["minutes"] or 0))
    elif match := _DATEUTIL_FILE.fullmatch(text):
        text = match[1]
    try:
        offset = find(text).utcoffset(None)
    except ValueError:
        return "UTC"
    if offset is None or not _OFFSET.fullmatch(text):
        return text
    return spell_offset(int(offset.total_seconds())) if offset else "UTC"


def spell_offset(seconds: int) -> str:
    hours, minutes = divmod(abs(int(seconds)) // 60, 60)
    return f"{'-' if seconds < 0 else '+'}{hours:02}:{minutes:02}"


def to_local(ticks: Integers, zone: str, day: int) -> Integers:
    """`day` is the number of ticks in one."""
    second = day // _DAY
    seconds = ticks // second
    changes, offsets = _table(zone, seconds)
    return ticks + (offsets * second)[np.searchsorted(changes, seconds, "right")]


def to_utc(ticks: Integers, zone: str, day: int) -> Integers:
    """A time that comes twice is the first, and one that is skipped moves on with the clock."""
    second = day // _DAY
    seconds = ticks // second
    changes, offsets = _table(zone, seconds)
    changes = changes + np.maximum(offsets[:-1], offsets[1:])
    return ticks - (offsets * second)[np.searchsorted(changes, seconds, "right")]


def _table(zone: str, seconds: Integers) -> tuple[Integers, Integers]:
    """Return when the offset changes around these times, and the offsets before and after."""
    ends = (int(seconds.min()) - _DAY, int(seconds.max()) + _DAY) if seconds.size else (0, 0)
    first, last = (min(max(end // _ERA, _FIRST_ERA), _LAST_ERA) for end in ends)
    changes = [change for era in range(first, last + 1) for change in _changes(zone, era)]
    offsets = [_offset(find(zone), first * _ERA), *(offset for _, offset in changes)]
    return np.array([when for when, _ in changes], np.int64), np.array(offsets, np.int64)


@lru_cache(maxsize=4096)
def _changes(zone: str, era: int) -> tuple[tuple[int, int], ...]:
    info, changes = find(zone), []
    before = _offset(info, era * _ERA)
    for start in range(era * _ERA, (era + 1) * _ERA, _PROBE):
        if (after := _offset(info, start + _PROBE)) != before:
            changes.append((_first_with(info, after, range(start, start + _PROBE)), after))
            before = after
    return tuple(changes)


def _first_with(info: tzinfo, offset: int, seconds: range) -> int:
    return seconds.start + bisect_left(seconds, True, key=lambda s: _offset(info, s) == offset)


def _offset(info: tzinfo, seconds: int) -> int:
    offset = (_EPOCH + timedelta(seconds=seconds)).astimezone(info).utcoffset()
    return int(offset.total_seconds()) if offset else 0

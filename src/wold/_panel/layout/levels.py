"""Reading a panel whose ids and time are the levels of a pandas MultiIndex."""

import re
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from wold._base.status import warn_user
from wold._panel.columns import Column, column_of_index
from wold._panel.contents import Contents, ragged_series
from wold._panel.id_columns import IdColumn, describe
from wold._panel.layout.ids import group_by_all
from wold._panel.time.frequencies import frequency_of
from wold._panel.time.in_frames import holds_dates, read_column, read_if_iso
from wold._panel.time.spellings import number_of_month
from wold._panel.time.stamps import Stamps

_UNITS = (
    *("year", "yr", "quarter", "qtr", "month", "period", "week", "weekday", "day", "dayofyear"),
    *("hour", "minute", "second", "time", "t"),
)  # from the longest to the shortest
# The name of a level of time ends in one of these words, but for a word such as "id".
TIME_NAME = re.compile(
    rf"(?:.*[_ ])?({'|'.join(_UNITS)})(?:[_ ](?:id|no|num|number))?", re.IGNORECASE
)
# These name a whole stamp, and never a part of one.
_STAMP_NAME = re.compile(
    r"(.*[_ ])?(date|timestamp|ds|step|yyyymm(dd)?)([_ ]?(id|key))?", re.IGNORECASE
)
_PART_OF_A_YEAR = re.compile(
    r"q[1-4]|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec", re.IGNORECASE
)
_TIME_OF_DAY = re.compile(r"(0 days )?\d\d?:\d\d.*")
_NUMBERED = re.compile(r"[a-z]+ ?(\d{1,4})", re.IGNORECASE)
YEARS = range(1800, 2201)
_MOST_IN_A_YEAR = 366


class Levels(NamedTuple):
    """What the levels of an index stand for."""

    ids: list[Column]
    time: Column | None  # None if the rows count in their order
    is_dated: bool = False
    is_named: bool = False  # whether the user named the level of time
    frequency: Any = None

    def stamps(self) -> Stamps | None:
        return None if self.time is None else read_column(self.time)


def split_levels(index: Any, time: Any) -> Levels:
    """Tell the level of time from the ids. `time` may name it."""
    names, levels = list(index.names), index.remove_unused_levels().levels
    is_named = time is not None and time is not False and time in names
    dated = [k for k, level in enumerate(levels) if _is_dated(level)]
    parts = [names.index(time)] if is_named else _time_levels(names, levels, dated)

    def column(k: int) -> Column:
        is_own = names[k] is not None and names.count(names[k]) == 1
        return column_of_index(index.get_level_values(k), names[k] if is_own else f"level_{k}")

    ids = [column(k) for k in range(len(levels)) if k not in parts]
    at = parts[0]
    if time is None and len(parts) == 1 and not has_time_name(names[at]):
        _mention_if_outnumbered(names, levels, at, dated)
    if len(parts) > 1 and (dates := _assembled(index, parts)) is not None:
        return Levels(ids, column_of_index(dates, "time"), is_dated=True)
    if len(parts) > 1 or not (is_named or at in dated or levels[at].dtype.kind in "iuf"):
        if time is None:
            _mention_if_out_of_order(index, parts, dated)
        return Levels(ids, None)
    # A level's frequency is that of all the ids together, so only its holidays tell of each.
    frequency = frequency_of(index.levels[at])
    has_holidays = len(getattr(frequency, "holidays", None) or ())
    return Levels(ids, column(at), at in dated, is_named, frequency if has_holidays else None)


def by_id(columns: Contents, levels: Levels) -> Contents:
    """Cut each of some series of one length into a series for each id."""
    names, lengths, gather = group_by_all(levels.ids)
    ids, count = tuple(map(describe, levels.ids)), columns.offsets.size - 1
    rows = columns.values.reshape(count, int(columns.offsets[1]))
    stamps = columns.stamps and columns.stamps._replace(
        ticks=np.tile(gather(columns.stamps.ticks), count)
    )
    if count > 1:
        keys: Any = names if len(ids) > 1 else [(name,) for name in names]
        names = tuple((*key, label) for label in columns.names or () for key in keys)
        ids += (IdColumn("column", "object"),)
    contents = ragged_series(np.concatenate(list(map(gather, rows))), np.tile(lengths, count))
    frequencies = (levels.frequency,) * len(names) if levels.frequency and stamps else ()
    return contents._replace(
        names=names, backend=columns.backend, stamps=stamps, frequencies=frequencies, ids=ids
    )


def _is_dated(level: Any) -> bool:
    if level.dtype.kind in "mMiufb":
        return level.dtype.kind in "mM"
    column = column_of_index(level, level.name)
    return holds_dates(column) or read_if_iso(column) is not None


def _time_levels(names: list[Any], levels: list[Any], dated: list[int]) -> list[int]:
    """Return the level of time, or the levels that give it together, as a year and a month do."""
    named = [k for k, name in enumerate(names) if TIME_NAME.fullmatch(str(name))]
    if dated:
        clocks = [k for k, level in enumerate(levels) if _all_match(_TIME_OF_DAY, level)]
        at = max(dated, key=lambda k: (k not in clocks, k))
        hours = [k for k in named if k > at and is_within(levels[k], range(60))]
        return [at, *hours, *(k for k in clocks if k != at)]
    if len(named) > 1:
        return named
    years = [k for k, level in enumerate(levels) if is_within(level, YEARS)]
    if not years:
        numeric = [k for k, level in enumerate(levels) if level.dtype.kind in "iuf"]
        stamped = [k for k in numeric if _STAMP_NAME.fullmatch(str(names[k]))]
        return named or stamped[-1:] or numeric[-1:] or [len(levels) - 1]
    year = next((k for k in years if k in named), years[0])
    later = range(year + 1, len(levels))
    if spelled := [k for k in later if _all_match(_PART_OF_A_YEAR, levels[k], 3)]:
        return [year, *spelled]
    if named and None not in names:
        return named
    if finer := [k for k in later if is_within(levels[k], range(_MOST_IN_A_YEAR + 1))]:
        warn_user(
            f"levels {year} and {finer[0]} of the index are taken as a year and a part of it, in "
            "the order of the rows; if one holds ids, name the levels, and the other in time=",
            UserWarning,
        )
    return [year, *finer]


def _assembled(index: Any, parts: list[int]) -> Any:
    """Return the dates that levels named year, quarter or month, day and so on give; else None."""
    matches = [TIME_NAME.fullmatch(str(index.names[k])) for k in parts]
    units = {m[1].lower(): _ordinals(index, k) for m, k in zip(matches, parts, strict=True) if m}
    if len(parts) == 2 and _are_months(index.get_level_values(parts[1]).unique()):
        year, month = index.get_level_values(parts[0]), _ordinals(index, parts[1])
        units = {"year": year, "month": month} if is_within(year, YEARS) else units
    if len(units) < len(parts) or any(level.dtype.kind not in "iu" for level in units.values()):
        return None
    if "quarter" in units:
        units.setdefault("month", 3 * units.pop("quarter") - 2)
    pandas = import_module("pandas")
    try:
        dates = pandas.DatetimeIndex(pandas.to_datetime(pandas.DataFrame({"day": 1} | units)))
    except ValueError:
        return None
    return None if _has_fiscal_years(dates) else dates


def _has_fiscal_years(dates: Any) -> bool:
    """Tell whether the months run on from row to row, but the year turns in the midst of them."""
    steps = np.diff(12 * dates.year + dates.month)
    steps = steps[steps != 0]
    return any(
        step - 12 in steps and step + 12 in steps and np.mean(steps == step) >= 1 / 2
        for step in (1, 3)
    )


def _ordinals(index: Any, k: int) -> Any:
    """Return a level's value in each row, with numbers for months' names and text such as "W2"."""
    rows = index.get_level_values(k)
    if rows.dtype.kind != "O":
        return rows
    codes, labels = rows.factorize(use_na_sentinel=False)
    if _are_months(labels):
        numbers = list(map(number_of_month, labels))
    elif all(found := [_NUMBERED.fullmatch(str(label)) for label in labels]):
        numbers = [int(match[1]) for match in found if match]
    else:
        return rows
    return import_module("pandas").Index(numbers)[codes]


def _are_months(labels: Any) -> bool:
    return all(map(number_of_month, labels))


def has_time_name(name: Any) -> bool:
    return bool(TIME_NAME.fullmatch(str(name)) or _STAMP_NAME.fullmatch(str(name)))


def _mention_if_outnumbered(names: list[Any], levels: list[Any], at: int, dated: list[int]) -> None:
    """Warn if the level of time was chosen for its position, over one with more values."""
    if not dated and is_within(levels[at], YEARS):
        return
    alike = dated or [k for k, level in enumerate(levels) if level.dtype.kind in "iuf"]
    rival = max(alike, key=lambda k: len(levels[k]), default=at)
    if len(levels[rival]) > len(levels[at]) and names[rival] is not None:
        warn_user(
            f"the index's level {at if names[at] is None else names[at]!r} is taken as the time, "
            f"and {names[rival]!r} as ids; to settle it, name the time, as in "
            f"wold.Panel(x, time={names[rival]!r})",
            UserWarning,
        )


def _mention_if_out_of_order(index: Any, parts: list[int], dated: list[int]) -> None:
    """Warn if levels that count in the order of the rows run backwards within some id."""

    def shortness(k: int) -> int:
        match = TIME_NAME.fullmatch(str(index.names[k]))
        return _UNITS.index(match[1].lower()) if match and not dated else 0

    pandas = import_module("pandas")
    keys = [_ordinals(index, k) for k in sorted(parts, key=shortness)]
    if any(key.dtype.kind == "O" for key in keys[bool(dated) :]) or len(dated) > 1:
        return
    times = pandas.DataFrame(dict(enumerate(keys)))
    ranks = times.groupby(list(times), observed=True).ngroup()
    ids = [codes for k, codes in enumerate(index.codes) if k not in parts]
    if ((ranks.groupby(ids) if ids else ranks).diff() < 0).any():
        labels = [k if index.names[k] is None else index.names[k] for k in parts]
        warn_user(
            f"the rows are taken in their order, but the index's {' and '.join(map(repr, labels))} "
            "put them in another; sort them by time, or make one level of dates",
            UserWarning,
        )


def _all_match(pattern: re.Pattern[str], level: Any, letters: int | None = None) -> bool:
    return len(level) > 0 and all(pattern.fullmatch(str(value)[:letters]) for value in level)


def is_within(level: Any, span: range) -> bool:
    is_whole = level.dtype.kind in "iu" and len(level) > 0 and not level.hasnans
    return bool(is_whole and span.start <= level.min() and level.max() < span.stop)

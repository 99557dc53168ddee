"""Warning of a frame with no stamps that seems not to be what it is read as."""

from typing import Any

import narwhals as nw
import numpy as np

from wold._base.status import warn_user
from wold._panel.columns import Column, Frame
from wold._panel.layout.levels import YEARS, has_time_name, is_within
from wold._panel.time.spellings import is_like_a_date

_MOST_LONG_COLUMNS, _FEWEST_LONG_ROWS = 50, 4  # for a frame to pass for a long one
_FEWEST_STEPS = 5  # that show a run of time


def mention_if_transposed(frame: Frame) -> None:
    """Warn if the columns are dates, as after `unstack` or `pivot`."""
    last: list[Any] = frame.columns[-_FEWEST_STEPS:]
    if len(last) == _FEWEST_STEPS and all(is_like_a_date(str(label)) for label in last):
        warn_user(
            "the frame's columns are dates, but each is taken as a series; if each row is a "
            "series, transpose the frame, and if not, pass wold.Panel(x, time=False)",
            UserWarning,
        )


def mention_if_backwards(data: Frame | Column) -> None:
    """Warn if an index or a column of integers seems to be the time, and counts down."""
    index, counts = nw.maybe_get_index(data), {}
    if isinstance(data, nw.DataFrame) and len(data.columns) <= _MOST_LONG_COLUMNS:
        named = (data.get_column(label) for label in data.columns if has_time_name(label))
        counts = {repr(c.name): c.to_numpy() for c in named if c.dtype.is_integer()}
    if (
        index is not None
        and index.dtype.kind in "iu"
        and (has_time_name(index.name) or is_within(index, YEARS))
    ):
        counts["x.index"] = index.to_numpy()
    for time, steps in counts.items():
        if (
            len(steps) >= _FEWEST_STEPS
            and steps.dtype.kind in "iu"
            and (steps[1:] < steps[:-1]).all()
        ):
            warn_user(
                f"{time} counts down, but the rows are taken in their order; to sort them by it, "
                f"pass wold.Panel(x, time={time})",
                UserWarning,
            )
            return


def mention_if_long(frame: Frame, others: list[Any]) -> None:
    """Warn if time starts again where a column of labels first changes.

    A long frame with dates needs no such guess, since its stamps repeat.
    """
    if not 3 <= len(frame.columns) <= _MOST_LONG_COLUMNS or not len(frame):
        return
    for label in others:
        ids = frame.get_column(label)
        if ids.dtype not in (nw.String, nw.Categorical, nw.Enum) or ids.null_count():
            continue
        is_first = (ids == ids[0]).to_numpy()
        length = int(np.count_nonzero(is_first))
        if not (_FEWEST_LONG_ROWS <= length < len(frame) and is_first[:length].all()):
            continue
        for time in frame.columns:
            if time != label and _starts_again(frame.get_column(time)[: length + 1]):
                warn_user(
                    f"the frame seems to hold a series for each {label!r}, but each numeric column "
                    "is taken as one series; if so, use "
                    f"wold.Panel.from_long(x, id={label!r}, time={time!r}, value=)",
                    UserWarning,
                )
                return


def _starts_again(column: Column) -> bool:
    """Tell whether whole numbers rise evenly, or text at all, until a fall in the last row."""
    if column.null_count():
        return False
    if column.dtype.is_integer():
        steps = np.diff(column.to_numpy().astype(np.int64))
        return bool(steps[0] > 0 > steps[-1] and (steps[:-1] == steps[0]).all())
    if column.dtype != nw.String:
        return False
    text = np.asarray(column.to_list(), str)
    return bool(text[-1] < text[-2] and (text[1:-1] > text[:-2]).all())

"""Panels made from long frames."""

import pickle
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal

from wold import Panel, Status


def from_long(frame, time="t"):
    return Panel.from_long(frame, id="id", time=time, value="y")


@pytest.mark.parametrize("arrangement", ["sorted", "by time", "reversed", "shuffled"])
def test_row_order_never_matters(make_frame, backend, arrangement):
    lengths = {"a": 40, "b": 1, "c": 25}
    ids = np.repeat(list(lengths), list(lengths.values()))
    times = np.concatenate([np.arange(length) for length in lengths.values()])
    rows = np.arange(ids.size)
    order = {
        "sorted": rows,
        "by time": np.argsort(times),
        "reversed": rows[::-1],
        "shuffled": np.random.default_rng(0).permutation(rows),
    }[arrangement]
    panel = from_long(make_frame({"id": ids[order], "t": times[order], "y": rows[order]}))
    assert (panel.names, panel._backend, panel._status) == (("a", "b", "c"), backend, None)
    assert_array_equal(panel.values, rows)
    assert_array_equal(panel.time, times)
    assert [part.size for part in panel._like_input(rows)] == [40, 1, 25]


def test_without_time_rows_keep_their_order(make_frame):
    panel = from_long(make_frame({"id": [10, 9, 10, 9], "y": [4, 3, None, 1]}), time=None)
    assert repr(panel.names) == "(9, 10)"
    assert_array_equal(panel.values, [3, 1, 4, np.nan])
    assert panel.time is None


@pytest.mark.parametrize(
    "ids", [[2.5, -1.0], [True, False], [date(2024, 1, 2), date(2023, 5, 6)], [2**62 + 1, 2**62]]
)
def test_ids_keep_their_types(make_frame, ids):
    panel = from_long(make_frame({"id": ids, "y": [2, 1]}), time=None)
    assert repr(panel.names) == repr(tuple(sorted(ids)))
    assert panel.values.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("make", "ids"),
    [
        (pd.DataFrame, pd.Categorical(["b", "a"], categories=["z", "b", "a"])),
        (pd.DataFrame, pd.array(["b", "a"], dtype="string[pyarrow]")),
        (pl.DataFrame, pl.Series(["b", "a"], dtype=pl.Categorical)),
        (pl.DataFrame, pl.Series(["b", "a"], dtype=pl.Enum(["z", "b", "a"]))),
        (pl.DataFrame, pl.Series(["b", "a"], dtype=pl.Object)),
        (pa.table, pa.DictionaryArray.from_arrays([1, 2], ["z", "b", "a"])),
        (pa.table, pa.chunked_array([["b"], ["a"]])),
        (pa.table, pa.array(["b", "a"], pa.string_view())),
    ],
)
def test_encoded_ids_sort_by_label(make, ids):
    panel = from_long(make({"id": ids, "y": [2, 1]}), time=None)
    assert (panel.names, panel.values.tolist()) == (("a", "b"), [1, 2])


@pytest.mark.parametrize(
    ("stamps", "first"),
    [
        ([10, 9], 9),
        ([0.5, -0.5], -0.5),
        ([2**60 + 1, 2**60], 2**60),
        ([Decimal(10), Decimal(9)], 9),
        ([date(2024, 2, 1), date(2024, 1, 9)], np.datetime64("2024-01-09")),
        ([datetime(2024, 1, day, tzinfo=UTC) for day in (2, 1)], np.datetime64("2024-01-01")),
        ([timedelta(2), timedelta(1)], np.timedelta64(1, "D")),
        (["2024-01-01 10:00", "2024-01-01T09:00"], np.datetime64("2024-01-01T09")),
        (["2024-10-27T02:00+01:00", "2024-10-27T02:30+02:00"], np.datetime64("2024-10-27T00:30")),
    ],
)
@pytest.mark.parametrize("with_null", [False, True])
def test_kinds_of_stamp(make_frame, backend, stamps, first, with_null):
    stamps = [*stamps, None if with_null else stamps[0]]
    if backend == "pandas" and isinstance(first, int):
        stamps = pd.array(stamps)  # a plain list would be rounded to floats
    panel = from_long(make_frame({"id": ["a", "a", "b"], "t": stamps, "y": [2, 1, 3]}))
    assert panel.values.tolist() == [1, 2, 3]
    assert panel.time[0] == first
    assert_array_equal(panel._status, [Status.OK, Status.BAD_TIME] if with_null else None)


@pytest.mark.parametrize(
    "stamps",
    [
        pd.period_range("2024-01", periods=2, freq="M"),
        pd.date_range("2024-01-01 01:00", periods=2, tz="Europe/Paris"),
        pd.array([date(2024, 1, 1), date(2024, 1, 2)], dtype="date32[pyarrow]"),
        pd.array([datetime(2024, 1, 1), datetime(2024, 1, 2)], dtype="timestamp[s][pyarrow]"),
        pd.Categorical(["2024-01-01", "2024-01-02"], categories=["2024-01-02", "2024-01-01"]),
    ],
)
def test_pandas_stamps(stamps):
    panel = from_long(pd.DataFrame({"id": "a", "t": stamps[::-1], "y": [2, 1]}, index=[7, 7]))
    assert panel.values.tolist() == [1, 2]
    assert panel.time[0] == np.datetime64("2024-01-01")


@pytest.mark.parametrize(
    "stamps",
    [
        ["9", "10"],
        ["02/01/2024", "01/02/2024"],
        ["9-1-2024", "10-1-2024"],
        ["2024-13-01", "2024-01-01"],
        ["2024-01-01T00:00Z", "2024-01-01T01:00"],
    ],
)
def test_text_of_doubtful_order_is_refused(make_frame, stamps):
    with pytest.raises(ValueError, match="time column 't' cannot be put in order"):
        from_long(make_frame({"id": ["a", "a"], "t": stamps, "y": [1, 2]}))


def test_bad_stamps_mark_only_their_series(make_frame):
    columns = {"id": list("aaabbcc"), "t": [1.0, 2, 1, 2, 3, np.nan, 3], "y": list(range(7))}
    panel = pickle.loads(pickle.dumps(from_long(make_frame(columns))))
    assert panel._status.tolist() == [Status.BAD_TIME, Status.OK, Status.BAD_TIME]
    assert panel._status.dtype == np.int32
    assert sorted(panel.values) == list(range(7))
    assert not panel.time.flags.writeable


def test_only_null_stamps(make_frame):
    panel = from_long(make_frame({"id": ["a"], "t": [None], "y": [1]}))
    assert panel._status.tolist() == [Status.BAD_TIME]


def test_no_rows_is_an_empty_batch(make_frame):
    panel = from_long(make_frame({"id": np.empty(0, "U1"), "t": np.empty(0), "y": np.empty(0)}))
    assert (len(panel), panel.names, panel.time.size) == (0, (), 0)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"id": ["a", None]}, ValueError, "null in 1 of 2 rows, first in row 1"),
        ({"id": [1.0, np.nan]}, ValueError, "null in 1 of 2 rows"),
        ({"id": [[1], [2]]}, TypeError, "column 'id'"),
        ({"y": ["1", "2"]}, TypeError, "value column 'y' must hold real numbers"),
        ({"t": [True, False]}, TypeError, "time column 't'"),
    ],
)
def test_bad_columns(make_frame, change, error, message):
    with pytest.raises(error, match=message):
        from_long(make_frame({"id": ["a", "a"], "t": [1, 2], "y": [1, 2]} | change))


def test_bad_calls():
    frame = pd.DataFrame({"id": ["a", 1], "t": [1, 2], "y": [1, 2]})
    with pytest.raises(ValueError, match=r"time='day' is not a column.*'id', 't', 'y'"):
        from_long(frame, time="day")
    with pytest.raises(ValueError, match="different columns"):
        from_long(frame, time="y")
    with pytest.raises(TypeError, match="cannot be sorted"):
        from_long(frame)
    with pytest.raises(TypeError, match="of type dict"):
        from_long({"id": [1]})
    with pytest.raises(TypeError, match="collect"):
        from_long(pl.LazyFrame({"id": [1]}))

"""Panels made from arrays and lists."""

import array
from collections import deque
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal

from wold import Panel

NAN = np.nan


def assert_holds(panel, expected):
    assert len(panel) == len(expected)
    for series, wanted in zip(panel, expected, strict=True):
        assert_array_equal(series, np.array(wanted, dtype=float), strict=True)
    flags = panel.values.flags
    assert (flags.c_contiguous, flags.aligned, flags.writeable) == (True, True, False)
    assert panel.offsets.dtype == np.int64


@pytest.mark.parametrize(
    "x",
    [
        *(np.array([0, 1], dtype) for dtype in ("?", "i1", "u8", ">i4", "f2", "f4", ">f8", "g")),
        np.array([1.0, 9.0, 0.0])[::-2],
        np.frombuffer(b"\0" + np.array([0.0, 1.0]).tobytes(), offset=1),
        np.array([0, 1], dtype=object),
        [False, np.True_],
        (Decimal(0), Fraction(1)),
        range(2),
        deque([0, 1]),
        array.array("i", [0, 1]),
        memoryview(np.arange(2.0)),
        pd.Index([0, 1]),
    ],
)
def test_one_series_of_any_real_type(x):
    panel = Panel(x)
    assert_holds(panel, [[0, 1]])
    assert panel._single
    assert panel.names is panel.time is panel._status is panel._backend is None


@pytest.mark.parametrize(
    "x",
    [
        *([gap, 1, gap, 2] for gap in (NAN, None, pd.NA, np.ma.masked, Decimal("NaN"))),
        np.ma.masked_equal([9, 1, 9, 2], 9),
        np.ma.array(["?", 1, "?", 2], mask=[1, 0, 1, 0], dtype=object),
        pd.array([None, 1, None, 2], dtype="Int64"),
    ],
)
def test_missing_values_stay_in_place(x):
    assert_holds(Panel(x), [[NAN, 1, NAN, 2]])


def test_masked_input_is_not_changed():
    x = np.ma.masked_equal([[1.0, 9.0], [3.0, 4.0]], 9)
    assert_holds(Panel(x, axis=0), [[1, 3], [NAN, 4]])
    assert x.data[0, 1] == 9


@pytest.mark.parametrize("shape", [(6,), (2, 3)])
def test_float64_is_neither_copied_nor_locked(shape, tmp_path):
    np.save(tmp_path / "x.npy", np.ones(shape))
    for x in (np.ones(shape), np.load(tmp_path / "x.npy", mmap_mode="r+")):
        assert np.shares_memory(Panel(x).values, x)
        assert x.flags.writeable


@pytest.mark.parametrize("convert", [np.array, np.asfortranarray, list])
def test_axis(convert):
    x = convert([[1, 2, 3], [4, 5, 6]])
    assert_holds(Panel(x), [[1, 2, 3], [4, 5, 6]])
    assert_holds(Panel(x, axis=0), [[1, 4], [2, 5], [3, 6]])


def test_column_vector_needs_an_axis():
    with pytest.raises(ValueError, match=r"did you mean axis=0\?"):
        Panel(np.ones((3, 1)))
    assert_holds(Panel(np.ones((3, 1)), axis=0), [[1, 1, 1]])
    assert_holds(Panel(np.ones((3, 1)), axis=1), [[1], [1], [1]])
    assert not Panel(np.ones((1, 1)))._single


@pytest.mark.parametrize(
    "x",
    [
        [[1, None], [], [3]],
        (np.array([1, NAN], "f4"), np.array([]), np.array([3])),
        [np.array([1, None]), np.array([]), np.array([3])],
        [np.ma.masked_equal([1, 9], 9), (), range(3, 4)],
        [pd.Series([1, None]), pl.Series([], dtype=pl.Int8), pa.array([3])],
        np.array([np.array([1, NAN]), np.array([]), np.array([3])], dtype=object),
    ],
)
def test_ragged(x):
    panel = Panel(x)
    assert_holds(panel, [[1, NAN], [], [3]])
    assert not panel._single


def test_empty():
    assert_holds(Panel([]), [[]])
    assert_holds(Panel(np.empty((2, 0))), [[], []])
    assert_holds(Panel(np.empty((0, 2))), [])


@pytest.mark.parametrize(
    ("x", "error", "message"),
    [
        (np.array([1j]), TypeError, "complex128; take the real part"),
        (np.array(["1"]), TypeError, "convert the text"),
        (np.array([1], "M8[D]"), TypeError, "not their dates"),
        (np.zeros(2, "f8,f8"), TypeError, "one field"),
        ([1, "2"], TypeError, "str '2' at position 1"),
        ([1, 2j], TypeError, "complex"),
        ([np.timedelta64(1, "s")], TypeError, "timedelta64"),
        ([10**400], ValueError, "too large"),
        ([[1], [2, "3"]], TypeError, r"x\[1\].*'3' at position 1"),
        ([np.ones(2), np.array([1j])], TypeError, r"x\[1\].*complex"),
        ([np.ones(2), np.array([1], "m8[s]")], TypeError, r"x\[1\].*durations"),
        ([np.ones(2), 3.0], ValueError, r"x\[1\] is of type float"),
        ([np.ones((2, 2))] * 2, ValueError, r"x\[0\] is 2-D"),
        ([{"a": 1}], ValueError, r"x\[0\] is of type dict"),
        ([[[1, 2]]], ValueError, "collection of series"),
        (np.array(1.0), ValueError, "0-D"),
        (np.ones((2, 2, 2)), ValueError, "3-D"),
        (1.0, TypeError, "of type float"),
        (None, TypeError, "NoneType"),
        ("sales.csv", TypeError, "read the file"),
        (b"12", TypeError, "bytes"),
        ({"a": [1]}, TypeError, r"names=list\(x\)"),
        (iter([1, 2]), TypeError, "in a list"),
    ],
)
def test_refusals(x, error, message):
    with pytest.raises(error, match=message):
        Panel(x)


@pytest.mark.parametrize(
    ("x", "axis", "error"),
    [
        (np.ones(3), 1, ValueError),
        (np.ones((3, 3)), 2, ValueError),
        (np.ones((3, 3)), None, TypeError),
        ([[1, 2], [3]], 0, ValueError),
        (pd.DataFrame({"a": [1]}), 1, ValueError),
    ],
)
def test_bad_axis(x, axis, error):
    with pytest.raises(error, match="axis"):
        Panel(x, axis=axis)

"""Panels made from columns and wide frames."""

from datetime import date
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_array_equal

from wold import Panel

NAN = np.nan
GAPPED = [1, None, 0]
DECIMALS = [Decimal(1), None, Decimal(0)]
PANDAS_TYPES = ["f2", "g", ">f8", "Int8", "Float32", "boolean", "int64[pyarrow]", "O", "Sparse[f8]"]
POLARS_TYPES = [pl.UInt8, pl.Int128, pl.Float32, pl.Boolean]
COLUMNS = [
    *(pd.Series(GAPPED, dtype=dtype) for dtype in PANDAS_TYPES),
    pd.Series([Decimal(1), pd.NA, 0]),
    pd.Series(DECIMALS, dtype=pd.ArrowDtype(pa.decimal128(5, 2))),
    pd.Series([True, None, False], dtype="bool[pyarrow]"),
    *(pl.Series(GAPPED).cast(dtype) for dtype in POLARS_TYPES),
    pl.Series(DECIMALS),
    pl.Series(GAPPED, dtype=pl.Object),
    pa.array(GAPPED),
    pa.array(GAPPED).cast(pa.float16()),
    pa.array(DECIMALS),
    pa.array([True, None, False]),
    pa.chunked_array([[1], [None, 0]]),
]


@pytest.mark.parametrize("column", COLUMNS)
def test_every_real_column_type_alone_and_in_a_frame(column):
    backend = type(column).__module__.partition(".")[0]
    frame = {"pandas": pd.DataFrame, "polars": pl.DataFrame, "pyarrow": pa.table}[backend]
    alone, framed = Panel(column), Panel(frame({"a": column}))
    assert_array_equal(alone.values, [1, NAN, 0])
    assert_array_equal(framed.values, [1, NAN, 0])
    assert (alone._single, alone.names, alone._backend) == (True, None, backend)
    assert (framed._single, framed.names, framed._backend) == (False, ("a",), backend)


def test_only_numeric_columns_are_series(make_frame):
    days = [date(2024, 1, 1), date(2024, 1, 2)]
    columns = {"day": days, "z": [Decimal(5), None], "b": [1, 2], "note": ["x", None]}
    panel = Panel(make_frame(columns | {"a": [0.5, None], "empty": [None, None]}))
    assert panel.names == ("z", "b", "a", "empty")
    assert_array_equal(panel._like_input(panel.values), [[5, NAN], [1, 2], [0.5, NAN], [NAN] * 2])


def test_text_with_nan_periods_and_categories_are_not_series():
    months = pd.period_range("2024-01", periods=2, freq="M")
    frame = pd.DataFrame({"t": ["x", NAN], "p": months, "c": pd.Categorical([1, 2]), "y": [1, 2]})
    assert Panel(frame).names == ("y",)


def test_large_integers_are_rounded_not_refused(make_frame):
    assert Panel(make_frame({"a": [2**60 + 1]})).values[0] == 2.0**60


def test_frame_without_rows(make_frame):
    assert Panel(make_frame({"a": np.empty(0), "b": np.empty(0)})).offsets.tolist() == [0, 0, 0]


def test_record_batch():
    assert Panel(pa.record_batch({"a": [1, 2]}))[0].tolist() == [1, 2]


@pytest.mark.parametrize("labels", [[5, 0], [("a", 1), ("a", 2)], [date(2024, 1, 1), "b"]])
@pytest.mark.parametrize("dtype", ["f8", "Int64"])
def test_labels_keep_their_types(labels, dtype):
    panel = Panel(pd.DataFrame([[1, 2]], columns=pd.Index(labels), dtype=dtype))
    assert repr(panel.names) == repr(tuple(labels))
    assert panel.values.tolist() == [1, 2]


def test_numbers_written_as_text_are_mentioned(make_frame):
    with pytest.warns(UserWarning, match="column 'b' holds numbers written as text") as caught:
        panel = Panel(make_frame({"a": [1, 2, 3], "b": ["1.5", "?0.2", "-3"]}))
    assert panel.names == ("a",)
    assert caught[0].filename == __file__


def test_no_numeric_column(make_frame):
    with pytest.raises(ValueError, match=r"no numeric column among \['a'\]"):
        Panel(make_frame({"a": ["x"]}))


@pytest.mark.parametrize(
    ("x", "error", "message"),
    [
        (pd.DataFrame({"a": 1, "b": ["?"] * 200 + [2.5]}), TypeError, r"column 'b'.*'\?'"),
        (pd.DataFrame({"a": [1], "b": [1j]}), TypeError, "column 'b'.*complex"),
        (pd.DataFrame([[1, 2]], columns=["a", "a"]), ValueError, "2 columns named 'a'"),
        (pa.table([[1], [2]], names=["a", "a"]), ValueError, "2 columns named 'a'"),
        (pd.DataFrame(), ValueError, "no numeric column"),
        (pl.LazyFrame({"a": [1]}), TypeError, "collect"),
        (pd.Series(["1"]), TypeError, "real numbers"),
        (pd.Series(pd.date_range("2024", periods=2)), TypeError, "Datetime"),
        (pl.Series([{"a": 1, "b": 2}]), TypeError, "Struct"),
        (pa.array(["1"]), TypeError, "String"),
    ],
)
def test_refusals(x, error, message):
    with pytest.raises(error, match=message):
        Panel(x)

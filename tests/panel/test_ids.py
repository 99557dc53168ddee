"""Several id columns, and ids that keep their type so that results join back."""

from datetime import UTC, date, datetime
from decimal import Decimal
from uuid import UUID

import narwhals as nw
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import wold
from wold import Panel

ROWS = {
    "region": ["s", "n", "s", "n"] * 3,
    "step": [2, 2, 1, 1] * 3,
    "t": np.repeat([3, 1, 2], 4),
    "y": np.arange(12.0),
}


def test_several_id_columns(make_frame):
    panel = Panel.from_long(make_frame(ROWS), id=["region", "step"], time="t", value="y")
    assert panel.names == (("n", 1), ("n", 2), ("s", 1), ("s", 2))
    assert [one.tolist() for one in panel] == [[7, 11, 3], [5, 9, 1], [6, 10, 2], [4, 8, 0]]
    forecast = wold.Arima(d=1).forecast(panel, 1)
    table = forecast[1:].to_frame(backend="pandas")
    assert table[["region", "id_step", "mean"]].values.tolist() == [
        ["n", 2, 1],
        ["s", 1, 2],
        ["s", 2, 0],
    ]
    assert forecast.sel(("s", 1)).mean == 2


def test_a_list_of_one_id_is_that_id(make_frame):
    assert Panel.from_long(make_frame(ROWS), id=["region"], value="y").names == ("n", "s")
    with pytest.raises(ValueError, match="at least one column"):
        Panel.from_long(make_frame(ROWS), id=[], value="y")


TEXT, NUMBERS = ["b", "a"] * 4, [2, 1] * 4
UUIDS = pa.array([UUID(int=k).bytes for k in NUMBERS], pa.binary(16)).cast(pa.uuid())
DICTIONARY = pa.DictionaryArray.from_arrays(pa.array(NUMBERS, pa.int8()), ["unused", "a", "b"])
STAMPS = [datetime(2024, 1, k, tzinfo=UTC) for k in NUMBERS]
OWN_CATEGORIES = pl.Categorical(pl.Categories("own")) if hasattr(pl, "Categories") else None
COLUMNS = [
    *(pd.Series(TEXT, dtype=kind) for kind in (object, "string", "category")),
    pd.Series(TEXT, dtype=pd.CategoricalDtype(["z", "b", "a"], ordered=True)),
    *(pd.Series(NUMBERS, dtype=kind) for kind in ("uint8", "Int32", "float32", "int16[pyarrow]")),
    *(pd.Series(pd.arrays.ArrowExtensionArray(one)) for one in (DICTIONARY, UUIDS)),
    pd.Series([UUID(int=k) for k in NUMBERS]),
    pd.Series(STAMPS),
    *(pl.Series(TEXT, dtype=kind) for kind in (pl.Categorical, pl.Enum(["z", "b", "a"]))),
    pl.Series(TEXT, dtype=OWN_CATEGORIES),
    pl.Series(TEXT).cast(pl.Binary),
    pl.Series(NUMBERS, dtype=pl.UInt16),
    pl.Series(STAMPS).dt.cast_time_unit("ms"),
    pl.Series([Decimal(k) for k in NUMBERS], dtype=pl.Decimal(9, 2)),
    pa.array(TEXT, pa.large_string()),
    pa.array(NUMBERS, pa.int16()),
    pa.array(NUMBERS, pa.int16()).dictionary_encode(),
    pa.array([date(2024, 1, k) for k in NUMBERS], pa.date64()),
    pa.chunked_array([pa.array(part).dictionary_encode() for part in (TEXT[:3], TEXT[3:])]),
    pa.array([Decimal(k) for k in NUMBERS], pa.decimal128(9, 2)),
    DICTIONARY,
    UUIDS,
]


def type_of(column):
    return column.type if isinstance(column, (pa.Array, pa.ChunkedArray)) else column.dtype


@pytest.mark.parametrize("several", [False, True])
@pytest.mark.parametrize("ids", COLUMNS, ids=lambda column: str(type_of(column)))
def test_ids_keep_their_type_in_results_and_files(ids, several, tmp_path):
    make = {pd.Series: pd.DataFrame, pl.Series: pl.DataFrame}.get(type(ids), pa.table)
    frame = make({"id": ids, "shop": [7] * 8, "y": [20.0, 10, 21, 11, 23, 13, 24, 14]})
    panel = Panel.from_long(frame, id=["id", "shop"] if several else "id", value="y")
    fit, label = wold.fit_arima(panel, (0, 0, 0)), "id" if several else "series"
    fit.save(tmp_path / "fit.wold")
    for result in fit, wold.load(tmp_path / "fit.wold").forecast(1), wold.estimate_mean(panel):
        table = result.to_frame()
        assert type_of(table[label]) == type_of(ids)
        assert nw.from_native(table)[label].to_list() == nw.from_native(frame)["id"].to_list()[1:3]
        assert nw.from_native(table)["mean"].to_list() == pytest.approx([12, 22])
    for backend in "pandas", "polars", "pyarrow":
        assert len(fit.to_frame(backend=backend)) == 2

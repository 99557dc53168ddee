"""Several id columns, and ids that keep their type so that results join back."""

import numpy as np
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

"""Several ids, `time=False` and the arguments that turn rows into series, as in one process."""

import numpy as np
import pandas as pd
import pytest

import wold

dd = pytest.importorskip("dask.dataframe")
on_dask = pytest.importorskip("wold.dask")
pytestmark = pytest.mark.filterwarnings("ignore:.*missing time stamp")

IDS = ["shop", "item"]
_rng = np.random.default_rng(0)
ROWS = pd.DataFrame(
    {
        "shop": _rng.choice(list("abc"), 600),
        "item": _rng.integers(2, size=600),
        "t": pd.Timestamp("2024") + pd.to_timedelta(_rng.integers(60, size=600), "D"),
        "y": _rng.normal(size=600),
        "price": _rng.normal(size=600),
    }
).query("shop == 'a' or t < '2024-02-10'")


@pytest.mark.parametrize("text", [False, True])
@pytest.mark.parametrize(
    "options",
    [
        {"time": False},
        {"time": "t", "aggregate": "mean"},
        {"time": "t", "aggregate": "sum", "absent": "zero"},
        {"time": "t", "every": "2d", "aggregate": "sum", "absent": "zero"},
    ],
    ids=str,
)
def test_the_results_are_those_of_one_process(options, text):
    rows = ROWS.astype({"t": str}) if text else ROWS
    lazy = on_dask.forecast(dd.from_pandas(rows, 5), 2, (1, 0, 0), id=IDS, value="y", **options)
    found = lazy.compute(scheduler="sync").sort_values([*IDS, "step"], ignore_index=True)
    panel = wold.Panel.from_long(ROWS, id=IDS, value="y", **options)
    expected = wold.fit_arima(panel, (1, 0, 0)).forecast(2).to_frame()
    pd.testing.assert_frame_equal(found, expected, check_dtype=False)
    assert found.dtypes.equals(lazy.dtypes)


def test_several_ids_with_future_regressors_and_chosen_orders():
    past, future = ROWS[ROWS.t < "2024-01-31"], ROWS[ROWS.t >= "2024-01-31"]
    options = {"id": IDS, "time": "t", "exog": ["price"], "every": "5d", "aggregate": "mean"}
    frame = dd.from_pandas(past, 3)
    lazy = on_dask.forecast(frame, 1, (0, 0, 0), value="y", future_exog=future, **options)
    fit = wold.fit_arima(wold.Panel.from_long(past, value="y", **options), (0, 0, 0))
    expected = fit.forecast(1, exog=wold.Panel.from_long(future, **options)).mean[:, 0]
    np.testing.assert_allclose(lazy.compute(scheduler="sync").sort_values(IDS)["mean"], expected)
    chosen = on_dask.auto_arima(frame, id=IDS, value="y").compute(scheduler="sync")
    assert sorted(map(tuple, chosen[IDS].values)) == list(fit.names)

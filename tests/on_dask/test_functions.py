"""wold.dask against the in-process functions, without a cluster."""

import itertools

import numpy as np
import pytest

import wold

pytest.importorskip("dask.dataframe")

import dask
import dask.array as da
import dask.dataframe as dd
import pandas as pd
from support.clusters import assert_same_rows, forecast_table

import wold.dask

ORDER, STEPS = (1, 0, 1), 3
COLUMNS = {"id": "id", "time": "t", "value": "y"}
X = wold.Arima(ar=[0.6], ma=[0.3], mean=5).simulate((7, 60), rng=0)
EXOG = np.random.default_rng(1).normal(size=(7, 60 + STEPS, 2))
ROWS = pd.DataFrame(
    {
        "id": np.repeat(list("abcdefg"), 60),
        "t": np.tile(np.arange(60), 7),
        "y": X.ravel(),
        "u": EXOG[:, :60, 0].ravel(),
        "v": EXOG[:, :60, 1].ravel(),
    }
)
FUTURE = pd.DataFrame(
    {
        "id": np.repeat(list("abcdefg"), STEPS),
        "t": np.tile(np.arange(60, 60 + STEPS), 7),
        "u": EXOG[:, 60:, 0].ravel(),
        "v": EXOG[:, 60:, 1].ravel(),
    }
)
failures_expected = pytest.mark.filterwarnings("ignore::wold.FitWarning")


@pytest.fixture(autouse=True)
def computes_only_when_asked():
    def refuse(*args, **kwargs):
        raise AssertionError("something was computed at call time")

    with dask.config.set(scheduler=refuse):
        yield


def computed(frame):
    """Compute, and check that every partition has the promised columns and types."""
    partitions = dask.compute(*frame.to_delayed(), scheduler="sync")
    for partition in partitions:
        pd.testing.assert_series_equal(partition.dtypes, frame.dtypes)
    return pd.concat(partitions)


def split(rows, partitions=4):
    return dd.from_pandas(rows.reset_index(drop=True), npartitions=partitions, sort=False)


def scattered(rows, partitions=4):
    return split(rows.sample(frac=1, random_state=0), partitions)


def assert_same_choices(got, fit):
    """After auto_arima, coefficients that no series has get columns too."""
    expected = fit.to_frame(backend="pandas")
    assert_same_rows(got[expected.columns], expected)
    fitted = got["status"].isin(["OK", "BOUNDARY", "NOT_CONVERGED"])
    assert (got.drop(columns=expected.columns)[fitted] == 0).all(axis=None)


@pytest.mark.parametrize("chunks", [(7, 60), (2, 60), (3, 17), (7, 1), ((3, 0, 4), (20, 0, 40))])
def test_an_array_in_any_chunks(chunks):
    x, fit = da.from_array(X, chunks=chunks), wold.fit_arima(X, ORDER)
    got = computed(wold.dask.fit_arima(x, ORDER))
    assert_same_rows(got, fit.to_frame())
    assert got.index.tolist() == got["series"].tolist() == list(range(7))
    got = computed(wold.dask.forecast(x.T, STEPS, ORDER, level=0.8, axis=0))
    assert_same_rows(got, forecast_table(fit.forecast(STEPS), 0.8))


def test_joining_along_time_does_not_make_blocks_larger():
    x = da.zeros((10_000, 10_000), chunks=(10_000, 500))
    assert wold.dask.fit_arima(x, ORDER).npartitions == x.npartitions


def test_other_arrays():
    masked = np.ma.masked_greater(X.astype(np.float32), 8)
    for x in X[0], (X * 10).astype(int), masked, X[:0]:
        got = computed(wold.dask.fit_arima(da.from_array(x, chunks=20, asarray=False), ORDER))
        assert_same_rows(got, wold.fit_arima(np.atleast_2d(x), ORDER).to_frame())


@pytest.mark.parametrize(
    ("order", "options"),
    [
        (([1, 3], 1, [2]), {"include_mean": True, "search": "quick"}),
        ((1, 0, 0), {"seasonal_order": (0, 1, 1, 4), "workers": 2}),
        ((1, 0, 0), {"seasonal_order": [(0, 1, 1, 4), (1, 0, 0, 3)]}),
        ((1, 0, 0), {"method": "whittle"}),
    ],
)
def test_options_reach_the_fit(order, options):
    got = computed(wold.dask.fit_arima(da.from_array(X, chunks=3), order, **options))
    assert_same_rows(got, wold.fit_arima(X, order, **options).to_frame())


def test_each_series_gets_its_own_start():
    """White noise has a peak on each side, so a fit shows where it started."""
    x = np.random.default_rng(2).standard_normal(X.shape)
    ar = 0.9 * np.array([[1], [1], [-1], [-1], [1], [-1], [1]])
    panel = wold.Panel(x, names=list("abcdefg"))
    start = wold.fit_arima(panel, ORDER, start=wold.Arima(ar, -ar))
    expected = wold.fit_arima(x, ORDER, start=start).to_frame()
    assert abs(expected["ar1"] - wold.fit_arima(x, ORDER).ar[:, 0]).max() > 0.5
    lazy, frame = da.from_array(x, chunks=3), scattered(ROWS.assign(y=x.ravel()))
    assert_same_rows(computed(wold.dask.fit_arima(lazy, ORDER, start=start)), expected)
    got = computed(wold.dask.fit_arima(frame, ORDER, start=start[::-1], **COLUMNS))
    assert got.sort_values("series")["ar1"].tolist() == expected["ar1"].tolist()
    with pytest.raises(ValueError, match="3 models but x holds 7"):
        wold.dask.forecast(lazy, STEPS, ORDER, start=start[:3])
    with pytest.raises(ValueError, match="no names"):
        wold.dask.fit_arima(frame, ORDER, start=wold.Arima(ar), **COLUMNS)


def test_two_calls_in_one_graph_stay_apart():
    x, frame = da.from_array(X, chunks=3), scattered(ROWS)
    lazy = [
        wold.dask.forecast(data, 1, (p, 0, 0), **columns)["mean"].sum()
        for p in (1, 2)
        for data, columns in ((x, {}), (frame, COLUMNS))
    ]
    expected = [wold.fit_arima(X, (p, 0, 0)).forecast(1).mean.sum() for p in (1, 1, 2, 2)]
    assert dask.compute(*lazy, scheduler="sync") == pytest.approx(expected, rel=1e-12)


@failures_expected
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"period": 4, "max_p": 2, "max_Q": 1},
        {"period": (4, 1, 3), "max_p": 2, "max_P": (0, 1, 2)},
    ],
)
def test_auto_arima_has_the_same_columns_whatever_a_partition_chose(options):
    x = np.vstack([X[:3], X[3:5].cumsum(axis=1), np.full((2, 60), [[np.nan], [2.0]])])
    lazy, fit = da.from_array(x, chunks=(1, 60)), wold.auto_arima(x, **options)
    got = computed(wold.dask.auto_arima(lazy, **options))
    assert_same_choices(got, fit)
    assert {"ma5", "ma5_stderr", "mean_stderr"} < set(got.columns)
    assert got.loc[5, "ar1":].isna().all()
    got = computed(wold.dask.forecast(lazy, STEPS, **options))
    assert_same_rows(got, forecast_table(fit.forecast(STEPS)))


@pytest.mark.parametrize("lazy", [False, True])
@pytest.mark.parametrize("exog", [EXOG, EXOG[0], EXOG[0, :, :1]], ids=["each", "shared", "one"])
def test_regressors_of_an_array(exog, lazy):
    past, future = exog[..., :60, :], exog[..., 60:, :]
    fit = wold.fit_arima(X, ORDER, exog=past)
    expected = forecast_table(fit.forecast(STEPS, exog=future))
    if lazy:
        past, future = da.from_array(past, chunks=25), da.from_array(future, chunks=2)
    x = da.from_array(X, chunks=(3, 40))
    assert_same_rows(computed(wold.dask.fit_arima(x, ORDER, exog=past)), fit.to_frame())
    got = computed(wold.dask.forecast(x, STEPS, ORDER, exog=past, future_exog=future))
    assert_same_rows(got, expected)


@failures_expected
def test_a_block_that_cannot_use_the_shared_regressors_does_not_stop_the_others():
    x, late = X.copy(), pd.DataFrame({"late": np.arange(60) > 40})
    x[0, 30:] = np.nan
    got = computed(wold.dask.fit_arima(da.from_array(x, chunks=(1, 60)), ORDER, exog=late))
    assert_same_rows(got, wold.fit_arima(x, ORDER, exog=late).to_frame())
    assert got["status"][0] == "COLLINEAR"


def test_a_warning_names_the_position_in_the_whole_array():
    x = X.copy()
    x[5, 9] = np.inf
    with pytest.warns(wold.FitWarning, match=r"NON_FINITE \(first: 5\)"):
        computed(wold.dask.fit_arima(da.from_array(x, chunks=2), ORDER))


@pytest.mark.parametrize("partitions", [1, 9])
def test_a_frame_whose_series_straddle_partitions(partitions):
    frame, panel = scattered(ROWS, partitions), wold.Panel.from_long(ROWS, **COLUMNS)
    fit, chosen = wold.fit_arima(panel, ORDER), wold.auto_arima(panel)
    assert_same_rows(computed(wold.dask.fit_arima(frame, ORDER, **COLUMNS)), fit.to_frame())
    assert_same_choices(computed(wold.dask.auto_arima(frame, **COLUMNS)), chosen)
    got = computed(wold.dask.forecast(frame, STEPS, ORDER, **COLUMNS))
    assert_same_rows(got, forecast_table(fit.forecast(STEPS)))


@pytest.mark.parametrize("method", ["disk", "tasks"])
def test_without_time_a_series_keeps_the_order_of_its_rows(method):
    frame = split(ROWS.sort_values("t"), 8)
    with dask.config.set({"dataframe.shuffle.method": method}):
        got = computed(wold.dask.fit_arima(frame, ORDER, id="id", value="y"))
    assert_same_rows(got, wold.fit_arima(wold.Panel(X, names=list("abcdefg")), ORDER).to_frame())


@pytest.mark.parametrize("category", ["none", "known", "unknown"])
@pytest.mark.parametrize(
    "ids",
    [list("abcdefg"), 2**60 + np.arange(7), pd.date_range("2020", periods=7)],
    ids=["text", "integer", "date"],
)
def test_kinds_of_id(ids, category):
    rows = ROWS.assign(id=np.repeat(ids, 60))
    frame = split(rows.astype({"id": "category"}) if category == "known" else rows)
    if category == "unknown":
        frame = frame.astype({"id": "category"})
    got = computed(wold.dask.fit_arima(frame, ORDER, **COLUMNS))
    assert sorted(got["series"]) == list(ids)
    assert_same_rows(got, wold.fit_arima(wold.Panel.from_long(rows, **COLUMNS), ORDER).to_frame())


@pytest.mark.parametrize("index", ["id", "t"])
def test_a_column_may_be_the_index_and_a_sorted_id_spares_the_shuffle(index):
    lazy = wold.dask.fit_arima(dd.from_pandas(ROWS.set_index(index), 3), ORDER, **COLUMNS)
    expected = wold.fit_arima(wold.Panel.from_long(ROWS, **COLUMNS), ORDER).to_frame()
    assert_same_rows(computed(lazy), expected)
    assert ("shuffle" in str(list(lazy.optimize().dask)).lower()) == (index == "t")


@pytest.mark.parametrize("time", ["t", None])
@pytest.mark.parametrize("cuts", [range(0, 421, 84), [0, 70, 80, 90, 200, 400, 410, 420]], ids=str)
def test_sorted_parquet_files_that_cut_through_series(tmp_path, cuts, time):
    """Dask gives these known divisions, although a series lies on both sides of one."""
    for number, (start, stop) in enumerate(itertools.pairwise(cuts)):
        ROWS.set_index("id")[start:stop].to_parquet(tmp_path / f"{number}.parquet")
    with dask.config.set(scheduler="sync"):
        frame = dd.read_parquet(tmp_path, calculate_divisions=True)
        assert frame.known_divisions
    columns = {**COLUMNS, "time": time}
    expected = wold.fit_arima(wold.Panel.from_long(ROWS, **columns), ORDER).to_frame()
    assert_same_rows(computed(wold.dask.fit_arima(frame, ORDER, **columns)), expected)


@pytest.mark.parametrize(("column", "dtype"), [("id", "uint64"), ("id", float), ("t", float)])
def test_future_regressors_may_not_turn_integer_ids_or_stamps_into_floats(column, dtype):
    rows, future = (table.assign(id=2**60 + table["id"].map(ord)) for table in (ROWS, FUTURE))
    future = future.astype({column: dtype})
    with pytest.raises(TypeError, match=f"column '{column}' has type .* convert one"):
        wold.dask.forecast(split(rows), STEPS, ORDER, exog="u", future_exog=future, **COLUMNS)


@pytest.mark.parametrize("dtype", ["string", "category"])
def test_a_null_id_raises(dtype):
    rows = ROWS.assign(id=ROWS["id"].mask(ROWS.index == 200).astype(dtype))
    with pytest.raises(ValueError, match="id column 'id' is null in 1 of"):
        computed(wold.dask.fit_arima(split(rows), ORDER, **COLUMNS))


@failures_expected
def test_bad_series_and_partitions_with_nothing_else():
    rows = ROWS[(ROWS["id"] != "a") | (ROWS["t"] < 1)].copy()
    rows.loc[rows["id"] == "b", "y"] = np.inf
    rows.loc[rows["id"] == "c", "t"] //= 2
    for kept in rows, rows[rows["id"] <= "c"], rows[:0]:
        frame, panel = scattered(kept, 5), wold.Panel.from_long(kept, **COLUMNS)
        fit = wold.auto_arima(panel)
        assert_same_choices(computed(wold.dask.auto_arima(frame, **COLUMNS)), fit)
        got = computed(wold.dask.forecast(frame, STEPS, **COLUMNS))
        assert_same_rows(got, forecast_table(fit.forecast(STEPS)))


@pytest.mark.parametrize("time", ["t", None])
@pytest.mark.parametrize("lazy", [False, True])
def test_regressors_of_a_frame(time, lazy):
    columns = {"id": "id", "time": time, "exog": ["u", "v"]}
    fit = wold.fit_arima(wold.Panel.from_long(ROWS, value="y", **columns), ORDER)
    expected = forecast_table(fit.forecast(STEPS, exog=wold.Panel.from_long(FUTURE, **columns)))
    divide = scattered if time else split
    frame, future = divide(ROWS), divide(FUTURE, 2) if lazy else FUTURE
    got = computed(wold.dask.fit_arima(frame, ORDER, value="y", **columns))
    assert_same_rows(got, fit.to_frame())
    lazy = wold.dask.forecast(frame, STEPS, ORDER, value="y", future_exog=future, **columns)
    assert_same_rows(computed(lazy), expected)


def test_future_regressors_are_found_by_stamp_among_other_rows():
    columns = {**COLUMNS, "exog": ["u", "v"]}
    fit = wold.fit_arima(wold.Panel.from_long(ROWS, **columns), ORDER)
    future = scattered(pd.concat([ROWS, FUTURE, FUTURE[:STEPS].assign(id="z")]))
    got = computed(wold.dask.forecast(scattered(ROWS), 2, ORDER, future_exog=future, **columns))
    assert_same_rows(got, forecast_table(fit.forecast(2, exog=EXOG[:, 60:62])))


DAYS = pd.date_range("2024-03-01", periods=60)


@failures_expected
@pytest.mark.filterwarnings("ignore:.*missing time stamp")
@pytest.mark.parametrize(
    "stamps",
    [
        pd.date_range("2019-01-31", periods=60, freq="ME", unit="ms"),
        DAYS.tz_localize("Europe/Paris"),
        DAYS.strftime("%Y-%m-%d"),
        DAYS.date,
        DAYS.to_period(),
        DAYS.astype("date32[pyarrow]"),
        DAYS - DAYS[0],
        np.arange(60, dtype=np.int32),
        2000 + np.arange(60) / 4,
    ],
    ids=["months", "zoned", "text", "objects", "periods", "arrow", "durations", "int32", "floats"],
)
def test_kinds_of_stamp_with_a_hole_and_a_series_that_has_none(stamps):
    rows = ROWS.assign(t=pd.Series(stamps).take(ROWS["t"]).array).drop(index=100)
    if rows["t"].dtype.kind != "i":
        rows["t"] = rows["t"].mask(rows["id"] == "a")
    expected = forecast_table(
        wold.fit_arima(wold.Panel.from_long(rows, **COLUMNS), ORDER).forecast(2)
    )
    got = computed(wold.dask.forecast(scattered(rows, 5), 2, ORDER, **COLUMNS))
    if got["time"].dtype == "datetime64[ns]":
        expected = expected.astype({"time": "datetime64[ns]"})
    assert_same_rows(got, expected)


def test_text_with_a_zone_is_refused_for_forecasts():
    rows = ROWS.assign(t=DAYS.strftime("%Y-%m-%dT00:00+02:00")[ROWS["t"]])
    with pytest.raises(TypeError, match="convert it first"):
        computed(wold.dask.forecast(split(rows), 2, ORDER, **COLUMNS))


@failures_expected
@pytest.mark.parametrize("time", ["t", None])
def test_a_series_that_lacks_future_regressors_gets_no_forecast(time):
    future, columns = FUTURE.drop(index=[2, 18, 19, 20]), {**COLUMNS, "time": time}
    got = computed(wold.dask.forecast(split(ROWS), STEPS, exog="u", future_exog=future, **columns))
    assert set(got["series"][got["mean"].isna()]) == {"a", "g"}
    assert set(got["status"][got["mean"].isna()]) == {"NON_FINITE"}


ARRAY, FRAME = da.from_array(X, chunks=3), split(ROWS)


@pytest.mark.parametrize(
    ("x", "arguments", "message"),
    [
        (X, {}, "must be a Dask array or"),
        (ARRAY[None], {}, "1 or 2 axes"),
        (ARRAY[:, :1], {}, "did you mean axis=0"),
        (ARRAY[ARRAY[:, 0] > 5], {}, "compute_chunk_sizes"),
        (ARRAY.astype(complex), {}, "real"),
        (ARRAY, {"axis": 2}, "axis must be"),
        (ARRAY, {"id": "id"}, "x is an array"),
        (ARRAY, {"order": (1, 0)}, "order must be"),
        (ARRAY, {"steps": -1}, "steps must be"),
        (ARRAY, {"level": 95}, "did you mean 0.95"),
        (ARRAY, {"order": ORDER, "max_p": 2}, "max_p"),
        (ARRAY, {"criterion": "hqic"}, "criterion must be"),
        (ARRAY, {"progress": True}, "Dask's own"),
        (ARRAY, {"exog": EXOG[0, :60]}, "need future_exog"),
        (ARRAY, {"future_exog": EXOG[0, 60:]}, "without exog"),
        (ARRAY, {"exog": EXOG[:2, :60], "future_exog": EXOG[0, 60:]}, "exog must have shape"),
        (ARRAY, {"exog": EXOG[0, :60], "future_exog": EXOG[0, 61:]}, "future_exog must have"),
        (ARRAY, {"exog": EXOG[0, :60], "future_exog": EXOG[0, 60:, 0]}, "regressors are 2"),
        (FRAME, {}, "needs id= and value="),
        (FRAME, {**COLUMNS, "axis": 0}, "has no axis"),
        (FRAME, {**COLUMNS, "time": "day"}, "time='day' is not a column"),
        (FRAME, {"id": "t", "value": "id"}, "must hold real numbers"),
        (FRAME, {**COLUMNS, "exog": EXOG[0]}, "list of its columns"),
        (FRAME, {**COLUMNS, "exog": ["u"], "future_exog": EXOG}, "Dask or pandas frame"),
        (FRAME, {**COLUMNS, "exog": ["u"], "future_exog": FUTURE[["id", "t"]]}, "future_exog can"),
        (FRAME, {**COLUMNS, "exog": ["u"], "future_exog": FUTURE.assign(id=1)}, "has type int64"),
    ],
)
def test_a_mistake_raises_at_call_time(x, arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        wold.dask.forecast(x, **{"steps": STEPS, **arguments})

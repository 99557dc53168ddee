"""Panels in an index or an xarray, dates in any type of column, and frames of other engines."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold
from wold import Panel

WALK = wold.Arima(d=1)
DAYS = pd.date_range("2024-01-01", periods=8)
NEXT = np.datetime64("2024-01-09")
ROWS = pd.DataFrame({"id": ["a"] * 8 + ["b"] * 8, "day": DAYS.append(DAYS), "y": np.arange(16.0)})
SPELLINGS = {
    "dates": lambda days: days,
    "text": lambda days: days.astype(str),
    "objects": lambda days: days.dt.date,
    "periods": lambda days: days.dt.to_period("D"),
    "categories": lambda days: days.astype("category"),
    "categories of text": lambda days: days.astype(str).astype("category"),
    "arrow text": lambda days: days.astype(str).astype("string[pyarrow]"),
    "date64": lambda days: days.dt.date.astype(pd.ArrowDtype(pa.date64())),
}


@pytest.mark.parametrize("spell", SPELLINGS.values(), ids=SPELLINGS)
def test_dates_in_any_form_with_the_newest_first(spell):
    rows = ROWS.assign(day=spell(ROWS.day))[::-1]
    one = rows[rows.id == "a"]
    for x in one, one.set_index("day"), one.set_index("day").y:
        forecast = WALK.forecast(x, 1)
        assert (forecast.mean.item(), forecast.time.ravel()[0]) == (7, NEXT)
    for x in rows.set_index(["id", "day"]).y, rows.set_index(["day", "id"]):
        forecast = WALK.forecast(x, 1)
        assert (forecast.names, forecast.mean.tolist()) == (("a", "b"), [[7], [15]])
        assert (forecast.time == NEXT).all()


def test_dates_in_polars_and_arrow():
    days, y = DAYS[::-1], np.arange(8.0)[::-1]
    text = days.astype(str).tolist()
    arrays = [pa.array(days.date, pa.date64()), pa.array(days.date).dictionary_encode()]
    arrays += [pa.array(text), pa.array(text).dictionary_encode()]
    frames = [pa.table({"t": array, "y": y}) for array in arrays]
    kinds = pl.String, pl.Categorical, pl.Enum(text)
    frames += [pl.DataFrame({"t": pl.Series(text, dtype=kind), "y": y}) for kind in kinds]
    for frame in frames:
        forecast = WALK.forecast(frame, 1)
        assert (forecast.mean.item(), forecast.time[0, 0]) == (7, NEXT)


def test_text_that_is_not_the_time():
    frame = pd.DataFrame({"exported": "2024-05-01", "code": ["1234-56", "1234-57"], "y": [1, 2]})
    assert Panel(frame).time is None
    assert Panel(frame.assign(day=DAYS[:2], paid=["2024-03-01", "2024-02-01"])).values[0] == 1
    for text in ["1/31/2024", "1/30/2024", "1/29/2024"], ["2024-01-02", "2024-01-01", "Total"]:
        with pytest.warns(UserWarning, match="rows are taken in their order.*ISO 8601"):
            assert Panel(pd.Series([1, 2, 3], text)).time is None


def test_the_levels_of_an_index():
    rows = ROWS.assign(shop=[1] * 4 + [2] * 12, z=-ROWS.y, year=ROWS.day.dt.day + 2000)
    totals = rows.groupby(["id", "shop", "day"]).y.sum()
    assert Panel(totals).names == (("a", 1), ("a", 2), ("b", 2))
    assert WALK.forecast(totals, 1).to_frame()[["id", "shop"]].values.tolist()[1] == ["a", 2]
    two = Panel(rows.set_index(["id", "day"])[["y", "z"]])
    assert dict(zip(two.names, (one[-1] for one in two), strict=True))["b", "z"] == -15
    for levels in ["id", "year"], ["year", "id"]:
        assert WALK.forecast(rows.set_index(levels).y[::-1], 1).time.tolist() == [[2009]] * 2
    backwards = rows.set_index(["id", "day"]).y[::-1]
    assert Panel(backwards, time=False)[0].tolist() == list(range(7, -1, -1))
    assert Panel(backwards, time="day", every="1w", aggregate="last")[1].tolist() == [14, 15]
    stacked = pd.concat({name: part[["day", "y"]] for name, part in ROWS.groupby("id")})
    assert (WALK.forecast(stacked, 1).time == NEXT).all()


def test_a_year_and_a_month_are_one_series():
    index = pd.MultiIndex.from_product([[2022, 2023], range(1, 13)], names=["year", "month"])
    series = pd.Series(np.arange(24.0), index)
    forecast = WALK.forecast(series[::-1], 1)
    assert (forecast.mean.tolist(), forecast.time[0]) == ([23], np.datetime64("2024-01-01"))
    assert Panel(pd.concat({"a": series, "b": series})).offsets.tolist() == [0, 24, 48]
    with pytest.warns(UserWarning, match="a year and a part of it"):
        assert len(Panel(series.rename_axis([None, None]))) == 1
    assert len(Panel(series, time="month")) == 2


@pytest.mark.parametrize(
    ("levels", "names", "expected"),
    [
        ([[2001, 2002], [1, 2, 3]], ["year", "firm"], (1, 2, 3)),
        ([[2001, 2002], [1, 2, 3]], ["store", "week_id"], (2001, 2002)),
        ([[2001, 2002], [1, 2, 3]], ["fiscal_year", "period"], None),
        ([[2001, 2002], ["Q1", "Q2"]], None, None),
        ([[2001, 2002], ["Japan", "Peru"]], None, ("Japan", "Peru")),
        ([[1, 2], [5, 6, 7]], ["date_key", "store"], (5, 6, 7)),
        ([[1, 2], [5, 6, 7]], None, (1, 2)),
        ([DAYS, ["00:00", "12:00"]], None, None),
        ([DAYS, pd.to_timedelta([0, 12], "h")], None, None),
        ([DAYS, [0, 12]], ["date", "hour"], None),
        ([DAYS, [0, 12]], ["date", "shop"], (0, 12)),
        ([DAYS], None, None),
    ],
)
def test_which_levels_are_ids(levels, names, expected):
    assert Panel(pd.Series(1.0, pd.MultiIndex.from_product(levels, names=names))).names == expected


@pytest.mark.parametrize("spelling", ["%B", "%b", "M%m"])
@pytest.mark.parametrize("levels", [["year", "month"], ["month", "year"]])
def test_months_as_text_are_not_taken_in_the_order_of_the_alphabet(spelling, levels):
    months = pd.date_range("2021", periods=36, freq="MS")
    rows = pd.DataFrame({"year": months.year, "month": months.strftime(spelling), "y": range(36)})
    panel = Panel(rows.groupby(levels).y.sum())
    assert_array_equal(panel.values, range(36))
    assert_array_equal(panel.time, months)


@pytest.mark.parametrize("spell", [lambda months: months.month, lambda months: months.month_name()])
def test_a_fiscal_year_is_not_sorted_from_january(spell):
    months = pd.date_range("2021-07", periods=36, freq="MS")
    levels = [np.repeat([2022, 2023, 2024], 12), spell(months)]
    series = pd.Series(range(36), pd.MultiIndex.from_arrays(levels, names=["year", "month"]))
    with pytest.warns(UserWarning, match="taken in their order"):
        assert_array_equal(Panel(series).values, range(36))


@pytest.mark.parametrize(
    "levels",
    [
        {"week": [1, 2, 3], "year": [2022, 2023]},
        {"id": ["a", "b"], "year": [2023, 2022], "week": [1, 2, 3]},
        {"year": [2022, 2023], "week": ["W1", "W10", "W2"]},
        {"id": ["a", "b"], "month": ["April", "February", "January", "March"]},
        {"date": DAYS[::-1], "hour": [0, 12]},
    ],
)
def test_levels_that_are_out_of_order_get_a_warning(levels):
    series = pd.Series(1.0, pd.MultiIndex.from_product(levels.values(), names=list(levels)))
    with pytest.warns(UserWarning, match="put them in another"):
        Panel(series)
    Panel(series, time=False)


@pytest.mark.parametrize("levels", [[DAYS, DAYS[:2]], [range(8), [1, 2]]])
def test_a_doubtful_level_of_time_gets_a_warning(levels):
    series = pd.Series(1.0, pd.MultiIndex.from_product(levels, names=["seen", "cohort"]))
    with pytest.warns(UserWarning, match="time='seen'"):
        Panel(series)
    assert len(Panel(series, time="seen")) == len(Panel(series.swaplevel())) == 2


def test_the_holidays_of_a_level():
    days = pd.bdate_range("2024-12-02", "2024-12-24", freq="C", holidays=["2024-12-25"])
    series = pd.Series(1.0, pd.MultiIndex.from_product([["a", "b"], days]))
    assert (WALK.forecast(series, 1).time == np.datetime64("2024-12-26")).all()


def test_regressors_in_the_same_index():
    x, noise = np.random.default_rng(0).normal(size=(2, 16))
    rows = ROWS.assign(x=x, y=np.repeat([2, -3], 8) * x + noise / 1000).set_index(["id", "day"])
    fit = wold.fit_arima(rows.y, (0, 0, 0), exog=rows[["x"]][::-1])
    assert_allclose(fit.beta, [[2], [-3]], atol=0.01)
    future = pd.DataFrame({"x": [1, 2]}, pd.MultiIndex.from_product([["a", "b"], [NEXT]]))
    assert_allclose(fit.forecast(1, exog=future).mean, [[2], [-6]], atol=0.02)


def test_a_regressor_that_is_not_numeric_is_refused_by_name(make_frame):
    columns = {"day": DAYS.values, "price": np.arange(8.0), "weather": list("abababab")}
    with pytest.raises(ValueError, match="column 'weather' has type"):
        wold.fit_arima(np.arange(8.0), (0, 0, 0), exog=make_frame(columns))
    with pytest.raises(TypeError, match="exog column 'weather'"):
        Panel.from_long(make_frame(columns), id="day", value="price", exog=["weather"])


@pytest.mark.parametrize("frequency", ["Y", "Q", "M", "D", "h"])
def test_periods_before_1678(frequency):
    periods = pd.period_range("1500-01-01", periods=6, freq=frequency)
    last = periods[-1]
    expected = np.datetime64(f"{last.asfreq('h', 'start')}")
    assert WALK.forecast(pd.Series(np.arange(5), periods[:5]), 1).time == expected
    assert WALK.forecast(Panel(np.arange(5), time=list(periods[:5])), 1).time == expected


def test_xarray():
    xr = pytest.importorskip("xarray")
    values = np.arange(16.0).reshape(2, 8)
    x = xr.DataArray(values.T, {"time": DAYS, "station": ["a", "b"]}, ["time", "station"])[::-1]
    opened = x.assign_coords(opened=("station", DAYS[:2]))
    for one in x, x.T, x.rename(time="when"), opened, x.to_dataset("station"):
        forecast = WALK.forecast(one, 1)
        assert (forecast.names, forecast.mean.tolist()) == (("a", "b"), [[7], [15]])
        assert (forecast.time == NEXT).all()
    assert WALK.forecast(x.sel(station="b"), 1).mean.tolist() == [15]
    assert WALK.residuals(x).shape == x.shape
    assert Panel(x.expand_dims(height=[2, 10])).names == ((2, "a"), (2, "b"), (10, "a"), (10, "b"))
    assert_array_equal(list(Panel(xr.DataArray(values.T, dims=["time", "k"]))), values)
    assert_array_equal(list(Panel(xr.DataArray(values))), values)
    assert Panel(x, time=False)[0][0] == 7
    with pytest.raises(ValueError, match="either may be time"):
        Panel(x.rename(time="when").expand_dims(issued=DAYS[:2]))


def test_a_duckdb_relation_is_loaded():
    relation = pytest.importorskip("duckdb").connect().from_df(ROWS)
    panel = Panel.from_long(relation, id="id", time="day", value="y")
    assert WALK.forecast(panel, 1).mean.tolist() == [[7], [15]]
    wide = relation.filter("id = 'a'")
    assert Panel(wide).names == Panel(wide, time="day").names == ("y",)


def test_a_dask_frame_is_pointed_to_wold_dask():
    frame = pytest.importorskip("dask.dataframe").from_pandas(ROWS, npartitions=2)
    for read in Panel, lambda x: Panel.from_long(x, id="id", value="y"):
        with pytest.raises(TypeError, match=r"wold\.dask.*compute\(\)"):
            read(frame)


@pytest.mark.parametrize(
    ("spelling", "step"),
    [
        *((days, "D") for days in ("%Y/%m/%d", " %Y-%m-%d ", "%d %b %Y", "%B %d, %Y", "%d-%b-%Y")),
        *((months, "MS") for months in ("%b %Y", "%YM%m", "%Y/%m", "%Y %B")),
        *((hours, "h") for hours in ("%Y%m%dT%H%M%SZ", "%Y-%m-%d %H:%M:%S UTC", "%Y.%m.%d %H:%M")),
        ("%G-W%V", "W-MON"),
        ("%YQ%q", "QS"),
    ],
)
def test_text_that_leaves_no_doubt_is_read(spelling, step, make_frame):
    stamps = pd.date_range("2020-10-01", periods=21, freq=step)
    text = (stamps.to_period() if "%q" in spelling else stamps).strftime(spelling)
    forecast = WALK.forecast(make_frame({"t": list(text[19::-1]), "y": np.arange(20.0)[::-1]}), 1)
    assert (forecast.mean, forecast.time) == (19, stamps.values[20])


def test_months_without_a_leading_zero_are_not_sorted_as_text():
    assert Panel([3, 1, 2], time=["2024-11-1", "2024-9-1", "2024-10-1"]).values.tolist() == [
        1,
        2,
        3,
    ]


def test_months_beside_the_days_are_labels():
    days = pd.date_range("2024-01-20", periods=30)[::-1]
    frame = pd.DataFrame({"m": days.strftime("%Y-%m"), "d": days.astype(str), "y": range(30)})
    assert WALK.forecast(frame, 1).mean == 0


def test_rows_that_may_be_misread_get_a_warning():
    years = pd.DataFrame({"year": range(2023, 2015, -1), "y": np.arange(8.0)})
    for x, words in (
        (years, "time='year'"),
        (years.set_index("year").y, "time=x.index"),
        (years.y.set_axis(years.year.values), "time=x.index"),
        (years.y.set_axis(DAYS.strftime("%d-%b-%y")), "in their order"),
        (ROWS.pivot(index="id", columns="day", values="y"), "transpose"),
    ):
        with pytest.warns(UserWarning, match=words):
            Panel(x)
    assert Panel(years[::-1]).names == ("year", "y")
    assert Panel(pd.Series([1, 2], pd.array([2020, None], "Int64"))).time is None


@pytest.mark.parametrize("levels", [["id"], ["day"], ["day", "id"]])
def test_a_long_frame_may_have_its_keys_in_the_index(levels):
    panel = Panel.from_long(ROWS[::-1].set_index(levels), id="id", time="day", value="y")
    assert panel.names == ("a", "b")
    assert_array_equal(panel.values, ROWS.y)

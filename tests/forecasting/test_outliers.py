"""`find_outliers`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support.dense import DenseSeasonal, with_gaps

import wold
from wold import FitWarning, Status, find_outliers
from wold._forecasting.outlier_scan import precision, scan

pd = pytest.importorskip("pandas")
AIRLINE = wold.Arima(ma=[-0.4], d=1, sma=[-0.6], D=1, period=12)
MODELS = [(wold.Arima(ar=[0.7], mean=30), 1), (wold.Arima(ma=[-0.6], d=1), 1), (AIRLINE, 12)]


def listed(x, **options):
    table = find_outliers(x, **options).to_frame(backend="pandas")
    return list(zip(table.position, table.kind, strict=True))


@pytest.mark.parametrize("model", [AIRLINE, wold.Arima(ar=[0.5], ma=[0.9], mean=4)])
def test_sizes_and_scores_are_those_of_dense_least_squares(model):
    x, t, dense = model.simulate(90, rng=0), np.arange(90), DenseSeasonal.of(model)
    patterns = np.column_stack([t == 3, t >= 50, t == 89]).astype(float)
    x = with_gaps(x + patterns @ [12, -11, 14], [20, 21, 49])
    has_mean, lost = model.d == 0, len(dense.delta) - 1
    whole = precision(dense.acovf(89 - lost), dense.delta, has_mean)
    found = scan(x, whole, lost + has_mean, False)
    assert (found.position.tolist(), found.is_shift.tolist()) == ([3, 50, 89], [0, 1, 0])
    _, size, cov, _, nobs = dense.profile(x, has_mean, patterns)
    stderr = np.sqrt(cov.diagonal() * nobs / (nobs - len(size)))
    assert_allclose([found.size, found.score], [size[-3:], (size / stderr)[-3:]], rtol=1e-6)


@pytest.mark.parametrize(("model", "period"), MODELS)
def test_planted_outliers_are_found_and_clean_series_have_few(model, period):
    x = model.simulate((40, 120), rng=7)
    assert np.mean(find_outliers(x, period=period).count > 0) <= 0.1
    x[:, 30] += 8
    x[:, 75:] -= 8
    table = find_outliers(x, period=period).to_frame(backend="pandas")
    spikes, shifts = table.query("position == 30"), table.query("position == 75")
    assert min(sum(spikes.kind == "spike"), sum(shifts.kind == "shift")) >= 38
    assert len(table) <= 86
    sizes = [(one.value - one.expected).mean() for one in (spikes, shifts)]
    assert_allclose(sizes, [8, -8], atol=0.6)


def test_a_small_lasting_shift_is_not_lost_in_a_difference():
    x = np.random.default_rng(0).normal(size=300) + 2.5 * (np.arange(300) >= 180)
    ((position, kind),) = listed(x)
    assert (kind, abs(position - 180) <= 2) == ("shift", True)


def test_a_missing_peak_is_dated_and_growing_swings_are_not_outliers():
    months = pd.date_range("2010", periods=144, freq="MS")
    noise = np.random.default_rng(1).normal(0, 0.03, 144)
    sales = pd.Series(np.exp(0.03 * np.arange(144) + noise) * (1 + (months.month == 12)), months)
    assert listed(sales) == []
    usual = sales["2013-12-01"]
    sales["2013-12-01"] /= 2
    (row,) = find_outliers(sales[::-1]).to_frame().itertuples()
    assert (row.time, row.position, row.kind) == (pd.Timestamp("2013-12-01"), 47, "spike")
    assert (row.value, row.expected) == (usual / 2, pytest.approx(usual, rel=0.08))
    assert row.score < -10


def test_many_outliers_do_not_hide_one_another_in_a_long_series():
    x = wold.Arima(ar=[0.5]).simulate(2000, rng=2)
    spikes = [0, *range(17, 1999, 25), 1999]
    x[spikes] += 10
    x[1203:] += 9
    expected = sorted([*((at, "spike") for at in spikes), (1203, "shift")])
    assert listed(with_gaps(x, range(600, 610)), period=1) == expected


@pytest.mark.parametrize("size", [np.inf, 9.97e36, 1e7, 9])
def test_a_fill_value_does_not_hide_a_spike(size):
    x = np.random.default_rng(3).normal(size=100)
    x[[20, 60]] = size, -8
    assert listed(x) == [(20, "spike"), (60, "spike")]


def test_exact_patterns():
    line, season = 0.1 * np.arange(48), np.tile([3.0, 1, 4, 9], 12)
    for x in np.zeros(48), np.full(48, 0.3), line, season:
        assert listed(x, period=4) == []
        assert listed(x + (np.arange(48) == 21), period=4) == [(21, "spike")]


def test_results_do_not_depend_on_units_padding_or_the_batch():
    x = AIRLINE.simulate(100, rng=4) + 500 + 9 * (np.arange(100) == 40)
    batch = [x * 1e-200, np.r_[np.nan, x, np.nan], x[:5], []]
    with pytest.warns(FitWarning, match="at least 8"):
        found = find_outliers(wold.Panel(batch, names=list("abcd")), period=12, workers=2)
    assert_array_equal(found.status, [0, 0, Status.TOO_SHORT, Status.TOO_SHORT])
    table, alone = found.to_frame(backend="pandas"), find_outliers(x, period=12)
    assert list(zip(table.series, table.position, strict=True)) == [("a", 40), ("b", 41)]
    assert_allclose(table.score, alone.to_frame(backend="pandas").score[0], rtol=1e-3)
    assert found.sel("c").to_frame(backend="pandas").empty
    assert repr(found[1]) == "Outliers(1 spike and 0 shifts in 1 series: 1 OK)"
    assert find_outliers(np.empty((0, 9))).to_frame(backend="pandas").shape == (0, 7)


def test_what_a_regressor_explains_is_no_outlier():
    sale = np.arange(100) % 33 == 20
    y = np.random.default_rng(5).normal(size=100) + 10 * sale + 10 * (np.arange(100) == 5)
    rows = pd.DataFrame({"id": 1, "y": y, "sale": sale})
    assert listed(wold.Panel.from_long(rows, id="id", value="y", exog=["sale"])) == [(5, "spike")]

"""wold's models inside StatsForecast: against wold's own numbers, and statsforecast's models."""

import inspect
import pickle
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold

pytest.importorskip("statsforecast")

import pandas as pd
import statsforecast
from statsforecast import StatsForecast
from statsforecast import models as theirs
from statsforecast.utils import ConformalIntervals

from wold.adapters.statsforecast import ARIMA, AutoARIMA, AutoForecast

H, ORDER = 6, (1, 1, 1)
SERIES = [wold.Arima(ar=[0.6], ma=[0.3], d=1).simulate(n, rng=n) + 50 for n in (90, 120, 150)]
SHORT = np.array([3.0, 4.0])
PASSENGERS = statsforecast.utils.AirPassengers

needs_simulate = pytest.mark.skipif(
    not hasattr(StatsForecast, "simulate"), reason="simulation came with statsforecast 2.1"
)


def long(series, exog=None, start=None):
    frames = []
    for i, y in enumerate(series):
        frame = pd.DataFrame({"unique_id": i, "ds": np.arange(len(y)), "y": y})
        if exog is not None:
            frame[["u", "v"]] = exog[i]
        if start is not None:
            frame = frame.drop(columns="y").assign(ds=frame.ds + start[i])
        frames.append(frame)
    return pd.concat(frames, ignore_index=True)


def engine(*models, **options):
    return StatsForecast(models=list(models), freq=1, **options)


def by_series(frame, column, steps=H):
    return frame[column].to_numpy().reshape(-1, steps)


def by_forecast(sf, df, **options):
    return sf.forecast(df=df, h=H, **options)


def by_fit_and_predict(sf, df, **options):
    return pickle.loads(pickle.dumps(sf.fit(df))).predict(h=H, **options)


def by_fit_predict(sf, df, **options):
    return sf.fit_predict(df=df, h=H, **options)


ROUTES = [by_forecast, by_fit_and_predict, by_fit_predict]


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("n_jobs", [1, 2])
@pytest.mark.parametrize("route", ROUTES)
def test_forecasts_and_intervals_equal_wolds_own(route, n_jobs):
    sf = engine(
        ARIMA(ORDER),
        ARIMA((1, 0, 0), 4, (0, 1, 1), alias="seasonal"),
        AutoARIMA(season_length=4, ic="bic", max_p=2),
        n_jobs=n_jobs,
    )
    got = route(sf, long(SERIES), level=[95, 80.5])
    fits = {
        "ARIMA": wold.fit_arima(SERIES, ORDER),
        "seasonal": wold.fit_arima(SERIES, (1, 0, 0), seasonal_order=(0, 1, 1, 4)),
        "AutoARIMA": wold.auto_arima(SERIES, period=4, criterion="bic", max_p=2),
    }
    for name, fit in fits.items():
        forecast = fit.forecast(H)
        assert_allclose(by_series(got, name), forecast.mean, rtol=1e-13)
        for level in 95, 80.5:
            for side, end in zip(("lo", "hi"), forecast.interval(level / 100), strict=True):
                assert_allclose(by_series(got, f"{name}-{side}-{level}"), end, rtol=1e-13)


def test_columns_and_dtypes_are_those_of_statsforecasts_model():
    df = long(SERIES).astype({"y": "float32"})
    tables = []
    for model in ARIMA(ORDER), theirs.ARIMA(ORDER):
        sf = engine(model)
        forecasts = by_forecast(sf, df, level=[95, 80], fitted=True)
        tables.append([forecasts, sf.forecast_fitted_values().query("ds > 10")])
    for ours, peer in zip(*tables, strict=True):
        pd.testing.assert_frame_equal(ours, peer, rtol=0, atol=0.3)


@pytest.mark.parametrize("ours", [ARIMA, AutoARIMA])
def test_arguments_have_statsforecasts_defaults_and_positions(ours):
    supported = dict(inspect.signature(ours).parameters)
    peer = inspect.signature(getattr(theirs, ours.__name__)).parameters
    assert supported.pop("on_failure").kind is inspect.Parameter.KEYWORD_ONLY
    if "distribution" not in peer:  # before version 2.1
        del supported["distribution"]
    assert [(p.name, p.kind, p.default) for p in supported.values()] == [
        (p.name, p.kind, p.default) for p in peer.values()
    ]


@pytest.mark.parametrize(("d", "D"), [(0, 0), (1, 0), (0, 1)])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"include_mean": False},
        {"include_drift": True},
        {"include_drift": True, "include_mean": False},
        {"include_constant": True, "include_mean": False},
        {"include_constant": True, "include_drift": True},
        {"include_constant": False, "include_drift": True},
    ],
    ids=str,
)
def test_means_and_drifts_mean_what_they_do_in_statsforecast(d, D, options):
    y = 5 + 0.5 * np.arange(80) + np.random.default_rng(0).standard_normal(80)
    arguments = (0, d, 0), 4, (0, D, 0)
    expected = theirs.ARIMA(*arguments, **options).forecast(y, H)["mean"]
    model = ARIMA(*arguments, **options)
    for got in model.forecast(y, H), model.fit(y).predict(H), model.forward(y, H):
        assert_allclose(got["mean"], expected, atol=1e-3)


@pytest.mark.parametrize(
    ("options", "same"),
    [
        ({"season_length": 4, "seasonal": False}, {}),
        ({"season_length": 4.0, "D": 1}, {"period": 4, "D": 1}),
        ({"D": 1}, {}),
        ({"max_d": 0}, {"d": 0}),
        ({"max_d": 0, "d": 1}, {"d": 1}),
        ({"blambda": 0.5}, {"boxcox": 0.5}),
        ({"stepwise": False, "approximation": True, "start_p": 0, "nmodels": 5}, {}),
        ({"season_length": 4, "stationary": True}, {"period": 4, "d": 0, "D": 0}),
        (
            {"season_length": 4, "d": 0, "D": 1, "max_q": 0, "max_P": 0, "max_Q": 1, "ic": "aic"},
            {"period": 4, "d": 0, "D": 1, "max_q": 0, "max_P": 0, "max_Q": 1, "criterion": "aic"},
        ),
    ],
)
def test_auto_arima_gets_its_arguments(options, same):
    got, expected = AutoARIMA(**options).fit(SERIES[0]).model_, wold.auto_arima(SERIES[0], **same)
    assert repr(got) == repr(expected)


@pytest.mark.parametrize(
    ("model", "options", "message"),
    [
        (ARIMA, {"order": (1, 1)}, "order must be"),
        (ARIMA, {"seasonal_order": (0, 1, 1, 12)}, "period in season_length"),
        (ARIMA, {"seasonal_order": (0, 1, 1)}, "season_length must be at least 2"),
        (ARIMA, {"order": (0, 2, 0), "include_drift": True}, "include_drift=True needs"),
        (ARIMA, {"season_length": 12.5}, "season_length must be an integer"),
        (ARIMA, {"method": "CSS"}, "method='CSS' is not offered"),
        (ARIMA, {"order": (1, 0, 0), "fixed": {"ar1": 0.5}}, "fixed=.'ar1': 0.5. is not offered"),
        (ARIMA, {"order": (1, 0, 0), "fixed": {"ar2": 0}}, "fixed=.'ar2': 0. is not offered"),
        (ARIMA, {"fixed": [0.0]}, "fixed must be a dict"),
        (ARIMA, {"blambda": "log"}, "blambda must be"),
        (ARIMA, {"blambda": -0.5, "biasadj": True}, "biasadj=True asks for means"),
        (ARIMA, {"on_failure": "skip"}, "on_failure must be one of"),
        (ARIMA, {"include_mean": "no"}, "include_mean must be True or False"),
        (ARIMA, {"alias": None}, "alias must be text"),
        (ARIMA, {"prediction_intervals": 95}, "must be a ConformalIntervals"),
        (AutoARIMA, {"ic": "hqic"}, "ic must be one of"),
        (AutoARIMA, {"max_p": -1}, "max_p must be"),
        (AutoARIMA, {"max_d": -1}, "max_d must be"),
        (AutoARIMA, {"distribution": "t"}, "distribution='t' is not offered"),
        (AutoForecast, {"season_length": 0}, "period must be"),
        (AutoForecast, {"bounds": (1, 0)}, "bounds must"),
        (AutoARIMA, {"d": 1, "stationary": True}, "takes no differences"),
    ],
)
def test_a_mistake_raises_when_the_model_is_made(model, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        model(**options)


def test_mistakes_in_direct_calls_raise():
    y = SERIES[0]
    with pytest.raises(ValueError, match="call fit first"):
        ARIMA().predict(H)
    with pytest.raises(ValueError, match="list of percentages"):
        ARIMA().forecast(y, H, level=[100])
    with pytest.raises(ValueError, match="y must be one series"):
        ARIMA().fit(np.ones((2, 9)))
    with pytest.raises(ValueError, match="regressors"):
        ARIMA().forecast(y, H, X_future=np.ones((H, 1)))
    with pytest.raises(ValueError, match="TOO_SHORT"):
        ARIMA(ORDER).fit(SHORT)
    with pytest.raises(ValueError, match="error_distribution must be one of"):
        ARIMA().simulate(H, 2, y, error_distribution="cauchy")


def test_fitted_values_are_the_one_step_predictions():
    y, sf = SERIES[0], engine(ARIMA((1, 1, 0)))
    by_forecast(sf, long([y]), fitted=True, level=[90])
    got, fit = sf.forecast_fitted_values(), wold.fit_arima(y, (1, 1, 0))
    expected = np.r_[np.nan, y[0], y[1:-1] + fit.ar[0] * np.diff(y)[:-1]]
    assert_allclose(got["ARIMA"], expected)
    assert_allclose(got["ARIMA-hi-90"], expected + 1.644853627 * fit.sigma2**0.5)
    in_sample = sf.fit(long([y])).fitted_[0, 0].predict_in_sample(level=[90])
    assert_array_equal(in_sample["fitted-lo-90"], got["ARIMA-lo-90"])


@pytest.mark.parametrize("route", ROUTES)
def test_regressors(route):
    rng = np.random.default_rng(1)
    past, future = [rng.normal(size=(len(y), 2)) for y in SERIES], rng.normal(size=(3, H, 2))
    series = [y + x @ [3, -2] for y, x in zip(SERIES, past, strict=True)]
    X_df = long(np.zeros((3, H)), future, start=[len(y) for y in series])
    got = route(engine(ARIMA(ORDER), AutoARIMA()), long(series, past), X_df=X_df)
    fits = wold.fit_arima(series, ORDER, exog=past), wold.auto_arima(series, exog=past)
    for name, fit in zip(("ARIMA", "AutoARIMA"), fits, strict=True):
        assert_allclose(by_series(got, name), fit.forecast(H, exog=future).mean, rtol=1e-12)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(("refit", "n_jobs"), [(True, 1), (False, 1), (2, 2)])
def test_cross_validation(refit, n_jobs):
    exog = [np.random.default_rng(2).normal(size=(len(y), 2)) for y in SERIES]
    got = engine(ARIMA(ORDER), n_jobs=n_jobs).cross_validation(
        H, long(SERIES, exog), n_windows=3, step_size=H, refit=refit, level=[80], fitted=True
    )
    expected = []
    for y, x in zip(SERIES, exog, strict=True):
        for window, end in enumerate(range(len(y) - 3 * H, len(y), H)):
            if window == 0 or (refit and window % refit == 0):
                fit = wold.fit_arima(y[:end], ORDER, exog=x[:end])
            else:
                fit = fit.update(y[end - H : end], exog=x[end - H : end])
            expected.append(fit.forecast(H, exog=x[end : end + H]))
    assert_allclose(by_series(got, "ARIMA"), [f.mean for f in expected], rtol=1e-9)
    upper = [f.interval(0.8)[1] for f in expected]
    assert_allclose(by_series(got, "ARIMA-hi-80"), upper, rtol=1e-9)


def test_steps_count_from_the_last_row_when_the_last_values_are_missing():
    x = np.random.default_rng(3).normal(size=(93 + H, 2))
    y = np.r_[SERIES[0], [np.nan] * 3]
    expected = wold.fit_arima(y[:90], ORDER, exog=x[:90]).forecast(3 + H, exog=x[90:]).mean[3:]
    x[90:93] = np.nan
    model = ARIMA(ORDER).fit(y, x[:93])
    for method in model.forecast, model.forward:
        assert_allclose(method(y, H, x[:93], x[93:])["mean"], expected)
    assert_allclose(model.predict(H, x[93:])["mean"], expected)


@pytest.mark.parametrize("route", ROUTES)
def test_conformal_intervals_are_those_of_statsforecasts_random_walk(route):
    intervals = ConformalIntervals(n_windows=4, h=H)
    sf = engine(
        ARIMA((0, 1, 0), prediction_intervals=intervals),
        theirs.Naive(prediction_intervals=intervals),
    )
    got = route(sf, long(SERIES), level=[90, 50])
    assert_allclose(got.filter(like="ARIMA"), got.filter(like="Naive"))


def test_as_the_trend_of_another_model():
    ours, peer = (
        by_forecast(engine(theirs.MSTL(4, trend_forecaster=trend)), long(SERIES))["MSTL"]
        for trend in (ARIMA((0, 1, 0)), theirs.Naive())
    )
    assert_allclose(ours, peer)


@pytest.mark.parametrize("route", ROUTES)
def test_without_a_fallback_a_bad_series_gets_nan_and_a_warning(route):
    with pytest.warns(wold.FitWarning, match="ARIMA gives NaN for a series.*TOO_SHORT"):
        got = route(engine(ARIMA(ORDER)), long([SHORT, *SERIES]), level=[80])
    assert got.filter(like="ARIMA")[:H].isna().all(axis=None)
    assert_array_equal(by_series(got, "ARIMA")[1:], wold.fit_arima(SERIES, ORDER).forecast(H).mean)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("n_jobs", [1, 2])
@pytest.mark.parametrize("route", [by_forecast, by_fit_and_predict])
def test_a_bad_series_goes_to_the_fallback(route, n_jobs):
    sf = engine(ARIMA(ORDER), fallback_model=theirs.Naive(), n_jobs=n_jobs)
    got = by_series(route(sf, long([SHORT, *SERIES])), "ARIMA")
    assert_array_equal(got[0], SHORT[-1])
    assert_array_equal(got[1:], wold.fit_arima(SERIES, ORDER).forecast(H).mean)


@pytest.mark.parametrize("refit", [True, False])
@pytest.mark.parametrize("fallback", [None, theirs.Naive(), ARIMA((0, 1, 0)), ARIMA((3, 1, 3))])
def test_a_bad_series_in_cross_validation(refit, fallback):
    df = long([SERIES[0], np.r_[SHORT, np.ones(H)], SERIES[1]])
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", wold.FitWarning)
        got = engine(ARIMA(ORDER), fallback_model=fallback).cross_validation(H, df, refit=refit)
    rescued = fallback is not None and getattr(fallback, "order", None) != (3, 1, 3)
    assert_array_equal(by_series(got, "ARIMA")[1], SHORT[-1] if rescued else np.nan)
    assert np.isfinite(by_series(got, "ARIMA")[[0, 2]]).all()
    assert len(caught) == (not rescued)


def test_a_failure_that_statsforecast_has_no_fallback_for_spares_the_batch():
    y = SERIES[0].copy()
    y[-H - 1] = np.inf
    sf = engine(ARIMA(ORDER), fallback_model=theirs.Naive())
    with pytest.warns(wold.FitWarning, match="NON_FINITE"):
        got = sf.cross_validation(H, long([y]), n_windows=2, step_size=H, refit=False)
    assert_array_equal(np.isnan(by_series(got, "ARIMA")).all(axis=1), [False, True])


def test_a_model_that_wraps_wolds_gets_the_exception():
    class Cautious(theirs.Naive):
        def forecast(self, y, h, **options):
            try:
                return ARIMA(ORDER).forecast(y, h)
            except ValueError:
                return super().forecast(y, h)

    got = by_series(by_forecast(engine(Cautious()), long([SHORT])), "Naive")
    assert_array_equal(got[0], SHORT[-1])


def test_a_failed_fit_does_not_leave_the_last_series_model_behind():
    model = ARIMA(ORDER).fit(SERIES[0])
    with pytest.raises(ValueError, match="TOO_SHORT"):
        model.fit(SHORT)
    with pytest.raises(ValueError, match="call fit first"):
        model.predict(H)


@pytest.mark.parametrize("route", ROUTES)
def test_conformal_intervals_leave_out_a_window_with_a_gap(route):
    y = SERIES[0].copy()
    y[-2] = np.nan
    model = ARIMA((0, 1, 0), prediction_intervals=ConformalIntervals(n_windows=4, h=H))
    peer = theirs.Naive(prediction_intervals=ConformalIntervals(n_windows=3, h=H))
    got = route(engine(model), long([y]), level=[80])
    expected = peer.forecast(y[:-H], H, level=[80])
    assert_allclose(got["ARIMA-hi-80"] - got["ARIMA"], expected["hi-80"] - expected["mean"])


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(
    ("y", "cause"),
    [
        (SERIES[0][: 2 * H], "at least 13 samples"),
        (SERIES[0][: 2 * H + 1], "TOO_SHORT"),
        (np.r_[SERIES[0], np.nan], "two windows without a gap"),
    ],
)
def test_a_series_with_no_conformal_intervals_keeps_its_forecast(route, y, cause):
    sf = engine(ARIMA(ORDER, prediction_intervals=ConformalIntervals(n_windows=2, h=H)))
    with pytest.warns(wold.FitWarning, match=f"NaN for a series' intervals.*{cause}") as caught:
        got = route(sf, long([y, SERIES[1]]), level=[80])
    assert len(caught) == 1
    assert got["ARIMA"].notna().all()
    assert_array_equal(got["ARIMA-lo-80"].isna(), got["unique_id"] == 0)


@pytest.mark.parametrize("version", ["1.7.8", "2.2.0", "2.10.0"])
def test_an_untested_version_gets_the_exception(version, monkeypatch):
    monkeypatch.setattr(statsforecast, "__version__", version)
    df = long([SHORT, *SERIES])
    with pytest.raises(ValueError, match=r'(?s)TOO_SHORT.*on_failure="nan"'):
        by_forecast(engine(ARIMA(ORDER)), df)
    rescued = by_forecast(engine(ARIMA(ORDER), fallback_model=theirs.Naive()), df)
    assert_array_equal(by_series(rescued, "ARIMA")[0], SHORT[-1])


def test_on_failure_decides_whoever_calls(monkeypatch):
    df = long([SHORT, *SERIES])
    with pytest.raises(ValueError, match="TOO_SHORT"):
        by_forecast(engine(ARIMA(ORDER, on_failure="raise")), df)
    monkeypatch.setattr(statsforecast, "__version__", "9.0.0")
    model = ARIMA(ORDER, on_failure="nan")
    with pytest.warns(wold.FitWarning, match="TOO_SHORT"):
        assert np.isnan(model.fit(SHORT).predict(H)["mean"]).all()
    with pytest.warns(wold.FitWarning, match="TOO_SHORT"):
        got = by_forecast(engine(model, fallback_model=theirs.Naive()), df)
    assert_array_equal(got["ARIMA"].isna(), got["unique_id"] == 0)


@pytest.mark.parametrize(("name", "d"), [("allowmean", 0), ("allowdrift", 1)])
def test_a_mean_or_a_drift_can_be_forbidden(name, d):
    y = 3 + np.random.default_rng(0).standard_normal(100)
    y = y.cumsum() if d else y
    assert "mean" in AutoARIMA(d=d).fit(y).model_.param_names
    assert "mean" not in AutoARIMA(d=d, **{name: False}).fit(y).model_.param_names


@pytest.mark.filterwarnings("ignore:NOT_CONVERGED")  # the peak is at a unit root
@pytest.mark.parametrize("level", [10, 50, 1000, 1e5])
@pytest.mark.parametrize("seed", range(4))
def test_a_level_is_kept_up_where_a_mean_is_forbidden(level, seed):
    y = level + np.random.default_rng(seed).standard_normal(144)
    assert np.abs(AutoARIMA(d=0, allowmean=False).forecast(y, 6)["mean"] - level).max() < 4


def test_max_D_forbids_a_seasonal_difference():
    for max_D in 0, 1:
        fit = AutoARIMA(season_length=12, max_D=max_D).fit(PASSENGERS).model_
        assert fit.seasonal_order[1] == max_D


def test_a_constant_is_nothing_after_two_differences():
    arguments = (0, 1, 1), 12.0, (0, 1, 1)
    got = ARIMA(*arguments, include_constant=True).forecast(PASSENGERS, H)["mean"]
    peer = theirs.ARIMA((0, 1, 1), 12, (0, 1, 1), include_constant=True)
    assert_allclose(got, peer.forecast(PASSENGERS, H)["mean"], rtol=1e-3)


@pytest.mark.filterwarnings("ignore:some AR parameters were fixed")
def test_lags_fixed_at_zero_agree_with_statsforecast():
    y, options = np.diff(SERIES[2]), {"order": (3, 0, 0), "fixed": {"ar2": 0.0, "ar1": np.nan}}
    ours, peer = ARIMA(**options).fit(y), theirs.ARIMA(**options).fit(y)
    assert_allclose(ours.model_.ar, [peer.model_["coef"][f"ar{k}"] for k in (1, 2, 3)], atol=0.01)
    assert ours.model_.ar[1] == 0


@pytest.mark.parametrize("biasadj", [False, True])
@pytest.mark.parametrize("power", [0, 0.5])
def test_blambda_and_biasadj_against_the_closed_forms(power, biasadj):
    arguments, y = ((0, 1, 1), 12, (0, 1, 1)), PASSENGERS
    transformed = 2 * (np.sqrt(y) - 1) if power else np.log(y)
    plain = ARIMA(*arguments).forecast(transformed, H, level=[90], fitted=True)
    restore = (lambda z: (1 + z / 2) ** 2) if power else np.exp
    expected = {name: restore(column) for name, column in plain.items()}
    for point, upper in (("mean", "hi-90"), ("fitted", "fitted-hi-90")) if biasadj else ():
        variance = ((plain[upper] - plain[point]) / 1.644853627) ** 2
        median = expected[point]
        expected[point] = median + variance / 4 if power else median * np.exp(variance / 2)
    model = ARIMA(*arguments, blambda=power, biasadj=biasadj).fit(y)
    for got in (
        model.predict(H, level=[90]) | model.predict_in_sample(level=[90]),
        model.forecast(y, H, level=[90], fitted=True),
        model.forward(y, H, level=[90], fitted=True),
    ):
        assert list(got) == list(expected)
        assert_allclose(np.hstack([*got.values()]), np.hstack([*expected.values()]), rtol=1e-6)


@pytest.mark.parametrize("model", [ARIMA(ORDER), AutoARIMA(blambda=0), AutoForecast()], ids=repr)
def test_level_zero_is_the_median(model):
    got = model.forecast(SERIES[0], H, level=[0, 80])
    assert list(got) == list(theirs.ARIMA().forecast(SERIES[0], H, level=[0, 80]))
    assert_allclose([got["lo-0"], got["hi-0"]], [got["mean"]] * 2)


def test_each_further_row_of_X_gets_a_forecast_as_in_statsforecast():
    x = np.random.default_rng(4).normal(size=(100, 1))
    y = SERIES[0] + 3 * x[:90, 0]
    ours, peer = (
        kind((0, 1, 0), include_drift=True).fit(y, x[:90]).predict(H, x[90:])["mean"]
        for kind in (ARIMA, theirs.ARIMA)
    )
    assert_allclose(ours, peer, atol=0.01, strict=True)


@pytest.mark.parametrize("model", [ARIMA(ORDER), ARIMA((1, 0, 0)), AutoARIMA()], ids=repr)
def test_a_regressor_that_adds_nothing_is_dropped(model):
    u = np.random.default_rng(5).normal(size=(90 + H, 1))
    x, y = np.c_[0 * u, u, 1 + 0 * u, 2 * u], SERIES[0] + 3 * u[:90, 0]
    got, expected = (model.forecast(y, H, z[:90], z[90:], [80], fitted=True) for z in (x, u))
    assert_allclose(np.hstack([*got.values()]), np.hstack([*expected.values()]))


@needs_simulate
@pytest.mark.parametrize("model", [ARIMA(ORDER), AutoARIMA(blambda=0), AutoForecast()], ids=repr)
def test_simulated_paths_have_the_forecasts_quantiles(model):
    sf, df = engine(model), long([PASSENGERS, np.r_[PASSENGERS[:99], np.nan, np.nan]])
    paths = sf.simulate(h=H, df=df, n_paths=4000, seed=0)
    assert paths.equals(sf.simulate(h=H, df=df, n_paths=4000, seed=0))
    upper = by_series(by_forecast(sf, df, level=[80]), f"{model}-hi-80")
    below = paths[repr(model)].to_numpy().reshape(2, 4000, H) < upper[:, None]
    assert_allclose(below.mean(axis=1), 0.9, atol=0.02)


@needs_simulate
def test_other_laws_drive_the_innovations():
    y, walk = SERIES[0], ARIMA((0, 1, 0)).fit(SERIES[0])
    paths = walk.simulate(H, 50, seed=0, error_distribution="bootstrap")
    steps = np.diff(paths, prepend=y[-1])
    assert (np.abs(steps[..., None] - np.diff(y)).min(axis=-1) < 1e-9).all()
    paths = walk.simulate(H, 20_000, seed=0, error_distribution="t", error_params={"df": 8})
    assert_allclose(paths.var(axis=0), walk.model_.sigma2 * 8 / 6 * np.arange(1, H + 1), rtol=0.05)


@needs_simulate
def test_a_bad_series_has_paths_of_nan():
    with pytest.warns(wold.FitWarning, match="TOO_SHORT"):
        paths = engine(ARIMA(ORDER)).simulate(h=H, df=long([SHORT, SERIES[0]]), n_paths=2)
    assert_array_equal(paths["ARIMA"].isna(), paths["unique_id"] == 0)


@pytest.mark.parametrize("period", [None, 12])
@pytest.mark.parametrize("route", ROUTES)
def test_auto_forecast_equals_wolds_own(route, period):
    series = [PASSENGERS, SERIES[0], SHORT, SHORT[:1]]
    got = route(engine(AutoForecast(period)), long(series), level=[90])
    expected = wold.auto_forecast(series, H, period=period)
    assert_allclose(by_series(got, "AutoForecast"), expected.mean)
    assert_allclose(by_series(got, "AutoForecast-lo-90"), expected.interval(0.9)[0])


def test_auto_forecast_with_regressors_fitted_values_and_a_bad_series():
    x = np.random.default_rng(6).normal(size=(144 + H, 1))
    y = PASSENGERS + 50 * x[:144, 0]
    got = AutoForecast(12).forecast(y, H, x[:144], x[144:], fitted=True)
    expected = wold.auto_forecast(y, H, period=12, exog=x[:144], future_exog=x[144:])
    assert_allclose(got["mean"], expected.mean)
    assert_allclose(
        got["fitted"], wold.auto_arima(y, period=12, exog=x[:144]).fitted(y, exog=x[:144])
    )
    sf = engine(AutoForecast())
    with pytest.warns(wold.FitWarning, match="no finite value"):
        table = sf.cross_validation(H, long([np.r_[np.nan, np.ones(H)], y]), refit=False)
    assert_array_equal(table["AutoForecast"].isna(), table["unique_id"] == 0)

"""On simulated series, ARIMA results change with the data only as the theory says."""

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from properties.checks import assert_close
from properties.strategies import EXACT_KINDS, KINDS, Simulated, examples, shifts, simulated, units

import wold

pytestmark = pytest.mark.filterwarnings("ignore::wold.FitWarning")

PEAK = 1e-3  # of log-likelihood: two climbs of one peak end closer than this


def assert_same_forecast(changed, original, tolerance, unit=1.0, shift=0.0):
    gap = (changed.mean / unit - shift - original.mean) / original.stderr
    assert np.abs(gap).max() < tolerance
    np.testing.assert_allclose(changed.stderr / abs(unit), original.stderr, rtol=tolerance)


@pytest.mark.parametrize("kind", KINDS)
@examples(15)
@given(data=st.data(), unit=units, shift=shifts)
def test_a_fit_follows_units_and_shifts(kind, data, unit, shift):
    case = data.draw(simulated(kind))
    x, future = case.values(), case.future(5)
    fit, changed = case.fit(x), case.fit(unit * (x + shift))
    assert changed.nobs == fit.nobs
    assert changed.loglik + fit.nobs * np.log(abs(unit)) == pytest.approx(fit.loglik, abs=PEAK)
    assert changed.sigma2 / unit**2 == pytest.approx(fit.sigma2, rel=1e-3)
    forecasts = changed.forecast(5, exog=future), fit.forecast(5, exog=future)
    assert_same_forecast(*forecasts, 0.01, unit, shift)


@pytest.mark.parametrize("kind", KINDS)
@examples(10)
@given(data=st.data(), power=st.integers(-960, 960))
def test_a_power_of_two_changes_no_bit_of_the_lags(kind, data, power):
    case = data.draw(simulated(kind))
    fit, scaled = case.fit(case.values()), case.fit(np.ldexp(case.values(), power))
    for name in ("status", "ar", "ma", "sar", "sma"):
        np.testing.assert_array_equal(getattr(scaled, name), getattr(fit, name), name)
    np.testing.assert_array_equal(scaled.beta, np.ldexp(fit.beta, power))
    assert scaled.mean == np.ldexp(fit.mean, power)


def peak(case, x, exog=None):
    """The height, at the fit, of the log-likelihood that its method climbs."""
    fit = case.fit(x, exog)
    if case.method == "exact":
        return fit.loglik
    w = np.diff(x, case.d)
    gain = abs(np.fft.fft([1, *-fit.ar], w.size) / np.fft.fft([1, *fit.ma], w.size)) ** 2
    return -w.size / 2 * np.log(np.mean((abs(np.fft.fft(w)) ** 2 * gain)[1:]))


@pytest.mark.parametrize("kind", KINDS)
@examples(15)
@given(data=st.data())
def test_time_reversed_a_fit_reaches_the_same_peak(kind, data):
    case = data.draw(simulated(kind))
    x, exog = case.values(), case.exog()
    backward = peak(case, x[::-1], None if exog is None else exog[::-1])
    assert backward == pytest.approx(peak(case, x), abs=PEAK)


@pytest.mark.parametrize("kind", EXACT_KINDS)
@examples(30)
@given(data=st.data())
def test_a_fit_is_at_least_as_likely_as_the_truth(kind, data):
    case = data.draw(simulated(kind))
    x, exog = case.values(), case.exog()
    fit = case.fit(x)
    assert fit.loglik >= case.model().loglik(x, exog=exog) - 1e-6
    assert fit.loglik == pytest.approx(fit.model.loglik(x, exog=exog), abs=1e-6)


@examples(15)
@given(case=simulated("whittle"))
def test_whittle_estimates_are_no_more_likely_than_exact_ones(case):
    x = case.values()
    rough = case.fit(x)
    assert rough.loglik == pytest.approx(rough.model.loglik(x), abs=1e-6)
    assert rough.loglik <= wold.fit_arima(x, rough.order).loglik + PEAK


@pytest.mark.parametrize("kind", ["plain", "seasonal", "gaps", "regressors"])
@examples(4)
@given(data=st.data(), unit=units)
def test_automatic_orders_do_not_depend_on_units(kind, data, unit):
    case = data.draw(simulated(kind))
    options = {"period": case.period, "exog": case.exog(), "max_p": 2, "max_q": 2, "max_P": 1}
    fit, scaled = (wold.auto_arima(c * case.values(), **options) for c in (1, unit))
    assert (scaled.order, scaled.seasonal_order) == (fit.order, fit.seasonal_order)
    assert scaled.param_names == fit.param_names
    assert scaled.loglik + fit.nobs * np.log(abs(unit)) == pytest.approx(fit.loglik, abs=0.01)


@examples(10)
@given(case=simulated("plain"))
def test_automatic_orders_do_not_depend_on_a_level_that_needs_a_mean(case):
    fit, shifted = (wold.auto_arima(case.values() + level, max_p=2) for level in (1e3, -1e4))
    assert shifted.order == fit.order
    assert shifted.loglik == pytest.approx(fit.loglik, abs=0.01)


@pytest.mark.parametrize("kind", EXACT_KINDS)
@examples(10)
@given(data=st.data(), unit=units, shift=shifts)
def test_a_known_model_follows_units_shifts_and_reversal(kind, data, unit, shift):
    case = data.draw(simulated(kind))
    x, exog, model, changed = case.values(), case.exog(), case.model(), case.model(unit, shift)
    y, loglik = unit * (x + shift), model.loglik(x, exog=exog)
    nobs = np.isfinite(x).sum() - case.d - case.period * case.D
    assert changed.loglik(y, exog=exog) + nobs * np.log(abs(unit)) == pytest.approx(
        loglik, abs=1e-6
    )
    backward = model.loglik(x[::-1], exog=None if exog is None else exog[::-1])
    assert backward == pytest.approx(loglik, abs=1e-6)
    assert_close(changed.residuals(y, exog=exog) / unit, model.residuals(x, exog=exog), 1e-8)
    regressors = {"exog": exog, "future_exog": case.future(5)}
    forecasts = changed.forecast(y, 5, **regressors), model.forecast(x, 5, **regressors)
    assert_same_forecast(*forecasts, 1e-7, unit, shift)


@pytest.mark.parametrize("kind", KINDS)
@examples(10)
@given(data=st.data(), cuts=st.lists(st.integers(1, 40), min_size=1, max_size=3, unique=True))
def test_updates_forecast_as_the_model_does_from_the_whole_series(kind, data, cuts):
    case = data.draw(simulated(kind))
    x, starts = case.values(), sorted(case.n - cut for cut in cuts)
    assume(not np.isnan(x[starts[0] - 1]))  # there, NaN would be padding and not a gap
    fit = case.fit(x[: starts[0]], case.exog(0, starts[0]))
    for start, stop in zip(starts, [*starts[1:], case.n], strict=True):
        fit = fit.update(x[start:stop], exog=case.exog(start, stop))
    whole = fit.model.forecast(x, 5, exog=case.exog(), future_exog=case.future(5))
    stepwise = fit.forecast(5, exog=case.future(5))
    assert stepwise.origin == whole.origin == case.n - 1
    assert_same_forecast(stepwise, whole, 1e-6)


# Cases that longer runs of the properties above have found.


@pytest.mark.parametrize(
    "case",
    [
        Simulated(ar=[0.0], ma=[-1.33, 0.64], n=100, seed=469),
        Simulated(ar=[0.0], ma=[-1.33, 0.64], sar=[0.81], sma=[0.34], D=1, period=7, n=100, seed=1),
    ],
    ids=["plain", "seasonal"],
)
def test_a_needless_ar_lag_leaves_a_fit_as_likely_as_the_truth(case):
    x = case.values()
    assert case.fit(x).loglik >= case.model().loglik(x) - 1e-6


def test_nearly_cancelling_roots_with_gaps_reach_one_peak_in_both_directions():
    case = Simulated(ar=[0.004, 0.811], ma=[0.123, -0.808], d=1, n=312, seed=1, gaps="few")
    x = case.values()
    assert peak(case, x[::-1]) == pytest.approx(peak(case, x), abs=PEAK)


def test_automatic_orders_beside_the_root_limit_do_not_depend_on_the_level():
    ar, ma = [-0.15602371244150892], [-0.849491702302927, -0.010176900771725172]
    x = Simulated(ar, ma, n=143, seed=143).values()
    orders = wold.auto_arima(x + 500 * np.arange(1, 21)[:, None], max_p=2).order
    assert (orders == orders[0]).all()

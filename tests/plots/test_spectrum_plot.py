import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold

MODEL = wold.Arima(ar=[0.6], sigma2=4)
X = MODEL.simulate((3, 1000), rng=0)


def ar1(freq, params):
    return 1 / np.abs(1 - params[0] * np.exp(-2j * np.pi * freq)) ** 2


def test_periodogram_and_model(drawn):
    found = wold.periodogram(X[0])
    (ax,) = found.plot(MODEL).axes
    assert ax.get_yscale() == "log"
    assert_array_equal(drawn(ax, "periodogram").get_data(), [found.freq[1:], found.power[1:]])
    freq, power = drawn(ax, "ARIMA(1,0,0)").get_data()
    assert_allclose(power, 4 * ar1(freq, [0.6]))


def test_smoothed_spectrum_has_its_interval(drawn, edges):
    found = wold.smoothed_spectrum(X[0])
    (ax,) = found.plot().axes
    assert_array_equal(drawn(ax, "estimate").get_data(), [found.freq, found.power])
    assert_allclose(edges(ax, "95% interval"), [found.freq, *found.interval(0.95)])


def test_the_curve_follows_the_differencing_of_the_estimate(drawn, words):
    x = wold.Arima(ar=[0.6], d=1, D=1, period=4).simulate(1000, rng=0)
    fit = wold.fit_arima(x, (1, 1, 0), seasonal_order=(0, 1, 0, 4))
    label = "ARIMA(1,1,0)(0,1,0)[4]"

    figure = wold.periodogram(np.diff(x[4:] - x[:-4])).plot(fit)
    freq, power = drawn(figure.axes[0], label).get_data()
    assert_allclose(power, fit.sigma2 * ar1(freq, fit.ar))
    assert "of the differenced series" in words(figure)

    found = wold.periodogram(x)
    figure = found.plot(fit)
    freq, power = drawn(figure.axes[0], label).get_data()
    off_poles = freq % 0.25 != 0
    expected = fit.sigma2 * ar1(freq, fit.ar) * ar1(freq, [1]) * ar1(4 * freq, [1])
    assert_allclose(power[off_poles], expected[off_poles])
    assert figure.axes[0].get_ylim()[1] < 1000 * found.power.max()
    assert "undifferenced" in words(figure)


def test_whittle_fits_are_scaled(drawn):
    fit = wold.fit_whittle(X, lambda freq, params: 77 * ar1(freq, params), [0.0])
    for figure in fit.plot(X), wold.smoothed_spectrum(X).plot(fit):
        for one, ax in zip(fit, figure.axes, strict=True):
            freq, power = drawn(ax, "fitted spectrum").get_data()
            assert_allclose(power, one.sigma2 * ar1(freq, one.params), rtol=5e-3)


def test_pickles_keep_only_ready_spectra(drawn):
    own = pickle.loads(pickle.dumps(wold.fit_whittle(X[0], lambda f, p: 2 * ar1(f, p), [0.0])))
    with pytest.raises(ValueError, match="unpickled"):
        own.plot(X[0])
    ready = pickle.loads(pickle.dumps(wold.fit_whittle(X[0], wold.whittle.arfima(0, 0))))
    freq, power = drawn(ready.plot(X[0]).axes[0], "arfima(0, 0)").get_data()
    assert_allclose(power, ready.scale * ar1(freq, [1]) ** ready.params[0])


def test_models_are_paired_by_name(drawn):
    panel = wold.Panel(X * [[1], [10], [100]], names=["a", "b", "c"])
    fit = wold.fit_arima(panel, (0, 0, 0))
    axes = wold.periodogram(panel)[::-1].plot(fit).axes
    assert_allclose([drawn(ax, "ARIMA(0,0,0)").get_ydata()[0] for ax in axes], fit.sigma2[::-1])


def test_unsuitable_models_are_refused():
    with pytest.raises(TypeError, match="of type str"):
        wold.periodogram(X).plot("picture.png")
    with pytest.raises(ValueError, match="3 series but model holds 2"):
        wold.periodogram(X).plot(wold.fit_arima(X[:2], (1, 0, 0)))
    with pytest.raises(TypeError, match="cross_spectrum"):
        wold.periodogram(X).plot(wold.fit_var(X, 1))
    with pytest.raises(TypeError, match="fit_var"):
        wold.cross_spectrum(X).plot(MODEL)


def test_cross_spectrum_with_a_var():
    found, fit = wold.cross_spectrum(X[:2], lags=20), wold.fit_var(X[:2], 1)
    first, coherence, phase, second = found.plot(fit).axes
    freq = first.lines[1].get_xdata()
    s = fit.spectrum(freq)
    for ax, estimate, model in [
        (first, found.power[:, 0, 0].real, s[:, 0, 0].real),
        (second, found.power[:, 1, 1].real, s[:, 1, 1].real),
        (coherence, found.coherence[:, 0, 1], abs(s[:, 0, 1] ** 2 / s[:, 0, 0] / s[:, 1, 1])),
        (phase, found.phase[:, 1, 0], np.angle(s[:, 1, 0])),
    ]:
        assert_allclose(ax.lines[0].get_ydata(), estimate)
        at, y = ax.lines[1].get_data()
        assert_allclose(y, model[np.isin(freq, at)])


def test_a_joint_whittle_fit_goes_over_the_cross_spectrum(drawn):
    fit = wold.fit_whittle(X[:2], lambda f, p: ar1(f, p)[:, None, None] * np.eye(2), [0.0])
    freq, power = drawn(fit.plot(X[:2]).axes[3], "fitted spectrum").get_data()
    assert_allclose(power, fit.scale * ar1(freq, fit.params))


def test_the_curve_undoes_the_difference_of_each_season(drawn):
    model = wold.Arima(sar=[[0.5], []], D=(0, 1), period=(3, 4))
    x = model.simulate(1000, rng=0)
    (ax,) = wold.periodogram(x).plot(model).axes
    freq, power = drawn(ax, "ARIMA(0,0,0)(1,0,0)[3](0,1,0)[4]").get_data()
    off_poles = freq % 0.25 != 0
    assert_allclose(power[off_poles], (ar1(3 * freq, [0.5]) * ar1(4 * freq, [1]))[off_poles])
    fit = wold.auto_arima(x, period=(3, 4))
    assert len(fit.plot(x).axes) == len(wold.auto_arima(x, period=4).plot(x).axes)

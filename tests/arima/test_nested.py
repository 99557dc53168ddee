"""A model ends no lower than those nested in it."""

import numpy as np
import pytest

import wold

pytestmark = pytest.mark.filterwarnings("ignore::wold.FitWarning")

SLACK = 1e-4  # of log-likelihood


def short_series(count, length=40):
    """White noise, on which large models have many peaks."""
    return 0.3 + np.random.default_rng(0).standard_normal((count, length))


def table(fit, shape, search):
    """Log-likelihoods, with an axis for each argument of `fit` and then one for the series."""
    cells = [fit(*place, search=search).loglik for place in np.ndindex(shape)]
    return np.reshape(cells, (*shape, -1))


def best_nested(loglik):
    for axis in range(loglik.ndim - 1):
        loglik = np.maximum.accumulate(loglik, axis)
    return loglik


def assert_nested(fit, shape):
    thorough, default = table(fit, shape, "thorough"), table(fit, shape, "full")
    assert np.isfinite(thorough).all()
    assert (thorough >= best_nested(np.maximum(thorough, default)) - SLACK).all()


@pytest.mark.parametrize("d", [0, 1])
def test_lower_orders_and_no_mean(d):
    x = short_series(12)

    def fit(p, q, mean, search):
        return wold.fit_arima(x, (p, d, q), include_mean=bool(mean), search=search)

    assert_nested(fit, (4, 4, 2))


def test_lower_seasonal_orders():
    x = short_series(6)

    def fit(p, q, P, Q, search):
        return wold.fit_arima(x, (p, 1, q), seasonal_order=(P, 0, Q, 4), search=search)

    assert_nested(fit, (2, 3, 3, 2))


def test_two_seasons():
    x = short_series(8)

    def fit(p, P, Q, R, search):
        seasons = [(P, 0, Q, 3), (R, 0, 1, 7)]
        return wold.fit_arima(x, (p, 1, 1), seasonal_order=seasons, search=search)

    assert_nested(fit, (2, 2, 2, 2))


@pytest.mark.parametrize(
    ("count", "length", "shape"), [(8, 40, (4, 4)), (1, 1100, (3, 3))], ids=["exact", "guided"]
)
def test_gaps_and_regressors(count, length, shape):
    x, exog = short_series(count, length), np.random.default_rng(1).standard_normal((length, 2))
    x[:, 5::17] = np.nan

    def fit(p, q, search):
        return wold.fit_arima(x, (p, 1, q), exog=exog, search=search)

    assert_nested(fit, shape)


def test_lists_of_lags_without_their_highest():
    x = short_series(12)

    def fit(p, q, search):
        return wold.fit_arima(x, ([1, 2, 5][:p], 1, [1, 3, 4][:q]), search=search)

    assert_nested(fit, (4, 4))
    assert not fit(3, 3, "thorough").ar[:, 2:4].any()


def test_what_is_reported_belongs_to_the_estimates():
    x = short_series(40)
    default, fit = (wold.fit_arima(x, (3, 0, 3), search=s) for s in ("full", "thorough"))
    moved = fit.loglik != default.loglik
    assert 0 < moved.sum() < len(x)
    np.testing.assert_array_equal(fit.params[~moved], default.params[~moved])
    for i in np.flatnonzero(moved):
        model = wold.Arima(fit.ar[i], fit.ma[i], mean=fit.mean[i], sigma2=fit.sigma2[i])
        assert model.loglik(x[i]) == pytest.approx(fit.loglik[i], abs=1e-4)
        np.testing.assert_allclose(fit.forecast(3).mean[i], model.forecast(x[i], 3).mean, atol=1e-4)


def test_a_start_is_one_more_start():
    x, order = short_series(40), (4, 1, 4)
    alone = wold.fit_arima(x, order, search="thorough")
    rng = np.random.default_rng(1)
    for _ in range(50):  # look for a start that finds a higher peak
        roots = np.exp(1j * rng.uniform(0, np.pi, 2))
        roots = np.r_[roots, roots.conj()]
        start = wold.Arima(-np.poly(0.85 * roots)[1:], np.poly(0.98 * roots)[1:], d=1)
        gain = wold.fit_arima(x, order, start=start).loglik - alone.loglik
        if gain.max() > 0.01:
            break
    assert gain.max() > 0.01
    better, worse = gain.argmax(), gain.argmin()
    both = wold.fit_arima(x[[better, worse]], order, start=start, search="thorough")
    assert (both.loglik >= alone.loglik[[better, worse]] + [gain.max(), 0] - SLACK).all()


def test_series_without_a_result_keep_their_status():
    batch = [short_series(1)[0], np.ones(30), np.arange(3.0), np.r_[np.arange(30.0), np.inf]]
    fits = [wold.fit_arima(batch, (2, 0, 2), search=search) for search in ("full", "thorough")]
    np.testing.assert_array_equal(fits[0].status[1:], fits[1].status[1:])
    assert np.isfinite(fits[1].loglik[0])


def test_whittle_is_refused():
    with pytest.raises(ValueError, match="compares exact likelihoods"):
        wold.fit_arima(short_series(1), (1, 0, 1), method="whittle", search="thorough")

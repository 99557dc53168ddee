"""A mistake in a call raises, saying what was given and what would work."""

import re

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from wold import Arima, ArimaFit, Panel, fit_arima

X = np.random.default_rng(0).standard_normal((2, 50))
MODEL, MODELS = Arima([0.5, 0.2]), Arima([[0.5], [0.2]])


def fit(x=X, order=(1, 0, 0), **options):
    return fit_arima(x, order, **options)


WRONG_TYPES = {
    "order must be (p, d, q), such as (2, 0, 1), but is 2": lambda: fit(order=2),
    "but is '201'": lambda: fit(order="201"),
    "but is {0, 1, 2}": lambda: fit(order={2, 0, 1}),
    "p in order must be an integer, but is 1.5": lambda: fit(order=(1.5, 0, 0)),
    "d in order must be an integer, but is True": lambda: fit(order=(1, True, 0)),
    "include_mean must be True or False, but is 'no'": lambda: fit(include_mean="no"),
    "workers must be an integer, but is None": lambda: fit(workers=None),
    "progress must be True or False, but is 'yes'": lambda: fit(progress="yes"),
    "steps must be an integer, but is 2.0": lambda: fit().forecast(2.0),
    "between 0 and 1, but is '95%'": lambda: fit().forecast(2).interval("95%"),
    "ar must be an array of real numbers, but is [0.5j]": lambda: Arima([0.5j]),
    "ma must be an array of real numbers, but is [[1], []]": lambda: Arima(ma=[[1], []]),
    "a size in shape must be an integer, but is 100.0": lambda: MODEL.simulate(1e2),
    "for a name, use .sel(name)": lambda: fit()["a"],
    "not by (0, 1)": lambda: fit()[0, 1],
    "not made directly": ArimaFit,
}
WRONG_VALUES = {
    "order must be (p, d, q), such as (2, 0, 1), but is (1, 1)": lambda: fit(order=(1, 1)),
    "q in order must be at least 0": lambda: fit(order=(0, 0, -1)),
    "but is 1000000000000": lambda: fit(order=(10**12, 0, 0)),
    "search must be one of 'full', 'quick', 'thorough', but is 'fast'": lambda: fit(search="fast"),
    "method must be one of 'exact'": lambda: fit(method="css"),
    "workers must be positive, or -1 for every core, but is 0": lambda: fit(workers=0),
    "or -1 for every core, but is -2": lambda: fit(workers=-2),
    "did you mean axis=0?": lambda: fit(X[0][:, None]),
    "ARIMA(2,0,1) with a mean needs at least 5": lambda: fit(X[0, :4], (2, 0, 1)),
    "steps must be at least 0, but is -1": lambda: fit().forecast(-1),
    "but is 95; did you mean 0.95?": lambda: fit().forecast(2).interval(95),
    "level must lie between 0 and 1, but is nan": lambda: fit().forecast(2).interval(np.nan),
    "'pandas', 'polars', 'pyarrow', but is 'excel'": lambda: fit().to_frame(backend="excel"),
    "ar=[1.0] is not stationary": lambda: Arima([1.0]),
    "ar=[0.7, 0.7] is not stationary": lambda: Arima([[0.1, 0.1], [0.7, 0.7]]),
    "ma must be finite, but is [nan]": lambda: Arima(ma=[np.nan]),
    "sigma2 cannot be negative, but is -1.0": lambda: Arima(sigma2=-1),
    "d must be at least 0": lambda: Arima(d=-1),
    "(lags,) or (models, lags), but has shape (1, 1, 1)": lambda: Arima([[[0.5]]]),
    "numbers of models: {'ar': 2, 'mean': 3}": lambda: Arima([[0.5], [0.2]], mean=[1, 2, 3]),
    "nlags must be at least 0, but is -1": lambda: MODEL.acovf(-1),
    "freq must be finite": lambda: MODEL.spectrum([np.inf]),
    "needs at least 2 for ARIMA(0,2,0)": lambda: Arima(d=2).forecast([1.0], 3),
    "shape must be n or (2, n), but is (3, 10)": lambda: MODELS.simulate((3, 10)),
    "there are 2 models but x holds 1 series": lambda: MODELS.loglik(X[0]),
    "'a' is paired with 'b'": (
        lambda: fit(Panel(X, names=["a", "b"])).residuals(Panel(X, names=["b", "a"]))
    ),
}


@pytest.mark.parametrize("message", WRONG_TYPES)
def test_wrong_type(message):
    with pytest.raises(TypeError, match=re.escape(message)):
        WRONG_TYPES[message]()


@pytest.mark.parametrize("message", WRONG_VALUES)
def test_wrong_value(message):
    with pytest.raises(ValueError, match=re.escape(message)):
        WRONG_VALUES[message]()


def test_numpy_scalars_serve_as_arguments():
    given = fit(order=np.array([1, 0, 0]), include_mean=np.True_, workers=np.int8(1))
    assert repr(given.order) == "(1, 0, 0)"
    assert_array_equal(
        given.forecast(np.uint8(3)).interval(np.float32(0.5)), fit().forecast(3).interval(0.5)
    )

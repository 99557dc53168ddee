import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wold
from wold import distributions

MODEL = wold.Arima(ar=[0.6])
X = MODEL.simulate(500, rng=0)


def test_correlogram(drawn, edges):
    found = wold.correlogram(X, 15, level=0.9)
    axes = found.plot().axes
    for ax, values in zip(axes, (found.acf, found.pacf), strict=True):
        tips = np.array(ax.collections[0].get_segments())[:, 1]
        assert_array_equal(tips.T, [found.lags[1:], values[1:]])
        _, lower, upper = edges(ax, "90% band for white noise")
        assert_allclose([np.negative(lower), upper], found.white_noise_band[1])
    assert_array_equal(drawn(axes[0], "90% band for an MA(lag - 1)").get_ydata(), found.ma_band[1:])


def test_correlogram_with_a_model(drawn):
    found = wold.correlogram(X, 5, model=MODEL)
    ax = found.plot().axes[0]
    assert_allclose(drawn(ax, "model").get_ydata(), 0.6 ** np.arange(1, 6))
    (path,) = drawn(ax, "95% band for the model").get_paths()
    for lag in range(1, 6):
        offsets = found.model_acf[lag] + found.model_band[lag] * np.array(
            [-1.01, -0.99, 0.99, 1.01]
        )
        assert [path.contains_point((lag, y)) for y in offsets] == [False, True, True, False]


def test_prediction_variance_starts_at_one_step(drawn):
    found = wold.wold_decomposition(X, 9)
    (ax,) = found.plot().axes
    expected = [np.arange(1, 11), found.prediction_variance]
    assert_array_equal(drawn(ax, "prediction variance").get_data(), expected)
    assert ax.get_ylim()[0] == 0


def test_an_exact_law_and_its_approximations():
    law = distributions.davis_jones(40)
    laws = [law, law.saddlepoint(), law.pearson(), law.edgeworth(), law.normal()]
    density, tails, ratios = law.plot().axes
    labels = [line.get_label() for line in density.lines]
    assert labels == ["exact", "saddlepoint", "Pearson", "Edgeworth", "normal"]
    for k, each in enumerate(laws):
        x, y = density.lines[k].get_data()
        assert_allclose(y, each.pdf(x))
        x, y = tails.lines[k].get_data()
        assert_allclose([y[150], y[-1]], each.sf(x[[150, -1]]))
        assert_allclose(ratios.lines[k].get_ydata()[150], each.sf(x[150]) / law.sf(x[150]))
    assert_allclose(tails.lines[0].get_ydata()[[0, -1]], 1e-6, rtol=1e-6)


@pytest.mark.parametrize(
    "law",
    [
        distributions.Pearson(0, 1, 0, -1.8),
        distributions.Edgeworth([0, 1, 2, 0]),
    ],
    ids=repr,
)
def test_awkward_laws(law, render):
    figure = law.plot()
    render(figure)
    assert figure.get_suptitle() == repr(law)

"""levinson and linear_predictor, against dense solves."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import toeplitz
from support.dense import Dense

import wold
from wold import Status

MODELS = [Dense((0.5, 0.3), (0.4,), sigma2=3), Dense((), (-1,)), Dense((0.99,), (0.9, 0.5))]


@pytest.mark.parametrize("past", [1, 2, 9, 300])
@pytest.mark.parametrize("steps", [1, 2, 40])
def test_predictors_solve_the_normal_equations(past, steps):
    batch = np.array([model.acovf(400) for model in MODELS])
    for covariances, found in zip(batch, wold.linear_predictor(batch, past, steps), strict=True):
        ahead = covariances[steps : steps + past]
        weights = np.linalg.solve(toeplitz(covariances[:past]), ahead)
        assert_allclose(found.weights, weights, atol=1e-9)
        assert found.variance == pytest.approx(covariances[0] - weights @ ahead)


@pytest.mark.parametrize("past", [1, 10, 1000])
def test_a_unit_root_makes_the_finite_past_costly(past):
    found = wold.linear_predictor(np.r_[6, -3, np.zeros(past)], past)
    assert found.variance - 3 == pytest.approx(3 / (past + 1), rel=1e-8)


def test_a_cosine_is_predicted_exactly():
    covariances = np.cos(0.7 * np.arange(30))
    assert wold.levinson(covariances).status is Status.BOUNDARY
    assert (np.abs(wold.levinson(covariances).pacf) <= 1).all()
    found = wold.linear_predictor(covariances, 6, steps=5)
    assert found.weights @ np.sin(0.7 * -np.arange(6)) == pytest.approx(np.sin(3.5))
    assert found.variance == pytest.approx(0, abs=1e-12)


def test_impossible_sequences_are_reported():
    batch = [[4, 2, 1], [0, 0, 0], [1, 0.9, 0], [-1, 0, 0], [0, 1, 0], [1, np.nan, 0], [np.inf] * 3]
    for solve in wold.levinson, lambda acovf: wold.linear_predictor(acovf, 1, 2):
        with pytest.warns(wold.FitWarning, match="not positive semi-definite"):
            found = solve(batch)
        assert found.status.tolist() == [0, 3, 7, 7, 7, 6, 5]
        frame = found.to_frame(backend="pandas")
        assert frame.variance[frame.series > 1].isna().all()
        assert_array_equal(frame.variance[frame.series == 1], 0)
        with pytest.raises(ValueError, match="not positive semi-definite"):
            solve(batch[2])


@pytest.mark.parametrize("unit", [1e-310, 1e307])
def test_units_do_not_matter(unit):
    assert_allclose(wold.levinson(unit * np.array([4, 2, 1])).ar, [0.5, 0], atol=1e-12)


def test_shapes_and_mistakes():
    assert wold.levinson([2.0]).ar.shape == (0,)
    assert wold.levinson(np.empty((0, 4))).ar.shape == (0, 3)
    with pytest.raises(ValueError, match="up to lag 3"):
        wold.linear_predictor([2, 1, 0], 2, steps=2)
    with pytest.raises(ValueError, match="equally long"):
        wold.levinson([[2, 1], [2, 1, 0]])
    with pytest.raises(ValueError, match="empty"):
        wold.levinson([])

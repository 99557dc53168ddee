"""The likelihood ratio of the over-differencing test, and its null distribution.

The hypotheses are not nested, and under the null the ratio is of order n and nearly a function of
the series' own first p autocorrelations. Series drawn from the fitted model would straddle the
observed ratio every time, and the test would almost never reject. So each replicate gets the
coefficients that make its first p sample autocorrelations the observed ones. They are close to
sufficient for the null model, so what still varies is what tells the hypotheses apart.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._arima.records import arma_models
from wold._base import threads
from wold._base.types import Floats
from wold._binding import core
from wold._fixed_ma.partials import to_ar
from wold._fixed_ma.search import maximise
from wold._fixed_ma.summary import summarise
from wold._panel import Panel
from wold._panel.lengths import VALUES_PER_BLOCK
from wold._second_order.products import durbin, lag_products

_CORRECTIONS = 4
_LARGEST_ANGLE = np.pi / 2 - 0.01


class Hypotheses(NamedTuple):
    """AR(p), against AR(p) with the factor `ma`."""

    p: int
    ma: Floats
    include_mean: bool

    def likelihood_ratio(self, w: Floats, workers: int) -> tuple[Floats, NDArray[np.bool_]]:
        """Return twice what each row gains from the MA factor, and whether both fits converged."""
        mean = None if self.include_mean else np.zeros(len(w))
        null, alternative = (
            maximise(summarise(w, self.p, ma, workers), ma, mean) for ma in (self.ma[:0], self.ma)
        )
        return 2 * (alternative.loglik - null.loglik), null.converged & alternative.converged

    def pvalue(self, w: Floats, ratio: Floats, replicates: int, seed: int, workers: int) -> Floats:
        """Every row meets the same draws, so that its p-value does not depend on the others."""
        count, n = w.shape
        target = _sample_angles(w, self.p, workers)
        rng, below = np.random.default_rng(seed), np.zeros(count)
        size = VALUES_PER_BLOCK // (w.size * (self.p + 2)) + 1
        for done in range(0, replicates, size):
            draws = rng.standard_normal((min(size, replicates - done), n))
            simulated = _matched_replicates(
                np.repeat(target, len(draws), axis=0), np.tile(draws, (count, 1)), workers
            )
            ratios, _ = self.likelihood_ratio(simulated, workers)
            below += np.sum(ratios.reshape(count, -1) < ratio[:, None], axis=1)
        return (replicates + 1 - below) / (replicates + 1)


def _sample_angles(w: Floats, p: int, workers: int) -> Floats:
    """Return the arcsines of each row's partial autocorrelations at lags 1 to p."""
    acf = lag_products(Panel(w, axis=1), p, workers).correlations()
    return np.arcsin(durbin(acf, workers).pacf[:, 1:])


def _matched_replicates(target: Floats, draws: Floats, workers: int) -> Floats:
    """Turn each row of standard normal `draws` into an AR(p) series with the `target` angles."""
    p, angles = target.shape[1], target
    w = _simulate(angles, draws, workers)
    for _ in range(_CORRECTIONS if p else 0):
        angles = angles + target - _sample_angles(w, p, workers)
        w = _simulate(angles, draws, workers)
    return w


def _simulate(angles: Floats, draws: Floats, workers: int) -> Floats:
    count = len(draws)
    ar = to_ar(np.sin(np.clip(angles, -_LARGEST_ANGLE, _LARGEST_ANGLE)).T).T.copy()
    models = arma_models(ar, np.empty((count, 0)))
    w = np.empty(draws.shape)
    threads.run(core.Simulate(np.zeros(count, np.int32), models, w, draws.copy()), workers)
    return w

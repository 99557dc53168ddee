"""Filters that flatten the spectrum of several series, and leave det sigma as it is.

A vector autoregression catches what the series share, but costs q^2 coefficients a lag. A filter
for each series costs q, so it can reach a season, and needs fewer values. AIC picks a sequence.
"""

from typing import NamedTuple

import numpy as np

from wold._base import limits
from wold._base.types import Floats
from wold._multiple.burg import seasonal_burg
from wold._multiple.regression import (
    conditional_regression,
    errors_of,
    least_squares,
    log_determinant,
    sigmas_by_order,
)
from wold._multiple.series import Multiple
from wold._multiple.var import choose_order

_MOST_JOINT_LAGS = 30
# In units of AIC. Without it, the best of several filters would often fit short noise by chance.
_BURDEN_OF_PROOF = 10
# The needless lags that AIC admits fit about this much more, in chi-square, than their number.
_SELECTION_GAIN = 1.6
_VALUES_PER_COEFFICIENT = 5  # in an equation, beyond the first lag
# Unit roots fit more by chance than other regressors do, by these multiples: if there are several
# at one frequency (Johansen), and if the mean at that frequency was removed (Dickey and Fuller).
_SEVERAL_UNIT_ROOTS, _CENTRED_UNIT_ROOT = 1, 2
_UNIT_ROOT_RANGE = 20  # a root within about this many times 1 / n of the circle acts as a unit root


class Whitened(NamedTuple):
    series: Multiple
    coefficients: int  # of the filters
    # How far fitting the filters lowers log det sigma by chance, by the lag of the residuals
    # through which it does so.
    overfit: Floats

    def bias(self, block: int) -> float:
        """Return the part of that fall which the log determinants of blocks share.

        A block's determinant undoes whatever part of a filter is constant across the block.
        """
        n = self.series.values.shape[1]
        lags = np.arange(len(self.overfit))
        return float(self.overfit @ (1 - np.sinc(lags * block / n) ** 2))

    def _followed_by(self, errors: Floats, coefficients: int, overfit: Floats) -> "Whitened":
        total = np.zeros(max(len(overfit), len(self.overfit)))
        for part in overfit, self.overfit:
            total[: len(part)] += part
        series = self.series._replace(values=np.ascontiguousarray(errors))
        return Whitened(series, self.coefficients + coefficients, total)


def unfiltered(series: Multiple) -> Whitened:
    return Whitened(series, 0, np.zeros(0))


def prewhitened(series: Multiple, fewest: int, adjusted: bool) -> Whitened:
    """Return the best filter's residuals, of which there are at least `fewest`.

    `adjusted` says that seasonal patterns have been subtracted from the series.
    """
    jointly = _jointly(unfiltered(series), fewest)
    separately = _separately(unfiltered(series), fewest, adjusted)
    candidates = [
        unfiltered(series),
        jointly,
        separately,
        _separately(_uncorrelated(jointly), fewest, adjusted),
        _jointly(separately, fewest),
    ]
    q, n = series.values.shape
    common = min(candidate.series.values.shape[1] for candidate in candidates)

    def aicc(candidate: Whitened) -> float:
        sigma = np.atleast_2d(np.cov(candidate.series.values[:, -common:]))
        each = candidate.coefficients / q
        penalty = q * (n + each) / max(n - each - q - 1, 1) + (_BURDEN_OF_PROOF / n if each else 0)
        return log_determinant(sigma) + float(penalty)

    return min(candidates, key=aicc)


def _jointly(so_far: Whitened, fewest: int) -> Whitened:
    series = so_far.series
    q, n = series.values.shape
    wanted = min(max(n // (_VALUES_PER_COEFFICIENT * q), 1), _MOST_JOINT_LAGS, limits.VAR_SIZE // q)
    order = choose_order(series, min(wanted, n - fewest), "aic")
    if not order:
        return so_far
    regression = conditional_regression(series, tuple(range(1, order + 1)), order)
    _, errors = errors_of(regression, least_squares(regression)[0])
    errors *= regression.moments.unit[:, None]
    sigmas = sigmas_by_order(regression)
    whiteners = np.linalg.inv(np.linalg.cholesky(sigmas[:-1]))
    ratios = np.linalg.eigvalsh(whiteners @ sigmas[-1] @ whiteners.swapaxes(1, 2))
    return so_far._followed_by(
        errors, order * q * q, _overfit(ratios, n - order, _SEVERAL_UNIT_ROOTS)
    )


def _separately(so_far: Whitened, fewest: int, adjusted: bool) -> Whitened:
    n = so_far.series.values.shape[1]
    fits = [seasonal_burg(row, n - fewest) for row in so_far.series.values]
    highest = max(fit.order for fit in fits)
    overfit = np.zeros(n + 1)
    for fit in fits:
        variances = np.array(fit.variances)
        # Of the roots, only that at the frequency 0 is centred, unless patterns were removed.
        excess = _CENTRED_UNIT_ROOT / (1 if adjusted else max(fit.order, 1))
        overfit += _overfit(variances[-1] / variances[:-1, None], n, excess)
        overfit[fit.order + 1] += _SELECTION_GAIN / n
    errors = np.array([fit.errors[highest - n :] for fit in fits])
    return so_far._followed_by(errors, sum(fit.order for fit in fits), overfit)


def _overfit(ratios: Floats, n: int, unit_root_excess: float) -> Floats:
    """Return what an autoregression gains by chance, at the lags 0 to n of its residuals.

    `ratios[k]` holds the eigenvalues of its sigma relative to that of order k. They are the shares
    of the residual at lag p - k that the regressors hold. The rest of the regressors is made of
    older residuals, the more so the more persistent the series.
    """
    p, q = ratios.shape
    if not p:
        return np.zeros(n + 1)
    each = -np.log1p(-p * q / (n - np.arange(q))).mean() / p
    shares = np.clip(ratios[::-1], 1 / n, 1).ravel()
    lags = np.arange(1, p + 1).repeat(q)
    later = np.minimum(lags + np.round(p / shares).astype(int), n)
    persistence = unit_root_excess / (1 + n * shares / (_UNIT_ROOT_RANGE * p * q))
    weights = np.append(shares, (1 - shares) * (1 + persistence))
    overfit: Floats = each * np.bincount(np.append(lags, later), weights, n + 1)
    return overfit


def _uncorrelated(so_far: Whitened) -> Whitened:
    """Take from each series its regression on the earlier ones, a map with the determinant 1."""
    x = so_far.series.values
    root = np.transpose(np.linalg.qr((x - x.mean(axis=1, keepdims=True)).T, mode="r"))
    return so_far._followed_by(np.linalg.solve(root / root.diagonal(), x), 0, np.zeros(0))

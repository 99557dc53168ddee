"""From the members' opinions to one forecast with a distribution."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from wold._base.types import Floats, Integers
from wold._forecasting.members import Opinion, record_span


class Combination(NamedTuple):
    mean: Floats  # (series, steps)
    stderr: Floats  # (series, steps)
    skew: Floats  # (series, steps)
    psi: Floats  # (series, steps)
    freedom: Floats
    weights: Floats  # (series, members)


def combine(opinions: Sequence[Opinion], lengths: Integers) -> Combination:
    """Average the middle half of the forecasts, weighted by the members' records."""
    members = Opinion(*(np.stack(field, axis=-1) for field in zip(*opinions, strict=True)))
    steps = members.mean.shape[1]
    horizon, stride = record_span(lengths, steps)
    evidence = np.minimum(16 * stride, lengths * 2 / 3) / horizon
    error = members.past_error + 1e-12
    least = np.fmin.reduce(error, axis=1, keepdims=True)
    weights = np.nan_to_num((least / error) ** (0.5 * evidence[:, None]), nan=1e-3)
    weights *= np.isfinite(members.mean + members.stderr).all(axis=1)
    weights /= weights.sum(axis=1, keepdims=True)
    shares = _middle_half(members.mean, weights)
    mean = _average(members.mean, shares)
    deviations = np.abs(members.mean - mean[..., None])
    disagreement = 1.5 * _average(deviations, _middle_half(deviations, weights))
    within = _average(members.stderr, _middle_half(members.stderr, weights))
    return Combination(
        mean,
        np.hypot(within, disagreement),
        np.tanh(1.6 * _average(members.skew, weights[:, None])),
        _average(members.psi, weights[:, None]),
        _average(members.freedom, weights),
        shares.mean(axis=1),
    )


def _middle_half(values: Floats, weights: Floats) -> Floats:
    """Return the weights that are left once a quarter of the weight is cut from each end."""
    order = np.argsort(values, axis=-1, kind="stable")
    ordered = np.take_along_axis(weights[:, None], order, -1)
    reached = np.cumsum(ordered, axis=-1)
    kept = 2 * (reached.clip(0.25, 0.75) - (reached - ordered).clip(0.25, 0.75))
    shares = np.empty_like(values)
    np.put_along_axis(shares, order, kept, -1)
    return shares


def _average(values: Floats, weights: Floats) -> Floats:
    average: Floats = np.where(weights == 0, 0, values * weights).sum(axis=-1)
    return average

"""From the members' opinions to one forecast with a distribution.

The constants were chosen on held-out ends of training series; docs/forecasting.md says which.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold._forecasting import rowwise
from wold._forecasting.members import ROSTER
from wold._forecasting.opinions import Opinion
from wold._forecasting.record import Habits, mean_size
from wold._forecasting.scales import PLAIN

# A weight is (least error / own error) ** (this * the horizons that the record spans). So short
# series get nearly equal weights, and long ones follow their record.
_SHARPNESS = 0.8
_UNTRIED = 1e-3  # the weight of a member with no record, where the best has 1
_ROUNDING = 1e-12  # errors below it are all equal

_SCALE = 0.86  # of the t distribution, against the members' standard errors
_DISAGREEMENT = 2.0  # times the members' mean absolute deviation, added in quadrature
_FURTHEST = 4  # typical errors; a wild member counts as no further off
_AGEING = 2.5  # the variance grows by this for each series' length ahead, as the model drifts
_RECORD_POWER, _RECORD_VALUES = 0.65, 300  # the power is halved with this many values
_RECENT_POWER, _RECENT_STEPS = 0.4, 25  # the power is halved this far ahead
_LEAN, _LEAN_VALUES = 0.8, 20  # the residuals' lean counts half with this many values
_TAIL, _TAIL_OF_PEAKED, _TAIL_OF_SKEWED = 0.08, 0.4, 0.25  # added to 1 / the degrees of freedom
_FEW_DEGREES = 3  # with no more, the tails are heavy enough and the residuals tell nothing


class Combination(NamedTuple):
    """The fields of `CombinedArrays` that the members decide."""

    mean: Floats
    median: Floats
    scale: Floats
    skew: Floats
    psi: Floats
    lasting: Floats
    freedom: Floats
    weights: Floats

    @classmethod
    def empty(cls, count: int, steps: int, members: int) -> "Combination":
        mean, median, scale, skew, psi, lasting = np.full((6, count, steps), np.nan)
        freedom, weights = np.full(count, np.nan), np.full((count, members), np.nan)
        return cls(mean, median, scale, skew, psi, lasting, freedom, weights)


def combine(
    opinions: Sequence[Opinion],
    evidence: Floats,
    lengths: Integers,
    intermittent: NDArray[np.bool_],
) -> Combination:
    """Average the middle half of the forecasts, weighted by the members' records.

    Square roots of an intermittent series lead to about its median, which is far below its mean and
    sums to too little. So its point forecast comes from the members on the plain scale.
    """
    present = [i for i, one in enumerate(opinions) if i == 0 or not np.isnan(one.freedom).all()]
    fields = zip(*(opinions[i] for i in present), strict=True)
    members = Opinion(*(np.stack(field, axis=-1) for field in fields))  # with a last axis of them
    weights = _weights(members, evidence)
    shares = _middle_half(members.mean, weights)
    mean = median = _average(members.mean, shares)
    if intermittent.any():
        plain = weights * [ROSTER[i][1] is PLAIN for i in present]
        of_plain = _middle_half(members.mean, plain / _total(plain)[:, None])
        shares = np.where(intermittent[:, None, None], of_plain, shares)
        mean = _average(members.mean, shares)
    used = np.zeros((len(mean), len(opinions)))
    used[:, present] = np.cumsum(shares, axis=1)[:, -1] / mean.shape[1]

    habits = Habits(*_average(members.habits, weights[:, None]).T)
    within = _average(members.stderr, _middle_half(members.stderr, weights))
    between = _disagreement(np.abs(members.mean - median[..., None]), within, weights)
    # A short record is of the very values that were fitted, and so flatters the members.
    trust = (_RECORD_POWER * lengths / (lengths + _RECORD_VALUES))[:, None]
    within *= _correction(habits, trust, mean.shape[1])
    within *= np.sqrt(1 + _AGEING * np.arange(mean.shape[1]) / lengths[:, None])
    spread = np.hypot(within, between)
    lean = _LEAN * habits.lean * lengths / (lengths + _LEAN_VALUES)
    return Combination(
        mean=mean,
        median=median,
        scale=_SCALE * spread * _gain_of_combining(members.errors, weights)[:, None] ** trust,
        skew=np.tanh(_average(members.skew, weights[:, None]) + lean[:, None]),
        psi=_average(members.psi, weights[:, None]),
        lasting=np.where(spread > 0, between / spread, 0) ** 2,
        freedom=_freedom(_average(members.freedom, weights), habits),
        weights=used,
    )


def _weights(members: Opinion, evidence: Floats) -> Floats:
    usable = np.isfinite(members.mean + members.stderr + members.skew).all(axis=1)
    error = np.where(usable, members.past_error + _ROUNDING, np.nan)
    least = np.fmin.reduce(error, axis=1, keepdims=True)
    # Where a few large errors make up most of a record, it tells less.
    evidence = evidence * rowwise.median(Habits(*members.habits.swapaxes(0, 1)).flatness) ** 2
    weights = np.nan_to_num((least / error) ** (_SHARPNESS * evidence[:, None]), nan=_UNTRIED)
    weights *= usable
    weights /= _total(weights)[:, None]
    return weights


def _disagreement(deviations: Floats, stderr: Floats, weights: Floats) -> Floats:
    typical = stderr + _average(deviations, _middle_half(deviations, weights))
    capped = np.minimum(deviations, _FURTHEST * typical[..., None])
    return _DISAGREEMENT * _average(capped, weights[:, None])


def _correction(habits: Habits, trust: Floats, steps: int) -> Floats:
    """Return the factor by which the members' earlier errors correct their standard errors."""
    # Heavy tails take their share of the variance from the middle of the distribution.
    lasting = habits.surprise[:, None] ** trust * np.sqrt(habits.flatness[:, None])
    fading = habits.recent[:, None] ** (_RECENT_POWER / (1 + np.arange(steps) / _RECENT_STEPS))
    factor: Floats = lasting * fading
    return factor


def _freedom(of_members: Floats, habits: Habits) -> Floats:
    """Return the degrees of freedom, which are fewer where the residuals are peaked or skewed."""
    tail = _TAIL + _TAIL_OF_PEAKED * (1 - habits.flatness) + _TAIL_OF_SKEWED * np.abs(habits.lean)
    tail *= np.maximum(1 - (_FEW_DEGREES / of_members) ** 2, 0)
    return 1 / (1 / of_members + tail)


def _gain_of_combining(errors: Floats, weights: Floats) -> Floats:
    """Return the size of the combination's earlier errors, over that of its members'."""
    shares = weights[:, None, None] * ~np.isnan(errors)
    shares /= _total(shares)[..., None]
    gain = mean_size(_average(errors, shares)) / mean_size(_average(np.abs(errors), shares))
    return np.where(np.isnan(gain), 1, gain).clip(0.3, 1)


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
    return _total(np.where(weights == 0, 0, values * weights))


def _total(terms: Floats) -> Floats:
    """Add up the members in order, so that those which a series lacks change no rounding."""
    total = terms[..., 0].copy()
    for member in range(1, terms.shape[-1]):
        total += terms[..., member]
    return total

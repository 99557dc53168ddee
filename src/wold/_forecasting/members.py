"""The members of the combination: which ARIMA models they are, and what each is fitted to."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy import fft

from wold._arima.order import Orders
from wold._base.types import Floats
from wold._forecasting import rowwise
from wold._forecasting.fitting import CHOSEN, Model, Prediction, predict
from wold._forecasting.history import History

_ORIGINS = 16


class Member(NamedTuple):
    name: str
    model: Callable[[Sequence[int]], Model | None]  # for the periods that can serve as lags
    adjusted: bool = True  # whether it sees the series less its seasonal indices
    slope_share: float = 0  # of the least-squares slope, taken as a known drift


class Opinion(NamedTuple):
    """A member's forecasts, and its record. All is NaN for a series that it has none for."""

    mean: Floats  # (series, steps), on the scale of the series
    stderr: Floats  # (series, steps), on that scale, for small errors
    skew: Floats  # (series, steps): the standard error of the logarithm, or 0 if it took none
    psi: Floats  # (series, steps)
    freedom: Floats
    past_error: Floats  # the mean absolute error of its forecasts from earlier origins
    surprise: Floats  # the size of those errors, against what its standard errors foretell


def _plain(p: int, d: int, q: int, has_mean: bool = False) -> Callable[[Sequence[int]], Model]:
    return lambda _lags: Model(Orders(p, d, q), has_mean)


def _automatic(_lags: Sequence[int]) -> Model:
    return Model(Orders(3, CHOSEN, 3), automatic=True)


def _seasonal_automatic(lags: Sequence[int]) -> Model | None:
    if len(lags) != 1:
        return _seasonal(2, 0, 1)(lags)
    return Model(Orders(2, CHOSEN, 2, ((1, CHOSEN, 1, lags[0]),)), automatic=True)


def _seasonal(p: int, d: int, q: int) -> Callable[[Sequence[int]], Model | None]:
    def model(lags: Sequence[int]) -> Model | None:
        seasons = tuple((0, 1, 1, lag) if lag == lags[-1] else (1, 0, 1, lag) for lag in lags)
        return Model(Orders(p, d, q, seasons)) if lags else None

    return model


MEMBERS = [
    Member("seasonal auto", _seasonal_automatic, adjusted=False),
    Member("airline", _seasonal(0, 1, 1), adjusted=False),
    Member("auto", _automatic),
    Member("simple", _plain(0, 1, 1)),
    Member("drift", _plain(0, 1, 1, has_mean=True)),
    Member("theta", _plain(0, 1, 1), slope_share=0.5),
    Member("damped", _plain(1, 1, 1)),
]
NAMES = tuple(prefix + member.name for prefix in ("", "log ") for member in MEMBERS)


def opinion_of(member: Member, history: History, logs: bool) -> Opinion:
    """Fit one member to the history, which is of logarithms if `logs`."""
    width, steps = history.values.shape[1], history.known_variance.shape[1]
    model = member.model(history.lags)
    if model is None:
        return no_opinion(len(history.values), steps)
    offset = history.indices if member.adjusted else np.zeros_like(history.indices)
    if member.slope_share:
        slope = rowwise.slope(history.values - offset[:, :width])[:, None]
        offset = offset + member.slope_share * slope * np.arange(-width, steps)
    prediction = predict(history.values - offset[:, :width], model, steps)
    mean = prediction.mean + (offset + history.known)[:, width:]
    stderr = np.sqrt(prediction.stderr**2 + history.known_variance)
    skew = stderr if logs else 0 * stderr
    if logs:
        mean = np.exp(mean)
        stderr = mean * stderr
    past_error, surprise = _record(history, prediction, logs)
    return Opinion(mean, stderr, skew, prediction.psi, prediction.freedom, past_error, surprise)


def no_opinion(count: int, steps: int) -> Opinion:
    return Opinion(*np.full((4, count, steps), np.nan), *np.full((3, count), np.nan))


def record_span(lengths: np.ndarray, steps: int) -> tuple[np.ndarray, np.ndarray]:
    """Return how far ahead the record's forecasts go, and how far apart their origins are."""
    horizon = np.clip(lengths // 4, 1, steps)
    return horizon, np.clip((lengths // 2 - horizon) // _ORIGINS, 1, horizon + 1)


def _record(history: History, prediction: Prediction, logs: bool) -> tuple[Floats, Floats]:
    """The error h steps after an origin is the sum of psi[j] times the residual j steps before."""
    (count, width), lengths = history.values.shape, rowwise.length(history.values)
    reach = max(min(prediction.psi.shape[1], width // 4), 1)
    horizon, stride = record_span(lengths, reach)
    starts = (width - horizon)[:, None] - stride[:, None] * np.arange(_ORIGINS)
    leads = np.arange(reach)
    places = np.arange(count)[:, None, None], (starts[..., None] + leads).clip(0, width - 1)
    residuals = prediction.residuals[places]
    size = fft.next_fast_len(2 * reach, real=True)
    transform = fft.rfft(rowwise.zero_filled(residuals), size)
    errors = fft.irfft(transform * fft.rfft(prediction.psi[:, None, :reach], size), size)
    counted = (leads < horizon[:, None, None]) & ~np.isnan(residuals)
    counted &= (starts >= (width - lengths * 2 // 3)[:, None])[..., None]
    errors = np.where(counted, errors[..., :reach], np.nan)
    surprise = np.abs(errors) / prediction.stderr[:, None, :reach]
    if logs:
        actual = history.values + history.spikes + history.known[:, :width]
        errors = np.exp(actual)[places] * np.expm1(-errors)
    past_error = rowwise.mean(np.abs(errors).reshape(count, -1))
    return past_error, rowwise.mean(surprise.reshape(count, -1)) / np.sqrt(2 / np.pi)

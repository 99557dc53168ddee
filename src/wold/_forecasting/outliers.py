"""`find_outliers`. The model and the outliers are estimated in turn, as by Chen and Liu (1993)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import linalg

from wold._arima import ArimaFit, auto_arima
from wold._arima.boxcox import choose_powers, restored, transform
from wold._arima.estimate import general_pilots
from wold._arima.regressors import for_panel
from wold._base import threads
from wold._base.progress import counting
from wold._base.status import Status, has_result, holding_warnings
from wold._base.types import Codes, Floats
from wold._binding import core
from wold._forecasting.auto import read_periods
from wold._forecasting.heads import heads
from wold._forecasting.outlier_result import OutlierArrays, Outliers
from wold._forecasting.outlier_scan import NOTHING, precision, scan, stretch_length
from wold._forecasting.periods import status_of
from wold._forecasting.whole_periods import whole_periods
from wold._panel import Panel, as_panel
from wold._results.base import Labels

_FEWEST_VALUES = 8
_FEWEST_CYCLES = 3  # with two, a spike cannot be told from its partner a season away
_LONGEST_PERIOD = 400  # the scan costs its cube
_MOST_ROUNDS = 4
_SERIES_AT_ONCE = 256
_MOST_FITTED = 8192  # the latest values; thousands of gaps would make a seasonal fit slow
_GAIN_TO_TRANSFORM = 3.0  # in log-likelihood; a needless logarithm would shrink upward spikes
_ABSURD = 1e8  # a value this many times the usual size would drown the others' digits


def find_outliers(
    x: Any,
    *,
    period: float | Sequence[float] | None = None,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> Outliers:
    """List the spikes and shifts of level that the rest of each series does not explain.

    Each value, and each possible shift, is tested against its exact prediction from both sides,
    under an ARIMA model that is chosen and fitted without the outliers. So a seasonal peak is no
    outlier, but a missing one is. The bar rises with the length of the series, so that a Gaussian
    one seldom has any.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. Gaps are allowed, and an infinity is a spike. What the
        regressors of `Panel.from_long` explain is no outlier.
    period : float or list of float, optional
        The length of the season, or of each; 1 is none. By default those that `find_periods` finds.
        They are rounded, and used if they are at most 400 and the series has three cycles.
    axis, workers, progress
        As for `fit_arima`. Only the fits use more than one thread.

    Returns
    -------
    Outliers
        Its `to_frame` has the columns series, position, time, kind, value, expected and score.

    Raises
    ------
    ValueError
        If `x` is one series and it has no result, as with fewer than 8 values.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.5], mean=50).simulate(200, rng=0)
    >>> x[60] += 9
    >>> x[140:] -= 7
    >>> wold.find_outliers(x).to_frame(backend="pandas")[["position", "kind"]]
       position   kind
    0        60  spike
    1       140  shift
    """
    given_periods = read_periods(period)
    threads.count_threads(workers)
    panel = as_panel(x, axis)
    count, status, lengths = len(panel), status_of(panel), np.diff(panel.offsets)
    finite = np.bincount(np.repeat(np.arange(count), lengths), np.isfinite(panel.values), count)
    status[has_result(status) & (finite < _FEWEST_VALUES)] = Status.TOO_SHORT
    periods = whole_periods(panel, status, given_periods, workers)
    usable = (periods <= _LONGEST_PERIOD) & (_FEWEST_CYCLES * periods <= finite[:, None])
    periods = np.where(usable, periods, 1)

    searches: dict[int, _Search] = {}
    pending = has_result(status)
    with holding_warnings(), counting(count, count - pending.sum(), progress) as advance:
        for row in np.unique(periods[pending], axis=0):
            alike = np.flatnonzero(pending & (periods == row).all(axis=1))
            for series in np.array_split(alike, -(-len(alike) // _SERIES_AT_ONCE)):
                batch = heads(panel, series, lengths[series])
                done = _search(batch, sorted(set(row.tolist()) - {1}), workers)
                searches |= zip(series.tolist(), done, strict=True)
                status[series] = [search.status for search in done]
                advance(len(series))
    panel._report(status, {Status.TOO_SHORT: f"it needs at least {_FEWEST_VALUES}"})
    return Outliers._make(Labels.of(panel), _gathered(status, searches), None, panel._dating)


class _Search:
    """One series, and what has been found in it so far."""

    def __init__(self, values: Floats) -> None:
        sizes = np.abs(values[np.isfinite(values) & (values != 0)])
        self.unit = float(np.quantile(sizes, 0.8, method="lower")) if sizes.size else 1.0
        self.values, self.infinite = values, np.abs(values) / _ABSURD > self.unit
        self.x = np.where(self.infinite, np.nan, values) / self.unit
        self.is_positive = bool(np.nanmin(self.x) > 0)
        self.power = np.ones(1)  # of the Box-Cox transformation; `found` is on that scale
        self.found, self.status = NOTHING, Status.OK

    @property
    def next_power(self) -> float:
        """NaN has it chosen again. A shift taken out would hide how spread follows level."""
        return np.nan if self.is_positive and not self.found.is_shift.any() else self.power.item()

    def cleaned(self) -> Floats:
        """Return the values to fit, with the shifts taken out and the spikes made gaps."""
        position, is_shift, size, _ = self.found
        shifts = np.bincount(position[is_shift], size[is_shift], len(self.x)).cumsum()
        x = restored(transform(self.x, self.power) - shifts, self.power)
        x[position[~is_shift]] = np.nan
        x[: np.flatnonzero(~np.isnan(x))[-_MOST_FITTED:][0]] = np.nan
        return x

    def scan_under(self, fit: ArimaFit, exog: Floats | None, is_trial: bool) -> bool:
        """Search afresh under this fit of the cleaned series, and return whether that changed."""
        if not has_result(fit.status):
            self.status = fit.status
            return False
        power, model = np.array([1.0 if fit.boxcox is None else fit.boxcox]), fit.model
        y = transform(self.x, power)
        if exog is not None:
            y -= np.nan_to_num(exog) @ fit.beta
        seen = np.flatnonzero(~np.isnan(y))
        y = y[seen[0] : seen[-1] + 1]
        differences = np.ones(1)
        for lag, times in zip((1, *model.period), (model.d, *model.D), strict=True):
            for _ in range(times):
                differences = np.convolve(differences, np.r_[1, np.zeros(lag - 1), -1])
        lost, has_mean = len(differences) - 1, model.d + sum(model.D) < 2
        size = stretch_length(len(y), max(model.period, default=1))
        acovf = model._by_lag(core.Acovf, size - lost - 1)[0]
        try:
            whole = precision(acovf, differences, has_mean)
        except linalg.LinAlgError:
            self.status = Status.NON_FINITE
            return False
        unknowns = lost + has_mean + np.count_nonzero(fit.params) - (fit.mean != 0)
        found = scan(y, whole, int(unknowns), is_trial)
        found, before = found._replace(position=found.position + seen[0]), self.found
        self.found, self.power = found, power
        return not all(map(np.array_equal, found[:2], before[:2]))

    def listed(self) -> tuple[Any, ...]:
        """Return the position, is_shift, value, expected and score of each outlier."""
        position, is_shift, size, score = self.found
        expected = restored(transform(self.x[position], self.power) - size, self.power) * self.unit
        infinite = np.flatnonzero(self.infinite)
        position = np.r_[position, infinite]
        columns = (
            position,
            np.r_[is_shift, np.zeros(len(infinite), np.bool_)],
            self.values[position],
            np.r_[expected, np.full(len(infinite), np.nan)],
            np.r_[score, np.copysign(np.inf, self.values[infinite])],
        )
        return tuple(column[np.argsort(position, kind="stable")] for column in columns)


def _search(panel: Panel, periods: list[int], workers: int) -> list[_Search]:
    searches = [_Search(values) for values in panel]
    changing, lengths = np.arange(len(panel)), np.diff(panel.offsets)
    for done in range(_MOST_ROUNDS):
        batch = heads(panel, changing, lengths[changing])
        batch = batch._refilled(np.concatenate([searches[i].cleaned() for i in changing]))
        pilots = general_pilots(periods, for_panel(None, batch), workers)
        powers = np.array([searches[i].next_power for i in changing])
        powers = choose_powers(batch, powers, pilots, _GAIN_TO_TRANSFORM)
        fits = auto_arima(batch, period=periods, boxcox=powers, workers=workers)
        exog, changed = batch._contents.exog, []
        for k, i in enumerate(changing.tolist()):
            own = None if exog is None else exog[batch.offsets[k] : batch.offsets[k + 1]]
            changed.append(searches[i].scan_under(fits[k], own, is_trial=not done))
        if not (changing := changing[changed]).size:
            break
    return searches


def _gathered(status: Codes, searches: dict[int, _Search]) -> OutlierArrays:
    listed = {i: search.listed() for i, search in searches.items() if has_result(status[i])}
    count = np.zeros(len(status), np.int64)
    count[list(listed)] = [len(columns[0]) for columns in listed.values()]
    shape = len(status), count.max(initial=0)
    position, is_shift = np.zeros(shape, np.int64), np.zeros(shape, np.bool_)
    value, expected, score = np.full((3, *shape), np.nan)
    for i, columns in listed.items():
        for array, column in zip(
            (position, is_shift, value, expected, score), columns, strict=True
        ):
            array[i, : count[i]] = column
    return OutlierArrays(
        status=status,
        count=count,
        position=position,
        is_shift=is_shift,
        value=value,
        expected=expected,
        score=score,
    )

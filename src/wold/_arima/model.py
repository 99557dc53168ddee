"""`Arima`, the model with known coefficients."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wold import _arguments, _batch, _core
from wold._arima import information
from wold._arima.forecast import Forecast, forecast_from_state
from wold._arima.order import LARGEST, name_of
from wold._panel import Panel, as_panel
from wold._result import Labels, Result
from wold._status import Status, report
from wold._types import Codes, Floats, Seed

AR, MA = -1, 1  # the sign of the coefficients in the lag polynomial


class Arima(Result):
    """An ARIMA model with known coefficients, or a batch of them.

    With ``w = (1 - B)^d x``::

        (1 - ar[0] B - ar[1] B^2 - ...) (w - mean) = (1 + ma[0] B + ...) e,   var(e) = sigma2

    One model applies to any number of series. A batch of models applies to as many series.

    Parameters
    ----------
    ar, ma : array_like, shape (lags,) or (models, lags)
        The AR part must be stationary. The MA roots may lie anywhere.
    d : int, default 0
        How often x is differenced.
    mean : float or array_like of shape (models,), default 0
        The mean of w: a drift when d = 1.
    sigma2 : float or array_like of shape (models,), default 1
        The variance of the innovations.

    Examples
    --------
    >>> from wold import Arima
    >>> model = Arima(ar=[0.5], ma=[0.25])
    >>> model.psi(3)
    array([1.    , 0.75  , 0.375 , 0.1875])
    >>> model.acovf(1)
    array([1.75 , 1.125])
    """

    def __init__(
        self,
        ar: ArrayLike = (),
        ma: ArrayLike = (),
        *,
        d: int = 0,
        mean: ArrayLike = 0.0,
        sigma2: ArrayLike = 1.0,
    ) -> None:
        d = _arguments.integer("d", d, most=LARGEST["d"])
        single, rows = _read_coefficients(ar=ar, ma=ma, mean=mean, sigma2=sigma2)
        if (rows["sigma2"] < 0).any():
            raise ValueError(f"sigma2 cannot be negative, but is {rows['sigma2'].min()}")
        stationary = roots_beyond(rows["ar"], AR, 1)
        if not stationary.all():
            raise ValueError(
                f"ar={rows['ar'][stationary.argmin()].tolist()} is not stationary: it has a root "
                "on or inside the unit circle. For a root at 1, difference the series with d"
            )
        rows["sigma"] = np.sqrt(rows["sigma2"])
        rows["status"] = np.zeros(len(stationary), np.int32)
        self.__setstate__((Labels(single), rows, {"d": d}))

    @property
    def ar(self) -> Any:
        """The AR coefficients; ``ar[..., k - 1]`` belongs to lag k."""
        return self._field("ar")

    @property
    def ma(self) -> Any:
        """The MA coefficients; ``ma[..., k - 1]`` belongs to lag k."""
        return self._field("ma")

    @property
    def d(self) -> int:
        """How often the series is differenced."""
        return int(self._shared["d"])

    @property
    def mean(self) -> Any:
        """The mean of the differenced series."""
        return self._field("mean")

    @property
    def sigma2(self) -> Any:
        """The variance of the innovations."""
        return self._field("sigma2")

    def loglik(self, x: Any, *, axis: int = -1, workers: int = 1, progress: bool = False) -> Any:
        """Return the exact Gaussian log-likelihood of the differenced series.

        The arguments are those of `fit_arima`.

        Examples
        --------
        >>> from wold import Arima
        >>> round(Arima(ar=[0.5]).loglik([0.0, 1.0]), 4)
        -2.4817
        """
        panel = as_panel(x, axis)
        loglik = self._loglik(panel, np.zeros(len(panel), np.int32), workers, progress)
        return loglik.item() if panel._single else loglik

    def residuals(self, x: Any, *, axis: int = -1, workers: int = 1, progress: bool = False) -> Any:
        """Return each value less its exact prediction from the values before it, shaped as `x`.

        Padding and the first d values get NaN. The residuals are not standardised, so the first
        few vary more than the innovations do.

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.5]).residuals([2.0, 3.0, 1.0])
        array([ 2. ,  2. , -0.5])
        """
        panel = as_panel(x, axis)
        status = self._status_for(panel)
        residuals = np.full(panel.values.size, np.nan)
        task = _core.Residuals(status, _batch.series_of(panel), self._models, residuals)
        _batch.run(task, workers, progress)
        self._report(panel, status, max(self.d, 1))
        return panel._like_input(residuals)

    def forecast(
        self, x: Any, steps: int, *, axis: int = -1, workers: int = 1, progress: bool = False
    ) -> Forecast:
        """Forecast `steps` values past the end of each series, which needs p + d values."""
        steps = _arguments.integer("steps", steps)
        panel = as_panel(x, axis)
        status = self._status_for(panel)
        p, d, q = self._order
        state = np.empty((len(panel), _core.state_size(p, d, q)))
        origin = np.full(len(panel), -1, np.int64)
        task = _core.State(status, _batch.series_of(panel), self._models, state, origin)
        _batch.run(task, workers, progress)
        self._report(panel, status, max(p + d, 1))
        return forecast_from_state(
            Labels.of(panel), self._models, state, status, origin, steps, workers, False
        )

    def simulate(self, shape: int | Sequence[int], rng: Seed = None) -> Floats:
        """Draw Gaussian series whose differences w start in their stationary distribution.

        Parameters
        ----------
        shape : int or tuple of int
            The length, or the result's shape with time last. A batch of models gives a series each.
        rng : int or numpy.random.Generator, optional
            The source of randomness.

        Notes
        -----
        With d > 0, the values before the first are 0.

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.9]).simulate((3, 100), rng=0).shape
        (3, 100)
        """
        sizes = shape if isinstance(shape, (Sequence, np.ndarray)) else [shape]
        sizes = [_arguments.integer("a size in shape", n) for n in sizes]
        batch = sizes[:-1]
        if not sizes or not (self._labels.single or batch in ([], [len(self)])):
            wanted = "(..., n)" if self._labels.single else f"({len(self)}, n)"
            raise ValueError(f"shape must be n or {wanted}, but is {shape}")
        if not self._labels.single:
            batch = [len(self)]
        count, length = math.prod(batch), sizes[-1]
        draws = np.random.default_rng(rng).standard_normal((count, length + self._order[2]))
        x = np.full((count, length), np.nan)
        status = np.broadcast_to(self._rows["status"], count).copy()
        _batch.run(_core.Simulate(status, self._models, x, draws))
        return x.reshape(*batch, length)

    def acovf(self, nlags: int) -> Any:
        """Return the autocovariances of the differenced series at lags 0 to `nlags`."""
        return self._drop_axis(self._by_lag(_core.Acovf, nlags) * self._rows["sigma2"][:, None])

    def psi(self, nlags: int) -> Any:
        """Return the weights, at lags 0 to `nlags`, of ``x[t] = sum(psi[k] * e[t - k])``.

        They include the differencing, as the errors of forecasts do.
        """
        return self._drop_axis(self._by_lag(_core.Psi, nlags))

    def spectrum(self, freq: ArrayLike) -> Any:
        """Return the spectrum of the differenced series, ``sigma2 * |theta(z) / phi(z)|^2``.

        Here ``z = exp(-2 pi i freq)``, with `freq` in cycles per sample. White noise has the
        level `sigma2`.

        Examples
        --------
        >>> from wold import Arima
        >>> Arima(ar=[0.5]).spectrum([0, 0.25])
        array([4. , 0.8])
        """
        z = np.exp(-2j * np.pi * _arguments.finite_array("freq", freq))
        phi, theta = (
            np.polynomial.polynomial.polyval(z, coefficients.T)
            for coefficients in information.polynomials(self._rows["ar"], self._rows["ma"])
        )
        return self._drop_axis((np.abs(theta / phi).T ** 2 * self._rows["sigma2"]).T)

    def information(self) -> Any:
        """Return Whittle's information matrix of (ar, ma), per observation.

        It is half the mean over frequency of the outer product of the gradient of the log
        spectrum. Its inverse over n is the covariance matrix of the estimates in large samples.
        It is NaN unless the MA roots lie outside the unit circle.

        Examples
        --------
        >>> from wold import Arima
        >>> 1 / Arima(ma=[0.5]).information()
        array([[0.75]])
        """
        phi, theta = information.polynomials(self._rows["ar"], self._rows["ma"])
        joint = -information.product(phi, theta)[:, 1:]
        count, size = joint.shape
        acovf = np.full((count, size), np.nan)
        models = _core.Models(joint, 0, np.empty((count, 0)), np.zeros(count), np.ones(count))
        _batch.run(_core.Acovf(self._rows["status"].copy(), models, acovf))
        lags = np.arange(size)
        matrix = information.sylvester(phi, theta)
        return self._drop_axis(matrix @ acovf[:, abs(lags - lags[:, None])] @ matrix.swapaxes(1, 2))

    def __repr__(self) -> str:
        if not self._labels.single:
            return f"Arima({len(self):,} models, order={self._order})"
        return (
            f"Arima(ar={self.ar.tolist()}, ma={self.ma.tolist()}, d={self.d}, "
            f"mean={self.mean}, sigma2={self.sigma2})"
        )

    @property
    def _order(self) -> tuple[int, int, int]:
        return self._rows["ar"].shape[1], self.d, self._rows["ma"].shape[1]

    @property
    def _models(self) -> _core.Models:
        rows = self._rows
        return _core.Models(rows["ar"], self.d, rows["ma"], rows["mean"], rows["sigma"])

    def _drop_axis(self, rows: Floats) -> Any:
        return rows[0] if self._labels.single else rows

    def _by_lag(self, task: type[_core.ModelRows], nlags: int) -> Floats:
        out = np.full((len(self), _arguments.integer("nlags", nlags) + 1), np.nan)
        _batch.run(task(self._rows["status"].copy(), self._models, out))
        return out

    def _loglik(self, panel: Panel, path: Codes, workers: int, progress: bool) -> Floats:
        """`path` holds the wold_path to begin with for each series, and gets the one taken."""
        status = self._status_for(panel)
        loglik = np.full(len(panel), np.nan)
        task = _core.Loglik(status, _batch.series_of(panel), self._models, path, loglik)
        _batch.run(task, workers, progress)
        self._report(panel, status, self.d + 1)
        return loglik

    def _status_for(self, panel: Panel) -> Codes:
        """Check that `panel` suits these models, and mark the series that cannot have a result."""
        if not self._labels.single:
            if len(panel) != len(self):
                raise ValueError(
                    f"there are {len(self)} models but x holds {len(panel)} series; "
                    "pass a series for each, or pick one model with [i]"
                )
            if self.names and panel.names and self.names != panel.names:
                ours, theirs = next(
                    pair for pair in zip(self.names, panel.names, strict=True) if pair[0] != pair[1]
                )
                raise ValueError(
                    f"x has the series {theirs!r} where the model of {ours!r} stands; "
                    "pass the series in the order of .names"
                )
        status: Codes = np.maximum(_batch.initial_status(panel), self._rows["status"])
        return status

    def _report(self, panel: Panel, status: Codes, fewest: int) -> None:
        # A model from a fit with no result has been reported already.
        news = status if panel._single else np.where(self._rows["status"], 0, status)
        details = {Status.TOO_SHORT: f"this needs at least {fewest} for {name_of(self._order)}"}
        report(news, single=panel._single, names=panel.names, details=details)


def roots_beyond(coefficients: Floats, sign: int, radius: float) -> NDArray[np.bool_]:
    """Return for each row whether every root of its lag polynomial is larger than `radius`."""
    beyond = np.empty(len(coefficients), np.bool_)
    _core.roots_beyond(coefficients, sign, radius, beyond.view(np.uint8))
    return beyond


def _read_coefficients(**given: ArrayLike) -> tuple[bool, dict[str, Any]]:
    """Return whether there is one model, and every argument with a row for each model."""
    arrays = {name: _arguments.finite_array(name, value) for name, value in given.items()}
    counts = {}
    for name, array in arrays.items():
        by_lag = name in ("ar", "ma")
        if by_lag:
            array = arrays[name] = np.atleast_1d(array)  # noqa: PLW2901
            _arguments.integer(f"the length of {name}", array.shape[-1], most=LARGEST[name])
        if array.ndim > by_lag + 1:
            wanted = "(lags,) or (models, lags)" if by_lag else "() or (models,)"
            raise ValueError(f"{name} must have shape {wanted}, but has shape {array.shape}")
        if array.ndim > by_lag:
            counts[name] = len(array)
    if len(set(counts.values())) > 1:
        raise ValueError(f"the arguments hold different numbers of models: {counts}")
    count = next(iter(counts.values()), 1)
    return not counts, {
        name: array if name in counts else np.repeat(array[None], count, axis=0)
        for name, array in arrays.items()
    }

"""`fit_whittle`."""

import numbers
import reprlib
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wold._base.status import Status
from wold._base.types import Floats
from wold._panel import as_panel
from wold.whittle._fit import KeptSpectrum, WhittleArrays, WhittleFit, WhittleSettings
from wold.whittle._leakage import has_leaked, variance_inflation
from wold.whittle._model import Model, Spectrum, read_params
from wold.whittle._objective import Point, Slopes
from wold.whittle._samples import Chunk, Samples
from wold.whittle._search import Minimum, minimise
from wold.whittle._spectra import ReadySpectrum

_SINGULAR = 1e-13  # an eigenvalue of the scaled information that is only rounding
_INVOLVED = 1e-8  # the squared share of a parameter in a direction with no information


def fit_whittle(
    x: Any,
    spectrum: Spectrum,
    start: ArrayLike | None = None,
    *,
    bounds: Any = None,
    vectorized: bool = False,
    taper: float = 0.0,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> WhittleFit:
    """Fit any spectrum to one series or many, by Whittle's approximate likelihood.

    With I the periodogram, F the spectrum, and means over the nonzero Fourier frequencies, the
    estimates minimise::

        sigma2 = mean(I / F) * exp(mean(log F))

    For q series, I / F becomes ``trace(inv(F) @ I) / q`` and log F becomes ``log(det(F)) / q``.
    The search finds the minimum that lies downhill from `start`.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding. If the spectrum is a
        matrix, q series of one length, which give one fit.
    spectrum : callable
        ``spectrum(freq, params)`` gives the spectrum, up to a factor, at frequencies in cycles per
        sample from above 0 to 1/2: an array of shape (frequencies,) or (frequencies, q, q). It may
        return NaN for parameters that it does not allow. See also `arfima` and `ar_plus_noise`.
    start : array_like, shape (parameters,) or (series, parameters)
        Where to begin. Only a ready spectrum can do without; it then finds its own.
    bounds : list of (lower, upper), optional
        A pair for each parameter, with None for no limit. The spectrum is never called outside
        them, and equal bounds hold a parameter fixed. By default, those of a ready spectrum.
    vectorized : bool, default False
        Whether `spectrum` takes `params` of shape (rows, parameters) and returns a leading axis of
        rows. That is faster. A call may hold any of the series, or one several times, so a row
        must depend on its own parameters alone.
    taper : float, default 0
        The share of each end, from 0 to 0.5, under a split cosine bell, as in `periodogram`. It
        stops the leakage that biases the fit of a persistent series, or of any spectrum with a wide
        range. The standard errors allow for it: 0.1 widens them by 6%, and 0.5 by 39%.
    axis : int, default -1
        The axis of a 2-D array along which time runs.
    workers : int, default 1
        Threads to use, which all call `spectrum`; -1 is every core. The results do not depend
        on it.
    progress : bool, default False
        Show a progress bar on standard error.

    Returns
    -------
    WhittleFit
        For a batch, a series with no result has NaN for its numbers, and `status` says why.

    Raises
    ------
    ValueError
        If `x` gives one fit and it has no result, or the spectrum is not positive at `start`.

    Warns
    -----
    FitWarning
        Once, if any series has no result or did not converge, or if its fit shows leakage.

    Examples
    --------
    >>> import numpy as np
    >>> import wold
    >>> def ma1(freq, params):
    ...     return abs(1 + params[0] * np.exp(-2j * np.pi * freq)) ** 2
    >>> x = wold.Arima(ma=[0.6], sigma2=2).simulate(40_000, rng=0)
    >>> fit = wold.fit_whittle(x, ma1, [0.0], bounds=[(-1, 1)])
    >>> fit.params.round(1), fit.stderr.round(3), round(fit.sigma2, 1)
    (array([0.6]), array([0.004]), 2.0)
    """
    taper = _read_taper(taper)
    panel = as_panel(x, axis)
    model, first = _read_model(spectrum, start, bounds, vectorized, len(panel))
    samples = Samples(panel, model, first, "start", workers, taper, check_leakage=True)
    count, size = samples.start.shape
    arrays = WhittleArrays(
        status=samples.status,
        nobs=samples.n,
        params=np.full((count, size), np.nan),
        cov=np.full((count, size, size), np.nan),
        log_sigma2=np.full(count, np.nan),
        log_scale=np.full(count, np.nan),
        fingerprint=np.zeros((count, 2)),
    )

    def fit(chunk: Chunk) -> None:
        found = (
            _minimise_twice(chunk) if start is None else minimise(chunk.start, chunk.power, chunk.n)
        )
        samples.leaked[chunk.positions] = _store_estimates(chunk, found, arrays)

    samples.run(fit, progress)
    constant = samples.status == Status.CONSTANT
    arrays.params[constant] = samples.start[constant]
    arrays.log_sigma2[constant] = arrays.log_scale[constant] = -np.inf
    samples.report("try another start, or bounds that keep the spectrum smooth and positive")
    settings = WhittleSettings(
        param_names=model.names,
        free=tuple(model.free.tolist()),
        dimension=samples.dimension,
        taper=taper,
        ready=model.ready,
        spectrum=KeptSpectrum(model),
    )
    return WhittleFit._make(samples.labels, arrays, settings)


def _read_taper(taper: float) -> float:
    if isinstance(taper, bool) or not isinstance(taper, numbers.Real):
        raise TypeError(f"taper must be a number from 0 to 0.5, but is {reprlib.repr(taper)}")
    if not 0 <= float(taper) <= 0.5:
        raise ValueError(f"taper is the share of each end, from 0 to 0.5, but is {taper}")
    return float(taper)


def _read_model(
    spectrum: Spectrum, start: ArrayLike | None, bounds: Any, vectorized: bool, series: int
) -> tuple[Model, Floats]:
    if isinstance(spectrum, ReadySpectrum):
        bounds = spectrum.bounds if bounds is None else bounds
        if start is None:
            model = Model(spectrum, len(spectrum.param_names), vectorized, bounds)
            return model, np.clip(0.0, model.lower, model.upper)[None]
    if start is None:
        raise TypeError("start is needed: a first guess at each of the spectrum's parameters")
    first = read_params("start", start, series)
    model = Model(spectrum, first.shape[1], vectorized, bounds)
    model.check_inside(first)
    return model, first


def _minimise_twice(chunk: Chunk) -> Minimum:
    """Search from the start, and again with one parameter held at first; keep the lower minimum.

    That parameter is one that can imitate the others, and so lead to a false minimum.
    """
    model, grid, start = chunk.start.model, chunk.start.grid, chunk.start.params
    found = minimise(chunk.start, chunk.power, chunk.n)
    k = None if model.ready is None else model.ready._held_at_first
    if k is None or not model.free[k]:
        return found
    without = minimise(Point(model.holding(k, start[0, k]), grid, start), chunk.power, chunk.n)
    return found.or_lower(minimise(Point(model, grid, without.params), chunk.power, chunk.n))


def _store_estimates(chunk: Chunk, found: Minimum, arrays: WhittleArrays) -> NDArray[np.bool_]:
    """Write the chunk's estimates and statuses into `arrays`, and return which have leaked."""
    model, grid = chunk.start.model, chunk.start.grid
    params, on_boundary = model.reflect(found.params)
    on_boundary = (on_boundary | (params == model.lower) | (params == model.upper)) & model.free

    best = Point(model, grid, params, found.sizes)
    slopes = best.slopes(found.sizes)
    inverse = _invert(slopes, model.free & ~on_boundary)
    variances = 2 * variance_inflation(chunk.n, chunk.taper) / (grid.dimension * chunk.n)
    cov = inverse * variances[:, None, None]
    converged = found.converged & ~np.isnan(cov).any(axis=(1, 2))
    cov[on_boundary[:, :, None] | on_boundary[:, None, :]] = np.nan
    log_sigma2 = best.objective(chunk.power) + chunk.log_unit
    status = np.select(
        [~converged, on_boundary.any(axis=1)], [Status.NOT_CONVERGED, Status.BOUNDARY]
    )
    arrays.status[chunk.positions] = status
    arrays.params[chunk.positions] = params
    arrays.cov[chunk.positions] = cov
    arrays.log_sigma2[chunk.positions] = log_sigma2
    arrays.log_scale[chunk.positions] = log_sigma2 - best.log_level
    arrays.fingerprint[chunk.positions] = _fingerprint(chunk)
    return has_leaked(chunk, best, slopes, inverse)


def _invert(slopes: Slopes, estimated: NDArray[np.bool_]) -> Floats:
    """Invert the information of the `estimated` parameters; infinite for those it leaves open."""
    known = np.isfinite(slopes.fisher).all(axis=(1, 2))
    scale = np.where(estimated & (slopes.squares > 0), slopes.squares**-0.5, 0)
    scales = scale[:, :, None] * scale[:, None, :]
    values, vectors = np.linalg.eigh(np.where(known, (slopes.fisher * scales).T, 0).T)
    singular = (values < _SINGULAR)[:, None, :]
    scaled = np.where(singular, 0, vectors / values[:, None, :]) @ vectors.swapaxes(1, 2)
    inverse: Floats = (scaled + scaled.swapaxes(1, 2)) * scales / 2
    undetermined = estimated & ((vectors**2 * singular).sum(axis=2) > _INVOLVED)
    inverse[undetermined[:, :, None] | undetermined[:, None, :]] = np.inf
    inverse[~known] = np.nan
    return inverse


def _fingerprint(chunk: Chunk) -> Floats:
    """Return two logarithms of sums of the periodogram, by which `compare` knows the sample."""
    power = chunk.power.real
    if power.ndim == 2:
        power = power[:, :, None, None]
    grid = chunk.start.grid
    weights = np.stack([grid.freq, 1 - grid.freq], axis=-2) * (grid.weights > 0)[..., None, :]
    sums = weights @ power.diagonal(axis1=2, axis2=3)
    fingerprint: Floats = np.log(sums).mean(axis=2) + chunk.log_unit[:, None]
    return fingerprint

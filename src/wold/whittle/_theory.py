"""What a spectrum implies for large samples, without data."""

import reprlib
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from wold._base import arguments, limits
from wold._base.types import Floats
from wold.whittle._grid import Grid
from wold.whittle._model import Model, Spectrum, check_hermitian, read_params, read_values
from wold.whittle._objective import Point, Slopes, probe
from wold.whittle._quadrature import adapted_rule

_PROBED = (np.arange(64) + 0.5) / 128


def information(spectrum: Spectrum, params: ArrayLike, *, vectorized: bool = False) -> Floats:
    """Return Whittle's information matrix of a spectrum's parameters, per observation.

    With M the spectrum divided by its geometric mean, entry [j, k] is the mean over frequency of::

        (d log M / d params[j]) (d log M / d params[k]) / 2

    For q series it is that of ``trace(inv(M) @ dM[j] @ inv(M) @ dM[k]) / 2``, where log det M has
    mean 0. The inverse over n is the covariance matrix of the estimates in large samples.

    Parameters
    ----------
    spectrum : callable
        As for `fit_whittle`.
    params : array_like, shape (parameters,)
        The true values.
    vectorized : bool, default False
        Whether `spectrum` takes and returns a leading axis.

    Returns
    -------
    ndarray, shape (parameters, parameters)

    Raises
    ------
    ValueError
        If the spectrum is not positive, or the information is not finite.

    Examples
    --------
    The memory parameter has the information pi^2 / 6, whatever its value:

    >>> from wold.whittle import arfima, information
    >>> information(arfima(0, 0), [0.3]).round(6)
    array([[1.644934]])
    """
    true = read_params("params", params)
    model = Model(spectrum, true.shape[1], vectorized)

    def slopes_on(freq: Floats, weights: Floats) -> Slopes:
        point = Point(model, Grid(freq, weights, q), true)
        return point.slopes(point.units())

    def squared_slopes(freq: Floats, weights: Floats) -> tuple[Floats, Floats]:
        slopes = slopes_on(freq, weights)
        values = (slopes.centred[0] ** 2).reshape(-1, freq.size, q * q).sum(axis=2)
        return values, values + slopes.squares.T

    with np.errstate(all="ignore"):
        q = probe(model, _PROBED, true, "params") or 1
        rule = adapted_rule(squared_slopes, "the squared slope of the log spectrum")
        fisher = slopes_on(*rule).fisher[0]
    matrix: Floats = (fisher + fisher.T) * q / 4
    return matrix


def quadratic_form_cumulants(
    symbol: Callable[[Floats], Any] | float,
    spectrum: Callable[[Floats], Any] | float,
    n: int,
    order: int,
) -> Floats:
    """Return the large-sample cumulants of a quadratic form in a Gaussian series of mean 0.

    The form is ``sum(g[s - t] * x[s] * x[t])`` over s and t, with ``g[-k] = g[k]``. Its symbol is
    ``G = sum(g[k] * exp(-2 pi i freq k))``. With F the spectrum, cumulant r is::

        n * 2^(r - 1) * (r - 1)! * mean((G F)^r)

    For q series the form is ``sum(x[s]' g[s - t] x[t])`` with ``g[-k] = g[k]'``, and the mean is
    that of the trace of the r-th power of ``G @ F``.

    Parameters
    ----------
    symbol, spectrum : callable or float
        Functions of frequency alone, from 0 to 1/2, that return the shape (frequencies,) or
        (frequencies, q, q). Beside a matrix, a number stands for that multiple of the identity.
        Here the spectrum's factor matters: white noise has the level of its variance.
    n : int
        The length of the series.
    order : int
        The highest cumulant.

    Returns
    -------
    ndarray, shape (order,)
        The mean, the variance, and so on.

    Raises
    ------
    ValueError
        If a mean over frequency is infinite, as it can be under long memory.

    Examples
    --------
    The sum of the 100 products of neighbours in an AR(1):

    >>> import numpy as np
    >>> import wold
    >>> wold.whittle.quadratic_form_cumulants(
    ...     lambda freq: np.cos(2 * np.pi * freq), wold.Arima(ar=[0.5]).spectrum, 100, 2
    ... ).round(1)
    array([ 66.7, 459.3])
    """
    n = arguments.integer("n", n, least=1, most=limits.LAW_LENGTH)
    order = arguments.integer("order", order, least=1, most=limits.FORM_CUMULANTS)
    orders = np.arange(1, order + 1)

    def eigenvalues(freq: Floats) -> Floats:
        return _eigenvalues(_on("symbol", symbol, freq), _on("spectrum", spectrum, freq))

    def traces(freq: Floats, weights: Floats) -> tuple[Floats, Floats]:
        powers = (eigenvalues(freq) / unit) ** orders[:, None, None]
        return powers.sum(axis=2), np.abs(powers).sum(axis=2)

    with np.errstate(all="ignore"):
        sizes = np.abs(eigenvalues(_PROBED))
        unit = sizes.max(initial=0, where=np.isfinite(sizes)) or 1.0
        freq, weights = adapted_rule(traces, f"(symbol * spectrum) ** {order}")
        factors = np.cumprod(unit * np.maximum(2 * (orders - 1), 1))
        cumulants: Floats = n * factors * (traces(freq, weights)[0] @ weights)
    return cumulants


def _on(name: str, given: Any, freq: Floats) -> NDArray[Any]:
    if not callable(given) and arguments.finite_array(name, given).ndim:
        raise TypeError(
            f"{name} must be a function of frequency or a number, but is {reprlib.repr(given)}"
        )
    values = read_values(name, given(freq.copy()) if callable(given) else given, freq.shape)
    check_hermitian(name, values, freq)
    return values


def _eigenvalues(symbol: NDArray[Any], spectrum: NDArray[Any]) -> Floats:
    """Return those of the product, which are real, as (frequencies, q)."""
    diagonal = spectrum if spectrum.ndim == 1 else spectrum.diagonal(axis1=1, axis2=2).real
    if (diagonal < 0).any():
        raise ValueError(f"spectrum cannot be negative, but reaches {np.nanmin(diagonal):g}")
    if symbol.ndim == spectrum.ndim == 1:
        values: Floats = (symbol * spectrum)[:, None]
        return values
    if symbol.ndim == spectrum.ndim:
        if symbol.shape != spectrum.shape:
            raise ValueError(
                f"symbol returns matrices of shape {symbol.shape[1:]}, but spectrum of shape "
                f"{spectrum.shape[1:]}"
            )
        product = symbol @ spectrum
    else:
        product = (symbol.T * spectrum.T).T
    finite = np.isfinite(product).all(axis=(1, 2))
    values = np.full(product.shape[:2], np.nan)
    values[finite] = np.linalg.eigvals(product[finite]).real
    return values

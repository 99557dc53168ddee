"""`fit_arima`."""

from collections.abc import Sequence
from typing import Any, Literal

import numpy as np

from wold import _arguments, _batch, _core
from wold._arima.fit import ArimaFit
from wold._arima.order import name_of, read_order
from wold._panel import as_panel
from wold._result import Labels
from wold._status import Status, report


def fit_arima(
    x: Any,
    order: Sequence[int],
    *,
    include_mean: bool | None = None,
    method: Literal["exact", "whittle"] = "exact",
    search: Literal["full", "quick"] = "full",
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> ArimaFit:
    """Fit an ARIMA model to one series or many, by exact maximum likelihood.

    With ``w = (1 - B)^d x``, the model is::

        (1 - ar[0] B - ar[1] B^2 - ...) (w - mean) = (1 + ma[0] B + ...) e,   var(e) = sigma2

    The estimates are stationary, and their MA roots lie on or outside the unit circle.

    Parameters
    ----------
    x : array_like, list of array_like, Series, frame or Panel
        One series or many; see `Panel`. NaN at either end is padding.
    order : (int, int, int)
        The orders (p, d, q).
    include_mean : bool, optional
        Whether to estimate the mean of w, which is a drift when d = 1. By default, if d = 0.
    method : {"exact", "whittle"}
        With "whittle", ar and ma minimise the mean of periodogram / spectrum over the nonzero
        Fourier frequencies. The mean, `sigma2` and `loglik` are still the exact ones, given those.
    search : {"full", "quick"}
        Real likelihoods have several peaks. "full" climbs from several starts, "quick" from one.
    axis : int, default -1
        The axis of a 2-D array along which time runs.
    workers : int, default 1
        Threads to use; -1 is every core. The results do not depend on it.
    progress : bool, default False
        Show a progress bar on standard error.

    Returns
    -------
    ArimaFit
        For a batch, a series with no result has NaN for its numbers, and `status` says why.

    Raises
    ------
    ValueError
        If `x` is one series and it has no result.

    Warns
    -----
    FitWarning
        Once, if any series has no result or did not converge.

    Examples
    --------
    >>> import wold
    >>> x = wold.Arima(ar=[0.8], ma=[0.4], mean=10).simulate(100_000, rng=0)
    >>> fit = wold.fit_arima(x, (1, 0, 1))
    >>> fit.param_names
    ('ar1', 'ma1', 'mean')
    >>> fit.params.round(1)
    array([ 0.8,  0.4, 10. ])
    >>> print(fit.status)
    OK
    """
    p, d, q = order = read_order(order)
    include_mean = d == 0 if include_mean is None else _arguments.flag("include_mean", include_mean)
    whittle = _arguments.choice("method", method, ("exact", "whittle")) == "whittle"
    quick = _arguments.choice("search", search, ("full", "quick")) == "quick"
    panel = as_panel(x, axis)

    count = len(panel)
    status = _batch.initial_status(panel)
    numbers = {name: np.empty(count) for name in ("mean", "sigma", "loglik", "mean_stderr")}
    for name, width in ("ar", p), ("ma", q), ("state", _core.state_size(p, d, q)):
        numbers[name] = np.empty((count, width))
    rows: dict[str, Any] = {
        **numbers,
        "status": status,
        "nobs": np.zeros(count, np.int64),
        "origin": np.full(count, -1, np.int64),
    }
    _batch.run(
        _core.Fit(_batch.series_of(panel), d, include_mean, quick, whittle, **rows),
        workers,
        progress,
    )

    if np.count_nonzero(status):
        failed = status >= Status.TOO_SHORT
        for array in numbers.values():
            array[failed] = np.nan
        model = name_of(order) + (" with a mean" if include_mean else "")
        details = {Status.TOO_SHORT: f"{model} needs at least {p + d + q + include_mean + 1}"}
        report(status, single=panel._single, names=panel.names, details=details)
    return ArimaFit._make(
        Labels.of(panel), rows, order=order, include_mean=include_mean, method=method
    )

"""A fit's estimates, in the order and the terms of statsmodels' SARIMAX."""

from typing import NamedTuple

import numpy as np

from wold._arima import ArimaFit
from wold._base.types import Floats


class Parameters(NamedTuple):
    names: list[str]
    values: Floats
    stderr: Floats


def parameters_of(fit: ArimaFit, columns: tuple[object, ...] | None) -> Parameters:
    """List the intercept, the regressors, the lags and sigma2. What was dropped has 0 and NaN."""
    period, own = fit.model.period, list(fit.param_names)
    values, stderr = (
        dict(zip(own, fit.params, strict=True)),
        dict(zip(own, fit.stderr, strict=True)),
    )
    rows = [("intercept", *_intercept(fit))] if "mean" in own else []
    for k in range(1, fit.beta.size + 1):
        name = str(columns[k - 1]) if columns else f"x{k}"
        rows.append((name, values.get(f"beta{k}", 0.0), stderr.get(f"beta{k}", np.nan)))
    for name in own:
        kind = name.rstrip("0123456789")
        if kind in ("ar", "ma", "sar", "sma"):
            lag = int(name.removeprefix(kind))
            label = f"{kind[1:]}.S.L{lag * period}" if kind[0] == "s" else f"{kind}.L{lag}"
            rows.append((label, values[name], stderr[name]))
    rows.append(("sigma2", fit.sigma2, fit.sigma2 * np.sqrt(2 / fit.nobs)))
    names, estimates, errors = zip(*rows, strict=True)
    return Parameters(list(names), np.array(estimates), np.array(errors))


def roots(regular: Floats, seasonal: Floats, period: int) -> np.ndarray:
    """Solve (1 + regular[0] z + ...)(1 + seasonal[0] z^period + ...) = 0, smallest root first."""
    of_season = np.roots(np.r_[1, seasonal][::-1]).astype(complex)[:, None] ** (1 / period)
    turns = np.exp(2j * np.pi * np.arange(period) / period)
    both = np.concatenate([np.roots(np.r_[1, regular][::-1]), (of_season * turns).ravel()])
    return np.real_if_close(both[np.argsort(np.abs(both), kind="stable")])


def _intercept(fit: ArimaFit) -> tuple[float, float]:
    """Return ``mean * (1 - sum(ar)) * (1 - sum(sar))``, and its error by the delta method."""
    regular, seasonal = 1 - fit.ar.sum(), 1 - fit.sar.sum()
    slopes = {"mean": regular * seasonal, "ar": -fit.mean * seasonal, "sar": -fit.mean * regular}
    gradient = np.array([slopes.get(name.rstrip("0123456789"), 0.0) for name in fit.param_names])
    used = gradient != 0  # an MA root on the unit circle has NaN for its covariances
    with np.errstate(invalid="ignore"):
        stderr = np.sqrt(gradient[used] @ fit.cov[np.ix_(used, used)] @ gradient[used])
    return fit.mean * regular * seasonal, stderr

"""The test of one ARIMA fit against another."""

import numpy as np

from wold._arima import ArimaFit
from wold._arima.samples import samples_differ
from wold._arima.seasons import seasons_in
from wold._comparison.evidence import (
    Evidence,
    common_labels,
    extra_parameters,
    require_same_samples,
    whittle_statistic,
)


def arima_evidence(restricted: ArimaFit, full: ArimaFit) -> Evidence:
    labels = common_labels(restricted, full)
    small, large = restricted._arrays, full._arrays
    method = full._settings.method
    if restricted._settings.method != method:
        raise ValueError(
            f"the fits have the methods {restricted._settings.method!r} and {method!r}; "
            "fit both by one"
        )
    if restricted._settings.order is None or full._settings.order is None:
        raise ValueError("orders chosen from the data void the test; compare fits of fit_arima")
    if _differences(restricted) != _differences(full):
        raise ValueError(
            f"{restricted._description} and {full._description} describe differently "
            "differenced series or seasons, so they are not nested; give both the same "
            "d, D and period"
        )
    df = extra_parameters(len(restricted.param_names), len(full.param_names))
    of_full = set(full._inference.param_keys)
    pairs = zip(restricted.param_names, restricted._inference.param_keys, strict=True)
    if lacking := [name for name, key in pairs if key not in of_full]:
        raise ValueError(f"the fits are not nested: only the restricted one estimates {lacking}")
    require_same_samples(restricted, full, samples_differ(small, large))
    with np.errstate(divide="ignore", invalid="ignore"):  # a constant series has no variance
        if method == "exact":
            return Evidence(labels, 2 * (large.loglik - small.loglik), df)
        log_ratio = 2 * np.log(small.sigma / large.sigma)
    statistic = whittle_statistic(log_ratio, large.nobs, large.ar.shape[1] + large.ma.shape[1], 1)
    return Evidence(labels, statistic, df, optimised=False)


def _differences(fit: ArimaFit) -> dict[int, int]:
    """Return how many differences are taken at each lag."""
    return {1: fit.order[1]} | {
        period: D for _, D, _, period in seasons_in(fit.seasonal_order) if D
    }

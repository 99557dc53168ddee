"""The test of one ARIMA fit against another."""

import numpy as np

from wold._arima import ArimaFit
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
    seasons = {restricted._period, full._period} - {1}
    if (small.orders[:, [1, 4]] != large.orders[:, [1, 4]]).any() or len(seasons) > 1:
        raise ValueError(
            f"{restricted._description} and {full._description} describe differently "
            "differenced series or seasons, so they are not nested; give both the same "
            "d, D and period"
        )
    df = extra_parameters(len(restricted.param_names), len(full.param_names))
    if lacking := [name for name in restricted.param_names if name not in full.param_names]:
        raise ValueError(f"the fits are not nested: only the restricted one estimates {lacking}")
    require_same_samples(restricted, full, small.sample_sum != large.sample_sum)
    with np.errstate(divide="ignore", invalid="ignore"):  # a constant series has no variance
        if method == "exact":
            return Evidence(labels, 2 * (large.loglik - small.loglik), df)
        log_ratio = 2 * np.log(small.sigma / large.sigma)
    statistic = whittle_statistic(log_ratio, large.nobs, large.ar.shape[1] + large.ma.shape[1], 1)
    return Evidence(labels, statistic, df, optimised=False)

"""Jobs on long hourly load. Run as a script, it times one contender at one job and prints JSON.

A process of its own lets a peer be stopped, and lets another installation of wold take part.
"""

import json
import sys
import time
import warnings
from typing import NamedTuple

import numpy as np
from support.shared_data import SHARED, m4

import wold

ORDER = (2, 0, 1)
DAY, WEEK = (0, 1, 1, 24), (0, 1, 1, 168)


class Job(NamedTuple):
    values: int | None  # the last of each PJM series; None takes every tenth M4 hourly series
    seasonal_order: object = None
    missing: float = 0.0  # a share of the values, at random
    outage: int = 0
    harmonics: int = 0
    auto_period: int | None = None


JOBS = {
    "(2,0,1)(1,1,1)[24] on 10,000 hours": Job(10_000, (1, 1, 1, 24)),
    "(2,0,1)(1,1,1)[24] on 100,000 hours": Job(100_000, (1, 1, 1, 24)),
    "(2,0,1)(0,1,1)[168] on 100,000 hours": Job(100_000, WEEK),
    "(2,0,1)(0,1,1)[24] on 10,000 hours, 1% missing": Job(10_000, DAY, missing=0.01),
    "(2,0,1) with 24 Fourier regressors on 10,000 hours": Job(10_000, harmonics=12),
    "auto_arima at period 24 on 10,000 hours": Job(10_000, auto_period=24),
    "auto_arima at period 168 on 10,000 hours": Job(10_000, auto_period=168),
    "auto_arima at period 24 on M4's hourly series": Job(None, auto_period=24),
}


def series_of(job, count):
    if job.values is None:
        return list(m4("Hourly-train").values())[::10][: 10 * count]
    with np.load(SHARED / "data" / "panels" / "pjm_hourly.npz") as file:
        whole = np.split(file["values"].astype(float), file["offsets"][1:-1])
    chosen = []
    for seed, x in enumerate([x for x in whole if len(x) >= job.values][:count]):
        seen = np.flatnonzero(~np.isnan(x))
        last = np.interp(np.arange(len(x)), seen, x[seen])[-job.values :]
        last[np.random.default_rng(seed).random(job.values) < job.missing] = np.nan
        last[4000 : 4000 + job.outage] = np.nan
        chosen.append(last)
    return chosen


def fitter(contender, job):
    """Return a function that fits one series."""
    exog = wold.fourier_terms(job.values, 168, job.harmonics) if job.harmonics else None
    seasonal = job.seasonal_order or (0, 0, 0, 0)
    has_mean = job.seasonal_order is None
    if contender == "wold":
        if job.auto_period:
            return lambda x: wold.auto_arima(x, period=job.auto_period)
        return lambda x: wold.fit_arima(x, ORDER, seasonal_order=job.seasonal_order, exog=exog)
    if contender == "rustima":
        import rustima  # noqa: PLC0415

        if job.auto_period:
            return lambda x: rustima.auto_arima(x, s=job.auto_period)
        trend = "c" if has_mean else "n"
        return lambda x: rustima.SARIMAXModel(x, ORDER, seasonal, trend=trend, exog=exog).fit()
    from statsforecast import models  # noqa: PLC0415

    if job.auto_period:
        return lambda x: models.AutoARIMA(season_length=job.auto_period).fit(x)
    model = models.ARIMA(ORDER, max(seasonal[3], 1), seasonal[:3], include_mean=has_mean)
    return lambda x: model.fit(x, X=exog)


def measure(contender, job, count):
    """Return each series' seconds and, for wold, its AICc. Short fits get the best of three."""
    fit, seconds, criteria = fitter(contender, job), [], []
    for x in series_of(job, count)[: None if contender == "wold" else 1]:
        times = []
        while len(times) < 3 and sum(times) < 1:
            began = time.perf_counter()
            result = fit(x.copy())
            times.append(time.perf_counter() - began)
        seconds.append(min(times))
        criteria.append(result.aicc if contender == "wold" else None)
    return seconds, criteria


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    contender, name, count = sys.argv[1:]
    print(json.dumps(measure(contender, JOBS[name], int(count))))

"""Ordinary uses of the results' fields, which mypy checks and nothing runs.

Each "type: ignore" marks a mistake that must be caught: strict mypy fails on an unused one.
"""

import math
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import wold


def of_a_lone_series(x: list[float]) -> tuple[float, int, bool, str]:
    fit = wold.fit_arima(x, (1, 0, 0))
    assert_type(fit.ar, NDArray[np.float64])
    total = fit.ar[0] + fit.sigma2 * 2 + round(fit.aic, 2) + math.sqrt(fit.sigma2)
    rejected = wold.white_noise_test(x).pvalue < 0.05 and fit.status is wold.Status.OK
    return total, fit.nobs - 1, rejected, fit.status.name


def of_a_batch(x: NDArray[np.float64]) -> tuple[float, wold.ArimaFit]:
    fit = wold.fit_arima(x, (1, 0, 0))
    usable = (fit.status == wold.Status.OK) & ~(fit.aic > 100)
    return fit.sigma2[0] + fit.sigma2.mean() + np.log(fit.sigma2)[0], fit[usable]


def of_fields_whose_form_depends_on_the_call(x: list[float]) -> tuple[float, float]:
    spectrum = wold.periodogram(x)
    correlogram = wold.correlogram(x, 1, model=wold.Arima(ar=[0.5]))
    return spectrum.freq[spectrum.power.argmax()], correlogram.model_acf[1]


def mistakes(fit: wold.ArimaFit) -> None:
    fit.sigma2.upper()  # type: ignore[attr-defined]
    fit.ar.append(0.5)  # type: ignore[attr-defined]
    ", ".join([fit.loglik])  # type: ignore[list-item]

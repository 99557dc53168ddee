# cython: language_level=3
"""The binding to csrc/. A Task holds a batch's arrays, and a Worker runs some of its series.

Callers allocate the outputs, with a row for each series; nothing here checks their shapes.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport NAN
from libc.stdint cimport int32_t, int64_t, uint64_t

cimport wold
cimport wold._binding.csrc as c

include "worker.pxi"
include "arima.pxi"
include "sample_paths.pxi"
include "spectral.pxi"
include "log_periodogram.pxi"
include "lagged.pxi"
include "varma.pxi"
include "fixed_ma.pxi"
include "jump.pxi"
include "inference.pxi"

BOUNDARY_RADIUS = c.WOLD_BOUNDARY_RADIUS
NO_ERROR_VARIANCE = c.WOLD_NO_ERROR_VARIANCE

LIMITS = {
    "order": wold.WOLD_MAX_ORDER,
    "fitted q": wold.WOLD_MAX_FITTED_Q,
    "seasonal order": wold.WOLD_MAX_SEASONAL_ORDER,
    "d": wold.WOLD_MAX_DIFFERENCES,
    "D": wold.WOLD_MAX_SEASONAL_DIFFERENCES,
    "seasonal lag": wold.WOLD_MAX_SEASONAL_LAG,
    "seasons": wold.WOLD_MAX_SEASONS,
    "seasonal terms": wold.WOLD_MAX_SEASONAL_TERMS,
    "regressors": wold.WOLD_MAX_REGRESSORS,
    "lags": wold.WOLD_MAX_LAGS,
    "recursion": wold.WOLD_MAX_RECURSION,
    "steps": wold.WOLD_MAX_STEPS,
}


def simd_level():
    return wold.wold_simd_level().decode()

# cython: language_level=3
"""The binding to csrc/. A Task holds a batch's arrays, and a Worker runs some of its series.

Callers allocate the outputs, with a row for each series; nothing here checks their shapes.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport NAN, isnan
from libc.stdint cimport int32_t, int64_t

cimport wold._csrc as c

include "_binding/worker.pxi"
include "_binding/arima.pxi"
include "_binding/spectral.pxi"
include "_binding/lagged.pxi"


def simd_level():
    return c.wold_simd_level().decode()

"""The structs and constants of wold.h for ctypes, and data to call it with."""

import ctypes

import numpy as np

import wold

INVALID_MODEL, OVER_LIMIT, INVALID_ARGUMENT, INTERRUPTED = -5, -4, -3, -2
INTEGER, POINTER, REAL = ctypes.c_int64, ctypes.c_void_p, ctypes.c_double
CHOOSE = -1
ORDERS = ("p", "d", "q", "P", "D", "Q", "period", "regressors")
ARRAYS = {"ar": "p", "ma": "q", "sar": "P", "sma": "Q", "beta": "regressors"}


class Season(ctypes.Structure):
    _fields_ = (
        *((name, INTEGER) for name in ("P", "D", "Q", "period")),
        *((name, POINTER) for name in ("sar", "sma")),
    )

    def __init__(self, sar, D, sma, period):
        self.arrays = np.array(sar, float), np.array(sma, float)
        super().__init__(len(sar), D, len(sma), period, *(a.ctypes.data for a in self.arrays))


class Model(ctypes.Structure):
    """It has the first version's size unless given more seasons, and a field of a later one."""

    _fields_ = (
        *((name, INTEGER) for name in ("size", *ORDERS)),
        *((name, POINTER) for name in ARRAYS),
        *((name, REAL) for name in ("mean", "sigma2")),
        ("more_season_count", INTEGER),
        ("more_seasons", POINTER),
        ("later", REAL),
    )

    def __init__(self, more=(), **given):
        self.arrays = {
            name: np.array(given.pop(name, np.zeros(given.get(order, 0))), float)
            for name, order in ARRAYS.items()
        }
        fields = {name: array.ctypes.data for name, array in self.arrays.items()}
        fields |= {ARRAYS[name]: array.size for name, array in self.arrays.items()}
        fields["size"] = (Model.later if more else Model.more_season_count).offset
        self.given_seasons = more  # they own the arrays
        self.more = (Season * len(more))(*more)
        fields |= {"more_season_count": len(more), "more_seasons": ctypes.addressof(self.more)}
        super().__init__(**{"sigma2": 1, **fields, **given})


class Result(ctypes.Structure):
    _fields_ = (("size", INTEGER), ("nobs", INTEGER), ("loglik", REAL))


class Batch(ctypes.Structure):
    OUTPUTS = (
        *("statuses", "orders", "nobs", "loglik", "sigma2"),
        *("estimates", "standard_errors", "means", "errors"),
    )
    _fields_ = (
        *((name, INTEGER) for name in ("size", "count")),
        *((name, POINTER) for name in ("offsets", "x", "exog")),
        ("steps", INTEGER),
        *((name, POINTER) for name in ("future_exog", *OUTPUTS)),
    )

    def __init__(self, count, steps=0, **arrays):
        self.arrays = arrays
        pointers = {name: array.ctypes.data for name, array in arrays.items()}
        super().__init__(size=ctypes.sizeof(Batch), count=count, steps=steps, **pointers)


def series(gaps=False, n=300):
    x = wold.Arima(ar=[0.6], ma=[0.3], sma=[0.4], period=4, mean=5).simulate(n, rng=1)
    if gaps:
        x[[0, 40, 41, 200, -1]] = np.nan
    return x


EXOG = np.random.default_rng(2).standard_normal((310, 2))

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._types import Codes, Floats, Integers

LIMITS: dict[str, int]

def simd_level() -> str: ...
def state_size(orders: Sequence[int], period: int) -> int: ...
def state_rank(size: int, q: int, gaps: int) -> int: ...
def checksum(x: Floats) -> int: ...
def remove_ends(
    x: Floats, centre: Floats, unit: Floats, lags: Integers, gram: Floats, means_and_scratch: Floats
) -> None: ...
def roots_beyond(
    coefficients: Floats, sign: int, radius: float, out: NDArray[np.uint8]
) -> None: ...

class Task:
    def __len__(self) -> int: ...

class Worker:
    def cancel(self) -> None: ...
    def run(self, task: Task, start: int, stop: int) -> None: ...

class Series:
    def __init__(self, values: Floats, offsets: Integers) -> None: ...
    def trim(self, first: Integers, end: Integers) -> None: ...
    def most_missing(self, padding: bool) -> int: ...

class Regressors:
    def __init__(self, rows: Floats, starts: Integers) -> None: ...

class Models:
    def __init__(self, rows: Mapping[str, NDArray[Any]], period: int) -> None: ...

class Fit(Task):
    def __init__(
        self,
        series: Series,
        exog: Regressors | None,
        rows: Mapping[str, NDArray[Any]],
        period: int,
        culprit: Codes,
        *,
        quick: bool = False,
        whittle: bool = False,
        ar_free: NDArray[np.uint8] | None = None,
        ma_free: NDArray[np.uint8] | None = None,
        criterion: int = -1,
    ) -> None: ...

class Loglik(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        exog: Regressors | None,
        models: Models,
        path: Codes,
        loglik: Floats,
    ) -> None: ...

class Residuals(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        exog: Regressors | None,
        models: Models,
        residuals: Floats,
        variances: Floats | None = None,
    ) -> None: ...

class State(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        exog: Regressors | None,
        models: Models,
        state: Floats,
        origin: Integers,
    ) -> None: ...

class Update(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        exog: Regressors | None,
        models: Models,
        before: Floats,
        after: Floats,
    ) -> None: ...

class Forecast(Task):
    def __init__(
        self,
        status: Codes,
        exog: Regressors | None,
        models: Models,
        state: Floats,
        mean: Floats,
        error: Floats,
    ) -> None: ...

class ModelRows(Task):
    def __init__(self, status: Codes, models: Models, out: Floats) -> None: ...

class Acovf(ModelRows): ...
class Psi(ModelRows): ...

class Simulate(ModelRows):
    def __init__(self, status: Codes, models: Models, out: Floats, draws: Floats) -> None: ...

class Products(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        products: Floats,
        mean: Floats,
        scale: Floats,
        observed: Integers,
    ) -> None: ...

class CrossProducts(Task):
    def __init__(
        self, status: Codes, x: Floats, products: Floats, mean: Floats, scale: Floats
    ) -> None: ...

class Levinson(Task):
    def __init__(
        self, status: Codes, acovf: Floats, ar: Floats, pacf: Floats, variances: Floats
    ) -> None: ...

class Periodogram(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        taper: float,
        starts: Integers,
        *,
        power: Floats | None = None,
        real: Floats | None = None,
        imag: Floats | None = None,
    ) -> None: ...

class LogPeriodogram(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        mean: Floats,
        ar: Floats,
        summary: Floats,
        starts: Integers | None = None,
        power: Floats | None = None,
    ) -> None: ...

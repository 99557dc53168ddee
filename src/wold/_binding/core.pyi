from collections.abc import Sequence
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Codes, Floats, Integers

BOUNDARY_RADIUS: float
NO_ERROR_VARIANCE: float
LIMITS: dict[str, int]

def simd_level() -> str: ...
def state_size(orders: tuple[int, int, int, Sequence[tuple[int, int, int, int]]]) -> int: ...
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
    def __init__(self, matrix: Floats, starts: Integers) -> None: ...

# The fields that the binding takes from the records of _arima/records.py, which gives their shapes.
class _ModelArrays(Protocol):
    @property
    def orders(self) -> Codes: ...
    @property
    def ar(self) -> Floats: ...
    @property
    def ma(self) -> Floats: ...
    @property
    def sar(self) -> Floats: ...
    @property
    def sma(self) -> Floats: ...
    @property
    def mean(self) -> Floats: ...
    @property
    def beta(self) -> Floats: ...
    @property
    def sigma(self) -> Floats: ...

class _FitArrays(_ModelArrays, Protocol):
    @property
    def status(self) -> Codes: ...
    @property
    def has_mean(self) -> Codes: ...
    @property
    def nobs(self) -> Integers: ...
    @property
    def origin(self) -> Integers: ...
    @property
    def loglik(self) -> Floats: ...
    @property
    def sample_sum(self) -> Floats: ...
    @property
    def fingerprint(self) -> NDArray[np.uint64] | None: ...
    @property
    def regression_stderr(self) -> Floats: ...
    @property
    def regression_correlations(self) -> Floats: ...
    @property
    def state(self) -> Floats: ...

class Models:
    def __init__(self, arrays: _ModelArrays, periods: Sequence[int]) -> None: ...

class Fit(Task):
    def __init__(
        self,
        series: Series,
        exog: Regressors | None,
        arrays: _FitArrays,
        periods: Sequence[int],
        collinear_column: Codes,
        *,
        quick: bool = False,
        thorough: bool = False,
        whittle: bool = False,
        ar_free: NDArray[np.uint8] | None = None,
        ma_free: NDArray[np.uint8] | None = None,
        warm: NDArray[np.uint8] | None = None,
        drop_idle: bool = False,
        criterion: int = -1,
        restrictions: tuple[int, int, int] = (2, 0, 0),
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

class ForecastErrors(Task):
    def __init__(
        self, status: Codes, models: Models, state: Floats, draws: Floats, errors: Floats
    ) -> None: ...

class ModelSequence(Task):
    def __init__(self, status: Codes, models: Models, out: Floats) -> None: ...

class Acovf(ModelSequence): ...
class Psi(ModelSequence): ...

class Simulate(ModelSequence):
    def __init__(self, status: Codes, models: Models, out: Floats, draws: Floats) -> None: ...

class Information(Task):
    def __init__(
        self,
        status: Codes,
        coefficients: Floats,
        orders: list[tuple[int, int, int]],
        free: NDArray[np.uint8] | None,
        out: Floats,
    ) -> None: ...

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

class VarmaSearch(Task):
    def __init__(
        self,
        status: Codes,
        x: Floats,
        lags: Integers,
        ar_count: int,
        points: Floats,
        means: Floats,
        logliks: Floats,
        inverses: Floats | None,
        most_steps: int,
    ) -> None: ...

class Summarise(Task):
    def __init__(
        self, status: Codes, x: Floats, ma: Floats, summary: tuple[Floats, ...]
    ) -> None: ...

class SummaryLikelihood(Task):
    def __init__(
        self,
        status: Codes,
        ma: Floats,
        summary: tuple[Floats, ...],
        pacf: Floats,
        terms: Floats,
        maximise: bool,
    ) -> None: ...

class LikelihoodRatio(Task):
    def __init__(
        self, status: Codes, w: Floats, p: int, ma: Floats, include_mean: bool, ratio: Floats
    ) -> None: ...

class Calibrate(Task):
    def __init__(
        self,
        status: Codes,
        w: Floats,
        p: int,
        ma: Floats,
        include_mean: bool,
        ratio: Floats,
        draws: Floats,
        below: Integers,
    ) -> None: ...

class CheckJump(Task):
    def __init__(
        self, series: Series, d: int, fits: _FitArrays, is_large: NDArray[np.uint8]
    ) -> None: ...

class UnitRoot(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        is_kpss: bool,
        linear: bool,
        lags: int,
        statistic: Floats,
        counts: Integers,
    ) -> None: ...

class Portmanteau(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        weighted: bool,
        lags: int,
        model_df: int,
        statistic: Floats,
        counts: Integers,
    ) -> None: ...

class Diagnose(Task):
    def __init__(
        self,
        status: Codes,
        series: Series,
        exog: Regressors | None,
        models: Models,
        lags: int,
        model_df: Integers,
        period: int,
        statistics: Floats,
        counts: Integers,
    ) -> None: ...

class Levinson(Task):
    def __init__(
        self, status: Codes, acovf: Floats, ar: Floats, pacf: Floats, variances: Floats
    ) -> None: ...

def lay_out_ordinates(series: Series, n: Integers, starts: Integers) -> int: ...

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
        order: int,
        mean: Floats,
        summary: Floats,
        cepstrum: Floats,
        starts: Integers | None,
        power: Floats | None,
        residuals: Floats | None,
    ) -> None: ...

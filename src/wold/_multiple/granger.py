"""Granger's test of whether some series help to predict others."""

import numbers
import reprlib
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from wold._base.types import Floats
from wold._multiple.estimate import Estimate
from wold._multiple.joint import JointResult
from wold._multiple.lags import Lags
from wold._results import tables
from wold._results.records import Record


class GrangerSettings(Record):
    cause: list[int]
    effect: list[int]
    statistic: float
    df: int


class GrangerTest(JointResult[GrangerSettings]):
    """Granger's test. A small `pvalue` says that the cause's past helps to predict the effect."""

    @property
    def statistic(self) -> float:
        """Wald's statistic, which is chi-square in large samples if the cause does not help."""
        return self._settings.statistic

    @property
    def df(self) -> int:
        """The degrees of freedom: how many coefficients are tested."""
        return self._settings.df

    @property
    def pvalue(self) -> float:
        """The probability of a statistic so large, if the cause does not help."""
        from scipy.special import chdtrc  # noqa: PLC0415 (loads on first use)

        return float(chdtrc(self.df, self.statistic))

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return one row: cause, effect, statistic, df and pvalue.

        Parameters
        ----------
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame; by default the input's, or any installed.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> wold.fit_var(x, 1).granger_test(0, 1).to_frame().shape
        (1, 5)
        """
        return tables.to_frame(self._columns(), backend, self._labels.backend)

    def summary(self) -> str:
        """Return the row of `to_frame` as a text table.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> print(wold.fit_var(x, 1).granger_test(0, 1).summary())
        Granger's test
        ...
        """
        return tables.first_rows("Granger's test", self._columns(), 1)

    def __repr__(self) -> str:
        return (
            f"GrangerTest(statistic={self.statistic:.5g}, df={self.df}, pvalue={self.pvalue:.5g})"
        )

    def _columns(self) -> dict[str, Any]:
        names, settings = self._series_names, self._settings
        return {
            "cause": [", ".join(names[i] for i in settings.cause)],
            "effect": [", ".join(names[i] for i in settings.effect)],
            "statistic": [self.statistic],
            "df": [self.df],
            "pvalue": [self.pvalue],
        }


def read_series(argument: str, given: Any, names: tuple[Hashable, ...] | None, q: int) -> list[int]:
    """Return the positions of one series or several, each given by its name or else position."""
    known = {name: position for position, name in enumerate(names or ())}

    def position_of(one: Any) -> int:
        if not isinstance(one, bool):
            if isinstance(one, Hashable) and one in known:
                return known[one]
            if isinstance(one, numbers.Integral) and -q <= int(one) < q:
                return int(one) % q
        options = f"one of {reprlib.repr(names)} or " if names else ""
        raise ValueError(
            f"{argument} must be {options}a position from 0 to {q - 1}, or a list of such, but "
            f"holds {reprlib.repr(one)}"
        )

    is_name = isinstance(given, (str, bytes)) or (
        isinstance(given, tuple) and given in (names or ())
    )
    several = isinstance(given, Iterable) and not is_name
    positions = sorted(set(map(position_of, given if several else [given])))
    if not positions:
        raise ValueError(f"{argument} must name at least one series")
    return positions


def wald(values: Floats, cov: Floats) -> float:
    """Return ``values' cov^-1 values``; NaN unless `cov` is finite and positive definite."""
    if not np.isfinite(cov).all():
        return np.nan
    try:
        whitened = np.linalg.solve(np.linalg.cholesky(cov), values)
    except np.linalg.LinAlgError:
        return np.nan
    return float(whitened @ whitened)


def predictor_weights(
    estimate: Estimate, cause: list[int], effect: list[int]
) -> tuple[Floats, Floats]:
    """Return the weights of the cause in a VARMA's prediction of the effect, and their Jacobian.

    With ``M^-1 A = I - sum(pi[k] z^k)``, they are entries of pi at as many lags as the model has
    matrices. The Jacobian's columns are in the order of `params`.
    """
    ar, ma = estimate.polynomials()
    lags, q = _tested_lags(ar.lags, ma.lags), len(estimate.sigma)
    identity = np.eye(q)[None]
    inverse_ma = ma.solve(identity, max(lags) + 1)
    ratio = ma.solve(np.concatenate([identity, -ar.dense()]), max(lags) + 1)
    left, unit_impulse = inverse_ma[:, effect], np.zeros_like(ratio)
    unit_impulse[0] = identity

    # The differential of pi is M^-1 dA + M^-1 dM M^-1 A, where dA is that of the coefficients.
    rights = [(lag, unit_impulse) for lag in ar.lags] + [(lag, ratio) for lag in ma.lags]
    jacobian = np.zeros((len(lags), len(effect), len(cause), len(rights), q, q))
    for rows, k in zip(jacobian, lags, strict=True):
        for block, (lag, right) in enumerate(rights):
            if lag <= k:
                pair = left[: k - lag + 1], right[k - lag :: -1][:, :, cause]
                rows[:, :, block] = np.einsum("uia,ubj->ijab", *pair)
    weights: Floats = -ratio[np.ix_(lags, effect, cause)].ravel()
    return weights, jacobian.reshape(len(weights), -1)


def _tested_lags(ar_lags: Lags, ma_lags: Lags) -> list[int]:
    """Two matrices at one lag enter pi there only as a sum, so a later lag tells them apart."""
    lags = {*ar_lags, *ma_lags}
    step = min(lags)
    for shared in sorted({*ar_lags} & {*ma_lags}):
        later = shared
        while later in lags:
            later += step
        lags.add(later)
    return sorted(lags)

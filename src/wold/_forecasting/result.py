"""`CombinedForecast`, the result of `auto_forecast`."""

from typing import Any

import numpy as np
from scipy import special

from wold._arima.forecast import Forecast, ForecastArrays
from wold._base.status import Status, has_result
from wold._base.types import Codes, Floats, Integers
from wold._forecasting import rowwise
from wold._forecasting.combination import Combination
from wold._forecasting.members import NAMES
from wold._forecasting.periods import as_tuple, as_tuples
from wold._results import tables

_ROUNDING = 1e-12


class CombinedArrays(ForecastArrays):
    median: Floats  # (series, steps)
    scale: Floats  # (series, steps): of the t distribution
    skew: Floats  # (series, steps), from -1 to 1; see `CombinedForecast._values_at`
    psi: Floats  # (series, steps): the weights of the innovations in the errors
    lasting: Floats  # (series, steps): the share of the variance that is the choice of model
    freedom: Floats  # of the t distribution
    weights: Floats  # (series, members)
    bounds: Floats  # (series, 2)
    periods: Floats  # (series, seasons), padded with NaN

    @classmethod
    def of(
        cls,
        combination: Combination,
        steps: int,
        status: Codes,
        origin: Integers,
        bounds: Floats,
        periods: Floats,
    ) -> "CombinedArrays":
        """Keep `steps` of the forecasts, and mark those that are certain or have overflowed."""
        mean, median, scale, skew, psi, lasting, freedom, weights = combination
        status = status.copy()
        with np.errstate(over="ignore", invalid="ignore"):
            stderr = scale * (special.stdtrit(freedom, 0.975) / special.ndtri(0.975))[:, None]
            status[has_result(status) & ~np.isfinite(mean + stderr).all(axis=1)] = Status.NON_FINITE
        for array in (*combination, stderr):
            array[~has_result(status)] = np.nan
        status[(stderr <= _ROUNDING * np.abs(mean).max(axis=1)[:, None]).all(axis=1)] = (
            Status.CONSTANT
        )
        return cls(
            status=status,
            origin=origin,
            mean=mean[:, :steps].clip(bounds[:, :1], bounds[:, 1:]),
            median=median[:, :steps].clip(bounds[:, :1], bounds[:, 1:]),
            stderr=stderr[:, :steps],
            scale=scale[:, :steps],
            skew=skew[:, :steps],
            psi=psi[:, :steps],
            lasting=lasting[:, :steps],
            freedom=freedom,
            weights=weights,
            bounds=bounds,
            periods=np.where(has_result(status)[:, None], periods, np.nan),
        )


class CombinedForecast(Forecast):
    """A `Forecast` that combines several ARIMA models.

    `mean` is the point forecast, which is the median of a skewed t distribution. For a series with
    many zeros at random, it is the expected value instead. `stderr` is that of a Gaussian error
    whose 95% intervals would be as wide, before any bounds. Forecasts, intervals, quantiles and
    paths all keep within the bounds.
    """

    _arrays: CombinedArrays

    @property
    def periods(self) -> tuple[Any, ...]:
        """The length of each season used, in steps; for a batch, such a tuple for each series."""
        each = as_tuples(self._arrays.periods)
        return each[0] if self._labels.single else each

    @property
    def member_names(self) -> tuple[str, ...]:
        """The name of each model that may take part; they are the same for every series."""
        return NAMES

    @property
    def weights(self) -> Floats:
        """Each member's share, averaged over the steps; shaped (members,) or (series, members)."""
        return self._show_array(self._arrays.weights)

    def interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return prediction intervals: the quantiles at ``(1 -/+ level) / 2``.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.

        Returns
        -------
        lower, upper : ndarray
            Each is shaped like `mean`.

        Examples
        --------
        >>> import wold
        >>> lower, upper = wold.auto_forecast([9, 0, 4, 1, 0, 7, 2, 0], 2).interval()
        >>> lower
        array([0., 0.])
        """
        return super().interval(level)

    def summary(self, level: float = 0.95) -> str:
        """Return the first 100 forecasts as a text table, and a lone series' seasons and members.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.

        Examples
        --------
        >>> import wold
        >>> forecast = wold.auto_forecast([5, 3, 4, 9, 6, 3, 5, 9, 5, 4, 4, 10], 2, period=4)
        >>> forecast.summary().splitlines()[-2]
        'Periods: 4'
        """
        table = super().summary(level)
        if not self._labels.single:
            return table
        shares = sorted(zip(self.weights.tolist(), NAMES, strict=True), reverse=True)
        members = ", ".join(f"{name} {share:.0%}" for share, name in shares if share > 0.005)
        return tables.Text(f"{table}\n\nPeriods: {self._periods_text}\nMembers: {members}")

    @property
    def _periods_text(self) -> str:
        return ", ".join(f"{period:g}" for period in as_tuple(self._arrays.periods[0])) or "none"

    @property
    def _description(self) -> str:
        if not (len(self) and has_result(self._arrays.status[0])):
            return ""
        members = int(np.count_nonzero(self._arrays.weights[0]))
        seasons = len(as_tuple(self._arrays.periods[0]))
        text = f"{members} ARIMA model{'s' * (members != 1)}"
        return f"{text}, period{'s' * (seasons > 1)} {self._periods_text}" if seasons else text

    def _quantiles(self, score: float) -> Floats:
        # Computed in the lower tail, where a probability keeps its digits.
        t = -np.sign(score) * special.stdtrit(self._arrays.freedom, special.ndtr(-abs(score)))
        return self._values_at(t[:, None, None])[:, 0]

    def _paths(self, paths: int, rng: np.random.Generator) -> Floats:
        """Draw from a multivariate t distribution whose errors accumulate by `psi`.

        The error of having chosen the wrong model lasts, so a path draws it only once.
        """
        psi, steps = self._arrays.psi[:, None], self._steps
        errors = rowwise.convolved(rng.standard_normal((len(self), paths, steps)), psi)
        errors /= np.sqrt(np.cumsum(psi**2, axis=-1))
        lasting = self._arrays.lasting[:, None]
        errors *= np.sqrt(1 - lasting)
        errors += np.sqrt(lasting) * rng.standard_normal((len(self), paths, 1))
        freedom = np.nan_to_num(self._arrays.freedom, nan=1)[:, None, None]
        errors *= np.sqrt(freedom / rng.chisquare(freedom, (len(self), paths, 1)))
        return self._values_at(errors)

    def _values_at(self, t: Floats) -> Floats:
        """Turn values of Student's t, shaped (series, any, steps), into values of the series.

        The map rises smoothly, with slopes from ``1 - skew`` far below 0 to ``1 + skew`` far above.
        """
        arrays = self._arrays
        with np.errstate(over="ignore", invalid="ignore"):
            skewed = t + arrays.skew[:, None] * (np.hypot(1, t) - 1)
            values: Floats = arrays.median[:, None] + arrays.scale[:, None] * skewed
        return values.clip(arrays.bounds[:, :1, None], arrays.bounds[:, 1:, None])

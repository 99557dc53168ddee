"""Impulse responses, and the decomposition of forecast variance that follows from them."""

from typing import TYPE_CHECKING, Any, Protocol, TypeVar

import numpy as np

from wold._base import arguments
from wold._base.types import Floats
from wold._multiple.draws import Draws
from wold._multiple.joint import JointResult, frozen
from wold._results import tables
from wold._results.records import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_DRAWS = 4000  # the coverage of a 95% band then has a standard error of 0.3%
_LEAST_TAIL = 10 / _DRAWS
_MOST_SUMMARY_ROWS = 100

_SettingsT = TypeVar("_SettingsT")


class Sampler(Protocol):
    """A fit, as far as bands need it."""

    def _draw(self, count: int, orthogonal: bool) -> Draws: ...


class _ByPair(JointResult[_SettingsT]):
    """A result with a number for each step, variable and shock."""

    def _keys(self, name: str, first: int, count: int) -> dict[str, Any]:
        steps, variables, shocks = np.indices((count, len(self), len(self))).reshape(3, -1)
        if self.names is None:
            return {name: first + steps, "variable": variables, "shock": shocks}
        names = np.fromiter(self.names, object, len(self))
        return {
            name: first + steps,
            "variable": names[variables].tolist(),
            "shock": names[shocks].tolist(),
        }

    def _text(self, title: str, columns: dict[str, Any]) -> str:
        shown = {name: column[:_MOST_SUMMARY_ROWS] for name, column in columns.items()}
        return tables.first_rows(title, shown, len(columns["shock"]), "rows")


class ResponseSettings(Record):
    response: Floats
    units: Floats  # (variable, shock): what takes a standardised response to the series' units
    orthogonal: bool
    fit: Sampler


class ImpulseResponse(_ByPair[ResponseSettings]):
    """How each series responds to a shock in each, from the time of the shock on."""

    @property
    def response(self) -> Floats:
        """``response[k, i, j]`` is the change in series i, k steps after a shock to series j.

        Shape (steps + 1, q, q).
        """
        return frozen(self._settings.response)

    def interval(self, level: float = 0.95) -> tuple[Floats, Floats]:
        """Return a confidence interval for each response on its own.

        The bounds are percentiles of the responses of 4,000 models, drawn from the sampling law of
        the estimates. Unlike the delta method's, they follow the skew of the later lags. For an
        unrestricted least-squares fit, the draws allow for its bias. They have a fixed seed. The
        bounds are NaN if the covariance of the coefficients is not finite.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of each interval, between 0 and 1.

        Returns
        -------
        lower, upper : ndarray
            Each is shaped like `response`.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> lower, upper = wold.fit_var(x, 1).impulse_response(8).interval(0.9)
        >>> bool(lower[1, 0, 0] < 0.5 < upper[1, 0, 0])
        True
        """
        from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

        settings, tail = self._settings, (1 - arguments.probability("level", level)) / 2
        # Beyond the tail that the draws resolve, a bound moves out as a normal quantile does.
        resolved = max(tail, _LEAST_TAIL)
        stretch = ndtri(tail) / ndtri(resolved) - 1 if tail < resolved else 0
        rank = min(round(resolved * _DRAWS - 0.5), _DRAWS // 2 - 1)
        draws = settings.fit._draw(_DRAWS, settings.orthogonal)
        bounds = np.empty((2, *self.response.shape))
        with np.errstate(over="ignore", invalid="ignore"):
            for lag, responses in enumerate(draws.responses(len(self.response) - 1)):
                ordered = np.sort(np.ascontiguousarray(responses.transpose(1, 2, 0)))
                ends = np.array([ordered[..., rank], ordered[..., -1 - rank]])
                bounds[:, lag] = ends + stretch * (ends - ordered[..., _DRAWS // 2])
            bounds *= settings.units
        return np.minimum(bounds[0], self.response), np.maximum(bounds[1], self.response)

    def to_frame(self, level: float = 0.95, *, backend: str | None = None) -> Any:
        """Return the columns lag, variable, shock, response, lower and upper.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame; by default the input's, or any installed.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> wold.fit_var(x, 1).impulse_response(8).to_frame().shape
        (36, 6)
        """
        return tables.to_frame(self._columns(level), backend, self._labels.backend)

    def summary(self, level: float = 0.95) -> str:
        """Return the first 100 rows of `to_frame` as a text table.

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the intervals, between 0 and 1.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> print(wold.fit_var(x, 1).impulse_response(8).summary())
        Orthogonalised impulse responses with 95% intervals
        ...
        """
        columns = self._columns(level)
        kind = "Orthogonalised impulse" if self._settings.orthogonal else "Impulse"
        return self._text(f"{kind} responses with {100 * level:g}% intervals", columns)

    def plot(self, *, level: float = 0.95) -> "Figure":
        """Draw a row of panels for each variable and a column for each shock.

        Needs the extra "plot".

        Parameters
        ----------
        level : float, default 0.95
            The coverage of the bands, between 0 and 1.

        Returns
        -------
        matplotlib.figure.Figure

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> figure = wold.fit_var(x, 1).impulse_response(8).plot()
        """
        from wold import _plots  # noqa: PLC0415 (loads matplotlib)

        return _plots.impulse_response(self, level=level)

    def __repr__(self) -> str:
        steps, orthogonal = len(self.response) - 1, self._settings.orthogonal
        return f"ImpulseResponse({len(self):,} series, steps={steps}, orthogonal={orthogonal})"

    def _columns(self, level: float) -> dict[str, Any]:
        lower, upper = self.interval(level)
        return self._keys("lag", 0, len(self.response)) | {
            "response": self.response.flatten(),
            "lower": lower.ravel(),
            "upper": upper.ravel(),
        }


class VarianceDecomposition(_ByPair[Floats]):
    """How much of the variance of each series' forecast errors is due to each orthogonal shock."""

    @property
    def shares(self) -> Floats:
        """``shares[h - 1, i, j]`` is the share of shock j in series i's error h steps ahead.

        Shape (steps, q, q). They add up to 1 over the shocks.
        """
        return frozen(self._settings)

    def to_frame(self, *, backend: str | None = None) -> Any:
        """Return the columns step, variable, shock and share.

        Parameters
        ----------
        backend : {"pandas", "polars", "pyarrow"}, optional
            The library of the frame; by default the input's, or any installed.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> wold.fit_var(x, 1).variance_decomposition(8).to_frame().shape
        (32, 4)
        """
        return tables.to_frame(self._columns(), backend, self._labels.backend)

    def summary(self) -> str:
        """Return the first 100 rows of `to_frame` as a text table.

        Examples
        --------
        >>> import wold
        >>> x = wold.Arima(ar=[0.5]).simulate((2, 500), rng=0)
        >>> print(wold.fit_var(x, 1).variance_decomposition(8).summary())
        Shares of the forecast errors' variance
        ...
        """
        return self._text("Shares of the forecast errors' variance", self._columns())

    def __repr__(self) -> str:
        return f"VarianceDecomposition({len(self):,} series, steps={len(self.shares)})"

    def _columns(self) -> dict[str, Any]:
        return self._keys("step", 1, len(self.shares)) | {"share": self.shares.flatten()}

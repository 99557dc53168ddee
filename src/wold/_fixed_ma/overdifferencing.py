"""`overdifferencing_test`."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from wold._base import arguments, limits
from wold._base.status import Status
from wold._base.types import Floats, Integers, Seed
from wold._fixed_ma.calibration import Hypotheses
from wold._fixed_ma.statistic import mean_and_scale, read_model, standardise
from wold._panel import as_panel
from wold._panel.lengths import equal_blocks
from wold._results.base import Labels
from wold._results.field_types import FloatOrArray, IntOrArray
from wold._results.records import PerSeries
from wold._results.tabular import Tabular

_COPIES = 16  # keeps a block of series, which share the cost of the draws, to about a second


class OverdifferencingArrays(PerSeries):
    nobs: Integers
    statistic: Floats
    pvalue: Floats


class OverdifferencingTest(Tabular[OverdifferencingArrays, None]):
    """The outcome of `overdifferencing_test`."""

    _REPR_FIELDS = ("statistic", "pvalue", "nobs")

    @property
    def statistic(self) -> FloatOrArray:
        """Twice the log-likelihood gained by adding the MA factor; negative if it does harm.

        One float per series.
        """
        return self._show_float(self._arrays.statistic)

    @property
    def pvalue(self) -> FloatOrArray:
        """The share of statistics as large as this, among the simulated ones and itself.

        One float per series.
        """
        return self._show_float(self._arrays.pvalue)

    @property
    def nobs(self) -> IntOrArray:
        """The length of the series, without its padding. One int per series."""
        return self._show_int(self._arrays.nobs)

    def _columns(self) -> dict[str, Any]:
        arrays = self._arrays
        return {"nobs": arrays.nobs, "statistic": arrays.statistic, "pvalue": arrays.pvalue}


def overdifferencing_test(
    w: Any,
    p: int,
    ma: ArrayLike = (-1,),
    rng: Seed = None,
    *,
    include_mean: bool = True,
    replicates: int = 999,
    axis: int = -1,
    workers: int = 1,
    progress: bool = False,
) -> OverdifferencingTest:
    """Test whether a differenced series carries the MA factor that needless differencing leaves.

    The null is that w is a Gaussian AR(p). The alternative adds the factor ``1 + ma[0] B + ...``::

        statistic = 2 * (max loglik with the factor - max loglik without it)

    A small p-value says that the series should not have been differenced. Neither model holds the
    other, so the p-value comes from simulated AR(p) series whose first p sample autocorrelations
    match those of w.

    Parameters
    ----------
    w : array_like, list of array_like, Series, frame or Panel
        The differenced series, one or many; see `Panel`. Each needs 2 p + 3 values and no gaps.
    p : int
        The AR order under both hypotheses.
    ma : array_like, default (-1,)
        The differencing operator, as MA coefficients: ``[0, 0, 0, -1]`` is ``1 - B^4``.
    rng : int or numpy.random.Generator, optional
        The source of randomness. All the series of a call meet the same draws.
    include_mean : bool, default True
        Whether both models estimate the mean of w, which allows for a drift or a linear trend.
        If it is known to be 0, False gives more power.
    replicates : int, default 999
        How many series to simulate for each. The least p-value is ``1 / (replicates + 1)``.
    axis, workers, progress
        As for `fit_arima`.

    Returns
    -------
    OverdifferencingTest
        With `statistic`, `pvalue`, `nobs` and `status`. A constant series gives NaN and a
        `FitWarning`.

    Examples
    --------
    >>> import numpy as np
    >>> import wold
    >>> stationary = wold.Arima(ar=[0.5]).simulate(201, rng=0)
    >>> wold.overdifferencing_test(np.diff(stationary), 1, rng=1).pvalue
    0.001
    >>> integrated = stationary.cumsum()
    >>> wold.overdifferencing_test(np.diff(integrated), 1, rng=1).pvalue > 0.05
    True
    """
    p, factor = read_model(p, ma, limits.TESTED_ORDER)
    if not factor.any():
        raise ValueError(f"ma={ma!r} makes the two models the same; for 1 - B, use ma=[-1]")
    hypotheses = Hypotheses(p, factor, arguments.flag("include_mean", include_mean))
    replicates = arguments.integer("replicates", replicates, 1, limits.REPLICATES)
    panel = as_panel(w, axis)
    seed, fewest = int(np.random.default_rng(rng).integers(1 << 63)), 2 * p + 3
    found = mean_and_scale(panel, fewest, workers)
    status = found.status
    statistic, pvalue = np.full((2, len(panel)), np.nan)
    usable = status == Status.OK
    for block, values in equal_blocks(panel, usable, progress, copies=_COPIES):
        scaled = standardise(values, found, block, centre=include_mean)
        statistic[block], converged = hypotheses.likelihood_ratio(scaled, workers)
        pvalue[block] = hypotheses.pvalue(scaled, statistic[block], replicates, seed, workers)
        status[block[~converged]] = Status.NOT_CONVERGED
    broken = usable & ~np.isfinite(statistic)
    status[broken], statistic[broken], pvalue[broken] = Status.NON_FINITE, np.nan, np.nan
    panel._report(
        status, {Status.TOO_SHORT: f"p={p} needs at least {fewest}"}, undefined="the test"
    )
    arrays = OverdifferencingArrays(
        status=status, nobs=found.observed, statistic=statistic, pvalue=pvalue
    )
    return OverdifferencingTest._make(Labels.of(panel), arrays, None)

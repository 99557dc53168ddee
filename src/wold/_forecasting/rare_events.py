"""Series that are often 0, such as the sales of a spare part."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import special

from wold._base.types import Floats
from wold._forecasting import rowwise
from wold._forecasting.blocks import Block, blocks_of, work_through
from wold._forecasting.indices import cut_into_cycles
from wold._forecasting.periods import LONGEST_HISTORY
from wold._panel import Panel

_SIZE = 0.05  # of the test that events fall evenly on the phases of a season
_SWITCHES = 0.3  # for each value that is not 0; zeros at random in 15% of the places give as many


def are_rare_events(rows: Floats) -> NDArray[np.bool_]:
    """Tell which series are mostly 0, in their later half too."""
    zeros = np.where(np.isnan(rows), np.nan, rows == 0)
    later = np.arange(-rows.shape[1], 0) >= -rowwise.length(rows)[:, None] // 2
    return (rowwise.mean(zeros) > 0.5) & (rowwise.mean(np.where(later, zeros, np.nan)) > 0.5)


def are_intermittent(rows: Floats, periods: Sequence[float]) -> NDArray[np.bool_]:
    """Tell which series have many zeros that neither the last value nor a season foretells."""
    active = np.where(np.isnan(rows), np.nan, rows != 0)
    usual = _SWITCHES * rowwise.mean(active)
    intermittent: NDArray[np.bool_] = (active == 0).any(axis=1) & (usual > 0)
    for lag in {1, *map(round, periods)}:
        switches = rowwise.mean(rowwise.changes(active, lag))
        intermittent &= ~(switches <= usual)
    return intermittent


def without_chance_seasons(panel: Panel, periods: Floats) -> Floats:
    """Drop each period of a series of rare events that its events do not follow.

    A seasonal model would foretell each lone event again, one period later.
    """

    def job(block: Block) -> Floats:
        rows = rowwise.in_own_units(block.rows(panel.values, panel.offsets))[0]
        kept, rare = periods[block.positions], are_rare_events(rows)
        for period in np.unique(kept[rare[:, None] & ~np.isnan(kept)]).tolist():
            pvalues = _pvalues_of_phases(np.sqrt(np.abs(rows)), round(period))
            kept[(rare & (pvalues > _SIZE))[:, None] & (kept == period)] = np.nan
        return np.sort(kept)

    result, seasonal = periods.copy(), ~np.isnan(periods[:, 0])
    if (panel.values == 0).any():
        blocks = blocks_of(panel, seasonal, np.zeros(len(panel), np.int64), LONGEST_HISTORY)
        for block, kept in work_through(blocks, job, 1, False):
            result[block.positions] = kept
    return result


def _pvalues_of_phases(rows: Floats, period: int) -> Floats:
    """Test that all phases have one mean, by the chi-squared law of the scatter of their means."""
    deviations = rows - rowwise.mean(rows)[:, None]
    phases = cut_into_cycles(deviations, period).transpose(0, 2, 1)
    means = rowwise.mean(phases)
    scatter = rowwise.zero_filled(rowwise.count(phases) * means**2).sum(axis=1)
    pvalues: Floats = special.chdtrc(
        rowwise.count(means) - 1, scatter / rowwise.mean(deviations**2)
    )
    return pvalues

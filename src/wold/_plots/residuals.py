"""Residual diagnostics: are the errors steady, uncorrelated and Gaussian?"""

import warnings
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import wold
from wold._arima import ArimaFit, access
from wold._base.status import FitWarning, Status, has_variation
from wold._base.types import Floats
from wold._panel import as_panel
from wold._panel.time.stamps import Stamps
from wold._plots import marks, timeline
from wold._plots.correlations import white_noise_band
from wold._plots.pairing import pair
from wold._plots.sheet import Sheet, explain
from wold._results.access import settings_of

_LAGS = 20
_FEWEST = 4
_QUANTILES = 2000
_Z95 = 1.959963984540054


def diagnostics(fit: ArimaFit, x: Any, *, exog: Any = None, axis: int = -1) -> Figure:
    own_orders = access.orders_vary(fit)
    title = "Standardised residuals" + ("" if own_orders else f" of {access.description_of(fit)}")
    sheet = Sheet(title, fit, most=4)
    panel = as_panel(x, axis)
    positions = pair(fit, sheet.count, panel, "x")
    errors = access.standardised_residuals(fit, panel, exog, positions)

    if len(fit) == 1:
        rows = [sheet.open(6.2).subplot_mosaic("tt;cq").values()]
    else:
        rows = sheet.grid(sheet.count, 3, width_ratios=[3, 2.5, 1.7])
    for i, (over_time, by_lag, by_size) in enumerate(rows):
        one, seen = fit[i], errors[i][np.isfinite(errors[i])]
        sheet.name(over_time, i, access.description_of(one) if own_orders and len(seen) else "")
        if not has_variation(one.status) or len(seen) < _FEWEST:
            explain(over_time, Status.TOO_SHORT if has_variation(one.status) else one.status)
            by_lag.set_axis_off()
            by_size.set_axis_off()
            continue
        _over_time(over_time, errors[i], timeline.stamps_of(panel, positions[i]))
        sheet.caption(by_lag, _by_lag(by_lag, errors[i], one))
        _by_size(by_size, seen)
        if one.status == Status.NOT_CONVERGED:
            sheet.note("A fit shown here did not converge.")
    return sheet.finish()


def _over_time(ax: Axes, errors: Floats, stamps: Stamps | None) -> None:
    ax.set(xlabel="time", ylabel="residual")
    times = stamps.clock.show(stamps.ticks) if stamps else np.arange(len(errors))
    times = timeline.time_axis(ax, times, stamps.clock if stamps else None)
    color = marks.ink() if len(errors) < marks.CROWDED else marks.GREY
    marks.line(ax, times, errors, color=color, linewidth=0.7)
    for side in -1, 1:
        ax.axhline(side * _Z95, color=marks.BLUE, ls="--", lw=1.2, label="95% of a normal law")


def _by_lag(ax: Axes, errors: Floats, one: ArimaFit) -> str:
    """Draw the autocorrelations, and return the verdict of the Ljung-Box test on them."""
    seen = np.flatnonzero(np.isfinite(errors))
    estimated = access.estimated_lag_count(one)
    longest = max(settings_of(one).periods, default=1)
    nlags = min(max(_LAGS, 2 * longest, estimated + _LAGS // 2), len(seen) // 2)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FitWarning)  # the plot shows the status instead
        found = wold.correlogram(errors, nlags)
    if found.status:
        explain(ax, found.status)
        return ""
    marks.bars_by_lag(ax, found.acf)
    white_noise_band(ax, found)
    ax.set(xlabel="lag", ylabel="autocorrelation")
    if np.isfinite(found.white_noise_band[1:]).sum() <= estimated:  # the lags that have pairs
        return "no Ljung-Box test: too short"
    p = wold.white_noise_test(errors, "ljung-box", lags=nlags, model_df=estimated).pvalue
    return "Ljung-Box p " + ("< 0.001" if p < 0.001 else f"= {p:.2g}")


def _by_size(ax: Axes, standardised: Floats) -> None:
    from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

    n = len(standardised)
    normal = ndtri((np.arange(n) + 0.5) / n)
    kept = np.arange(n)
    if n > _QUANTILES:  # evenly along the axis, which keeps every point of the tails
        kept = np.unique(np.searchsorted(normal, np.linspace(normal[0], normal[-1], _QUANTILES)))
    ax.plot(normal[kept], np.sort(standardised)[kept], "o", color=marks.ink(), markersize=2)
    ax.plot(normal[[0, -1]], normal[[0, -1]], color=marks.VERMILION, lw=1, label="normal law")
    ax.set(xlabel="normal quantile", ylabel="residual")

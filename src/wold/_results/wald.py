"""Tests and intervals for estimates that are normal in large samples."""

import numpy as np

from wold._base import arguments
from wold._base.types import Floats


def pvalues(params: Floats, stderr: Floats) -> Floats:
    """Return the two-sided p-value of each estimate against 0; NaN if both numbers are 0."""
    from scipy.special import ndtr  # noqa: PLC0415 (loads on first use)

    with np.errstate(all="ignore"):
        tail: Floats = ndtr(-np.abs(params / stderr))
    return 2 * tail


def interval(params: Floats, stderr: Floats, level: float) -> tuple[Floats, Floats]:
    """Return ``params -/+ z * stderr``, where z is the normal quantile at ``(1 + level) / 2``."""
    from scipy.special import ndtri  # noqa: PLC0415 (loads on first use)

    quantile = -ndtri((1 - arguments.probability("level", level)) / 2)
    with np.errstate(over="ignore", invalid="ignore"):
        margin = quantile * stderr
        return params - margin, params + margin


def summary_rows(
    names: tuple[str, ...], params: Floats, stderr: Floats, level: float
) -> list[tuple[object, ...]]:
    """Return a heading and a row for each parameter, for `tables.text_table`."""
    lower, upper = interval(params, stderr, level)
    shown = [f"{pvalue:.3g}" for pvalue in pvalues(params, stderr).tolist()]
    percent = f"{100 * level:.10g}%"
    heading = "", "estimate", "stderr", "pvalue", f"lower {percent}", f"upper {percent}"
    return [heading, *zip(names, params, stderr, shown, lower, upper, strict=True)]

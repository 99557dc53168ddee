"""What the edge (the command, plots, dask and adapters) may know of a result beyond its fields.

None of this is public. The edge calls these functions and touches no private member itself.
"""

from collections.abc import Hashable
from typing import Any, TypeVar

from wold._base.types import Codes
from wold._panel import Dating, Panel
from wold._results.base import AnyResult, ArraysT, Labels, Result, ResultWithStatus, SettingsT

_ResultT = TypeVar("_ResultT", bound=AnyResult)


def labels_of(source: AnyResult | Panel) -> Labels:
    """Return how the series were given: alone or as a batch, their names, and in which library."""
    return Labels.of(source) if isinstance(source, Panel) else source._labels


def with_names(result: _ResultT, names: tuple[Hashable, ...]) -> _ResultT:
    """Return the same results with other names for their series."""
    labels = result._labels._replace(names=names)
    return result._make(labels, result._arrays, result._settings, result._dating)


def is_single(source: AnyResult | Panel) -> bool:
    """Return whether this is of a lone series, whose fields have no axis of series."""
    return labels_of(source).single


def dating_of(source: AnyResult | Panel) -> Dating | None:
    """Return the time grid of each series, or None if no time stamps were given or kept."""
    return source._dating


def arrays_of(result: Result[ArraysT, Any]) -> ArraysT:
    """Return the result's arrays, which have an axis of series even for a lone series."""
    return result._arrays


def settings_of(result: Result[Any, SettingsT]) -> SettingsT:
    """Return what is the same for all the series of the result."""
    return result._settings


def status_codes(result: AnyResult) -> Codes:
    """Return the status of each series as an integer, in an array even for a lone series."""
    codes: Codes = result._arrays.status
    return codes


def count_statuses(result: ResultWithStatus[Any, Any]) -> str:
    """Return a phrase such as "3 series: 2 OK, 1 TOO_SHORT"."""
    return result._count_statuses()

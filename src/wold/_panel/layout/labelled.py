"""Reading an xarray, which has a series at each point of its dimensions other than time."""

from itertools import product
from math import prod
from typing import Any

from wold._panel.columns import column_of_index
from wold._panel.contents import Contents, Layout, equal_series, single_series
from wold._panel.floats import array_to_floats
from wold._panel.id_columns import describe
from wold._panel.time.frequencies import frequency_of
from wold._panel.time.in_frames import holds_dates, read_column, read_if_iso

_TIME_NAMES = frozenset({"time", "date", "datetime", "timestamp", "t", "year", "month", "day"})


def read_xarray(x: Any, axis: int, what: str, time: Any) -> Contents | None:
    """Read a DataArray or a Dataset, as `read` does. Return None if it shows no time."""
    if not hasattr(x, "coords") or (found := _find_time(x, time)) is None:
        return None
    dimension, coordinate = found
    if hasattr(x, "data_vars"):
        series = [k for k, v in x.items() if dimension in v.dims and v.dtype.kind in "biuf"]
        x = x[series].to_array("variable")
    if axis != -1 and not (axis < x.ndim and x.dims[axis] == dimension):
        return None
    index = None if coordinate is None or time is False else x[coordinate].to_index()
    if type(index).__name__ == "CFTimeIndex":  # a model's calendar, whose dates may not exist
        x, index = x.sortby(coordinate), None

    others = [name for name in x.dims if name != dimension]
    values = array_to_floats(x.transpose(*others, dimension).to_numpy(), what)
    if not others:
        contents = single_series(values)._replace(names=None if x.name is None else (x.name,))
    else:
        layout = Layout.TIME_BY_SERIES if x.dims[0] == dimension else Layout.SERIES_BY_TIME
        contents = equal_series(values.reshape(prod(values.shape[:-1]), values.shape[-1]), layout)
        labels = [x.get_index(name) for name in others]
        if all(one.is_unique for one in labels) and (len(others) > 1 or others[0] in x.coords):
            points = [one.tolist() for one in labels]
            contents = contents._replace(
                names=tuple(product(*points) if len(others) > 1 else points[0]),
                ids=tuple(map(describe, map(column_of_index, labels, others))),
            )
    if index is None:
        return contents._replace(backend="pandas")
    frequency = frequency_of(index)
    return contents._replace(
        backend="pandas",
        stamps=read_column(column_of_index(index, coordinate)),
        frequencies=(frequency,) if frequency else (),
    )


def _find_time(x: Any, time: Any) -> tuple[Any, Any] | None:
    """Return the dimension of time and its coordinate, which may be None."""
    along = {name: one.dims[0] for name, one in x.coords.items() if one.ndim == 1}
    if time is not None and time is not False:
        if time not in along and time not in x.dims:
            raise ValueError(f"time={time!r} is not a dimension of x, which has {tuple(x.dims)}")
        return (along[time], time) if time in along else (time, None)
    named = [name for name in x.dims if str(name).lower() in _TIME_NAMES]
    dated = [name for name in along if _is_dated(x[name])]
    # A dimension's own coordinate comes before another, such as the day that each station opened.
    for names in (
        [name for name in dated if name in named],
        [name for name in dated if name in x.dims and x[name].dtype.kind != "m"],
        [name for name in dated if along[name] in named],
        named,
        dated,
    ):
        if len({along.get(name, name) for name in names}) > 1:
            raise ValueError(
                f"x has the dimensions {names[0]!r} and {names[1]!r}, and either may be time; "
                f"name one, as in wold.Panel(x, time={names[0]!r})"
            )
        if names:
            name = names[0]
            has_stamps = name in dated or (name in along and x[name].dtype.kind in "iuf")
            return along.get(name, name), name if has_stamps else None
    return None


def _is_dated(coordinate: Any) -> bool:
    if coordinate.dtype.kind in "mMiufb":
        return coordinate.dtype.kind in "mM"
    index = coordinate.to_index()
    if index.nlevels > 1 or type(index).__name__ == "CFTimeIndex":
        return bool(index.nlevels == 1)
    column = column_of_index(index, coordinate.name)
    return holds_dates(column) or read_if_iso(column) is not None

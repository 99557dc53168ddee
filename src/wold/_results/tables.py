"""Results as frames and as text."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from wold._base import arguments
from wold._panel.id_columns import with_id_columns
from wold._panel.time.stamps import Stamps, is_null
from wold._results.base import Labels

_BACKENDS = ("pandas", "polars", "pyarrow")
_MOST_SUMMARY_SERIES = 20


def to_frame(columns: Mapping[str, Any], backend: str | None, source: Labels | str | None) -> Any:
    """Build a frame of the library asked for, or else the input's, or else any installed.

    A column may be `Stamps`, which keep their zone. Given the result's labels as `source`, the
    column "series" gets the type of the input's id column, or gives way to its several.
    """
    import narwhals  # noqa: PLC0415 (loads on first use)

    labels = source if isinstance(source, Labels) else Labels(False, backend=source)
    if backend is not None:
        candidates = [arguments.choice("backend", backend, _BACKENDS)]
    else:
        candidates = sorted(_BACKENDS, key=lambda name: name != labels.backend)
    library: Any = next(filter(find_spec, candidates), None)
    if library is None:
        raise ImportError(f"to_frame needs {' or '.join(candidates)}: pip install {candidates[0]}")
    if labels.ids and "series" in columns:
        columns = with_id_columns(columns, labels.ids, library, typed=library == labels.backend)
    ready = {
        name: _stamp_column(column, library) if isinstance(column, Stamps) else column
        for name, column in columns.items()
    }
    if library != "pandas":
        for name, column in ready.items():
            if isinstance(column, list) and len(kinds := set(map(type, column))) > 1:
                _require_one_kind(name, kinds, library)
    return narwhals.from_dict(ready, backend=library).to_native()


def _require_one_kind(name: str, kinds: set[type], library: str) -> None:
    texts = [issubclass(kind, str) for kind in kinds - {type(None)}]
    if any(texts) and not all(texts):
        raise ValueError(
            f"the column {name!r} mixes text with other values, which {library} cannot hold; "
            'give names of one type, or pass backend="pandas"'
        )


def first_rows(title: str, columns: Mapping[str, Any], total: int, noun: str = "") -> "Text":
    """Return a title over a table of `columns`, which are the first of `total` rows."""
    rows = list(zip(*columns.values(), strict=True))
    hidden = total - len(rows)
    more = f"{hidden:,} more {noun}".rstrip()
    rest = f"\n... and {more}; to_frame() has them all" if hidden > 0 else ""
    return Text(f"{title}\n\n{text_table([list(columns), *rows])}{rest}")


def batch_summary(
    title: str, batch: Any, columns_of: Callable[[Any], Mapping[str, Any]], rows: int | None = None
) -> "Text":
    """Return a title, the counts of statuses, and the table of a result's first series.

    `rows` is the height of the whole table, unless that has a row for each series.
    """
    title, columns = f"{title}, {batch._count_statuses()}", columns_of(batch[:_MOST_SUMMARY_SERIES])
    if rows is None:
        return first_rows(title, columns, len(batch))
    return first_rows(title, columns, rows, "rows")


def text_table(rows: Sequence[Sequence[object]]) -> str:
    """Line up cells: the first column to the left, the others to the right."""
    cells = [[f"{c:.6g}" if isinstance(c, float) else str(c) for c in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for first, *rest in cells
    )


def _stamp_column(stamps: Stamps, library: str) -> Any:
    module, (ticks, clock) = import_module(library), stamps
    array, null, zone = ticks.view(clock.dtype).copy(), is_null(ticks), clock.zone
    if library == "pandas":
        if clock.kind == "i" and null.any():
            return module.Series(module.arrays.IntegerArray(array, null))
        if clock.kind in "mM" and clock.day == 1:
            array = array.astype(f"{clock.kind}8[s]")
        column = module.Series(array)
        return column.dt.tz_localize("UTC").dt.tz_convert(zone) if zone else column
    if clock.kind in "mM" and clock.day <= 86_400 and clock.dtype != "datetime64[D]":
        array = array.astype(f"{clock.kind}8[ms]")  # the coarsest unit that polars has
    if library == "pyarrow":
        column = module.array(array, mask=null)
        column = column.cast(module.timestamp(column.type.unit, zone)) if zone else column
        return module.chunked_array([column])
    column = module.Series(array).scatter(np.flatnonzero(null), None)
    if not zone:
        return column
    if zone[0] in "+-":  # polars knows an offset only by the name of a zone, whose sign is reversed
        zone = f"Etc/GMT{-int(zone[:3]):+}" if zone.endswith(":00") else "UTC"
    return column.dt.replace_time_zone("UTC").dt.convert_time_zone(zone)


class Text(str):
    """A string that a prompt or a notebook shows as it would print."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)

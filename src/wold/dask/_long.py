"""A long Dask frame, shuffled so that each series lies in one partition."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

import dask.dataframe as dd
import numpy as np
from dask.dataframe.dispatch import concat
from dask.delayed import delayed

from wold._arima.access import stamps_ahead
from wold._base import limits
from wold._base.types import Floats
from wold._panel import Panel
from wold._panel.access import all_stamps, part_of_long, regressors_of
from wold._panel.layout.arrays import read_stamps
from wold._panel.time.matching import find_rows
from wold._panel.time.resampling import AS_GIVEN, Resampling
from wold.dask._jobs import Job, Table, dtype_family, meta_of, table_of

_INPUT_ORDER = "__wold_place__"  # a row's place in the input, which a shuffle does not keep
_IS_FUTURE = "__wold_ahead__"  # whether a row is of future_exog, which shares the shuffle
_MOST_ROWS = 2**36  # in a partition


class Roles(NamedTuple):
    """The columns of a long frame, and how its rows become series."""

    ids: tuple[Hashable, ...]
    time: Hashable | None
    value: Hashable | None
    exog: tuple[Hashable, ...]
    rules: Resampling = AS_GIVEN

    @property
    def columns(self) -> list[Hashable]:
        return [
            label for label in (*self.ids, self.time, self.value, *self.exog) if label is not None
        ]

    def read(self, rows: Table) -> Panel:
        if _INPUT_ORDER in rows.columns:
            rows = rows.take(np.argsort(rows[_INPUT_ORDER].to_numpy(), kind="stable"))
        columns = list(self.ids), self.time, self.value, list(self.exog)
        return part_of_long(rows, columns, self.rules)

    def of_future(self) -> "Roles":
        """Return the roles in a frame of future regressors."""
        return self._replace(value=None, rules=self.rules._replace(absent="gap"))


def map_long(job: Job, x: Any, roles: Roles, future: Any) -> dd.DataFrame:
    frame, no_future = _select(x, roles), None
    # Zeros run to the last stamp of the whole table, which no partition knows by itself.
    span = [_span_of(frame, roles)] if roles.rules.absent == "zero" else []
    if future is not None:
        frame = _with_future(frame, future, roles)
        no_future = np.empty((0, job.steps or 0, len(roles.exog)))
    meta = meta_of(
        job, roles.read(frame._meta), None, no_future, *(frame.dtypes[one] for one in roles.ids)
    )
    if job.steps is not None and roles.time is not None:
        meta = meta.astype(
            {"time": _time_type(frame.dtypes[roles.time], meta["time"].dtype, roles)}
        )

    if future is None and len(roles.ids) == 1 and _is_index(x, *roles.ids) and x.known_divisions:
        used = [label for label in roles.columns if label not in roles.ids]
        frame = _select(_within_divisions(x[used]), roles)
    else:
        frame = frame.shuffle(on=list(roles.ids), ignore_index=True)
    result: dd.DataFrame = frame.map_partitions(_Task(job, roles, meta), *span, meta=meta)
    return result


@dataclass(frozen=True)
class _Task:
    job: Job
    roles: Roles
    meta: Table
    __name__ = "wold"  # what Dask's dashboard shows

    def __call__(self, rows: Table, span: Table = None) -> Table:
        later, roles = None, self.roles
        if span is not None:
            roles = roles._replace(rules=roles.rules._replace(table=read_stamps(span[roles.time])))
        if _IS_FUTURE in rows.columns:
            rows, later = rows[~rows[_IS_FUTURE]], rows[rows[_IS_FUTURE]]
        if not len(rows):
            return self.meta.copy()
        panel = roles.read(rows)
        future = None if later is None else self._regressors_ahead(panel, later)
        return table_of(self.job, panel, None, future, self.meta)

    def _regressors_ahead(self, past: Panel, rows: Table) -> Floats:
        """Return the regressors of each series and step, with NaN for any that `rows` lacks."""
        steps, roles = self.job.steps or 0, self.roles.of_future()
        limits.require_room(f"future_exog for steps={steps}", len(past) * steps * len(roles.exog))
        future = np.full((len(past), steps, len(roles.exog)), np.nan)
        panel = roles.read(rows[rows.set_index(list(roles.ids)).index.isin(past.names)])
        if not len(panel):
            return future
        lengths = np.zeros(len(past), np.int64)
        positions = {name: position for position, name in enumerate(past.names or ())}
        lengths[[positions[name] for name in panel.names or ()]] = np.diff(panel.offsets)
        given = all_stamps(panel)
        wanted = given and stamps_ahead(past, steps)
        if given is None or wanted is None:
            found = (np.cumsum(lengths) - lengths)[:, None] + np.arange(steps)
            found[lengths != steps] = -1
        else:
            wanted = wanted._replace(ticks=wanted.ticks.ravel())
            found = find_rows(given, lengths, wanted, np.full(len(past), steps))
            found = found.reshape(len(past), steps)
        future[found >= 0] = np.asarray(regressors_of(panel))[found[found >= 0]]
        return future


def _span_of(frame: Any, roles: Roles) -> Any:
    """Return, in one partition, stamps that show the step and the end of the whole table."""
    stamps = frame[[roles.time]]
    if roles.rules.every:
        stamps = stamps.map_partitions(_latest, meta=stamps._meta)
    return stamps.drop_duplicates(split_out=1).repartition(npartitions=1)


def _latest(stamps: Table) -> Table:
    stamps = stamps.dropna()
    return stamps.iloc[[read_stamps(stamps.iloc[:, 0]).ticks.argmax()]] if len(stamps) else stamps


def _is_index(frame: Any, label: Hashable) -> bool:
    return label not in frame.columns and label == frame.index.name


def _within_divisions(frame: Any) -> dd.DataFrame:
    """Return the frame with each series in one partition.

    Sorted files may cut through a series. The rows whose id is the first of a later partition are
    therefore moved into that partition.
    """
    frame = frame.optimize()  # which may merge partitions
    parts, bounds = frame.to_delayed(optimize_graph=False), frame.divisions[1:-1]
    whole = []
    ends: dict[Any, list[Any]] = defaultdict(list)  # by id, its rows in earlier partitions
    for part, (first, bound) in zip(parts, pairwise((None, *bounds, None)), strict=True):
        earlier = ends[first] if first != bound else []
        whole.append(delayed(_before, pure=True)(bound, part, *earlier))
        ends[bound].append(delayed(_at, pure=True)(bound, part))
    regrouped: dd.DataFrame = dd.from_delayed(whole, meta=frame._meta)
    return regrouped


def _before(bound: Any, rows: Table, *earlier: Table) -> Table:
    own = rows if bound is None else rows[rows.index != bound]
    return concat([*earlier, own])  # type: ignore[no-untyped-call]


def _at(bound: Any, rows: Table) -> Table:
    return rows[rows.index == bound]


def _select(frame: Any, roles: Roles) -> Any:
    """Return the columns to use, ready for a shuffle."""
    if any(_is_index(frame, label) for label in roles.columns):
        frame = frame.reset_index()
    roles.read(frame._meta)  # checks the columns
    frame = frame[roles.columns]
    # Categories may differ among partitions, and each partition would carry all of them.
    plain = {
        label: dtype.categories.dtype
        for label, dtype in frame.dtypes.items()
        if dtype.name == "category"
    }
    meta = _prepare(frame._meta, roles, plain, {"number": 0})
    return frame.clear_divisions().map_partitions(_prepare, roles, plain, meta=meta)


def _prepare(rows: Table, roles: Roles, plain: dict[Hashable, Any], partition_info: Any) -> Table:
    for label in roles.ids:
        if nulls := int(rows[label].isna().sum()):
            raise ValueError(
                f"id column {label!r} is null in {nulls:,} of a partition's {len(rows):,} rows; "
                "give those rows an id, or drop them"
            )
    rows = (rows.astype(plain) if plain else rows).reset_index(drop=True)
    if roles.time is None:
        rows[_INPUT_ORDER] = partition_info["number"] * _MOST_ROWS + np.arange(len(rows))
    return rows


def _with_future(frame: Any, future: Any, roles: Roles) -> Any:
    if not isinstance(future, dd.DataFrame):
        if not isinstance(future, type(frame._meta)):
            raise TypeError(
                "x is a frame, so future_exog must be a Dask or pandas frame, "
                f"but is of type {type(future).__name__}"
            )
        future = dd.from_pandas(future, npartitions=1, sort=False)  # type: ignore[no-untyped-call]
    try:
        future = _select(future, roles.of_future())
    except (TypeError, ValueError) as error:
        raise type(error)(f"future_exog cannot be read: {error}") from None
    for label in roles.ids if roles.time is None else (*roles.ids, roles.time):
        ours, theirs = frame.dtypes[label], future.dtypes[label]
        if dtype_family(ours) != dtype_family(theirs) or _rounded_by_joining(ours, theirs):
            raise TypeError(
                f"column {label!r} has type {theirs} in future_exog, but {ours} in x; convert one"
            )
    floats = dict.fromkeys(roles.exog, np.float64)
    parts = [
        frame.astype({roles.value: np.float64, **floats}).assign(**{_IS_FUTURE: False}),
        future.astype(floats).assign(**{_IS_FUTURE: True}),
    ]
    return dd.concat(parts)  # type: ignore[no-untyped-call]


def _rounded_by_joining(ours: Any, theirs: Any) -> bool:
    """Whether our integers would become floats, in which large ones cannot be told apart."""
    if ours.kind not in "iu":
        return False
    return np.result_type(*(f"{one.kind}{one.itemsize}" for one in (ours, theirs))).kind == "f"


def _time_type(given: Any, when_empty: Any, roles: Roles) -> object:
    """Return the type of the forecasts' stamps, which Dask needs before any data is read."""
    if given.kind in "iu" or (given.kind == "f" and roles.rules.every):
        return "Int64"  # a series with no result has nulls
    return when_empty if given.kind == "f" or when_empty.kind in "mM" else "datetime64[ns]"

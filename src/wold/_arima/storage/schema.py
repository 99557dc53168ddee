"""Formats 1 and 2, written out in full. The names, types, shapes and order here must never change.

Each name in the file stands beside the private field that holds it, so that a field can be renamed
without changing the format.

Format 2 can grow. Its header lists the optional arrays that the file has, and a reader refuses an
array or a key that it does not know. To save a new field of `FitArrays`, let it be None in a fit
that has no use for it, add a row to `optional_arrays`, and check its values in `checks.py`. A new
key of the header goes in `_OPTIONAL_KEYS`. Any other change needs a new version.
"""

from typing import Any, NamedTuple, Self

from wold._arima.seasons import periods_in, read_period
from wold._results.records import Record

MAGIC = b"\x89wold\r\n\x00"
VERSION = 2  # the newest

# The key in the file and the field of `Header`, in the order of the file.
_HEADER_KEYS = (
    ("series", "count"),
    ("widths", "widths"),
    ("state", "state_shape"),
    ("single", "single"),
    ("names", "names"),
    ("backend", "backend"),
    ("clock", "clock"),
    ("order", "order"),
    ("seasonal_order", "seasonal_order"),
    ("period", "period"),
    ("include_mean", "include_mean"),
    ("method", "method"),
    ("exog_names", "exog_names"),
    ("optional_arrays", "optional_arrays"),  # from format 2, as are the rest
    ("schedules", "schedules"),
    ("ids", "ids"),
)
# These are left out where the field is None.
_OPTIONAL_KEYS = frozenset({"clock", "optional_arrays", "schedules", "ids"})

GRIDS = "grids"  # the one array that belongs to the fit's `Dating` and not to its `FitArrays`


class UnknownContentError(Exception):
    """The file has something that a later version of wold added."""


class Header(Record):
    """The values of the JSON header. Those read from a file have not been checked yet."""

    version: int  # stands before the header
    count: int  # of series
    widths: list[int]  # of ar, ma, sar, sma and beta
    state_shape: list[int]  # of one series
    single: bool
    names: list[object] | None
    backend: str | None
    clock: Any  # None without time stamps
    order: Any
    seasonal_order: Any
    period: Any
    include_mean: bool | None
    method: str
    exog_names: Any
    optional_arrays: list[str] | None  # their names, in the order of the file
    schedules: Any  # of the clock; None if no grid has one
    ids: Any  # None unless the names came from id columns

    @classmethod
    def from_json(cls, values: dict[str, Any], version: int) -> Self:
        if version == 1:
            values = {k: v for k, v in values.items() if k not in _OPTIONAL_KEYS - {"clock"}}
        elif unknown := values.keys() - dict(_HEADER_KEYS):
            raise UnknownContentError(f"the setting {min(unknown)!r}")
        fields: dict[str, Any] = {
            field: values.get(key) if key in _OPTIONAL_KEYS else values[key]
            for key, field in _HEADER_KEYS
        }
        return cls(version=version, **fields)

    def to_json(self) -> dict[str, object]:
        return {
            key: getattr(self, field)
            for key, field in _HEADER_KEYS
            if key not in _OPTIONAL_KEYS or getattr(self, field) is not None
        }


class ArrayEntry(NamedTuple):
    name: str  # in docs/saving.md and in error messages
    field: str  # of `FitArrays`
    dtype: str
    shape: tuple[int, ...]


def array_schema(header: Header) -> list[ArrayEntry]:
    """Return the arrays that follow this header, in the order of the file."""
    p, q, P, Q, k = header.widths
    vectors, size = header.state_shape
    n = header.count
    # Format 1 has room for exactly one season, and no axis for it.
    seasons = 1 if header.version == 1 else len(periods_in(read_period(header.period)))
    by_season = (n,) if header.version == 1 else (n, seasons)
    entries = [
        ArrayEntry("ar", "ar", "<f8", (n, p)),
        ArrayEntry("beta", "beta", "<f8", (n, k)),
        ArrayEntry("correlations", "regression_correlations", "<f8", (n, 1 + k, 1 + k)),
        ArrayEntry("errors", "regression_stderr", "<f8", (n, 1 + k)),
        ArrayEntry("loglik", "loglik", "<f8", (n,)),
        ArrayEntry("ma", "ma", "<f8", (n, q)),
        ArrayEntry("mean", "mean", "<f8", (n,)),
        ArrayEntry("sar", "sar", "<f8", (*by_season, P)),
        ArrayEntry("sigma", "sigma", "<f8", (n,)),
        ArrayEntry("sma", "sma", "<f8", (*by_season, Q)),
        ArrayEntry("state", "state", "<f8", (n, vectors, size)),
        ArrayEntry("total", "sample_sum", "<f8", (n,)),
        ArrayEntry("nobs", "nobs", "<i8", (n,)),
        ArrayEntry("origin", "origin", "<i8", (n,)),
        ArrayEntry("status", "status", "<i4", (n,)),
        ArrayEntry("has_mean", "has_mean", "<i4", (n,)),
        ArrayEntry("orders", "orders", "<i4", (n, 3 + 3 * seasons)),
    ]
    if header.clock is not None:
        entries.append(ArrayEntry("grid", GRIDS, "<i8", (n, 6)))
    optional = {entry.name: entry for entry in optional_arrays(header)}
    names = header.optional_arrays or []
    if type(names) is not list or len(set(names)) < len(names):
        raise ValueError("the list of optional arrays is out of place")
    if unknown := [name for name in names if name not in optional]:
        raise UnknownContentError(f"the array {unknown[0]!r}")
    return entries + [optional[name] for name in names]


def optional_arrays(header: Header) -> list[ArrayEntry]:
    """Return the arrays that a file of format 2 may have. The field of an absent one is None."""
    n = header.count
    return [
        ArrayEntry("fingerprint", "fingerprint", "<u8", (n,)),
        ArrayEntry("boxcox", "boxcox", "<f8", (n,)),
    ]

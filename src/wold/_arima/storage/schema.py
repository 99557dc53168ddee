"""Format 1, written out in full. The names, types, shapes and order here must never change.

Each name in the file stands beside the private field that holds it, so that a field can be renamed
without changing the format.
"""

from typing import Any, NamedTuple, Self

from wold._results.records import Record

MAGIC = b"\x89wold\r\n\x00"
VERSION = 1

# The key in the file and the field of `Header`, in the order of the file.
_HEADER_KEYS = (
    ("series", "count"),
    ("widths", "widths"),
    ("state", "state_shape"),
    ("single", "single"),
    ("names", "names"),
    ("backend", "backend"),
    ("clock", "clock"),  # only in a file with time stamps
    ("order", "order"),
    ("seasonal_order", "seasonal_order"),
    ("period", "period"),
    ("include_mean", "include_mean"),
    ("method", "method"),
    ("exog_names", "exog_names"),
)

GRIDS = "grids"  # the one array that belongs to the fit's `Dating` and not to its `FitArrays`


class Header(Record):
    """The values of the JSON header. Those read from a file have not been checked yet."""

    count: int  # of series
    widths: list[int]  # of ar, ma, sar, sma and beta
    state_shape: list[int]  # of one series
    single: bool
    names: list[object] | None
    backend: str | None
    has_clock: bool
    clock: Any
    order: Any
    seasonal_order: Any
    period: Any
    include_mean: bool | None
    method: str
    exog_names: Any

    @classmethod
    def from_json(cls, values: dict[str, Any]) -> Self:
        with_clock: dict[str, Any] = {"clock": None, **values}
        fields = {field: with_clock[key] for key, field in _HEADER_KEYS}
        return cls(has_clock="clock" in values, **fields)

    def to_json(self) -> dict[str, object]:
        return {
            key: getattr(self, field)
            for key, field in _HEADER_KEYS
            if key != "clock" or self.has_clock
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
    entries = [
        ArrayEntry("ar", "ar", "<f8", (n, p)),
        ArrayEntry("beta", "beta", "<f8", (n, k)),
        ArrayEntry("correlations", "regression_correlations", "<f8", (n, 1 + k, 1 + k)),
        ArrayEntry("errors", "regression_stderr", "<f8", (n, 1 + k)),
        ArrayEntry("loglik", "loglik", "<f8", (n,)),
        ArrayEntry("ma", "ma", "<f8", (n, q)),
        ArrayEntry("mean", "mean", "<f8", (n,)),
        ArrayEntry("sar", "sar", "<f8", (n, P)),
        ArrayEntry("sigma", "sigma", "<f8", (n,)),
        ArrayEntry("sma", "sma", "<f8", (n, Q)),
        ArrayEntry("state", "state", "<f8", (n, vectors, size)),
        ArrayEntry("total", "sample_sum", "<f8", (n,)),
        ArrayEntry("nobs", "nobs", "<i8", (n,)),
        ArrayEntry("origin", "origin", "<i8", (n,)),
        ArrayEntry("status", "status", "<i4", (n,)),
        ArrayEntry("has_mean", "has_mean", "<i4", (n,)),
        ArrayEntry("orders", "orders", "<i4", (n, 6)),
    ]
    if header.has_clock:
        entries.append(ArrayEntry("grid", GRIDS, "<i8", (n, 6)))
    return entries

"""Saving and loading fits. docs/saving.md has the format, which must stay readable."""

import datetime
import json
import math
import os
import re
import struct
import zlib
from collections.abc import Hashable
from importlib import import_module
from importlib.util import find_spec
from io import BufferedReader
from pathlib import Path
from typing import Any

import numpy as np

from wold._arima.fit import ArimaFit
from wold._arima.order import (
    MOST_COEFFICIENTS,
    highest,
    read_order,
    read_period,
    read_seasonal_order,
)
from wold._arima.rows import AR, FACTORS, ORDER_COLUMNS, roots_beyond
from wold._base import files, limits
from wold._base.status import Status
from wold._binding import core
from wold._panel.time import grid, zones
from wold._panel.time.stamps import DTYPES, Clock
from wold._results.result import Labels

_MAGIC, _VERSION = b"\x89wold\r\n\x00", 1
_PREFIX = struct.Struct("<8sIQ")  # the magic, the version, and the length of the header
_CHECKSUM = struct.Struct("<I")
_DATETIME64 = re.compile(r"NaT|-?\d+(-\d\d){0,2}(T\d\d(:\d\d(:\d\d(\.\d{1,18})?)?)?)?")
_STAMPS: dict[str, Any] = {
    "datetime": datetime.datetime,
    "date": datetime.date,
    "time": datetime.time,
}


def save(fit: ArimaFit, path: str | os.PathLike[str]) -> None:
    rows, shared, labels = fit._rows, fit._shared, fit._labels
    header = {
        "series": len(fit),
        "widths": [rows[name].shape[1] for name in ("ar", "ma", "sar", "sma", "beta")],
        "state": rows["state"].shape[1:],
        "single": labels.single,
        "names": None if labels.names is None else list(map(_encode_name, labels.names)),
        "backend": labels.backend,
        **({"clock": shared["clock"]} if "clock" in shared else {}),
        "order": shared["order"],
        "seasonal_order": shared["seasonal_order"],
        "period": shared["period"],
        "include_mean": shared["include_mean"],
        "method": shared["method"],
        "exog_names": shared["exog_names"],
    }
    text = json.dumps(header, separators=(",", ":")).encode()
    parts: list[Any] = [_PREFIX.pack(_MAGIC, _VERSION, len(text)), text]
    parts += [
        np.ascontiguousarray(rows[name], dtype).reshape(-1) for name, dtype, _ in _layout(header)
    ]
    size = _PREFIX.size + len(text) + sum(part.nbytes for part in parts[2:]) + _CHECKSUM.size
    _check_sizes(f"{path} would have", size, len(text))
    checksum = 0
    with files.replacing(path) as file:
        for part in parts:
            file.write(part)
            checksum = zlib.crc32(part, checksum)
        file.write(_CHECKSUM.pack(checksum))


def load(path: str | os.PathLike[str]) -> ArimaFit:
    """Read a fit that `ArimaFit.save` wrote. Nothing in the file is executed.

    Raises
    ------
    ValueError
        If the file is not a saved fit, is truncated, damaged or too large, or is from a newer wold.

    Examples
    --------
    >>> import tempfile, wold
    >>> fit = wold.fit_arima(wold.Arima(ar=[0.6]).simulate((3, 200), rng=0), (1, 0, 0))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     fit.save(f"{folder}/fit.wold")
    ...     wold.load(f"{folder}/fit.wold")
    ArimaFit(order=(1, 0, 0), 3 series: 3 OK)
    """
    with Path(path).open("rb") as file:
        prefix = file.read(_PREFIX.size)
        if not prefix or not _MAGIC.startswith(prefix[: len(_MAGIC)]):
            raise ValueError(
                f"{path} is not a fit saved by wold" + ("" if prefix else ": it is empty")
            )
        damaged = f"{path} is truncated or damaged"
        if len(prefix) < _PREFIX.size:
            raise ValueError(f"{damaged}: it has only {len(prefix)} bytes")
        _, version, header_size = _PREFIX.unpack(prefix)
        if version > _VERSION:
            raise ValueError(
                f"{path} has format version {version}, and this wold reads up to {_VERSION}; "
                "install a newer wold"
            )
        size = os.fstat(file.fileno()).st_size  # 0 for a pipe
        _check_sizes(f"{path} has", size, 0)
        try:
            return _decode(*_read(file, prefix, header_size, size))
        except (
            ArithmeticError,
            AttributeError,
            LookupError,
            RecursionError,
            TypeError,
            ValueError,
        ) as error:
            raise ValueError(f"{damaged}: {error}") from None


def _read(
    file: BufferedReader, prefix: bytes, header_size: int, size: int
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the header and the arrays. Each size is checked before room is made for it."""
    _check_sizes("it has", size, header_size)
    _require(not size or header_size < size, "the length of its header")
    text = file.read(header_size)
    header = json.loads(text)
    layout = _layout(header)
    _require(all(type(n) is int and n >= 0 for *_, shape in layout for n in shape), "a size")
    claimed = len(prefix) + header_size + _CHECKSUM.size
    claimed += sum(math.prod(shape) * np.dtype(dtype).itemsize for _, dtype, shape in layout)
    if size and size != claimed:
        raise ValueError(f"it has {size:,} bytes, and its header calls for {claimed:,}")
    limits.require_room(f"loading {file.name}", claimed // 8)

    rows, checksum = {}, zlib.crc32(text, zlib.crc32(prefix))
    for name, dtype, shape in layout:
        array = np.empty(math.prod(shape), dtype)
        _require(file.readinto(array.data) == array.nbytes, "its end")
        checksum = zlib.crc32(array.data, checksum)
        rows[name] = array.astype(dtype[1:], copy=False).reshape(shape)
    if file.read(_CHECKSUM.size + 1) != _CHECKSUM.pack(checksum):
        raise ValueError("its checksum does not match")
    return header, rows


def _check_sizes(subject: str, size: int, header_size: int) -> None:
    if size > limits.FILE_BYTES:
        raise ValueError(
            f"{subject} {size:,} bytes, and the limit for a saved fit is {limits.FILE_BYTES:,}"
        )
    if header_size > limits.HEADER_BYTES:
        raise ValueError(
            f"{subject} a header of {header_size:,} bytes, with the series' names, and the limit "
            f"is {limits.HEADER_BYTES:,}"
        )


def _layout(header: dict[str, Any]) -> list[tuple[str, str, tuple[int, ...]]]:
    """Return the name, type and shape of each array, in the file's order."""
    p, q, P, Q, regressors = header["widths"]
    count = header["series"]
    height, size = header["state"]
    arrays = [
        ("ar", "<f8", (count, p)),
        ("beta", "<f8", (count, regressors)),
        ("correlations", "<f8", (count, 1 + regressors, 1 + regressors)),
        ("errors", "<f8", (count, 1 + regressors)),
        ("loglik", "<f8", (count,)),
        ("ma", "<f8", (count, q)),
        ("mean", "<f8", (count,)),
        ("sar", "<f8", (count, P)),
        ("sigma", "<f8", (count,)),
        ("sma", "<f8", (count, Q)),
        ("state", "<f8", (count, height, size)),
        ("total", "<f8", (count,)),
        ("nobs", "<i8", (count,)),
        ("origin", "<i8", (count,)),
        ("status", "<i4", (count,)),
        ("has_mean", "<i4", (count,)),
        ("orders", "<i4", (count, 6)),
    ]
    if "clock" in header:
        arrays.append(("grid", "<i8", (count, 6)))
    return arrays


def _decode(header: dict[str, Any], rows: dict[str, Any]) -> ArimaFit:
    names, exog_names = header["names"], header["exog_names"]
    labels = Labels(
        bool(header["single"]),
        None if names is None else tuple(map(_decode_name, names)),
        header["backend"],
    )
    shared = {
        "order": None if header["order"] is None else read_order(header["order"]),
        "seasonal_order": read_seasonal_order(header["seasonal_order"]),
        "period": header["period"],
        "include_mean": header["include_mean"],
        "method": header["method"],
        "exog_names": None if exog_names is None else tuple(map(str, exog_names)),
    }
    if "clock" in header:
        shared["clock"] = _decode_clock(header["clock"], rows)
    _check(labels, rows, shared, header["widths"])
    _check_estimates(rows)
    return ArimaFit._make(labels, rows, **shared)


def _check(labels: Labels, rows: dict[str, Any], shared: dict[str, Any], widths: list[int]) -> None:
    """The C code trusts these."""
    count, (p, q, P, Q, regressors) = len(rows["status"]), widths
    largest = MOST_COEFFICIENTS.values()
    _require(
        all(n <= most for n, most in zip(widths, largest, strict=True)), "a number of coefficients"
    )
    _require(count == 1 or not labels.single, "the number of series")
    _require(labels.names is None or len(labels.names) == count, "the number of names")
    _require(
        shared["exog_names"] is None or len(shared["exog_names"]) == regressors,
        "the regressors' names",
    )
    _require(shared["method"] in ("exact", "whittle"), "the method")
    _require(((rows["status"] >= 0) & (rows["status"] <= max(Status))).all(), "a status")
    orders, most = rows["orders"], [p, limits.DIFFERENCES, q, P, limits.SEASONAL_DIFFERENCES, Q]
    _require(((orders >= 0) & (orders <= most)).all(), "an order")
    if order := shared["order"]:
        given = [*map(highest, order), *(shared["seasonal_order"] or (0, 0, 0))[:3]]
        _require((orders == given).all(), "an order")
    top = orders.max(axis=0, initial=0).tolist()
    _, height, size = rows["state"].shape
    period = read_period(shared["period"], *top[3:])
    if order:
        _require(period == (shared["seasonal_order"] or (1,))[-1], "the period")
    _require(core.state_size(top, period) <= size < 2**20 and 3 <= height <= 3 + size, "the state")


def _check_estimates(rows: dict[str, Any]) -> None:
    """Refuse what no fit can give, so that a status with a result never stands beside NaN."""
    status = rows["status"]
    failed, fitted = status >= Status.TOO_SHORT, status < Status.CONSTANT
    for name, values in rows.items():
        _require(values.dtype.kind != "f" or np.isnan(values[failed]).all(), f"a value of {name}")
    for name, sign in FACTORS.items():
        coefficients = rows[name][~failed]
        past = (
            np.arange(coefficients.shape[1]) >= rows["orders"][~failed, ORDER_COLUMNS[name], None]
        )
        # Rounding scatters repeated MA roots far from the unit circle, so only bound their sums.
        sound = roots_beyond(coefficients, AR, 1) if sign == AR else abs(coefficients) < 1e40
        _require(sound.all() and not coefficients[past].any(), f"a value of {name}")
    for name in "mean", "beta", "sigma":
        _require(np.isfinite(rows[name][fitted]).all(), f"a value of {name}")
    loglik = rows["loglik"][~failed]
    _require(np.where(fitted[~failed], abs(loglik) < 1e300, loglik == np.inf).all(), "a likelihood")
    _require(not ((rows["sigma"] < 0).any() or (rows["errors"] < 0).any()), "a standard deviation")
    _require(not (abs(rows["correlations"]) > 1.001).any(), "a correlation")
    _require(((rows["nobs"] >= fitted) & (rows["nobs"] < 2**53)).all(), "a number of values")
    _require(((rows["origin"] >= -1) & (rows["origin"] < 2**62)).all(), "an origin")


def _decode_clock(fields: Any, rows: dict[str, Any]) -> Clock:
    dtype, zone = fields
    _require(dtype in DTYPES, "the type of the time stamps")
    clock = Clock(dtype, zone)
    if zone is not None:
        _require(isinstance(zone, str) and clock.kind == "M" and clock.day > 1, "the time zone")
        zones.find(zone)
    _require(grid.are_valid(rows["grid"], clock), "a grid of time stamps")
    return clock


def _require(condition: Any, what: str) -> None:
    if not condition:
        raise ValueError(f"{what} is out of place")


def _encode_name(name: Any) -> Any:
    if getattr(name, "nanosecond", 0):  # a pandas stamp, with more than a datetime holds
        return {"nanoseconds": name.isoformat()}
    if isinstance(name, np.datetime64):
        return {"datetime64": str(name)}
    if isinstance(name, np.generic) and name.dtype.kind not in "mM":
        name = name.item()
    if name is None or isinstance(name, (str, int, float)):
        return name
    if isinstance(name, tuple):
        return list(map(_encode_name, name))
    for tag, kind in _STAMPS.items():
        if isinstance(name, kind):
            return {tag: name.isoformat()}
    raise TypeError(
        f"the series name {name!r} cannot be saved: names must be text, numbers, dates or tuples "
        "of those. Rename the series with Panel(x, names=...)"
    )


def _decode_name(name: Any) -> Hashable:
    if isinstance(name, dict):
        ((tag, text),) = name.items()
        if tag in _STAMPS:
            name = _STAMPS[tag].fromisoformat(text)
        elif tag == "nanoseconds" and find_spec("pandas"):
            datetime.datetime.fromisoformat(text)  # pandas would guess at anything else
            name = import_module("pandas").Timestamp(text)
        else:
            _require(tag == "nanoseconds" or _DATETIME64.fullmatch(text), "a name")
            name = np.datetime64(text)
    decoded: Hashable = tuple(map(_decode_name, name)) if isinstance(name, list) else name
    return decoded

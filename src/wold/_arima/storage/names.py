"""Series names and id columns as JSON. A name that JSON has no type for is ``{tag: text}``."""

import datetime
import re
from collections.abc import Callable, Hashable
from decimal import Decimal
from importlib import import_module
from importlib.util import find_spec
from typing import Any
from uuid import UUID

import numpy as np

from wold._arima.storage.checks import require
from wold._panel.id_columns import IdColumn

_DATETIME64 = re.compile(r"NaT|-?\d+(-\d\d){0,2}(T\d\d(:\d\d(:\d\d(\.\d{1,18})?)?)?)?")
_TAGGED_TYPES: dict[str, Any] = {
    "datetime": datetime.datetime,
    "date": datetime.date,
    "time": datetime.time,
}
# The type, how it is written, and how it is read.
_TEXT_TYPES: dict[str, tuple[type, Callable[[Any], str], Callable[[str], Any]]] = {
    "uuid": (UUID, str, UUID),
    "decimal": (Decimal, str, Decimal),
    "bytes": (bytes, bytes.hex, bytes.fromhex),
}


def encode_ids(ids: tuple[IdColumn, ...]) -> list[object] | None:
    try:
        return [encode_name(tuple(one)) for one in ids] or None
    except TypeError:  # the names can be saved without their columns' labels and categories
        return None


def decode_ids(ids: Any, names: tuple[Any, ...] | None) -> tuple[IdColumn, ...]:
    if ids is None:
        return ()
    decoded: Any = decode_name(ids)
    columns = tuple(IdColumn(*one) for one in decoded)
    typed = all(type(one.dtype) is str and type(one.parameters) is tuple for one in columns)
    require(columns and typed and names is not None, "an id column")
    if len(columns) > 1:
        require(all(type(n) is tuple and len(n) == len(columns) for n in names or ()), "a name")
    return columns


def encode_name(name: Any) -> object:
    if getattr(name, "nanosecond", 0):  # a pandas stamp that is finer than a datetime
        return {"nanoseconds": name.isoformat()}
    if isinstance(name, np.datetime64):
        return {"datetime64": str(name)}
    if isinstance(name, np.generic) and name.dtype.kind not in "mM":
        name = name.item()
    if name is None or isinstance(name, (str, int, float)):
        return name
    if isinstance(name, tuple):
        return list(map(encode_name, name))
    for tag, kind in _TAGGED_TYPES.items():
        if isinstance(name, kind):
            return {tag: name.isoformat()}
    for tag, (kind, write, _) in _TEXT_TYPES.items():
        if isinstance(name, kind):
            return {tag: write(name)}
    raise TypeError(
        f"the series name {name!r} cannot be saved: names must be text, numbers, dates, UUIDs or "
        "tuples of those. Rename the series with Panel(x, names=...)"
    )


def decode_name(name: Any) -> Hashable:
    if isinstance(name, dict):
        ((tag, text),) = name.items()
        if tag in _TAGGED_TYPES:
            name = _TAGGED_TYPES[tag].fromisoformat(text)
        elif tag in _TEXT_TYPES:
            require(isinstance(text, str), "a name")
            name = _TEXT_TYPES[tag][2](text)
            hash(name)  # raises for a signalling NaN
        elif tag == "nanoseconds" and find_spec("pandas"):
            datetime.datetime.fromisoformat(text)  # raises for text at which pandas would guess
            name = import_module("pandas").Timestamp(text)
        else:
            require(tag == "nanoseconds" or _DATETIME64.fullmatch(text), "a name")
            name = np.datetime64(text)
    decoded: Hashable = tuple(map(decode_name, name)) if isinstance(name, list) else name
    return decoded

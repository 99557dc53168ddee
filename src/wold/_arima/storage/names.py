"""Series names as JSON. A name that JSON has no type for becomes ``{tag: ISO 8601 text}``."""

import datetime
import re
from collections.abc import Hashable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from wold._arima.storage.checks import require

_DATETIME64 = re.compile(r"NaT|-?\d+(-\d\d){0,2}(T\d\d(:\d\d(:\d\d(\.\d{1,18})?)?)?)?")
_TAGGED_TYPES: dict[str, Any] = {
    "datetime": datetime.datetime,
    "date": datetime.date,
    "time": datetime.time,
}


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
    raise TypeError(
        f"the series name {name!r} cannot be saved: names must be text, numbers, dates or tuples "
        "of those. Rename the series with Panel(x, names=...)"
    )


def decode_name(name: Any) -> Hashable:
    if isinstance(name, dict):
        ((tag, text),) = name.items()
        if tag in _TAGGED_TYPES:
            name = _TAGGED_TYPES[tag].fromisoformat(text)
        elif tag == "nanoseconds" and find_spec("pandas"):
            datetime.datetime.fromisoformat(text)  # raises for text at which pandas would guess
            name = import_module("pandas").Timestamp(text)
        else:
            require(tag == "nanoseconds" or _DATETIME64.fullmatch(text), "a name")
            name = np.datetime64(text)
    decoded: Hashable = tuple(map(decode_name, name)) if isinstance(name, list) else name
    return decoded

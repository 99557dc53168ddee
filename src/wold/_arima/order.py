"""The orders of a model."""

import reprlib
from typing import Any

from wold import _arguments, _core

# An evaluation costs q^3. The information matrix needs an autoregression of order p + q.
LARGEST = {"ar": _core.LARGEST_ORDER - 100, "d": 20, "ma": 100}


def read_order(order: Any) -> tuple[int, int, int]:
    try:
        if isinstance(order, (str, bytes, set, frozenset, dict)):
            raise TypeError
        p, d, q = order
    except (TypeError, ValueError) as error:
        message = f"order must be (p, d, q), such as (2, 0, 1), but is {reprlib.repr(order)}"
        raise (TypeError if isinstance(error, TypeError) else ValueError)(message) from None
    return (
        _arguments.integer("p in order", p, most=LARGEST["ar"]),
        _arguments.integer("d in order", d, most=LARGEST["d"]),
        _arguments.integer("q in order", q, most=LARGEST["ma"]),
    )


def name_of(order: tuple[int, int, int]) -> str:
    return "ARIMA({},{},{})".format(*order)

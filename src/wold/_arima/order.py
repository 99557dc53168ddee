"""The orders of a model."""

import reprlib
from typing import Any

from wold import _arguments, _core

LARGEST_D = 20


def read_order(order: Any) -> tuple[int, int, int]:
    try:
        if isinstance(order, (str, bytes, set, frozenset, dict)):
            raise TypeError
        p, d, q = order
    except (TypeError, ValueError) as error:
        message = f"order must be (p, d, q), such as (2, 0, 1), but is {reprlib.repr(order)}"
        raise (TypeError if isinstance(error, TypeError) else ValueError)(message) from None
    return (
        _arguments.integer("p in order", p, most=_core.LARGEST_ORDER),
        _arguments.integer("d in order", d, most=LARGEST_D),
        _arguments.integer("q in order", q, most=_core.LARGEST_ORDER),
    )


def name_of(order: tuple[int, int, int]) -> str:
    return "ARIMA({},{},{})".format(*order)

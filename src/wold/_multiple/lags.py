"""Which coefficients a model has: its lags, and those held at zero or tied together."""

import reprlib
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from wold._base import arguments, limits
from wold._base.errors import ArgumentError
from wold._base.types import Floats, Integers

Lags: TypeAlias = tuple[int, ...]


def read_lags(name: str, lags: Any, most: int) -> Lags:
    """Read an order or a list of lags, which keeps the order in which it was given."""
    if type(lags) is int or not isinstance(lags, Iterable) or getattr(lags, "ndim", 1) == 0:
        return tuple(range(1, arguments.integer(name, lags, most=most) + 1))
    if isinstance(lags, (str, bytes, set, frozenset, dict)):
        raise TypeError(f"{name} must be an order or a list of lags, but is {reprlib.repr(lags)}")
    given = tuple(arguments.integer(f"each lag of {name}", lag, 1, most) for lag in lags)
    if len(set(given)) < len(given):
        raise ArgumentError(name, f"must not repeat a lag, but is {reprlib.repr(given)}")
    return given


def check_size(q: int, highest: int, most: int) -> None:
    """Finding a model's roots costs the cube of this product."""
    arguments.integer("the number of series times the highest lag", q * max(highest, 1), 1, most)


def is_full(lags: Lags) -> bool:
    """Whether increasing lags leave none out."""
    return not lags or lags[-1] == len(lags)


def name_of(lags: Lags) -> str:
    return str(len(lags)) if is_full(lags) else reprlib.repr(list(lags))


def read_pattern(pattern: Any, lags: Lags, q: int) -> Integers:
    """Return matrices by increasing lag, with the parameters renumbered 1, 2, ..."""
    shape = len(lags), q, q
    try:
        array = np.asarray(pattern)
    except ValueError:
        raise ValueError(f"pattern must have shape {shape}, but is ragged") from None
    if array.dtype.kind == "b":
        raise TypeError(
            "pattern must hold integers, since equal numbers share one coefficient; for a mask of "
            "free coefficients use mask * np.arange(1, mask.size + 1).reshape(mask.shape)"
        )
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"pattern must hold integers, but holds {array.dtype}")
    if array.shape != shape and (array.size or lags):
        raise ValueError(
            f"pattern must have shape {shape}, a {q} x {q} matrix for each of the lags, but has "
            f"shape {array.shape}"
        )
    if array.min(initial=0) < 0:
        raise ValueError(f"pattern must hold 0 or positive numbers, but holds {array.min()}")
    entries = int(np.count_nonzero(array))
    arguments.integer("the number of nonzero entries in pattern", entries, most=limits.VAR_SIZE)
    slots = np.searchsorted(np.unique(array[array > 0]), array, side="right").reshape(shape)
    return slots[sorted(range(len(lags)), key=lags.__getitem__)].astype(np.int64)


class Ties(NamedTuple):
    """The linear map from parameters to the coefficients of the standardised series.

    The arrays have an item for each coefficient that is not held at zero, by parameter.
    """

    slots: Integers  # (lags, q, q): each coefficient's parameter from 1, or 0
    equation: Integers
    regressor: Integers  # q * (position of the lag) + variable
    parameter: Integers
    weight: Floats  # a tie holds in the user's units, so it is a ratio in standard ones
    starts: Integers  # for each parameter, its first item
    units: Floats  # for each parameter, what takes it back to the user's units

    @classmethod
    def of(cls, slots: Integers, unit: Floats) -> "Ties":
        order = np.argsort(slots, axis=None, kind="stable")[np.count_nonzero(slots == 0) :]
        lag, equation, variable = np.unravel_index(order, slots.shape)
        parameter = slots.ravel()[order] - 1
        starts = np.flatnonzero(np.diff(parameter, prepend=-1))
        ratio = unit[variable] / unit[equation]
        largest = np.maximum.reduceat(ratio, starts)
        regressor, weight = lag * len(unit) + variable, ratio / largest[parameter]
        return cls(slots, equation, regressor, parameter, weight, starts, 1 / largest)

    def expand(self, params: Floats) -> Floats:
        """Return the coefficients, by equation and regressor."""
        count, q, _ = self.slots.shape
        coefficients = np.zeros((q, count * q))
        coefficients[self.equation, self.regressor] = self.weight * params[self.parameter]
        return coefficients

    def gradient(self, by_coefficient: Floats) -> Floats:
        terms = self.weight * by_coefficient[self.equation, self.regressor]
        return np.add.reduceat(terms, self.starts)

    def information(self, precision: Floats, gram: Floats) -> Floats:
        """Return the Kronecker product of the two, as a form in the parameters."""
        terms = gram[np.ix_(self.regressor, self.regressor)]
        terms *= precision[np.ix_(self.equation, self.equation)]
        return self.form(terms)

    def form(self, by_item: Floats) -> Floats:
        """Turn a quadratic form in the items into one in the parameters."""
        if len(self.starts) == len(self.weight):
            return by_item
        rows = np.add.reduceat(by_item * self.weight[:, None], self.starts, axis=0)
        return np.add.reduceat(rows * self.weight, self.starts, axis=1)

"""The frequencies at which rows of parameters are evaluated, and means over them."""

from collections.abc import Iterable
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._base.types import Floats, Integers
from wold.whittle._model import Model
from wold.whittle._spectra import Circle


class Grid:
    """Frequencies in (0, 1/2] for every row, with the weights that take a mean over them."""

    calls_are_costly = False  # whether it pays to evaluate ahead, in order to make fewer calls
    _circle: Circle | None = None

    def __init__(self, freq: Floats, weights: Floats, dimension: int) -> None:
        self.freq, self.weights, self.dimension = freq, weights, dimension
        self.cell_weights, self.mean_trace = weights, weights
        self.identity = np.ones(freq.shape[-1])
        if dimension > 1:
            self.cell_weights = np.repeat(weights / dimension, dimension**2)
            self.identity = np.tile(np.eye(dimension).ravel(), freq.size)
            self.mean_trace = self.cell_weights * self.identity  # per series

    @staticmethod
    def fourier(n: int, dimension: int) -> "Grid":
        """The n - 1 nonzero Fourier frequencies, each but 1/2 standing for its mirror image too."""
        freq, weights = _fourier(np.array([n]))
        return Grid(freq[0], weights[0], dimension)

    @staticmethod
    def of_lengths(n: Integers, dimension: int, model: Model) -> "Grid":
        """The same for a row of each of these lengths, which do not decrease."""
        if n[0] == n[-1]:
            return Grid.fourier(int(n[0]), dimension)
        freq, weights = _fourier(n)
        return _RaggedGrid(n, freq, weights, Circle.at(freq) if model.ready else None)

    def __getitem__(self, rows: NDArray[Any]) -> "Grid":
        return self

    def evaluate(self, model: Model, variants: Floats) -> Iterable[NDArray[Any]]:
        """Return the spectra for each variant of the parameters, (variants, rows, parameters)."""
        if model.ready is None:
            return (model(self.freq, params) for params in variants)
        circle = self._circle = self._circle or Circle.at(self.freq)
        return (model.ready._evaluate(circle, params) for params in variants)

    def total(self, values: Floats, weights: Floats) -> Floats:
        """Sum the last axis of (rows, ...) with one of this grid's sets of weights."""
        return values @ weights


class _RaggedGrid(Grid):
    """The Fourier frequencies of series of several lengths, so that they can step together.

    Each array has a first axis of rows. A short row repeats its last frequency with a weight of 0,
    so neither its means nor its extremes depend on the other rows.
    """

    def __init__(self, n: Integers, freq: Floats, weights: Floats, circle: Circle | None) -> None:
        super().__init__(freq, weights, 1)
        self._n, self._circle, self.calls_are_costly = n, circle, circle is None

    def __getitem__(self, rows: NDArray[Any]) -> "Grid":
        positions = np.arange(len(self._n))[rows]
        if len(positions) == len(self._n):  # rows are only ever dropped, never reordered
            return self
        circle = self._circle and Circle(self._circle.z[rows], self._circle.chord[rows])
        return _RaggedGrid(self._n[rows], self.freq[rows], self.weights[rows], circle)

    def evaluate(self, model: Model, variants: Floats) -> Iterable[NDArray[Any]]:
        if model.ready is not None:
            return super().evaluate(model, variants)
        # A user's spectrum takes one set of frequencies, so each length needs a call of its own.
        # All the variants share that call, whose cost is mostly overhead.
        count, rows, size = variants.shape
        params = variants.swapaxes(0, 1).reshape(rows * count, size)
        values = np.empty((rows * count, self.freq.shape[1]))
        for first, end, freq in self._groups:
            part = slice(first * count, end * count)
            values[part, : len(freq)] = model(freq, params[part])
        by_row = values.reshape(rows, count, self.freq.shape[1])
        last = by_row[np.arange(rows), :, self._n // 2 - 1]
        np.copyto(by_row, last[:, :, None], where=self.weights[:, None] == 0)
        return by_row.swapaxes(0, 1)

    def total(self, values: Floats, weights: Floats) -> Floats:
        sums: Floats = np.einsum("r...c,rc->r...", values, weights)
        return sums

    @cached_property
    def _groups(self) -> list[tuple[int, int, Floats]]:
        """The first row of each length, the row after its last, and its frequencies."""
        n = self._n.tolist()
        edges = [*np.flatnonzero(np.diff(self._n, prepend=0)).tolist(), len(n)]
        return [(first, end, self.freq[first, : n[first] // 2]) for first, end in pairwise(edges)]


def harmonics(n: Integers) -> Integers:
    """Return the k of the frequencies k / n in a grid's rows."""
    return np.minimum(np.arange(1, n.max() // 2 + 1), n[:, None] // 2)


def _fourier(n: Integers) -> tuple[Floats, Floats]:
    lengths, k = n[:, None], harmonics(n)
    copies = np.clip(lengths + 1 - 2 * np.arange(1, k.shape[1] + 1), 0, 2)
    return k / lengths, copies / np.maximum(lengths - 1, 1)

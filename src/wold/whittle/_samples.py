"""Series as periodograms, in chunks of one length that are worked on together."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._base import threads
from wold._base.leakage import report_with_leakage
from wold._base.progress import counting
from wold._base.status import Status
from wold._base.types import Floats, Integers
from wold._panel import Panel
from wold._panel.buffer import spans
from wold._results.base import Labels
from wold._second_order.ordinates import ordinates
from wold._second_order.products import lag_products
from wold.whittle._grid import Grid, harmonics
from wold.whittle._model import Model
from wold.whittle._objective import Point, probe

_CHUNK_VALUES = 1 << 16  # enough to hide Python's overhead, and few enough for the cache
# Values between 2^-300 and 2^300 have a periodogram that neither overflows nor underflows.
_SAFE_EXPONENT = 300
_FIRST_TAPER = 0.1


class Chunk(NamedTuple):
    positions: NDArray[np.intp]  # of its series in the batch
    n: Integers
    start: Point
    power: NDArray[Any]  # shaped as the spectrum's values
    log_unit: Floats  # add it to the log of the objective, to undo the rescaling
    taper: float
    further_tapered: NDArray[Any] | None  # a second `power`, which shows leakage in the first


class Samples:
    """What a spectrum is fitted to: each series of a panel, or for matrices the whole of it."""

    def __init__(
        self,
        panel: Panel,
        model: Model,
        start: Floats,
        name: str,
        workers: int,
        taper: float = 0.0,
        *,
        check_leakage: bool = False,
    ) -> None:
        self._model, self._name, self._tapers = model, name, [taper]
        further = max(_FIRST_TAPER, 2 * taper)
        if check_leakage and further <= 0.5:
            self._tapers.append(further)
        self._threads = threads.count_threads(workers)
        first, end = spans(panel)
        freq = Grid.fourier(int((end - first).max(initial=2)), 1).freq
        usable = start[np.isfinite(start).all(axis=1)]
        with np.errstate(all="ignore"):
            shared = name if len(start) == 1 else None
            dimension = probe(model, freq, usable[:1], shared) if len(usable) else None
        self.dimension = dimension or 1
        if dimension is None:
            self._read_each(panel, workers)
        else:
            self._read_together(panel, len(start))
        self.leaked = np.zeros(len(self.n), np.bool_)
        self.start = np.broadcast_to(start, (len(self.n), start.shape[1]))
        self._fewest = 2 * (int(model.free.sum()) // self.dimension + 1)
        self.status[(self.status <= Status.CONSTANT) & (self.n < self._fewest)] = Status.TOO_SHORT
        unusable = ~np.isfinite(self.start).all(axis=1)
        self.status[(self.status <= Status.CONSTANT) & unusable] = Status.NON_FINITE

    def run(self, job: Callable[[Chunk], None], progress: bool) -> None:
        """Call `job` on chunks that hold every series with status OK."""

        def work(positions: NDArray[np.intp]) -> int:
            with np.errstate(all="ignore"):
                chunk = self._chunk(positions)
                if chunk.positions.size:
                    job(chunk)
            return positions.size

        chunks = _chunks(self.n, self.status == Status.OK)
        with counting(len(self.n), int(np.count_nonzero(self.status)), progress) as advance:
            for count in _map(work, chunks, self._threads):
                advance(count)

    def report(self, unconverged: str) -> None:
        details = {
            Status.TOO_SHORT: f"this spectrum needs at least {self._fewest}",
            Status.NON_FINITE: f"or else the spectrum is not finite and positive at {self._name}",
            Status.NOT_CONVERGED: unconverged,
        }
        single, names = self.labels.single, self.labels.names
        remedy = f"pass taper={self._tapers[-1]:g} or more, or difference the series"
        report_with_leakage(
            self.status,
            self.leaked,
            remedy,
            single=single,
            names=names,
            details=details,
            explain_time=self._explain,
        )

    def _read_each(self, panel: Panel, workers: int) -> None:
        self.labels, self._explain = Labels.of(panel), panel._explain_time
        panel, exponents = _within_range(panel)
        found = [ordinates(panel, taper=taper, workers=workers) for taper in self._tapers]
        self._powers: list[NDArray[Any]] = [each.power for each in found]
        _, self._starts, self.n, self.status = found[0]
        constant = lag_products(panel, 0, workers).status == Status.CONSTANT  # up to rounding
        self.status[constant & (self.status == Status.OK)] = Status.CONSTANT
        self._log_unit = np.log(4) * exponents

    def _read_together(self, panel: Panel, starts: int) -> None:
        from wold._multiple.series import read_multiple, transform  # noqa: PLC0415 (seldom needed)

        q = self.dimension
        if len(panel) != q:
            raise ValueError(
                f"spectrum returns {q} by {q} matrices, so x must hold {q} series, but it holds "
                f"{len(panel)}; if time runs down its rows, pass axis=0"
            )
        if starts > 1:
            raise ValueError(f"a matrix spectrum gives one fit, so {self._name} must be one row")
        series = read_multiple(panel, -1)
        transforms = [transform(series, taper) for taper in self._tapers]
        with np.errstate(all="ignore"):
            self._powers = [sums[:, :, None] * sums[:, None, :].conj() for sums in transforms]
        self.labels, self._explain = Labels(True, None, panel._backend), panel._explain_time
        self.n, self.status = np.array([series.values.shape[1]]), np.zeros(1, np.int32)
        self._starts, self._log_unit = np.zeros(1, np.int64), np.zeros(1)

    def _chunk(self, positions: NDArray[np.intp]) -> Chunk:
        n = self.n[positions]
        start = Point(
            self._model, Grid.of_lengths(n, self.dimension, self._model), self.start[positions]
        )
        places = self._starts[positions, None] + harmonics(n)
        usable = np.isfinite(start.objective(self._powers[0][places]))
        self.status[positions[~usable]] = Status.NON_FINITE
        positions = positions[usable]
        power, *further = (power[places[usable]] for power in self._powers)
        return Chunk(
            positions,
            n[usable],
            start[usable],
            power,
            self._log_unit[positions],
            self._tapers[0],
            further[0] if further else None,
        )


def _chunks(n: Integers, chosen: NDArray[np.bool_]) -> list[NDArray[np.intp]]:
    """Group the chosen series by increasing length, so that padding them wastes little."""
    positions = np.flatnonzero(chosen)
    positions = positions[np.argsort(n[positions], kind="stable")]
    chunks = []
    while positions.size:
        lengths = n[positions[: _CHUNK_VALUES // n[positions[0]] + 1]]
        padded = lengths * np.arange(1, len(lengths) + 1)
        count = max(1, int(np.count_nonzero(padded <= _CHUNK_VALUES)))
        chunks.append(positions[:count])
        positions = positions[count:]
    return chunks


def _within_range(panel: Panel) -> tuple[Panel, NDArray[np.intc]]:
    """Divide huge and tiny series by powers of two, and return the exponents."""
    filled, largest = np.diff(panel.offsets) > 0, np.zeros(len(panel))
    starts = panel.offsets[:-1][filled]
    high, low = (extreme.reduceat(panel.values, starts) for extreme in (np.fmax, np.fmin))
    largest[filled] = np.maximum(high, -low)
    exponents = np.frexp(np.where(np.isfinite(largest), largest, 0))[1]
    exponents[np.abs(exponents) <= _SAFE_EXPONENT] = 0
    if exponents.any():
        with np.errstate(under="ignore"):
            values = np.ldexp(panel.values, -np.repeat(exponents, np.diff(panel.offsets)))
        panel = panel._refilled(values)
    return panel, exponents


def _map(
    work: Callable[[NDArray[np.intp]], int], chunks: list[NDArray[np.intp]], threads: int
) -> Iterator[int]:
    if min(threads, len(chunks)) <= 1:
        yield from map(work, chunks)
        return
    from concurrent import futures  # noqa: PLC0415 (slow to import)

    with futures.ThreadPoolExecutor(threads, thread_name_prefix="wold") as pool:
        yield from pool.map(work, chunks)  # on an error this cancels the chunks not yet begun

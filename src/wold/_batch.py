"""Runs a task over a batch: threads, progress and Ctrl-C."""

import os
import sys
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from wold import _arguments, _core, _limits
from wold._panel import Panel
from wold._types import Codes, Integers

_CHUNKS_PER_WORKER = 200  # enough that the threads finish together
_SECONDS_BETWEEN_LOOKS = 0.1


def series_of(panel: Panel) -> _core.Series:
    return _core.Series(panel.values, panel.offsets)


def spans(panel: Panel) -> tuple[Integers, Integers]:
    """Return where each series' first value is, and where its padding at the end begins."""
    first, end = np.empty((2, len(panel)), np.int64)
    series_of(panel).trim(first, end)
    return first, end


def initial_status(panel: Panel) -> Codes:
    """Return a status for each series that a task may overwrite: OK, or what the panel knows."""
    known = panel._status
    return np.zeros(len(panel), np.int32) if known is None else known.copy()


def run(task: _core.Task, workers: int = 1, progress: bool = False) -> None:
    """Run `task` on every series. No thread starts unless `workers` asks for more than one."""
    threads = min(count_threads(workers), len(task))
    bar = ProgressBar(len(task)) if _arguments.flag("progress", progress) else None
    try:
        if threads > 1:
            _run_in_threads(task, threads, bar)
        elif bar is None:
            _core.Worker().run(task, 0, len(task))
        else:
            worker = _core.Worker()
            for start, stop in _chunks(len(task), 1):
                worker.run(task, start, stop)
                bar.show(stop)
    finally:
        if bar is not None:
            bar.close()


@contextmanager
def counting(total: int, done: int, progress: bool) -> Iterator[Callable[[int], None]]:
    """For work done in Python: yield a function that takes how many more series are finished."""
    if not _arguments.flag("progress", progress):
        yield lambda count: None
        return
    bar = ProgressBar(total)
    try:
        bar.advance(done)
        yield bar.advance
    finally:
        bar.close()


def count_threads(workers: int) -> int:
    workers = _arguments.integer("workers", workers, least=-sys.maxsize)
    if workers == -1:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if workers < 1:
        raise ValueError(f"workers must be positive, or -1 for every core, but is {workers}")
    if workers > _limits.WORKERS:
        raise ValueError(f"workers must be at most {_limits.WORKERS:,}, but is {workers}")
    return workers


def _chunks(count: int, threads: int) -> list[tuple[int, int]]:
    size = max(1, count // (threads * _CHUNKS_PER_WORKER))
    return [(start, min(start + size, count)) for start in range(0, count, size)]


def _run_in_threads(task: _core.Task, threads: int, bar: "ProgressBar | None") -> None:
    from concurrent import futures  # noqa: PLC0415 (slow to import)

    waiting = deque(_chunks(len(task), threads))
    finished: list[int] = []

    def drain(worker: _core.Worker) -> None:
        while True:
            try:
                start, stop = waiting.popleft()
            except IndexError:
                return
            worker.run(task, start, stop)
            finished.append(stop - start)

    team = [_core.Worker() for _ in range(threads)]
    with futures.ThreadPoolExecutor(threads, thread_name_prefix="wold") as pool:
        try:
            running = {pool.submit(drain, worker) for worker in team}
            while running:
                done, running = futures.wait(
                    running, _SECONDS_BETWEEN_LOOKS, futures.FIRST_EXCEPTION
                )
                for future in done:
                    future.result()
                if bar is not None:
                    bar.show(sum(finished))
        finally:
            waiting.clear()
            for worker in team:
                worker.cancel()


class ProgressBar:
    """One line on standard error, rewritten in place."""

    _WIDTH = 30

    def __init__(self, total: int) -> None:
        self._total, self._done = total, 0
        self._began = self._drawn = time.monotonic()
        self._draw("")

    def show(self, done: int) -> None:
        self._done = done
        if time.monotonic() - self._drawn >= _SECONDS_BETWEEN_LOOKS:
            self._draw("")

    def advance(self, count: int) -> None:
        self.show(self._done + count)

    def close(self) -> None:
        self._draw("\n")

    def _draw(self, end: str) -> None:
        self._drawn = time.monotonic()
        filled = self._WIDTH * self._done // self._total if self._total else self._WIDTH
        bar = f"[{'#' * filled:<{self._WIDTH}}]"
        count = f"{self._done:,}/{self._total:,} series, {self._drawn - self._began:.1f} s"
        print(f"\r{bar} {count}", end=end, file=sys.stderr, flush=True)

"""The progress bar."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from wold._base import arguments

SECONDS_BETWEEN_DRAWS = 0.1


@contextmanager
def counting(total: int, done: int, progress: bool) -> Iterator[Callable[[int], None]]:
    """For work done in Python: yield a function that takes how many more series are finished."""
    if not arguments.flag("progress", progress):
        yield lambda count: None
        return
    bar = ProgressBar(total)
    try:
        bar.advance(done)
        yield bar.advance
    finally:
        bar.close()


class ProgressBar:
    """One line on standard error, rewritten in place."""

    _WIDTH = 30

    def __init__(self, total: int) -> None:
        self._total, self._done = total, 0
        self._began = self._drawn = time.monotonic()
        self._draw("")

    def show(self, done: int) -> None:
        self._done = done
        if time.monotonic() - self._drawn >= SECONDS_BETWEEN_DRAWS:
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

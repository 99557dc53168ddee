"""Runs a task over a batch, on one thread or several, until it ends or is interrupted."""

import os
import sys
from collections import deque

from wold._base import arguments, limits
from wold._base.progress import SECONDS_BETWEEN_DRAWS, ProgressBar
from wold._binding import core

_CHUNKS_PER_WORKER = 200  # enough that the threads finish together


def run(task: core.Task, workers: int = 1, progress: bool = False) -> None:
    """Run `task` on every series. No thread starts unless `workers` asks for more than one."""
    threads = min(count_threads(workers), len(task))
    bar = ProgressBar(len(task)) if arguments.flag("progress", progress) else None
    try:
        if threads > 1:
            _run_in_threads(task, threads, bar)
        elif bar is None:
            core.Worker().run(task, 0, len(task))
        else:
            worker = core.Worker()
            for start, stop in _chunks(len(task), 1):
                worker.run(task, start, stop)
                bar.show(stop)
    finally:
        if bar is not None:
            bar.close()


def count_threads(workers: int) -> int:
    workers = arguments.integer("workers", workers, least=-sys.maxsize)
    if workers == -1:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if workers < 1:
        raise ValueError(f"workers must be positive, or -1 for every core, but is {workers}")
    if workers > limits.WORKERS:
        raise ValueError(f"workers must be at most {limits.WORKERS:,}, but is {workers}")
    return workers


def _chunks(count: int, threads: int) -> list[tuple[int, int]]:
    size = max(1, count // (threads * _CHUNKS_PER_WORKER))
    return [(start, min(start + size, count)) for start in range(0, count, size)]


def _run_in_threads(task: core.Task, threads: int, bar: ProgressBar | None) -> None:
    from concurrent import futures  # noqa: PLC0415 (slow to import)

    waiting = deque(_chunks(len(task), threads))
    finished: list[int] = []

    def drain(worker: core.Worker) -> None:
        while True:
            try:
                start, stop = waiting.popleft()
            except IndexError:
                return
            worker.run(task, start, stop)
            finished.append(stop - start)

    team = [core.Worker() for _ in range(threads)]
    with futures.ThreadPoolExecutor(threads, thread_name_prefix="wold") as pool:
        try:
            running = {pool.submit(drain, worker) for worker in team}
            while running:
                done, running = futures.wait(
                    running, SECONDS_BETWEEN_DRAWS, futures.FIRST_EXCEPTION
                )
                for future in done:
                    future.result()
                if bar is not None:
                    bar.show(sum(finished))
        finally:
            waiting.clear()
            for worker in team:
                worker.cancel()

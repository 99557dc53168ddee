"""Time contenders at a job on one thread, and end the run with a table of ratios."""

import os
from collections import defaultdict
from dataclasses import dataclass

import pytest
from threadpoolctl import threadpool_limits

# Thread pools read these when their library loads, so this file imports none of them.
for _pool in ("OMP", "OPENBLAS", "MKL", "BLIS", "NUMBA", "NUMEXPR", "RAYON"):
    os.environ[f"{_pool}_NUM_THREADS"] = "1"
os.environ["VECLIB_MAXIMUM_THREADS"] = os.environ["POLARS_MAX_THREADS"] = "1"
threadpool_limits(1)  # for those already loaded: a peer brings a pytest plugin that imports NumPy


@dataclass(frozen=True)
class Timing:
    """One contender's median time at one job."""

    contender: str
    seconds: float
    unit: str
    is_peer: bool
    note: str


_TIMINGS = pytest.StashKey[dict[str, list[Timing]]]()


def pytest_configure(config):
    config.stash[_TIMINGS] = defaultdict(list)


@pytest.fixture
def race(benchmark, request):
    """Time ``run()`` as one contender at a job, and return its result.

    ``race(job, contender, run)`` takes these keywords:

    peer     whether it is one of those to beat; a job has one contender that is not
    series   how many series `run` handles, to report the time per series; by default the total
    rounds   how many timed calls to take the median of
    warm_up  what to call once beforehand; by default `run` itself
    note     a function from the result to a remark for the table
    """

    def time_contender(
        job, contender, run, *, peer=False, series=None, rounds=5, warm_up=None, note=None
    ):
        benchmark.group = job
        benchmark.extra_info.update(contender=contender, series=series)
        (warm_up or run)()
        result = benchmark.pedantic(run, rounds=rounds)
        if benchmark.stats:  # None under --benchmark-disable
            timing = Timing(
                contender,
                seconds=benchmark.stats["median"] / (series or 1),
                unit="per series" if series else "in total",
                is_peer=peer,
                note=note(result) if note else "",
            )
            request.config.stash[_TIMINGS][job].append(timing)
        return result

    return time_contender


@pytest.fixture
def record(request):
    """Add to the table a time for each series that the test has measured itself."""

    def add(job, contender, seconds, *, peer=False, note=""):
        timing = Timing(contender, seconds, "per series", peer, note)
        request.config.stash[_TIMINGS][job].append(timing)

    return add


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter, config):
    if jobs := config.stash[_TIMINGS]:
        terminalreporter.section("ratios")
        for job, timings in jobs.items():
            terminalreporter.line(job, bold=True)
            for line in _table(timings):
                terminalreporter.line(f"  {line}".rstrip())
            terminalreporter.line("")


def _table(timings):
    subject = next((timing for timing in timings if not timing.is_peer), None)
    peers = sorted((timing for timing in timings if timing.is_peer), key=lambda t: t.seconds)
    for timing in [subject, *peers] if subject else peers:
        ratio = f"{timing.seconds / subject.seconds:,.2f}x" if subject else ""
        duration = _duration(timing.seconds)
        yield f"{timing.contender:<16}{duration:>10} {timing.unit:<10}{ratio:>13}  {timing.note}"
    if subject and peers:
        fastest = peers[0]
        label = f"fastest peer ({fastest.contender})" if len(peers) > 1 else fastest.contender
        yield f"{label} / {subject.contender} = {fastest.seconds / subject.seconds:,.2f}"


def _duration(seconds):
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:.2f} {unit}"
    return f"{seconds / 1e-6:.2f} us"

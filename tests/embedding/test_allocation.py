"""A failed allocation is reported, leaks nothing, and leaves wold in working order."""

import os
import sys
from pathlib import Path

import pytest
from support.native import build, run

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs --wrap and RLIMIT_AS")


def test_every_allocation_of_every_c_function(tmp_path):
    flags = ["-Wno-missing-field-initializers", "-Wl,--wrap=malloc,--wrap=calloc,--wrap=free"]
    program = build(Path(__file__).with_suffix(".c"), tmp_path / "allocation", *flags)
    allocations = [int(line.split()[0]) for line in run(program).splitlines()]
    assert min(allocations) >= 1
    assert max(allocations) >= 8


# With ever more room, the failure moves on through the allocations, both NumPy's and the core's.
UNDER_A_LIMIT = """
import resource, numpy as np, wold

def in_use():
    with open("/proc/self/statm") as file:
        return int(file.read().split()[0]) * resource.getpagesize()

model = wold.Arima(ar=[0.6], ma=[0.3])
x = model.simulate(200_003, rng=0)
gapped = np.where(np.arange(len(x)) % 1000 == 500, np.nan, x)
calls = [
    lambda: wold.fit_arima(x, (1, 0, 1)).params,
    lambda: wold.fit_arima(gapped, (1, 0, 0)).params,
    lambda: model.residuals(gapped),
    lambda: model.forecast(x, 100_000).mean,
    lambda: wold.periodogram(x).power,
    lambda: wold.acovf(x, 5000),
]
usual = resource.getrlimit(resource.RLIMIT_AS)
for call in calls:
    expected, found, failures = call(), None, 0
    before = in_use()
    while found is None:
        resource.setrlimit(resource.RLIMIT_AS, (in_use() + (1 + failures) * 2**19, usual[1]))
        try:
            found = call()
        except MemoryError:
            failures += 1
        finally:
            resource.setrlimit(resource.RLIMIT_AS, usual)
    assert np.array_equal(found, expected, equal_nan=True)
    del found
    print(failures, in_use() - before)
"""


def test_python_raises_memory_error_and_works_afterwards():
    # The threshold makes glibc return each large block to the system as it is freed.
    settings = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_MMAP_THRESHOLD_": "65536"}
    printed = run(sys.executable, "-c", UNDER_A_LIMIT, env=os.environ | settings, timeout=300)
    failures, growth = zip(*(map(int, line.split()) for line in printed.splitlines()), strict=True)
    assert min(failures) >= 2
    assert max(growth) <= 2**20  # one leaked copy of the series is more

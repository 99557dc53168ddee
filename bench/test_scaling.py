"""Time and memory at the usual size and at ten times that, each in a process of its own."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc/self")

MEASURE = """
import sys, time, numpy as np, wold
size, folder = int(sys.argv[1]), sys.argv[2]
model = wold.Arima(ar=[0.5, -0.3], ma=[0.4])

def mapped(count, length):
    x = np.lib.format.open_memmap(folder + "/x.npy", "w+", shape=(count, length))
    for first in range(0, count, 100):
        x[first : first + 100] = model.simulate((100, length), rng=first)
    return np.load(folder + "/x.npy", mmap_mode="r")

def megabytes(field):
    return int(open("/proc/self/status").read().partition(field)[2].split()[0]) * 1024 / 1e6

x = {make}
np.nansum(x[..., ::256])  # a mapped file's pages count as memory once they are touched
open("/proc/self/clear_refs", "w").write("5")
before, start = megabytes("VmRSS:"), time.perf_counter()
fit = wold.fit_arima(x, (2, 0, 1))
fit.forecast(12)
print(time.perf_counter() - start, megabytes("VmHWM:") - before, np.mean(fit.status <= 1))
"""
JOBS = {
    "series of 100 points": ("model.simulate((size, 100), rng=0)", 10**5),
    "points in one series": ("model.simulate(size, rng=0)", 10**7),
    "mapped series of 10,000 points": ("mapped(size, 10_000)", 2_000),
}


@pytest.mark.parametrize("job", JOBS)
def test_ten_times_the_size(job, tmp_path, capsys):
    make, usual = JOBS[job]
    for size in (usual, 10 * usual):
        command = [sys.executable, "-c", MEASURE.format(make=make), str(size), tmp_path]
        seconds, megabytes, converged = map(float, subprocess.check_output(command).split())
        (tmp_path / "x.npy").unlink(missing_ok=True)
        assert converged > 0.999
        with capsys.disabled():
            print(f"\n{size:,} {job}: {seconds:.2f} s, {megabytes:,.0f} MB beyond the data", end="")

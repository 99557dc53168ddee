"""Long hourly series with seasons, gaps and regressors.

WOLD_BENCH_RELEASE may name a folder that holds another installation of wold, to be timed beside
this one. WOLD_BENCH_SERIES is how many series each job takes, and WOLD_BENCH_PATIENCE how many
seconds a peer gets for one.
"""

import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from support.shared_data import needs_shared

SCRIPT = Path(__file__).with_name("hourly_jobs.py")
TESTS = str(SCRIPT.parents[1] / "tests")
jobs = runpy.run_path(str(SCRIPT))
JOBS, Job, DAY, WEEK = jobs["JOBS"], jobs["Job"], jobs["DAY"], jobs["WEEK"]

RELEASE = os.environ.get("WOLD_BENCH_RELEASE")
SERIES = int(os.environ.get("WOLD_BENCH_SERIES", "12"))
PATIENCE = float(os.environ.get("WOLD_BENCH_PATIENCE", "60"))
START_UP = 5  # seconds that a peer may spend on imports, beside its patience

# Each job beside the simpler one that it should cost a small multiple of.
HARDER = {
    "period 24 on 10,000 hours": {
        "complete": Job(10_000, DAY),
        "10% missing": Job(10_000, DAY, missing=0.1),
        "a month missing": Job(10_000, DAY, outage=720),
    },
    "period 24 on 100,000 hours": {
        "complete": Job(100_000, DAY),
        "10% missing": Job(100_000, DAY, missing=0.1),
        "a month missing": Job(100_000, DAY, outage=720),
    },
    "period 168 on 10,000 hours": {
        "complete": Job(10_000, WEEK),
        "10% missing": Job(10_000, WEEK, missing=0.1),
        "a month missing": Job(10_000, WEEK, outage=720),
        "and (1,0,0)[24]": Job(10_000, [(1, 0, 0, 24), WEEK]),
        "and (1,0,1)[24]": Job(10_000, [(1, 0, 1, 24), WEEK]),
    },
    "period 168 on 100,000 hours": {
        "complete": Job(100_000, WEEK),
        "and (1,0,0)[24]": Job(100_000, [(1, 0, 0, 24), WEEK]),
        "and (1,0,1)[24]": Job(100_000, [(1, 0, 1, 24), WEEK]),
    },
}

pytestmark = [needs_shared, pytest.mark.filterwarnings("ignore")]


def in_a_process(contender, name, first_path=None, timeout=None):
    paths = [first_path, TESTS, os.environ.get("PYTHONPATH")]
    done = subprocess.run(
        [sys.executable, SCRIPT, contender, name, str(SERIES)],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))},
        capture_output=True,
        check=True,
        timeout=timeout,
    )
    return json.loads(done.stdout.splitlines()[-1])


@pytest.mark.parametrize("name", JOBS)
def test_beside_another_installation(record, name):
    if not RELEASE:
        pytest.skip("set WOLD_BENCH_RELEASE")
    (seconds, ours), (before, theirs) = (in_a_process("wold", name, at) for at in (None, RELEASE))
    gain = (np.array(theirs) - ours) / 2
    note = f"of {len(gain)} fits, {(gain < -0.01).sum()} worse and {(gain > 0.01).sum()} better"
    record(f"{name}, each series", "wold", np.mean(seconds), note=note)
    record(f"{name}, each series", "the other wold", np.mean(before), peer=True)
    assert JOBS[name].auto_period or gain.min() > -0.01


@pytest.mark.parametrize("name", JOBS)
def test_beside_the_peers(record, name):
    job = f"{name}, the first series"
    record(job, "wold", jobs["measure"]("wold", JOBS[name], 1)[0][0])
    # rustima refuses gaps.
    for peer in ["statsforecast"] + ["rustima"] * (not JOBS[name].missing):
        pytest.importorskip(peer)
        try:
            (seconds,), _ = in_a_process(peer, name, timeout=PATIENCE + START_UP)
            record(job, peer, seconds, peer=True)
        except subprocess.TimeoutExpired:
            record(job, peer, PATIENCE, peer=True, note="stopped, so at least this")
        except subprocess.CalledProcessError as error:
            record(
                job, peer, np.inf, peer=True, note=f"failed: {error.stderr.decode()[-60:].strip()}"
            )


@pytest.mark.parametrize("name", HARDER)
def test_gaps_and_a_second_season(record, name):
    for label, job in HARDER[name].items():
        seconds, criteria = jobs["measure"]("wold", job, SERIES)
        assert np.isfinite(criteria).all()
        record(f"(2,0,1)(0,1,1) at {name}", label, np.mean(seconds), peer=label != "complete")


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc/self/status")
@pytest.mark.parametrize("weekly_ma", [-0.5, -0.95])
def test_a_million_minutes(record, weekly_ma):
    script = f"""if True:
        import re, time, numpy as np, wold
        from scipy import signal
        def megabytes(key):
            return int(re.search(key + r":\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
        noise = np.random.default_rng(0).standard_normal(100 * 10_080)
        x = signal.lfilter([1, 0.3], [1, -0.8], noise)
        days, weeks = x.reshape(-1, 1440), x.reshape(-1, 10_080)
        days[:] = signal.lfilter([1], [1, -0.3], days, axis=0)
        weeks[:] = signal.lfilter([1, {weekly_ma}], [1, -1], weeks, axis=0)
        open("/proc/self/clear_refs", "w").write("5")
        before, began = megabytes("VmRSS"), time.perf_counter()
        fit = wold.fit_arima(x, (1, 0, 1), seasonal_order=[(1, 0, 0, 1440), (0, 1, 1, 10_080)])
        fit.forecast(10_080)
        copies = (megabytes("VmHWM") - before) / (x.nbytes / 2**20)
        print(time.perf_counter() - began, copies, *fit.params[:3])
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    seconds, copies, *estimates = map(float, done.stdout.split())
    job = f"periods 1,440 and 10,080 on a million minutes, with a weekly MA of {weekly_ma}"
    record(job, "wold", seconds, note=f"{copies:.1f} copies of the series in memory")
    assert np.allclose(estimates, [0.8, 0.3, 0.3], atol=0.02)

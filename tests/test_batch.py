"""Threads, progress, memory and Ctrl-C."""

import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from wold import Arima, fit_arima
from wold._base import threads

ORDER = (2, 0, 1)


@pytest.fixture(scope="module")
def series():
    """Lengths and MA roots so mixed that neighbours take different paths and scratch sizes."""
    rng = np.random.default_rng(0)
    return [
        Arima([0.5, 0.3], [rng.choice([0.4, -0.97, 1])]).simulate(n, rng=rng)
        for n in np.geomspace(30, 12_000, 60).astype(int)[rng.permutation(60)]
    ]


def numbers(series, **options):
    """Return a row for each series, with something from every kind of task."""
    fit = fit_arima(series, ORDER, **options)
    forecasts = fit.forecast(3, **options), fit.model.forecast(series, 3, **options)
    return np.column_stack(
        [
            *(fit.params, fit.stderr, fit.sigma2, fit.loglik, fit.status),
            *(bound for forecast in forecasts for bound in forecast.interval()),
            fit.model.loglik(series, **options),
            [residuals.sum() for residuals in fit.residuals(series, **options)],
        ]
    )


@pytest.fixture(scope="module")
def expected(series):
    return numbers(series)


@pytest.mark.parametrize("workers", [2, 3, 100, -1])
def test_results_are_bit_identical_for_any_workers(series, expected, workers):
    assert_array_equal(numbers(series, workers=workers), expected)


def test_results_do_not_depend_on_the_rest_of_the_batch(series, expected):
    assert_array_equal(numbers(series[::-1]), expected[::-1])
    assert_array_equal(np.vstack([numbers([x]) for x in series]), expected)


@pytest.mark.parametrize("workers", [1, 2])
def test_progress_goes_to_standard_error_only_when_asked(series, expected, workers, capfd):
    fit_arima(series, ORDER, workers=workers)
    assert capfd.readouterr() == ("", "")
    fit = fit_arima(series, ORDER, workers=workers, progress=True)
    out, err = capfd.readouterr()
    assert not out
    assert "60/60 series" in err.split("\r")[-1]
    assert err.count("\n") == 1
    assert_array_equal(fit.params, expected[:, :4])


def test_threads_start_only_when_asked_and_do_not_outlive_the_call(series, monkeypatch):
    started, start = [], threading.Thread.start
    monkeypatch.setattr(threading.Thread, "start", lambda self: (started.append(self), start(self)))
    fit_arima(series, ORDER)
    assert not started
    fit_arima(series, ORDER, workers=2)
    assert 1 <= len(started) <= 2
    assert not any(thread.is_alive() for thread in started)


def test_the_gil_is_released(series):
    fitter = threading.Thread(target=fit_arima, args=(series * 10, ORDER))
    seen, interval = set(), sys.getswitchinterval()
    # With forced switches off, this thread runs only where the fitter lets go of the GIL.
    sys.setswitchinterval(1000)
    try:
        fitter.start()
        while frame := sys._current_frames().get(fitter.ident):
            seen.add(frame.f_code)
            time.sleep(0.001)
    finally:
        sys.setswitchinterval(interval)
        fitter.join()
    assert threads.run.__code__ in seen


PEAK_MEMORY = """
import pathlib, re, sys
import numpy as np, wold

def peak():
    status = pathlib.Path("/proc/self/status").read_text()
    return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", status)[1])

ma, workers = float(sys.argv[1]), int(sys.argv[2])
x = np.random.default_rng(0).standard_normal((40, 200_000))
for row in x:
    row[1:] += ma * row[:-1]
wold.fit_arima(x[:4, :500], (1, 0, 1), workers=workers).forecast(10)
pathlib.Path("/proc/self/clear_refs").write_text("5")  # resets the peak
before = peak()
wold.fit_arima(x, (1, 0, 1), workers=workers).forecast(10)
print((peak() - before) / x[0].nbytes)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.parametrize(("ma", "workers"), [(0.4, 1), (-0.99, 1), (-0.99, 2)])
def test_memory_is_a_few_series_per_thread(ma, workers):
    command = [sys.executable, "-c", PEAK_MEMORY, str(ma), str(workers)]
    assert float(subprocess.check_output(command)) <= 8 * workers


INTERRUPTED_FIT = """
import signal, sys
import numpy as np, wold

signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job inherits "ignore"
count, length, lags, workers = map(int, sys.argv[1:5])
x = np.diff(np.random.default_rng(0).standard_normal((count, length)))
try:
    print("fitting", flush=True)
    wold.fit_arima(x, (lags, 0, lags), workers=workers, search=sys.argv[5])
except KeyboardInterrupt:
    print("interrupted")
print(wold.fit_arima(x[0, :200], (1, 0, 0)).status)
"""


# Left alone, each of these would run for many times the time-out.
@pytest.mark.skipif(sys.platform == "win32", reason="sends SIGINT")
@pytest.mark.parametrize("workers", [1, 2])
@pytest.mark.parametrize(
    ("count", "length", "lags", "search"),
    [
        (100_000, 100, 8, "full"),
        (1, 100_000, 100, "full"),
        (2, 100_000, 100, "full"),
        (1, 100, 16, "thorough"),
    ],
    ids=["long batch", "one long series", "a long series each", "many nested models"],
)
def test_ctrl_c_ends_the_call(count, length, lags, search, workers):
    command = [
        sys.executable,
        "-c",
        INTERRUPTED_FIT,
        *map(str, (count, length, lags, workers, search)),
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "fitting\n"
            time.sleep(0.4)
            child.send_signal(signal.SIGINT)
            output, _ = child.communicate(timeout=3)
        finally:
            child.kill()
    assert output.split() == ["interrupted", "OK"]

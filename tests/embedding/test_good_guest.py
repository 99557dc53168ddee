"""wold leaves its host as it found it, and works under the host's threads and forks."""

import os
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from support.native import run

import wold

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc or ELF files")

# One call into each subject. It is text so that a fresh interpreter can run it too.
WORK = """
def work(workers=1):
    x = wold.Arima(ar=[0.6], ma=[0.3]).simulate((4, 600), rng=0)
    fit = wold.fit_arima(x, (1, 0, 1), workers=workers)
    return np.concatenate([np.ravel(part) for part in (
        fit.params, fit.stderr, fit.forecast(5).interval(0.9),
        wold.auto_arima(x, period=4, workers=workers).loglik,
        wold.acf(x, 5), wold.periodogram(x).power, wold.innovation_variance(x).value,
        wold.white_noise_test(x).pvalue, wold.fit_var(x, 2).params,
        wold.fit_whittle(x, wold.whittle.arfima(0, 0), [0.1]).params,
        wold.overdifferencing_test(x[0], 1).statistic,
    )])
"""


def in_a_fresh_interpreter(code):
    one_thread = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}  # BLAS's pool is not wold's
    return run(sys.executable, "-c", code, env=os.environ | one_thread, timeout=300).split()


def test_eight_threads_at_once():
    scope = {"np": np, "wold": wold}
    exec(WORK, scope)
    with ThreadPoolExecutor(8) as pool:
        found = list(pool.map(scope["work"], [1, 2] * 4))
    np.testing.assert_array_equal(found, [scope["work"]()] * 8)


def test_eight_threads_may_be_the_first_to_use_it():
    code = f"""import numpy as np, wold
from concurrent.futures import ThreadPoolExecutor
{WORK}
found = list(ThreadPoolExecutor(8).map(work, [1] * 8))
print(all(np.array_equal(one, work()) for one in found))"""
    assert in_a_fresh_interpreter(code) == ["True"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_after_fork():
    code = f"""import os, numpy as np, wold
{WORK}
before = work(workers=2)
if os.fork() == 0:
    os._exit(0 if np.array_equal(before, work(workers=2)) else 1)
print(os.wait()[1])"""
    assert in_a_fresh_interpreter(code) == ["0"]


@linux_only
def test_no_thread_starts_and_no_global_state_changes():
    code = f"""import os, pickle, random, signal, sys, threading, warnings
import numpy as np, scipy.integrate, scipy.optimize, scipy.signal, scipy.special, scipy.stats
{WORK}
def state():
    tiny, third = float("1e-300"), float("3")
    return pickle.dumps([
        repr(warnings.filters), np.geterr(), scipy.special.geterr(), np.get_printoptions(),
        random.getstate(), np.random.get_state(), dict(os.environ), os.listdir("/proc/self/task"),
        repr(signal.getsignal(signal.SIGINT)), sys.getrecursionlimit(),
        tiny * 1e-20, tiny * 1e-20 * 1e20, 1 / third, -1 / third,  # subnormals, and rounding
    ])
started = []
threading.settrace(lambda *event: started.append(event))
before = state()
import wold
work()
print(state() == before, bool(started))
work(workers=2)
print(bool(started))"""
    assert in_a_fresh_interpreter(code) == ["True", "False", "True"]


def test_importing_and_fitting_load_no_large_library():
    code = """import sys, wold
wold.fit_arima([1.0, 3, 2, 5, 4, 4], (1, 0, 0)).forecast(2).mean
print(*{name.partition(".")[0] for name in sys.modules})"""
    loaded = set(in_a_fresh_interpreter(code))
    assert "numpy" in loaded
    assert not loaded & {"scipy", "pandas", "polars", "matplotlib", "dask", "narwhals", "pyarrow"}


@linux_only
@pytest.mark.skipif(not shutil.which("nm"), reason="needs nm")
def test_every_symbol_is_prefixed():
    def defined(*arguments):
        lines = run("nm", "--defined-only", "--extern-only", *arguments).splitlines()
        return {line.split()[2] for line in lines if len(line.split()) == 3}

    in_library = defined(Path(wold.get_library_dir(), "libwold.a"))
    assert "wold_fit_arima" in in_library
    assert [name for name in in_library if not name.startswith("wold_")] == []
    assert defined("--dynamic", wold._binding.core.__file__) == {"PyInit_core"}


@linux_only
@pytest.mark.skipif(not shutil.which("nm"), reason="needs nm")
def test_the_library_cannot_print_or_exit():
    lines = run("nm", "--undefined-only", Path(wold.get_library_dir(), "libwold.a")).splitlines()
    needed = {line.split()[-1] for line in lines if line.strip() and not line.endswith(":")}
    assert "malloc" in needed
    words = ("print", "put", "write", "exit", "abort", "assert", "pthread", "rand")
    assert [n for n in needed if not n.startswith("wold_") and any(w in n for w in words)] == []

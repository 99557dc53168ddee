"""The choice of instruction set. `make levels` runs the other tests at each one."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

LEVELS = ["baseline", "avx2", "avx512"]
PRINT_LEVEL = "import wold; print(wold.simd_level())"
PRINT_FITS = f"""{PRINT_LEVEL}
x = wold.Arima(ar=[0.5], ma=[0.4], sma=[0.5], period=12).simulate(3000, rng=0)
print(wold.fit_arima(x, (1, 0, 1)).loglik, wold.fit_arima(x, (1, 1, 2)).loglik)
print(wold.fit_arima(x, (1, 0, 1), seasonal_order=(0, 0, 1, 12)).loglik)"""


def run_python(level, code):
    return subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | {"WOLD_SIMD": level},
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.fixture(scope="module")
def best_level():
    return run_python("", PRINT_LEVEL).stdout.strip()


@pytest.mark.parametrize("level", LEVELS[:-1])
def test_a_lower_level_gives_the_same_fits(level, best_level):
    if LEVELS.index(level) >= LEVELS.index(best_level):
        pytest.skip(f"the processor's best is {best_level}")
    found, best = (run_python(name, PRINT_FITS).stdout.split() for name in (level, best_level))
    assert (found[0], len(found)) == (level, 4)
    assert list(map(float, found[1:])) == pytest.approx(list(map(float, best[1:])), abs=1e-6)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc/cpuinfo")
def test_the_default_is_the_best_the_processor_has(best_level):
    flags = set(Path("/proc/cpuinfo").read_text().split())
    avx2 = {"avx2", "fma"} <= flags
    avx512 = avx2 and {"avx512f", "avx512dq"} <= flags
    assert best_level == LEVELS[avx2 + avx512]


def test_the_variable_never_raises_the_level(best_level):
    assert run_python("avx512", PRINT_LEVEL).stdout.strip() == best_level


def test_an_unknown_level_is_ignored_with_a_warning(best_level):
    child = run_python("sse9", PRINT_LEVEL)
    assert child.stdout.strip() == best_level
    assert "WOLD_SIMD='sse9' is none of baseline, avx2, avx512" in child.stderr

"""Every instruction set that this processor has gives the right numbers."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import wold

LEVELS = ["baseline", "avx2", "avx512"]
TESTS = Path(__file__).parent
COMPARISONS = [
    "test_dense_seasonal.py",
    "test_dense_model.py",
    "test_dense_fit.py",
    "test_long_series.py",
]
PRINT_LEVEL = "import wold; print(wold.simd_level())"


def run_python(level, code, *arguments):
    return subprocess.run(
        [sys.executable, "-c", code, *arguments],
        env=os.environ | {"WOLD_SIMD": level},
        cwd=TESTS.parent,
        capture_output=True,
        text=True,
        check=False,
    )


@pytest.fixture(scope="module")
def best_level():
    return run_python("", PRINT_LEVEL).stdout.strip()


@pytest.mark.parametrize("level", LEVELS[:-1])
def test_comparisons_hold_at_lower_levels(level):
    if LEVELS.index(level) >= LEVELS.index(wold.simd_level()):
        pytest.skip(f"the other tests run at {wold.simd_level()}")
    code = f"{PRINT_LEVEL}; import pytest, sys; sys.exit(pytest.main(sys.argv[1:]))"
    files = [TESTS / "arima" / name for name in COMPARISONS]
    child = run_python(level, code, "-q", "--tb=short", "-p", "no:cacheprovider", *files)
    assert child.returncode == 0, child.stdout + child.stderr
    assert child.stdout.splitlines()[0] == level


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

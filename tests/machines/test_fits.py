"""The C test that ci/machines.sh runs on other machines passes on this one."""

from pathlib import Path

from support.native import build, run

import wold


def test_fits_and_forecasts_in_c(tmp_path):
    program = build(Path(__file__).parent / "fits.c", tmp_path / "fits", "-O1")
    assert run(program) == wold.simd_level()

"""Each kernel against its limit, at each instruction set that the processor has."""

import os
from pathlib import Path

from support.native import CC, run

import wold

HERE = Path(__file__).parent
LEVELS = {"baseline": [], "avx2": ["-mavx2", "-mfma"], "avx512": ["-mavx512f", "-mavx512dq"]}
BOUND_BY_MEMORY = "survey"  # and those that share its limit


def measure(level, folder):
    """Return the seconds, the work and the limit of each kernel."""
    sources, program = HERE.parent / "csrc", folder / level
    folders = [f"-I{sources}", f"-I{wold.get_include()}", f"-L{wold.get_library_dir()}"]
    flags = ["-O2", "-ffp-contract=fast", *LEVELS[level], *folders]
    run(*CC, *flags, HERE / "kernels.c", "-o", program, "-lwold", "-lm")
    lines = run(program, env=os.environ | {"WOLD_SIMD": level}).splitlines()
    return {name: [*map(float, rest)] for name, *rest in (line.split("\t") for line in lines)}


def test_kernels(tmp_path, capsys):
    levels = list(LEVELS)[: list(LEVELS).index(wold.simd_level()) + 1]
    found = [measure(level, tmp_path) for level in levels]
    table = [["kernel", "limit", *levels, "lower level's time over the highest's"]]
    for name, (*_, limit) in found[0].items():
        kind = "bandwidth" if limit == found[0][BOUND_BY_MEMORY][2] else "multiply-adds"
        rows = [at_level[name] for at_level in found]
        shares = [f"{work / time / most:.0%} of {most / 1e9:.1f} G/s" for time, work, most in rows]
        ratios = ", ".join(f"{time / rows[-1][0]:.2f}" for time, *_ in rows[:-1])
        table.append([name, kind, *shares, ratios])
    with capsys.disabled():
        print("", *("".join(f"{cell:<22}" for cell in row) for row in table), sep="\n")

"""What `import wold` adds to `import numpy`."""

import statistics
import subprocess
import sys

CODE = """import time
start = time.perf_counter()
import numpy
middle = time.perf_counter()
import wold
print(middle - start, time.perf_counter() - middle)"""


def test_import(capsys):
    runs = [subprocess.check_output([sys.executable, "-c", CODE]).split() for _ in range(15)]
    numpy, wold = (statistics.median(map(float, times)) for times in zip(*runs, strict=True))
    with capsys.disabled():
        print(f"\nimport numpy: {1e3 * numpy:.0f} ms; import wold then adds {1e3 * wold:.0f} ms")

"""An atheris target: damages a saved fit, repairs its checksum, loads it and uses what loads.

A ValueError is a refusal. Anything else, a stray warning included, is a finding.
"""

import json
import struct
import sys
import tempfile
import warnings
import zlib
from contextlib import suppress
from pathlib import Path

import atheris
import numpy as np

with atheris.instrument_imports(include=["wold"]):
    import wold
    import wold._arima.loading

PREFIX = struct.Struct("<8sIQ")
VALUES = [
    *(None, True, False, 0, 1, -1, 2, 3, 12, 600, 601, 200_000, 2**31, 2**63, 10**30, 0.5, 1e400),
    *("", "exact", "whittle", "pandas", "polars", "pyarrow", "mean", "series", "UTC", "\ud800"),
    *("int64", "float64", "datetime64[D]", "datetime64[s]", "datetime64[us]", "Asia/Tokyo"),
    *([], [1], [1, 2], [[1], 0, 0], [0, 0, 0], ["a", "a"], {}, {"date": "2024-02-29"}),
    *({"datetime": "2024-01-01T00:00+01:00"}, {"datetime64": "NaT"}, {"nanoseconds": "2024"}),
    *("fingerprint", ["fingerprint"], [7, 3], [3, 3], [1, 7], [0, 1, 1, 7], [[1, 0, 0, 3]], [[]]),
]
NUMBERS = [
    *(struct.pack("<d", x) for x in (0, 1, -1, 2, 1e-200, 1e200, 1.7e308, np.inf, np.nan)),
    *(struct.pack("<q", n) for n in (1, -1, 2, 33, 2**31, 2**61, 2**63 - 1, -(2**63))),
    *(struct.pack("<i", n) for n in (0, 1, 2, 3, 4, 8, -1)),
]


def places(value):
    """Yield each container and key in some JSON."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], (dict, list)):
            yield from places(value[key])


def mutate(content, longest, seed):
    """Change a value of the header, a number of the arrays, or any bytes."""
    rng = np.random.default_rng(seed)
    kind = rng.integers(5)
    with suppress(ValueError, TypeError, struct.error, RecursionError):
        magic, version, size = PREFIX.unpack_from(content)
        text, data = content[PREFIX.size :][:size], bytearray(content[PREFIX.size + size :])
        if kind < 2:
            header = json.loads(text)
            found = list(places(header))
            container, key = found[rng.integers(len(found))]
            container[key] = VALUES[rng.integers(len(VALUES))]
            text = json.dumps(header).encode()
            version = 3 - version if version in (1, 2) and rng.integers(20) == 0 else version
        elif kind < 4:
            number = NUMBERS[rng.integers(len(NUMBERS))]
            at = len(number) * rng.integers(len(data) // len(number))
            data[at : at + len(number)] = number
        else:
            text = atheris.Mutate(text, len(text) + 16) if rng.integers(2) else text
            return atheris.Mutate(PREFIX.pack(magic, version, len(text)) + text + data, longest)
        return (PREFIX.pack(magic, version, len(text)) + text + data)[:longest]
    return atheris.Mutate(content, longest)


def use(fit):
    count, regressors = len(fit), fit.beta.shape[-1]
    exog = np.ones((3, regressors)) if regressors else None
    new = np.tile([1.0, np.nan, 2.0], (count, 1))
    repr(fit), fit.summary(), fit.stderr, fit.model, fit.aicc, fit[:1]
    repr(fit.model), fit.sar, fit.seasonal_order
    assert fit.cov.shape[:-1] == fit.params.shape
    assert np.isfinite(fit.params[np.asarray(fit.status) < wold.Status.CONSTANT]).all()
    # Only pandas holds any mixture of names in one column.
    backend = None if all(isinstance(name, str) for name in fit.names or ()) else "pandas"
    for step in (
        lambda: fit.to_frame(backend=backend),
        lambda: fit.forecast(3, exog=exog).to_frame(backend=backend),
        lambda: fit.update(new, exog=exog).forecast(3, exog=exog).interval(0.9),
    ):
        with suppress(ValueError):
            step()


def check(content, path):
    path.write_bytes(content[:-4] + struct.pack("<I", zlib.crc32(content[:-4])))
    try:
        fit = wold.load(path)
    except ValueError as error:
        refusal = str(error)
    else:
        return use(fit)
    assert str(path) in refusal
    return None


if __name__ == "__main__":
    warnings.simplefilter("error")
    warnings.simplefilter("ignore", wold.FitWarning)
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "fit.wold"
        atheris.Setup(sys.argv, lambda content: check(content, file), custom_mutator=mutate)
        atheris.Fuzz()

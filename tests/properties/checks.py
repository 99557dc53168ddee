"""What holds for every result, whatever went in."""

import numpy as np

from wold import Status


def assert_status_explains_nan(status, fields, *, up_to=Status.OK):
    """A status as good as `up_to` comes with no NaN, and one with no result with nothing else."""
    for name, rows in fields.items():
        for i, (code, row) in enumerate(zip(status, rows, strict=True)):
            where = f"{name} of series {i} is {row} beside {Status(code)}"
            if code <= up_to:
                assert not np.isnan(row).any(), where
            elif code >= Status.TOO_SHORT:
                assert np.isnan(row).all(), where


def assert_close(actual, desired, tolerance, name=""):
    """Relative to the largest entry, since an entry that is about 0 has no digits of its own."""
    sizes = np.abs(np.asarray(desired, dtype=complex))
    largest = sizes[np.isfinite(sizes)].max(initial=0)
    np.testing.assert_allclose(actual, desired, rtol=0, atol=tolerance * largest, err_msg=name)

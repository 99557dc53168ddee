"""Which vector kernels are in use."""

import os

from wold._base.status import warn_user
from wold._binding import core

_LEVELS = ("baseline", "avx2", "avx512")


def simd_level() -> str:
    """Return the instruction set of the kernels in use: "baseline", "avx2" or "avx512".

    It is the best that the processor has. To lower it, set the environment variable
    ``WOLD_SIMD`` to one of those names before importing wold.

    Examples
    --------
    >>> import wold
    >>> wold.simd_level() in ("baseline", "avx2", "avx512")
    True
    """
    return core.simd_level()


def _fix_level() -> None:
    level, wanted = simd_level(), os.environ.get("WOLD_SIMD")
    if wanted and wanted not in _LEVELS:
        message = f"WOLD_SIMD={wanted!r} is none of {', '.join(_LEVELS)}; using {level}"
        warn_user(message, RuntimeWarning)


_fix_level()

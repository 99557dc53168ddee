"""Where the C header and library of this installation are."""

import os

_PACKAGE = os.path.dirname(os.path.dirname(__file__))


def get_include() -> str:
    """Return the folder that holds ``wold.h``, for a compiler's include path.

    Examples
    --------
    >>> import os, wold
    >>> os.listdir(wold.get_include())
    ['wold.h']
    """
    return os.path.join(_PACKAGE, "include")


def get_library_dir() -> str:
    """Return the folder that holds the static library, to link with ``-lwold -lm``.

    Examples
    --------
    >>> import os, wold
    >>> os.listdir(wold.get_library_dir())
    ['libwold.a']
    """
    return os.path.join(_PACKAGE, "lib")

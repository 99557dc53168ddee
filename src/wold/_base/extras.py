"""Optional dependencies."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def needs_extra(extra: str, what: str) -> Iterator[None]:
    """Wrap the imports of an extra, so that a missing one says how to get it."""
    try:
        yield
    except ImportError as error:
        missing = (error.name or "a package").partition(".")[0]
        raise ModuleNotFoundError(
            f"{what} needs {missing}, which comes with wold's extra {extra!r}: "
            f"run pip install '.[{extra}]' in wold's source folder",
            name=error.name,
        ) from error

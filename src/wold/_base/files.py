"""Writing files atomically."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

_DESCRIPTOR_FOLDER = "/dev/fd"  # has a link for each file that this process has open
_MOST_LINKS = 40  # as in Linux; a longer chain is a loop


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` once it is complete, and otherwise vanishes.

    A symbolic link is followed. Only a regular file can be replaced: a pipe, a device or an open
    descriptor such as /dev/stdout is written to directly.
    """
    try:
        with _open_stream(Path(path)) or _replacement(Path(os.path.realpath(path))) as file:
            yield file
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None


def _open_stream(path: Path) -> BinaryIO | None:
    """Open `path` if it is something other than a regular file, present or to come."""
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return None
    if (descriptor := _descriptor_named(path)) is not None:
        # Opening it by name would empty a file that the shell has opened to append to.
        return os.fdopen(descriptor, "wb", closefd=False)
    return None if stat.S_ISREG(mode) else path.open("wb")


def _descriptor_named(path: Path) -> int | None:
    """Return the descriptor of this process to which `path` leads, as /dev/stdout does to 1."""
    descriptors = os.path.realpath(_DESCRIPTOR_FOLDER)
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and os.path.realpath(path.parent) == descriptors:
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


@contextmanager
def _replacement(target: Path) -> Iterator[BinaryIO]:
    partial = target.with_name(f".wold-{os.urandom(8).hex()}.partial")
    try:
        with partial.open("xb") as file:
            if target.is_file():
                partial.chmod(target.stat().st_mode)
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)

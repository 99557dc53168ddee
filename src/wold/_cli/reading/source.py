"""The bytes of a file or a pipe, unpacked if they are compressed."""

import bz2
import gzip
import lzma
import re
import sys
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from wold._cli.messages import UserError

HEAD_BYTES = 1 << 20

_UNPACKERS: dict[bytes, Callable[[bytes], bytes]] = {
    rb"\x1f\x8b": gzip.decompress,
    rb"BZh[1-9]1AY&SY": bz2.decompress,
    rb"\xfd7zXZ": lzma.decompress,
}


@dataclass(frozen=True)
class Source:
    """Input that can be read more than once. A regular file stays on disk until it is needed."""

    name: str
    head: bytes
    location: Path | bytes

    def content(self) -> bytes:
        """Return all the bytes."""
        return self.location.read_bytes() if isinstance(self.location, Path) else self.location


def open_source(file: str | None) -> Source:
    """Open a file, a named pipe or standard input, and unpack it if it is compressed."""
    source = _standard_input() if file is None or file == "-" else _file(file)
    for magic, unpack in _UNPACKERS.items():
        if re.match(magic, source.head):
            try:
                source = in_memory(source.name, unpack(source.content()))
            except (OSError, EOFError, ValueError, zlib.error, lzma.LZMAError) as error:
                raise UserError(f"{source.name} is compressed, but damaged: {error}") from None
    if not source.head:
        raise UserError(f"{source.name} is empty")
    return source


def in_memory(name: str, content: bytes) -> Source:
    """Hold bytes as a source."""
    return Source(name, content[:HEAD_BYTES], content)


def _standard_input() -> Source:
    if sys.stdin is None or sys.stdin.isatty():
        raise UserError("there is no input; name a FILE, or pipe data to standard input")
    return in_memory("standard input", sys.stdin.buffer.read())


def _file(name: str) -> Source:
    path = Path(name)
    try:
        if path.is_dir():
            raise UserError(f"{name or '.'} is a folder; name a file in it")
        with path.open("rb") as stream:
            if path.is_file():
                return Source(name, stream.read(HEAD_BYTES), path)
            return in_memory(name, stream.read())
    except OSError as error:
        raise UserError(f"cannot read {name}: {(error.strerror or str(error)).lower()}") from None

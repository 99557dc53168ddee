"""The bytes of a saved fit: a prefix, a JSON header, the arrays, and a checksum."""

import json
import math
import os
import struct
import zlib
from io import BufferedReader
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from wold._arima.storage.checks import require
from wold._arima.storage.contents import SavedFit, decode, encode
from wold._arima.storage.schema import MAGIC, VERSION, Header, UnknownContentError, array_schema
from wold._base import files, limits

_PREFIX = struct.Struct("<8sIQ")  # the magic, the version, and the length of the header
_CHECKSUM = struct.Struct("<I")


def write(fit: SavedFit, path: str | os.PathLike[str]) -> None:
    header, arrays = encode(fit)
    text = json.dumps(header.to_json(), separators=(",", ":")).encode()
    parts: list[Any] = [_PREFIX.pack(MAGIC, header.version, len(text)), text]
    parts += [
        np.ascontiguousarray(arrays[entry.field], entry.dtype).reshape(-1)
        for entry in array_schema(header)
    ]
    size = _PREFIX.size + len(text) + sum(part.nbytes for part in parts[2:]) + _CHECKSUM.size
    _check_sizes(f"{path} would have", size, len(text))
    checksum = 0
    with files.replacing(path) as file:
        for part in parts:
            file.write(part)
            checksum = zlib.crc32(part, checksum)
        file.write(_CHECKSUM.pack(checksum))


def read(path: str | os.PathLike[str]) -> SavedFit:
    """Raise ValueError for anything but a whole and sound file of a known version."""
    with Path(path).open("rb") as file:
        prefix = file.read(_PREFIX.size)
        if not prefix or not MAGIC.startswith(prefix[: len(MAGIC)]):
            raise ValueError(
                f"{path} is not a fit saved by wold" + ("" if prefix else ": it is empty")
            )
        damaged = f"{path} is truncated or damaged"
        if len(prefix) < _PREFIX.size:
            raise ValueError(f"{damaged}: it has only {len(prefix)} bytes")
        _, version, _ = _PREFIX.unpack(prefix)
        if version > VERSION:
            raise ValueError(
                f"{path} has format version {version}, and this wold reads up to {VERSION}; "
                "install a newer wold"
            )
        size = os.fstat(file.fileno()).st_size  # 0 for a pipe
        _check_sizes(f"{path} has", size, 0)
        try:
            return decode(*_read_parts(file, prefix, size))
        except UnknownContentError as error:
            raise ValueError(
                f"{path} has {error}, which this wold does not know; install a newer wold"
            ) from None
        except (
            ArithmeticError,
            AttributeError,
            LookupError,
            RecursionError,
            TypeError,
            ValueError,
        ) as error:
            raise ValueError(f"{damaged}: {error}") from None


def _read_parts(
    file: BufferedReader, prefix: bytes, size: int
) -> tuple[Header, dict[str, NDArray[Any]]]:
    """Return the header, and the arrays by field. Sizes are checked before memory is allocated."""
    _, version, header_size = _PREFIX.unpack(prefix)
    require(version > 0, "its version")
    _check_sizes("it has", size, header_size)
    require(not size or header_size < size, "the length of its header")
    text = file.read(header_size)
    checksum = zlib.crc32(text, zlib.crc32(prefix))
    try:
        header = Header.from_json(json.loads(text), version)
        schema = array_schema(header)
    except UnknownContentError:
        _check_rest(file, checksum)  # damage to a name must not pass for a newer format
        raise
    require(all(type(n) is int and n >= 0 for entry in schema for n in entry.shape), "a size")
    claimed = len(prefix) + header_size + _CHECKSUM.size
    claimed += sum(math.prod(entry.shape) * np.dtype(entry.dtype).itemsize for entry in schema)
    if size and size != claimed:
        raise ValueError(f"it has {size:,} bytes, and its header calls for {claimed:,}")
    limits.require_room(f"loading {file.name}", claimed // 8)

    arrays = {}
    for _, field, dtype, shape in schema:
        array = np.empty(math.prod(shape), dtype)
        require(file.readinto(array.data) == array.nbytes, "its end")
        checksum = zlib.crc32(array.data, checksum)
        arrays[field] = array.astype(dtype.removeprefix("<"), copy=False).reshape(shape)
    if file.read(_CHECKSUM.size + 1) != _CHECKSUM.pack(checksum):
        raise ValueError("its checksum does not match")
    return header, arrays


def _check_rest(file: BufferedReader, checksum: int) -> None:
    """Read to the end of the file, and check the checksum there."""
    tail = b""
    while block := file.read(1 << 20):
        block = tail + block
        checksum, tail = zlib.crc32(block[: -_CHECKSUM.size], checksum), block[-_CHECKSUM.size :]
    if tail != _CHECKSUM.pack(checksum):
        raise ValueError("its checksum does not match")


def _check_sizes(subject: str, size: int, header_size: int) -> None:
    if size > limits.FILE_BYTES:
        raise ValueError(
            f"{subject} {size:,} bytes, and the limit for a saved fit is {limits.FILE_BYTES:,}"
        )
    if header_size > limits.HEADER_BYTES:
        raise ValueError(
            f"{subject} a header of {header_size:,} bytes, with the series' names, and the limit "
            f"is {limits.HEADER_BYTES:,}"
        )

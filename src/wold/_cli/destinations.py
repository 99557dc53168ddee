"""Checks, before the long work, that the files asked for can be written."""

import argparse
import os
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from wold._cli.messages import UsageError, UserError

TABLE_FORMATS = (".csv", ".parquet", ".json")
PLOT_FORMATS = (".png", ".svg", ".pdf", ".jpg")


def check(args: argparse.Namespace) -> None:
    source = (args.file or "-") if "file" in args else None
    save = getattr(args, "save", None)
    output = None if args.output == "-" else args.output
    for option, path, formats in [
        ("--output", output, TABLE_FORMATS),
        ("--plot", args.plot, PLOT_FORMATS),
    ]:
        if path is not None and format_of(path) not in formats:
            raise UsageError(f"{option} must end in {listed(formats)}, but is {path!r}")
    if save is not None and (save == "-" or format_of(save) in TABLE_FORMATS + PLOT_FORMATS):
        raise UsageError(
            f"--save writes wold's own format, so name it like fit.wold, not {save!r}; "
            "--output writes the table, and --plot a picture"
        )
    for option, path in {"--output": output, "--plot": args.plot, "--save": save}.items():
        if path is not None and (obstacle := _obstacle(path, source)):
            raise UserError(f"cannot write {option} {path!r}: {obstacle}")
    if args.output in (None, "-") and sys.stdout is None:
        raise UserError("standard output is closed; name a file with --output")


def format_of(path: str) -> str:
    suffix = Path(path).suffix.lower()
    return ".jpg" if suffix == ".jpeg" else suffix


def listed(formats: Sequence[str]) -> str:
    return f"{', '.join(formats[:-1])} or {formats[-1]}"


def _obstacle(path: str, source: str | None) -> str | None:
    target = Path(os.path.realpath(path))
    try:
        if target.is_dir() or path.endswith(os.sep):
            return "it is a folder"
        if not target.parent.is_dir():
            return f"there is no folder {str(Path(path).parent)!r}"
        if os.path.lexists(target):
            if not target.is_file():
                return "it is not a regular file"
            if source is not None and _is_source(target, source):
                return "it is the input; choose another name"
            if not os.access(target, os.W_OK):
                return "it is read-only"
        tempfile.TemporaryFile(dir=target.parent).close()
    except OSError as error:
        return error.strerror
    return None


def _is_source(target: Path, source: str) -> bool:
    with suppress(OSError):  # the reader reports an input that is not there
        return os.path.samestat(target.stat(), os.stat(0 if source == "-" else source))
    return False

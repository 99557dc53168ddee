"""The file formats that the command reads, and those that it recognises only to refuse.

To add a format, write a `Reader` and give it a row in `FORMATS`. If it has a row in `_REFUSED`,
remove that. A reader that returns a `Table` gets the handling of time and layout with no more work.

The help names the formats, so a reader is imported only when it is chosen: readers load polars.
"""

import pkgutil
import re
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from wold._cli.messages import UserError

if TYPE_CHECKING:
    from wold._cli.reading.options import Options
    from wold._cli.reading.source import Source
    from wold._cli.reading.table import Table
    from wold._panel import Panel

# A table carries its own remarks. A reader that returns a panel adds its remarks to the list.
Reader: TypeAlias = Callable[["Source", "Options", list[str]], "Table | Panel"]


class Format(NamedTuple):
    """A format other than delimited text."""

    name: str  # in the help and in messages
    signature: bytes  # a regular expression for a file's first bytes; the first match wins
    reader: str  # "module:function", within this package


_WORKBOOK = (
    rb"PK\x03\x04.*(xl/(work|_rels|theme|styles)|opendocument\.spreadsheet)|\xd0\xcf\x11\xe0"
)
FORMATS = (
    Format("Excel", _WORKBOOK, "binary.workbook:read_workbook"),
    Format("Parquet", rb"PAR1\x15", "binary.parquet:read_parquet"),
    Format(".npy", rb"\x93NUMPY", "binary.npy:read_npy"),
)
# To end a list that begins with the kinds of text.
FORMAT_NAMES = f"{', '.join(known.name for known in FORMATS[:-1])} or {FORMATS[-1].name}"

_REFUSED = {
    rb"PK\x03\x04": "a zip or .npz archive; unpack it and give one file from it",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd; unpack it first",
    rb"%PDF-": "a PDF document; export the table as CSV",
    rb"\x80[\x02-\x05]": "a Python pickle, which is never loaded; save it as CSV or Parquet",
    rb"ARROW1|\x89HDF|SQLite format": "in a format that is not read; save it as CSV or Parquet",
    rb'(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*[{\[]|\[[-\d\s][^\]]*\]\s*$)': "JSON; convert it to CSV",
    rb"(?i)(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)": "HTML or XML; export the table as CSV",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the data with git lfs pull",
}


def reader_for(source: "Source", options: "Options") -> Reader:
    """Choose by the first bytes, whatever the file's name. Anything unknown is taken as text."""
    if options.sheet is not None and not re.match(_WORKBOOK, source.head, re.DOTALL):
        raise UserError(f"{source.name} is not a workbook, so leave out --sheet")
    for known in FORMATS:
        if re.match(known.signature, source.head, re.DOTALL):
            return _imported(known.reader)
    for signature, description in _REFUSED.items():
        if re.match(signature, source.head, re.DOTALL):
            raise UserError(f"{source.name} is {description}")
    return _imported("text.delimited:read_delimited")


def _imported(name: str) -> Reader:
    reader: Reader = pkgutil.resolve_name(f"wold._cli.reading.{name}")
    return reader

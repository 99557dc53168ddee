"""The file format of saved fits, which docs/saving.md describes.

`schema` lists what a file holds, `file` moves its bytes, `contents` converts between those and a
fit's records, and `checks` refuses values that no fit can have. Every released version of the
format must stay readable.
"""

from wold._arima.storage.contents import SavedFit
from wold._arima.storage.file import read, write
from wold._arima.storage.schema import MAGIC

__all__ = ["MAGIC", "SavedFit", "read", "write"]

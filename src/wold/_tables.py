"""Results as frames and as text."""

from collections.abc import Mapping, Sequence
from importlib.util import find_spec
from typing import Any

from wold import _arguments

_BACKENDS = ("pandas", "polars", "pyarrow")


def to_frame(columns: Mapping[str, Any], backend: str | None, preferred: str | None) -> Any:
    """Build a frame of the library asked for, or else the input's, or else any installed."""
    import narwhals  # noqa: PLC0415 (loads on first use)

    if backend is not None:
        candidates = [_arguments.choice("backend", backend, _BACKENDS)]
    else:
        candidates = sorted(_BACKENDS, key=lambda name: name != preferred)
    library: Any = next(filter(find_spec, candidates), None)
    if library is None:
        raise ImportError(f"to_frame needs {' or '.join(candidates)}: pip install {candidates[0]}")
    return narwhals.from_dict(dict(columns), backend=library).to_native()


def text_table(rows: Sequence[Sequence[object]]) -> str:
    """Line up cells: the first column to the left, the others to the right."""
    cells = [[f"{c:.6g}" if isinstance(c, float) else str(c) for c in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join([first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for first, *rest in cells
    )


class Text(str):
    """A string that a prompt or a notebook shows as it would print."""

    __slots__ = ()

    def __repr__(self) -> str:
        return str(self)

"""Reading a sequence by lag, or a batch of them."""

from typing import Any

import numpy as np

from wold._base.status import Status
from wold._base.types import Codes, Floats
from wold._panel import Panel, as_panel
from wold._panel.buffer import initial_status


def read_sequences(name: str, sequences: Any, axis: int) -> tuple[Panel, Floats, Codes]:
    """Return the input, its rows and their statuses. A row with no result is all NaN."""
    panel = as_panel(sequences, axis)
    size = int(panel.offsets[1]) if len(panel) else max((*panel._contents.shape[1:], 1))
    if len(panel) > 1 and np.count_nonzero((sizes := np.diff(panel.offsets)) != size):
        raise ValueError(
            f"the sequences in {name} must be equally long, but have {sizes.min()} to "
            f"{sizes.max()} values"
        )
    if not size:
        raise ValueError(f"{name} must begin with its value at lag 0, but is empty")
    rows, status = panel.values.reshape(-1, size), initial_status(panel)
    if np.count_nonzero(status) or not np.isfinite(rows).all():
        status[np.isnan(rows).any(axis=1)] = Status.MISSING
        status[np.isinf(rows).any(axis=1)] = Status.NON_FINITE
        rows = np.where(status[:, None], np.nan, rows)
    return panel, rows, status

"""Type aliases."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Codes: TypeAlias = NDArray[np.int32]
# Quoted, so that numpy.random loads only when it is used.
Seed: TypeAlias = (
    "int | np.random.SeedSequence | np.random.BitGenerator | np.random.Generator | None"
)

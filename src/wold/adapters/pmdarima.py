"""`auto_arima`, `ARIMA` and `AutoARIMA`, with the arguments and the usual methods of pmdarima's.

They do not need pmdarima. If it is installed, they work in its pipelines and cross-validation, and
this module passes on its other names, so ``import wold.adapters.pmdarima as pm`` is all that a
script has to change.
"""

import sys
from contextlib import suppress
from typing import Any

from wold.adapters._pmdarima.arima import ARIMA
from wold.adapters._pmdarima.auto import AutoARIMA, auto_arima

__all__ = ["ARIMA", "AutoARIMA", "auto_arima"]

# A pmdarima that was built for another NumPy raises ValueError.
with suppress(ImportError, ValueError):
    from pmdarima.base import BaseARIMA

    BaseARIMA.register(ARIMA)
    BaseARIMA.register(AutoARIMA)


def __getattr__(name: str) -> Any:
    if name == "arima":  # pm.arima.auto_arima must be wold's too
        return sys.modules[__name__]
    for module in "pmdarima", "pmdarima.arima":
        if not name.startswith("_") and hasattr(sys.modules.get(module), name):
            return getattr(sys.modules[module], name)
    hint = "" if "pmdarima" in sys.modules else "; its other names come from pmdarima, if installed"
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}{hint}")

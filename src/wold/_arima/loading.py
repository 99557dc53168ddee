"""`load`, which makes an `ArimaFit` of a saved file."""

import os

from wold._arima import storage
from wold._arima.fit import ArimaFit


def load(path: str | os.PathLike[str]) -> ArimaFit:
    """Read a fit that `ArimaFit.save` wrote. Nothing in the file is executed.

    Parameters
    ----------
    path : str or path-like
        The file, which any earlier version of wold may have written.

    Returns
    -------
    ArimaFit
        It forecasts and updates exactly as the saved fit did.

    Raises
    ------
    ValueError
        If the file is not a saved fit, is truncated, damaged or too large, or is from a newer wold.

    Examples
    --------
    >>> import tempfile, wold
    >>> fit = wold.fit_arima(wold.Arima(ar=[0.6]).simulate((3, 200), rng=0), (1, 0, 0))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     fit.save(f"{folder}/fit.wold")
    ...     wold.load(f"{folder}/fit.wold")
    ArimaFit(order=(1, 0, 0), 3 series: 3 OK)
    """
    saved = storage.read(path)
    return ArimaFit._make(saved.labels, saved.arrays, saved.settings, saved.dating)

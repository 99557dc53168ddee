"""A model's spectrum, on the scale of the estimate that it is drawn over."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wold._arima import Arima, ArimaFit
from wold._arima.access import description_of
from wold._base.status import Status, has_variation
from wold._base.types import Floats
from wold._multiple.cross import CrossSpectrum
from wold._multiple.joint import JointResult
from wold._plots.pairing import pair
from wold._results.access import arrays_of, is_single, settings_of, status_codes
from wold._results.base import AnyResult
from wold._second_order.spectrum import Spectrum
from wold.whittle._fit import WhittleFit, fitted_spectrum

_POINTS = 2048


class Overlay(NamedTuple):
    """A curve and what to say about it. A fit with no result has neither points nor a label."""

    freq: Floats
    power: NDArray[Any]
    label: str
    notes: tuple[str, ...] = ()


def frequencies(nobs: int) -> Floats:
    """An even grid, with more points towards the lowest Fourier frequency, where poles are."""
    lowest = 1 / max(nobs, 2)
    even = np.linspace(0, 0.5, _POINTS + 1)
    return np.union1d(even[even >= lowest], np.geomspace(lowest, 0.5, 64))


def overlays(model: Any, estimate: Spectrum[Any, Any], count: int) -> list[Overlay]:
    """Return a curve for each of the first `count` series of `estimate`."""
    if isinstance(model, JointResult) or (
        isinstance(model, WhittleFit) and settings_of(model).dimension > 1
    ):
        raise TypeError("model is of several series together; draw it over their cross_spectrum")
    if not isinstance(model, (Arima, ArimaFit, WhittleFit)):
        raise TypeError(
            "model must be an Arima, or come from fit_arima, auto_arima or fit_whittle, "
            f"but is of type {type(model).__name__}"
        )
    nobs = arrays_of(estimate).nobs[:count].tolist()
    curve = _of_whittle if isinstance(model, WhittleFit) else _of_arima
    positions = [0] * count if is_single(model) else pair(estimate, count, model, "model")
    return [curve(model[j], n) for j, n in zip(positions, nobs, strict=True)]


def joint_overlay(model: Any, estimate: CrossSpectrum, count: int) -> Overlay:
    """Return the model's spectral matrices for the first `count` series of `estimate`."""
    freq = frequencies(settings_of(estimate).nobs)
    if isinstance(model, WhittleFit) and settings_of(model).dimension > 1:
        power, label = fitted_spectrum(model, freq), "fitted spectrum"
        if power.shape[1] != len(estimate):
            raise ValueError(
                f"the plot is of {len(estimate):,} series but model is of {power.shape[1]:,}"
            )
        positions = list(range(count))
    elif isinstance(model, JointResult) and hasattr(model, "spectrum"):
        positions = pair(estimate, count, model, "model")
        power, label = model.spectrum(freq), "model"
    else:
        raise TypeError(
            "model must be a fit of the series together, from fit_var, auto_var, fit_varma or "
            f"fit_whittle, but is of type {type(model).__name__}"
        )
    return Overlay(freq, power[:, positions][:, :, positions], label)


def _without_curve(one: AnyResult) -> Overlay | None:
    status = Status(status_codes(one)[0])
    if has_variation(status):
        return None
    return Overlay(np.empty(0), np.empty(0), "", (f"A fit that ended as {status} has no curve.",))


def _of_whittle(one: Any, nobs: int) -> Overlay:
    if absent := _without_curve(one):
        return absent
    freq = frequencies(nobs)
    power = fitted_spectrum(one, freq).real.reshape(-1)
    return Overlay(freq, power, str(settings_of(one).ready or "fitted spectrum"))


def _of_arima(one: Any, nobs: int) -> Overlay:
    if absent := _without_curve(one):
        return absent
    model: Arima = one.model if isinstance(one, ArimaFit) else one
    freq, label, notes = frequencies(nobs), description_of(one), []
    power = model.spectrum(freq)
    differenced = model.d or np.any(model.D)
    # Differencing shortens a series, so the length tells which of the two the estimate is of.
    if differenced and isinstance(one, ArimaFit) and one.nobs == nobs:
        notes.append("The curve is the model's spectrum of the differenced series.")
    elif differenced:
        gain = (2 * np.sin(np.pi * freq)) ** (2 * model.d)
        for period, D in zip(np.ravel(model.period), np.ravel(model.D), strict=True):
            gain *= (2 * np.sin(np.pi * (freq * period % 1))) ** (2 * D)
        with np.errstate(all="ignore"):
            power = power / gain
        notes.append(
            "The curve is for the undifferenced series. Leakage can lift the estimate above it; "
            "the spectrum of the differences is the fairer check."
        )
    if model.beta.size:
        notes.append("The curve leaves out the regressors.")
    return Overlay(freq, power, label, tuple(notes))

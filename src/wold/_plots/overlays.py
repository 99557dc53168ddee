"""A model's spectrum, on the scale of the estimate that it is drawn over."""

from typing import Any, NamedTuple

import numpy as np

from wold._arima import Arima, ArimaFit
from wold._result import Result
from wold._status import Status
from wold._types import Floats
from wold.whittle._fit import WhittleFit

_POINTS = 2048


class Overlay(NamedTuple):
    """A curve, which is NaN where there is no model, and what to say about it."""

    freq: Floats
    power: Floats
    label: str
    notes: tuple[str, ...] = ()


def frequencies(nobs: int) -> Floats:
    """An even grid, with more points towards the lowest Fourier frequency, where poles are."""
    lowest = 1 / max(nobs, 2)
    even = np.linspace(0, 0.5, _POINTS + 1)
    return np.union1d(even[even >= lowest], np.geomspace(lowest, 0.5, 64))


def overlays(model: Any, estimate: Result, count: int) -> list[Overlay]:
    """Return a curve for each of the first `count` series of `estimate`."""
    if not isinstance(model, (Arima, ArimaFit, WhittleFit)):
        raise TypeError(
            "model must be an Arima, or come from fit_arima, auto_arima or fit_whittle, "
            f"but is of type {type(model).__name__}"
        )
    nobs = estimate._rows["nobs"][:count].tolist()
    if isinstance(model, WhittleFit) and model._shared["dimension"] > 1:
        raise ValueError(
            "model is a fit of several series together; draw it over their cross_spectrum"
        )
    curve = _of_whittle if isinstance(model, WhittleFit) else _of_arima
    return [curve(model[j], n) for j, n in zip(_match(model, estimate, count), nobs, strict=True)]


def _match(model: Result, estimate: Result, count: int) -> list[int]:
    if model._labels.single:
        return [0] * count
    if model.names and estimate.names:
        for name in estimate.names[:count]:
            if name not in model._positions:
                raise ValueError(f"model has no series named {name!r}")
        return [model._positions[name] for name in estimate.names[:count]]
    if len(model) != len(estimate):
        raise ValueError(
            f"there are {len(model):,} models for {len(estimate):,} series; pass one model, or "
            "one for each"
        )
    return list(range(count))


def _without_curve(one: Result) -> Overlay | None:
    status = Status(one._rows["status"][0])
    if status < Status.CONSTANT:
        return None
    return Overlay(np.empty(0), np.empty(0), "", (f"A fit that ended as {status} has no curve.",))


def _of_whittle(one: Any, nobs: int) -> Overlay:
    if absent := _without_curve(one):
        return absent
    freq = frequencies(nobs)
    power = one._fitted_spectrum(freq).real.reshape(-1)
    return Overlay(freq, power, str(one._shared["ready"] or "fitted spectrum"))


def _of_arima(one: Any, nobs: int) -> Overlay:
    if absent := _without_curve(one):
        return absent
    model: Arima = one.model if isinstance(one, ArimaFit) else one
    freq, label, notes = frequencies(nobs), one._description, []
    power = model.spectrum(freq)
    # Differencing shortens a series, so the length tells which of the two the estimate is of.
    if (model.d or model.D) and isinstance(one, ArimaFit) and one.nobs == nobs:
        notes.append("The curve is the model's spectrum of the differenced series.")
    elif model.d or model.D:
        gain = (2 * np.sin(np.pi * freq)) ** (2 * model.d)
        gain *= (2 * np.sin(np.pi * (freq * model.period % 1))) ** (2 * model.D)
        with np.errstate(all="ignore"):
            power = power / gain
        notes.append(
            "The curve is for the series before differencing, whose estimate leakage lifts: "
            "the differenced series gives a fairer view."
        )
    if model.beta.size:
        notes.append("The curve leaves out the regressors.")
    return Overlay(freq, power, label, tuple(notes))

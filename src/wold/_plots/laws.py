"""A distribution against its approximations."""

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from wold._base.types import Floats
from wold._plots import marks
from wold._plots.sheet import Sheet
from wold.distributions import Edgeworth
from wold.distributions._gamma_sum import GammaSum
from wold.distributions._law import Law

_POINTS = 301
_BODY, _TAIL = 1e-3, 1e-6  # the probability left out at each end, for density and tails
_STYLES: dict[str, dict[str, Any]] = {
    "exact": {"color": marks.GREY, "linewidth": 5, "alpha": 0.45},  # shows behind a close match
    "the law": {"color": marks.BLUE},
    "saddlepoint": {"color": marks.BLUE, "linestyle": "-"},
    "Pearson": {"color": marks.VERMILION, "linestyle": "--"},
    "Edgeworth": {"color": marks.GREEN, "linestyle": "-."},
    "normal": {"color": marks.PURPLE, "linestyle": ":", "linewidth": 2},
}


def law(subject: Law) -> Figure:
    name = "exact" if isinstance(subject, GammaSum) else "the law"
    laws = {name: subject, **_approximations(subject)}
    body, wide = _range(subject, _BODY), _range(subject, _TAIL)
    lower = subject.cdf(wide) < 0.5
    tails = {key: np.where(lower, each.cdf(wide), each.sf(wide)) for key, each in laws.items()}

    sheet = Sheet(repr(subject))
    density, tail, ratio = sheet.grid(1, 3)[0]
    for key, each in laws.items():
        style = _STYLES[key]
        positive = np.where(tails[key] > 0, tails[key], np.nan)
        marks.line(density, body, each.pdf(body), label=key, **style)
        marks.line(tail, wide, positive, **style)
        marks.line(ratio, wide, positive / np.where(tails[name] > 0, tails[name], np.nan), **style)
        if (tails[key] < 0).any():
            sheet.note("The Edgeworth series breaks off where its probability is negative.")
    density.set(xlabel="value", ylabel="density")
    tail.set(xlabel="value", ylabel="probability of the nearer tail", yscale="log")
    tail.set_ylim(_TAIL / 10, 1)
    ratio.set(xlabel="value", ylabel=f"tail probability / {name}", ylim=(0.5, 1.5))
    return sheet.finish()


def _approximations(subject: Law) -> dict[str, Law]:
    found: dict[str, Law] = {}
    if isinstance(subject, GammaSum):
        found["saddlepoint"] = subject.saddlepoint()
        with suppress(ValueError):  # not all moments have a Pearson curve
            found["Pearson"] = subject.pearson()
        found["Edgeworth"] = subject.edgeworth()
    return found | {"normal": Edgeworth([subject.mean(), subject.var()])}


def _range(subject: Law, tail: float) -> Floats:
    if isinstance(subject, Edgeworth):  # its quantiles need not be in order this far out
        subject = Edgeworth([subject.mean(), subject.var()])
    return np.linspace(subject.ppf(tail), subject.isf(tail), _POINTS)

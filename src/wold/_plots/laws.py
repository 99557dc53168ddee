"""A distribution against its approximations."""

from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from wold._plots import marks
from wold._plots.sheet import Sheet
from wold._types import Floats
from wold.distributions import Edgeworth
from wold.distributions._gamma_sum import GammaSum
from wold.distributions._law import Law

_POINTS = 301
_BODY, _TAIL = 1e-3, 1e-6  # the probability left out at each end of the two panels
_STYLES: dict[str, dict[str, Any]] = {
    "saddlepoint": {"color": marks.BLUE, "linestyle": "-"},
    "Pearson": {"color": marks.VERMILION, "linestyle": "--"},
    "Edgeworth": {"color": marks.GREEN, "linestyle": "-."},
    "normal": {"color": marks.PURPLE, "linestyle": ":", "linewidth": 2},
}


def law(subject: Law) -> Figure:
    curves = [(subject, "exact" if isinstance(subject, GammaSum) else "this law")]
    curves += [(other, name) for name, other in _approximations(subject).items()]
    body, wide = _range(subject, _BODY), _range(subject, _TAIL)
    sheet = Sheet(repr(subject))
    density, tails = sheet.grid(1, 2)[0]
    for each, name in curves:
        style = _STYLES.get(name, {"color": marks.GREY, "linewidth": 5, "alpha": 0.45})
        marks.line(density, body, each.pdf(body), label=name, **style)
        tail = np.minimum(each.cdf(wide), each.sf(wide))
        marks.line(tails, wide, np.where(tail > 0, tail, np.nan), **style)
        if (tail < 0).any():
            sheet.note("A curve in the tails breaks off where the Edgeworth series is negative.")
    density.set(xlabel="value", ylabel="density")
    tails.set(xlabel="value", ylabel="probability of the nearer tail", yscale="log")
    tails.set_ylim(_TAIL / 10, 1)
    tails.grid(alpha=0.3)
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

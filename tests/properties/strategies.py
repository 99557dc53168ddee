"""What the properties are tried on. WOLD_EXAMPLES=20 tries twenty times as many examples."""

import os
from dataclasses import dataclass, field

import numpy as np
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

import wold

EFFORT = int(os.environ.get("WOLD_EXAMPLES", "1"))


def examples(number):
    return settings(
        max_examples=number * EFFORT,
        derandomize=True,
        deadline=None,
        database=None,
        suppress_health_check=[HealthCheck.too_slow],
    )


seeds = st.integers(0, 2**32 - 1)
units = st.builds(
    lambda sign, power: sign * 1.7 * 10.0**power, st.sampled_from([1, -1]), st.integers(-60, 60)
)
shifts = st.sampled_from([0.0, 1.0, -37.5, 1e4])

SHAPES = {
    "noise": lambda t, rng: rng.standard_normal(t.size),
    "walk": lambda t, rng: rng.standard_normal(t.size).cumsum(),
    "integrated walk": lambda t, rng: rng.standard_normal(t.size).cumsum().cumsum(),
    "overdifferenced": lambda t, rng: np.diff(rng.standard_normal(t.size + 1)),
    "zeros": lambda t, rng: 0 * t,
    "constant": lambda t, rng: 0 * t + 0.1,
    "last bit": lambda t, rng: 1 + np.spacing(1.0) * rng.integers(0, 2, t.size),
    "zero run": lambda t, rng: rng.standard_normal(t.size) * ((t < 3) | (t > 0.9 * t.size)),
    "spike": lambda t, rng: 1.0 * (t == rng.integers(t.size + 1)),
    "step": lambda t, rng: 1.0 * (t >= rng.integers(t.size + 1)),
    "ramp": lambda t, rng: t,
    "parabola": lambda t, rng: t * t / 10,
    "alternating": lambda t, rng: (-1) ** t,
    "periodic": lambda t, rng: np.resize(rng.integers(0, 9, rng.integers(2, 13)), t.size) * 1.0,
    "sine": lambda t, rng: np.sin(rng.uniform(0, np.pi) * t),
    "decay": lambda t, rng: 0.1**t,
    "growth": lambda t, rng: 1.5**t,
    "coins": lambda t, rng: 1.0 * rng.integers(0, 2, t.size),
    "every size": lambda t, rng: 10 ** rng.uniform(-300, 300, t.size) * (-1) ** t,
}
GAPS = {
    "none": lambda t, rng: t < 0,
    "one": lambda t, rng: t == rng.integers(t.size + 1),
    "few": lambda t, rng: rng.random(t.size) < 0.1,
    "most": lambda t, rng: rng.random(t.size) < 0.9,
    "every other": lambda t, rng: t % 2 == 1,
    "middle": lambda t, rng: (t > 1) & (t < 0.8 * t.size),
    "ends": lambda t, rng: (t < 3) | (t > t.size - 3),
}


@dataclass(frozen=True)
class Hostile:
    """A recipe for an awkward series, so that a failing example prints short."""

    shape: str
    n: int
    seed: int = 0
    scale: float = 1.0
    noise: float = 0.0
    outlier: float | None = None
    gaps: str = "none"

    def values(self, n=None):
        rng, t = (
            np.random.default_rng(self.seed),
            np.arange(self.n if n is None else n, dtype=float),
        )
        with np.errstate(all="ignore"):
            x = (SHAPES[self.shape](t, rng) + self.noise * rng.standard_normal(t.size)) * self.scale
        if self.outlier is not None and t.size:
            x[rng.integers(t.size)] = self.outlier
        x[GAPS[self.gaps](t, rng)] = np.nan
        return x


def _mostly(usual, others):
    return st.sampled_from([usual] * 2 * len(others) + others)


hostile = st.builds(
    Hostile,
    shape=st.sampled_from(list(SHAPES)),
    n=st.sampled_from([*range(17), *[24, 31, 48, 64, 100, 127, 200, 300] * 3]),
    seed=st.integers(0, 99),
    scale=_mostly(1.0, [5e-324, 1e-310, 1e-300, 1e-160, 1e-20, 1e20, 1e153, 1e160, 1e300]),
    noise=_mostly(0.0, [1e-14, 1e-8, 1e-3]),
    outlier=_mostly(None, [5e-324, 1e9, 1e300, -1.7e308, np.inf, -np.inf]),
    gaps=_mostly("none", list(GAPS)[1:]),
)
hostile_batches = st.lists(hostile, min_size=3, max_size=6)


def polynomial(partials):
    """The coefficients of the stationary autoregression with these partial autocorrelations."""
    ar = np.zeros(0)
    for partial in partials:
        ar = np.append(ar - partial * ar[::-1], partial)
    return ar


@dataclass(frozen=True)
class Simulated:
    """An ARIMA model, a series drawn from it, and the call that fits it."""

    ar: list = field(default_factory=list)
    ma: list = field(default_factory=list)
    sar: list = field(default_factory=list)
    sma: list = field(default_factory=list)
    d: int = 0
    D: int = 0
    period: int = 1
    beta: list = field(default_factory=list)
    n: int = 200
    seed: int = 0
    gaps: str = "none"
    listed: bool = False
    method: str = "exact"

    def model(self, unit=1.0, shift=0.0):
        """The model of `unit * (x + shift)`."""
        parts = {name: getattr(self, name) for name in ("ar", "ma", "sar", "sma", "d", "D")}
        mean = 0.0 if self.d + self.D else unit * shift
        beta = unit * np.array(self.beta)
        return wold.Arima(**parts, period=self.period, mean=mean, beta=beta, sigma2=unit**2)

    def exog(self, start=0, stop=None):
        """Rows of the regressors, which go on for a while after the series."""
        rows = np.random.default_rng([self.seed, 1]).standard_normal((self.n + 20, len(self.beta)))
        return rows[start : self.n if stop is None else stop] if self.beta else None

    def future(self, steps):
        return self.exog(self.n, self.n + steps)

    def values(self):
        rng = np.random.default_rng(self.seed)
        errors = Simulated(self.ar, self.ma, self.sar, self.sma, self.d, self.D, self.period)
        x = np.array(errors.model().simulate(self.n, rng=rng))
        if self.beta:
            x += self.exog() @ self.beta
        x[1:-1][GAPS[self.gaps](np.arange(self.n - 2), rng)] = np.nan
        return x

    def fit(self, x, exog=None):
        p, q = (
            (np.flatnonzero(c) + 1).tolist() if self.listed else len(c) for c in (self.ar, self.ma)
        )
        season = (len(self.sar), self.D, len(self.sma), self.period) if self.period > 1 else None
        exog = self.exog() if exog is None else exog
        return wold.fit_arima(
            x, (p, self.d, q), seasonal_order=season, exog=exog, method=self.method
        )


EXACT_KINDS = ["plain", "seasonal", "gaps", "regressors", "lists of lags"]
KINDS = [*EXACT_KINDS, "whittle"]


@st.composite
def simulated(draw, kind):
    """Each kind takes a path of its own through the C core."""
    rng = np.random.default_rng(seed := draw(seeds))

    def factor(most, sign):
        return (sign * polynomial(rng.uniform(-0.9, 0.9, draw(st.integers(0, most))))).tolist()

    parts = {"ar": factor(2, 1), "ma": factor(2, -1), "d": draw(st.integers(0, 1))}
    if kind == "seasonal":
        parts |= {"sar": factor(1, 1), "sma": factor(1, -1), "D": draw(st.integers(0, 1))}
        parts["period"] = draw(st.sampled_from([4, 7, 12]))
    elif kind == "gaps":
        parts["gaps"] = draw(st.sampled_from(["one", "few"]))
    elif kind == "regressors":
        parts["beta"] = rng.standard_normal(draw(st.integers(1, 3))).tolist()
    elif kind == "lists of lags":
        first, last, moving = rng.uniform(-0.45, 0.45, 3).tolist()
        parts["ar"] = [first, *[0.0] * draw(st.integers(1, 10)), last]
        parts |= {"ma": [0.0, 2 * moving] if parts["ma"] else [], "listed": True}
    elif kind == "whittle":
        parts["method"] = "whittle"
    return Simulated(**parts, n=draw(st.integers(100, 400)), seed=seed)

"""Spectra as a user would write them, and Whittle's objective by NumPy's FFT."""

import numpy as np


def lag(freq):
    return np.exp(-2j * np.pi * freq)


def ar1(freq, params):
    return 1 / abs(1 - params[0] * lag(freq)) ** 2


def ma1(freq, params):
    return abs(1 + params[0] * lag(freq)) ** 2


def arma11(freq, params):
    """Takes one row of parameters or many."""
    return abs((1 + params[..., 1:] * lag(freq)) / (1 - params[..., :1] * lag(freq))) ** 2


def var1(freq, params):
    """A double autoregression: four coefficients, then the last row of a root of sigma."""
    a, b, c, d = np.outer(params[:4], lag(freq))
    inverse = np.array([[1 - d, b], [c, 1 - a]]) / ((1 - a) * (1 - d) - b * c)
    response = np.einsum("ijf,jk->ikf", inverse, [[1, 0], params[4:6]])
    return np.einsum("ikf,jkf->fij", response, response.conj())


def draw_var1(params, n, rng, count=()):
    """Return `var1` series of shape (*count, 2, n), after a run-in."""
    x = rng.standard_normal((n + 100, *count, 2)) @ np.array([[1, 0], params[4:6]]).T
    for t in range(1, len(x)):
        x[t] += x[t - 1] @ params[:4].reshape(2, 2).T
    return np.moveaxis(x[100:], 0, -1)


def objective(x, spectrum, params, normalise=True):
    """Return A from all n - 1 nonzero frequencies, for one series or a (q, n) array."""
    x = np.atleast_2d(x)
    q, n = x.shape
    sums = np.fft.fft(x).T[1:, :, None]
    values = spectrum(np.fft.fftfreq(n)[1:], np.asarray(params, float)).reshape(-1, q, q)
    ratio = (sums.conj() * np.linalg.solve(values, sums)).real.mean() / n
    return ratio * np.exp(np.linalg.slogdet(values)[1].mean() / q) if normalise else ratio

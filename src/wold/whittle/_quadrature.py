"""A rule for the mean over frequency that adapts to peaks, jumps and poles.

SciPy's adaptive rules ask for one frequency at a time. A spectrum is vectorised, and its free
factor may depend on the frequencies that it is given, so each round here is one call on them all.
"""

from collections.abc import Callable

import numpy as np

from wold._base.types import Floats

_FIRST_PANELS, _MOST_PANELS, _MOST_ROUNDS = 32, 4096, 120
_WANTED, _ACCEPTED = 1e-9, 1e-4  # relative errors
# A relative error below _NOISE that is spread over this many panels is taken to be rounding.
_MANY_PANELS, _NOISE = 32, 1e-7
_COARSE, _FINE = 10, 21  # nodes of the two Gauss-Legendre rules that are compared on each panel
_PIECES = 8

Integrand = Callable[[Floats, Floats], tuple[Floats, Floats]]


def adapted_rule(integrand: Integrand, what: str) -> tuple[Floats, Floats]:
    """Return frequencies in (0, 1/2), and weights that take the mean of `integrand` over them.

    ``integrand(freq, weights)`` returns its values, of shape (components, frequencies), and upper
    bounds on their magnitudes, against whose means the errors are judged.
    """
    coarse_nodes, coarse_weights = np.polynomial.legendre.leggauss(_COARSE)
    fine_nodes, fine_weights = np.polynomial.legendre.leggauss(_FINE)
    nodes = (np.concatenate([fine_nodes, coarse_nodes]) + 1) / 2
    fine = np.concatenate([fine_weights, np.zeros(_COARSE)])
    difference = np.concatenate([fine_weights, -coarse_weights])

    edges = np.linspace(0, 0.5, _FIRST_PANELS + 1)
    least_error, best = np.inf, (np.empty(0), np.empty(0))
    for _ in range(_MOST_ROUNDS):
        widths = np.diff(edges)
        freq, weights = edges[:-1, None] + np.outer(widths, nodes), np.outer(widths, fine)
        values, sizes = integrand(freq.ravel(), weights.ravel())
        errors = np.abs(values.reshape(-1, *freq.shape) @ difference) * widths
        totals = np.maximum(sizes @ weights.ravel(), np.finfo(float).tiny)
        errors = (errors / totals[:, None]).max(axis=0, initial=0)
        error = errors.sum()
        if error < least_error:
            least_error, best = error, (freq[:, :_FINE].ravel(), weights[:, :_FINE].ravel())
        worst = errors > max(errors.max() / 100, _WANTED / widths.size)
        enough = _WANTED if np.count_nonzero(worst) <= _MANY_PANELS else _NOISE
        # The error is NaN once the nodes are too near a pole for the function's arithmetic.
        if not error > enough or widths.size > _MOST_PANELS:
            break
        cuts = edges[:-1][worst, None] + np.outer(widths[worst], np.arange(1, _PIECES) / _PIECES)
        edges = np.union1d(edges, cuts)
    if least_error > _ACCEPTED:
        at = freq[np.argmax(errors), _FINE // 2]
        raise ValueError(
            f"{what} has no finite mean over frequency that can be computed: it is infinite, "
            f"undefined or too rough near frequency {at:.4f}"
        )
    return best

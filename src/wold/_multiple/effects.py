"""The coefficients of a vector autoregression's trend and regressors, and then its intercept."""

from typing import NamedTuple, Self

import numpy as np

from wold._base.types import Floats
from wold._multiple.lags import Ties
from wold._multiple.regression import Projection, Regression
from wold._multiple.regressors import Terms
from wold._multiple.series import Complexes


class Effects(NamedTuple):
    """Each effect is that on the present value, less those on the lags times their coefficients.

    The first part is uncorrelated with the coefficients, which gives the covariances.
    """

    terms: Terms
    centre: Floats  # of each term
    unit: Floats  # of each term, and 1 for the intercept
    correlations: Floats  # (term, term)
    on_lags: Floats  # (regressor, effect)
    on_present: Floats  # (series, effect)
    inverse_gram: Floats  # (effect, effect)
    roots: Complexes  # the eigenvalues of the terms' own autoregression of order 1

    @classmethod
    def of(cls, regression: Regression, projection: Projection, values: Floats) -> Self:
        """`values` are those of the terms, as (term, time)."""
        _, centre, unit = regression.moments
        (correlations,), term_centre, term_unit = projection.term_moments
        # The intercept is the fitted value where the terms and the unstandardised series are 0.
        from_terms = np.column_stack([np.eye(len(term_unit)), -term_centre / term_unit])
        on_columns = projection.slopes @ from_terms
        on_columns[:, -1] += regression.means + np.tile(centre / unit, len(regression.lags) + 1)
        inverse_gram = from_terms.T @ projection.inverse_gram @ from_terms
        inverse_gram[-1, -1] += 1
        on_lags, on_present = np.split(on_columns, [len(on_columns) - len(unit)])
        units = np.append(term_unit, 1)
        roots = _roots((values.T - term_centre) / term_unit)
        return cls(
            projection.terms,
            term_centre,
            units,
            correlations,
            on_lags,
            on_present,
            inverse_gram,
            roots,
        )

    def names(self, series: list[str]) -> list[str]:
        """Return a name for each effect and equation, in the order of `standard` flattened."""
        slopes = [f"slope[{name}]" for name in series] if self.terms.has_trend else []
        betas = [f"beta[{name},{label}]" for label in self.terms.exog_labels for name in series]
        return [*slopes, *betas, *(f"intercept[{name}]" for name in series)]

    def standard(self, coefficients: Floats) -> Floats:
        """Return the estimates (effect, equation) in standard units."""
        return (self.on_present - coefficients @ self.on_lags).T

    def units(self, series_unit: Floats) -> Floats:
        """Return what takes each of `standard`, flattened, to the user's units."""
        return (series_unit / self.unit[:, None]).ravel()

    def jacobian(self, ties: Ties | None) -> Floats:
        """Return the derivatives of `standard`, flattened, in the parameters of the lags."""
        (q, count), identity = self.on_present.shape, np.eye(len(self.on_present))
        if ties is None:
            by_entry = np.einsum("kjr,ie->rikej", self.on_lags.reshape(-1, q, count), identity)
            return -np.asarray(by_entry).reshape(count * q, q * len(self.on_lags))
        items = self.on_lags[ties.regressor].T[:, None] * identity[:, ties.equation] * ties.weight
        return -np.add.reduceat(items.reshape(count * q, len(ties.weight)), ties.starts, axis=1)

    def shift(self, coefficients: Floats, values: Floats) -> Floats:
        """Return what terms (term, time) add to each standardised equation, as (time, equation)."""
        return ((values.T - self.centre) / self.unit[:-1]) @ self.standard(coefficients)[:-1]


def _roots(rows: Floats) -> Complexes:
    """Regress rows (time, term) on those before, and return the eigenvalues, none beyond 1."""
    pairs = np.column_stack([np.ones(len(rows) - 1), rows[:-1], rows[1:]])
    pairs = pairs[~np.isnan(pairs).any(axis=1)]
    products, count = pairs.T @ pairs, rows.shape[1] + 1
    slopes = np.linalg.lstsq(products[:count, :count], products[:count, count:], rcond=None)[0]
    roots = np.linalg.eigvals(slopes[1:]).astype(np.complex128)
    return roots / np.maximum(np.abs(roots), 1)

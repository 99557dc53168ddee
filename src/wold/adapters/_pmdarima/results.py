"""What a fitted pmdarima model tells of its estimates."""

from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from wold._arima import ArimaFit
from wold._base import arguments
from wold._base.types import Floats
from wold.adapters._pmdarima.estimator import Estimator
from wold.adapters._pmdarima.parameters import Parameters, parameters_of, roots
from wold.adapters._pmdarima.sample import Sample


class Results(Estimator):
    fit_: ArimaFit
    _sample: Sample

    def params(self) -> Any:
        """Return the intercept, the regressors' coefficients, the lags' and sigma2, in that order.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.params().round(3)
        array([2.   , 0.667])
        """
        return self._named(self._parameters().values)

    def bse(self) -> Any:
        """Return the standard errors of `params`, from the expected information.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.bse().round(3)
        array([0.471, 0.544])
        """
        return self._named(self._parameters().stderr)

    def pvalues(self) -> Any:
        """Return the two-sided p-value of each of `params` against 0, by the normal law.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.pvalues().round(3)
        array([0.   , 0.221])
        """
        _, values, stderr = self._parameters()
        with np.errstate(divide="ignore", invalid="ignore"):
            return self._named(2 * ndtr(-np.abs(values / stderr)))

    def conf_int(self, alpha: float = 0.05) -> Any:
        """Return a row for each of `params`, with the ends of its ``1 - alpha`` interval.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.conf_int()[0].round(2)
        array([1.08, 2.92])
        """
        _, values, stderr = self._parameters()
        score = ndtri(arguments.probability("alpha", alpha) / 2)
        return self._named(np.column_stack([values + score * stderr, values - score * stderr]))

    def arparams(self) -> Floats:
        """Return the AR coefficients that are not seasonal.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((1, 0, 1)).fit([3, 5, 4, 6, 9, 7, 8, 5, 4, 6, 3, 2, 4, 5])
        >>> model.arparams().shape
        (1,)
        """
        return self._fitted().ar.copy()

    def maparams(self) -> Floats:
        """Return the MA coefficients that are not seasonal.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((1, 0, 1)).fit([3, 5, 4, 6, 9, 7, 8, 5, 4, 6, 3, 2, 4, 5])
        >>> model.maparams().shape
        (1,)
        """
        return self._fitted().ma.copy()

    def arroots(self) -> np.ndarray:
        """Return the roots of the whole AR polynomial, the nearest to 0 first.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((1, 0, 1)).fit([3, 5, 4, 6, 9, 7, 8, 5, 4, 6, 3, 2, 4, 5])
        >>> model.arroots() * model.arparams()
        array([1.])
        """
        fit = self._fitted()
        return roots(-fit.ar, -fit.sar, fit.model.period)

    def maroots(self) -> np.ndarray:
        """Return the roots of the whole MA polynomial, the nearest to 0 first.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((1, 0, 1)).fit([3, 5, 4, 6, 9, 7, 8, 5, 4, 6, 3, 2, 4, 5])
        >>> model.maroots() * model.maparams()
        array([-1.])
        """
        fit = self._fitted()
        return roots(fit.ma, fit.sma, fit.model.period)

    def aic(self) -> float:
        """Return Akaike's criterion.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((1, 0, 1)).fit([3, 5, 4, 6, 9, 7, 8, 5, 4, 6, 3, 2, 4, 5])
        >>> model.aic() == model.fit_.aic
        True
        """
        return float(self._fitted().aic)

    def aicc(self) -> float:
        """Return Akaike's criterion, corrected for small samples.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((1, 0, 1)).fit([3, 5, 4, 6, 9, 7, 8, 5, 4, 6, 3, 2, 4, 5])
        >>> model.aicc() == model.fit_.aicc
        True
        """
        return float(self._fitted().aicc)

    def bic(self) -> float:
        """Return Schwarz's criterion.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((1, 0, 1)).fit([3, 5, 4, 6, 9, 7, 8, 5, 4, 6, 3, 2, 4, 5])
        >>> model.bic() == model.fit_.bic
        True
        """
        return float(self._fitted().bic)

    def hqic(self) -> float:
        """Return Hannan and Quinn's criterion, ``-2 loglik + 2 df_model log(log(nobs))``.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> round(model.hqic(), 2)
        7.67
        """
        fit = self._fitted()
        return float(2 * self.df_model() * np.log(np.log(fit.nobs)) - 2 * fit.loglik)

    def df_model(self) -> int:
        """Return how many parameters were estimated, with sigma2.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.df_model()
        2
        """
        return len(self._fitted().param_names) + 1

    def df_resid(self) -> int:
        """Return the number of differenced values, less `df_model`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.df_resid()
        1
        """
        return int(self._fitted().nobs) - self.df_model()

    def summary(self) -> str:
        """Return the table of `wold.ArimaFit.summary`, which has a mean and no intercept.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((0, 1, 0)).fit([1.0, 2.0, 5.0, 7.0])
        >>> model.summary().splitlines()[0]
        'ARIMA(0,1,0) by exact maximum likelihood'
        """
        return self._fitted().summary()

    def plot_diagnostics(
        self, variable: int = 0, lags: int = 10, fig: Any = None, figsize: Any = None
    ) -> Any:
        """Return the figure of `wold.ArimaFit.plot`, which chooses its own lags.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> model = ARIMA((1, 0, 1)).fit([3, 5, 4, 6, 9, 7, 8, 5, 4, 6, 3, 2, 4, 5])
        >>> figure = model.plot_diagnostics(figsize=(9, 6))
        """
        if fig is not None:
            raise ValueError("fig is not offered: wold makes its own figure, and returns it")
        figure = self._fitted().plot(self._sample.series, exog=self._sample.exog)
        if figsize is not None:
            figure.set_size_inches(figsize)
        return figure

    def _fitted(self) -> ArimaFit:
        self._require_fitted("fit_")
        return self.fit_

    def _parameters(self) -> Parameters:
        return parameters_of(self._fitted(), self._sample.columns)

    def _named(self, values: Floats) -> Any:
        return self._sample.by_name(values, self._parameters().names)

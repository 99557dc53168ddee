"""What scikit-learn and pmdarima's tools ask of any model."""

import inspect
from typing import Any, Self


class Estimator:
    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """Return the constructor's arguments, so that `sklearn.base.clone` can copy the model.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> ARIMA((1, 0, 0)).get_params()["order"]
        (1, 0, 0)
        """
        *named, others = inspect.signature(type(self)).parameters
        return {name: getattr(self, name) for name in named} | dict(getattr(self, others))

    def set_params(self, **params: Any) -> Self:
        """Change arguments of the constructor, for the next `fit`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> ARIMA((1, 0, 0)).set_params(order=(2, 0, 0)).order
        (2, 0, 0)
        """
        *named, _ = inspect.signature(type(self)).parameters
        if unknown := params.keys() - named:
            raise ValueError(f"{type(self).__name__} has no parameter {min(unknown)}")
        vars(self).update(params)
        return self

    def fit_predict(self: Any, y: Any, X: Any = None, n_periods: int = 10, **fit_args: Any) -> Any:
        """Fit the model and forecast `n_periods` values. With regressors, use `fit` and `predict`.

        Examples
        --------
        >>> from wold.adapters.pmdarima import ARIMA
        >>> ARIMA((0, 1, 0)).fit_predict([1.0, 2.0, 5.0, 7.0], n_periods=2)
        array([ 9., 11.])
        """
        return self.fit(y, X, **fit_args).predict(n_periods, X)

    def __repr__(self) -> str:
        defaults = {name: p.default for name, p in inspect.signature(type(self)).parameters.items()}
        changed = [
            f"{name}={value!r}"
            for name, value in self.get_params().items()
            if repr(value) != repr(defaults.get(name))
        ]
        return f"{type(self).__name__}({', '.join(changed)})"

    def _require_fitted(self, attribute: str) -> None:
        if not hasattr(self, attribute):
            raise ValueError(f"this {type(self).__name__} has not been fitted; call fit first")

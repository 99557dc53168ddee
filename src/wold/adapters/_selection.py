"""A choice of ARIMA model, in the terms that R's auto.arima gave to the other libraries."""

from typing import Any

from wold._arima import ArimaFit
from wold._arima.estimate import MeanRule, Restrictions, choose_orders
from wold._base import arguments

_NO_LIMIT = 10  # stands for a highest order of None; a stepwise search stops well before it


def choose_model(
    x: Any,
    exog: Any,
    host: Any,
    *,
    period: int,
    criterion: str,
    mean: MeanRule,
    drift: MeanRule,
    boxcox: Any = None,
    workers: int = 1,
) -> ArimaFit:
    """Choose as `auto_arima` does, within the limits that are attributes of the model `host`.

    All the libraries name those alike: d, D, max_d, max_D, max_p, max_q, max_P, max_Q, stationary.
    A D is ignored if there is no season. wold never chooses a d above 2, or a D above 1.
    """
    most_d = min(arguments.integer("max_d", host.max_d), 2)
    no_seasonal_difference = arguments.integer("max_D", host.max_D) == 0 and host.D is None
    if host.D is not None:
        arguments.integer("D", host.D)
    d, D = host.d, 0 if period == 1 or no_seasonal_difference else host.D
    if arguments.flag("stationary", host.stationary):
        d = D = 0
    given = host.max_p, host.max_q, host.max_P, host.max_Q
    p, q, P, Q = (_NO_LIMIT if most is None else most for most in given)
    restrictions = Restrictions(most_d, mean, drift)
    return choose_orders(
        x, restrictions, period, exog, boxcox, criterion, d, D, p, q, P, Q, workers=workers
    )

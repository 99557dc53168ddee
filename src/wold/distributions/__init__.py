"""Exact laws of the statistics of predictability, and Pearson and Edgeworth curves.

Every law has the methods ``pdf``, ``cdf``, ``sf``, ``ppf``, ``isf``, ``interval``, ``mean``,
``var``, ``std`` and ``support`` of a frozen `scipy.stats` distribution.

`log_variance_error`, `davis_jones`, `split_sample` and `cepstrum_error` return laws that are exact
for Gaussian white noise. These also have ``cumulants(order)``, and the approximations
``saddlepoint()``, ``pearson()``, ``edgeworth(order=4)`` and ``normal()``.

Examples
--------
>>> from wold import distributions
>>> law = distributions.davis_jones(128)
>>> for each in (law, law.saddlepoint(), law.pearson(), law.normal()):
...     print(f"{each.sf(1.2):.2e}")
4.63e-07
4.63e-07
4.59e-07
1.77e-10
"""

from wold.distributions._edgeworth import Edgeworth
from wold.distributions._pearson import Pearson
from wold.distributions._power import split_sample_power
from wold.distributions._statistics import (
    cepstrum_error,
    davis_jones,
    log_variance_error,
    split_sample,
)
from wold.distributions._table import table

__all__ = [
    "Edgeworth",
    "Pearson",
    "cepstrum_error",
    "davis_jones",
    "log_variance_error",
    "split_sample",
    "split_sample_power",
    "table",
]

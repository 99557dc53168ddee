"""ARMA models whose moving-average part is fixed, after Boshnakov (1991)."""

from wold._fixed_ma.overdifferencing import overdifferencing_test
from wold._fixed_ma.statistic import sufficient_statistic

__all__ = ["overdifferencing_test", "sufficient_statistic"]

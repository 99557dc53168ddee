"""The joint distribution of a forecast's errors, from which its sample paths are drawn."""

from typing import Self

import numpy as np
from numpy.typing import NDArray

from wold._arima.order import Orders, describe
from wold._arima.records import ModelArrays
from wold._arima.states import FIXED_VECTORS
from wold._base import limits, threads
from wold._base.types import Codes, Floats
from wold._binding import core
from wold._results.records import Record


class ForecastErrors(Record):
    """What a `Forecast` keeps of the model behind it."""

    def take(self, positions: NDArray[np.intp]) -> Self:
        """Return the same for the series at these positions."""
        raise NotImplementedError

    def describe(self) -> str:
        """Return a name for the model of the first series."""
        raise NotImplementedError

    def draw(self, status: Codes, paths: int, steps: int, rng: "np.random.Generator") -> Floats:
        """Return errors shaped (series, paths, steps). Those with no result may hold anything."""
        raise NotImplementedError


class ArimaErrors(ForecastErrors):
    models: ModelArrays  # one for each series, or one for all
    periods: tuple[int, ...]
    state: Floats

    def take(self, positions: NDArray[np.intp]) -> Self:
        models = self.models if len(self.models.status) == 1 else self.models.take(positions)
        return self.replace(models=models, state=self.state[positions])

    def describe(self) -> str:
        p, d, q, seasons = Orders.highest_in(self.models.orders[:1], self.periods)
        return describe((p, d, q), seasons)

    def draw(self, status: Codes, paths: int, steps: int, rng: "np.random.Generator") -> Floats:
        count, width = len(status), self.state.shape[1] - FIXED_VECTORS + steps
        limits.require_room(f"paths={paths}, with their draws,", count * paths * (width + steps))
        draws, errors = rng.standard_normal((count, paths, width)), np.zeros((count, paths, steps))
        models = core.Models(self.models, self.periods)
        threads.run(core.ForecastErrors(status.copy(), models, self.state, draws, errors))
        return errors

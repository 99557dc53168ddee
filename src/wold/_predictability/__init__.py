"""How predictable a series is, judged without a model."""

from wold._predictability.decomposition import wold_decomposition
from wold._predictability.innovation import innovation_variance
from wold._predictability.prediction import prediction_test
from wold._predictability.theil_shares import theil
from wold._predictability.white_noise import white_noise_test

__all__ = [
    "innovation_variance",
    "prediction_test",
    "theil",
    "white_noise_test",
    "wold_decomposition",
]

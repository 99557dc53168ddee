"""The test of a restricted fit against a full one, for every kind of model."""

from wold._comparison.nested_fits import compare

__all__ = ["compare"]

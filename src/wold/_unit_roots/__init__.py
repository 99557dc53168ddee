"""Tests of whether a series has a unit root."""

from wold._unit_roots.unit_root import unit_root_test

__all__ = ["unit_root_test"]

"""Readers for each way that series are laid out: arrays, wide frames and long frames."""

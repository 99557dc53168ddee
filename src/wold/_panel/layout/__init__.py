"""Readers for each way that series are laid out: arrays, xarrays and frames."""

"""Readers of the formats that store typed values: Parquet and .npy."""

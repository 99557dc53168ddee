"""Readers of the formats that store typed values: workbooks, Parquet and .npy."""

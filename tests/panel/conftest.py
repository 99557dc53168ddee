"""Frames of each library."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

FRAME_MAKERS = {"pandas": pd.DataFrame, "polars": pl.DataFrame, "pyarrow": pa.table}


@pytest.fixture(params=FRAME_MAKERS)
def backend(request):
    return request.param


@pytest.fixture
def make_frame(backend):
    return FRAME_MAKERS[backend]

import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).resolve().parents[3] / "docs" / "files.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(("options", "text"), re.findall(r"(?s)```csv(.*?)\n(.*?)```", PAGE))
def test_every_example_holds_the_same_series(read, options, text):
    series = read(text, options).series
    observed = {name: [v for v in values if v is not None] for name, values in series.items()}
    assert observed == {"north": [5, 6], "south": [8, 9]}

"""The scripts in examples/hosts, each with wold's import or with the host's own."""

import re
from pathlib import Path

HOSTS = ["pmdarima", "sktime", "statsforecast"]
_FOLDER = Path(__file__).resolve().parents[2] / "examples" / "hosts"


def run_tutorial(host: str, with_wold: bool = True) -> dict:
    """Run the script, and return its variables. A comment on the import names the host's own."""
    source = (_FOLDER / f"with_{host}.py").read_text(encoding="utf-8")
    if not with_wold:
        source, count = re.subn(r"(?m)wold\.adapters\.\w+(.*)  # (\S+)$", r"\2\1", source)
        assert count == 1
    variables: dict = {}
    exec(source, variables)
    return variables

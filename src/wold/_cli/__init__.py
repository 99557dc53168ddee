"""The wold command."""

import argparse
from collections.abc import Sequence


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    argparse.ArgumentParser(prog="wold").parse_args(argv)
    return 0

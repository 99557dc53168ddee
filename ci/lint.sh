#!/usr/bin/env bash
# Run through `make lint`, which puts the linters on the path.
set -euo pipefail
cd "$(dirname "$0")/.."
ruff check .
ruff format --check .
mypy
cython-lint src/wold/*.pxd src/wold/_binding/*.{pyx,pxd,pxi}
find bench csrc examples tests -name '*.[ch]' -print0 | xargs -0 clang-format --dry-run --Werror

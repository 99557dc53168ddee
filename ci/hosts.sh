#!/usr/bin/env bash
# Test one host against the real library. Run through `make hosts`, which installs it.
set -euo pipefail
cd "$(dirname "$0")/.."
host=$1
shared=(tests/test_{doctests,docstrings,interface}.py tests/hosts)
run() { python -m pytest --quiet --numprocesses auto --maxprocesses 4 "$@"; }

# The tests skip if a host is missing, so each step first makes sure that it is not.
case $host in
statsforecast)
    python -c 'import statsforecast'
    run tests/adapters "${shared[@]}" -k statsforecast
    # The default for a failed series reads StatsForecast's frames, so test the oldest that it knows.
    oldest=build/statsforecast-2.0
    python -m pip install --quiet --no-deps --upgrade --target $oldest statsforecast==2.0.0
    PYTHONPATH=$oldest run tests/adapters/test_statsforecast.py -k 'bad or fail'
    ;;
pmdarima)
    python -c 'import pmdarima'
    run "${shared[@]}" -k 'pmdarima and not sktime'
    ;;
sktime)
    python -c 'import pmdarima, sktime'
    run "${shared[@]}" -k sktime
    ;;
recipes)
    python -c 'import darts, duckdb, hierarchicalforecast, polars, pyspark'
    run tests/hosts/test_recipes.py
    ;;
esac

#!/usr/bin/env bash
# Builds the sdist and the wheel, and uses each way of getting wold as a newcomer would: in a clean
# environment, outside the checkout. Run through `make packaging`. The sdist and the git URL
# hold what is committed.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Only the wheel is optimised. The other builds prove the recipe, in a fraction of the time.
unoptimised=-Doptimization=0

install_and_fit() {
    local name=$1
    shift
    "${interpreter:-python}" -m venv --without-pip "$name"
    python -m pip --python "$name/bin/python" install --quiet --disable-pip-version-check "$@"
    "$name/bin/python" - "$name" <<'EOF'
import os, sys
import wold

fit = wold.fit_arima(wold.Arima(ar=[0.7], ma=[0.4]).simulate(20_000, rng=0), (1, 0, 1))
assert abs(fit.params - [0.7, 0.4, 0]).max() < 0.1, fit
assert os.path.isfile(os.path.join(wold.get_include(), "wold.h"))
assert os.path.isfile(os.path.join(wold.get_library_dir(), "libwold.a"))
assert os.path.isfile(os.path.join(wold.__path__[0], "__init__.pxd"))
print(f"from the {sys.argv[1]}: {fit}")
EOF
}

python -m build --quiet --sdist --outdir dist "$root"
python -m build --quiet --wheel --outdir dist "$root" --no-isolation --skip-dependency-check \
    -Cbuild-dir="$root/build/python" # which `make install` has compiled
install_and_fit wheel dist/*-cp311-abi3-*.whl
# The same wheel serves each later Python that this machine has, on the path or in pyenv.
for minor in {12..20}; do
    for found in "python3.$minor" "${PYENV_ROOT:-$HOME/.pyenv}"/versions/3."$minor".*/bin/python; do
        "$found" -c '' 2>/dev/null || continue
        interpreter=$found install_and_fit "wheel-on-3.$minor" dist/*.whl
        break
    done
done
install_and_fit sdist dist/*.tar.gz --config-settings=setup-args=$unoptimised
install_and_fit git-url "git+file://$root" --config-settings=setup-args=$unoptimised

# The C library alone, found through pkg-config.
meson setup c-build "$root" --prefix "$work/prefix" --libdir lib $unoptimised >/dev/null
meson install -C c-build --quiet >/dev/null
read -ra flags < <(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --cflags --libs wold)
cc "$root/examples/c/forecast.c" "${flags[@]}" -o forecast
./forecast <<<"1 3 2 5 4 7 5 9 9 8 12" >printed
wheel/bin/python - <<'EOF'
import wold

loglik = float(open("printed").readline().split()[3])
assert abs(loglik - wold.fit_arima([1, 3, 2, 5, 4, 7, 5, 9, 9, 8, 12], (1, 1, 1)).loglik) < 1e-6
print(f"from meson and pkg-config: loglik={loglik:.3f}")
EOF

# The wheel passes the tests on the oldest dependencies that it declares.
read -ra oldest < <(python - "$root/pyproject.toml" <<'EOF'
import sys, tomllib

with open(sys.argv[1], "rb") as file:
    print(*(need.replace(">=", "==") for need in tomllib.load(file)["project"]["dependencies"]))
EOF
)
python -m pip --python wheel/bin/python install --quiet --disable-pip-version-check \
    --group "$root/pyproject.toml:beside-oldest" "${oldest[@]}"
echo "with ${oldest[*]}:"
cd "$root" && "$work/wheel/bin/python" -m pytest --quiet -r N --numprocesses auto -p no:cacheprovider

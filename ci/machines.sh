#!/usr/bin/env bash
# Cross-builds the C library for aarch64 and for Windows, and runs tests/machines/fits.c under qemu
# and wine. Run through `make machines`, on x86-64 Debian. As root it installs what it lacks.
set -euo pipefail
cd "$(dirname "$0")/.."
packages=(gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user gcc-mingw-w64-x86-64-win32 wine wine64)
if ! dpkg --status "${packages[@]}" &>/dev/null; then
    [[ $EUID == 0 ]] || { echo "first install these packages: ${packages[*]}" >&2; exit 1; }
    apt-get update --quiet >/dev/null
    DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends "${packages[@]}" >/dev/null
fi

cross_build() {
    local build=build/$1 compiler=$2
    meson setup --reconfigure "$build" --cross-file "ci/cross/$1.ini" -Dwerror=true >/dev/null
    meson compile -C "$build" >/dev/null
    $compiler -O1 -static -Icsrc/include tests/machines/fits.c "$build/csrc/libwold.a" -lm -o "$build/fits.exe"
}

check() {
    printf '%s: ' "$1"
    "${@:2}"
    echo " passed"
}

cross_build aarch64 aarch64-linux-gnu-gcc
check aarch64 qemu-aarch64 build/aarch64/fits.exe

cross_build windows x86_64-w64-mingw32-gcc
export WINEPREFIX=$PWD/build/wine WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml=
for level in baseline avx2 avx512; do
    WOLD_SIMD=$level check "Windows, up to $level" wine build/windows/fits.exe
done
wineserver --wait

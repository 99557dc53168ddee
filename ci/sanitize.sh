#!/usr/bin/env bash
# Runs the C code under the address and undefined-behaviour sanitizers, at each SIMD level of this
# machine. Run through `make sanitize`, which puts meson and pytest on the path. Needs GCC.
set -euo pipefail
cd "$(dirname "$0")/.."
build=$PWD/build/sanitize
cores=$(nproc)

flags=(-g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
# Apple's processors have no type wider than a double, so this build has none either.
[[ $(uname -m) == x86_64 ]] && narrow=-mlong-double-64
CC=gcc meson setup --reconfigure "$build" -Dpython=true -Doptimization=1 -Db_lundef=false \
    -Dc_args="-DWOLD_QUICK_BUILD ${narrow:-} ${flags[*]}" -Dc_link_args="${flags[*]}" \
    -Dpython.{pure,plat}libdir="$build/site" >/dev/null
meson compile -C "$build" -j "$cores" >/dev/null
rm -rf "$build/site"
meson install -C "$build" --quiet --no-rebuild

compile() { gcc -O1 "${flags[@]}" -Icsrc -Icsrc/include "$@" "$build/csrc/libwold.a" -lm; }
compile tests/fuzz/{seeded,c_interface,cases}.c -o "$build/seeded"
compile tests/embedding/test_allocation.c -Wl,--wrap={malloc,calloc,free} -o "$build/allocation"

# Fresh memory reads as NaN. A request of more than 1 GB fails, as it might in use.
export ASAN_OPTIONS=abort_on_error=1:malloc_fill_byte=255:max_malloc_fill_size=1000000:allocator_may_return_null=1:max_allocation_size_mb=1024
export UBSAN_OPTIONS=abort_on_error=1:print_stacktrace=1
export OPENBLAS_NUM_THREADS=1

# Python itself leaks, so only the C programs look for leaks. Without libstdc++ loaded beside the
# sanitizer, a C++ exception in any library ends the process.
sanitized_python() {
    LD_PRELOAD="$(gcc -print-file-name=libasan.so) libstdc++.so.6" PYTHONPATH=$build/site \
        ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 python "$@"
}

check_level() {
    export WOLD_SIMD=$1
    granted=$(sanitized_python -c 'import wold; print(wold.simd_level())')
    [[ $granted == "$1" ]] || return 0
    "$build/seeded" "$2" 1000
    # With the two C programs, these tests reach 99% of the lines of csrc/. Captured
    # output would be lost with the process, and the sanitizer's report with it.
    sanitized_python -m pytest --quiet --capture=sys -p no:cacheprovider @ci/sanitized_tests.txt
    echo "$1: clean"
}

pids=()
check_level baseline 0 & pids+=($!)
check_level avx2 1000 & pids+=($!)
check_level avx512 2000 & pids+=($!)
"$build/allocation" 4 >/dev/null & pids+=($!)
failed=0
for pid in "${pids[@]}"; do wait "$pid" || failed=1; done
exit $failed

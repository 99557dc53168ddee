#!/usr/bin/env bash
# Fuzzes the C interface and wold.load, each for $1 seconds (600 unless given); $2 is `c` or `load`
# for one alone. Needs Clang with libFuzzer, meson, atheris and an installed wold. The inputs that
# reach new code, and any that fails, stay in build/fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."
build=build/fuzz
options=(-max_total_time="${1:-600}" -timeout=20 -print_final_stats=1 -artifact_prefix=$build/)
mkdir -p $build/{calls,files}

if [[ ${2:-c} == c ]]; then
    # Tracing comparisons would slow the numerical loops several times.
    flags=(-g1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-sanitize-coverage=trace-cmp)
    CC=clang meson setup --reconfigure $build/core -Doptimization=1 -Db_lundef=false \
        -Dc_args="-DWOLD_QUICK_BUILD -fsanitize=fuzzer-no-link ${flags[*]}" >/dev/null
    meson compile -C $build/core -j "$(nproc)" >/dev/null
    clang -O1 -Icsrc -Icsrc/include -fsanitize=fuzzer "${flags[@]}" -o $build/c_interface \
        tests/fuzz/{c_interface,cases}.c $build/core/csrc/libwold.a -lm
    # Fresh memory reads as NaN. A request of more than 1 GB fails, as it might in use.
    ASAN_OPTIONS=malloc_fill_byte=255:max_malloc_fill_size=1000000:allocator_may_return_null=1:max_allocation_size_mb=1024 \
        $build/c_interface "${options[@]}" -max_len=400 -len_control=0 -rss_limit_mb=4096 $build/calls
fi
if [[ ${2:-load} == load ]]; then
    python tests/fuzz/saved_file.py "${options[@]}" -max_len=8000 $build/files tests/{release,arima}/saved
fi

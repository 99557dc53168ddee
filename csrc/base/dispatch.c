/* Chooses the kernels for this processor. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "kernels/kernels.h"
#include "wold.h"

extern const wold_kernel_table wold_table_baseline, wold_table_avx2, wold_table_avx512;

static const wold_kernel_table *best_table(void) {
#ifdef WOLD_HAVE_X86_KERNELS
    const char *limit = getenv("WOLD_SIMD");
    if (!limit) limit = "";
    __builtin_cpu_init();
    bool avx2 = strcmp(limit, "baseline") != 0 && __builtin_cpu_supports("avx2") &&
                __builtin_cpu_supports("fma");
    bool avx512 = avx2 && strcmp(limit, "avx2") != 0 && __builtin_cpu_supports("avx512f") &&
                  __builtin_cpu_supports("avx512dq");
    if (avx512) return &wold_table_avx512;
    if (avx2) return &wold_table_avx2;
#endif
    return &wold_table_baseline;
}

const wold_kernel_table *wold_kernels(void) {
    /* Threads that race here store the same pointer. */
    static const wold_kernel_table *_Atomic chosen;
    const wold_kernel_table *table = atomic_load_explicit(&chosen, memory_order_relaxed);
    if (!table) {
        table = best_table();
        atomic_store_explicit(&chosen, table, memory_order_relaxed);
    }
    return table;
}

const char *wold_simd_level(void) { return wold_kernels()->level; }

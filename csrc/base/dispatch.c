/* Chooses the kernels for this processor. */
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "kernels/kernels.h"
#include "wold.h"

extern const wold_kernel_table wold_table_baseline, wold_table_avx2, wold_table_avx512;

#ifdef WOLD_HAVE_X86_KERNELS
#include <cpuid.h>

/* The registers that the operating system saves, as bits of XCR0. */
enum { AVX_STATE = 0x06, AVX512_STATE = 0xe6 };

static bool has_all(unsigned bits, unsigned wanted) { return (bits & wanted) == wanted; }

/* It asks the processor itself, since clang-cl cannot link __builtin_cpu_supports. */
static const wold_kernel_table *best_table(void) {
    const char *limit = getenv("WOLD_SIMD");
    if (!limit) limit = "";
    unsigned features, extended, saved, unused[3];
    if (strcmp(limit, "baseline") == 0 ||
        !__get_cpuid(1, &unused[0], &unused[1], &features, &unused[2]) ||
        !__get_cpuid_count(7, 0, &unused[0], &extended, &unused[1], &unused[2]) ||
        !has_all(features, bit_OSXSAVE | bit_AVX | bit_FMA) || !has_all(extended, bit_AVX2))
        return &wold_table_baseline;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(unused[0]) : "c"(0));
    if (!has_all(saved, AVX_STATE)) return &wold_table_baseline;
    const bool avx512 = strcmp(limit, "avx2") != 0 && has_all(saved, AVX512_STATE) &&
                        has_all(extended, bit_AVX512F | bit_AVX512DQ);
    return avx512 ? &wold_table_avx512 : &wold_table_avx2;
}
#else
static const wold_kernel_table *best_table(void) { return &wold_table_baseline; }
#endif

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

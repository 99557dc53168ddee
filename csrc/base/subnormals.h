/* A decaying recursion ends in subnormal numbers, which x86 handles a hundred times more slowly.
 * Flush them to zero for the length of a kernel call, then restore the caller's mode. */
#ifndef WOLD_SUBNORMALS_H
#define WOLD_SUBNORMALS_H

#ifdef __SSE2__
#include <xmmintrin.h>

static inline unsigned wold_flush_subnormals(void) {
    unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
    return mode;
}

static inline void wold_restore_subnormals(unsigned mode) { _mm_setcsr(mode); }
#else
static inline unsigned wold_flush_subnormals(void) { return 0; }
static inline void wold_restore_subnormals(unsigned mode) { (void)mode; }
#endif

#endif

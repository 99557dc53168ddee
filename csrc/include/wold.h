/* wold: stationary time series. The public face of the C core. */
#ifndef WOLD_H
#define WOLD_H

#ifdef __cplusplus
extern "C" {
#endif

/* What became of one series (0 and above), or of the call (below 0).
 * Values never change; more may be added. */
typedef enum {
    WOLD_INTERRUPTED = -2,
    WOLD_NO_MEMORY = -1,
    WOLD_OK = 0,
    WOLD_BOUNDARY = 1,      /* converged with a root within 1e-4 of the unit circle */
    WOLD_NOT_CONVERGED = 2, /* the best point found */
    WOLD_CONSTANT = 3,      /* nothing varies beyond rounding */
    WOLD_TOO_SHORT = 4,     /* this and those below: no result */
    WOLD_NON_FINITE = 5,
    WOLD_MISSING = 6,
    WOLD_COLLINEAR = 7,
    WOLD_BAD_TIME = 8
} wold_status;

/* The instruction set in use: "baseline", "avx2" or "avx512". It is the best that the processor
 * has, unless the environment variable WOLD_SIMD names a lower one at the first call into wold. */
const char *wold_simd_level(void);

#ifdef __cplusplus
}
#endif

#endif

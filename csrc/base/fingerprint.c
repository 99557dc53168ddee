#include "fingerprint.h"

#include <math.h>
#include <string.h>

#include "series.h"

enum {
    LANES = 4,
    RUN_ROWS = 63, /* odd, so that changing the sign of every value does not cancel */
    RUN_LENGTH = LANES * RUN_ROWS,
    MOST_RUNS = 16 /* reading all of a long series would add several per cent to the fastest fits */
};

/* The multiplier is 2^64 over the golden ratio, which is odd. */
static uint64_t mix(uint64_t bits) { return (bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15); }

/* Mixes in Fletcher's checksums of each lane: the sum of the bits, and of its partial sums. */
static uint64_t add_run(uint64_t digest, const double *run) {
    uint64_t sums[LANES] = {0}, weighted[LANES] = {0};
    for (int row = 0; row < RUN_ROWS; row++) {
        _Pragma("GCC unroll 4") for (int lane = 0; lane < LANES; lane++) {
            const double value = run[LANES * row + lane] + 0.0; /* turns -0 into 0 */
            uint64_t bits;
            memcpy(&bits, &value, sizeof bits);
            sums[lane] += bits;
            weighted[lane] += sums[lane];
        }
    }
    for (int lane = 0; lane < LANES; lane++)
        digest = mix(mix(digest ^ sums[lane]) ^ weighted[lane]);
    return digest;
}

uint64_t wold_fingerprint(const double *values, int64_t length, int64_t observed) {
    int64_t first, end;
    wold_trim(values, length, &first, &end);
    const int64_t n = end - first;
    const int64_t runs = n > MOST_RUNS * RUN_LENGTH ? MOST_RUNS : (n + RUN_LENGTH - 1) / RUN_LENGTH;
    uint64_t digest = (uint64_t)n;
    for (int64_t k = 0; k < runs; k++) {
        const double *run = values + first + (runs > 1 ? k * (n - RUN_LENGTH) / (runs - 1) : 0);
        double copy[RUN_LENGTH];
        if (observed < n || n < RUN_LENGTH) {
            memset(copy, 0, sizeof copy);
            for (int t = 0; t < n && t < RUN_LENGTH; t++)
                copy[t] = isnan(run[t]) ? INFINITY : run[t]; /* the bits of NaN vary */
            run = copy;
        }
        digest = add_run(digest, run);
    }
    return digest;
}

/* Products of long columns. */
#include "kernels/lanes.h"
#include "regression.h"

/* The sum of x[t] y[t] for t < n. */
double KERNEL(dot)(const double *x, const double *y, int64_t n) {
    lanes sums[4] = {0};
    int64_t t = 0;
    for (; t + 4 * LANES <= n; t += 4 * LANES) {
        UNROLL for (int i = 0; i < 4; i++) sums[i] +=
            load(x + t + i * LANES) * load(y + t + i * LANES);
    }
    double sum = lane_sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
    for (; t < n; t++) sum += x[t] * y[t];
    return sum;
}

/* to[t] += scale from[t] for t < n. */
void KERNEL(add_scaled)(double *to, double scale, const double *from, int64_t n) {
    int64_t t = 0;
    UNROLL_2 for (; t + LANES <= n; t += LANES) {
        store(to + t, load(to + t) + scale * load(from + t));
    }
    for (; t < n; t++) to[t] += scale * from[t];
}

/* sums[k] +=  the sum over t < n of x[t] x[t + k], for k < lags.
 *
 * `lags` is rounded up to a multiple of WOLD_RUNNING_BLOCK at most, and both arrays have room for
 * that. */
void KERNEL(add_running_products)(double *sums, int64_t lags, const double *x, int64_t n) {
    for (int64_t k = 0; k < lags; k += 8 * LANES) {
        lanes held[8] = {0};
        for (int64_t t = 0; t < n; t++) {
            UNROLL for (int i = 0; i < 8; i++) held[i] += x[t] * load(x + t + k + i * LANES);
        }
        UNROLL for (int i = 0; i < 8; i++)
            store(sums + k + i * LANES, load(sums + k + i * LANES) + held[i]);
    }
}

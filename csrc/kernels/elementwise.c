/* Single passes over a series. */
#include <math.h>

#include "kernels.h"
#include "lanes.h"

enum { CHAINS = 4, STEP = CHAINS * LANES }; /* independent sums hide the adder's latency */

INLINE double total_of(const lanes sums[CHAINS]) {
    return lane_sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

/* max |x[t]|, or NaN if any value is NaN or infinite. */
double KERNEL(largest_magnitude)(const double *x, int64_t n) {
    lanes largest[CHAINS] = {0}, zero_if_finite[CHAINS] = {0};
    int64_t t = 0;
    for (; t + STEP <= n; t += STEP) {
        UNROLL for (int c = 0; c < CHAINS; c++) {
            lanes value = load(x + t + c * LANES);
            largest[c] = larger(magnitude(value), largest[c]);
            zero_if_finite[c] += value * 0;
        }
    }
    for (; t < n; t++) {
        largest[0] = larger(splat(fabs(x[t])), largest[0]);
        zero_if_finite[0] += x[t] * 0;
    }
    return total_of(zero_if_finite) +
           largest_lane(larger(larger(largest[0], largest[1]), larger(largest[2], largest[3])));
}

/* y[t] = scale x[t] + shift; y may be x. Returns the sum of y. */
double KERNEL(scale_and_shift)(const double *x, int64_t n, double scale, double shift, double *y) {
    lanes sums[CHAINS] = {0};
    int64_t t = 0;
    for (; t + STEP <= n; t += STEP) {
        UNROLL for (int c = 0; c < CHAINS; c++) {
            lanes value = load(x + t + c * LANES) * scale + shift;
            store(y + t + c * LANES, value);
            sums[c] += value;
        }
    }
    double sum = total_of(sums);
    for (; t < n; t++) sum += y[t] = x[t] * scale + shift;
    return sum;
}

/* x[t] = x[t + 1] - x[t] for t < n - 1, and x[n - 1] = 0. Returns the sum of the differences. */
double KERNEL(difference)(double *x, int64_t n) {
    double sum = x[n - 1] - x[0];
    int64_t t = 0;
    for (; t + LANES < n; t += LANES) store(x + t, load(x + t + 1) - load(x + t));
    for (; t + 1 < n; t++) x[t] = x[t + 1] - x[t];
    x[n - 1] = 0;
    return sum;
}

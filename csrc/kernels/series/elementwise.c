/* Single passes over a series. */
#include <math.h>

#include "kernels/elementary.h"
#include "kernels/lanes.h"
#include "series.h"

enum { CHAINS = 4, STEP = CHAINS * LANES }; /* independent sums hide the adder's latency */

INLINE double total_of(const lanes sums[CHAINS]) {
    return lane_sum((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

/* The sum of x and its largest magnitude. */
wold_survey KERNEL(survey)(const double *x, int64_t n) {
    lanes largest[CHAINS] = {0}, sums[CHAINS] = {0};
    int64_t t = 0;
    for (; t + STEP <= n; t += STEP) {
        UNROLL for (int c = 0; c < CHAINS; c++) {
            lanes value = load(x + t + c * LANES);
            largest[c] = larger(magnitude(value), largest[c]);
            sums[c] += value;
        }
    }
    wold_survey survey = {total_of(sums), largest_lane(larger(larger(largest[0], largest[1]),
                                                              larger(largest[2], largest[3])))};
    for (; t < n; t++) {
        survey.sum += x[t];
        survey.largest = fabs(x[t]) > survey.largest ? fabs(x[t]) : survey.largest;
    }
    return survey;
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
    for (; t < n; t++) {
        y[t] = x[t] * scale + shift;
        sum += y[t];
    }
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

/* v[0], v[0] + v[1], ... */
INLINE lanes running_sums(lanes v) {
    const lanes zero = {0};
#if LANES == 8
    v += SHUFFLE(v, zero, 8, 0, 10, 2, 12, 4, 14, 6);
    v += SHUFFLE(v, zero, 8, 9, 1, 1, 12, 13, 5, 5);
    return v + SHUFFLE(v, zero, 8, 9, 10, 11, 3, 3, 3, 3);
#elif LANES == 4
    v += SHUFFLE(v, zero, 4, 0, 6, 2);
    return v + SHUFFLE(v, zero, 4, 5, 1, 1);
#else
    return v + SHUFFLE(v, zero, 2, 0);
#endif
}

/* With S[t] = x[0] + ... + x[t], returns the sum of S[t]^2 over t < n. `windows` receives the sum
 * of the squared totals of every `width` <= n successive values, with zeros on both sides of x. */
double KERNEL(partial_sum_squares)(const double *x, int64_t n, int64_t width, double *windows) {
    double sum = 0, squares = 0;
    int64_t t = 0;
    for (; t < width; t++) {
        sum += x[t];
        squares += sum * sum;
    }
    double window_squares = squares;

    lanes sums = splat(sum), totals = sums, lane_squares = {0}, lane_window_squares = {0};
    for (; t + LANES <= n; t += LANES) {
        const lanes entering = running_sums(load(x + t));
        const lanes change = running_sums(load(x + t) - load(x + t - width));
        lane_squares += (sums + entering) * (sums + entering);
        lane_window_squares += (totals + change) * (totals + change);
        sums += splat(entering[LANES - 1]);
        totals += splat(change[LANES - 1]);
    }

    double total = totals[0];
    for (sum = sums[0]; t < n; t++) {
        sum += x[t];
        squares += sum * sum;
        total += x[t] - x[t - width];
        window_squares += total * total;
    }
    for (t = n - width; t < n - 1; t++) {
        total -= x[t];
        window_squares += total * total;
    }
    *windows = window_squares + lane_sum(lane_window_squares);
    return squares + lane_sum(lane_squares);
}

/* The sum of log x[t], and the least x[t]. Values must lie between 1e-70 and 1e70 for the sum to be
 * right, since a logarithm is taken of their products. */
double KERNEL(log_sum)(const double *x, int64_t n, double *least) {
    product all = empty_product();
    lanes negated_least = splat(-INFINITY);
    int64_t t = 0;
    for (; t + STEP <= n; t += STEP) {
        lanes factor = splat(1);
        UNROLL for (int c = 0; c < CHAINS; c++) {
            factor *= load(x + t + c * LANES);
            negated_least = larger(-load(x + t + c * LANES), negated_least);
        }
        multiply(&all, factor);
    }
    double rest = 1;
    *least = -largest_lane(negated_least);
    for (; t < n; t++) {
        *least = x[t] < *least ? x[t] : *least;
        rest *= x[t];
        if (t % CHAINS == CHAINS - 1 || t == n - 1) {
            multiply(&all, choose(lane_numbers() == 0, splat(rest), splat(1)));
            rest = 1;
        }
    }
    return lane_sum(log_product(all));
}

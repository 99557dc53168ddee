/* Levinson-Durbin: solves sum over j of ar[j - 1] acovf[|k - j|] = acovf[k], for k = 1..order.
 *
 * acovf, variances: order + 1 values. ar, pacf, scratch: order values.
 * variances[k] is the error variance of the best predictor from k past values.
 *
 * Returns how many steps had a positive variance to divide by. The process is perfectly predictable
 * from there on, and the later coefficients are 0. */
#include <math.h>

#include "kernels.h"
#include "lanes.h"

/* Below this, the stalls on vectors that straddle the last step's stores cost more than they save.
 */
enum { SHORTEST_VECTOR_LOOP = 4 * LANES };

/* Raises the order of a predictor held both ways round, and returns sum of backward[i] next[i]. */
INLINE double step_up(double *forward, double *backward, int64_t k, double partial,
                      const double *next) {
    double sum = 0;
    int64_t i = 0;
    if (k >= SHORTEST_VECTOR_LOOP) {
        lanes sums[2] = {0};
        for (; i + 2 * LANES <= k; i += 2 * LANES) {
            UNROLL for (int c = 0; c < 2; c++) {
                int64_t at = i + c * LANES;
                lanes f = load(forward + at), b = load(backward + at), raised = b - partial * f;
                store(forward + at, f - partial * b);
                store(backward + at, raised);
                sums[c] += raised * load(next + at);
            }
        }
        sum = lane_sum(sums[0] + sums[1]);
    }
    for (; i < k; i++) {
        double f = forward[i], b = backward[i];
        forward[i] = f - partial * b;
        backward[i] = b - partial * f;
        sum += backward[i] * next[i];
    }
    return sum;
}

int64_t KERNEL(levinson)(const double *acovf, int64_t order, double *ar, double *pacf,
                         double *variances, double *scratch) {
    double predicted = 0;
    int64_t k = 0;
    variances[0] = acovf[0];
    for (; k < order && variances[k] > 0; k++) {
        double partial = (acovf[k + 1] - predicted) / variances[k];
        if (fabs(partial) > 1) partial = copysign(1, partial);
        double *backward = scratch + order - k;
        predicted = step_up(ar, backward, k, partial, acovf + 2) + partial * acovf[1];
        ar[k] = backward[-1] = pacf[k] = partial;
        variances[k + 1] = variances[k] * (1 - partial) * (1 + partial);
    }
    for (int64_t j = k; j < order; j++) ar[j] = pacf[j] = variances[j + 1] = 0;
    return k;
}

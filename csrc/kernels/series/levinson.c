/* Levinson-Durbin: solves sum over j of ar[j - 1] acovf[|k - j|] = acovf[k], for k = 1..order.
 *
 * acovf, variances: order + 1 values. ar, pacf, scratch: order values.
 * variances[k] is the error variance of the best predictor from k past values.
 *
 * Returns how many steps had a positive variance to divide by. The process is perfectly predictable
 * from there on, and the later coefficients are 0. */
#include <math.h>

#include "kernels/lanes.h"
#include "series.h"

/* Raises the order of the k coefficients in `ar`, from both ends at once. Returns the sum of
 * ar[j] far[j], where near[j] = far[k - 1 - j]. */
INLINE double step_up(double *ar, int64_t k, double partial, const double *near,
                      const double *far) {
    lanes low_sum = {0}, high_sum = {0};
    int64_t i = 0;
    for (; 2 * (i + LANES) <= k; i += LANES) {
        lanes low = load(ar + i);
        lanes high = reversed(load(ar + k - LANES - i));
        lanes new_low = low - partial * high, new_high = high - partial * low;
        store(ar + i, new_low);
        store(ar + k - LANES - i, reversed(new_high));
        low_sum += new_low * load(far + i);
        high_sum += new_high * load(near + i);
    }
    double sum = 0;
    for (; 2 * i < k; i++) {
        double low = ar[i], high = ar[k - 1 - i];
        ar[i] = low - partial * high;
        ar[k - 1 - i] = high - partial * low;
        sum += ar[i] * far[i] + (2 * i + 1 < k ? ar[k - 1 - i] * near[i] : 0);
    }
    return sum + lane_sum(low_sum + high_sum);
}

int64_t KERNEL(levinson)(wold_interrupt interrupt, const double *acovf, int64_t order, double *ar,
                         double *pacf, double *variances, double *scratch) {
    double predicted = 0;
    int64_t k = 0;
    variances[0] = acovf[0];
    for (int64_t j = 0; j < order; j++) scratch[j] = acovf[order - j];
    for (; k < order && variances[k] > 0; k++) {
        if (k % 256 == 255 && interrupt.poll(interrupt.context, 256 * (double)k / 8)) break;
        double partial = (acovf[k + 1] - predicted) / variances[k];
        if (fabs(partial) > 1) partial = copysign(1, partial);
        predicted =
            step_up(ar, k, partial, acovf + 2, scratch + order - k - 1) + partial * acovf[1];
        ar[k] = pacf[k] = partial;
        variances[k + 1] = variances[k] * (1 - partial) * (1 + partial);
    }
    for (int64_t j = k; j < order; j++) ar[j] = pacf[j] = variances[j + 1] = 0;
    return k;
}

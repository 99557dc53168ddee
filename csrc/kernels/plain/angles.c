/* The coordinates of the search: each partial autocorrelation is the sine of an angle,
 *     ar_pacf[k] = WOLD_LARGEST_AR_PACF sin(angles[k]),
 * and likewise for the MA part from angles[p] on, but without that factor.
 *
 * Every point is then a stationary model with MA roots on or outside the unit circle, the circle
 * itself is an ordinary interior point, and an angle's variance is near 1 / n wherever it lies.
 *
 * angles: p + q rows, laid out as the tables of `models`, which this fills. */
#include "presample.h"

void KERNEL(models_from_angles)(const double *angles, wold_models *models, void *scratch) {
    const int p = models->p, q = models->q, stride = models->stride;
    lanes *negated_ma = scratch;
    for (int first = 0; first < models->count; first += LANES) {
        const double *angle = angles + first;
        for (int k = 0; k < p; k++) {
            store(models->ar_pacf + k * stride + first,
                  WOLD_LARGEST_AR_PACF * sine(load(angle + k * stride)));
        }
        for (int k = 0; k < q; k++) step_up(negated_ma, k, sine(load(angle + (p + k) * stride)));
        for (int k = 0; k < q; k++) store(models->ma + k * stride + first, -negated_ma[k]);
    }
}

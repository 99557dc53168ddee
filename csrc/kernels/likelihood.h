/* What the likelihood kernels share. Each lane holds one model. */
#ifndef WOLD_KERNELS_LIKELIHOOD_H
#define WOLD_KERNELS_LIKELIHOOD_H

#include <float.h>

#include "common.h"
#include "elementary.h"

/* Loops over the series report their work this often. */
enum { STEPS_BETWEEN_REPORTS = 1 << 14 };

/* Reports `steps` steps of `operations` multiply-adds each. Returns whether to stop. */
INLINE bool interrupted(wold_interrupt interrupt, int64_t steps, int operations) {
    return interrupt.poll(interrupt.context, (double)steps * (8 + operations));
}

INLINE int64_t at_most(int64_t limit, int64_t count) { return count < limit ? count : limit; }

INLINE int distance(int lag) { return lag < 0 ? -lag : lag; }

/* One step of Levinson-Durbin, from `order` coefficients to order + 1. */
INLINE void step_up(lanes *coefficients, int order, lanes partial) {
    for (int i = 0; 2 * i < order; i++) {
        lanes low = coefficients[i], high = coefficients[order - 1 - i];
        coefficients[i] = low - partial * high;
        coefficients[order - 1 - i] = high - partial * low;
    }
    coefficients[order] = partial;
}

/* The first count > order autocovariances of the autoregression `a` with unit innovation variance.
 * Levinson-Durbin runs down to its partial autocorrelations, and up again.
 * `interrupt` may be NULL. False if it was interrupted. */
INLINE bool ar_autocovariances(const wold_interrupt *interrupt, int order, lanes *a, int count,
                               lanes *gamma) {
    lanes variance = splat(1);
    for (int k = order - 1; k >= 0; k--) {
        if (interrupt && k % 64 == 63 && interrupted(*interrupt, 16 * k, 0)) return false;
        lanes partial = a[k];
        lanes growth = 1 / ((1 - partial) * (1 + partial));
        step_up(a, k, -partial);
        for (int j = 0; j < k; j++) a[j] *= growth;
        a[k] = partial;
        variance *= growth;
    }
    gamma[0] = variance;
    for (int k = 1; k < count; k++) {
        if (interrupt && k % 64 == 63 && interrupted(*interrupt, 16 * order, 0)) return false;
        if (k <= order) step_up(a, k - 1, a[k - 1]);
        lanes sum = {0};
        for (int j = 0; j < (k < order ? k : order); j++) sum += a[j] * gamma[k - 1 - j];
        gamma[k] = sum;
    }
    return true;
}

/* Writes the scores of the models from `first` on, for `count` values. `largest_term` is the size
 * of what was added or subtracted on the way to `squares`, which sets its rounding error. */
INLINE void write_scores(int64_t count, lanes squares, lanes log_det, lanes largest_term,
                         wold_scores *scores, int first) {
    /* A perfect fit leaves only rounding, of either sign. */
    const lanes least = DBL_EPSILON / 2 * magnitude(largest_term) + WOLD_SQUARES_FLOOR;
    const double n = (double)count;
    squares = choose(squares < least, least, squares);
    store(scores->squares + first, squares);
    store(scores->log_det + first, log_det);
    store(scores->objective + first, 0.5 * (n * logarithm(squares) + log_det));
    store(scores->error + first, n * DBL_EPSILON * (4 + magnitude(largest_term / squares)));
}

#endif

/* The sum of squares of the filter phi(B) / theta(B), as a weighted sum of its input's lag
 * products. Needs MA roots outside the unit circle. */
#ifndef WOLD_KERNELS_WEIGHTS_H
#define WOLD_KERNELS_WEIGHTS_H

#include "presample.h"

/* The sum of weight[d] x[d] from d = -before on. Weights from 0 on follow from the earlier ones by
 * the recursion of theta, and `backward` is that recursion run from the far end of x down to 0. */
INLINE lanes clenshaw(int q, const lanes *ma, const lanes *weight, const double *x, int before,
                      const lanes *backward) {
    lanes sum = {0};
    for (int d = 1; d <= before; d++) sum += weight[-d] * x[-d];
    for (int i = 0; i < q; i++) sum += carry_from(q, ma, weight, i) * backward[i];
    return sum;
}

/* With m = p + q. Later values of each follow from the recursion of theta. */
typedef struct {
    lanes *gamma; /* lags 0 to m + p: the autocorrelation sequence of 1 / theta(B) */
    lanes *half;  /* -m to m: half[d] = sum of phi[j] gamma[d + j] */
    lanes *g;     /* 0 to m: the autocorrelation sequence of phi(B) / theta(B) */
    lanes size;   /* of the terms that cancel in g */
} filter_weights;

INLINE filter_weights weigh_filter(int p, int q, const lanes *ar, const lanes *ma,
                                   lanes **scratch) {
    const int m = p + q;
    lanes *gamma = carve(scratch, m + p + 1);
    lanes *half = carve(scratch, 2 * m + 1) + m;
    lanes *g = carve(scratch, m + 1);
    lanes ar_squares = splat(1);
    for (int j = 0; j < q; j++) half[j] = -ma[j];
    ar_autocovariances(NULL, q, half, m + p + 1, gamma);
    for (int d = -m; d <= m; d++) {
        half[d] = gamma[distance(d)];
        for (int j = 0; j < p; j++) half[d] -= ar[j] * gamma[distance(d + j + 1)];
    }
    for (int k = 0; k <= m; k++) {
        g[k] = half[k];
        for (int j = 0; j < p; j++) g[k] -= ar[j] * half[k - j - 1];
    }
    for (int j = 0; j < p; j++) ar_squares += ar[j] * ar[j];
    return (filter_weights){gamma, half, g, gamma[0] * ar_squares};
}

/* The sum of g[|k|] lags[|k|] over all k. `backward` has run down to lag p + q + 1. */
INLINE lanes weighted_lags(int p, int q, const lanes *ma, const filter_weights *weights,
                           const double *lags, const lanes *backward) {
    const int m = p + q;
    return weights->g[0] * lags[0] +
           2 * clenshaw(q, ma, weights->g + m + 1, lags + m + 1, m, backward);
}

#endif

/* The exact Gaussian likelihood of a vector ARMA model of q series,
 *     (I - A[1] B - ...) (x - mean) = (I + M[1] B + ...) e,   cov(e) = Sigma = L L'.
 *
 * A "point" holds the coefficients, q rows of q (ar_count + ma_count): for each equation, the q
 * variables at each AR lag and then at each MA lag. After them comes L, q by q and lower
 * triangular. The mean is not in it, since generalised least squares gives that. */
#ifndef WOLD_VARMA_H
#define WOLD_VARMA_H

#include "base/workspace.h"

typedef struct {
    int q;
    int64_t n;
    const double *x; /* q rows of n */
    int ar_count, ma_count;
    const int64_t *lags; /* the AR lags and then the MA lags, each increasing and below n */
} wold_varma_sample;

/* Climbs from `point` to a peak among the stationary, invertible models, and sets `loglik` and the
 * q entries of `mean` to those at the point reached. `inverse` comes as a guess at the covariance
 * matrix of the point's entries, and is overwritten. If it is NULL, the point stays where it is.
 * `loglik` is -infinity if the point is not such a model. Returns OK or NOT_CONVERGED. */
wold_status wold_varma_maximise(wold_workspace *workspace, const wold_varma_sample *sample,
                                int most_steps, double *point, double *inverse, double *mean,
                                double *loglik);

#endif

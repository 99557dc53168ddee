/* The innovations' conditional means given the whole of a series without gaps, in O(n) for any
 * period. With V the covariance matrix and psi the model's moving-average weights, they are e[t] =
 * sum over j of psi[j] z[t + j],   z = inverse(V) w. At long periods with few cycles, that is far
 * cheaper than the Kalman filter. */
#ifndef WOLD_SMOOTHING_H
#define WOLD_SMOOTHING_H

#include "arma/expand.h"
#include "products.h"

typedef struct {
    wold_workspace *workspace;
    wold_active_factors active;
    wold_expanded polynomials; /* without the differences */
    wold_scores scores;
} wold_smoother;

/* False if `solves` of n differences would cost more than the Kalman filter, if the model's MA
 * roots rule them out, or if memory ran out. */
bool wold_smoother_init(wold_smoother *smoother, wold_workspace *workspace, const wold_arima *model,
                        int64_t n, int solves);

/* Replaces w by z. False if that is inaccurate or was cut short. */
bool wold_solve_covariance(wold_smoother *smoother, double *w, int64_t n);

/* Replaces z by e, given its last `count` values in reverse order. */
void wold_smooth_backwards(const wold_smoother *smoother, double *reversed, int64_t count);

void wold_reverse(double *x, int64_t n);

#endif

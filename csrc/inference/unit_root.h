/* Tests of whether a series has a unit root. NaN at either end is padding, and inside is a gap. */
#ifndef WOLD_UNIT_ROOT_H
#define WOLD_UNIT_ROOT_H

#include "base/workspace.h"

typedef struct {
    double statistic;
    int64_t lags, nobs;
} wold_unit_root;

/* The t ratio of b in  x[t] - x[t - 1] = a (+ c t) + b x[t - 1] + `lags` earlier differences +
 * e[t], over the times at which all of these exist. If `lags` is negative, AIC chooses them. */
wold_status wold_dickey_fuller_test(wold_workspace *workspace, const double *values, int64_t length,
                                    bool linear, int64_t lags, wold_unit_root *result);

/* KPSS for the observed values less their mean or line. Negative `lags` are wold_kpss_lags. */
wold_status wold_kpss_test(wold_workspace *workspace, const double *values, int64_t length,
                           bool linear, int64_t lags, wold_unit_root *result);

/* The width of the window that R's forecast package uses to choose differences. */
int64_t wold_kpss_lags(int64_t n);

/* The statistic of Kwiatkowski, Phillips, Schmidt and Shin (1992) for n residuals:
 *
 *     sum over t of (x[0] + ... + x[t])^2 / (n^2 s^2),
 *
 * where s^2 is their long-run variance by Bartlett's window over `lags` < n lags. */
double wold_kpss_statistic(const double *x, int64_t n, int64_t lags);

#endif

/* The regression of a series on its own past and a few other columns, from cross-products. */
#ifndef WOLD_LAG_REGRESSION_H
#define WOLD_LAG_REGRESSION_H

#include "base/workspace.h"

/* A stretch of values without a gap: the positions from `first` to before `end`. */
typedef struct {
    int64_t first, end;
} wold_run;

/* x[t] is regressed on 1, others[0][t], others[1][t], ..., and then x[t - 1], ..., x[t - lags], for
 * every t that has those lags within its run. */
typedef struct {
    const double *x;
    const wold_run *runs;
    int64_t run_count;
    const double *const *others;
    int other_count;
} wold_lag_regression;

/* The Cholesky factor of the cross-products of the regressors and then of x[t], each scaled to a
 * sum of squares of 1. A column that the earlier ones determine is 0. */
typedef struct {
    double *factor; /* size rows of size */
    int size;
    int64_t rows; /* how many times were used */
} wold_lag_factor;

int64_t wold_rows_with_lags(const wold_lag_regression *regression, int64_t lags);

/* False if that was cut short. */
bool wold_factor_lag_regression(wold_workspace *workspace, const wold_lag_regression *regression,
                                int lags, wold_lag_factor *result);

/* The share of the sum of squares of x[t] that the first `columns` regressors leave. */
double wold_share_left(const wold_lag_factor *result, int columns);

#endif

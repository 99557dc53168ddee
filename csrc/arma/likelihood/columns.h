/* Turns a series and its regressors into columns of differences. */
#ifndef WOLD_COLUMNS_H
#define WOLD_COLUMNS_H

#include "arma/model.h"
#include "base/series.h"

/* The columns are the mean, the orthogonalised regressors, and the data less its
 * least-squares fit. */
typedef struct {
    double **differences; /* padded, with gaps interpolated; NULL for the mean */
    double **levels;      /* only if there are gaps, which are NaN in the data's */
    /* Row c says how much of the mean and of each regressor column c holds. */
    double *loadings;
    int culprit; /* after WOLD_COLLINEAR: the first regressor that adds nothing */
} wold_orthogonal_columns;

/* `series` has been surveyed. `centred` takes the mean out of every column's differences. */
wold_status wold_orthogonalise(wold_orthogonal_columns *columns, const wold_series *series,
                               wold_data data, const wold_arima *model, bool centred);

/* Fills each gap of x with the straight line across it. `gaps` holds NaN where they are. */
void wold_interpolate(double *x, const double *gaps, int64_t n);

/* In place; returns how many values are left, and puts zeros after them. */
int64_t wold_difference(double *x, int64_t n, const wold_arima *model);

#endif

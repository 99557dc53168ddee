/* The Kalman filter, for any ARIMA model with regressors and gaps. See filter.h. */
#ifndef WOLD_KERNELS_KALMAN_H
#define WOLD_KERNELS_KALMAN_H

#include "kernels/common.h"

/* The terms of a lag polynomial after its leading 1. A lag may occur twice. */
typedef struct {
    int count, degree;
    int *lags;
    double *values; /* a row for each term, as in wold_models */
} wold_sparse;

/* `count` models, with their factors multiplied out. */
typedef struct {
    int count, stride;
    wold_sparse ar, ma;
    wold_sparse differences;   /* as AR coefficients */
    wold_sparse integrated_ar; /* ar times differences */
} wold_expanded;

/* Columns of n values: the regressors, then the data, in which NaN is a gap. */
typedef struct {
    int count;
    const double **values; /* NULL is a column of zeros */
    const double *means;   /* of each column's differences, known */
    int64_t n;
} wold_columns;

/* Predictions of the next `size` values, and the covariance matrix of their errors for unit
 * innovation variance. size >= integrated_ar.degree, and size > ma.degree. */
typedef struct {
    int size;
    int rank, diffuse; /* how many factors there are, and how many of the first are infinite */
    int room;          /* how many the kernel may hold: more than `size`, or enough for all gaps */
    double *predictions; /* size for each column */
    double *generators;  /* 2 size; NULL at the start, where the differences are stationary */
    double *factors;     /* size each */
    int spacing;         /* between those of two columns, and between factors */
} wold_kalman_state;

/* What the kernel can leave behind for the first model. Any may be NULL. */
typedef struct {
    double *residuals; /* n, of the data; NaN where there is no prediction or no value */
    double *variances; /* n, of the residuals for unit innovation variance; only beside them */
    double *products;  /* the columns' weighted cross products: the lower triangle of a square */
    wold_kalman_state *end; /* for the data alone; `room` must be its rank, which zeros fill up */
} wold_kalman_outputs;

enum { WOLD_KALMAN_SPARE = 4 };

static inline int64_t wold_kalman_scratch_vectors(const wold_expanded *models, int columns,
                                                  const wold_kalman_state *state) {
    int64_t length = state->size + WOLD_KALMAN_SPARE;
    return length * (columns + state->room + 7) + (int64_t)columns * (columns + 1) +
           models->integrated_ar.count;
}

#define WOLD_KALMAN_KERNELS(X)                                                                     \
    X(score_by_kalman, void,                                                                       \
      (wold_interrupt interrupt, const wold_columns *columns, const wold_expanded *models,         \
       const wold_kalman_state *start, wold_kalman_outputs *outputs, wold_scores *scores,          \
       void *scratch))                                                                             \
    X(score_one_by_kalman, void,                                                                   \
      (wold_interrupt interrupt, const wold_columns *columns, const wold_expanded *models,         \
       const wold_kalman_state *start, wold_kalman_outputs *outputs, wold_scores *scores,          \
       void *scratch))
WOLD_KALMAN_KERNELS(WOLD_KERNEL_PROTOTYPE)

#endif

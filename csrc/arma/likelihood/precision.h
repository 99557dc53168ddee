/* Entries of Z, the inverse covariance matrix of N levels whose differences are stationary.
 *
 * Let `a` give the error in predicting the first difference from all the others, as a filter on
 * the levels and standardised. The Gohberg-Semencul formula gives every entry from it. For l <=
 * k,
 *     Z[l, k] = C(k - l, l + 1) + C(k - l, N - k) - C(k - l, infinity),
 *     C(d, m) = sum over j < m of a[j] a[j + d]. */
#ifndef WOLD_PRECISION_H
#define WOLD_PRECISION_H

#include "base/workspace.h"

enum {
    WOLD_PRECISION_STRETCH = 256,
    WOLD_PRECISION_PADDING = WOLD_PRECISION_STRETCH + WOLD_RUNNING_BLOCK
};

typedef struct {
    const double *a; /* `reach` values, then WOLD_PRECISION_PADDING zeros */
    int64_t reach, levels;
    const int64_t *positions;
    int64_t count;
} wold_precision;

/* The multiply-adds that wold_add_precision takes. `a` is not read. */
double wold_precision_cost(const wold_precision *z);

/* Adds Z[positions[i], positions[j]] to each entry of the leading block of `matrix`, for positions
 * less than `reach` apart. Uses the brief arena. See the workspace for an interrupt or lack of
 * memory. */
void wold_add_precision(wold_workspace *workspace, const wold_precision *z, wold_skyline *matrix);

#endif

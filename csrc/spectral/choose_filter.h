/* The choice of a prewhitening filter from the data. */
#ifndef WOLD_CHOOSE_FILTER_H
#define WOLD_CHOOSE_FILTER_H

#include "prewhiten.h"

/* A centred series, and the periodogram of its residuals, at the frequencies k / n. */
typedef struct {
    const double *x;
    int64_t n;
    double variance;
    const double *power;
    double log_mean, mean_log; /* of the interior ordinates */
} wold_prewhitened;

/* Each of these may replace the residuals by whiter ones, and returns whether it did. The workspace
 * holds the plan for n. The first takes the pilot's residuals, and the second those of
 * the first. */
bool wold_choose_filter(wold_residuals *residuals, const wold_prewhitened *series);
bool wold_add_second_season(wold_residuals *residuals, const wold_prewhitened *series);

#endif

/* The exact likelihood from a sufficient statistic, and the search for its peak. */
#ifndef WOLD_FIXED_MA_LIKELIHOOD_H
#define WOLD_FIXED_MA_LIKELIHOOD_H

#include "fixed_ma.h"

typedef struct {
    wold_workspace *workspace;
    wold_fixed_ma model;
    wold_summary summary;
    double mean; /* NaN to have it estimated */
    /* A rough search is for a replicate, whose ratio is only compared with another. */
    bool rough;
    double *pacf; /* p: the point last evaluated */
    double *ar, *paths, *psi, *of_state, *of_shocks, *cov, *errors, *combined; /* scratch */
    double *angles, *inverse, *search_scratch;
} wold_fixed_ma_likelihood;

/* Failure shows in the arena. */
wold_fixed_ma_likelihood wold_fixed_ma_likelihood_new(wold_workspace *workspace,
                                                      wold_fixed_ma model, wold_summary summary,
                                                      double mean);

/* Sets `cost` to the least of (n log squares + log_det) / 2, or to any value below `low_enough`.
 * Returns whether the search converged. */
bool wold_fixed_ma_search(wold_fixed_ma_likelihood *likelihood, double low_enough, double *cost);

#endif

/* The ways to the exact likelihood. docs/methods.md compares them. */
#ifndef WOLD_PATHS_H
#define WOLD_PATHS_H

#include <float.h>
#include <math.h>

#include "base/series.h"

typedef enum {
    WOLD_ANY_PATH,
    WOLD_SUMMARY_PATH,     /* from lag products and the two ends: a cost independent of n */
    WOLD_FILTER_PATH,      /* a plain model's filter, run over the series */
    WOLD_INNOVATIONS_PATH, /* a plain model's banded recursion: its slowest and most accurate */
    WOLD_CYCLES_PATH,      /* a seasonal model, one cycle at a time */
    WOLD_INDICATOR_PATH, /* the normal equations of the regressors and an indicator for each gap */
    WOLD_KALMAN_PATH     /* any model and any series, at a cost that grows with the period */
} wold_path;

enum {
    WOLD_LONG_SERIES = 1 << 18
}; /* past this many values, memory matters more than a little time */
enum { WOLD_MOST_MODELS = 32 }; /* that are scored at once */

/* False if memory ran out, now or before. */
bool wold_scores_init(wold_scores *scores, int stride, wold_arena *arena);

/* Whether the first `count` scores are finite, with an estimated error below `tolerance`. */
bool wold_scores_accurate(const wold_scores *scores, int count, double tolerance);

/* With millions of values the objective is so large that no path does better than this. */
static inline double wold_reachable(double tolerance, int64_t n) {
    return fmax(tolerance, 100 * DBL_EPSILON * (double)n);
}

/* Filtering costs O(n) each time. Lag products cost more, but only once. Nobody knows how many
 * evaluations are still to come, so they are worth having when the filter has cost half as much as
 * they would. Adds this evaluation's multiply-adds to `spent`. */
bool wold_lags_are_worth_it(const wold_series *series, int64_t lags, double filter_cost,
                            double *spent);

#endif

/* The exact likelihood of several nearby models with seasons or lists of lags, for a series without
 * gaps or regressors, by the cheapest path that is accurate enough. */
#ifndef WOLD_SEASONAL_H
#define WOLD_SEASONAL_H

#include "kalman.h"

typedef struct {
    wold_series *series;
    bool fit_mean;
    bool searching; /* many evaluations are to come, so lag products pay sooner */
    /* Whether models that only a very slow Kalman filter could score may get an infinite error
     * instead, and whether one did. */
    bool may_decline, declined;
    wold_kalman_scorer kalman;
    double spent_on_filter; /* multiply-adds since lag products were last computed */
    /* From the last evaluation, in units of the innovation variance. They tell how much the summary
     * path leaves out when it stops following an impulse response. */
    double variance, run_outs;
} wold_seasonal;

/* For orders up to those of `largest`. Failure shows in the arena. */
void wold_seasonal_init(wold_seasonal *seasonal, wold_series *series, const wold_arima *largest);

/* Scores the models, whose MA roots lie on or outside the unit circle unless `path` is the Kalman
 * filter. With WOLD_ANY_PATH the estimated rounding error is below `tolerance` if a path can do
 * that. What a path leaves out, which varies smoothly with the model, is below `bias`. Returns the
 * path taken. */
wold_path wold_seasonal_score(wold_seasonal *seasonal, const wold_products *models, wold_path path,
                              double tolerance, double bias, wold_scores *scores);

#endif

/* Filters that flatten a spectrum. Each is monic with no root inside the unit circle, so by
 * Kolmogorov's formula it leaves the innovation variance as it is. */
#ifndef WOLD_PREWHITEN_H
#define WOLD_PREWHITEN_H

#include "base/workspace.h"

/* The order of the autoregression that is tried first. */
enum { WOLD_PILOT_ORDER = 4 };

/* Up to this length, a periodogram has too few ordinates to show that a series is coloured. */
enum { WOLD_SHORT_SERIES = 128 };

/* A series on its way through the filters, which work in place. */
typedef struct {
    wold_workspace *workspace;
    double *x; /* followed by a vector of spare room */
    int64_t n;
    double variance;  /* the mean square of x, as the last filter estimates it */
    int parameters;   /* how many coefficients the filters have so far */
    double idle;      /* what the stages after the best order have added to AIC / n */
    int64_t period;   /* of the last seasonal difference, or 0 */
    double *cepstrum; /* of the inverse of those filters, at the lags below `lags` */
    int64_t lags;
    double *scratch; /* as long as x */
} wold_residuals;

/* Copies a centred series, to which no filter has been applied. False if memory ran out. */
bool wold_start_residuals(wold_residuals *residuals, wold_workspace *workspace, const double *x,
                          int64_t n, int64_t lags);

/* Applies Burg's autoregression, and returns the mean square that it began with. The order is at
 * least `least`, and rises towards `most` until AIC has stopped falling. The first values come from
 * the shorter predictors, scaled to the variance of the rest. */
double wold_filter_by_burg(wold_residuals *residuals, int least, int most);

/* 2 sum(x[t] x[t - lag]) / sum(x[t]^2 + x[t - lag]^2), over the n - lag pairs. */
double wold_burg_correlation(const double *x, int64_t n, int64_t lag);

/* Applies 1 - Phi B^period, if Phi differs from 0 by more than chance. */
void wold_filter_by_seasonal_ar(wold_residuals *residuals, int64_t period);

/* Applies 1 - B^period and removes the mean. That leaves `period` values fewer. */
void wold_filter_by_seasonal_difference(wold_residuals *residuals, int64_t period);

/* Applies the inverse of 1 - Theta B^period, with the likeliest Theta on a grid from 0 to 1, or
 * with 1 if `fixed`. After a seasonal difference, Theta = 1 removes a fixed pattern and a line, and
 * leaves white noise white. */
typedef struct {
    double theta, mean, variance;
    double determinant; /* of a phase's covariances over the variance; their geometric mean */
} wold_seasonal_ma;
wold_seasonal_ma wold_filter_by_seasonal_ma(wold_residuals *residuals, int64_t period, bool fixed);

#endif

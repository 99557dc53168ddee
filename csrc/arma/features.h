/* What a model leaves unexplained, read from the periodogram of its residuals. */
#ifndef WOLD_FEATURES_H
#define WOLD_FEATURES_H

#include "problem.h"

/* Ordinates at the angles pi k / last, for k <= last. */
typedef struct {
    double *ordinates;
    int64_t last;
    double independent; /* how many independent ordinates one is worth; padding makes it below 1 */
} wold_residual_spectrum;

/* A band of frequencies whose level differs from the rest. */
typedef struct {
    double gain;  /* in log-likelihood, from giving the band a level of its own */
    double width; /* in radians */
    double level; /* relative to the rest */
} wold_band;

typedef struct {
    double mean;       /* of the ordinates: Whittle's sum of squares */
    double gain;       /* of the best band anywhere */
    wold_band ends[2]; /* the best narrow ones at the angles 0 and pi */
} wold_misfit;

/* Two ways to fill `spectrum`, which starts as all zeros and may be reused. False if that failed.
 */

/* Divides the series' periodogram by the model's spectrum: quick, but leakage stays. */
bool wold_whiten(wold_series *series, const wold_arma *model, wold_residual_spectrum *spectrum);

/* Transforms the exact residuals. `problem` has just scored this model, or one next to it. */
bool wold_transform_residuals(wold_problem *problem, const wold_arima *model,
                              wold_residual_spectrum *spectrum);

/* The angle of the highest peak, which is then wiped out so that the next call finds another. */
double wold_take_peak(wold_residual_spectrum *spectrum);

/* The central angle of the lowest band that covers `share` of all frequencies. */
double wold_find_trough(const wold_residual_spectrum *spectrum, double share);

/* Tries bands of every width that is a power of two. Overwrites the ordinates. */
wold_misfit wold_measure_misfit(wold_residual_spectrum *spectrum);

#endif

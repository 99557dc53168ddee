/* What a model leaves unexplained, read from the periodogram of its residuals. */
#ifndef WOLD_RESIDUAL_SPECTRUM_H
#define WOLD_RESIDUAL_SPECTRUM_H

#include "arma/likelihood/problem.h"

/* Ordinates at the angles pi k / last, for k <= last. */
typedef struct {
    double *ordinates;
    int64_t last;
    double independent; /* how many independent ordinates one is worth; padding makes it below 1 */
} wold_residual_spectrum;

/* Two ways to fill `spectrum`, which starts as all zeros and may be reused. False if
 * that failed. */

/* Divides the series' periodogram by the model's spectrum: quick, but leakage stays. */
bool wold_divide_periodogram(wold_series *series, const wold_arma *model,
                             wold_residual_spectrum *spectrum);

/* Transforms the exact residuals. `problem` has just scored this model, or one next to it. */
bool wold_transform_residuals(wold_problem *problem, const wold_arima *model,
                              wold_residual_spectrum *spectrum);

/* The angle of the highest peak, which is then wiped out so that the next call finds another. */
double wold_take_peak(wold_residual_spectrum *spectrum);

/* The central angle of the lowest band that covers `share` of all frequencies. */
double wold_find_trough(const wold_residual_spectrum *spectrum, double share);

#endif

/* One series made ready for the kernels: trimmed, scaled, differenced and centred. */
#ifndef WOLD_SERIES_H
#define WOLD_SERIES_H

#include "wold.h"
#include "workspace.h"

typedef struct {
    wold_workspace *workspace;
    int64_t first, end; /* the input's values between its padding */
    double *x;          /* padded; the d-th differences of those are scale * (x + centre) */
    int64_t n;
    double scale; /* a power of two, so scaling loses nothing */
    double centre;
    double sum;      /* of x */
    double rounding; /* what the input's own rounding can put into x */

    /* Summaries, which grow on demand. */
    double *lags;
    int64_t lag_count;
    double *power; /* squared transform of x at the frequencies k / fourier_length, up to 1/2 */
    int64_t fourier_length;
} wold_series;

/* Resets the workspace's arena and reads the series into it, with centre 0. NaN at either end is
 * padding. Fewer than `fewest` differences, which must be 0 or more, are WOLD_TOO_SHORT.
 * `least_scale` is the size of a centre to come that does not follow from the values. */
wold_status wold_series_read(wold_series *series, wold_workspace *workspace, const double *values,
                             int64_t length, int d, int64_t fewest, double least_scale);

/* Moves the origin of x to `centre`. */
void wold_series_recentre(wold_series *series, double centre);

/* Whether every |x[t] - level| is within rounding. */
bool wold_series_stays_at(const wold_series *series, double level);

/* Makes at least `count` lag products available; those from n on are 0. False if that was cut
 * short. */
bool wold_series_need_lags(wold_series *series, int64_t count);

/* Multiply-adds that wold_series_need_lags would still take. */
double wold_series_cost_of_lags(const wold_series *series, int64_t count);

/* Plans the workspace's transform for fourier_length. False if that was cut short. */
bool wold_series_need_fourier(wold_series *series);

/* Makes `power` available. False if that was cut short. */
bool wold_series_need_power(wold_series *series);

#endif

/* One series made ready for the kernels: trimmed, scaled, differenced and centred. */
#ifndef WOLD_SERIES_H
#define WOLD_SERIES_H

#include "wold.h"
#include "workspace.h"

typedef struct {
    wold_workspace *workspace;
    int64_t first, end; /* the input's values between its padding */
    double *x;          /* padded; the d-th differences of those are scale * (x + centre) */
    bool has_gaps;
    int64_t n, observed; /* with and without the gaps */
    double scale;        /* a power of two, so scaling loses nothing */
    double centre;
    double sum;      /* of x */
    double total;    /* of the input's values */
    double rounding; /* what the input's own rounding can put into x */

    /* Summaries, which grow on demand. */
    double *lags;
    int64_t lag_count;
    double *power; /* squared transform of x at the frequencies k / fourier_length, up to 1/2 */
    int64_t fourier_length;
} wold_series;

typedef struct {
    int d;
    int64_t fewest; /* fewer differences than this, or no value at all, are WOLD_TOO_SHORT */
    double centre;  /* for the differences, in the input's units; NaN takes their mean */
    bool gaps;      /* with d = 0: put the centre in gaps, instead of returning WOLD_MISSING */
} wold_read_options;

/* A scale whose inverse is finite; 1 for a size of 0. */
double wold_power_of_two_below(double size);

/* The positions between which values lie; NaN outside them is padding. */
void wold_trim(const double *values, int64_t length, int64_t *first, int64_t *end);

int64_t wold_count_nan(const double *values, int64_t length);

/* Resets the workspace's arena and makes one pass over the values. That sets all but `x`, `sum` and
 * the summaries; with d > 0 the centre is not known yet. */
wold_status wold_series_survey(wold_series *series, wold_workspace *workspace, const double *values,
                               int64_t length, wold_read_options how);

/* Surveys the series and fills in `x`. */
wold_status wold_series_read(wold_series *series, wold_workspace *workspace, const double *values,
                             int64_t length, wold_read_options how);

/* After a change to x. */
void wold_series_forget_summaries(wold_series *series);

/* Whether every |x[t] - level| is within rounding. */
bool wold_series_stays_at(const wold_series *series, double level);

/* The kernel of that name, a few lags at a time. False if it was interrupted. */
bool wold_lag_products(wold_workspace *workspace, const double *x, const double *y, int64_t n,
                       int64_t first, int64_t last, double *lags);

/* Makes at least `count` lag products available; those from n on are 0. False if that was cut
 * short. */
bool wold_series_need_lags(wold_series *series, int64_t count);

/* Multiply-adds that wold_series_need_lags would still take. */
double wold_series_cost_of_lags(const wold_series *series, int64_t count);

/* Makes `power` available. False if that was cut short. */
bool wold_series_need_power(wold_series *series);

#endif

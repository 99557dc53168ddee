/* Second-order estimates, one series at a time. NaN at either end of a series is padding.
 * After a status with no result, the outputs mean nothing. */
#ifndef WOLD_SPECTRAL_H
#define WOLD_SPECTRAL_H

#include "base/series.h"

typedef struct {
    int64_t observed;
    double mean;
    double scale; /* a power of two near the largest value; products are in units of its square */
} wold_moments;

/* Reads a series about its mean, with 0 in the gaps, and takes out what rounding left of the mean
 * where that could show in products. WOLD_CONSTANT if nothing else is left. */
wold_status wold_read_centred(wold_series *series, wold_workspace *workspace, const double *values,
                              int64_t length, wold_moments *moments);

/* products[k] = sum of (x[t] - mean) (x[t + k] - mean) / scale^2 over the pairs that exist, for
 * k < count. WOLD_CONSTANT makes them all 0. */
wold_status wold_centred_products(wold_workspace *workspace, const double *values, int64_t length,
                                  int64_t count, wold_moments *moments, double *products);

/* The same between q series of n values each, which lie end to end and are all finite:
 * products[(k q + i) q + j] pairs series i at t + k with series j at t, in units of both scales. */
wold_status wold_cross_products(wold_workspace *workspace, const double *values, int64_t q,
                                int64_t n, int64_t count, double *means, double *scales,
                                double *products);

/* An error variance below this share of the variance is rounding, and counts as none. */
#define WOLD_NO_ERROR_VARIANCE 1e-14

/* The kernel in kernels/series/levinson.c. WOLD_BOUNDARY says that the process is perfectly
 * predictable, WOLD_CONSTANT that all of `acovf` is 0, and WOLD_COLLINEAR that it is not positive
 * semi-definite.
 */
wold_status wold_solve_yule_walker(wold_workspace *workspace, const double *acovf, int64_t order,
                                   double *ar, double *pacf, double *variances);

/* For the n values between the padding and k <= n / 2, with h a split cosine bell over the share
 * `taper` of each end: the sum of h[t] (x[t] - mean) exp(-2 pi i k t / n), over sqrt(sum of h^2).
 * Its squared modulus is the periodogram. out.scale is not used. */
wold_status wold_tapered_transform(wold_workspace *workspace, const double *values, int64_t length,
                                   double taper, wold_ordinates out);

/* A summary of the periodogram I of a series' residuals, in units of scale^2. "Interior" is between
 * the frequencies 0 and 1/2. */
typedef struct {
    double scale;
    double variance;      /* the series' own mean square about its mean */
    double mean_log;      /* of the interior ordinates */
    double mean_ordinate; /* likewise */
    double largest;       /* likewise */
    double first, last;   /* I at the frequency 0 and at the highest one */
    double count;         /* of the residuals: a seasonal difference leaves fewer than n */
} wold_log_summary;

/* What else the caller wants. A pointer may be NULL, and `lags` 0. */
typedef struct {
    double *power;     /* n / 2 + 1 ordinates */
    double *residuals; /* up to n */
    double *cepstrum;  /* of the filter's inverse, at the lags below `lags` */
    int64_t lags;
} wold_log_details;

/* Prewhitens a series of n values, and takes the periodogram of its standardised innovations at the
 * frequencies k / n. The filter is Burg's autoregression of `order`, which may be 0; if that is
 * negative, the filter is chosen from the data. `mean` is the series' own, or NaN if not known.
 *
 * WOLD_CONSTANT says that an interior ordinate is zero up to rounding; mean_log is
 * then -infinity. */
wold_status wold_log_periodogram(wold_workspace *workspace, const double *values, int64_t length,
                                 int order, double mean, wold_log_summary *summary,
                                 wold_log_details details);

#endif

/* ARIMA models, one series at a time:
 *     (1 - ar[0] B - ...) (w - mean) = (1 + ma[0] B + ...) e,   w = (1 - B)^d x,   sd(e) = sigma.
 *
 * Series are `length` values in which NaN at either end is padding. Orders are at most
 * WOLD_LARGEST_ORDER. After a status with no result, only `span` means anything. */
#ifndef WOLD_ARIMA_H
#define WOLD_ARIMA_H

#include "likelihood.h"
#include "polynomial.h"

typedef struct {
    int p, d, q;
    double *ar, *ma;
    double mean;
    double sigma; /* not its square, which overflows first */
} wold_arima;

typedef struct {
    int64_t nobs;   /* the length of w */
    int64_t origin; /* the position of the last value, or -1 */
} wold_span;

/* All that forecasts need from a series: its last p + d values, then the carry of the innovations
 * recursion (q), then the carry's covariance for sigma = 1 (q by q). */
static inline int64_t wold_state_size(int p, int d, int q) { return p + d + q + (int64_t)q * q; }

typedef struct {
    wold_span span;
    double loglik;
    double mean_stderr;
    double *state;
} wold_fit;

typedef struct {
    bool include_mean;
    bool quick;   /* one start */
    bool whittle; /* ar and ma minimise Whittle's objective; the rest is exact, given them */
} wold_fit_options;

/* Fills in `model`, whose orders are given, by maximum likelihood. */
wold_status wold_arima_fit(wold_workspace *workspace, const double *values, int64_t length,
                           wold_fit_options options, wold_arima *model, wold_fit *fit);

/* The exact log-likelihood of w. `path` is where to begin, and becomes the path taken. */
wold_status wold_arima_loglik(wold_workspace *workspace, const wold_arima *model,
                              const double *values, int64_t length, wold_path *path,
                              double *loglik);

/* One-step prediction errors and, unless that is NULL, their variances for sigma = 1. Both line up
 * with the values; padding and the first d are not written. */
wold_status wold_arima_residuals(wold_workspace *workspace, const wold_arima *model,
                                 const double *values, int64_t length, double *residuals,
                                 double *variances);

wold_status wold_arima_state(wold_workspace *workspace, const wold_arima *model,
                             const double *values, int64_t length, wold_span *span, double *state);

/* Exact finite-sample forecasts of x, and their standard errors. */
wold_status wold_arima_forecast(wold_workspace *workspace, const wold_arima *model,
                                const double *state, int64_t steps, double *mean, double *error);

/* The first n weights of x's moving-average form, differencing included. */
void wold_arima_psi(const wold_arima *model, int64_t n, double *psi);

/* The autocovariances of w at the lags below n, for sigma = 1. */
wold_status wold_arima_acovf(wold_workspace *workspace, const wold_arima *model, int64_t n,
                             double *acovf);

/* n values of x from n + q standard normal draws, which are overwritten. w starts in its stationary
 * distribution, and the values of x before the first are 0. */
void wold_arima_simulate(const wold_arima *model, double *draws, int64_t n, double *x);

/* For use within this folder. */

#define WOLD_LOGLIK_ACCURACY 1e-7

/* Writes the state that `likelihood`'s one model leaves after the series, whose x has this mean. */
void wold_write_state(wold_likelihood *likelihood, const double *values, int d, double mean,
                      double *state);

#endif

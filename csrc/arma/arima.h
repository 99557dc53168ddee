/* ARIMA models, one series at a time. After a status with no result, only `span` and `culprit` mean
 * anything. */
#ifndef WOLD_ARIMA_H
#define WOLD_ARIMA_H

#include "likelihood/plain.h"
#include "model.h"
#include "polynomial.h"

/* A fit with a root of a smaller modulus has the status WOLD_BOUNDARY. */
#define WOLD_BOUNDARY_RADIUS (1 + 1e-4)

typedef struct {
    int64_t nobs;   /* how many values of w the likelihood is of */
    int64_t origin; /* the position of the last value, or -1 */
} wold_span;

/* All that forecasts and updates need from a series: a wold_kalman_state as 3 + rank rows of `size`
 * values. They are the predictions of x - X beta, the two generators, and the factors.
 *
 * size >= wold_state_size, and rank >= wold_state_rank. */
typedef struct {
    int size, rank;
    double *rows;
} wold_state;

/* A plain model leaves q factors, and each gap one, but `size` of them can hold any number. */
static inline int wold_state_rank(int size, int q, int64_t gaps) {
    int64_t rank = (q < WOLD_MAX_FITTED_Q ? q : WOLD_MAX_FITTED_Q) + gaps;
    return rank < size ? (int)rank : size;
}

typedef struct {
    wold_span span;
    double loglik;
    double total;         /* of the values: enough to tell two samples apart */
    double *errors;       /* 1 + regressors: the standard errors of the mean and of beta */
    double *correlations; /* a square matrix of them */
    int culprit;          /* after WOLD_COLLINEAR, the first regressor that adds nothing */
    wold_state state;     /* not computed if its rows are NULL */
} wold_fit;

typedef struct {
    bool include_mean;
    bool quick;   /* one start */
    bool whittle; /* for a plain model: ar and ma minimise Whittle's objective; the rest is exact */
    bool warm;    /* the one start is the model's own coefficients, which are finite */
    bool thorough; /* also start from the fits of nested models; not with `quick` or `whittle` */
} wold_fit_method;

/* Fills in `model`, whose orders are given, by maximum likelihood. */
wold_status wold_arima_fit(wold_workspace *workspace, wold_data data, wold_fit_method method,
                           wold_arima *model, wold_fit *fit);

typedef enum { WOLD_AICC, WOLD_AIC, WOLD_BIC } wold_criterion;

/* Chooses the orders too. `model` comes with the largest ones, and with d or a season's D below 0
 * if that is to be chosen: d up to 2, and one seasonal difference at most. Coefficients past the
 * chosen orders are 0. */
wold_status wold_arima_select(wold_workspace *workspace, wold_data data, wold_criterion criterion,
                              wold_arima *model, int *has_mean, wold_fit *fit);

typedef enum { WOLD_MEAN_OPTIONAL, WOLD_MEAN_EXCLUDED, WOLD_MEAN_REQUIRED } wold_mean_rule;

typedef struct {
    int most_d;                 /* if d is to be chosen */
    wold_mean_rule mean, drift; /* for a model with no difference, and with one */
} wold_restrictions;

/* The same, among fewer models. */
wold_status wold_arima_select_within(wold_workspace *workspace, wold_data data,
                                     wold_criterion criterion, wold_restrictions restrictions,
                                     wold_arima *model, int *has_mean, wold_fit *fit);

/* As wold_arima_fit, but a regressor that adds nothing is dropped, as a selection drops it. */
wold_status wold_arima_fit_dropping(wold_workspace *workspace, wold_data data,
                                    wold_fit_method method, wold_arima *model, wold_fit *fit);

/* The exact log-likelihood of w. `path` is the one to prefer, and becomes the one taken. */
wold_status wold_arima_loglik(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              wold_path *path, double *loglik);

/* One-step prediction errors, and their variances for sigma = 1 unless that is NULL. Both line up
 * with the values; padding and the values that start the differences are not written. */
wold_status wold_arima_residuals(wold_workspace *workspace, const wold_arima *model, wold_data data,
                                 double *residuals, double *variances);

wold_status wold_arima_state(wold_workspace *workspace, const wold_arima *model, wold_data data,
                             int64_t *origin, wold_state *state);

/* Advances a state of the same size over more values, of which every NaN is a gap.
 * `after` may be `before`. */
wold_status wold_arima_update(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              const wold_state *before, wold_state *after);

/* Exact finite-sample forecasts of x, and their standard errors. `exog` has a row for each step. */
wold_status wold_arima_forecast(wold_workspace *workspace, const wold_arima *model,
                                const wold_state *state, const double *exog, int64_t steps,
                                double *mean, double *error);

/* The same from the series itself. `errors` may be NULL. */
wold_status wold_arima_forecast_series(wold_workspace *workspace, const wold_arima *model,
                                       wold_data data, const double *future_exog, int64_t steps,
                                       double *means, double *errors);

/* Of a fitted model's lags, its mean and its beta. A mean or a beta of exactly 0 was left out. */
wold_status wold_arima_standard_errors(wold_workspace *workspace, const wold_arima *model,
                                       wold_data data, wold_arena *buffers, double *errors);

/* The first n weights of x's moving-average form, differencing included. */
wold_status wold_arima_psi(wold_workspace *workspace, const wold_arima *model, int64_t n,
                           double *psi);

/* The autocovariances of w at the lags below n, for sigma = 1. */
wold_status wold_arima_acovf(wold_workspace *workspace, const wold_arima *model, int64_t n,
                             double *acovf);

/* n values of x - X beta from n + wold_ma_degree standard normal draws, which are overwritten. w
 * starts in its stationary distribution, and the values before the first are 0. */
wold_status wold_arima_simulate(wold_workspace *workspace, const wold_arima *model, double *draws,
                                int64_t n, double *x);

#endif

/* An ARIMA model with seasons and regressors:
 *     phi(B) Phi(B^s) (w - mean) = theta(B) Theta(B^s) e,   w = (1 - B)^d (1 - B^s)^D (x - X beta),
 * where phi(B) = 1 - ar[0] B - ..., theta(B) = 1 + ma[0] B + ..., and sd(e) = sigma. */
#ifndef WOLD_SHAPE_H
#define WOLD_SHAPE_H

#include "base/workspace.h"
#include "kernels/kernels.h"
#include "wold.h"

typedef struct {
    wold_arma regular, seasonal; /* orders are at most WOLD_MAX_ORDER */
    int d, D, period;
    /* Which regular lags are estimated; NULL is all. The other coefficients are 0. */
    const unsigned char *ar_free, *ma_free;
    double mean;
    double sigma; /* not its square, which overflows first */
    int regressors;
    double *beta;
} wold_arima;

/* NaN at either end of the values is padding, and inside it is a gap. */
typedef struct {
    const double *values;
    int64_t length;
    const double *exog; /* a row of regressors for each value; not read where that is NaN */
} wold_data;

static inline int wold_values_lost(const wold_arima *model) {
    return model->d + model->period * model->D;
}

/* Whether the kernels for short bands apply, as long as there is no gap. They cost q^3. */
static inline bool wold_is_plain(const wold_arima *model) {
    return model->seasonal.p + model->seasonal.q + model->D + model->regressors == 0 &&
           model->regular.q <= WOLD_MAX_FITTED_Q && !model->ar_free && !model->ma_free;
}

/* The least `size` of a wold_wide_state. */
int wold_state_size(const wold_arima *model);

/* How many NaN lie between the padding. */
int64_t wold_count_gaps(wold_data data);

/* X beta for one row. */
double wold_regression_at(const wold_arima *model, const double *row);

/* A model of the same orders with coefficients of its own. Failure shows in the arena. */
wold_arima wold_arima_like(const wold_arima *model, wold_arena *arena);

/* Sets every lag coefficient to 0. */
void wold_clear_lags(const wold_arima *model);

/* Sets the orders and lag coefficients of `to`, which has room for them. */
void wold_copy_arma(wold_arma *to, const wold_arma *from);
void wold_copy_lags(wold_arima *to, const wold_arima *from);

/* Makes room for `stride` models of up to these orders. Failure shows in the arena. */
void wold_wide_models_init(wold_wide_models *models, const wold_arima *model, int stride,
                           wold_arena *arena);

/* Multiplies out the polynomials into place `index`; the differences only if `integrated`. */
void wold_expand(wold_wide_models *models, int index, const wold_arima *model, bool integrated);

/* Fills v[from .. to) by the recursion v[t] = intercept + sum of values v[t - lag] of the first
 * model, from zeros before v[0]. With `add`, what v[t] held is added in. An interrupt leaves the
 * rest unset. */
void wold_recur(wold_workspace *workspace, const wold_sparse *ar, int stride, double intercept,
                bool add, double *v, int64_t from, int64_t to);

/* Resets the arena and expands one model, with stride 1. False if memory ran out. */
bool wold_polynomials_of(wold_wide_models *polynomials, const wold_arima *model, wold_arena *arena);

/* For such polynomials: the constant in the recursion of `whole`, and the first n psi weights. */
double wold_intercept(const wold_wide_models *polynomials, const wold_arima *model);
void wold_psi(wold_workspace *workspace, const wold_wide_models *polynomials, int64_t n,
              double *psi);

#endif

/* An ARIMA model with seasons and regressors:
 *     phi(B) Phi(B^s) (w - mean) = theta(B) Theta(B^s) e,   w = (1 - B)^d (1 - B^s)^D (x - X beta),
 * where phi(B) = 1 - ar[0] B - ..., theta(B) = 1 + ma[0] B + ..., and sd(e) = sigma. */
#ifndef WOLD_MODEL_H
#define WOLD_MODEL_H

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

/* Whether the plain kernels apply, as long as there is no gap. They cost q^3. */
static inline bool wold_is_plain(const wold_arima *model) {
    return model->seasonal.p + model->seasonal.q + model->D + model->regressors == 0 &&
           model->regular.q <= WOLD_MAX_FITTED_Q && !model->ar_free && !model->ma_free;
}

/* The least `size` of a wold_kalman_state. */
int wold_state_size(const wold_arima *model);

/* How many NaN lie between the padding. */
int64_t wold_count_gaps(wold_data data);

/* X beta for one row. */
double wold_regression_at(const wold_arima *model, const double *row);

/* A model of the same orders with coefficients of its own. Failure shows in the arena. */
wold_arima wold_arima_like(const wold_arima *model, wold_arena *arena);

/* Sets every lag coefficient to 0. */
void wold_clear_lags(wold_arima *model);

/* Sets the orders and lag coefficients of `to`, which has room for them. */
void wold_copy_arma(wold_arma *to, const wold_arma *from);
void wold_copy_lags(wold_arima *to, const wold_arima *from);

/* Whether every root of every polynomial has a modulus above `radius`. */
bool wold_all_roots_beyond(const wold_arima *model, double radius);

#endif

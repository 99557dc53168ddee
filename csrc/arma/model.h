/* An ARIMA model with any number of seasons, and regressors. With a product over the seasons s,
 *     phi(B) prod Phi(B^s) (w - mean) = theta(B) prod Theta(B^s) e,
 *     w = (1 - B)^d prod (1 - B^s)^D (x - X beta),
 * where phi(B) = 1 - ar[0] B - ..., theta(B) = 1 + ma[0] B + ..., and sd(e) = sigma. */
#ifndef WOLD_MODEL_H
#define WOLD_MODEL_H

#include "base/workspace.h"
#include "kernels/kernels.h"
#include "wold.h"

typedef struct {
    wold_arma arma; /* in powers of B^period */
    int D, period;
} wold_seasonal_factor;

typedef struct {
    wold_arma regular; /* orders are at most WOLD_MAX_ORDER */
    int d;
    int season_count;
    wold_seasonal_factor seasons[WOLD_MAX_SEASONS]; /* in any order */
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

/* The regular factor is number 0, and the seasons follow. */
static inline int wold_factor_count(const wold_arima *model) { return 1 + model->season_count; }

static inline wold_arma wold_factor(const wold_arima *model, int index) {
    return index == 0 ? model->regular : model->seasons[index - 1].arma;
}

static inline int wold_factor_period(const wold_arima *model, int index) {
    return index == 0 ? 1 : model->seasons[index - 1].period;
}

static inline int wold_factor_differences(const wold_arima *model, int index) {
    return index == 0 ? model->d : model->seasons[index - 1].D;
}

/* How many differences are taken, of any kind, and how many values they use up. */
int wold_difference_count(const wold_arima *model);
int wold_values_lost(const wold_arima *model);

/* The degrees of the AR and MA sides when multiplied out, without the differences. */
int wold_ar_degree(const wold_arima *model);
int wold_ma_degree(const wold_arima *model);

/* The steps after which the past no longer bears on a prediction, or at least `limit` if that is
 * less. */
int64_t wold_model_memory(const wold_arima *model, int64_t limit);

/* Whether there is a seasonal coefficient. */
bool wold_has_seasonal_lags(const wold_arima *model);

static inline bool wold_has_listed_lags(const wold_arima *model) {
    return model->ar_free || model->ma_free;
}

/* Whether the plain kernels apply to w. They cost q^3. */
static inline bool wold_has_plain_lags(const wold_arima *model) {
    return !wold_has_seasonal_lags(model) && !wold_has_listed_lags(model) &&
           model->regular.q <= WOLD_MAX_FITTED_Q;
}

/* Whether they apply to x, as long as it has no gap. */
static inline bool wold_is_plain(const wold_arima *model) {
    return wold_has_plain_lags(model) && wold_difference_count(model) == model->d &&
           model->regressors == 0;
}

/* The least `size` of a wold_kalman_state. */
int wold_state_size(const wold_arima *model);

/* How many NaN lie between the padding. */
int64_t wold_count_gaps(wold_data data);

/* X beta for one row. */
double wold_regression_at(const wold_arima *model, const double *row);

/* A model of the same orders with coefficients of its own. Failure shows in the arena. */
wold_arima wold_arima_like(const wold_arima *model, wold_arena *arena);

/* How many lag coefficients there are, whether or not a list leaves some out. */
int wold_lag_count(const wold_arima *model);

/* Makes the model's ar and ma, and then each season's, lie one after the other in `row`. */
void wold_lay_out_lags(wold_arima *model, double *row);

/* White noise after the same differences. */
wold_arima wold_differences_of(const wold_arima *model);

/* Sets every lag coefficient to 0. */
void wold_clear_lags(wold_arima *model);

/* Sets the orders and lag coefficients of `to`, which has room for them. */
void wold_copy_arma(wold_arma *to, const wold_arma *from);
void wold_copy_lags(wold_arima *to, const wold_arima *from);

/* Whether every root of every polynomial, or of every MA one, has a modulus above `radius`. */
bool wold_all_ma_roots_beyond(const wold_arima *model, double radius);
bool wold_all_roots_beyond(const wold_arima *model, double radius);

/* Whether no MA root lies inside the unit circle, where only the innovations recursion and the
 * Kalman filter can take one. */
static inline bool wold_is_invertible(const wold_arima *model) {
    return wold_all_ma_roots_beyond(model, 1 - 1e-12);
}

#endif

#include "model.h"

#include <math.h>

static int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }

static bool is_difference(int64_t count, wold_orders_use use) {
    return count >= 0 || (count == WOLD_CHOOSE && use == WOLD_LARGEST_ORDERS);
}

/* The degree of a season's longer side, in its own period. */
static int64_t degree_of(int64_t P, int64_t D, int64_t Q) {
    return larger(P + (D == WOLD_CHOOSE ? 1 : D), Q);
}

static wold_status add_season(wold_season given, wold_orders_use use, wold_given_model *model) {
    wold_arima *arima = &model->arima;
    const int place = model->given_seasons++;
    if ((given.P | given.Q | given.period) < 0 || !is_difference(given.D, use))
        return WOLD_INVALID_ARGUMENT;
    if (given.P > WOLD_MAX_SEASONAL_ORDER || given.Q > WOLD_MAX_SEASONAL_ORDER ||
        given.D > WOLD_MAX_SEASONAL_DIFFERENCES)
        return WOLD_OVER_LIMIT;
    if (degree_of(given.P, given.D, given.Q) == 0) return WOLD_OK;
    if (given.period > WOLD_MAX_SEASONAL_LAG) return WOLD_OVER_LIMIT;
    if (given.period < 2) return WOLD_INVALID_ARGUMENT;
    for (int s = 0; s < arima->season_count; s++) {
        if (arima->seasons[s].period == given.period) return WOLD_INVALID_ARGUMENT;
    }
    model->places[arima->season_count] = place;
    arima->seasons[arima->season_count++] = (wold_seasonal_factor){
        {(int)given.P, (int)given.Q, given.sar, given.sma}, (int)given.D, (int)given.period};
    return WOLD_OK;
}

static bool seasons_are_within_limits(const wold_arima *model) {
    int64_t lag = 0, terms = 1;
    for (int s = 0; s < model->season_count; s++) {
        const wold_seasonal_factor *season = &model->seasons[s];
        const int64_t degree = degree_of(season->arma.p, season->D, season->arma.q);
        lag += degree * season->period;
        terms *= 1 + degree;
    }
    return lag <= WOLD_MAX_SEASONAL_LAG && terms <= WOLD_MAX_SEASONAL_TERMS;
}

wold_status wold_read_orders(const wold_model *given, wold_orders_use use,
                             wold_given_model *model) {
    wold_model m;
    if (!wold_read_struct(&m, sizeof m, WOLD_SIZE_THROUGH(wold_model, sigma2), given) ||
        (m.p | m.q | m.regressors | m.more_season_count) < 0 || !is_difference(m.d, use) ||
        (m.more_season_count > 0 && !m.more_seasons))
        return WOLD_INVALID_ARGUMENT;
    if (m.p > WOLD_MAX_ORDER ||
        m.q > (use == WOLD_KNOWN_ORDERS ? WOLD_MAX_ORDER : WOLD_MAX_FITTED_Q) ||
        m.d > WOLD_MAX_DIFFERENCES || m.regressors > WOLD_MAX_REGRESSORS ||
        m.more_season_count >= WOLD_MAX_SEASONS)
        return WOLD_OVER_LIMIT;
    *model = (wold_given_model){{.regular = {(int)m.p, (int)m.q, m.ar, m.ma},
                                 .d = (int)m.d,
                                 .regressors = (int)m.regressors,
                                 .beta = m.beta}};
    if (use == WOLD_KNOWN_ORDERS) {
        model->arima.mean = m.mean;
        model->sigma2 = m.sigma2;
    }
    wold_status status =
        add_season((wold_season){m.P, m.D, m.Q, m.period, m.sar, m.sma}, use, model);
    for (int s = 0; s < m.more_season_count && status == WOLD_OK; s++)
        status = add_season(m.more_seasons[s], use, model);
    if (status != WOLD_OK) return status;
    return seasons_are_within_limits(&model->arima) ? WOLD_OK : WOLD_OVER_LIMIT;
}

bool wold_has_arrays(const wold_arima *model) {
    for (int f = 0; f < wold_factor_count(model); f++) {
        const wold_arma arma = wold_factor(model, f);
        if (!wold_is_array(arma.ar, arma.p) || !wold_is_array(arma.ma, arma.q)) return false;
    }
    return wold_is_array(model->beta, model->regressors);
}

bool wold_is_data(const wold_arima *model, wold_data data) {
    return wold_is_array(data.values, data.length) &&
           data.length < INT64_MAX / WOLD_MAX_REGRESSORS &&
           wold_is_array(data.exog, data.length * model->regressors);
}

static bool all_finite(const double *values, int count) {
    for (int i = 0; i < count; i++) {
        if (!isfinite(values[i])) return false;
    }
    return true;
}

wold_status wold_read_known_model(const wold_model *given, wold_data data,
                                  wold_given_model *model) {
    wold_arima *arima = &model->arima;
    const wold_status status = wold_read_orders(given, WOLD_KNOWN_ORDERS, model);
    if (status != WOLD_OK) return status;
    if (!wold_has_arrays(arima) || !wold_is_data(arima, data)) return WOLD_INVALID_ARGUMENT;
    for (int f = 0; f < wold_factor_count(arima); f++) {
        const wold_arma arma = wold_factor(arima, f);
        if (!all_finite(arma.ma, arma.q) || !wold_roots_beyond(arma.ar, arma.p, WOLD_AR, 1))
            return WOLD_INVALID_MODEL;
    }
    if (!all_finite(arima->beta, arima->regressors) || !isfinite(arima->mean) ||
        !isfinite(model->sigma2) || model->sigma2 < 0)
        return WOLD_INVALID_MODEL;
    arima->sigma = sqrt(model->sigma2);
    return WOLD_OK;
}

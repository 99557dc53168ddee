/* The ARIMA functions of wold.h: they check their arguments and call arma/arima.h. */
#include "arma/arima.h"

#include <math.h>

#include "call.h"

/* The size of a struct in the first version, whose last field this was. */
#define SIZE_THROUGH(type, field) (offsetof(type, field) + sizeof((type *)0)->field)

static wold_status read_orders(const wold_model *given, wold_model *m, wold_arima *model) {
    if (!wold_read_struct(m, sizeof *m, SIZE_THROUGH(wold_model, sigma2), given) ||
        (m->p | m->d | m->q | m->P | m->D | m->Q | m->period | m->regressors) < 0)
        return WOLD_INVALID_ARGUMENT;
    if (m->p > WOLD_MAX_ORDER || m->q > WOLD_MAX_ORDER || m->d > WOLD_MAX_DIFFERENCES ||
        m->P > WOLD_MAX_SEASONAL_ORDER || m->Q > WOLD_MAX_SEASONAL_ORDER ||
        m->D > WOLD_MAX_SEASONAL_DIFFERENCES || m->regressors > WOLD_MAX_REGRESSORS)
        return WOLD_OVER_LIMIT;
    const int64_t seasons = m->P + m->D > m->Q ? m->P + m->D : m->Q;
    if (seasons > 0 && m->period > WOLD_MAX_SEASONAL_LAG / seasons) return WOLD_OVER_LIMIT;
    if ((seasons > 0 && m->period < 2) || !wold_is_array(m->ar, m->p) ||
        !wold_is_array(m->ma, m->q) || !wold_is_array(m->sar, m->P) ||
        !wold_is_array(m->sma, m->Q) || !wold_is_array(m->beta, m->regressors))
        return WOLD_INVALID_ARGUMENT;
    *model = (wold_arima){
        .regular = {(int)m->p, (int)m->q, m->ar, m->ma},

        .d = (int)m->d,
        .season_count = seasons > 0,
        .seasons = {{{(int)m->P, (int)m->Q, m->sar, m->sma}, (int)m->D, (int)m->period}},
        .regressors = (int)m->regressors,
        .beta = m->beta};
    return WOLD_OK;
}

static bool all_finite(const double *values, int64_t count) {
    for (int64_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) return false;
    }
    return true;
}

static bool is_data(const wold_arima *model, wold_data data) {
    return wold_is_array(data.values, data.length) &&
           data.length < INT64_MAX / WOLD_MAX_REGRESSORS &&
           wold_is_array(data.exog, data.length * model->regressors);
}

static wold_status read_known_model(const wold_model *given, wold_data data, wold_arima *model) {
    wold_model m;
    wold_status status = read_orders(given, &m, model);
    if (status != WOLD_OK) return status;
    if (!is_data(model, data)) return WOLD_INVALID_ARGUMENT;
    if (!all_finite(m.ma, m.q) || !all_finite(m.sma, m.Q) || !all_finite(m.beta, m.regressors) ||
        !isfinite(m.mean) || !isfinite(m.sigma2) || m.sigma2 < 0 ||
        !wold_roots_beyond(m.ar, model->regular.p, WOLD_AR, 1) ||
        !wold_roots_beyond(m.sar, (int)m.P, WOLD_AR, 1))
        return WOLD_INVALID_MODEL;
    model->mean = m.mean;
    model->sigma = sqrt(m.sigma2);
    return WOLD_OK;
}

wold_status wold_innovations(wold_workspace *workspace, const wold_model *given, const double *x,
                             const double *exog, int64_t n, double *innovations,
                             double *variances) {
    const wold_data data = {x, n, exog};
    wold_arima model;
    wold_status status = read_known_model(given, data, &model);
    if (status != WOLD_OK) return status;
    if (!wold_is_array(innovations, n)) return WOLD_INVALID_ARGUMENT;
    wold_call call;
    wold_fill(innovations, n, NAN);
    wold_fill(variances, n, NAN);
    status =
        wold_arima_residuals(wold_begin(&call, workspace), &model, data, innovations, variances);
    for (int64_t t = 0; status == WOLD_OK && variances && t < n; t++) {
        variances[t] *= given->sigma2;
        if (!isnan(innovations[t]) && !isfinite(variances[t])) status = WOLD_NON_FINITE;
    }
    if (status != WOLD_OK) {
        wold_fill(innovations, n, NAN);
        wold_fill(variances, n, NAN);
    }
    return wold_end(&call, status);
}

wold_status wold_loglik(wold_workspace *workspace, const wold_model *given, const double *x,
                        const double *exog, int64_t n, double *loglik) {
    const wold_data data = {x, n, exog};
    wold_arima model;
    wold_status status = read_known_model(given, data, &model);
    if (status != WOLD_OK) return status;
    if (!loglik) return WOLD_INVALID_ARGUMENT;
    wold_call call;
    wold_path path = WOLD_ANY_PATH;
    status = wold_arima_loglik(wold_begin(&call, workspace), &model, data, &path, loglik);
    if (status != WOLD_OK) *loglik = NAN;
    return wold_end(&call, status);
}

static wold_status forecast(wold_workspace *workspace, const wold_arima *model, wold_data data,
                            const double *future_exog, int64_t steps, double *means,
                            double *errors) {
    int64_t origin;
    wold_state state = {wold_state_size(model)};
    state.rank = wold_state_rank(state.size, model->regular.q, wold_count_gaps(data));
    state.rows = wold_take_doubles(&workspace->kept, (3 + (int64_t)state.rank) * state.size);
    if (!errors) errors = wold_take_doubles(&workspace->kept, steps);
    if (workspace->kept.failed) return WOLD_NO_MEMORY;
    wold_status status = wold_arima_state(workspace, model, data, &origin, &state);
    if (status != WOLD_OK) return status;
    return wold_arima_forecast(workspace, model, &state, model->regressors ? future_exog : NULL,
                               steps, means, errors);
}

wold_status wold_forecast(wold_workspace *workspace, const wold_model *given, const double *x,
                          const double *exog, int64_t n, const double *future_exog, int64_t steps,
                          double *means, double *errors) {
    const wold_data data = {x, n, exog};
    wold_arima model;
    wold_status status = read_known_model(given, data, &model);
    if (status != WOLD_OK) return status;
    if (steps > WOLD_MAX_STEPS) return WOLD_OVER_LIMIT;
    if (!wold_is_array(means, steps) || !wold_is_array(future_exog, steps * model.regressors))
        return WOLD_INVALID_ARGUMENT;
    wold_call call;
    status =
        forecast(wold_begin(&call, workspace), &model, data, future_exog, steps, means, errors);
    if (status != WOLD_OK) {
        wold_fill(means, steps, NAN);
        wold_fill(errors, steps, NAN);
    }
    return wold_end(&call, status);
}

static bool read_method(const wold_fit_options *given, const wold_arima *model,
                        wold_fit_method *method) {
    wold_fit_options options = {0};
    if (given &&
        !wold_read_struct(&options, sizeof options, SIZE_THROUGH(wold_fit_options, search), given))
        return false;
    *method = (wold_fit_method){.include_mean = options.mean == WOLD_MEAN_UNLESS_DIFFERENCED
                                                    ? wold_difference_count(model) == 0
                                                    : options.mean == WOLD_MEAN_FITTED,
                                .quick = options.search == WOLD_SEARCH_QUICK,
                                .thorough = options.search == WOLD_SEARCH_THOROUGH};
    return options.mean >= 0 && options.mean <= WOLD_MEAN_ZERO && options.search >= 0 &&
           options.search <= WOLD_SEARCH_THOROUGH;
}

static void erase_estimates(wold_model *m) {
    wold_fill(m->ar, m->p, NAN);
    wold_fill(m->ma, m->q, NAN);
    wold_fill(m->sar, m->P, NAN);
    wold_fill(m->sma, m->Q, NAN);
    wold_fill(m->beta, m->regressors, NAN);
    m->mean = m->sigma2 = NAN;
}

wold_status wold_fit_arima(wold_workspace *workspace, wold_model *given, const double *x,
                           const double *exog, int64_t n, const wold_fit_options *options,
                           wold_fit_result *result) {
    const wold_data data = {x, n, exog};
    wold_model m;
    wold_arima model;
    wold_fit_method method;
    wold_status status = read_orders(given, &m, &model);
    if (status != WOLD_OK) return status;
    if (m.q > WOLD_MAX_FITTED_Q) return WOLD_OVER_LIMIT;
    if (!is_data(&model, data) || !read_method(options, &model, &method) ||
        (result && (result->size < (int64_t)SIZE_THROUGH(wold_fit_result, loglik) ||
                    result->size > WOLD_LARGEST_STRUCT)))
        return WOLD_INVALID_ARGUMENT;

    wold_call call;
    workspace = wold_begin(&call, workspace);
    const int64_t linear = 1 + m.regressors;
    wold_fit fit = {.errors = wold_take_doubles(&workspace->kept, linear),
                    .correlations = wold_take_doubles(&workspace->kept, linear * linear)};
    status = workspace->kept.failed ? WOLD_NO_MEMORY
                                    : wold_arima_fit(workspace, data, method, &model, &fit);
    given->mean = model.mean;
    given->sigma2 = model.sigma * model.sigma;
    if (status >= WOLD_OK && status < WOLD_CONSTANT && !isnormal(given->sigma2))
        status = WOLD_NON_FINITE;
    if (!wold_has_result(status)) {
        erase_estimates(given);
        fit.loglik = NAN;
    }
    /* A field added later is to be written only if the caller's size reaches it. */
    if (result) *result = (wold_fit_result){sizeof *result, fit.span.nobs, fit.loglik};
    return wold_end(&call, status);
}

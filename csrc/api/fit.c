/* The functions of wold.h that fit one series. */
#include "fit.h"

#include <math.h>

wold_status wold_plan_fit(const wold_model *given, const wold_fit_options *options,
                          wold_fit_plan *plan) {
    wold_fit_options o = {0};
    *plan = (wold_fit_plan){0};
    const wold_status status = wold_read_orders(given, WOLD_ORDERS_TO_FIT, &plan->model);
    if (status != WOLD_OK) return status;
    if ((options &&
         !wold_read_struct(&o, sizeof o, WOLD_SIZE_THROUGH(wold_fit_options, search), options)) ||
        (o.mean | o.search) < 0 || o.mean > WOLD_MEAN_ZERO || o.search > WOLD_SEARCH_THOROUGH)
        return WOLD_INVALID_ARGUMENT;
    plan->method =
        (wold_fit_method){.include_mean = o.mean == WOLD_MEAN_UNLESS_DIFFERENCED
                                              ? wold_difference_count(&plan->model.arima) == 0
                                              : o.mean == WOLD_MEAN_FITTED,
                          .quick = o.search == WOLD_SEARCH_QUICK,
                          .thorough = o.search == WOLD_SEARCH_THOROUGH};
    return WOLD_OK;
}

wold_status wold_plan_auto(const wold_model *given, const wold_auto_options *options,
                           wold_fit_plan *plan) {
    static const wold_criterion CRITERIA[] = {[WOLD_CRITERION_AICC] = WOLD_AICC,
                                              [WOLD_CRITERION_AIC] = WOLD_AIC,
                                              [WOLD_CRITERION_BIC] = WOLD_BIC};
    wold_auto_options o = {0};
    *plan = (wold_fit_plan){.automatic = true};
    const wold_status status = wold_read_orders(given, WOLD_LARGEST_ORDERS, &plan->model);
    if (status != WOLD_OK) return status;
    if ((options && !wold_read_struct(&o, sizeof o, WOLD_SIZE_THROUGH(wold_auto_options, criterion),
                                      options)) ||
        o.criterion < 0 || o.criterion > WOLD_CRITERION_BIC)
        return WOLD_INVALID_ARGUMENT;
    plan->criterion = CRITERIA[o.criterion];
    return WOLD_OK;
}

static void erase_estimates(wold_arima *model) {
    for (int f = 0; f < wold_factor_count(model); f++) {
        const wold_arma arma = wold_factor(model, f);
        wold_fill(arma.ar, arma.p, NAN);
        wold_fill(arma.ma, arma.q, NAN);
    }
    wold_fill(model->beta, model->regressors, NAN);
    model->mean = model->sigma = NAN;
}

wold_status wold_fit_by_plan(wold_call *call, const wold_fit_plan *plan, wold_data data,
                             wold_arima *model, wold_fit_result *result) {
    const wold_arima largest = *model;
    const int64_t linear = 1 + model->regressors;
    wold_fit fit = {.errors = wold_take_doubles(&call->buffers, linear),
                    .correlations = wold_take_doubles(&call->buffers, linear * linear)};
    int has_mean;
    wold_status status = WOLD_NO_MEMORY;
    if (!call->buffers.failed)
        status = plan->automatic ? wold_arima_select(call->workspace, data, plan->criterion, model,
                                                     &has_mean, &fit)
                                 : wold_arima_fit(call->workspace, data, plan->method, model, &fit);
    if (status >= WOLD_OK && status < WOLD_CONSTANT && !isnormal(model->sigma * model->sigma))
        status = WOLD_NON_FINITE;
    if (!wold_has_result(status)) {
        *model = largest;
        erase_estimates(model);
        fit.loglik = NAN;
    }
    *result = (wold_fit_result){sizeof *result, fit.span.nobs, fit.loglik};
    return status;
}

static void write_orders(const wold_given_model *model, wold_model *given) {
    const wold_arima *arima = &model->arima;
    given->p = arima->regular.p;
    given->d = arima->d;
    given->q = arima->regular.q;
    for (int s = 0; s < arima->season_count; s++) {
        const wold_seasonal_factor *chosen = &arima->seasons[s];
        wold_season *more =
            model->places[s] > 0 ? &given->more_seasons[model->places[s] - 1] : NULL;
        *(more ? &more->P : &given->P) = chosen->arma.p;
        *(more ? &more->D : &given->D) = chosen->D;
        *(more ? &more->Q : &given->Q) = chosen->arma.q;
    }
}

static wold_status fit_one(wold_workspace *workspace, const wold_fit_plan *plan, wold_data data,
                           wold_model *given, wold_fit_result *result) {
    wold_given_model model = plan->model;
    if (!wold_has_arrays(&model.arima) || !wold_is_data(&model.arima, data) ||
        (result && (result->size < (int64_t)WOLD_SIZE_THROUGH(wold_fit_result, loglik) ||
                    result->size > WOLD_LARGEST_STRUCT)))
        return WOLD_INVALID_ARGUMENT;
    wold_call call;
    wold_fit_result found;
    wold_begin(&call, workspace);
    const wold_status status = wold_fit_by_plan(&call, plan, data, &model.arima, &found);
    if (plan->automatic) write_orders(&model, given);
    given->mean = model.arima.mean;
    given->sigma2 = model.arima.sigma * model.arima.sigma;
    /* A field added later is to be written only if the caller's size reaches it. */
    if (result) *result = found;
    return wold_end(&call, status);
}

wold_status wold_fit_arima(wold_workspace *workspace, wold_model *model, const double *x,
                           const double *exog, int64_t n, const wold_fit_options *options,
                           wold_fit_result *result) {
    wold_fit_plan plan;
    const wold_status status = wold_plan_fit(model, options, &plan);
    if (status != WOLD_OK) return status;
    return fit_one(workspace, &plan, (wold_data){x, n, exog}, model, result);
}

wold_status wold_auto_arima(wold_workspace *workspace, wold_model *model, const double *x,
                            const double *exog, int64_t n, const wold_auto_options *options,
                            wold_fit_result *result) {
    wold_fit_plan plan;
    const wold_status status = wold_plan_auto(model, options, &plan);
    if (status != WOLD_OK) return status;
    return fit_one(workspace, &plan, (wold_data){x, n, exog}, model, result);
}

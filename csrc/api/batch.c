/* The functions of wold.h that fit and forecast many series. */
#include <math.h>
#include <string.h>

#include "fit.h"

/* About what it costs to reach a series, so that a batch of empty ones can be interrupted too. */
enum { WORK_PER_SERIES = 100 };

static int estimate_count(const wold_arima *model) {
    return wold_lag_count(model) + 1 + model->regressors;
}

static double *row_of(double *values, int64_t row, int64_t width) {
    return values ? values + row * width : NULL;
}

static wold_status check_batch(const wold_batch *batch, const wold_arima *model) {
    if (batch->count < 0 || batch->steps < 0) return WOLD_INVALID_ARGUMENT;
    if (batch->steps > WOLD_MAX_STEPS) return WOLD_OVER_LIMIT;
    if (batch->count == 0) return WOLD_OK;
    if (!batch->offsets || !batch->statuses || batch->offsets[0] < 0) return WOLD_INVALID_ARGUMENT;
    for (int64_t i = 0; i < batch->count; i++) {
        if (batch->offsets[i + 1] < batch->offsets[i]) return WOLD_INVALID_ARGUMENT;
    }
    const wold_data all = {batch->x, batch->offsets[batch->count], batch->exog};
    const bool valid = wold_is_data(model, all) &&
                       wold_is_array(batch->future_exog, batch->steps * model->regressors);
    return valid ? WOLD_OK : WOLD_INVALID_ARGUMENT;
}

/* Puts the standard errors at the places that the estimates have among the largest orders. */
static wold_status find_standard_errors(wold_call *call, const wold_arima *largest,
                                        const wold_arima *model, wold_data data, double *row) {
    double *packed = wold_take_doubles(&call->buffers, estimate_count(model));
    if (!packed) return WOLD_NO_MEMORY;
    const wold_status status =
        wold_arima_standard_errors(call->workspace, model, data, &call->buffers, packed);
    if (!wold_has_result(status)) return status;
    wold_arima from = *model, to = *largest;
    wold_lay_out_lags(&from, packed);
    wold_lay_out_lags(&to, row);
    wold_clear_lags(&to);
    wold_copy_lags(&to, &from);
    memcpy(row + wold_lag_count(largest), packed + wold_lag_count(model),
           (size_t)(1 + model->regressors) * sizeof *row);
    return WOLD_OK;
}

static wold_status forecast(wold_call *call, const wold_batch *batch, int64_t i,
                            const wold_arima *model, wold_data data) {
    const int64_t steps = batch->steps;
    if (steps == 0 || !(batch->means || batch->errors)) return WOLD_OK;
    double *means =
        batch->means ? batch->means + i * steps : wold_take_doubles(&call->buffers, steps);
    if (!means) return WOLD_NO_MEMORY;
    const double *future =
        model->regressors ? batch->future_exog + i * steps * model->regressors : NULL;
    return wold_arima_forecast_series(call->workspace, model, data, future, steps, means,
                                      row_of(batch->errors, i, steps));
}

/* `model` is NULL for a series without a result. */
static void write_orders(const wold_given_model *given, const wold_arima *model, int64_t i,
                         int64_t *orders) {
    const int width = 3 + 3 * given->given_seasons;
    int64_t *row = memset(orders + i * width, 0, (size_t)width * sizeof *row);
    for (int f = 0; model && f < wold_factor_count(model); f++) {
        int64_t *three = row + (f == 0 ? 0 : 3 + 3 * given->places[f - 1]);
        three[0] = wold_factor(model, f).p;
        three[1] = wold_factor_differences(model, f);
        three[2] = wold_factor(model, f).q;
    }
}

static wold_status fit_series(wold_call *call, const wold_fit_plan *plan, const wold_batch *batch,
                              int64_t i) {
    const wold_arima *largest = &plan->model.arima;
    const int lags = wold_lag_count(largest), width = estimate_count(largest);
    const int64_t first = batch->offsets[i], length = batch->offsets[i + 1] - first;
    const wold_data data = {
        length ? batch->x + first : NULL, length,
        length && largest->regressors ? batch->exog + first * largest->regressors : NULL};
    wold_arena_reset(&call->buffers);
    double *estimates =
        batch->estimates ? batch->estimates + i * width : wold_take_doubles(&call->buffers, width);
    double *standard_errors = row_of(batch->standard_errors, i, width);
    if (!estimates) return WOLD_NO_MEMORY;
    wold_arima model = *largest;
    wold_lay_out_lags(&model, estimates);
    model.beta = estimates + lags + 1;

    wold_fit_result result;
    const wold_status of_fit = wold_fit_by_plan(call, plan, data, &model, &result);
    wold_status status = wold_has_result(of_fit) ? WOLD_OK : of_fit;
    estimates[lags] = model.mean;
    if (status == WOLD_OK && standard_errors)
        status = find_standard_errors(call, largest, &model, data, standard_errors);
    if (status == WOLD_OK) status = forecast(call, batch, i, &model, data);

    const bool sound = status == WOLD_OK;
    if (batch->orders) write_orders(&plan->model, sound ? &model : NULL, i, batch->orders);
    if (batch->nobs) batch->nobs[i] = sound ? result.nobs : 0;
    if (batch->loglik) batch->loglik[i] = sound ? result.loglik : NAN;
    if (batch->sigma2) batch->sigma2[i] = sound ? model.sigma * model.sigma : NAN;
    if (sound) return of_fit;
    wold_fill(estimates, width, NAN);
    wold_fill(standard_errors, width, NAN);
    wold_fill(row_of(batch->means, i, batch->steps), batch->steps, NAN);
    wold_fill(row_of(batch->errors, i, batch->steps), batch->steps, NAN);
    return status;
}

static wold_status fit_all(wold_workspace *workspace, const wold_fit_plan *plan,
                           const wold_batch *given) {
    wold_batch batch;
    if (!wold_read_struct(&batch, sizeof batch, WOLD_SIZE_THROUGH(wold_batch, errors), given))
        return WOLD_INVALID_ARGUMENT;
    wold_status status = check_batch(&batch, &plan->model.arima);
    if (status != WOLD_OK) return status;
    wold_call call;
    workspace = wold_begin(&call, workspace);
    for (int64_t i = 0; i < batch.count && status >= 0; i++) {
        status = batch.statuses[i] = fit_series(&call, plan, &batch, i);
        if (wold_report_work(workspace, WORK_PER_SERIES)) status = WOLD_INTERRUPTED;
    }
    return wold_end(&call, status < 0 ? status : WOLD_OK);
}

wold_status wold_fit_batch(wold_workspace *workspace, const wold_model *model,
                           const wold_fit_options *options, const wold_batch *batch) {
    wold_fit_plan plan;
    const wold_status status = wold_plan_fit(model, options, &plan);
    return status == WOLD_OK ? fit_all(workspace, &plan, batch) : status;
}

wold_status wold_auto_batch(wold_workspace *workspace, const wold_model *model,
                            const wold_auto_options *options, const wold_batch *batch) {
    wold_fit_plan plan;
    const wold_status status = wold_plan_auto(model, options, &plan);
    return status == WOLD_OK ? fit_all(workspace, &plan, batch) : status;
}

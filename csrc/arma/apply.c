
#include "apply.h"

#include <math.h>
#include <string.h>

#include "likelihood/columns.h"
#include "long_state.h"

bool wold_try_plain_path(wold_workspace *workspace, const wold_arima *model, wold_data data,
                         int64_t fewest, wold_series *series, wold_plain *likelihood,
                         wold_status *status) {
    const wold_arma *arma = &model->regular;
    if (!wold_is_plain(model)) return false;
    *status = wold_series_read(series, workspace, data.values, data.length,
                               (wold_read_options){model->d, fewest, model->mean});
    if (series->has_gaps) return false;
    if (*status != WOLD_OK) return true;
    if (!wold_plain_init(likelihood, series, arma->p, arma->q, false)) *status = WOLD_NO_MEMORY;
    else if (!wold_plain_set_model(likelihood, arma->ar, arma->ma)) *status = WOLD_NON_FINITE;
    return true;
}

/* Turns a state of the differences into one of the levels. `last` holds the values that the next
 * differences rest on, and has room for the state's size more. */
static void integrate_state(const wold_arima *model, double *last, wold_kalman_state *state,
                            wold_workspace *workspace) {
    wold_arena *arena = &workspace->arena;
    const int lost = wold_values_lost(model), size = state->size;
    wold_expanded polynomials;
    wold_expanded_init(&polynomials, model, 1, arena);
    if (arena->failed) return;
    wold_expand(&polynomials, 0, model, true);
    memcpy(last + lost, state->predictions, (size_t)size * sizeof *last);
    wold_ar_recursion(workspace, &polynomials.differences, 1, 0, true, last, lost, lost + size);
    memcpy(state->predictions, last + lost, (size_t)size * sizeof *last);
    for (int row = 0; row < 2; row++)
        wold_ar_recursion(workspace, &polynomials.differences, 1, 0, true,
                          state->generators + row * size, 0, size);
}

wold_status wold_trim_for_model(wold_workspace *workspace, const wold_arima *model, wold_data *data,
                                int64_t fewest, wold_series *series) {
    const int lost = wold_values_lost(model);
    const wold_status status =
        wold_series_survey(series, workspace, data->values, data->length,
                           (wold_read_options){0, lost + fewest, model->mean, true});
    if (status != WOLD_OK) return status;
    series->observed -= lost;
    data->values += series->first;
    data->length = series->end - series->first;
    if (model->regressors) data->exog += series->first * model->regressors;
    return WOLD_OK;
}

wold_status wold_remove_regressors(wold_workspace *workspace, const wold_arima *model,
                                   wold_data data, double scale, double **levels) {
    double *x = wold_take_doubles(&workspace->arena, data.length + 1);
    if (!x) return WOLD_NO_MEMORY;
    const double inverse = 1 / scale;
    for (int64_t t = 0; t < data.length; t++) {
        x[t] = data.values[t];
        if (isnan(x[t])) continue;
        if (model->regressors) x[t] -= wold_regression_at(model, data.exog + t * model->regressors);
        x[t] *= inverse;
        if (!isfinite(x[t])) return WOLD_NON_FINITE;
    }
    *levels = x;
    return WOLD_OK;
}

/* The end state does not depend on anything before the last stretch without gaps that is as long as
 * the model's memory. Returns where that stretch begins, or 0. */
static int64_t first_remembered(const wold_arima *model, const double *x, int64_t n) {
    const int64_t memory = wold_model_memory(model, n);
    for (int64_t t = n - 1, unbroken = 0; t > 0; t--) {
        unbroken = isnan(x[t]) ? 0 : unbroken + 1;
        if (unbroken > memory) return t;
    }
    return 0;
}

/* The differences keep more digits, but gaps or a state to resume call for the levels. */
wold_status wold_run_kalman(wold_workspace *workspace, const wold_arima *model, wold_data data,
                            double scale, const wold_kalman_state *resume,
                            wold_kalman_outputs *outputs) {
    double *x;
    const wold_status status = wold_remove_regressors(workspace, model, data, scale, &x);
    if (status != WOLD_OK) return status;
    const int64_t skipped =
        outputs->residuals || resume ? 0 : first_remembered(model, x, data.length);
    const int64_t n = data.length - skipped;
    x += skipped;

    const double mean = model->mean / scale;
    wold_columns columns = {1, (const double *[]){x}, &mean, n};
    const int size = outputs->end ? outputs->end->size : 0, lost = wold_values_lost(model);
    const bool levels = resume || wold_count_nan(x, n) > 0;
    double *last = wold_take_doubles(&workspace->arena, lost + size + 1);
    wold_scores scores;
    if (!wold_scores_init(&scores, WOLD_MAX_LANES, &workspace->arena)) return WOLD_NO_MEMORY;
    if (!levels) {
        memcpy(last, x + n - lost, (size_t)lost * sizeof *x);
        columns.n = wold_difference(x, n, model);
    }
    if (levels || outputs->residuals ||
        !wold_find_state_by_smoothing(workspace, model, x, columns.n, mean, outputs->end)) {
        wold_kalman kalman;
        if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);
        if (!wold_kalman_init(&kalman, workspace, model, WOLD_MAX_LANES, size, columns, levels,
                              resume))
            return WOLD_NO_MEMORY;
        wold_kalman_run(&kalman, model, outputs, &scores);
        if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);
        if (!resume && !isfinite(scores.log_det[0]))
            return isinf(scores.log_det[0]) ? WOLD_MISSING : WOLD_NON_FINITE;
    }
    if (!levels && outputs->end) integrate_state(model, last, outputs->end, workspace);
    return wold_unless_cut_short(workspace, WOLD_OK);
}

wold_status wold_apply_kalman(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              wold_kalman_outputs outputs, wold_series *series) {
    const int lost = wold_values_lost(model);
    wold_status status = wold_trim_for_model(workspace, model, &data, 0, series);
    if (status != WOLD_OK) return status;
    if (outputs.residuals) outputs.residuals += series->first + lost;
    if (outputs.variances) outputs.variances += series->first + lost;
    status = wold_run_kalman(workspace, model, data, series->scale, NULL, &outputs);
    if (status != WOLD_OK) return status;
    int64_t sound = 0;
    for (int64_t t = 0; outputs.residuals && t < data.length - lost; t++) {
        outputs.residuals[t] *= series->scale;
        sound += isfinite(outputs.residuals[t]) && (!outputs.variances || outputs.variances[t] > 0);
    }
    for (int j = 0; outputs.end && j < outputs.end->size; j++)
        outputs.end->predictions[j] *= series->scale;
    return outputs.residuals && sound < series->observed ? WOLD_NON_FINITE : WOLD_OK;
}

wold_status wold_arima_residuals(wold_workspace *workspace, const wold_arima *model, wold_data data,
                                 double *residuals, double *variances) {
    wold_series series;
    wold_plain likelihood;
    wold_status status;
    if (!wold_try_plain_path(workspace, model, data, 0, &series, &likelihood, &status)) {
        wold_kalman_outputs outputs = {residuals, variances};
        return wold_apply_kalman(workspace, model, data, outputs, &series);
    }
    if (status != WOLD_OK) return status;
    residuals += series.first + model->d;
    if (variances) variances += series.first + model->d;
    wold_plain_innovations(&likelihood, series.n,
                           &(wold_innovations_outputs){0, residuals, variances});
    double sum = wold_kernels()->scale_and_shift(residuals, series.n, series.scale, 0, residuals);
    return wold_unless_cut_short(workspace, isfinite(sum) ? WOLD_OK : WOLD_NON_FINITE);
}

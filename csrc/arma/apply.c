/* A model with known coefficients, applied to a series. */
#include "apply.h"

#include <math.h>
#include <string.h>

#include "likelihood/problem.h"
#include "search/tuning.h"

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

/* The differences keep more digits, but gaps or a state to resume call for the levels. */
wold_status wold_run_kalman(wold_workspace *workspace, const wold_arima *model, wold_data data,
                            double scale, const wold_kalman_state *resume,
                            wold_kalman_outputs *outputs, wold_kalman *kalman) {
    double *x = wold_take_doubles(&workspace->arena, data.length + 1), mean = model->mean / scale;
    if (!x) return WOLD_NO_MEMORY;
    for (int64_t t = 0; t < data.length; t++) {
        x[t] = data.values[t];
        if (isnan(x[t])) continue;
        if (model->regressors) x[t] -= wold_regression_at(model, data.exog + t * model->regressors);
        x[t] /= scale;
        if (!isfinite(x[t])) return WOLD_NON_FINITE;
    }
    wold_columns columns = {1, (const double *[]){x}, &mean, data.length};
    const int size = outputs->end ? outputs->end->size : 0, lost = wold_values_lost(model);
    const bool levels = resume || wold_count_nan(x, data.length) > 0;
    double *last = wold_take_doubles(&workspace->arena, lost + size + 1);
    if (!last) return WOLD_NO_MEMORY;
    if (!levels) {
        memcpy(last, x + data.length - lost, (size_t)lost * sizeof *x);
        columns.n = wold_difference(x, data.length, model);
    }
    if (!wold_kalman_init(kalman, workspace, model, WOLD_MAX_LANES, size, columns, levels, resume))
        return WOLD_NO_MEMORY;
    wold_kalman_score_one(kalman, model, outputs);
    if (!levels && outputs->end) integrate_state(model, last, outputs->end, workspace);
    return wold_unless_cut_short(workspace, WOLD_OK);
}

wold_status wold_apply_kalman(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              int64_t fewest, wold_kalman_outputs outputs, wold_series *series,
                              wold_kalman *kalman) {
    const int lost = wold_values_lost(model);
    wold_status status =
        wold_series_survey(series, workspace, data.values, data.length,
                           (wold_read_options){0, lost + fewest, model->mean, true});
    series->n = series->observed > lost ? series->observed - lost : 0;
    if (status != WOLD_OK) return status;
    data.values += series->first;
    data.length = series->end - series->first;
    if (model->regressors) data.exog += series->first * model->regressors;
    if (outputs.residuals) outputs.residuals += series->first + lost;
    if (outputs.variances) outputs.variances += series->first + lost;
    status = wold_run_kalman(workspace, model, data, series->scale, NULL, &outputs, kalman);
    if (status != WOLD_OK) return status;
    int64_t sound = 0;
    for (int64_t t = 0; outputs.residuals && t < data.length - lost; t++) {
        outputs.residuals[t] *= series->scale;
        sound += isfinite(outputs.residuals[t]) && (!outputs.variances || outputs.variances[t] > 0);
    }
    for (int j = 0; outputs.end && j < outputs.end->size; j++)
        outputs.end->predictions[j] *= series->scale;
    const double log_det = kalman->scores.log_det[0];
    if (isinf(log_det)) return WOLD_MISSING;
    return isnan(log_det) || (outputs.residuals && sound < series->n) ? WOLD_NON_FINITE : WOLD_OK;
}

wold_status wold_arima_loglik(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              wold_path *path, double *loglik) {
    wold_series series;
    wold_plain likelihood;
    wold_kalman kalman;
    const wold_scores *scores = &likelihood.scores;
    wold_status status;
    if (!wold_try_plain_path(workspace, model, data, 1, &series, &likelihood, &status)) {
        status = wold_apply_kalman(workspace, model, data, 1, (wold_kalman_outputs){0}, &series,
                                   &kalman);
        scores = &kalman.scores;
    } else if (status == WOLD_OK) {
        if (!wold_roots_beyond(model->regular.ma, model->regular.q, WOLD_MA, 1 - 1e-12))
            *path = WOLD_INNOVATIONS_PATH;
        *path = wold_plain_score(&likelihood, *path, REPORTED_ACCURACY);
    }
    status = wold_unless_cut_short(workspace, status);
    if (status != WOLD_OK) return status;

    double n = (double)series.n;
    double norm = scores->squares[0] <= WOLD_SQUARES_FLOOR ? 0 : sqrt(scores->squares[0]);
    if (model->sigma == 0) {
        *loglik = norm <= ldexp(series.rounding, wold_difference_count(model)) * sqrt(n)
                      ? INFINITY
                      : -INFINITY;
    } else {
        norm *= series.scale / model->sigma;
        *loglik = -n * (0.5 * log(2 * WOLD_PI) + log(model->sigma)) -
                  0.5 * (scores->log_det[0] + norm * norm);
    }
    return isnan(*loglik) ? WOLD_NON_FINITE : WOLD_OK;
}

wold_status wold_arima_residuals(wold_workspace *workspace, const wold_arima *model, wold_data data,
                                 double *residuals, double *variances) {
    wold_series series;
    wold_plain likelihood;
    wold_kalman kalman;
    wold_status status;
    if (!wold_try_plain_path(workspace, model, data, 0, &series, &likelihood, &status)) {
        wold_kalman_outputs outputs = {residuals, variances};
        return wold_apply_kalman(workspace, model, data, 0, outputs, &series, &kalman);
    }
    if (status != WOLD_OK) return status;
    residuals += series.first + model->d;
    if (variances) variances += series.first + model->d;
    wold_plain_innovations(&likelihood, series.n,
                           &(wold_innovations_outputs){0, residuals, variances});
    double sum = wold_kernels()->scale_and_shift(residuals, series.n, series.scale, 0, residuals);
    return wold_unless_cut_short(workspace, isfinite(sum) ? WOLD_OK : WOLD_NON_FINITE);
}

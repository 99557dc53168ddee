/* The likelihood of a model with known coefficients. */
#include <string.h>

#include "apply.h"
#include "likelihood/problem.h"
#include "search/tuning.h"

/* Only the innovations recursion and the Kalman filter take MA roots inside the unit circle. */
static bool is_invertible(const wold_arima *model) {
    return wold_all_ma_roots_beyond(model, 1 - 1e-12);
}

/* `levels` are in units of the series' scale, which has the differences. */
static void score_around_gaps(wold_series *series, const wold_arima *model,
                              const wold_products *models, const double *levels, wold_path *path,
                              wold_scores *scores) {
    const double means[] = {0, model->mean / series->scale};
    const wold_columns columns = {2, (const double *[]){NULL, levels}, means,
                                  series->end - series->first};
    double *differences[] = {NULL, series->x};
    wold_regression regression;
    wold_regression_init(&regression,
                         (wold_kalman_scorer){series->workspace, *model, columns, true},
                         differences, series->n);
    if (series->workspace->arena.failed) return;
    *path = wold_regression_score(&regression, models, *path, REPORTED_ACCURACY, REPORTED_ACCURACY,
                                  scores, NULL);
}

/* For any model and series. Leaves in series->observed how many values the likelihood is of. */
static wold_status score_any(wold_workspace *workspace, const wold_arima *model, wold_data data,
                             wold_path *path, wold_series *series, wold_scores *scores) {
    wold_arena *arena = &workspace->arena;
    double *levels;
    wold_status status = wold_trim_for_model(workspace, model, &data, 1, series);
    if (status == WOLD_OK)
        status = wold_remove_regressors(workspace, model, data, series->scale, &levels);
    if (status != WOLD_OK) return status;
    wold_products models;
    wold_products_init(&models, model, arena);
    series->x = wold_take_padded(arena, data.length);
    if (!wold_scores_init(scores, WOLD_MAX_LANES, arena)) return WOLD_NO_MEMORY;
    wold_products_set_model(&models, model);
    memcpy(series->x, levels, (size_t)data.length * sizeof *levels);
    if (series->has_gaps) wold_interpolate(series->x, levels, data.length);
    series->n = wold_difference(series->x, data.length, model);
    series->sum = wold_kernels()->scale_and_shift(series->x, series->n, 1,
                                                  -model->mean / series->scale, series->x);

    if (!is_invertible(model)) *path = WOLD_KALMAN_PATH;
    if (series->has_gaps) {
        score_around_gaps(series, model, &models, levels, path, scores);
    } else {
        wold_seasonal seasonal;
        wold_seasonal_init(&seasonal, series, model);
        if (!arena->failed)
            *path = wold_seasonal_score(&seasonal, &models, *path, REPORTED_ACCURACY,
                                        REPORTED_ACCURACY, scores);
    }
    if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);
    return isinf(scores->log_det[0]) ? WOLD_MISSING : WOLD_OK;
}

wold_status wold_arima_loglik(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              wold_path *path, double *loglik) {
    wold_series series;
    wold_plain plain;
    wold_scores scores = {0};
    wold_status status;
    if (!wold_try_plain_path(workspace, model, data, 1, &series, &plain, &status)) {
        status = score_any(workspace, model, data, path, &series, &scores);
    } else if (status == WOLD_OK) {
        if (!is_invertible(model)) *path = WOLD_INNOVATIONS_PATH;
        *path = wold_plain_score(&plain, *path, REPORTED_ACCURACY);
        scores = plain.scores;
    }
    status = wold_unless_cut_short(workspace, status);
    if (status != WOLD_OK) return status;

    const double n = (double)series.observed;
    double norm = scores.squares[0] <= WOLD_SQUARES_FLOOR ? 0 : sqrt(scores.squares[0]);
    if (model->sigma == 0) {
        const double rounding = ldexp(series.rounding, wold_difference_count(model)) * sqrt(n);
        *loglik = norm <= rounding ? INFINITY : -INFINITY;
    } else {
        norm *= series.scale / model->sigma;
        *loglik = -n * (0.5 * log(2 * WOLD_PI) + log(model->sigma)) -
                  0.5 * (scores.log_det[0] + norm * norm);
    }
    return isnan(*loglik) || isnan(scores.log_det[0]) ? WOLD_NON_FINITE : WOLD_OK;
}

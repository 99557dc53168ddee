/* The likelihood of a model with known coefficients. */
#include "loglik.h"

#include <string.h>

#include "apply.h"
#include "likelihood/problem.h"
#include "search/tuning.h"

wold_status wold_known_problem_init(wold_known_problem *known, wold_workspace *workspace,
                                    const wold_arima *model, wold_data data) {
    wold_series *series = &known->series;
    wold_arena *arena = &workspace->arena;
    double *levels;
    wold_status status = wold_trim_for_model(workspace, model, &data, 1, series);
    if (status == WOLD_OK)
        status = wold_remove_regressors(workspace, model, data, series->scale, &levels);
    if (status != WOLD_OK) return status;
    const size_t bytes = (size_t)data.length * sizeof *levels;
    double *filled = series->has_gaps ? wold_take_doubles(arena, data.length) : levels;
    wold_products_init(&known->models, model, arena);
    series->x = wold_take_padded(arena, data.length);
    if (!wold_scores_init(&known->scores, WOLD_MAX_LANES, arena)) return WOLD_NO_MEMORY;
    wold_products_set_model(&known->models, model);
    if (series->has_gaps) wold_interpolate(memcpy(filled, levels, bytes), levels, data.length);
    series->n = wold_difference(memcpy(series->x, filled, bytes), data.length, model);
    const double mean = model->mean / series->scale;
    series->sum = wold_kernels()->scale_and_shift(series->x, series->n, 1, -mean, series->x);
    if (!series->has_gaps) return WOLD_OK;

    known->values[0] = known->differences[0] = NULL;
    known->means[0] = 0;
    known->values[1] = levels;
    known->differences[1] = series->x;
    known->means[1] = mean;
    const wold_columns columns = {2, known->values, known->means, data.length};
    wold_regression_init(&known->regression, (wold_kalman_scorer){workspace, *model, columns, true},
                         known->differences, series->n);
    known->regression.design.levels = filled;
    return wold_unless_cut_short(workspace, WOLD_OK);
}

static wold_status score_any(wold_workspace *workspace, const wold_arima *model, wold_data data,
                             wold_path *path, wold_known_problem *known) {
    const wold_status status = wold_known_problem_init(known, workspace, model, data);
    if (status != WOLD_OK) return status;
    if (!wold_is_invertible(model)) *path = WOLD_KALMAN_PATH;
    if (known->series.has_gaps) {
        *path = wold_regression_score(&known->regression, &known->models, *path, REPORTED_ACCURACY,
                                      REPORTED_ACCURACY, &known->scores, NULL);
    } else {
        wold_seasonal seasonal;
        wold_seasonal_init(&seasonal, &known->series, model);
        if (workspace->arena.failed) return WOLD_NO_MEMORY;
        *path = wold_seasonal_score(&seasonal, &known->models, *path, REPORTED_ACCURACY,
                                    REPORTED_ACCURACY, &known->scores);
    }
    if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);
    return isinf(known->scores.log_det[0]) ? WOLD_MISSING : WOLD_OK;
}

wold_status wold_arima_loglik(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              wold_path *path, double *loglik) {
    wold_known_problem known;
    wold_plain plain;
    wold_status status;
    if (!wold_try_plain_path(workspace, model, data, 1, &known.series, &plain, &status)) {
        status = score_any(workspace, model, data, path, &known);
    } else if (status == WOLD_OK) {
        if (!wold_is_invertible(model)) *path = WOLD_INNOVATIONS_PATH;
        *path = wold_plain_score(&plain, *path, REPORTED_ACCURACY);
        known.scores = plain.scores;
    }
    status = wold_unless_cut_short(workspace, status);
    if (status != WOLD_OK) return status;

    const wold_series *series = &known.series;
    const wold_scores *scores = &known.scores;
    const double n = (double)series->observed;
    double norm = scores->squares[0] <= WOLD_SQUARES_FLOOR ? 0 : sqrt(scores->squares[0]);
    if (model->sigma == 0) {
        const double rounding = ldexp(series->rounding, wold_difference_count(model)) * sqrt(n);
        *loglik = norm <= rounding ? INFINITY : -INFINITY;
    } else {
        norm *= series->scale / model->sigma;
        *loglik = -n * (0.5 * log(2 * WOLD_PI) + log(model->sigma)) -
                  0.5 * (scores->log_det[0] + norm * norm);
    }
    return isnan(*loglik) || isnan(scores->log_det[0]) ? WOLD_NON_FINITE : WOLD_OK;
}

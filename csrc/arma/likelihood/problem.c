#include "problem.h"

#include <string.h>

#include "arma/search/tuning.h"
#include "smoothing.h"

static bool init_plain_scorer(wold_problem *problem, const wold_arima *model, bool centred) {
    return wold_plain_init(&problem->plain, &problem->series, model->regular.p, model->regular.q,
                           centred);
}

static void init_regression(wold_problem *problem, const wold_arima *model) {
    const wold_series *series = &problem->series;
    const wold_orthogonal_columns *columns = &problem->columns;
    const int width = model->regressors + 1, count = width + 1;
    const bool gaps = series->has_gaps;
    double *means = wold_take_doubles(&series->workspace->arena, count);
    if (!means) return;
    for (int c = 0; c < count; c++) means[c] = gaps || c == 0 ? -columns->loadings[c * width] : 0;
    const wold_columns for_kalman = {
        count, (const double **)(gaps ? columns->levels : columns->differences), means,
        gaps ? series->end - series->first : series->n};
    wold_regression_init(&problem->regression,
                         (wold_kalman_scorer){series->workspace, *model, for_kalman, gaps},
                         columns->differences, series->n);
}

static bool is_rounding(const wold_problem *problem, double squares, double error) {
    const double n = (double)problem->nobs, rounding = problem->series.rounding;
    return !(squares > 2 * WOLD_SQUARES_FLOOR + rounding * rounding * n + error * squares / n);
}

/* Under white noise, sees whether the gaps leave the start of the differences unknown or hide that
 * differencing removes a regressor, and whether anything is left to explain. */
static wold_status inspect_gaps(wold_problem *problem, const wold_arima *model, bool with_mean) {
    wold_regression *regression = &problem->regression;
    wold_workspace *workspace = problem->series.workspace;
    const wold_arima noise = wold_differences_of(model);
    regression->fit_mean = with_mean;
    const int used = wold_used_columns(regression);
    double *factor = wold_take_doubles(&workspace->arena, used * used);
    if (!factor) return WOLD_NO_MEMORY;
    wold_products_set_model(&problem->models, &noise);
    wold_regression_score(regression, &problem->models, WOLD_ANY_PATH, SEARCH_ACCURACY,
                          SEARCH_ACCURACY, &problem->scores, factor);
    if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);
    if (isinf(problem->scores.log_det[0])) return WOLD_MISSING;
    for (int c = 0; c < model->regressors; c++) {
        const double pivot = factor[(with_mean + c) * (used + 1)];
        if (pivot * pivot > 1e-10 * (double)problem->series.n) continue;
        problem->columns.culprit = c;
        return WOLD_COLLINEAR;
    }
    problem->constant = is_rounding(problem, problem->scores.squares[0], problem->scores.error[0]);
    return WOLD_OK;
}

/* A guide pays on a long series, and is faithful while most of it is data. */
static bool deserves_guide(const wold_problem *problem, const wold_arima *model) {
    const double n = (double)problem->series.n, gaps = n - (double)problem->nobs;
    return n >= SHORTEST_GUIDED && gaps <= LARGEST_GUIDED_GAP_SHARE * n &&
           model->regressors * VALUES_PER_GUIDED_REGRESSOR <= n;
}

/* For anything but a plain model of a series without gaps. */
static wold_status init_from_columns(wold_problem *problem, wold_workspace *workspace,
                                     const wold_arima *model, bool centred, int64_t fewest) {
    wold_series *series = &problem->series;
    wold_arena *arena = &workspace->arena;
    const int lost = wold_values_lost(model), data = model->regressors + 1;
    wold_status status =
        wold_series_survey(series, workspace, problem->data.values, problem->data.length,
                           (wold_read_options){0, lost + fewest, 0, true});
    problem->nobs = series->observed > lost ? series->observed - lost : 0;
    if (status == WOLD_OK)
        status = wold_orthogonalise(&problem->columns, series, problem->data, model, centred);
    if (status != WOLD_OK) return status;
    series->x = problem->columns.differences[data];
    series->n -= lost;
    series->centre = -problem->columns.loadings[data * data];
    series->sum = wold_kernels()->survey(series->x, series->n).sum;
    series->rounding =
        ldexp(series->rounding, wold_difference_count(model)) * (1 + 4 * model->regressors);

    const wold_scorer of_series =
        wold_has_plain_lags(model) ? WOLD_PLAIN_SCORER : WOLD_SEASONAL_SCORER;
    problem->scorer = problem->exact_scorer = of_series;
    if (series->has_gaps || model->regressors > 0) {
        problem->exact_scorer = WOLD_REGRESSION_SCORER;
        if (!deserves_guide(problem, model)) wold_drop_guide(problem);
        init_regression(problem, model);
        double *own = wold_take_padded(arena, series->n);
        if (own) series->x = memcpy(own, series->x, (size_t)series->n * sizeof *own);
    }
    wold_products_init(&problem->models, model, arena);
    if (problem->scorer == WOLD_PLAIN_SCORER) init_plain_scorer(problem, model, centred);
    if (problem->scorer == WOLD_SEASONAL_SCORER) {
        wold_seasonal_init(&problem->seasonal, series, model);
        problem->seasonal.searching = true;
    }
    if (!wold_scores_init(&problem->scores, WOLD_MOST_MODELS, arena)) return WOLD_NO_MEMORY;

    /* A series that stays where it is, is constant whether or not a mean was asked for. */
    const bool is_level = wold_difference_count(model) + model->regressors == 0;
    if (series->has_gaps) return inspect_gaps(problem, model, centred || is_level);
    const double squares = wold_kernels()->dot(series->x, series->x, series->n);
    const double of_mean = centred ? series->sum * series->sum / (double)series->n : 0;
    problem->constant = is_rounding(problem, squares - of_mean, 0) ||
                        (is_level && wold_series_stays_at(series, series->x[0]));
    return WOLD_OK;
}

wold_status wold_problem_init(wold_problem *problem, wold_workspace *workspace, wold_data data,
                              const wold_arima *model, bool centred, int64_t fewest) {
    wold_series *series = &problem->series;
    problem->data = data;
    problem->columns.culprit = -1;
    problem->scorer = problem->exact_scorer = WOLD_PLAIN_SCORER;
    if (!wold_is_plain(model)) return init_from_columns(problem, workspace, model, centred, fewest);
    const wold_read_options how = {model->d, fewest, centred ? NAN : 0};
    const wold_status status = wold_series_read(series, workspace, data.values, data.length, how);
    if (series->has_gaps) return init_from_columns(problem, workspace, model, centred, fewest);
    problem->nobs = series->n;
    if (status != WOLD_OK) return status;

    /* A series that stays where it is, is constant whether or not a mean was asked for. */
    double level = centred ? series->sum / (double)series->n : model->d == 0 ? series->x[0] : 0;
    problem->constant = wold_series_stays_at(series, level);
    return init_plain_scorer(problem, model, centred) ? WOLD_OK : WOLD_NO_MEMORY;
}

void wold_plain_problem_init(wold_problem *problem, wold_workspace *workspace, double *x, int64_t n,
                             const wold_arima *model, bool fit_mean) {
    *problem =
        (wold_problem){.nobs = n, .scorer = WOLD_PLAIN_SCORER, .exact_scorer = WOLD_PLAIN_SCORER};
    problem->series =
        (wold_series){workspace, .x = x, .n = n, .fourier_length = wold_fast_length(n + n / 4)};
    wold_series_forget_summaries(&problem->series);
    init_plain_scorer(problem, model, fit_mean);
}

void wold_problem_fit_mean(wold_problem *problem, bool fit_mean) {
    problem->plain.sample.fit_mean = problem->seasonal.fit_mean = problem->regression.fit_mean =
        fit_mean;
}

bool wold_renew_guide(wold_problem *problem, const wold_arima *model) {
    wold_series *series = &problem->series;
    wold_products_set_model(&problem->models, model);
    const bool renewed = wold_regression_complete(&problem->regression, &problem->models,
                                                  &problem->scores, series->x);
    wold_series_forget_summaries(series);
    problem->plain.sample.sum = series->sum;
    if (!renewed) wold_drop_guide(problem);
    return renewed;
}

void wold_problem_score(wold_problem *problem, wold_scorer scorer, double tolerance, double bias) {
    if (scorer == WOLD_SEASONAL_SCORER)
        wold_seasonal_score(&problem->seasonal, &problem->models, WOLD_ANY_PATH, tolerance, bias,
                            &problem->scores);
    else
        wold_regression_score(&problem->regression, &problem->models, WOLD_ANY_PATH, tolerance,
                              bias, &problem->scores, NULL);
}

/* Smoothed innovations serve a search as well as the residuals do. */
static bool smooth_instead(wold_problem *problem, const wold_arima *model, double *residuals,
                           double *variances) {
    const wold_series *series = &problem->series;
    wold_smoother smoother;
    if (problem->scorer != WOLD_SEASONAL_SCORER ||
        !wold_smoother_init(&smoother, series->workspace, model, series->n, 1))
        return false;
    memcpy(residuals, series->x, (size_t)series->n * sizeof *residuals);
    if (!wold_solve_covariance(&smoother, residuals, series->n)) return false;
    wold_reverse(residuals, series->n);
    wold_smooth_backwards(&smoother, residuals, series->n);
    wold_reverse(residuals, series->n);
    for (int64_t t = 0; variances && t < series->n; t++) variances[t] = 1;
    return true;
}

bool wold_problem_residuals(wold_problem *problem, const wold_arima *model, double *residuals,
                            double *variances) {
    const int64_t n = problem->series.n;
    if (problem->scorer == WOLD_PLAIN_SCORER) {
        wold_plain *plain = &problem->plain;
        if (!wold_plain_set_model(plain, model->regular.ar, model->regular.ma)) return false;
        wold_plain_innovations(
            plain, n, &(wold_innovations_outputs){plain->scores.mean[0], residuals, variances});
    } else if (!smooth_instead(problem, model, residuals, variances)) {
        wold_kalman_scorer *kalman = problem->scorer == WOLD_SEASONAL_SCORER
                                         ? &problem->seasonal.kalman
                                         : &problem->regression.kalman;
        wold_products_set_model(&problem->models, model);
        wold_kalman_score_models(kalman, &problem->models, false,
                                 &(wold_kalman_outputs){residuals, variances}, &problem->scores);
    }
    if (wold_is_cut_short(problem->series.workspace)) return false;
    /* The first p have the variance of the series, not of the innovations. */
    for (int64_t t = 0; t < n; t++)
        residuals[t] = t < model->regular.p || isnan(residuals[t]) ? 0 : residuals[t];
    return true;
}

#include "problem.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/algebra.h"

void wold_interpolate(double *x, const double *gaps, int64_t n) {
    for (int64_t t = 1, last = 0; t < n; t++) {
        if (isnan(gaps[t])) continue;
        for (int64_t u = last + 1; u < t; u++) {
            x[u] = x[last] + (x[t] - x[last]) * ((double)(u - last) / (double)(t - last));
        }
        last = t;
    }
}

int64_t wold_difference(double *x, int64_t n, const wold_arima *model) {
    for (int f = 0; f < wold_factor_count(model); f++) {
        for (int k = 0; k < (f == 0 ? model->d : model->seasons[f - 1].D); k++) {
            const int64_t lag = wold_factor_period(model, f) < n ? wold_factor_period(model, f) : n;
            for (int64_t t = 0; t < n - lag; t++) x[t] = x[t + lag] - x[t];
            for (int64_t t = n - lag; t < n; t++) x[t] = 0;
            n -= lag;
        }
    }
    return n;
}

/* Copies a column, scaled to below 2 in size and interpolated. Returns the scale, or NaN. */
static double read_column(const double *from, int stride, const double *gaps, int64_t n,
                          double *to) {
    for (int64_t t = 0; t < n; t++) to[t] = isnan(gaps[t]) ? 0 : from[t * stride];
    wold_survey survey = wold_kernels()->survey(to, n);
    if (!isfinite(survey.sum)) return NAN;
    double scale = wold_power_of_two_below(survey.largest);
    wold_kernels()->scale_and_shift(to, n, 1 / scale, 0, to);
    wold_interpolate(to, gaps, n);
    return scale;
}

/* Gram-Schmidt on the differences, mirrored on the levels where gaps make the kernel need those. It
 * makes the fit independent of the regressors' units, and finds one that adds nothing. */
static wold_status orthogonalise(wold_problem *problem, const wold_arima *model, bool centred,
                                 bool gaps, double **levels, double **differences) {
    wold_series *series = &problem->series;
    wold_arena *arena = &series->workspace->arena;
    const int k = model->regressors, width = k + 1, data = k + 1;
    const int64_t count = series->end - series->first, n = count - wold_values_lost(model);
    const double *values = problem->data.values + series->first;
    for (int c = 1; c <= data; c++) {
        double *w = differences[c] = wold_take_padded(arena, count);
        double *loadings = problem->loadings + c * width;
        levels[c] = gaps ? wold_take_doubles(arena, count) : NULL;
        if (arena->failed || wold_report_work(series->workspace, 8.0 * c * (double)n)) {
            return wold_why_cut_short(series->workspace);
        }
        double scale = c == data ? read_column(values, 1, values, count, w)
                                 : read_column(problem->data.exog + series->first * k + c - 1, k,
                                               values, count, w);
        if (isnan(scale)) return WOLD_NON_FINITE;
        if (c < data) loadings[c] = 1 / scale;
        if (gaps) memcpy(levels[c], w, (size_t)count * sizeof *w);
        wold_difference(w, count, model);

        if (centred) {
            loadings[0] = -wold_kernels()->survey(w, n).sum / (double)n;
            wold_kernels()->scale_and_shift(w, n, 1, loadings[0], w);
        }
        double before = sqrt(wold_dot(w, w, n) / (double)n);
        for (int j = 1; j < c; j++) {
            double share = -wold_dot(differences[j], w, n) / (double)n;
            wold_add_scaled(w, share, differences[j], n);
            wold_add_scaled(loadings, share, problem->loadings + j * width, width);
            if (gaps) wold_add_scaled(levels[c], share, levels[j], count);
        }
        if (c == data) break;
        double size = sqrt(wold_dot(w, w, n) / (double)n);
        if (size <= 1e-10 * before + ldexp(16 * DBL_EPSILON, wold_difference_count(model))) {
            problem->culprit = c - 1;
            return WOLD_COLLINEAR;
        }
        wold_kernels()->scale_and_shift(w, n, 1 / size, 0, w);
        wold_kernels()->scale_and_shift(loadings, width, 1 / size, 0, loadings);
        if (gaps) wold_kernels()->scale_and_shift(levels[c], count, 1 / size, 0, levels[c]);
    }
    for (int64_t t = 0; gaps && t < count; t++) {
        if (isnan(values[t])) levels[data][t] = NAN;
    }
    return WOLD_OK;
}

static wold_status init_kalman(wold_problem *problem, wold_workspace *workspace,
                               const wold_arima *model, bool centred, int64_t fewest) {
    wold_series *series = &problem->series;
    wold_arena *arena = &workspace->arena;
    const int lost = wold_values_lost(model), width = model->regressors + 1, count = width + 1;
    wold_status status =
        wold_series_survey(series, workspace, problem->data.values, problem->data.length,
                           (wold_read_options){0, lost + fewest, 0, true});
    problem->nobs = series->observed > lost ? series->observed - lost : 0;
    if (status != WOLD_OK) return status;
    const bool gaps = series->observed < series->n;
    double **levels = wold_take(arena, 2 * count, sizeof *levels);
    double *means = wold_take_doubles(arena, count);
    problem->loadings = wold_take_doubles(arena, count * width);
    if (arena->failed) return WOLD_NO_MEMORY;
    double **differences = levels + count;
    for (int i = 0; i < count * width; i++) problem->loadings[i] = i == 0;
    levels[0] = differences[0] = NULL;
    status = orthogonalise(problem, model, centred, gaps, levels, differences);
    if (status != WOLD_OK) return status;

    for (int c = 0; c < count; c++) means[c] = gaps || c == 0 ? -problem->loadings[c * width] : 0;
    wold_columns columns = {count, (const double **)(gaps ? levels : differences), means,
                            series->n - (gaps ? 0 : lost)};
    series->x = differences[count - 1];
    series->n -= lost;
    series->rounding =
        ldexp(series->rounding, wold_difference_count(model)) * (1 + 4 * model->regressors);
    if (!wold_kalman_init(&problem->kalman, workspace, model, WOLD_MOST_MODELS, 0, columns, gaps,
                          NULL)) {
        return WOLD_NO_MEMORY;
    }

    /* Under white noise, see whether the gaps leave the start of the differences unknown, and
     * whether anything is left to explain. */
    wold_arima noise = wold_differences_of(model);
    wold_problem_fit_mean(problem,
                          centred || wold_difference_count(model) + model->regressors == 0);
    wold_kalman_resize(&problem->kalman, &noise);
    const int first = problem->kalman.first_column, used = count - first;
    double *products = wold_take_doubles(arena, used * used);
    if (!products) return WOLD_NO_MEMORY;
    wold_kalman_score_one(&problem->kalman, &noise, &(wold_kalman_outputs){.products = products});
    if (workspace->stopped) return WOLD_INTERRUPTED;
    const wold_scores *scores = &problem->kalman.scores;
    if (isinf(scores->log_det[0])) return WOLD_MISSING;
    /* Interpolation can hide that differencing removes a regressor. */
    wold_cholesky(products, used - 1, used, 1e-10 * (double)series->n);
    for (int c = 1; gaps && c < width; c++) {
        if (products[(c - first) * (used + 1)] > 0) continue;
        problem->culprit = c - 1;
        return WOLD_COLLINEAR;
    }
    double floor =
        2 * WOLD_SQUARES_FLOOR + series->rounding * series->rounding * (double)problem->nobs;
    problem->constant = !(scores->squares[0] >
                          floor + scores->error[0] * scores->squares[0] / (double)problem->nobs);
    return WOLD_OK;
}

wold_status wold_problem_init(wold_problem *problem, wold_workspace *workspace, wold_data data,
                              const wold_arima *model, bool centred, int64_t fewest) {
    wold_series *series = &problem->series;
    problem->data = data;
    problem->plain = wold_is_plain(model);
    problem->culprit = -1;
    wold_status status = WOLD_OK;
    if (problem->plain) {
        wold_read_options how = {model->d, fewest, centred ? NAN : 0};
        status = wold_series_read(series, workspace, data.values, data.length, how);
        problem->nobs = series->n;
        problem->plain = !series->has_gaps;
    }
    if (!problem->plain) return init_kalman(problem, workspace, model, centred, fewest);
    if (status != WOLD_OK) return status;

    /* A series that stays where it is, is constant whether or not a mean was asked for. */
    double level = centred ? series->sum / (double)series->n : model->d == 0 ? series->x[0] : 0;
    problem->constant = wold_series_stays_at(series, level);
    bool made =
        wold_plain_init(&problem->likelihood, series, model->regular.p, model->regular.q, centred);
    return made ? WOLD_OK : WOLD_NO_MEMORY;
}

void wold_problem_fit_mean(wold_problem *problem, bool fit_mean) {
    if (problem->plain) problem->likelihood.sample.fit_mean = fit_mean;
    else problem->kalman.first_column = !fit_mean;
}

bool wold_problem_residuals(wold_problem *problem, const wold_arima *model, double *residuals) {
    const int64_t n = problem->series.n;
    if (problem->plain) {
        wold_plain *likelihood = &problem->likelihood;
        if (!wold_plain_set_model(likelihood, model->regular.ar, model->regular.ma)) return false;
        wold_plain_innovations(likelihood, n,
                               &(wold_innovations_outputs){likelihood->scores.mean[0], residuals});
    } else {
        wold_kalman_score_one(&problem->kalman, model, &(wold_kalman_outputs){residuals});
    }
    /* The first p have the variance of the series, not of the innovations. */
    for (int64_t t = 0; t < n; t++)
        residuals[t] = t < model->regular.p || isnan(residuals[t]) ? 0 : residuals[t];
    return !problem->series.workspace->stopped;
}

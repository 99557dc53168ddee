#include <math.h>

#include "base/algebra.h"
#include "fit.h"
#include "search/coordinates.h"
#include "search/search.h"
#include "search/thorough.h"
#include "search/tuning.h"
#include "state.h"

/* Several roots next to the unit circle can cross it when the coefficients are rounded. */
static void keep_stationary(wold_arma *arma) {
    for (double pull = 1e-15; !wold_roots_beyond(arma->ar, arma->p, WOLD_AR, 1); pull *= 2) {
        for (int k = 0; k < arma->p; k++)
            arma->ar[k] = pull < 1 ? arma->ar[k] * pow(1 - pull, k + 1) : 0;
    }
}

/* These leave the mean, beta and their errors for unit sigma in units of the series' scale. */

static void take_mean(const wold_problem *problem, bool fit_mean, wold_arima *model,
                      wold_fit *fit) {
    const wold_scores *scores = wold_problem_scores(problem);
    if (wold_is_cut_short(problem->series.workspace)) return;
    model->mean = problem->series.centre + scores->mean[0];
    fit->errors[0] = fit_mean ? 1 / sqrt(scores->mean_precision[0]) : 0;
    fit->correlations[0] = 1;
}

static void regress_on_mean(wold_problem *problem, bool fit_mean, wold_arima *model,
                            wold_fit *fit) {
    if (problem->scorer == WOLD_PLAIN_SCORER) {
        wold_plain *plain = &problem->plain;
        plain->models.p = model->regular.p;
        plain->models.q = model->regular.q;
        wold_plain_set_model(plain, model->regular.ar, model->regular.ma);
        wold_plain_score(plain, WOLD_ANY_PATH, REPORTED_ACCURACY);
    } else {
        wold_products_set_model(&problem->models, model);
        wold_problem_score(problem, problem->scorer, REPORTED_ACCURACY, REPORTED_ACCURACY);
    }
    take_mean(problem, fit_mean, model, fit);
}

static void regress_on_columns(wold_problem *problem, bool fit_mean, wold_arima *model,
                               wold_fit *fit) {
    const int width = model->regressors + 1, first = !fit_mean, used = width - first;
    const double *loadings = problem->columns.loadings;
    wold_workspace *workspace = problem->series.workspace;
    double *factor = wold_take_doubles(&workspace->arena, (used + 1) * (used + 1));
    double *roots = wold_take_doubles(&workspace->arena, width * width);
    if (workspace->arena.failed) return;
    wold_products_set_model(&problem->models, model);
    wold_regression_score(&problem->regression, &problem->models, WOLD_ANY_PATH, REPORTED_ACCURACY,
                          REPORTED_ACCURACY, &problem->scores, factor);
    if (wold_is_cut_short(workspace)) return;
    const double *of_data = factor + used * (used + 1);
    for (int i = 0; i < width; i++) {
        double *root = roots + i * width; /* the covariances are the factor of these rows */
        for (int c = 0; c < used; c++) root[c] = loadings[(first + c) * width + i];
        wold_solve_lower(factor, used, used + 1, root);
        double estimate = wold_dot(root, of_data, used) - loadings[width * width + i], norm = 0;
        if (i == 0) model->mean = estimate;
        else model->beta[i - 1] = estimate;
        for (int c = 0; c < used; c++) norm = hypot(norm, root[c]);
        for (int c = 0; c < used && norm > 0; c++) root[c] /= norm;
        fit->errors[i] = norm;
        for (int j = 0; j <= i; j++) {
            fit->correlations[i * width + j] = fit->correlations[j * width + i] =
                i == j ? 1 : wold_dot(root, roots + j * width, used);
        }
    }
}

/* Turns the regression into the series' own units, and sets sigma and the log-likelihood. False if
 * any of them overflows. */
static bool restore_units(const wold_problem *problem, wold_arima *model, wold_fit *fit) {
    const wold_scores *scores = wold_problem_scores(problem);
    const double n = (double)problem->nobs, scale = problem->series.scale;
    fit->total = problem->series.total;
    model->sigma = problem->constant ? 0 : scale * sqrt(scores->squares[0] / n);
    model->mean *= scale;
    for (int c = 0; c < model->regressors; c++) model->beta[c] *= scale;
    for (int c = 0; c <= model->regressors; c++) fit->errors[c] *= model->sigma;
    if (problem->constant) {
        fit->loglik = INFINITY;
        return true;
    }
    fit->loglik = -scores->objective[0] - n * (0.5 * log(2 * WOLD_PI / n) + 0.5 + log(scale));
    bool finite = isfinite(model->mean) && isfinite(model->sigma) && isfinite(fit->loglik);
    for (int c = 0; c < model->regressors; c++) finite = finite && isfinite(model->beta[c]);
    return finite;
}

static wold_status find_end_state(wold_problem *problem, const wold_arima *model, wold_fit *fit) {
    if (!fit->state.rows) return WOLD_OK;
    if (problem->scorer == WOLD_PLAIN_SCORER && wold_is_plain(model)) {
        return wold_plain_state(&problem->plain, model, problem->data.values,
                                problem->plain.scores.mean[0], &fit->state);
    }
    return wold_arima_state(problem->series.workspace, model, problem->data, &fit->span.origin,
                            &fit->state);
}

wold_status wold_complete_fit(wold_problem *problem, bool include_mean, bool converged,
                              wold_arima *model, wold_fit *fit) {
    wold_workspace *workspace = problem->series.workspace;
    if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);

    /* Everything reported belongs to the coefficients as they are returned. */
    keep_stationary(&model->regular);
    for (int s = 0; s < model->season_count; s++) keep_stationary(&model->seasons[s].arma);
    const bool is_level =
        problem->constant && wold_difference_count(model) + model->regressors == 0;
    const bool fit_mean = include_mean || is_level;
    wold_problem_fit_mean(problem, fit_mean);
    wold_drop_guide(problem);
    if (problem->scorer == WOLD_REGRESSION_SCORER)
        regress_on_columns(problem, fit_mean, model, fit);
    else regress_on_mean(problem, fit_mean, model, fit);
    if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);
    if (!restore_units(problem, model, fit)) return WOLD_NON_FINITE;

    /* A series that is all but deterministic can leave too few digits to vouch for. */
    converged = converged && wold_problem_scores(problem)->error[0] < LARGEST_VOUCHED_ERROR;
    const wold_status status = find_end_state(problem, model, fit);
    if (status != WOLD_OK) return status;
    if (problem->constant) return WOLD_CONSTANT;
    /* With listed lags the unit circle is a wall, where the slope need not vanish. */
    const bool at_boundary = !wold_all_roots_beyond(model, WOLD_BOUNDARY_RADIUS);
    if (at_boundary && (converged || model->ma_free)) return WOLD_BOUNDARY;
    return converged ? WOLD_OK : WOLD_NOT_CONVERGED;
}

wold_status wold_arima_fit(wold_workspace *workspace, wold_data data, wold_fit_method method,
                           wold_arima *model, wold_fit *fit) {
    if (method.thorough) return wold_fit_thoroughly(workspace, data, method, model, fit);
    wold_problem problem;
    if (!method.warm) wold_clear_lags(model);
    int64_t fewest = wold_dimension(model) + method.include_mean + model->regressors + 1;
    wold_status status =
        wold_problem_init(&problem, workspace, data, model, method.include_mean, fewest);
    fit->span = (wold_span){problem.nobs, problem.series.end - 1};
    fit->culprit = problem.columns.culprit;
    if (status != WOLD_OK) return status;
    if (method.whittle && problem.exact_scorer != WOLD_PLAIN_SCORER) return WOLD_MISSING;
    if (problem.constant) wold_clear_lags(model);
    wold_problem_fit_mean(&problem, method.include_mean);
    bool converged = problem.constant || wold_search(&problem, method, model);
    return wold_complete_fit(&problem, method.include_mean, converged, model, fit);
}

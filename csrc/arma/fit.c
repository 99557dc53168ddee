#include <math.h>

#include "base/algebra.h"
#include "conclude.h"
#include "coordinates.h"
#include "search.h"

static const double BOUNDARY_RADIUS = 1 + 1e-4;

bool wold_all_roots_beyond(const wold_arima *model, double radius) {
    const wold_arma *regular = &model->regular, *seasonal = &model->seasonal;
    return wold_roots_beyond(regular->ar, regular->p, WOLD_AR, radius) &&
           wold_roots_beyond(regular->ma, regular->q, WOLD_MA, radius) &&
           wold_roots_beyond(seasonal->ar, seasonal->p, WOLD_AR, radius) &&
           wold_roots_beyond(seasonal->ma, seasonal->q, WOLD_MA, radius);
}

/* Several roots next to the unit circle can cross it when the coefficients are rounded. */
static void keep_stationary(const wold_arma *arma) {
    for (double pull = 1e-15; !wold_roots_beyond(arma->ar, arma->p, WOLD_AR, 1); pull *= 2) {
        for (int k = 0; k < arma->p; k++)
            arma->ar[k] = pull < 1 ? arma->ar[k] * pow(1 - pull, k + 1) : 0;
    }
}

/* These two leave the mean, beta and their errors for unit sigma in units of the series' scale. */

static void regress_plain(wold_problem *problem, wold_arima *model, wold_fit *fit) {
    wold_likelihood *likelihood = &problem->likelihood;
    likelihood->models.p = model->regular.p, likelihood->models.q = model->regular.q;
    wold_likelihood_set_model(likelihood, model->regular.ar, model->regular.ma);
    wold_likelihood_score(likelihood, WOLD_ANY_PATH, WOLD_LOGLIK_ACCURACY);
    model->mean = problem->series.centre + likelihood->scores.mean[0];
    fit->errors[0] =
        likelihood->sample.fit_mean ? 1 / sqrt(likelihood->scores.mean_precision[0]) : 0;
    fit->correlations[0] = 1;
}

static void regress_wide(wold_problem *problem, wold_arima *model, wold_fit *fit) {
    const int width = model->regressors + 1, first = problem->wide.first_column,
              used = width - first;
    wold_arena *arena = &problem->series.workspace->arena;
    double *products = wold_take_doubles(arena, (used + 1) * (used + 1));
    double *roots = wold_take_doubles(arena, width * width);
    if (arena->failed) return;
    wold_wide_resize(&problem->wide, model);
    wold_wide_score_one(&problem->wide, model, &(wold_wide_trace){.products = products});
    double *of_data = products + used * (used + 1);
    wold_cholesky(products, used, used + 1, 0);
    wold_solve_lower(products, used, used + 1, of_data);
    for (int i = 0; i < width; i++) {
        double *root = roots + i * width; /* the covariances are the products of these rows */
        for (int c = 0; c < used; c++) root[c] = problem->mix[(first + c) * width + i];
        wold_solve_lower(products, used, used + 1, root);
        double estimate = wold_dot(root, of_data, used) - problem->mix[width * width + i], norm = 0;
        *(i == 0 ? &model->mean : model->beta + i - 1) = estimate;
        for (int c = 0; c < used; c++) norm = hypot(norm, root[c]);
        for (int c = 0; c < used && norm > 0; c++) root[c] /= norm;
        fit->errors[i] = norm;
        for (int j = 0; j <= i; j++) {
            fit->correlations[i * width + j] = fit->correlations[j * width + i] =
                i == j ? 1 : wold_dot(root, roots + j * width, used);
        }
    }
}

wold_status wold_conclude(wold_problem *problem, bool include_mean, bool converged,
                          wold_arima *model, wold_fit *fit) {
    wold_workspace *workspace = problem->series.workspace;
    const wold_scores *scores = wold_problem_scores(problem);
    const double n = (double)problem->nobs, scale = problem->series.scale;
    if (workspace->stopped || workspace->arena.failed)
        return wold_unless_cut_short(workspace, WOLD_OK);

    /* Everything reported belongs to the coefficients as they are returned. */
    keep_stationary(&model->regular), keep_stationary(&model->seasonal);
    wold_problem_fit_mean(problem, include_mean || (problem->constant &&
                                                    model->d + model->D + model->regressors == 0));
    (problem->plain ? regress_plain : regress_wide)(problem, model, fit);
    if (workspace->stopped || workspace->arena.failed)
        return wold_unless_cut_short(workspace, WOLD_OK);
    fit->total = problem->series.total;
    model->sigma = problem->constant ? 0 : scale * sqrt(scores->squares[0] / n);
    fit->loglik = -scores->objective[0] - n * (0.5 * log(2 * WOLD_PI / n) + 0.5 + log(scale));
    bool finite = isfinite(model->mean *= scale) && isfinite(model->sigma);
    for (int c = 0; c < model->regressors; c++) finite &= isfinite(model->beta[c] *= scale) != 0;
    for (int c = 0; c <= model->regressors; c++) fit->errors[c] *= model->sigma;
    if (problem->constant) fit->loglik = INFINITY;
    else if (!finite || !isfinite(fit->loglik)) return WOLD_NON_FINITE;

    /* A series that is all but deterministic can leave too few digits to vouch for. */
    converged = converged && scores->error[0] < 0.01;
    wold_status status =
        !fit->state.rows ? WOLD_OK
        : problem->plain
            ? wold_plain_state(&problem->likelihood, model, problem->data.values, scores->mean[0],
                               &fit->state)
            : wold_arima_state(workspace, model, problem->data, &fit->span.origin, &fit->state);
    if (status != WOLD_OK) return status;
    if (problem->constant) return WOLD_CONSTANT;
    /* With listed lags the unit circle is a wall, where the slope need not vanish. */
    bool inside = wold_all_roots_beyond(model, BOUNDARY_RADIUS);
    if (!inside && (converged || model->ma_free)) return WOLD_BOUNDARY;
    return converged ? WOLD_OK : WOLD_NOT_CONVERGED;
}

wold_status wold_arima_fit(wold_workspace *workspace, wold_data data, wold_fit_method method,
                           wold_arima *model, wold_fit *fit) {
    wold_problem problem;
    wold_clear_lags(model);
    int64_t fewest = wold_dimension(model) + method.include_mean + model->regressors + 1;
    wold_status status =
        wold_problem_init(&problem, workspace, data, model, method.include_mean, fewest);
    fit->span = (wold_span){problem.nobs, problem.series.end - 1}, fit->culprit = problem.culprit;
    if (status != WOLD_OK) return status;
    if (method.whittle && !problem.plain) return WOLD_MISSING;
    wold_problem_fit_mean(&problem, method.include_mean);
    bool converged = problem.constant || wold_search(&problem, method.quick, method.whittle, model);
    return wold_conclude(&problem, method.include_mean, converged, model, fit);
}

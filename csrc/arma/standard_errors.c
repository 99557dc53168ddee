/* The standard errors of a fit's estimates, from the model and the series alone. */
#include <math.h>

#include "fit.h"
#include "information.h"
#include "selection/regressors.h"

/* Repeats the fit's generalised least squares, on the regressors that it kept. `model` is
 * a copy. */
static wold_status regress(wold_workspace *workspace, wold_arima *model, wold_data data,
                           const double *fitted_beta, wold_fit *fit) {
    wold_kept_regressors regressors = {data, model->regressors, model->regressors};
    for (int c = model->regressors - 1; c >= 0; c--) {
        if (fitted_beta[c] == 0 && !wold_drop_regressor(&regressors, c, workspace))
            return WOLD_NO_MEMORY;
    }
    model->regressors = regressors.kept;
    const bool has_mean = model->mean != 0;
    wold_problem problem;
    wold_status status = wold_problem_init(&problem, workspace, regressors.data, model, has_mean,
                                           has_mean + model->regressors + 1);
    if (status != WOLD_OK) return status;
    fit->span.nobs = problem.nobs;
    status = wold_complete_fit(&problem, has_mean, true, model, fit);
    if (wold_has_result(status)) wold_restore_regressors(&regressors, model, fit);
    return status;
}

wold_status wold_arima_standard_errors(wold_workspace *workspace, const wold_arima *model,
                                       wold_data data, wold_arena *buffers, double *errors) {
    const int lags = wold_lag_count(model), linear = 1 + model->regressors;
    wold_arima copy = wold_arima_like(model, buffers);
    copy.beta = wold_take_doubles(buffers, linear);
    wold_fit fit = {.errors = errors + lags,
                    .correlations = wold_take_doubles(buffers, linear * linear)};
    double *covariance = wold_take_doubles(buffers, lags * lags + 1);
    if (buffers->failed) return WOLD_NO_MEMORY;
    wold_copy_lags(&copy, model);
    const wold_status status = regress(workspace, &copy, data, model->beta, &fit);
    if (!wold_has_result(status)) return status;
    const wold_status of_lags = wold_lag_covariance(workspace, model, NULL, covariance);
    if (of_lags != WOLD_OK) return of_lags;
    for (int k = 0; k < lags; k++) {
        const double variance = covariance[k * lags + k] / (double)fit.span.nobs;
        errors[k] = status == WOLD_CONSTANT ? NAN : sqrt(variance);
    }
    return status;
}

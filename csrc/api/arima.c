/* The functions of wold.h that take a known model: they check it and call arma/arima.h. */
#include <math.h>

#include "model.h"

wold_status wold_innovations(wold_workspace *workspace, const wold_model *given, const double *x,
                             const double *exog, int64_t n, double *innovations,
                             double *variances) {
    const wold_data data = {x, n, exog};
    wold_given_model model;
    wold_status status = wold_read_known_model(given, data, &model);
    if (status != WOLD_OK) return status;
    if (!wold_is_array(innovations, n)) return WOLD_INVALID_ARGUMENT;
    wold_call call;
    wold_fill(innovations, n, NAN);
    wold_fill(variances, n, NAN);
    status = wold_arima_residuals(wold_begin(&call, workspace), &model.arima, data, innovations,
                                  variances);
    for (int64_t t = 0; status == WOLD_OK && variances && t < n; t++) {
        variances[t] *= model.sigma2;
        if (!isnan(innovations[t]) && !isfinite(variances[t])) status = WOLD_NON_FINITE;
    }
    if (status != WOLD_OK) {
        wold_fill(innovations, n, NAN);
        wold_fill(variances, n, NAN);
    }
    return wold_end(&call, status);
}

wold_status wold_loglik(wold_workspace *workspace, const wold_model *given, const double *x,
                        const double *exog, int64_t n, double *loglik) {
    const wold_data data = {x, n, exog};
    wold_given_model model;
    wold_status status = wold_read_known_model(given, data, &model);
    if (status != WOLD_OK) return status;
    if (!loglik) return WOLD_INVALID_ARGUMENT;
    wold_call call;
    wold_path path = WOLD_ANY_PATH;
    status = wold_arima_loglik(wold_begin(&call, workspace), &model.arima, data, &path, loglik);
    if (status != WOLD_OK) *loglik = NAN;
    return wold_end(&call, status);
}

wold_status wold_forecast(wold_workspace *workspace, const wold_model *given, const double *x,
                          const double *exog, int64_t n, const double *future_exog, int64_t steps,
                          double *means, double *errors) {
    const wold_data data = {x, n, exog};
    wold_given_model model;
    wold_status status = wold_read_known_model(given, data, &model);
    if (status != WOLD_OK) return status;
    if (steps > WOLD_MAX_STEPS) return WOLD_OVER_LIMIT;
    if (!wold_is_array(means, steps) || !wold_is_array(future_exog, steps * model.arima.regressors))
        return WOLD_INVALID_ARGUMENT;
    wold_call call;
    status = wold_arima_forecast_series(wold_begin(&call, workspace), &model.arima, data,
                                        future_exog, steps, means, errors);
    if (status != WOLD_OK) {
        wold_fill(means, steps, NAN);
        wold_fill(errors, steps, NAN);
    }
    return wold_end(&call, status);
}

wold_status wold_standard_errors(wold_workspace *workspace, const wold_model *given,
                                 const double *x, const double *exog, int64_t n,
                                 double *standard_errors) {
    const wold_data data = {x, n, exog};
    wold_given_model model;
    wold_status status = wold_read_known_model(given, data, &model);
    if (status != WOLD_OK) return status;
    if (model.arima.regular.q > WOLD_MAX_FITTED_Q) return WOLD_OVER_LIMIT;
    if (!standard_errors) return WOLD_INVALID_ARGUMENT;
    wold_call call;
    workspace = wold_begin(&call, workspace);
    status =
        wold_arima_standard_errors(workspace, &model.arima, data, &call.buffers, standard_errors);
    if (!wold_has_result(status))
        wold_fill(standard_errors, wold_lag_count(&model.arima) + 1 + model.arima.regressors, NAN);
    return wold_end(&call, status);
}

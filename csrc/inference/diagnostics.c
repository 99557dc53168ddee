#include "diagnostics.h"

#include <math.h>

#include "lag_regression.h"

enum { MOST_ARCH_LAGS = 10 };

/* Returns each residual over its own standard deviation, up to a common factor, or NaN. */
static wold_status standardise(wold_workspace *workspace, const wold_arima *model, wold_data data,
                               double **errors) {
    wold_arena_reset(&workspace->kept);
    double *residuals = *errors = wold_take_doubles(&workspace->kept, data.length + 1);
    double *variances = wold_take_doubles(&workspace->kept, data.length + 1);
    if (workspace->kept.failed) return WOLD_NO_MEMORY;
    for (int64_t t = 0; t < data.length; t++) {
        residuals[t] = NAN;
        variances[t] = 1;
    }
    const wold_status status = wold_arima_residuals(workspace, model, data, residuals, variances);
    for (int64_t t = 0; status == WOLD_OK && t < data.length; t++) {
        if (variances[t] != 1) residuals[t] /= sqrt(variances[t]);
    }
    return status;
}

/* x holds n centred values, and `squares` receives their squares. */
static void find_shape(const double *x, int64_t n, double *squares, wold_diagnostics *result) {
    const wold_kernel_table *kernels = wold_kernels();
    for (int64_t t = 0; t < n; t++) squares[t] = x[t] * x[t];
    const double variance = kernels->dot(x, x, n) / (double)n;
    result->skewness = kernels->dot(squares, x, n) / (double)n / (variance * sqrt(variance));
    result->kurtosis = kernels->dot(squares, squares, n) / (double)n / (variance * variance);
}

/* `squares` comes as those of x, and leaves as those of x + centre, less their mean. */
static bool test_arch(wold_workspace *workspace, const double *x, int64_t n, double centre,
                      double *squares, wold_diagnostics *result) {
    const wold_kernel_table *kernels = wold_kernels();
    kernels->add_scaled(squares, 2 * centre, x, n);
    const double mean = kernels->survey(squares, n).sum / (double)n;
    kernels->scale_and_shift(squares, n, 1, -mean, squares);

    const int64_t most = n / WOLD_FEWEST_DIAGNOSED;
    const int lags = most < MOST_ARCH_LAGS ? (int)most : MOST_ARCH_LAGS;
    result->arch_lags = lags;
    result->arch = 0;
    /* Squares that are all alike leave only rounding errors to regress. */
    if (kernels->survey(squares, n).largest <= 1e-12 * mean) return true;
    wold_lag_factor fit;
    const wold_lag_regression regression = {squares, &(wold_run){0, n}, 1};
    if (!wold_factor_lag_regression(workspace, &regression, lags, &fit)) return false;
    const double total = wold_share_left(&fit, 1);
    if (total > 1e-12)
        result->arch = (double)fit.rows * (1 - wold_share_left(&fit, 1 + lags) / total);
    return true;
}

wold_status wold_diagnose(wold_workspace *workspace, const wold_arima *model, wold_data data,
                          wold_portmanteau_options options, wold_diagnostics *result) {
    *result = (wold_diagnostics){{NAN}, NAN, NAN, NAN};
    double *errors;
    wold_status status = standardise(workspace, model, data, &errors);
    if (status != WOLD_OK) return status;
    wold_series series;
    status =
        wold_portmanteau_test(workspace, errors, data.length, options, &series, &result->ljung_box);
    if (status != WOLD_OK) return status;
    const int64_t n = series.observed;
    if (n < WOLD_FEWEST_DIAGNOSED) return WOLD_TOO_SHORT;

    /* Under the model the residuals are independent, so the other tests may close up the gaps. */
    for (int64_t t = 0, kept = 0; series.has_gaps && t < series.n; t++) {
        if (!isnan(errors[series.first + t])) series.x[kept++] = series.x[t];
    }
    find_shape(series.x, n, errors, result);
    if (!test_arch(workspace, series.x, n, series.centre, errors, result))
        return wold_why_cut_short(workspace);
    return WOLD_OK;
}

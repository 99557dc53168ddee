#include "columns.h"

#include <float.h>
#include <math.h>
#include <string.h>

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
        for (int k = 0; k < wold_factor_differences(model, f); k++) {
            const int64_t lag = wold_factor_period(model, f) < n ? wold_factor_period(model, f) : n;
            for (int64_t t = 0; t < n - lag; t++) x[t] = x[t + lag] - x[t];
            for (int64_t t = n - lag; t < n; t++) x[t] = 0;
            n -= lag;
        }
    }
    return n;
}

/* Copies a column, scaled to below 2 in size and interpolated unless `gaps` is NULL. Returns the
 * scale, or NaN. */
static double read_column(const double *from, int stride, const double *gaps, int64_t n,
                          double *to) {
    for (int64_t t = 0; t < n; t++) to[t] = gaps && isnan(gaps[t]) ? 0 : from[t * stride];
    wold_survey survey = wold_kernels()->survey(to, n);
    if (!isfinite(survey.sum)) return NAN;
    double scale = wold_power_of_two_below(survey.largest);
    wold_kernels()->scale_and_shift(to, n, 1 / scale, 0, to);
    if (gaps) wold_interpolate(to, gaps, n);
    return scale;
}

/* Gram-Schmidt on the differences, mirrored on the levels where gaps make the kernel need those. It
 * makes the fit independent of the regressors' units, and finds one that adds nothing. */
wold_status wold_orthogonalise(wold_orthogonal_columns *columns, const wold_series *series,
                               wold_data given, const wold_arima *model, bool centred) {
    const wold_kernel_table *kernels = wold_kernels();
    wold_arena *arena = &series->workspace->arena;
    const int k = model->regressors, width = k + 1, data = k + 1;
    const int64_t count = series->end - series->first, n = count - wold_values_lost(model);
    const double *values = given.values + series->first, *gaps = series->has_gaps ? values : NULL;
    double **levels = wold_take(arena, data + 1, sizeof *levels);
    double **differences = wold_take(arena, data + 1, sizeof *differences);
    *columns = (wold_orthogonal_columns){differences, levels,
                                         wold_take_doubles(arena, (data + 1) * width), -1};
    if (arena->failed) return WOLD_NO_MEMORY;
    for (int i = 0; i < (data + 1) * width; i++) columns->loadings[i] = i == 0;
    levels[0] = differences[0] = NULL;
    for (int c = 1; c <= data; c++) {
        double *w = wold_take_padded(arena, count);
        differences[c] = w;
        double *loadings = columns->loadings + c * width;
        levels[c] = gaps ? wold_take_doubles(arena, count) : NULL;
        if (arena->failed || wold_report_work(series->workspace, 8.0 * c * (double)n)) {
            return wold_why_cut_short(series->workspace);
        }
        double scale = c == data
                           ? read_column(values, 1, gaps, count, w)
                           : read_column(given.exog + series->first * k + c - 1, k, gaps, count, w);
        if (isnan(scale)) return WOLD_NON_FINITE;
        if (c < data) loadings[c] = 1 / scale;
        if (gaps) memcpy(levels[c], w, (size_t)count * sizeof *w);
        wold_difference(w, count, model);

        if (centred) {
            loadings[0] = -kernels->survey(w, n).sum / (double)n;
            kernels->scale_and_shift(w, n, 1, loadings[0], w);
        }
        double before = sqrt(kernels->dot(w, w, n) / (double)n);
        for (int j = 1; j < c; j++) {
            double share = -kernels->dot(differences[j], w, n) / (double)n;
            kernels->add_scaled(w, share, differences[j], n);
            kernels->add_scaled(loadings, share, columns->loadings + j * width, width);
            if (gaps) kernels->add_scaled(levels[c], share, levels[j], count);
        }
        if (c == data) break;
        double size = sqrt(kernels->dot(w, w, n) / (double)n);
        if (size <= 1e-10 * before + ldexp(16 * DBL_EPSILON, wold_difference_count(model))) {
            columns->culprit = c - 1;
            return WOLD_COLLINEAR;
        }
        kernels->scale_and_shift(w, n, 1 / size, 0, w);
        kernels->scale_and_shift(loadings, width, 1 / size, 0, loadings);
        if (gaps) kernels->scale_and_shift(levels[c], count, 1 / size, 0, levels[c]);
    }
    for (int64_t t = 0; gaps && t < count; t++) {
        if (isnan(values[t])) levels[data][t] = NAN;
    }
    return WOLD_OK;
}

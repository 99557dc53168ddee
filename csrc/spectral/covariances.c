#include <math.h>

#include "spectral.h"

wold_status wold_read_centred(wold_series *series, wold_workspace *workspace, const double *values,
                              int64_t length, wold_moments *moments) {
    wold_status status =
        wold_series_read(series, workspace, values, length, (wold_read_options){0, 1, NAN, true});
    moments->observed = series->observed;
    if (status != WOLD_OK) return status;
    double *x = series->x, rest = series->sum / (double)series->observed;
    moments->scale = series->scale;
    moments->mean = series->scale * (series->centre + rest);
    if (fabs(rest) > 1e-14 * (fabs(x[0]) + fabs(x[series->n - 1]))) {
        for (int64_t t = 0; t < series->n; t++) x[t] -= isnan(values[series->first + t]) ? 0 : rest;
    }
    return wold_series_stays_at(series, 0) ? WOLD_CONSTANT : WOLD_OK;
}

wold_status wold_centred_products(wold_workspace *workspace, const double *values, int64_t length,
                                  int64_t count, wold_moments *moments, double *products) {
    wold_series series;
    wold_status status = wold_read_centred(&series, workspace, values, length, moments);
    int64_t nonzero = status != WOLD_OK ? 0 : count < series.n ? count : series.n;
    series.fourier_length = wold_fast_length(series.n + nonzero);
    if (!wold_series_need_lags(&series, nonzero)) return wold_unless_cut_short(workspace, status);
    for (int64_t k = 0; k < count; k++) products[k] = k < nonzero ? series.lags[k] : 0;
    return status;
}

wold_status wold_cross_products(wold_workspace *workspace, const double *values, int64_t q,
                                int64_t n, int64_t count, double *means, double *scales,
                                double *products) {
    wold_arena *memory = &workspace->kept;
    wold_arena_reset(memory);
    const int64_t blocks = wold_round_up(count, WOLD_LAG_BLOCK);
    double **x = wold_take(memory, q, sizeof *x);
    double *lags = wold_take_doubles(memory, blocks);
    for (int64_t i = 0; i < q; i++) {
        wold_series series;
        wold_moments moments;
        wold_status status = wold_read_centred(&series, workspace, values + i * n, n, &moments);
        if (status != WOLD_OK && status != WOLD_CONSTANT) return status;
        if (series.observed < n) return WOLD_MISSING;
        means[i] = moments.mean;
        scales[i] = moments.scale;
        if (memory->failed) return WOLD_NO_MEMORY;
        x[i] = wold_take_padded(memory, n);
        if (!x[i]) return WOLD_NO_MEMORY;
        wold_kernels()->scale_and_shift(series.x, n, status == WOLD_OK, 0, x[i]);
    }
    for (int64_t pair = 0; pair < q * q; pair++) {
        if (!wold_lag_products(workspace, x[pair % q], x[pair / q], n, 0, blocks, lags))
            return WOLD_INTERRUPTED;
        for (int64_t k = 0; k < count; k++) products[k * q * q + pair] = lags[k];
    }
    return WOLD_OK;
}

#include "portmanteau.h"

#include <math.h>

#include "spectral/spectral.h"

/* Hyndman and Athanasopoulos advise 10 lags, or two seasons, but at most a fifth of the length. */
enum { USUAL_DF = 10, SEASONS = 2, VALUES_PER_LAG = 5 };

static int64_t default_lags(wold_portmanteau_options options, int64_t n) {
    const int64_t most = n < VALUES_PER_LAG ? 1 : n / VALUES_PER_LAG;
    const int64_t usual = options.model_df + (most < USUAL_DF ? most : USUAL_DF);
    const int64_t seasonal = SEASONS * options.period < most ? SEASONS * options.period : most;
    return seasonal > usual ? seasonal : usual;
}

/* The number of pairs at each lag is the lag product of a series of ones with 0 in the gaps. */
static const double *count_pairs(const wold_series *series, const double *values, int64_t lags) {
    wold_series observed = {series->workspace, .n = series->n,
                            .fourier_length = series->fourier_length};
    observed.x = wold_take_padded(&series->workspace->arena, series->n);
    if (!observed.x) return NULL;
    for (int64_t t = 0; t < series->n; t++) observed.x[t] = !isnan(values[series->first + t]);
    return wold_series_need_lags(&observed, lags + 1) ? observed.lags : NULL;
}

wold_status wold_portmanteau_test(wold_workspace *workspace, const double *values, int64_t length,
                                  wold_portmanteau_options options, wold_series *series,
                                  wold_portmanteau *result) {
    wold_moments moments;
    const wold_status status = wold_read_centred(series, workspace, values, length, &moments);
    const int64_t lags = options.lags ? options.lags : default_lags(options, series->observed);
    *result = (wold_portmanteau){NAN, series->observed, lags, lags - options.model_df};
    if (status != WOLD_OK && status != WOLD_CONSTANT) return status;
    if (series->observed <= lags) return WOLD_TOO_SHORT;
    if (status != WOLD_OK) return status;

    series->fourier_length = wold_fast_length(series->n + lags + 1);
    if (!wold_series_need_lags(series, lags + 1)) return wold_why_cut_short(workspace);
    const double *counts = series->has_gaps ? count_pairs(series, values, lags) : NULL;
    if (series->has_gaps && !counts) return wold_why_cut_short(workspace);

    /* For white noise, a lag's share of the sum of squares has the variance pairs / (n (n + 2)). */
    const double n = (double)series->observed;
    double sum = 0;
    for (int64_t k = 1; k <= lags; k++) {
        const double possible = (double)(series->n - k),
                     pairs = counts ? rint(counts[k]) : possible;
        if (pairs < 1) {
            result->df -= result->df > 0;
            continue;
        }
        const double r = series->lags[k] / series->lags[0];
        sum += r * r * (options.weighted ? n + 2 : n * possible / (double)series->n) / pairs;
    }
    if (result->df < 1) return WOLD_MISSING;
    result->statistic = n * sum;
    return WOLD_OK;
}

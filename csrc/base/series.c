#include "series.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Two Fourier transforms cost as much as this many lags by direct sums. */
enum { LAGS_PER_TRANSFORM = 256 };

static wold_status why_not_finite(const double *x, int64_t n) {
    for (int64_t t = 0; t < n; t++) {
        if (isinf(x[t])) return WOLD_NON_FINITE;
    }
    return WOLD_MISSING;
}

wold_status wold_series_read(wold_series *series, wold_workspace *workspace, const double *values,
                             int64_t length, int d, int64_t fewest, double least_scale) {
    const wold_kernel_table *kernels = wold_kernels();
    int64_t first = 0, end = length;
    while (end > 0 && isnan(values[end - 1])) end--;
    while (first < end && isnan(values[first])) first++;
    int64_t n = end - first;
    *series = (wold_series){workspace, first, end, .n = n > d ? n - d : 0};
    wold_arena_reset(&workspace->arena);
    if (wold_spend(workspace, 1000 + (double)n)) return WOLD_INTERRUPTED;

    double largest = kernels->largest_magnitude(values + first, n);
    if (isnan(largest)) return why_not_finite(values + first, n);
    if (n == 0 || n - d < fewest) return WOLD_TOO_SHORT;
    series->x = wold_take_padded(&workspace->arena, n);
    if (!series->x) return WOLD_NO_MEMORY;

    series->fourier_length = wold_fast_length(series->n + series->n / 4);
    largest = fmax(largest, least_scale);
    series->scale = largest > 0 ? ldexp(1, ilogb(fmax(largest, DBL_MIN))) : 1;
    series->rounding = ldexp(2 * DBL_EPSILON * (largest / series->scale), d);
    series->sum = kernels->scale_and_shift(values + first, n, 1 / series->scale, 0, series->x);
    for (int k = 0; k < d; k++) series->sum = kernels->difference(series->x, n - k);
    return WOLD_OK;
}

void wold_series_recentre(wold_series *series, double centre) {
    series->sum = wold_kernels()->scale_and_shift(series->x, series->n, 1, series->centre - centre,
                                                  series->x);
    series->centre = centre;
    series->lags = series->power = NULL;
    series->lag_count = 0;
}

bool wold_series_stays_at(const wold_series *series, double level) {
    for (int64_t t = 0; t < series->n; t++) {
        if (fabs(series->x[t] - level) > series->rounding) return false;
    }
    return true;
}

bool wold_series_need_fourier(wold_series *series) {
    wold_workspace *workspace = series->workspace;
    if (!wold_fourier_prepare(&workspace->fourier, series->fourier_length))
        workspace->arena.failed = true;
    return !workspace->arena.failed && !wold_spend(workspace, 50 * (double)series->n);
}

bool wold_series_need_power(wold_series *series) {
    if (series->power) return true;
    wold_workspace *workspace = series->workspace;
    if (!wold_series_need_fourier(series)) return false;
    series->power = wold_take_padded(&workspace->arena, series->fourier_length / 2 + 1);
    if (!series->power) return false;
    wold_fourier_power(&workspace->fourier, series->x, series->n, 1, series->power);
    return true;
}

static int64_t transformed_lags(const wold_series *series) {
    int64_t length = series->fourier_length;
    return length - (series->n > length / 2 ? series->n : length / 2);
}

static bool by_transform(const wold_series *series, int64_t count) {
    return count > LAGS_PER_TRANSFORM && count <= transformed_lags(series);
}

double wold_series_cost_of_lags(const wold_series *series, int64_t count) {
    if (count <= series->lag_count) return 0;
    int64_t lags = wold_round_up(count, WOLD_LAG_BLOCK) - series->lag_count;
    if (by_transform(series, count)) lags = LAGS_PER_TRANSFORM / (series->power ? 2 : 1);
    return (double)lags * (double)series->n;
}

bool wold_series_need_lags(wold_series *series, int64_t count) {
    if (count <= series->lag_count) return true;
    wold_workspace *workspace = series->workspace;
    if (by_transform(series, count)) {
        if (!wold_series_need_power(series)) return false;
        double *lags = wold_take_doubles(&workspace->arena, series->fourier_length / 2 + 1);
        if (!lags) return false;
        wold_fourier_lags(&workspace->fourier, series->power, lags);
        /* Values already in use stay as they are. */
        if (series->lags) memcpy(lags, series->lags, (size_t)series->lag_count * sizeof *lags);
        series->lags = lags, series->lag_count = transformed_lags(series);
        return true;
    }
    int64_t kept = series->lag_count / WOLD_LAG_BLOCK * WOLD_LAG_BLOCK;
    count = wold_round_up(count, WOLD_LAG_BLOCK);
    double *lags = wold_take_doubles(&workspace->arena, count);
    if (!lags) return false;
    if (kept) memcpy(lags, series->lags, (size_t)kept * sizeof *lags);
    wold_kernels()->lag_products(series->x, series->x, series->n, kept, count, lags);
    series->lags = lags, series->lag_count = count;
    return true;
}

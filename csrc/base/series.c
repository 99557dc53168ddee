#include "series.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Two Fourier transforms cost as much as this many lags by direct sums. */
enum { LAGS_PER_TRANSFORM = 256 };

double wold_power_of_two_below(double size) {
    return size > 0 ? ldexp(1, ilogb(fmax(size, DBL_MIN))) : 1;
}

void wold_trim(const double *values, int64_t length, int64_t *first, int64_t *end) {
    *first = 0;
    *end = length;
    while (*end > 0 && isnan(values[*end - 1])) --*end;
    while (*first < *end && isnan(values[*first])) ++*first;
}

int64_t wold_count_nan(const double *values, int64_t length) {
    if (!isnan(wold_kernels()->survey(values, length).sum)) return 0;
    int64_t count = 0;
    for (int64_t t = 0; t < length; t++) count += isnan(values[t]) != 0;
    return count;
}

/* Returns how many values there are. */
static int64_t survey_around_gaps(const double *x, int64_t n, wold_survey *survey) {
    int64_t observed = 0;
    *survey = (wold_survey){0};
    for (int64_t t = 0; t < n; t++) {
        if (isnan(x[t])) continue;
        observed++;
        survey->sum += x[t];
        survey->largest = fabs(x[t]) > survey->largest ? fabs(x[t]) : survey->largest;
    }
    return observed;
}

wold_status wold_series_survey(wold_series *series, wold_workspace *workspace, const double *values,
                               int64_t length, wold_read_options how) {
    *series = (wold_series){workspace};
    wold_trim(values, length, &series->first, &series->end);
    int64_t count = series->end - series->first, observed = count;
    series->n = series->observed = count > how.d ? count - how.d : 0;
    wold_arena_reset(&workspace->arena);
    if (wold_report_work(workspace, 1000 + 8 * (double)count)) return WOLD_INTERRUPTED;
    if (count == 0) return WOLD_TOO_SHORT;

    wold_survey survey = wold_kernels()->survey(values + series->first, count);
    if (!isfinite(survey.sum))
        observed = survey_around_gaps(values + series->first, count, &survey);
    if (!isfinite(survey.sum)) return WOLD_NON_FINITE;
    series->has_gaps = observed < count;
    if (series->has_gaps && !how.gaps) return WOLD_MISSING;
    series->observed -= count - observed;
    if (observed - how.d < how.fewest) return WOLD_TOO_SHORT;

    series->total = survey.sum;
    double largest = fmax(survey.largest, fabs(how.centre));
    series->scale = wold_power_of_two_below(largest);
    series->rounding = ldexp(2 * DBL_EPSILON * (largest / series->scale), how.d);
    series->centre = isnan(how.centre) ? survey.sum / series->scale / (double)observed
                                       : how.centre / series->scale;
    series->fourier_length = wold_fast_length(series->n + series->n / 4);
    return WOLD_OK;
}

wold_status wold_series_read(wold_series *series, wold_workspace *workspace, const double *values,
                             int64_t length, wold_read_options how) {
    const wold_kernel_table *kernels = wold_kernels();
    wold_status status = wold_series_survey(series, workspace, values, length, how);
    if (status != WOLD_OK) return status;
    const int64_t count = series->end - series->first, n = series->n;
    double *x = series->x = wold_take_padded(&workspace->arena, count);
    if (!x) return WOLD_NO_MEMORY;

    series->sum = kernels->scale_and_shift(values + series->first, count, 1 / series->scale,
                                           how.d == 0 ? -series->centre : 0, x);
    for (int k = 0; k < how.d; k++) series->sum = kernels->difference(x, count - k);
    if (how.d > 0) {
        if (isnan(how.centre)) series->centre = series->sum / (double)n;
        if (series->centre != 0)
            series->sum = kernels->scale_and_shift(x, n, 1, -series->centre, x);
    }
    if (series->observed < n) {
        series->sum = 0;
        for (int64_t t = 0; t < n; t++) {
            if (isnan(x[t])) x[t] = 0;
            series->sum += x[t];
        }
    }
    return WOLD_OK;
}

void wold_series_forget_summaries(wold_series *series) {
    series->sum = wold_kernels()->survey(series->x, series->n).sum;
    series->lags = series->power = NULL;
    series->lag_count = 0;
}

bool wold_series_stays_at(const wold_series *series, double level) {
    for (int64_t t = 0; t < series->n; t++) {
        if (fabs(series->x[t] - level) > series->rounding) return false;
    }
    return true;
}

bool wold_series_need_power(wold_series *series) {
    if (series->power) return true;
    wold_workspace *workspace = series->workspace;
    if (!wold_need_fourier(workspace, series->fourier_length)) return false;
    series->power = wold_take_padded(&workspace->arena, series->fourier_length / 2 + 1);
    if (!series->power) return false;
    wold_fourier_transform(&workspace->fourier, &(wold_signal){series->x, series->n, 1},
                           &(wold_ordinates){1, series->power});
    return true;
}

bool wold_lag_products(wold_workspace *workspace, const double *x, const double *y, int64_t n,
                       int64_t first, int64_t last, double *lags) {
    for (int64_t stop; first < last; first = stop) {
        stop = last - first < LAGS_PER_TRANSFORM ? last : first + LAGS_PER_TRANSFORM;
        if (wold_report_work(workspace, (double)n * (double)(stop - first))) return false;
        wold_kernels()->lag_products(x, y, n, first, stop, lags);
    }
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
        if (!wold_series_need_power(series) ||
            !wold_need_fourier(workspace, series->fourier_length))
            return false;
        double *lags = wold_take_doubles(&workspace->arena, series->fourier_length / 2 + 1);
        if (!lags) return false;
        wold_fourier_lags(&workspace->fourier, series->power, lags);
        /* Values already in use stay as they are. */
        if (series->lags) memcpy(lags, series->lags, (size_t)series->lag_count * sizeof *lags);
        series->lags = lags;
        series->lag_count = transformed_lags(series);
        return true;
    }
    int64_t kept = series->lag_count / WOLD_LAG_BLOCK * WOLD_LAG_BLOCK;
    count = wold_round_up(count, WOLD_LAG_BLOCK);
    double *lags = wold_take_doubles(&workspace->arena, count);
    if (!lags) return false;
    if (kept) memcpy(lags, series->lags, (size_t)kept * sizeof *lags);
    if (!wold_lag_products(workspace, series->x, series->x, series->n, kept, count, lags))
        return false;
    series->lags = lags;
    series->lag_count = count;
    return true;
}

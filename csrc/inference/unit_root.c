#include "unit_root.h"

#include <math.h>

#include "base/algebra.h"
#include "base/series.h"
#include "lag_regression.h"
#include "spectral/spectral.h"

/* Fewer values leave a line and its residuals no freedom. */
enum { FEWEST_FOR_KPSS = 4 };

/* Takes the least-squares line out of the centred series. `values` shows where its gaps are. */
static void remove_line(wold_series *series, const double *values) {
    double *x = series->x, middle = (double)(series->n - 1) / 2;
    if (series->has_gaps) {
        middle = 0;
        for (int64_t t = 0; t < series->n; t++) middle += isnan(values[t]) ? 0 : (double)t;
        middle /= (double)series->observed;
    }
    double *times = wold_take_doubles(&series->workspace->arena, series->n);
    if (!times) return;
    for (int64_t t = 0; t < series->n; t++) times[t] = isnan(values[t]) ? 0 : (double)t - middle;
    const wold_kernel_table *kernels = wold_kernels();
    const double squares = kernels->dot(times, times, series->n);
    /* The second pass takes out what rounding left of a steep line. */
    for (int pass = 0; pass < 2; pass++)
        kernels->add_scaled(x, -kernels->dot(times, x, series->n) / squares, times, series->n);
}

/* Reads the values less their mean or line, with 0 in the gaps. */
static wold_status read_residuals(wold_series *series, wold_workspace *workspace,
                                  const double *values, int64_t length, bool linear,
                                  int64_t fewest) {
    wold_moments moments;
    const wold_status status = wold_read_centred(series, workspace, values, length, &moments);
    if (status != WOLD_OK && status != WOLD_CONSTANT) return status;
    if (series->observed < fewest) return WOLD_TOO_SHORT;
    if (status != WOLD_OK || !linear) return status;
    remove_line(series, values + series->first);
    series->rounding *= 4;
    return wold_unless_cut_short(workspace,
                                 wold_series_stays_at(series, 0) ? WOLD_CONSTANT : WOLD_OK);
}

int64_t wold_kpss_lags(int64_t n) { return (int64_t)(3 * sqrt((double)n) / 13); }

/* Values k steps apart share lags + 1 - k windows of lags + 1 values, which is Bartlett's weight.
 * So the windows' squared totals give the long-run variance in one pass, whatever the lags. */
double wold_kpss_statistic(const double *x, int64_t n, int64_t lags) {
    double windows;
    const double squares = wold_kernels()->partial_sum_squares(x, n, lags + 1, &windows);
    return squares * (double)(lags + 1) / ((double)n * windows);
}

wold_status wold_kpss_test(wold_workspace *workspace, const double *values, int64_t length,
                           bool linear, int64_t lags, wold_unit_root *result) {
    wold_series series;
    const int64_t fewest = lags >= FEWEST_FOR_KPSS ? lags + 1 : FEWEST_FOR_KPSS;
    const wold_status status = read_residuals(&series, workspace, values, length, linear, fewest);
    const int64_t n = result->nobs = series.observed;
    if (status != WOLD_OK) return status;
    for (int64_t t = 0, kept = 0; series.has_gaps && t < series.n; t++) {
        if (!isnan(values[series.first + t])) series.x[kept++] = series.x[t];
    }
    result->lags = lags < 0 ? wold_kpss_lags(n) : lags;
    result->statistic = wold_kpss_statistic(series.x, n, result->lags);
    return WOLD_OK;
}

/* Finds the stretches of differences that no gap touches, and returns how many there are. */
static int64_t find_runs(const double *values, int64_t n, wold_run *runs) {
    int64_t count = 0;
    for (int64_t t = 0; t < n; t++) {
        const int64_t first = t;
        while (t < n && !isnan(values[t])) t++;
        if (t - first > 1) runs[count++] = (wold_run){first, t - 1};
    }
    return count;
}

/* Schwert's rule for n values. It is lowered until the regression has two rows for each
 * coefficient, and half the rows that it has without lags, which matters in short series and those
 * with gaps. */
static int most_lags(const wold_lag_regression *regression, int64_t n) {
    const int64_t all = wold_rows_with_lags(regression, 0);
    int lags = (int)ceil(12 * pow((double)n / 100, 0.25));
    for (; lags > 0; lags--) {
        const int64_t rows = wold_rows_with_lags(regression, lags);
        if (rows >= 2 * (1 + regression->other_count + lags) && 2 * rows >= all) break;
    }
    return lags;
}

/* Judges every number of lags on the rows that the most allow. */
static int lags_by_aic(const wold_lag_factor *longest, int fixed_columns) {
    int best = 0;
    double least = INFINITY;
    for (int lags = 0; fixed_columns + lags < longest->size; lags++) {
        const double share = wold_share_left(longest, fixed_columns + lags);
        const double aic = (double)longest->rows * log(share) + 2 * lags;
        if (aic < least) {
            least = aic;
            best = lags;
        }
    }
    return best;
}

/* The t ratio of one regressor. NaN if the others determine it, or if there is no error. */
static double t_ratio(const wold_lag_factor *fit, int column, double *scratch) {
    const int count = fit->size - 1;
    const double *response = fit->factor + count * fit->size;
    if (!(fit->factor[column * (fit->size + 1)] > 0 && response[count] > 0)) return NAN;
    int64_t freedom = fit->rows;
    for (int i = 0; i < count; i++) {
        scratch[i] = i == column;
        freedom -= fit->factor[i * (fit->size + 1)] > 0;
    }
    wold_solve_lower(fit->factor, count, fit->size, scratch);
    const double variance = wold_dot(scratch, scratch, count) / (double)freedom;
    return wold_dot(scratch, response, count) / (response[count] * sqrt(variance));
}

wold_status wold_dickey_fuller_test(wold_workspace *workspace, const double *values, int64_t length,
                                    bool linear, int64_t lags, wold_unit_root *result) {
    wold_series series;
    const int fixed_columns = 2 + linear;
    const int64_t least_lags = lags < 0 ? 0 : lags, fewest_rows = fixed_columns + least_lags + 1;
    const wold_status status =
        read_residuals(&series, workspace, values, length, linear, fewest_rows + least_lags + 1);
    result->nobs = series.observed;
    if (status != WOLD_OK) return status;

    wold_arena *arena = &workspace->arena;
    const int64_t n = series.n - 1;
    double *changes = wold_take_doubles(arena, n), *times = wold_take_doubles(arena, n);
    wold_run *runs = wold_take(arena, series.n - series.observed + 1, sizeof *runs);
    if (arena->failed) return WOLD_NO_MEMORY;
    /* The series' first and last values exist. Their slope centres the differences. */
    const double *levels = series.x, drift = (levels[n] - levels[0]) / (double)n;
    for (int64_t t = 0; t < n; t++) changes[t] = levels[t + 1] - levels[t] - drift;
    for (int64_t t = 0; linear && t < n; t++) times[t] = (double)t - (double)n / 2;
    const wold_lag_regression regression = {changes, runs,
                                            find_runs(values + series.first, series.n, runs),
                                            (const double *[]){levels, times}, 1 + linear};
    if (wold_rows_with_lags(&regression, least_lags) < fewest_rows) return WOLD_MISSING;

    bool varies = false;
    for (int64_t r = 0; r < regression.run_count && !varies; r++) {
        for (int64_t t = runs[r].first; t < runs[r].end && !varies; t++)
            varies = fabs(changes[t]) > 4 * series.rounding;
    }
    if (!varies) return WOLD_CONSTANT;

    wold_lag_factor fit;
    if (lags < 0) {
        const int most = most_lags(&regression, series.observed);
        if (!wold_factor_lag_regression(workspace, &regression, most, &fit))
            return wold_why_cut_short(workspace);
        lags = lags_by_aic(&fit, fixed_columns);
    }
    double *scratch = wold_take_doubles(arena, fixed_columns + lags);
    if (!scratch || !wold_factor_lag_regression(workspace, &regression, (int)lags, &fit))
        return wold_why_cut_short(workspace);
    *result = (wold_unit_root){t_ratio(&fit, 1, scratch), lags, fit.rows};
    return isnan(result->statistic) ? WOLD_COLLINEAR : WOLD_OK;
}

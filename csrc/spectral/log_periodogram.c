#include <float.h>
#include <math.h>
#include <string.h>

#include "choose_filter.h"
#include "spectral.h"

/* Takes the periodogram of the residuals at the series' own n frequencies, and summarises it. */
static wold_status summarise(const wold_residuals *residuals, const wold_series *series,
                             wold_log_summary *summary, double *power) {
    const wold_kernel_table *kernels = wold_kernels();
    const int64_t n = series->n, interior = (n - 1) / 2;
    wold_fourier_transform(&series->workspace->fourier,
                           &(wold_signal){residuals->x, residuals->n, 1},
                           &(wold_ordinates){1 / sqrt((double)residuals->n), power});
    /* A difference has lost even a known mean, so the neighbour stands in for the frequency 0. */
    if (residuals->n < n) power[0] = power[1];
    const wold_survey all = kernels->survey(power + 1, interior);
    double least;
    summary->mean_log = kernels->log_sum(power + 1, interior, &least) / (double)interior;
    summary->mean_ordinate = all.sum / (double)interior;
    summary->largest = all.largest;
    summary->first = power[0];
    summary->last = power[n / 2];
    summary->count = (double)residuals->n;

    /* The transform's rounding is relative to its largest ordinate. The input's own is a noise
     * whose level the ordinates must clear on the whole; chance takes single ones far below it. */
    const double largest = fmax(all.largest, fmax(power[0], power[n / 2]));
    if (least > 16 * DBL_EPSILON * DBL_EPSILON * largest &&
        summary->mean_log > 2 * log(series->rounding)) {
        return WOLD_OK;
    }
    summary->mean_log = -INFINITY;
    return WOLD_CONSTANT;
}

/* Goes on from the pilot's residuals to those of a filter chosen from the data. */
static wold_status improve(wold_residuals *residuals, const wold_series *series,
                           wold_log_summary *summary, double *power) {
    wold_prewhitened so_far = {
        series->x,        series->n, summary->variance, power, log(summary->mean_ordinate),
        summary->mean_log};
    const wold_residuals pilot = *residuals;
    if (!wold_choose_filter(residuals, &so_far)) return WOLD_OK;
    wold_status status = summarise(residuals, series, summary, power);
    so_far.log_mean = log(summary->mean_ordinate);
    so_far.mean_log = summary->mean_log;
    if (status == WOLD_OK && wold_add_second_season(residuals, &so_far))
        status = summarise(residuals, series, summary, power);

    /* A filter with whole coefficients can give discrete data a zero ordinate by chance. */
    if (status == WOLD_CONSTANT && summary->mean_ordinate > DBL_EPSILON * summary->variance) {
        *residuals = pilot;
        status = summarise(residuals, series, summary, power);
    }
    return status;
}

wold_status wold_log_periodogram(wold_workspace *workspace, const double *values, int64_t length,
                                 int order, double mean, wold_log_summary *summary,
                                 wold_log_details details) {
    const bool chosen = order < 0;
    if (chosen) order = WOLD_PILOT_ORDER;
    wold_series series;
    wold_status status = wold_series_read(&series, workspace, values, length,
                                          (wold_read_options){0, 2 * order + 3, mean});
    if (status != WOLD_OK) return status;
    const int64_t n = series.n;
    double *power = details.power ? details.power : wold_take_padded(&workspace->arena, n / 2 + 1);
    wold_residuals residuals;
    if (!wold_start_residuals(&residuals, workspace, series.x, n, details.lags) ||
        !wold_need_fourier(workspace, n))
        return wold_why_cut_short(workspace);

    summary->scale = series.scale;
    summary->variance = wold_filter_by_burg(&residuals, order, order);
    status = summarise(&residuals, &series, summary, power);
    if (chosen && status == WOLD_OK) status = improve(&residuals, &series, summary, power);
    if (details.lags)
        memcpy(details.cepstrum, residuals.cepstrum, (size_t)details.lags * sizeof(double));
    if (details.residuals)
        memcpy(details.residuals, residuals.x, (size_t)residuals.n * sizeof(double));
    return wold_unless_cut_short(workspace, status);
}

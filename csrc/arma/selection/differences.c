#include "differences.h"

#include <math.h>
#include <string.h>

#include "inference/unit_root.h"
#include "outliers.h"
#include "zeros.h"

/* The thresholds of R's forecast package: Wang, Smith and Hyndman's measure of seasonal strength,
 * and the 5% point of Kwiatkowski, Phillips, Schmidt and Shin's test of a constant level. */
static const double STRONG_SEASON = 0.64, KPSS_LIMIT = 0.463;

/* With fewer cycles, a moving average over one period leaves too little to judge a season by. */
static const double FEWEST_SMOOTHED_CYCLES = 2.5;
/* A few cycles are also compared directly, on at least this many pairs of values. Noise may pass
 * for a season about this often. */
static const double MOST_COMPARED_CYCLES = 3;
enum { FEWEST_PAIRS = 4 };
static const double CHANCE_OF_FALSE_SEASON = 0.01;
/* A smooth season predicts about as well as the previous value does, where a random walk that
 * happens to repeat itself predicts far worse. This bounds the ratio of their squared errors. */
static const double LARGEST_SEASONAL_ERROR_RATIO = 1.5;

static double centre(double *x, int64_t n) {
    wold_kernels()->scale_and_shift(x, n, 1, -wold_kernels()->survey(x, n).sum / (double)n, x);
    return wold_kernels()->dot(x, x, n);
}

/* The share of the detrended variance that a slowly changing season explains. The trend is a
 * centred moving average over one period, and the season an average over the
 * neighbouring cycles. */
static double seasonal_strength(const double *x, int64_t n, int period, double *detrended,
                                double rounding) {
    enum { REACH = 5 }; /* cycles on each side */
    const int half = period / 2;
    double window = 0, remainder = 0;
    n -= 2 * half;
    for (int t = 0; t < 2 * half; t++) window += x[t];
    for (int64_t t = 0; t < n; t++) {
        window += x[t + 2 * half];
        double ends = period % 2 ? 0 : (x[t] + x[t + 2 * half]) / 2;
        detrended[t] = x[t + half] - (window - ends) / period;
        window -= x[t];
    }
    double total = centre(detrended, n), freedom = 0;
    for (int64_t t = 0; t < n; t++) {
        double sum = 0, count = 0;
        for (int64_t u = t - (int64_t)REACH * period; u <= t + (int64_t)REACH * period && u < n;
             u += period) {
            if (u >= 0) {
                sum += detrended[u];
                count++;
            }
        }
        remainder += (detrended[t] - sum / count) * (detrended[t] - sum / count);
        freedom += 1 - 1 / count;
    }
    /* Without the degrees of freedom, a few cycles of noise would look like a season. */
    if (freedom < 2 || total <= 100 * (double)n * rounding * rounding) return 0;
    return 1 - (remainder / freedom) / (total / (double)n);
}

/* The variance of x[t] - x[t - lag], or of x itself if the lag is 0. */
static double variance_of_change(const double *x, int64_t n, int lag) {
    double mean = 0, squares = 0;
    for (int64_t t = lag; t < n; t++) mean += x[t] - (lag ? x[t - lag] : 0);
    mean /= (double)(n - lag);
    for (int64_t t = lag; t < n; t++) {
        const double deviation = x[t] - (lag ? x[t - lag] : 0) - mean;
        squares += deviation * deviation;
    }
    return squares / (double)(n - lag);
}

/* Whether values a period apart are strongly correlated, and more so than chance explains. */
static bool cycles_agree(const double *x, int64_t n, int period, double rounding) {
    const int64_t pairs = n - period;
    if (pairs < FEWEST_PAIRS) return false;
    const double total = variance_of_change(x, pairs, 0) + variance_of_change(x + period, pairs, 0);
    if (total <= 100 * rounding * rounding) return false;
    const double unexplained = variance_of_change(x, n, period) / total;
    return unexplained < 1 - STRONG_SEASON &&
           pow(unexplained, (double)(pairs - 2) / 2) < CHANCE_OF_FALSE_SEASON;
}

static void remove_slope(const double *x, int64_t n, double slope, double *out) {
    for (int64_t t = 0; t < n; t++) out[t] = x[t] - slope * (double)t;
}

/* For a few cycles. A sharp season shows in the changes, whatever the level does, and a smooth one
 * in the values less their trend. */
static bool repeats_itself(const double *x, int64_t n, int period, double *scratch,
                           double rounding) {
    for (int64_t t = 1; t < n; t++) scratch[t - 1] = x[t] - x[t - 1];
    if (cycles_agree(scratch, n - 1, period, 2 * rounding)) return true;
    double rise = 0;
    for (int64_t t = period; t < n; t++) rise += x[t] - x[t - period];
    remove_slope(x, n, rise / (double)(n - period) / period, scratch);
    return cycles_agree(scratch, n, period, 2 * rounding) &&
           variance_of_change(x, n, period) <
               LARGEST_SEASONAL_ERROR_RATIO * variance_of_change(x, n, 1);
}

static bool shows_season(const double *x, int64_t n, int period, double *scratch, double rounding) {
    const double cycles = (double)n / period;
    if (cycles < MOST_COMPARED_CYCLES && repeats_itself(x, n, period, scratch, rounding))
        return true;
    return cycles >= FEWEST_SMOOTHED_CYCLES &&
           seasonal_strength(x, n, period, scratch, rounding) > STRONG_SEASON;
}

/* Outliers can hide a season, so a series that shows none is tested again without them. `scratch`
 * holds 3 n values. */
static bool has_strong_season(const wold_series *series, int period, bool intermittent,
                              double *scratch) {
    const int64_t n = series->n;
    if (shows_season(series->x, n, period, scratch, series->rounding)) return true;
    if (intermittent) return false;
    double *cleaned = memcpy(scratch + 2 * n, series->x, (size_t)n * sizeof *scratch);
    return wold_replace_seasonal_outliers(cleaned, n, period, series->rounding, scratch) &&
           shows_season(cleaned, n, period, scratch, series->rounding);
}

/* Centres x. */
static bool level_wanders(double *x, int64_t n, double rounding) {
    if (centre(x, n) <= (double)n * rounding * rounding) return false;
    return wold_kpss_statistic(x, n, wold_kpss_lags(n)) > KPSS_LIMIT;
}

/* Differencing lowers the variance just when the lag-1 correlation is above 1/2. x has mean 0. */
static bool is_persistent(const double *x, int64_t n) {
    return 2 * wold_kernels()->dot(x, x + 1, n - 1) > wold_kernels()->dot(x, x, n);
}

/* In a long series KPSS notices the slightest change of slope, which forecasts do better to ignore
 * than to extrapolate. Overwrites x. */
static bool slope_wanders(double *x, int64_t n, double rounding) {
    n = wold_difference(x, n, &(wold_arima){.d = 1});
    return level_wanders(x, n, 2 * rounding) && is_persistent(x, n);
}

/* The mean square of x after one seasonal and one regular difference. */
static double roughness(const double *x, int64_t n, int period) {
    double squares = 0;
    for (int64_t t = period + 1; t < n; t++) {
        const double difference = (x[t] - x[t - 1]) - (x[t - period] - x[t - period - 1]);
        squares += difference * difference;
    }
    return squares / (double)(n - period - 1);
}

/* One seasonal difference takes out every season whose period divides its own, so among the strong
 * seasons only the one that leaves least is differenced. `spare` values may be lost. */
static void choose_seasonal_difference(const wold_series *series, int64_t spare, bool intermittent,
                                       double *scratch, wold_arima *model) {
    bool given = false;
    for (int s = 0; s < model->season_count; s++) given = given || model->seasons[s].D > 0;
    wold_seasonal_factor *chosen = NULL;
    for (int s = 0; s < model->season_count; s++) {
        wold_seasonal_factor *season = &model->seasons[s];
        const int period = season->period;
        if (season->D >= 0) continue;
        season->D = 0;
        if (given || period < 2 || spare < period ||
            !has_strong_season(series, period, intermittent, scratch))
            continue;
        if (!chosen || roughness(series->x, series->n, period) <
                           roughness(series->x, series->n, chosen->period))
            chosen = season;
    }
    if (chosen) chosen->D = 1;
}

wold_status wold_choose_differences(wold_problem *levels, wold_arima *model) {
    double *x = levels->series.x, rounding = levels->series.rounding;
    int64_t n = levels->series.n;
    double *scratch = wold_take_doubles(&levels->series.workspace->arena, 3 * n);
    if (!scratch) return WOLD_NO_MEMORY;

    /* Leave enough values to fit something to. */
    int64_t spare = levels->nobs - model->regressors - 3;
    const bool intermittent = wold_is_intermittent(levels->data);
    choose_seasonal_difference(&levels->series, spare, intermittent, scratch, model);
    if (model->d >= 0) return WOLD_OK;
    model->d = 0;
    if (intermittent || spare <= wold_values_lost(model)) return WOLD_OK;
    n = wold_difference(x, n, model);
    rounding = ldexp(rounding, wold_difference_count(model));

    /* Outliers inflate the variance against which KPSS measures the level's wandering. */
    double *cleaned = memcpy(scratch + 2 * n, x, (size_t)n * sizeof *x);
    wold_replace_outliers(cleaned, n, rounding, scratch);
    if (!level_wanders(cleaned, n, rounding)) return WOLD_OK;
    model->d = 1;
    if (spare > wold_values_lost(model) && slope_wanders(x, n, rounding)) model->d = 2;
    return WOLD_OK;
}

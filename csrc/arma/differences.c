#include "differences.h"

#include <math.h>

/* The thresholds of R's forecast package: Wang, Smith and Hyndman's measure of seasonal strength,
 * and the 5% point of Kwiatkowski, Phillips, Schmidt and Shin's test of a constant level. */
static const double STRONG_SEASON = 0.64, KPSS_LIMIT = 0.463;

static double centre(double *x, int64_t n) {
    wold_kernels()->scale_and_shift(x, n, 1, -wold_kernels()->survey(x, n).sum / (double)n, x);
    return wold_kernels()->dot(x, x, n);
}

/* The share of the detrended variance that a slowly changing season explains. The trend is a
 * centred moving average over one period, and the season an average over the neighbouring cycles.
 */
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

/* Centres x. */
static bool level_wanders(double *x, int64_t n, double rounding) {
    double variance = centre(x, n), sum = 0, squares = 0;
    if (variance <= (double)n * rounding * rounding) return false;
    const int64_t lags = (int64_t)(3 * sqrt((double)n) / 13);
    for (int64_t k = 1; k <= lags; k++) {
        variance += 2 * (1 - (double)k / (double)(lags + 1)) * wold_kernels()->dot(x, x + k, n - k);
    }
    for (int64_t t = 0; t < n; t++) {
        sum += x[t];
        squares += sum * sum;
    }
    return squares > KPSS_LIMIT * (double)n * variance;
}

/* Differencing lowers the variance just when the lag-1 autocorrelation is above 1/2. x is centred.
 */
static bool is_persistent(const double *x, int64_t n) {
    return 2 * wold_kernels()->dot(x, x + 1, n - 1) > wold_kernels()->dot(x, x, n);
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
static void choose_seasonal_difference(const wold_series *series, int64_t spare, double *scratch,
                                       wold_arima *model) {
    bool given = false;
    for (int s = 0; s < model->season_count; s++) given = given || model->seasons[s].D > 0;
    wold_season *chosen = NULL;
    for (int s = 0; s < model->season_count; s++) {
        wold_season *season = &model->seasons[s];
        const int period = season->period;
        if (season->D >= 0) continue;
        season->D = 0;
        if (given || period < 2 || spare < period || series->n <= 2 * (int64_t)period) continue;
        if (!(seasonal_strength(series->x, series->n, period, scratch, series->rounding) >
              STRONG_SEASON))
            continue;
        if (!chosen || roughness(series->x, series->n, period) <
                           roughness(series->x, series->n, chosen->period))
            chosen = season;
    }
    if (chosen) chosen->D = 1;
}

wold_status wold_choose_differences(wold_workspace *workspace, wold_data data, wold_arima *model,
                                    int *culprit) {
    bool open = model->d < 0;
    for (int s = 0; s < model->season_count; s++) open = open || model->seasons[s].D < 0;
    if (!open) return WOLD_OK;
    wold_problem levels;
    wold_arima regression = {.regressors = model->regressors};
    wold_status status =
        wold_problem_init(&levels, workspace, data, &regression, true, model->regressors + 1);
    if (status == WOLD_COLLINEAR) { /* the regressors may hold a constant of their own */
        status =
            wold_problem_init(&levels, workspace, data, &regression, false, model->regressors + 1);
    }
    *culprit = levels.columns.culprit;
    if (status != WOLD_OK) return status;
    double *x = levels.series.x, rounding = levels.series.rounding;
    int64_t n = levels.series.n;
    double *scratch = wold_take_doubles(&workspace->arena, n);
    if (!scratch) return WOLD_NO_MEMORY;

    /* Leave enough values to fit something to. */
    int64_t spare = levels.nobs - model->regressors - 3;
    choose_seasonal_difference(&levels.series, spare, scratch, model);
    if (model->d >= 0) return WOLD_OK;
    model->d = 0;
    n = wold_difference(x, n, model);
    while (model->d < 2 && spare > wold_values_lost(model) &&
           level_wanders(x, n, ldexp(rounding, wold_difference_count(model)))) {
        /* In a long series KPSS notices the slightest change of slope, which forecasts do better to
         * ignore than to extrapolate. */
        if (model->d > 0 && !is_persistent(x, n)) break;
        n = wold_difference(x, n, &(wold_arima){.d = 1});
        model->d++;
    }
    return WOLD_OK;
}

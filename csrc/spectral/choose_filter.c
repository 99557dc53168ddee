/* If the pilot autoregression leaves the series coloured, two kinds of filter compete by AIC:
 *     stationary:  a long autoregression, and then 1 - Phi B^s;
 *     seasonal:    (1 - B^s) / (1 - Theta B^s) for one or two periods s, and autoregressions.
 * Neither costs more for a long period than for a short one. */
#include "choose_filter.h"

#include <math.h>

#include "periods.h"

/* Davis and Jones's statistic has this mean for white noise, and m times this variance. */
static const double EULER_GAMMA = 0.5772156649015329, DAVIS_JONES_VARIANCE = 0.6449340668482264;

/* Colour of fewer standard errors than this leaks too little to matter beside the estimate's own
 * error, and a search for it would only cost time. */
static const double HARMLESS_COLOUR = 1;

/* Without a season, the same holds for colour that adds less than this to the log mean ordinate,
 * however sure a long series makes it. A zero in the spectrum adds about twice as much. */
static const double MILD_COLOUR = 0.08;

/* A second season is looked for only in colour of this many. */
static const double PLAIN_COLOUR = 3;

/* Ordinates more even than this are those of a few large residuals, such as a pattern's jumps. */
static const double TOO_EVEN = -3;

/* A short series cannot show its colour. If the pilot leaves under this share of its variance, it
 * may hold a trend or a season. */
static const double STRONG_PILOT = 0.3;

/* A season that leaves under this share of the variance is taken without a comparison. */
static const double STRONG_SEASON = 0.25;

/* Two cycles cannot tell a fixed pattern from a seasonal autoregression. The pattern has the lower
 * variance, so it gets this benefit of the doubt, in units of AIC. */
static const double BENEFIT_OF_DOUBT = 6;

/* A period that no autocorrelation has vouched for must instead win by this much. */
static const double BURDEN_OF_PROOF = 2;

/* How many standard errors the residuals' colour is above that of white noise. */
static double colour(const wold_residuals *residuals, const wold_prewhitened *series) {
    const double m = (double)((residuals->n - 1) / 2);
    /* The coefficients fit some of the colour that chance gives to white noise. */
    const double expected = EULER_GAMMA - (1 + residuals->parameters) / (2 * m);
    return (series->log_mean - series->mean_log - expected) / sqrt(DAVIS_JONES_VARIANCE / m);
}

static int highest_order(int64_t n) { return (int)fmin(20 * log10((double)n), (double)(n / 4)); }

/* A long autoregression suggests a zero in the spectrum of the pilot's residuals. That is what a
 * line, a smooth pattern or a short one leaves of the noise around it. The partial correlations
 * then fall as 1 / lag, so the order by AIC grows as the root of n. */
static bool suggests_a_zero(int order, int64_t n) {
    enum { LEAST_ORDER = 12 };
    return order >= LEAST_ORDER && 2 * order >= fmin(sqrt((double)n), highest_order(n));
}

static int at_most(int order, int64_t limit) { return order < limit ? order : (int)limit; }

/* AIC / n, apart from the first cycle. */
static double criterion(const wold_residuals *residuals) {
    return log(residuals->variance) + 2 * residuals->parameters / (double)residuals->n -
           residuals->idle;
}

typedef struct {
    wold_residuals residuals;
    double criterion;    /* AIC / n */
    wold_seasonal_ma ma; /* of a seasonal filter */
    int last_order;      /* of the autoregression that follows it */
} candidate;

/* Filters by `period`, and by `earlier` unless that is 0. It has no criterion yet. */
static candidate filter_seasons(const wold_residuals *like, const wold_prewhitened *series,
                                int64_t earlier, int64_t period, bool fixed) {
    candidate found = {.criterion = INFINITY};
    wold_residuals *residuals = &found.residuals;
    if (!wold_start_residuals(residuals, like->workspace, series->x, series->n, like->lags))
        return found;
    if (earlier) wold_filter_by_seasonal_difference(residuals, earlier);
    wold_filter_by_seasonal_difference(residuals, period);

    /* The moving average's filter changes from cycle to cycle, which would put jumps in a smooth
     * series. So an autoregression too short to see a season comes before it. */
    const int most = highest_order(residuals->n);
    const int64_t shortest = earlier && earlier < period ? earlier : period;
    wold_filter_by_burg(residuals, 0, at_most(most, shortest / 2));
    const int first_order = residuals->parameters;
    if (earlier && earlier < period) wold_filter_by_seasonal_ma(residuals, earlier, fixed);
    found.ma = wold_filter_by_seasonal_ma(residuals, period, fixed);
    if (earlier >= period) wold_filter_by_seasonal_ma(residuals, earlier, fixed);
    const int before = residuals->parameters;
    wold_filter_by_burg(residuals, 0, most - first_order);
    found.last_order = residuals->parameters - before;
    return found;
}

/* A slow wave can make a fixed pattern seem to drift. Too low a Theta then leaves zeros in the
 * spectrum, so the fixed pattern is tried too. */
static candidate seasonal_filter(const wold_residuals *like, const wold_prewhitened *series,
                                 int64_t earlier, int64_t period) {
    const candidate drifting = filter_seasons(like, series, earlier, period, false);
    if (drifting.ma.theta == 1 || !suggests_a_zero(drifting.last_order, series->n)) return drifting;
    const candidate fixed = filter_seasons(like, series, earlier, period, true);
    if (!fixed.residuals.period) return drifting;
    const double first_cycle =
        log(fixed.ma.determinant / drifting.ma.determinant) * (double)period / (double)series->n;
    return criterion(&fixed.residuals) + first_cycle < criterion(&drifting.residuals) ? fixed
                                                                                      : drifting;
}

/* Sets a seasonal filter's criterion, given the variance that is left without it. The likelihood
 * pays for the first cycle as for a pattern drawn at random. */
static candidate scored(candidate seasonal, double with_season, int64_t n) {
    const wold_residuals *residuals = &seasonal.residuals;
    if (!residuals->period) return seasonal; /* memory ran out */
    seasonal.criterion = criterion(residuals);
    if (residuals->variance >= STRONG_SEASON * with_season) {
        const double pattern = fmax(with_season / residuals->variance - 1, 0);
        seasonal.criterion +=
            (double)residuals->period / (double)n * log1p(seasonal.ma.determinant * pattern);
    }
    return seasonal;
}

/* Applies 1 - Phi B^period, unless the period is 0. */
static candidate with_seasonal_ar(wold_residuals residuals, int64_t period) {
    const double with_season = residuals.variance;
    if (period) wold_filter_by_seasonal_ar(&residuals, period);
    const double first_cycle = period ? log(with_season / residuals.variance) * (double)period : 0;
    return (candidate){residuals, criterion(&residuals) + first_cycle / (double)residuals.n};
}

static void keep_better(candidate *best, candidate other, double handicap, int64_t n) {
    other.criterion += handicap / (double)n;
    if (other.criterion < best->criterion) *best = other;
}

/* Returns the lag at which the pilot has come nearest to differencing the noise. */
static int64_t overdifferenced_lag(const wold_residuals *pilot) {
    int64_t lowest = 1;
    double least = 1;
    for (int64_t lag = 1; lag <= WOLD_PILOT_ORDER; lag++) {
        const double correlation = wold_burg_correlation(pilot->x, pilot->n, lag);
        if (correlation < least) {
            least = correlation;
            lowest = lag;
        }
    }
    return lowest;
}

/* Tries the periods that the pilot's residuals may hide. */
static void try_hidden_periods(candidate *best, const wold_residuals *pilot,
                               const wold_prewhitened *series, int64_t tried, double variance) {
    const int64_t n = series->n, lag = overdifferenced_lag(pilot);
    const int64_t periods[] = {wold_period_of_series(pilot->workspace, series->x, n), lag,
                               n <= WOLD_SHORT_SERIES && lag > 1 ? 1 : 0};
    for (size_t i = 0; i < sizeof periods / sizeof *periods; i++) {
        if (!periods[i] || periods[i] == tried) continue;
        const candidate seasonal = seasonal_filter(pilot, series, 0, periods[i]);
        keep_better(best, scored(seasonal, variance, n), BURDEN_OF_PROOF, n);
    }
}

/* `period` is that of the pilot's residuals, or 0. */
static wold_residuals best_filter(const wold_residuals *pilot, const wold_prewhitened *series,
                                  int64_t period, bool suspect) {
    const int64_t n = series->n;
    candidate seasonal = {.criterion = INFINITY};
    if (period) seasonal = seasonal_filter(pilot, series, 0, period);
    /* If it reaches the pilot's own estimate of the floor, an autoregression would not beat it. */
    if (scored(seasonal, pilot->variance, n).criterion < series->mean_log + EULER_GAMMA)
        return seasonal.residuals;

    wold_residuals stationary;
    if (!wold_start_residuals(&stationary, pilot->workspace, series->x, n, pilot->lags))
        return *pilot;
    wold_filter_by_burg(&stationary, WOLD_PILOT_ORDER, highest_order(n));
    candidate best = with_seasonal_ar(stationary, period);
    keep_better(&best, scored(seasonal, stationary.variance, n), -BENEFIT_OF_DOUBT, n);
    if (!best.residuals.period && (suspect || suggests_a_zero(stationary.parameters, n)))
        try_hidden_periods(&best, pilot, series, period, stationary.variance);
    return best.residuals;
}

bool wold_choose_filter(wold_residuals *residuals, const wold_prewhitened *series) {
    const bool is_short = series->n <= WOLD_SHORT_SERIES;
    const double standard_errors = colour(residuals, series);
    const bool coloured = standard_errors > HARMLESS_COLOUR;
    const bool suspect = standard_errors < TOO_EVEN ||
                         (is_short && residuals->variance < STRONG_PILOT * series->variance);
    if (!coloured && !suspect && !is_short) return false;
    const int64_t period = wold_period_of_residuals(residuals, series->x, series->n, series->power);
    const bool mild = !coloured || series->log_mean - series->mean_log - EULER_GAMMA < MILD_COLOUR;
    if (mild && !suspect && !period) return false;

    *residuals = best_filter(residuals, series, period, suspect);
    if (residuals->period) wold_filter_by_seasonal_ar(residuals, residuals->period);
    return true;
}

bool wold_add_second_season(wold_residuals *residuals, const wold_prewhitened *series) {
    if (series->n <= WOLD_SHORT_SERIES || !(colour(residuals, series) > PLAIN_COLOUR)) return false;
    const int64_t earlier = residuals->period;
    const int64_t period = wold_period_of_residuals(residuals, series->x, series->n, series->power);
    if (!period || period == earlier) return false;
    const candidate seasonal = seasonal_filter(residuals, series, earlier, period);
    candidate best = with_seasonal_ar(*residuals, period);
    keep_better(&best, scored(seasonal, residuals->variance, series->n), 0, series->n);
    *residuals = best.residuals;
    return true;
}

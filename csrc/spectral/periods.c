#include "periods.h"

#include <math.h>
#include <string.h>

/* A peak may be a multiple of the period. A divisor with this share of its height is preferred. */
static const double DIVISOR_SHARE = 0.5;

/* A multiple of the period must repeat better by this many standard errors to replace it. */
static const double BETTER_REPEAT = 2.5;
enum { MOST_MULTIPLE = 7 }; /* a week of days */

/* A series whose correlation never returns to this has no season that dominates it. */
static const double LEAST_RETURN = 0.3;

/* Multiples are compared on no more pairs than this. What that misses is left to a
 * second season. */
enum { MOST_PAIRS = 1024 };

/* Any two outliers repeat at their distance, so a season needs more pairs than one. */
static const double FEWEST_PAIRS = 1.5;

/* The most steps from a peak on the circle to the series' own. */
enum { MOST_STEPS = 16 };

/* The autocovariances round a circle, at the lags up to n / 2; or NULL if memory ran out. They take
 * one transform by the plan that is there, but join the series' ends. */
static double *circular_covariances(wold_workspace *workspace, const double *power, int64_t n) {
    double *circle = wold_take_padded(&workspace->arena, n);
    double *real = wold_take_padded(&workspace->arena, n / 2 + 1);
    if (!circle || !real) return NULL;
    circle[0] = power[0];
    for (int64_t k = 1; k <= n / 2; k++) circle[k] = circle[n - k] = power[k];
    wold_fourier_transform(&workspace->fourier, &(wold_signal){circle, n, 1},
                           &(wold_ordinates){.scale = 1, .re = real});
    return real;
}

static int64_t highest_between(const double *values, int64_t first, int64_t last) {
    int64_t peak = first;
    double height = values[first];
    for (int64_t lag = first + 1; lag <= last; lag++) {
        if (values[lag] > height) {
            height = values[lag];
            peak = lag;
        }
    }
    return peak;
}

static int64_t least_divisor(const double *heights, int64_t first, int64_t peak) {
    int64_t base = first;
    while (heights[base] < DIVISOR_SHARE * heights[peak] || peak % base) base++;
    return base;
}

/* Whether more than one pair carries the sum of products at a lag. */
static bool repeats_widely(const double *x, int64_t n, int64_t lag) {
    double sum = 0, largest = 0;
    for (int64_t t = lag; t < n; t++) {
        const double product = x[t] * x[t - lag];
        sum += product;
        largest = product > largest ? product : largest;
        if (t > lag + MOST_PAIRS && sum > 8 * FEWEST_PAIRS * largest) break; /* past doubt */
    }
    return sum > FEWEST_PAIRS * largest;
}

/* How much x changes over a lag: 0 if it repeats, and 1 if it is uncorrelated. */
static double change_over(const double *x, int64_t n, int64_t lag) {
    return 1 - wold_burg_correlation(x, n < lag + MOST_PAIRS ? n : lag + MOST_PAIRS, lag);
}

/* The square of the largest of n / 2 normal variables seldom passes this. */
static double chance_level(int64_t n) { return 2 * log((double)n); }

/* For a short series, whose ends matter: the lag with the largest F statistic, by direct sums. */
static int64_t period_by_direct_sums(wold_workspace *workspace, const double *values, int64_t n,
                                     int64_t last) {
    const int64_t count = wold_round_up(last + 1, WOLD_LAG_BLOCK);
    double *x = wold_take_padded(&workspace->arena, n);
    double *products = wold_take_doubles(&workspace->arena, count);
    if (!x || !products) return 0;
    memcpy(x, values, (size_t)n * sizeof *x);
    wold_kernels()->lag_products(x, x, n, 0, count, products);

    int64_t period = 0;
    double squares = 2 * products[0], largest = chance_level(n);
    for (int64_t lag = 1; lag <= last; lag++) {
        squares -= x[lag - 1] * x[lag - 1] + x[n - lag] * x[n - lag];
        const double explained = 4 * products[lag] * products[lag];
        const double unexplained = fmax(squares * squares - explained, 0);
        const double scaled = explained * (double)(n - lag - 3); /* as in Fisher's z */
        if (lag > 1 && products[lag] > 0 && scaled > largest * unexplained) {
            largest = scaled / unexplained;
            period = lag;
        }
    }
    /* Noise can put a multiple of the period first. */
    return period ? least_divisor(products, 2, period) : 0;
}

int64_t wold_period_of_residuals(const wold_residuals *residuals, const double *series, int64_t n,
                                 const double *power) {
    /* The first values come from shorter filters, and do not repeat. */
    const double *x = residuals->x + WOLD_PILOT_ORDER;
    const int64_t count = residuals->n - WOLD_PILOT_ORDER, last = residuals->n / 2;
    if (count - last < 2) return 0;
    int64_t base, peak;
    if (n <= WOLD_SHORT_SERIES) {
        base = peak = period_by_direct_sums(residuals->workspace, x, count, last);
        if (!base) return 0;
    } else {
        const double *covariances = circular_covariances(residuals->workspace, power, n);
        if (!covariances) return 0;
        peak = highest_between(covariances, 2, last);
        const double least = covariances[0] * sqrt(chance_level(n) / (double)count);
        if (!(covariances[peak] > least)) return 0;
        base = least_divisor(covariances, 2, peak);
    }

    int64_t period = base;
    double change = change_over(x, count, base);
    for (int64_t multiple = 2; multiple <= MOST_MULTIPLE + 1; multiple++) {
        const int64_t lag = multiple <= MOST_MULTIPLE ? multiple * base : peak;
        if (lag > last || lag <= period) continue;
        const double other = change_over(x, count, lag);
        if (log(change / other) >
            BETTER_REPEAT * sqrt(2 / fmin((double)(count - lag), MOST_PAIRS))) {
            change = other;
            period = lag;
        }
    }
    /* Of a sawtooth, the residuals keep only the jumps. */
    return repeats_widely(x, count, period) || repeats_widely(series, n, period) ? period : 0;
}

/* Moves to the nearest lag at which the series' own correlation has a peak. */
static int64_t nearest_peak(const double *x, int64_t n, int64_t lag) {
    double height = wold_burg_correlation(x, n, lag);
    for (int direction = -1; direction <= 1; direction += 2) {
        for (int step = 0; step < MOST_STEPS; step++) {
            const int64_t next = lag + direction;
            const double other = next > 1 && next <= n / 2 ? wold_burg_correlation(x, n, next) : -1;
            if (!(other > height)) break;
            height = other;
            lag = next;
        }
    }
    return lag;
}

int64_t wold_period_of_series(wold_workspace *workspace, const double *x, int64_t n) {
    double *power = wold_take_padded(&workspace->arena, n / 2 + 1);
    if (!power) return 0;
    wold_fourier_transform(&workspace->fourier, &(wold_signal){x, n, 1},
                           &(wold_ordinates){1, power});
    const double *covariances = circular_covariances(workspace, power, n);
    if (!covariances) return 0;
    int64_t first = 2; /* after the first negative correlation */
    while (first < n / 2 && covariances[first - 1] > 0) first++;
    const int64_t peak = highest_between(covariances, first, n / 2);
    if (!(covariances[peak] > LEAST_RETURN * covariances[0])) return 0;
    const int64_t period = nearest_peak(x, n, least_divisor(covariances, first, peak));
    return repeats_widely(x, n, period) ? period : 0;
}

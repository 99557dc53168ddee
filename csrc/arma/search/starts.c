/* Rival peaks of an ARMA likelihood differ in what they spend a nearly cancelling pair of AR and MA
 * roots on. So fit the model that lacks such a pair, give it a pair for each part of the spectrum
 * that could use one, and search from there.
 *
 * To add a start, add a row to a table of roots below, or a kind of start to STARTS at the end.
 * Each is here because it alone found the highest peak in some fits of real series. */
#include "starts.h"

#include <math.h>

#include "arma/polynomial.h"
#include "coordinates.h"

#include "hannan_rissanen.h"
#include "tuning.h"

#define LENGTH(table) ((int)(sizeof(table) / sizeof *(table)))

/* The inverse roots of (1 - ma B) / (1 - ar B). The larger makes the pair a peak or a trough. */
static const struct {
    double ar, ma;
    bool without_complex_pairs; /* only where there are none, since they reach the same peak */
} REAL_PAIRS[] = {
    {0.9, 0.7, false},     /* a broad peak at the frequency 0 */
    {-0.97, -0.96, false}, /* a narrow peak at 1/2 */
    {0.97, 0.96, false},   /* a narrow peak at 0 */
    {0.97, 0.995, true},   /* a trough at 0, as after a needless difference */
    {-0.97, -0.995, true}, /* a trough at 1/2 */
};

/* The radii of the inverse roots, which are put at a peak or trough of the residual spectrum. */
static const struct {
    double ar, ma;
    double trough_width; /* as a share of all frequencies; 0 is the highest peak not yet taken */
} COMPLEX_PAIRS[] = {
    {0.998, 0.985, 0},    /* the highest peak */
    {0.998, 0.985, 0},    /* the second */
    {0.998, 0.985, 0},    /* the third */
    {0.9, 0.98, 0.03},    /* the lowest broad band */
    {0.97, 0.997, 0.006}, /* the lowest narrow band */
};

/* A broad peak at a low frequency, which the periodogram of a short series does not resolve. */
static const struct {
    double ar, ma, angle;
} SLOW_CYCLE = {0.98, 0.95, 0.1};

/* The inverse roots of the best model are scaled by this to start again from far inside. */
static const double SHRINKAGE = 0.7;

/* The last factor 1 + ma B of a pure moving average. */
static const double MA_FACTORS[] = {-0.9, 0, 0.9};

/* The first seasonal coefficients of a season that hardly changes. */
static const double FIXED_SEASON_AR = 0.99, FIXED_SEASON_MA = -0.9;

static void search_from_start(wold_multistart *s) {
    if (wold_is_guided(s->problem)) {
        wold_challenge_with_guide(&s->local, &s->rivals, &s->best, &s->trial, &s->start);
        return;
    }
    const double value =
        wold_search_locally(&s->local, &s->trial, &s->start, RANKING_TOLERANCE, s->best.value);
    if (value < s->best.value) wold_swap_descents(&s->best, &s->trial);
}

/* Returns how much log-likelihood is lost with the orders lowered, or NaN if that was cut short. */
static double fit_reduced(wold_multistart *s, int ar_by, int ma_by) {
    wold_series *series = &s->problem->series;
    s->reduced.regular.p = s->start.regular.p - ar_by;
    s->reduced.regular.q = s->start.regular.q - ma_by;
    if (series->workspace->stopped || !wold_hannan_rissanen(series, &s->reduced)) return NAN;
    wold_from_point(s->best.point, &s->start);
    for (int i = 0; i < s->start.season_count; i++)
        wold_copy_arma(&s->reduced.seasons[i].arma, &s->start.seasons[i].arma);
    return wold_search_locally(&s->local, &s->trial, &s->reduced, REDUCED_TOLERANCE, INFINITY) -
           s->best.value;
}

/* Searches from the reduced model times the factors that make up its orders. */
static void try_factors(wold_multistart *s, const double *ar, const double *ma) {
    wold_arma *start = &s->start.regular;
    const wold_arma *reduced = &s->reduced.regular;
    const int p = start->p, q = start->q;
    wold_copy_lags(&s->start, &s->reduced);
    wold_multiply_polynomial(start->ar, reduced->p, ar, p - reduced->p, WOLD_AR);
    wold_multiply_polynomial(start->ma, reduced->q, ma, q - reduced->q, WOLD_MA);
    start->p = p;
    start->q = q;
    if (wold_is_promising(&s->scout, start)) search_from_start(s);
}

static void try_real_pair(wold_multistart *s, double ar, double ma) {
    try_factors(s, &ar, (double[]){-ma});
}

/* The real pair whose spectrum has about the band's width and level. */
static void try_band(wold_multistart *s, const wold_band *band, double sign) {
    const double level = fmax(band->level, LOWEST_BAND_LEVEL);
    const double corner = BAND_CORNER_SHARE * band->width;
    try_real_pair(s, sign * exp(-corner / sqrt(fmax(level, 1))),
                  sign * exp(-corner * sqrt(fmin(level, 1))));
}

static void try_complex_pair(wold_multistart *s, double ar, double ma, double angle) {
    const double twice_cosine = 2 * cos(angle);
    try_factors(s, (double[]){twice_cosine * ar, -ar * ar},
                (double[]){-twice_cosine * ma, ma * ma});
}

static bool is_short(const wold_multistart *s) {
    return s->problem->series.n <= LONGEST_MANY_PEAKED;
}

static bool has_complex_pair(const wold_arima *m) { return m->regular.p > 1 && m->regular.q > 1; }

static bool has_real_pair(const wold_arima *m) { return m->regular.p > 0 && m->regular.q > 0; }

static void try_real_pairs(wold_multistart *s) {
    const double lost = fit_reduced(s, 1, 1);
    if (isnan(lost) || lost > LARGEST_PAIR_LOSS_PER_VALUE * (double)s->problem->nobs) return;
    if (s->white) {
        for (int side = 0; side < 2; side++) {
            const wold_band *band = &s->screening.ends[side];
            const double factor = band->level < 1 ? TROUGH_GAIN_FACTOR : PEAK_GAIN_FACTOR;
            if (lost < factor * band->gain + BAND_GAIN_MARGIN) try_band(s, band, side ? -1 : 1);
        }
        if (lost > CHANCE_GAIN) return;
    }
    for (int i = 0; i < LENGTH(REAL_PAIRS); i++) {
        if (REAL_PAIRS[i].without_complex_pairs && has_complex_pair(&s->start)) continue;
        try_real_pair(s, REAL_PAIRS[i].ar, REAL_PAIRS[i].ma);
    }
    if (is_short(s) && s->start.regular.p + s->start.regular.q > 2) try_real_pair(s, 0, 0);
}

static void try_complex_pairs(wold_multistart *s) {
    const double lost = fit_reduced(s, 2, 2);
    if (isnan(lost) || (s->white && lost > s->screening.gain + COMPLEX_GAIN_MARGIN)) return;
    if (!wold_transform_residuals(s->problem, &s->reduced, &s->spectrum)) return;
    /* Troughs are found first, because taking a peak leaves a false one. */
    double angles[LENGTH(COMPLEX_PAIRS)] = {0};
    for (int i = 0; i < LENGTH(COMPLEX_PAIRS); i++) {
        if (COMPLEX_PAIRS[i].trough_width > 0)
            angles[i] = wold_find_trough(&s->spectrum, COMPLEX_PAIRS[i].trough_width);
    }
    for (int i = 0; i < LENGTH(COMPLEX_PAIRS); i++) {
        if (COMPLEX_PAIRS[i].trough_width == 0) angles[i] = wold_take_peak(&s->spectrum);
        try_complex_pair(s, COMPLEX_PAIRS[i].ar, COMPLEX_PAIRS[i].ma, angles[i]);
    }
    if (is_short(s)) try_complex_pair(s, SLOW_CYCLE.ar, SLOW_CYCLE.ma, SLOW_CYCLE.angle);
}

static bool is_pure_ma(const wold_arima *m) { return m->regular.p == 0 && m->regular.q > 0; }

/* A pure moving average has no pairs. Its rival peaks have a root near 1 or -1, or lie next to a
 * smaller model. */
static void try_ma_roots(wold_multistart *s) {
    if (s->white || isnan(fit_reduced(s, 0, 1))) return;
    for (int i = 0; i < LENGTH(MA_FACTORS); i++) try_factors(s, NULL, MA_FACTORS + i);
    if (s->start.regular.q == 1) return;
    for (int k = 0; k < s->start.regular.q; k++) s->start.regular.ma[k] = 0;
    search_from_start(s);
}

static bool has_spare_ma_root(const wold_arima *m) { return m->regular.p > 0 && m->regular.q > 1; }

/* A needless AR root can pair up with one of two MA roots and draw it to the unit circle. */
static void try_lower_ar_order(wold_multistart *s) {
    const wold_arma *best = &s->start.regular;
    wold_from_point(s->best.point, &s->start);
    if (s->white || wold_roots_beyond(best->ma, best->q, WOLD_MA, DRAWN_MA_RADIUS)) return;
    if (!isnan(fit_reduced(s, 1, 0))) try_factors(s, (double[]){0}, NULL);
}

static bool has_many_ma_roots(const wold_arima *m) { return m->regular.p > 0 && m->regular.q > 2; }

static void try_lower_ma_order(wold_multistart *s) {
    if (is_short(s) && !isnan(fit_reduced(s, 0, 1))) try_factors(s, NULL, (double[]){0});
}

static bool has_many_roots(const wold_arima *m) { return m->regular.p + m->regular.q > 6; }

/* Roots on the unit circle cannot pass each other, so they are set free. */
static void try_shrunk_roots(wold_multistart *s) {
    if (!is_short(s)) return;
    wold_arma *start = &s->start.regular;
    wold_from_point(s->best.point, &s->start);
    for (int k = 0; k < start->p; k++) start->ar[k] *= pow(SHRINKAGE, k + 1);
    for (int k = 0; k < start->q; k++) start->ma[k] *= pow(SHRINKAGE, k + 1);
    search_from_start(s);
}

static bool has_seasonal_pair(const wold_arima *m) {
    for (int i = 0; i < m->season_count; i++) {
        if (m->seasons[i].arma.p > 0 && m->seasons[i].arma.q > 0) return true;
    }
    return false;
}

static void try_fixed_seasons(wold_multistart *s) {
    for (int i = 0; i < s->start.season_count; i++) {
        wold_arma *arma = &s->start.seasons[i].arma;
        if (arma->p == 0 || arma->q == 0) continue;
        wold_from_point(s->best.point, &s->start);
        const bool is_there = arma->p + arma->q == 2 && arma->ar[0] > NEARLY_FIXED_SEASON_AR &&
                              arma->ma[0] < NEARLY_FIXED_SEASON_MA;
        if (is_there && wold_has_many_cycles(s->problem, &s->start)) continue;
        for (int k = 0; k < arma->p; k++) arma->ar[k] = k == 0 ? FIXED_SEASON_AR : 0;
        for (int k = 0; k < arma->q; k++) arma->ma[k] = k == 0 ? FIXED_SEASON_MA : 0;
        search_from_start(s);
    }
}

/* Hannan and Rissanen's start is rough with seasons or listed lags. */
static bool has_rough_start(const wold_arima *m) {
    return wold_has_listed_lags(m) || (m->regular.p > 0 && wold_has_seasonal_lags(m));
}

static void try_white_noise(wold_multistart *s) {
    wold_clear_lags(&s->start);
    search_from_start(s);
}

/* If the first fit of a long series left white residuals, starts can be skipped. */
static void screen(wold_multistart *s) {
    wold_series *series = &s->problem->series;
    const wold_arma *first = &s->start.regular;
    if (s->problem->scorer != WOLD_PLAIN_SCORER || series->n < SHORTEST_SCREENED) return;
    const int64_t memory = wold_plain_lags(&s->problem->plain);
    if (!has_complex_pair(&s->start) && memory < LONGEST_QUICK_MEMORY) {
        if (!wold_screen_ends(series, first, memory, &s->screening)) return;
    } else {
        if (!wold_divide_periodogram(series, first, &s->spectrum)) return;
        s->screening = wold_screen_spectrum(&s->spectrum);
    }
    /* The last scores are from next to the first peak. */
    const bool leaks = s->screening.mean > LEAKAGE_RATIO * s->problem->plain.scores.squares[0];
    s->white = !leaks && s->screening.gain < log((double)series->n) + WHITENESS_MARGIN;
}

static void send_scout(wold_multistart *s) {
    if (s->problem->scorer != WOLD_SEASONAL_SCORER) return;
    wold_from_point(s->best.point, &s->start);
    wold_scout_init(&s->scout, s->problem, &s->start);
}

/* The kinds of start, in the order in which they are tried. */
static const struct {
    bool (*applies)(const wold_arima *model);
    void (*run)(wold_multistart *s);
    bool adds_roots; /* so it needs the screening, and would fill the lags that a list leaves out */
} STARTS[] = {
    {has_seasonal_pair, try_fixed_seasons, false},
    {has_rough_start, try_white_noise, false},
    {is_pure_ma, try_ma_roots, true},
    {has_real_pair, try_real_pairs, true},
    {has_complex_pair, try_complex_pairs, true},
    {has_spare_ma_root, try_lower_ar_order, true},
    {has_many_ma_roots, try_lower_ma_order, true},
    {has_many_roots, try_shrunk_roots, true},
};

void wold_try_further_starts(wold_multistart *s) {
    bool screened = false;
    for (int i = 0; i < LENGTH(STARTS); i++) {
        if (!STARTS[i].applies(&s->start)) continue;
        if (STARTS[i].adds_roots) {
            if (wold_has_listed_lags(&s->start)) continue;
            if (!screened) {
                screen(s);
                send_scout(s);
            }
            screened = true;
        }
        STARTS[i].run(s);
    }
}

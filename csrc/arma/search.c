/* Rival peaks of an ARMA likelihood differ in what they spend a nearly cancelling pair of AR and MA
 * roots on. So after a first climb, fit the model that lacks such a pair, give it a pair for each
 * feature of the spectrum that could use one, and climb from there.
 *
 * The radii below are not delicate. Each start is here because it alone found the highest peak in
 * some fits of real series; docs/benchmarks.md has their record together. */
#include "search.h"

#include <math.h>

#include "climb.h"
#include "coordinates.h"
#include "features.h"
#include "hannan_rissanen.h"
#include "misfit.h"
#include "polynomial.h"

/* Climbs end when this little log-likelihood is left to gain. The winner's is continued. */
static const double TOLERANCE = 1e-4, REDUCED_TOLERANCE = 0.03;

/* Shorter series try every start: it costs little, and their periodograms prove little. */
enum { SHORTEST_SCREENED = 2000 };
enum { LONGEST_QUICK_MEMORY = 400 }; /* past it, a Fourier transform is the cheaper screen */

/* Enough for an MA root up to about 0.45. One pass for all is cheaper than two for a part each. */
enum { USUAL_LAGS = 48 };

typedef struct {
    wold_problem *problem;
    wold_climber climber;
    wold_descent best, trial;
    wold_arima start;   /* of the next climb */
    wold_arima reduced; /* the best model without one real or one complex pair */
    wold_residual_spectrum spectrum;
    /* Whether the first fit left white residuals, and how much their features could still gain. */
    bool white;
    wold_misfit misfit;
} search;

static void climb_from_start(search *s) {
    if (wold_climb(&s->climber, &s->trial, &s->start, TOLERANCE, s->best.value) < s->best.value) {
        wold_descent beaten = s->best;
        s->best = s->trial, s->trial = beaten;
    }
}

/* Returns how much log-likelihood is lost with the orders lowered. */
static double fit_reduced(search *s, int ar_by, int ma_by) {
    s->reduced.regular.p = s->start.regular.p - ar_by,
    s->reduced.regular.q = s->start.regular.q - ma_by;
    wold_series *series = &s->problem->series;
    if (series->workspace->stopped || !wold_hannan_rissanen(series, &s->reduced)) return NAN;
    wold_from_point(s->best.point, &s->start);
    wold_copy_arma(&s->reduced.seasonal, &s->start.seasonal);
    return wold_climb(&s->climber, &s->trial, &s->reduced, REDUCED_TOLERANCE, INFINITY) -
           s->best.value;
}

/* Climbs from the reduced model times the factors that make up its orders. */
static void try_factors(search *s, const double *ar, const double *ma) {
    const wold_arma *start = &s->start.regular, *reduced = &s->reduced.regular;
    wold_copy_arma(&s->start.seasonal, &s->reduced.seasonal);
    wold_copy_arma(&(wold_arma){.ar = start->ar, .ma = start->ma}, reduced);
    wold_multiply_polynomial(start->ar, reduced->p, ar, start->p - reduced->p, WOLD_AR);
    wold_multiply_polynomial(start->ma, reduced->q, ma, start->q - reduced->q, WOLD_MA);
    climb_from_start(s);
}

/* `ar` and `ma` are inverse roots, or their radii. The larger makes the pair a peak or a trough. */
static void try_real_pair(search *s, double ar, double ma) { try_factors(s, &ar, (double[]){-ma}); }

static void try_complex_pair(search *s, double angle, double ar, double ma) {
    double twice_cosine = 2 * cos(angle);
    try_factors(s, (double[]){twice_cosine * ar, -ar * ar},
                (double[]){-twice_cosine * ma, ma * ma});
}

/* The real pair whose spectrum has about the band's width and level. */
static void try_band(search *s, const wold_band *band, double sign) {
    double level = fmax(band->level, 0.01), corner = 0.6 * band->width;
    try_real_pair(s, sign * exp(-corner / sqrt(fmax(level, 1))),
                  sign * exp(-corner * sqrt(fmin(level, 1))));
}

/* With white residuals, another use of a pair wins only if it gains what the present use does. The
 * margins allow for a pair's fitting a feature, above all a trough, better than a flat band does.
 */
static void try_real_pairs(search *s) {
    double lost = fit_reduced(s, 1, 1);
    /* Roots that explain most of the variance are no nearly cancelling pair. */
    if (isnan(lost) || lost > 0.5 * (double)s->problem->nobs) return;
    if (s->white) {
        for (int side = 0; side < 2; side++) {
            const wold_band *band = &s->misfit.ends[side];
            if (lost < (band->level < 1 ? 3.5 : 1.5) * band->gain + 0.5)
                try_band(s, band, side ? -1 : 1);
        }
        if (lost > 3) return;
    }
    try_real_pair(s, 0.9, 0.7);
    try_real_pair(s, -0.97, -0.96);
    try_real_pair(s, 0.97, 0.96);
    if (s->start.regular.p > 1 && s->start.regular.q > 1) return; /* complex pairs reach the rest */
    try_real_pair(s, 0.97, 0.995);
    try_real_pair(s, -0.97, -0.995);
}

static void try_complex_pairs(search *s) {
    enum { PEAKS = 3 };
    double lost = fit_reduced(s, 2, 2);
    if (isnan(lost) || (s->white && lost > s->misfit.gain + 6)) return;
    if (!wold_transform_residuals(s->problem, &s->reduced, &s->spectrum)) return;
    double broad = wold_find_trough(&s->spectrum, 0.03);
    double narrow = wold_find_trough(&s->spectrum, 0.006);
    for (int peak = 0; peak < PEAKS; peak++) {
        try_complex_pair(s, wold_take_peak(&s->spectrum), 0.998, 0.985);
    }
    try_complex_pair(s, broad, 0.9, 0.98);
    try_complex_pair(s, narrow, 0.97, 0.997);
}

/* A pure moving average has no pairs; its rival peaks have a root near 1 or -1, or lie next to a
 * smaller model. */
static void try_ma_roots(search *s) {
    if (s->white || isnan(fit_reduced(s, 0, 1))) return;
    for (int root = -1; root <= 1; root++) try_factors(s, NULL, (double[]){0.9 * root});
    if (s->start.regular.q == 1) return;
    for (int k = 0; k < s->start.regular.q; k++) s->start.regular.ma[k] = 0;
    climb_from_start(s);
}

/* A needless AR root can pair up with one of two MA roots and draw it to the unit circle. */
static void try_lower_ar_order(search *s) {
    const wold_arma *best = &s->start.regular;
    wold_from_point(s->best.point, &s->start);
    if (s->white || wold_roots_beyond(best->ma, best->q, WOLD_MA, 1.01)) return;
    if (!isnan(fit_reduced(s, 1, 0))) try_factors(s, (double[]){0}, NULL);
}

static void screen(search *s) {
    wold_series *series = &s->problem->series;
    const wold_arma *first = &s->start.regular;
    if (!s->problem->plain || series->n < SHORTEST_SCREENED) return;
    const int64_t memory = wold_likelihood_lags(&s->problem->likelihood);
    const bool real_pairs_alone = first->p < 2 || first->q < 2;
    if (real_pairs_alone && memory < LONGEST_QUICK_MEMORY) {
        if (!wold_measure_ends(series, first, memory, &s->misfit)) return;
    } else {
        if (!wold_whiten(series, first, &s->spectrum)) return;
        s->misfit = wold_measure_misfit(&s->spectrum);
    }
    /* The last scores are from next to the first peak. A periodogram that disagrees with them leaks
     * from the ends of the series, and hides features. */
    bool leaks = s->misfit.mean > 1.01 * s->problem->likelihood.scores.squares[0];
    /* The best of n bands gains about log n by chance. */
    s->white = !leaks && s->misfit.gain < log((double)series->n) + 6;
}

/* A season that hardly changes takes a seasonal MA root near 1, beside an AR one if there is one.
 */
static void try_fixed_season(search *s) {
    const wold_arma *seasonal = &s->start.seasonal;
    wold_from_point(s->best.point, &s->start);
    for (int k = 0; k < seasonal->p; k++) seasonal->ar[k] = k == 0 ? 0.99 : 0;
    for (int k = 0; k < seasonal->q; k++) seasonal->ma[k] = k == 0 ? -0.9 : 0;
    climb_from_start(s);
}

bool wold_search(wold_problem *problem, bool quick, bool whittle, const wold_arima *model) {
    const int p = model->regular.p, q = model->regular.q, dimension = wold_dimension(model);
    if (dimension == 0) return true;
    wold_workspace *workspace = problem->series.workspace;
    wold_arena *arena = &workspace->arena;
    search s = {problem, .start = *model, .reduced = wold_arima_like(model, arena)};
    wold_climber_init(&s.climber, problem, model, whittle);
    s.climber.known = &s.best;
    wold_descent_init(&s.best, dimension, arena);
    wold_descent_init(&s.trial, dimension, arena);
    if (problem->plain && q > 0 && !wold_series_need_lags(&problem->series, USUAL_LAGS))
        return false;
    if (arena->failed || !wold_hannan_rissanen(&problem->series, &s.start)) return false;

    wold_climb(&s.climber, &s.best, &s.start, TOLERANCE, INFINITY);
    if (quick || workspace->stopped) return wold_finish_climb(&s.climber, &s.best, model);
    if (model->seasonal.p > 0 && model->seasonal.q > 0) try_fixed_season(&s);
    /* Hannan-Rissanen is rough with seasons or listed lags, so start from white noise too. */
    const bool listed = model->ar_free || model->ma_free;
    if (listed || (p > 0 && model->seasonal.p + model->seasonal.q > 0)) {
        wold_clear_lags(&s.start);
        climb_from_start(&s);
    }
    if (q > 0 && !listed) { /* a product of factors would fill the lags left out */
        screen(&s);
        if (p == 0) try_ma_roots(&s);
        if (p > 0) try_real_pairs(&s);
        if (p > 1 && q > 1) try_complex_pairs(&s);
        if (p > 0 && q > 1) try_lower_ar_order(&s);
    }
    return wold_finish_climb(&s.climber, &s.best, model);
}

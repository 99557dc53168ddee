/* Hyndman and Khandakar's stepwise choice of orders, on the exact likelihood. All candidates share
 * one prepared series, and each starts from the best model so far. */
#include "stepwise.h"

#include <math.h>
#include <string.h>

#include "arma/search/coordinates.h"
#include "arma/search/guided.h"
#include "arma/search/hannan_rissanen.h"
#include "arma/search/local_search.h"
#include "arma/search/tuning.h"

/* The penalty for each coefficient of a model that is too large for the series. */
static const double LAST_RESORT = 1e9;

/* The values, beyond twice the AR degree, on which the Kalman filter is tried. */
enum { FILTER_TRIAL_VALUES = 50 };

/* Fresh starts cost little up to this length, and larger models forecast better only beyond it. */
enum { LONGEST_SHORT_SERIES = 300 };

/* The start for a series that returns to its trend within a few steps. */
static const double UNDOING_AR = 0.6, UNDOING_MA = -0.9;

enum { AR, MA };

typedef struct {
    int lags[1 + WOLD_MAX_SEASONS][2]; /* the AR and MA orders of each factor */
    int mean;
} orders;

typedef struct {
    wold_problem *problem;
    wold_criterion criterion;
    double least_radius;
    orders least, most, chosen, tried[MOST_CANDIDATES];
    int count;
    wold_local_search local;
    wold_descent best, trial;
    wold_arima winner, candidate;
    double score; /* the winner's: half its criterion, up to a constant */
} selection;

static double half_penalty(const selection *s, orders o) {
    double k = o.mean + s->winner.regressors + 1;
    for (int f = 0; f < wold_factor_count(&s->winner); f++) k += o.lags[f][AR] + o.lags[f][MA];
    double n = (double)s->problem->nobs;
    if (n <= k + 1) return LAST_RESORT * k;
    return s->criterion == WOLD_BIC   ? k * log(n) / 2
           : s->criterion == WOLD_AIC ? k
                                      : k * n / (n - k - 1);
}

static bool is_new(selection *s, orders o) {
    if (o.mean < s->least.mean || o.mean > s->most.mean) return false;
    for (int f = 0; f < wold_factor_count(&s->winner); f++) {
        for (int side = AR; side <= MA; side++) {
            if (o.lags[f][side] < 0 || o.lags[f][side] > s->most.lags[f][side]) return false;
        }
    }
    for (int i = 0; i < s->count; i++) {
        if (memcmp(&s->tried[i], &o, sizeof o) == 0) return false;
    }
    if (s->count == MOST_CANDIDATES) return false;
    s->tried[s->count++] = o;
    return true;
}

static void set_orders(wold_arima *model, orders o) {
    for (int f = 0; f < wold_factor_count(model); f++) {
        wold_arma *arma = f == 0 ? &model->regular : &model->seasons[f - 1].arma;
        arma->p = o.lags[f][AR];
        arma->q = o.lags[f][MA];
    }
}

/* Cuts or extends the winner's partial autocorrelations, so all roots stay outside the circle. */
static void start_from_winner(selection *s, orders o) {
    set_orders(&s->candidate, o);
    const double *angle = s->best.point;
    double *point = s->trial.point;
    for (int f = 0; f < wold_factor_count(&s->winner); f++) {
        for (int side = AR; side <= MA; side++) {
            const int known = s->chosen.lags[f][side];
            for (int k = 0; k < o.lags[f][side]; k++) *point++ = k < known ? angle[k] : 0;
            angle += known;
        }
    }
    wold_from_point(s->trial.point, &s->candidate);
}

/* End states come from the Kalman filter, which with several AR roots near the unit circle runs out
 * of digits long before the other paths do. It loses them at its start, so a short run shows it. */
static bool filter_keeps_digits(const wold_problem *problem, const wold_arima *model) {
    wold_workspace *workspace = problem->series.workspace;
    const bool plain = problem->exact_scorer == WOLD_PLAIN_SCORER && wold_is_plain(model);
    if (plain || wold_ar_degree(model) == 0) return true;
    const int64_t start = 2 * (int64_t)wold_ar_degree(model) + FILTER_TRIAL_VALUES;
    const wold_columns columns = {1, (const double *[]){problem->series.x}, (double[]){0},
                                  start < problem->series.n ? start : problem->series.n};
    wold_kalman kalman;
    wold_scores scores;
    if (!wold_scores_init(&scores, WOLD_MAX_LANES, &workspace->arena) ||
        !wold_kalman_init(&kalman, workspace, model, WOLD_MAX_LANES, 0, columns, false, NULL))
        return false;
    wold_kalman_run(&kalman, model, &(wold_kalman_outputs){0}, &scores);
    return !wold_is_cut_short(workspace) && isfinite(scores.log_det[0]) &&
           scores.error[0] < LARGEST_ERROR_PER_VALUE * (double)problem->nobs;
}

/* An MA root at 1 after a seasonal difference means a fixed season, which forecasts well. The
 * likelihood is flat there, so holding the root off the circle costs next to nothing. */
static void hold_fixed_seasons(wold_arima *model) {
    for (int i = 0; i < model->season_count; i++) {
        const wold_seasonal_factor *season = &model->seasons[i];
        if (season->D > 0) wold_push_out_ma_roots(season->arma.ma, season->arma.q, HELD_RADIUS);
    }
}

/* Several roots just outside the limit can still leave too few digits to tell models apart. */
static bool is_sound(const selection *s, const wold_descent *descent, const wold_arima *model) {
    return wold_all_roots_beyond(model, s->least_radius) &&
           descent->error < LARGEST_SELECTED_ERROR_PER_VALUE * (double)s->problem->nobs &&
           filter_keeps_digits(s->problem, model);
}

/* Searches from the candidate's coefficients. Returns whether it is the new winner. */
static bool challenge(selection *s, orders o) {
    const double penalty = half_penalty(s, o);
    if (s->problem->series.workspace->stopped || (penalty >= LAST_RESORT && s->count > 1))
        return false;
    wold_problem_fit_mean(s->problem, o.mean);
    wold_arima *candidate = &s->candidate;
    double score = penalty + wold_search_locally(&s->local, &s->trial, candidate,
                                                 SELECTION_TOLERANCE, s->score - penalty);
    hold_fixed_seasons(candidate);
    /* Where a rough search stops must not decide on which side of the limit a root lies. */
    if (score < s->score && is_sound(s, &s->trial, candidate) &&
        !wold_all_roots_beyond(candidate, DOUBTFUL_RADIUS)) {
        score -=
            wold_resume_search(&s->local, &s->trial, candidate, DOUBTFUL_TOLERANCE, MOST_STEPS);
        hold_fixed_seasons(candidate);
    }
    if (s->count > 1 && !(score < s->score && is_sound(s, &s->trial, candidate))) return false;

    wold_swap_descents(&s->best, &s->trial);
    s->score = score;
    s->chosen = o;
    wold_copy_lags(&s->winner, candidate);
    return true;
}

static bool try_afresh(selection *s, orders o) {
    if (!is_new(s, o)) return false;
    set_orders(&s->candidate, o);
    return wold_hannan_rissanen(&s->problem->series, &s->candidate) && challenge(s, o);
}

static bool try_from_winner(selection *s, orders o) {
    if (!is_new(s, o)) return false;
    start_from_winner(s, o);
    return challenge(s, o);
}

static bool try_neighbours(selection *s) {
    static const int steps[][2] = {{-1, 0},  {0, -1}, {1, 0},  {0, 1},
                                   {-1, -1}, {-1, 1}, {1, -1}, {1, 1}};
    for (int f = s->winner.season_count; f >= 0; f--) {
        for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
            orders o = s->chosen;
            o.lags[f][AR] += steps[i][AR];
            o.lags[f][MA] += steps[i][MA];
            if (try_from_winner(s, o)) return true;
        }
    }
    orders o = s->chosen;
    o.mean = !o.mean;
    return try_from_winner(s, o);
}

static int at_most(int limit, int64_t value) { return value < limit ? (int)value : limit; }

/* The regular orders p and q and, for every season, P and Q, as far as they are allowed. */
static orders allowed(const selection *s, int p, int q, int P, int Q) {
    orders o = {.mean = s->most.mean};
    for (int f = 0; f < wold_factor_count(&s->winner); f++) {
        o.lags[f][AR] = at_most(s->most.lags[f][AR], f == 0 ? p : P);
        o.lags[f][MA] = at_most(s->most.lags[f][MA], f == 0 ? q : Q);
    }
    return o;
}

/* As in R: three values for each lag, and no regular lag as long as a period. Likewise no lag of
 * one season is as long as the period of a longer one. Unlike in R, two cycles bear one lag. */
static orders largest_orders(const wold_arima *model, int64_t length) {
    orders most = {0};
    for (int f = 0; f < wold_factor_count(model); f++) {
        const int64_t cycles = length / wold_factor_period(model, f);
        const int64_t room = f > 0 && cycles == 2 ? 1 : cycles / 3;
        most.lags[f][AR] = at_most(wold_factor(model, f).p, room);
        most.lags[f][MA] = at_most(wold_factor(model, f).q, room);
    }
    for (int f = 0; f < wold_factor_count(model); f++) {
        for (int longer = 1; longer < wold_factor_count(model); longer++) {
            const int below =
                (wold_factor_period(model, longer) - 1) / wold_factor_period(model, f);
            for (int side = AR; side <= MA && below > 0; side++) {
                if (most.lags[longer][side] > 0)
                    most.lags[f][side] = at_most(most.lags[f][side], below);
            }
        }
    }
    return most;
}

/* All candidates are compared on one guide, which a generous model makes. */
static void make_guide(selection *s) {
    set_orders(&s->candidate, allowed(s, 2, 2, 1, 1));
    wold_problem_fit_mean(s->problem, s->most.mean);
    if (!wold_hannan_rissanen(&s->problem->series, &s->candidate)) return;
    wold_search_locally(&s->local, &s->trial, &s->candidate, SELECTION_TOLERANCE, INFINITY);
    wold_settle_guide(&s->local, &s->trial, &s->candidate);
}

/* Steps from the winner seldom reach a model in which an MA root nearly undoes a difference, since
 * its peak is far from the winner's. So those get a start of their own. */
static bool try_undoing_difference(selection *s) {
    if (s->winner.d == 0 || s->most.lags[0][MA] == 0) return false;
    bool improved = false;
    for (int p = 1; p <= at_most(2, s->most.lags[0][AR]); p++) {
        orders o = s->chosen;
        o.lags[0][AR] = p;
        o.lags[0][MA] = 1;
        start_from_winner(s, o);
        for (int k = 0; k < p; k++) s->candidate.regular.ar[k] = k == 0 ? UNDOING_AR : 0;
        s->candidate.regular.ma[0] = UNDOING_MA;
        if (challenge(s, o)) improved = true;
    }
    return improved;
}

/* A long series can gain from a pair of complex MA roots where a single one adds nothing. */
static bool try_two_more_ma_lags(selection *s) {
    orders o = s->chosen;
    o.lags[0][MA] += 2;
    return try_from_winner(s, o);
}

static void step_through_orders(selection *s) {
    if (wold_is_guided(s->problem)) make_guide(s);
    try_afresh(s, (orders){.mean = s->least.mean}); /* always has a forecast */
    try_afresh(s, allowed(s, 0, 0, 0, 0));
    try_afresh(s, allowed(s, 2, 2, 1, 1));
    try_afresh(s, allowed(s, 1, 0, 1, 0));
    try_afresh(s, allowed(s, 0, 1, 0, 1));
    while (try_neighbours(s)) continue;
    const bool is_long = s->problem->series.n > LONGEST_SHORT_SERIES;
    if (!(is_long ? try_two_more_ma_lags(s) : try_undoing_difference(s))) return;
    while (try_neighbours(s)) continue;
}

void wold_limit_orders(wold_arima *model, int64_t length) {
    set_orders(model, largest_orders(model, length));
}

bool wold_choose_orders(wold_problem *problem, wold_criterion criterion, wold_mean_rule mean,
                        double least_radius, wold_arima *model, int *has_mean) {
    wold_workspace *workspace = problem->series.workspace;
    selection s = {problem, criterion, least_radius, .least.mean = mean == WOLD_MEAN_REQUIRED,
                   .most.mean = mean != WOLD_MEAN_EXCLUDED};
    *has_mean = s.least.mean;
    if (problem->constant) {
        set_orders(model, (orders){0});
        return true;
    }
    for (int f = 0; f < wold_factor_count(model); f++) {
        s.most.lags[f][AR] = wold_factor(model, f).p;
        s.most.lags[f][MA] = wold_factor(model, f).q;
    }
    s.winner = wold_arima_like(model, &workspace->arena);
    s.candidate = wold_arima_like(model, &workspace->arena);
    wold_local_search_init(&s.local, problem, model, false);
    wold_descent_init(&s.best, wold_dimension(model), &workspace->arena);
    wold_descent_init(&s.trial, wold_dimension(model), &workspace->arena);
    if (wold_is_cut_short(workspace)) return false;
    step_through_orders(&s);
    if (wold_is_cut_short(workspace)) return false;

    wold_copy_lags(model, &s.winner);
    *has_mean = s.chosen.mean;
    wold_problem_fit_mean(problem, s.chosen.mean);
    const bool converged = wold_finish_search(&s.local, &s.best, model);
    hold_fixed_seasons(model);
    if (is_sound(&s, &s.best, model)) return converged;
    /* The last digits can lead up a ridge to the unit circle; stop short of that. */
    wold_copy_lags(model, &s.winner);
    return true;
}

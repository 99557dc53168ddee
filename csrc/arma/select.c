/* Hyndman and Khandakar's stepwise choice of orders, on the exact likelihood. All candidates share
 * one prepared series, and each starts from the best model so far. */
#include <math.h>
#include <string.h>

#include "differences.h"
#include "fit.h"
#include "search/coordinates.h"
#include "search/guided.h"
#include "search/hannan_rissanen.h"
#include "search/local_search.h"
#include "search/tuning.h"

/* The penalty for each coefficient of a model that is too large for the series. */
static const double LAST_RESORT = 1e9;

enum { AR, MA };

typedef struct {
    int lags[1 + WOLD_MAX_SEASONS][2]; /* the AR and MA orders of each factor */
    int mean;
} orders;

typedef struct {
    wold_problem *problem;
    wold_criterion criterion;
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

/* Cuts or extends the winner's partial autocorrelations, which keeps every root outside the circle.
 */
static void start_from_winner(selection *s, orders o) {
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

/* Several roots just outside the limit can still leave too few digits to tell models apart. */
static bool is_sound(const selection *s, const wold_descent *descent, const wold_arima *model) {
    return wold_all_roots_beyond(model, LEAST_SELECTED_RADIUS) &&
           descent->error < LARGEST_SELECTED_ERROR_PER_VALUE * (double)s->problem->nobs;
}

/* Returns whether this is the new winner. */
static bool try_orders(selection *s, orders o, bool afresh) {
    wold_arima *candidate = &s->candidate;
    if (s->problem->series.workspace->stopped || !is_new(s, o)) return false;
    const double penalty = half_penalty(s, o);
    if (penalty >= LAST_RESORT && s->count > 1) return false;
    set_orders(candidate, o);
    if (!afresh) start_from_winner(s, o);
    else if (!wold_hannan_rissanen(&s->problem->series, candidate)) return false;
    wold_problem_fit_mean(s->problem, o.mean);
    double score = penalty + wold_search_locally(&s->local, &s->trial, candidate,
                                                 SELECTION_TOLERANCE, s->score - penalty);
    /* Where a rough search stops must not decide on which side of the limit a root lies. */
    if (score < s->score && is_sound(s, &s->trial, candidate) &&
        !wold_all_roots_beyond(candidate, DOUBTFUL_RADIUS))
        score -=
            wold_resume_search(&s->local, &s->trial, candidate, DOUBTFUL_TOLERANCE, MOST_STEPS);
    if (s->count > 1 && !(score < s->score && is_sound(s, &s->trial, candidate))) return false;

    wold_swap_descents(&s->best, &s->trial);
    s->score = score;
    s->chosen = o;
    wold_copy_lags(&s->winner, candidate);
    return true;
}

static bool try_neighbours(selection *s) {
    static const int steps[][2] = {{-1, 0},  {0, -1}, {1, 0},  {0, 1},
                                   {-1, -1}, {-1, 1}, {1, -1}, {1, 1}};
    for (int f = s->winner.season_count; f >= 0; f--) {
        for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
            orders o = s->chosen;
            o.lags[f][AR] += steps[i][AR];
            o.lags[f][MA] += steps[i][MA];
            if (try_orders(s, o, false)) return true;
        }
    }
    orders o = s->chosen;
    o.mean = !o.mean;
    return try_orders(s, o, false);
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
 * one season is as long as the period of a longer one. */
static orders largest_orders(const wold_arima *model, int64_t length) {
    orders most = {0};
    for (int f = 0; f < wold_factor_count(model); f++) {
        const int64_t room = length / 3 / wold_factor_period(model, f);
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

static void step_through_orders(selection *s) {
    if (wold_is_guided(s->problem)) make_guide(s);
    try_orders(s, (orders){.mean = s->least.mean}, true); /* always has a forecast */
    try_orders(s, allowed(s, 0, 0, 0, 0), true);
    try_orders(s, allowed(s, 2, 2, 1, 1), true);
    try_orders(s, allowed(s, 1, 0, 1, 0), true);
    try_orders(s, allowed(s, 0, 1, 0, 1), true);
    while (try_neighbours(s)) continue;
}

/* Prepares the problem. A mean far from 0 is not in question, and must come out for precision. */
static wold_status prepare(selection *s, wold_workspace *workspace, wold_data data,
                           const wold_arima *model) {
    wold_problem *problem = s->problem;
    s->most.mean = wold_difference_count(model) < 2;
    s->least.mean = false;
    bool exact_with_mean = false;
    if (s->most.mean && model->regressors > 0) { /* they may hold a constant or a trend already */
        s->most.mean = wold_problem_init(problem, workspace, data, model, true,
                                         model->regressors + 2) == WOLD_OK;
        exact_with_mean = s->most.mean && problem->constant;
    }
    wold_status status =
        wold_problem_init(problem, workspace, data, model, false, model->regressors + 1);
    if (status != WOLD_OK || !s->most.mean || problem->nobs < model->regressors + 2) return status;
    const wold_series *series = &problem->series;
    double n = (double)series->n;
    double sum = wold_kernels()->survey(series->x, series->n).sum;
    s->least.mean =
        (exact_with_mean && !problem->constant) ||
        sum * sum > CERTAIN_MEAN_SHARE * n * wold_kernels()->dot(series->x, series->x, series->n);
    return s->least.mean ? wold_problem_init(problem, workspace, data, model, true, 1) : status;
}

/* Chooses the differences, and takes back any that would remove a regressor or lack a start. */
static wold_status prepare_any(selection *s, wold_workspace *workspace, wold_data data,
                               wold_arima *model, int *culprit) {
    const wold_arima given = *model;
    for (;;) {
        wold_status status = wold_choose_differences(workspace, data, model, culprit);
        if (status != WOLD_OK) return status;
        status = prepare(s, workspace, data, model);
        *culprit = s->problem->columns.culprit;
        if (status != WOLD_COLLINEAR && status != WOLD_MISSING) return status;
        bool taken_back = false;
        for (int i = 0; i < model->season_count; i++) {
            if (given.seasons[i].D >= 0 || model->seasons[i].D == 0) continue;
            model->seasons[i].D = 0;
            taken_back = true;
        }
        if (taken_back) model->d = given.d;
        else if (given.d < 0 && model->d > 0) model->d--;
        else return status;
    }
}

wold_status wold_arima_select(wold_workspace *workspace, wold_data data, wold_criterion criterion,
                              wold_arima *model, int *has_mean, wold_fit *fit) {
    wold_problem problem = {0};
    selection s = {&problem, criterion};
    int64_t first, end;
    wold_trim(data.values, data.length, &first, &end);
    fit->span = (wold_span){0, end - 1};
    fit->culprit = -1;
    wold_clear_lags(model);
    s.most = largest_orders(model, end - first);
    set_orders(model, s.most);
    wold_status status = prepare_any(&s, workspace, data, model, &fit->culprit);
    fit->span.nobs = problem.nobs;
    if (status != WOLD_OK) return status;

    wold_arena *arena = &workspace->arena;
    s.winner = wold_arima_like(model, arena);
    s.candidate = wold_arima_like(model, arena);
    wold_local_search_init(&s.local, &problem, model, false);
    wold_descent_init(&s.best, wold_dimension(model), arena);
    wold_descent_init(&s.trial, wold_dimension(model), arena);
    if (arena->failed) return WOLD_NO_MEMORY;
    bool converged = true;
    if (problem.constant) {
        set_orders(model, (orders){0});
        *has_mean = s.least.mean;
    } else {
        step_through_orders(&s);
        if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);
        wold_copy_lags(model, &s.winner);
        *has_mean = s.chosen.mean;
        wold_problem_fit_mean(&problem, s.chosen.mean);
        converged = wold_finish_search(&s.local, &s.best, model);
        /* The last digits can lead up a ridge to the unit circle; stop short of that. */
        if (!is_sound(&s, &s.best, model)) {
            wold_copy_lags(model, &s.winner);
            converged = true;
        }
    }
    return wold_complete_fit(&problem, *has_mean, converged, model, fit);
}

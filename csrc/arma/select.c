/* Hyndman and Khandakar's stepwise choice of orders, on the exact likelihood. All candidates share
 * one prepared series, and each starts from the best model so far. */
#include <math.h>
#include <string.h>

#include "base/algebra.h"
#include "differences.h"
#include "fit.h"
#include "search/coordinates.h"
#include "search/hannan_rissanen.h"
#include "search/local_search.h"
#include "search/tuning.h"

/* The penalty for each coefficient of a model that is too large for the series. */
static const double LAST_RESORT = 1e9;

typedef struct {
    int p, q, P, Q;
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
    double k = o.p + o.q + o.P + o.Q + o.mean + s->winner.regressors + 1;
    double n = (double)s->problem->nobs;
    if (n <= k + 1) return LAST_RESORT * k;
    return s->criterion == WOLD_BIC   ? k * log(n) / 2
           : s->criterion == WOLD_AIC ? k
                                      : k * n / (n - k - 1);
}

static bool is_new(selection *s, orders o) {
    if (o.p < 0 || o.q < 0 || o.P < 0 || o.Q < 0 || o.mean < s->least.mean || o.p > s->most.p ||
        o.q > s->most.q || o.P > s->most.P || o.Q > s->most.Q || o.mean > s->most.mean)
        return false;
    for (int i = 0; i < s->count; i++) {
        if (memcmp(&s->tried[i], &o, sizeof o) == 0) return false;
    }
    if (s->count == MOST_CANDIDATES) return false;
    s->tried[s->count++] = o;
    return true;
}

/* Cuts or extends the winner's partial autocorrelations, which keeps every root outside the circle.
 */
static void start_from_winner(selection *s, orders o) {
    const int from[] = {s->chosen.p, s->chosen.q, s->chosen.P, s->chosen.Q};
    const int to[] = {o.p, o.q, o.P, o.Q};
    const double *angle = s->best.point;
    double *point = s->trial.point;
    for (int which = 0; which < 4; which++) {
        for (int k = 0; k < to[which]; k++) *point++ = k < from[which] ? angle[k] : 0;
        angle += from[which];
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
    candidate->regular.p = o.p;
    candidate->regular.q = o.q;
    candidate->seasonal.p = o.P;
    candidate->seasonal.q = o.Q;
    if (!afresh) start_from_winner(s, o);
    else if (!wold_hannan_rissanen(&s->problem->series, candidate)) return false;
    wold_problem_fit_mean(s->problem, o.mean);
    double score = penalty + wold_search_locally(&s->local, &s->trial, candidate,
                                                 SELECTION_TOLERANCE, s->score - penalty);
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
    for (int i = 0; i < 16; i++) {
        orders o = s->chosen;
        if (i < 8) {
            o.P += steps[i][0];
            o.Q += steps[i][1];
        } else {
            o.p += steps[i - 8][0];
            o.q += steps[i - 8][1];
        }
        if (try_orders(s, o, false)) return true;
    }
    orders o = s->chosen;
    o.mean = !o.mean;
    return try_orders(s, o, false);
}

static int at_most(int limit, int64_t value) { return value < limit ? (int)value : limit; }

static void step_through_orders(selection *s) {
    const orders most = s->most;
    const int p = at_most(most.p, 1);
    const int q = at_most(most.q, 1);
    const int P = at_most(most.P, 1);
    const int Q = at_most(most.Q, 1);
    try_orders(s, (orders){.mean = s->least.mean}, true); /* always has a forecast */
    try_orders(s, (orders){.mean = most.mean}, true);
    try_orders(s, (orders){at_most(most.p, 2), at_most(most.q, 2), P, Q, most.mean}, true);
    try_orders(s, (orders){p, 0, P, 0, most.mean}, true);
    try_orders(s, (orders){0, q, 0, Q, most.mean}, true);
    while (try_neighbours(s)) continue;
}

/* Prepares the problem. A mean far from 0 is not in question, and must come out for precision. */
static wold_status prepare(selection *s, wold_workspace *workspace, wold_data data,
                           const wold_arima *model) {
    wold_problem *problem = s->problem;
    s->most.mean = model->d + model->D < 2;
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
    s->least.mean = (exact_with_mean && !problem->constant) ||
                    sum * sum > CERTAIN_MEAN_SHARE * n * wold_dot(series->x, series->x, series->n);
    return s->least.mean ? wold_problem_init(problem, workspace, data, model, true, 1) : status;
}

/* Chooses the differences, and takes back any that would remove a regressor or lack a start. */
static wold_status prepare_any(selection *s, wold_workspace *workspace, wold_data data,
                               wold_arima *model, int *culprit) {
    const int given_d = model->d, given_D = model->D;
    for (;;) {
        wold_status status = wold_choose_differences(workspace, data, model, culprit);
        if (status != WOLD_OK) return status;
        status = prepare(s, workspace, data, model);
        *culprit = s->problem->culprit;
        if (status != WOLD_COLLINEAR && status != WOLD_MISSING) return status;
        if (given_D < 0 && model->D > 0) {
            model->D = 0;
            model->d = given_d;
        } else if (given_d < 0 && model->d > 0) model->d--;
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
    /* As in R: three values for each lag, and no regular lag as long as the period. */
    wold_arma *regular = &model->regular, *seasonal = &model->seasonal;
    const int64_t third = (end - first) / 3;
    seasonal->p = at_most(seasonal->p, third / model->period);
    seasonal->q = at_most(seasonal->q, third / model->period);
    regular->p = at_most(regular->p, seasonal->p ? at_most(model->period - 1, third) : third);
    regular->q = at_most(regular->q, seasonal->q ? at_most(model->period - 1, third) : third);
    s.most = (orders){regular->p, regular->q, seasonal->p, seasonal->q};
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
        regular->p = regular->q = seasonal->p = seasonal->q = 0;
        *has_mean = s.least.mean;
    } else {
        step_through_orders(&s);
        if (wold_is_cut_short(workspace)) return wold_why_cut_short(workspace);
        wold_copy_lags(model, &s.winner);
        *has_mean = s.chosen.mean;
        wold_problem_fit_mean(&problem, s.chosen.mean);
        converged = wold_polish(&s.local, &s.best, model);
        /* The last digits can lead up a ridge to the unit circle; stop short of that. */
        if (!is_sound(&s, &s.best, model)) {
            wold_copy_lags(model, &s.winner);
            converged = true;
        }
    }
    return wold_complete_fit(&problem, *has_mean, converged, model, fit);
}

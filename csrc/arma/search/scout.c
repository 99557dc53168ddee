#include "scout.h"

#include "tuning.h"

bool wold_has_many_cycles(const wold_problem *problem, const wold_arima *best) {
    const int64_t n = problem->series.n;
    if (n < SHORTEST_SCOUTED) return false;
    for (int s = 0; s < best->season_count; s++) {
        if (n < (int64_t)FEWEST_SCOUTED_CYCLES * best->seasons[s].period) return false;
    }
    return true;
}

/* Runs theta(B) / phi(B) over x in place. */
static void colour(wold_workspace *workspace, const wold_arma *arma, double *x, int64_t n) {
    for (int64_t t = n - 1; t > 0; t--) {
        for (int k = 0; k < arma->q && k < t; k++) x[t] += arma->ma[k] * x[t - 1 - k];
    }
    wold_begin_flushing(workspace);
    for (int64_t t = 1; t < n; t++) {
        if (t % 256 == 0 && wold_report_work(workspace, 256.0 * (4 + arma->p + arma->q))) break;
        double sum = x[t];
        for (int k = t < arma->p ? (int)t - 1 : arma->p - 1; k >= 0; k--)
            sum += arma->ar[k] * x[t - 1 - k];
        x[t] = sum;
    }
    wold_end_flushing(workspace);
}

void wold_scout_init(wold_scout *scout, wold_problem *problem, const wold_arima *best) {
    if (problem->scorer != WOLD_SEASONAL_SCORER || best->regular.q > WOLD_MAX_FITTED_Q ||
        !wold_has_many_cycles(problem, best))
        return;
    wold_workspace *workspace = problem->series.workspace;
    wold_arena *arena = &workspace->arena;
    const int64_t n = problem->series.n;
    double *x = wold_take_padded(arena, n);
    double *variances = wold_take_doubles(arena, n);
    if (arena->failed || !wold_problem_residuals(problem, best, x, variances)) return;
    for (int64_t t = 0; t < n; t++) {
        if (variances[t] != 1) x[t] /= sqrt(variances[t]);
    }
    colour(workspace, &best->regular, x, n);

    const wold_arima regular = {best->regular};
    const int dimension = regular.regular.p + regular.regular.q;
    wold_plain_problem_init(&scout->problem, workspace, x, n, &regular, problem->seasonal.fit_mean);
    wold_local_search_init(&scout->local, &scout->problem, &regular, false);
    wold_descent_init(&scout->best, dimension, arena);
    wold_descent_init(&scout->trial, dimension, arena);
    scout->start = wold_arima_like(&regular, arena);
    if (wold_is_cut_short(workspace)) return;
    wold_copy_lags(&scout->start, &regular);
    scout->local.known = &scout->best;
    scout->ready = isfinite(wold_search_locally(&scout->local, &scout->best, &scout->start,
                                                RANKING_TOLERANCE, INFINITY));
    /* Where the regular part alone wanders off, the seasons do matter to it. */
    scout->ready = scout->ready && scout->best.steps <= MOST_SCOUT_STEPS_HOME;
}

bool wold_is_promising(wold_scout *scout, const wold_arma *start) {
    if (!scout->ready) return true;
    const double margin = SCOUT_MARGIN + SCOUT_MARGIN_PER_VALUE * (double)scout->problem.nobs;
    wold_copy_arma(&scout->start.regular, start);
    const double value = wold_search_locally(&scout->local, &scout->trial, &scout->start,
                                             RANKING_TOLERANCE, scout->best.value + margin);
    return !scout->local.joined && !(value > scout->best.value + margin && isfinite(value));
}

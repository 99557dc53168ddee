#include "smoothing.h"

/* A solve is trusted if its sums lose no more than this factor to cancellation. */
static const double LARGEST_LOSS = 1e6;
/* What one step of the Kalman filter takes for each value of its state. */
static const double CYCLES_PER_STATE_VALUE = 3;

bool wold_smoother_init(wold_smoother *smoother, wold_workspace *workspace, const wold_arima *model,
                        int64_t n, int solves) {
    wold_arena *arena = &workspace->arena;
    const int64_t memory = wold_model_memory(model, n), size = wold_state_size(model);
    /* In processor cycles: the filter runs until it has settled, and no solve takes fewer than
     * these. */
    const double of_kalman =
                     CYCLES_PER_STATE_VALUE * (double)(memory < n ? memory : n) * (double)size,
                 least = 40.0 * (double)n * solves;
    if (n <= 2 * size || of_kalman < least || !wold_is_invertible(model)) return false;

    wold_products models;
    wold_products_init(&models, model, arena);
    wold_expanded_init(&smoother->polynomials, model, 1, arena);
    if (!wold_scores_init(&smoother->scores, WOLD_MAX_LANES, arena)) return false;
    wold_products_set_model(&models, model);
    wold_expand(&smoother->polynomials, 0, model, false);
    smoother->workspace = workspace;
    smoother->active = wold_find_active_factors(&models, n);
    wold_split split;
    return least + 2 * solves * wold_plan_cycles(&smoother->active, n, 1, &split) < of_kalman;
}

bool wold_solve_covariance(wold_smoother *smoother, double *w, int64_t n) {
    wold_workspace *workspace = smoother->workspace;
    wold_arena_reset(&workspace->brief);
    /* A Fourier plan and a solve each take several times the memory of a long series, so they take
     * turns. */
    if (n > WOLD_LONG_SERIES) {
        wold_arena_free(&workspace->fourier.memory);
        workspace->fourier = (wold_fourier){0};
    }
    const bool solved =
        wold_solve_columns(workspace, &smoother->active, 0, &w, 1, n, &smoother->scores);
    if (n > WOLD_LONG_SERIES) wold_arena_free(&workspace->brief);
    return solved && smoother->scores.squares[0] < LARGEST_LOSS &&
           smoother->scores.error[0] < LARGEST_LOSS * DBL_EPSILON * (double)n;
}

void wold_smooth_backwards(const wold_smoother *smoother, double *reversed, int64_t count) {
    const wold_sparse *ma = &smoother->polynomials.ma;
    for (int64_t t = count - 1; t > 0; t--) {
        if (t % 256 == 0 && wold_report_work(smoother->workspace, 256 * (4.0 + ma->count))) return;
        for (int k = 0; k < ma->count; k++) {
            if (ma->lags[k] <= t) reversed[t] += ma->values[k] * reversed[t - ma->lags[k]];
        }
    }
    wold_ar_recursion(smoother->workspace, &smoother->polynomials.ar, 1, 0, true, reversed, 0,
                      count);
}

void wold_reverse(double *x, int64_t n) {
    for (int64_t low = 0, high = n - 1; low < high; low++, high--) {
        const double held = x[low];
        x[low] = x[high];
        x[high] = held;
    }
}

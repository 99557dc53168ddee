/* The state at the end of a series, from which forecasts and updates go on. */
#include "state.h"

#include <math.h>
#include <string.h>

#include "apply.h"
#include "base/algebra.h"
#include "gap_state.h"

/* The generators are those of an infinite past, and the carry's covariance gives the factors. */
wold_status wold_plain_state(wold_plain *likelihood, const wold_arima *model, const double *values,
                             double mean, wold_state *state) {
    const wold_series *series = likelihood->series;
    wold_arena *arena = &series->workspace->arena;
    const int q = model->regular.q, tail = model->regular.p + model->d, size = state->size;
    wold_expanded polynomials;
    wold_expanded_init(&polynomials, model, 1, arena);
    double *v = wold_take_doubles(arena, tail + size + q + q * q);
    if (arena->failed) return WOLD_NO_MEMORY;
    double *carry = v + tail + size, *carry_cov = carry + q, *rows = state->rows;
    wold_expand(&polynomials, 0, model, true);

    /* Values older than the model's memory have no effect. */
    int64_t count = model->regular.p + wold_plain_decay_length(likelihood);
    wold_plain_innovations(
        likelihood, count < series->n ? count : series->n,
        &(wold_innovations_outputs){mean, .carry = carry, .carry_cov = carry_cov});
    memcpy(v, values + series->end - tail, (size_t)tail * sizeof *v);
    for (int j = 0; j < size; j++) v[tail + j] = j < q ? -carry[j] * series->scale : 0;
    wold_ar_recursion(series->workspace, &polynomials.integrated_ar, 1,
                      wold_intercept(&polynomials, model), true, v, tail, tail + size);

    memset(rows, 0, (size_t)(3 + state->rank) * (size_t)size * sizeof *rows);
    memcpy(rows, v + tail, (size_t)size * sizeof *v);
    wold_psi(series->workspace, &polynomials, size, rows + size);
    wold_cholesky(carry_cov, q, q, 1e-20);
    for (int c = 0; c < q; c++) {
        double *factor = rows + (3 + c) * size;
        for (int j = c; j < q; j++) factor[j] = carry_cov[j * q + c];
        wold_ar_recursion(series->workspace, &polynomials.integrated_ar, 1, 0, true, factor, 0,
                          size);
    }
    return wold_unless_cut_short(series->workspace, WOLD_OK);
}

static int64_t first_gap(wold_data data, const wold_series *series) {
    int64_t gap = series->first;
    while (!isnan(data.values[gap])) gap++;
    return gap;
}

static wold_status state_before_and_after_gap(wold_workspace *workspace, const wold_arima *model,
                                              wold_data data, int64_t gap, int64_t end,
                                              wold_state *state) {
    int64_t origin;
    const wold_data before = {data.values, gap}, after = {data.values + gap, end - gap};
    const wold_status status = wold_arima_state(workspace, model, before, &origin, state);
    return status == WOLD_OK ? wold_arima_update(workspace, model, after, state, state) : status;
}

wold_status wold_arima_state(wold_workspace *workspace, const wold_arima *model, wold_data data,
                             int64_t *origin, wold_state *state) {
    wold_series series;
    wold_plain likelihood;
    wold_status status;
    const int p = model->regular.p;
    if (wold_try_plain_path(workspace, model, data, p, &series, &likelihood, &status)) {
        *origin = series.end - 1;
        if (status == WOLD_OK) return wold_plain_state(&likelihood, model, data.values, 0, state);
        /* The Kalman filter also takes a series with fewer than p values. */
        if (status != WOLD_TOO_SHORT) return status;
    } else if (wold_is_plain(model)) {
        /* The plain path keeps its digits next to the unit circle, so take it up to the
         * first gap. */
        const int64_t gap = first_gap(data, &series);
        *origin = series.end - 1;
        if (gap - series.first > p + model->d)
            return state_before_and_after_gap(workspace, model, data, gap, series.end, state);
    }

    wold_kalman_state end = wold_as_kalman_state(state);
    if (!wold_try_state_by_indicators(workspace, model, data, &series, state, &status))
        status =
            wold_apply_kalman(workspace, model, data, (wold_kalman_outputs){.end = &end}, &series);
    *origin = series.end - 1;
    return status;
}

wold_status wold_arima_update(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              const wold_state *before, wold_state *after) {

    wold_kalman_state start = wold_as_kalman_state(before);
    wold_kalman_state end = wold_as_kalman_state(after);
    wold_arena_reset(&workspace->arena);
    return wold_run_kalman(workspace, model, data, 1, &start, &(wold_kalman_outputs){.end = &end});
}

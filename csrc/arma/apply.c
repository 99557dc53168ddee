/* A model with known coefficients, applied to a series. */
#include <math.h>
#include <string.h>

#include "base/algebra.h"
#include "conclude.h"

/* WOLD_MISSING says that it takes the wide path. */
static wold_status prepare_plain(wold_workspace *workspace, const wold_arima *model, wold_data data,
                                 int64_t fewest, wold_series *series, wold_likelihood *likelihood) {
    const wold_arma *arma = &model->regular;
    if (!wold_is_plain(model)) return WOLD_MISSING;
    wold_status status = wold_series_read(series, workspace, data.values, data.length,
                                          (wold_reading){model->d, fewest, model->mean});
    if (status != WOLD_OK) return status;
    if (!wold_likelihood_init(likelihood, series, arma->p, arma->q, false)) return WOLD_NO_MEMORY;
    return wold_likelihood_set_model(likelihood, arma->ar, arma->ma) ? WOLD_OK : WOLD_NON_FINITE;
}

static wold_wide_state as_wide(const wold_state *state) {
    return (wold_wide_state){state->size,
                             state->rank,
                             0,
                             state->rank,
                             state->rows,
                             state->rows + state->size,
                             state->rows + 3 * (int64_t)state->size,
                             state->size};
}

/* Turns a state of the differences into one of the levels. `last` holds the values that the next
 * differences rest on, and has room for the state's size more. */
static void integrate_state(const wold_arima *model, double *last, const wold_wide_state *state,
                            wold_workspace *workspace) {
    wold_arena *arena = &workspace->arena;
    const int lost = wold_values_lost(model), size = state->size;
    wold_wide_models polynomials;
    wold_wide_models_init(&polynomials, model, 1, arena);
    if (arena->failed) return;
    wold_expand(&polynomials, 0, model, true);
    memcpy(last + lost, state->predictions, (size_t)size * sizeof *last);
    wold_recur(workspace, &polynomials.differences, 1, 0, true, last, lost, lost + size);
    memcpy(state->predictions, last + lost, (size_t)size * sizeof *last);
    for (int row = 0; row < 2; row++)
        wold_recur(workspace, &polynomials.differences, 1, 0, true, state->generators + row * size,
                   0, size);
}

/* Runs the wide kernel over (x - X beta) / scale: on its differences, which keeps more digits,
 * unless gaps or a state to resume call for the levels. */
static wold_status run_wide(wold_workspace *workspace, const wold_arima *model, wold_data data,
                            double scale, const wold_wide_state *resume,
                            const wold_wide_trace *trace, wold_wide *wide) {
    double *x = wold_take_doubles(&workspace->arena, data.length + 1), mean = model->mean / scale;
    if (!x) return WOLD_NO_MEMORY;
    for (int64_t t = 0; t < data.length; t++) {
        x[t] = data.values[t];
        if (isnan(x[t])) continue;
        if (model->regressors) x[t] -= wold_regression_at(model, data.exog + t * model->regressors);
        if (!isfinite(x[t] /= scale)) return WOLD_NON_FINITE;
    }
    wold_columns columns = {1, (const double *[]){x}, &mean, data.length};
    const int size = trace->end ? trace->end->size : 0, lost = wold_values_lost(model);
    const bool levels = resume || wold_count_nan(x, data.length) > 0;
    double *last = wold_take_doubles(&workspace->arena, lost + size + 1);
    if (!last) return WOLD_NO_MEMORY;
    if (!levels) {
        memcpy(last, x + data.length - lost, (size_t)lost * sizeof *x);
        columns.n = wold_difference(x, data.length, model);
    }
    if (!wold_wide_init(wide, workspace, model, WOLD_MAX_LANES, size, columns, levels, resume))
        return WOLD_NO_MEMORY;
    wold_wide_score_one(wide, model, trace);
    if (!levels && trace->end) integrate_state(model, last, trace->end, workspace);
    return wold_unless_cut_short(workspace, WOLD_OK);
}

/* Leaves in series->n how many values the likelihood is of. Residuals line up with `data`. */
static wold_status apply_wide(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              int64_t fewest, wold_wide_trace trace, wold_series *series,
                              wold_wide *wide) {
    const int lost = wold_values_lost(model);
    wold_status status = wold_series_survey(series, workspace, data.values, data.length,
                                            (wold_reading){0, lost + fewest, model->mean, true});
    series->n = series->observed > lost ? series->observed - lost : 0;
    if (status != WOLD_OK) return status;
    data.values += series->first, data.length = series->end - series->first;
    if (model->regressors) data.exog += series->first * model->regressors;
    if (trace.residuals) trace.residuals += series->first + lost;
    if (trace.variances) trace.variances += series->first + lost;
    status = run_wide(workspace, model, data, series->scale, NULL, &trace, wide);
    if (status != WOLD_OK) return status;
    int64_t sound = 0;
    for (int64_t t = 0; trace.residuals && t < data.length - lost; t++) {
        trace.residuals[t] *= series->scale;
        sound += isfinite(trace.residuals[t]) && (!trace.variances || trace.variances[t] > 0);
    }
    for (int j = 0; trace.end && j < trace.end->size; j++)
        trace.end->predictions[j] *= series->scale;
    const double log_det = wide->scores.log_det[0];
    if (isinf(log_det)) return WOLD_MISSING;
    return isnan(log_det) || (trace.residuals && sound < series->n) ? WOLD_NON_FINITE : WOLD_OK;
}

wold_status wold_arima_loglik(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              wold_path *path, double *loglik) {
    wold_series series;
    wold_likelihood likelihood;
    wold_wide wide;
    const wold_scores *scores = &likelihood.scores;
    wold_status status = prepare_plain(workspace, model, data, 1, &series, &likelihood);
    if (status == WOLD_OK) {
        if (!wold_roots_beyond(model->regular.ma, model->regular.q, WOLD_MA, 1 - 1e-12))
            *path = WOLD_INNOVATIONS_PATH;
        *path = wold_likelihood_score(&likelihood, *path, WOLD_LOGLIK_ACCURACY);
    } else if (status == WOLD_MISSING) {
        status = apply_wide(workspace, model, data, 1, (wold_wide_trace){0}, &series, &wide);
        scores = &wide.scores;
    }
    if ((status = wold_unless_cut_short(workspace, status)) != WOLD_OK) return status;

    double n = (double)series.n,
           norm = scores->squares[0] <= WOLD_LEAST_SQUARES ? 0 : sqrt(scores->squares[0]);
    if (model->sigma == 0) {
        *loglik =
            norm <= ldexp(series.rounding, model->d + model->D) * sqrt(n) ? INFINITY : -INFINITY;
    } else {
        norm *= series.scale / model->sigma;
        *loglik = -n * (0.5 * log(2 * WOLD_PI) + log(model->sigma)) -
                  0.5 * (scores->log_det[0] + norm * norm);
    }
    return isnan(*loglik) ? WOLD_NON_FINITE : WOLD_OK;
}

wold_status wold_arima_residuals(wold_workspace *workspace, const wold_arima *model, wold_data data,
                                 double *residuals, double *variances) {
    wold_series series;
    wold_likelihood likelihood;
    wold_wide wide;
    wold_status status = prepare_plain(workspace, model, data, 0, &series, &likelihood);
    if (status == WOLD_MISSING) {
        wold_wide_trace trace = {residuals, variances};
        return apply_wide(workspace, model, data, 0, trace, &series, &wide);
    }
    if (status != WOLD_OK) return status;
    residuals += series.first + model->d;
    if (variances) variances += series.first + model->d;
    wold_likelihood_trace(&likelihood, series.n, &(wold_trace){0, residuals, variances});
    double sum = wold_kernels()->scale_and_shift(residuals, series.n, series.scale, 0, residuals);
    return wold_unless_cut_short(workspace, isfinite(sum) ? WOLD_OK : WOLD_NON_FINITE);
}

/* The generators are those of an infinite past, and the carry's covariance gives the factors. */
wold_status wold_plain_state(wold_likelihood *likelihood, const wold_arima *model,
                             const double *values, double mean, const wold_state *state) {
    const wold_series *series = likelihood->series;
    wold_arena *arena = &series->workspace->arena;
    const int q = model->regular.q, tail = model->regular.p + model->d, size = state->size;
    wold_wide_models polynomials;
    wold_wide_models_init(&polynomials, model, 1, arena);
    double *v = wold_take_doubles(arena, tail + size + q + q * q);
    if (arena->failed) return WOLD_NO_MEMORY;
    double *carry = v + tail + size, *carry_cov = carry + q, *rows = state->rows;
    wold_expand(&polynomials, 0, model, true);

    /* Values older than the model's memory have no effect. */
    int64_t count = model->regular.p + wold_likelihood_memory(likelihood);
    wold_likelihood_trace(likelihood, count < series->n ? count : series->n,
                          &(wold_trace){mean, .carry = carry, .carry_cov = carry_cov});
    memcpy(v, values + series->end - tail, (size_t)tail * sizeof *v);
    for (int j = 0; j < size; j++) v[tail + j] = j < q ? -carry[j] * series->scale : 0;
    wold_recur(series->workspace, &polynomials.whole, 1, wold_intercept(&polynomials, model), true,
               v, tail, tail + size);

    memset(rows, 0, (size_t)(3 + state->rank) * (size_t)size * sizeof *rows);
    memcpy(rows, v + tail, (size_t)size * sizeof *v);
    wold_psi(series->workspace, &polynomials, size, rows + size);
    wold_cholesky(carry_cov, q, q, 1e-20);
    for (int c = 0; c < q; c++) {
        double *factor = rows + (3 + c) * size;
        for (int j = c; j < q; j++) factor[j] = carry_cov[j * q + c];
        wold_recur(series->workspace, &polynomials.whole, 1, 0, true, factor, 0, size);
    }
    return wold_unless_cut_short(series->workspace, WOLD_OK);
}

/* The plain path keeps its digits next to the unit circle, so take it up to the first gap. */
static wold_status state_around_gaps(wold_workspace *workspace, const wold_arima *model,
                                     wold_data data, const wold_series *series,
                                     const wold_state *state) {
    int64_t gap = series->first;
    while (!isnan(data.values[gap])) gap++;
    if (gap - series->first <= model->regular.p + model->d) return WOLD_MISSING;
    int64_t origin;
    wold_status status =
        wold_arima_state(workspace, model, (wold_data){data.values, gap}, &origin, state);
    wold_data rest = {data.values + gap, series->end - gap};
    return status == WOLD_OK ? wold_arima_update(workspace, model, rest, state, state) : status;
}

wold_status wold_arima_state(wold_workspace *workspace, const wold_arima *model, wold_data data,
                             int64_t *origin, const wold_state *state) {
    wold_series series;
    wold_likelihood likelihood;
    wold_wide wide;
    wold_wide_state end = as_wide(state);
    wold_status status =
        prepare_plain(workspace, model, data, model->regular.p, &series, &likelihood);
    if (status == WOLD_OK) {
        status = wold_plain_state(&likelihood, model, data.values, 0, state);
    } else if (status == WOLD_MISSING && wold_is_plain(model)) {
        status = state_around_gaps(workspace, model, data, &series, state);
    }
    if (status == WOLD_MISSING || status == WOLD_TOO_SHORT) {
        status =
            apply_wide(workspace, model, data, 0, (wold_wide_trace){.end = &end}, &series, &wide);
    }
    *origin = series.end - 1;
    return status;
}

wold_status wold_arima_update(wold_workspace *workspace, const wold_arima *model, wold_data data,
                              const wold_state *before, const wold_state *after) {
    wold_wide wide;
    wold_wide_state start = as_wide(before), end = as_wide(after);
    wold_arena_reset(&workspace->arena);
    return run_wide(workspace, model, data, 1, &start, &(wold_wide_trace){.end = &end}, &wide);
}

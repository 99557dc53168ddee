/* Forecasts from a state. Past its `size`, each of its rows goes on by the AR recursion. */
#include <math.h>
#include <string.h>

#include "arima.h"
#include "base/algebra.h"
#include "expand.h"

static void read_row(wold_workspace *workspace, const wold_state *state, int row,
                     const wold_sparse *integrated_ar, double intercept, int64_t length,
                     double *v) {
    memcpy(v, state->rows + (int64_t)row * state->size, (size_t)state->size * sizeof *v);
    wold_ar_recursion(workspace, integrated_ar, 1, intercept, false, v, state->size, length);
}

/* Adds what the innovations to come put into each step's variance: the recursion of
 * kernels/kalman/filter.h, which does not need the data, until b has vanished. */
static void add_innovations(wold_workspace *workspace, int64_t size, double *g, double *b,
                            int64_t steps, double *variance) {
    int64_t ahead = 0;
    for (; ahead < steps; ahead++, b++) {
        const int64_t left = steps - ahead;
        if (wold_dot(b, b, left < size ? left : size) < 1e-18 ||
            wold_report_work(workspace, 8 * (double)left))
            break;
        const double inverse = 1 / g[0], partial = b[0] * inverse;
        for (int64_t j = 0; j < left; j++) {
            double old = g[j];
            variance[ahead + j] += old * old * inverse;
            g[j] -= partial * b[j];
            b[j] -= partial * old;
        }
    }
    double sum = 0;
    for (int64_t j = 0; ahead + j < steps; j++) {
        sum += g[j] * g[j] / g[0];
        variance[ahead + j] += sum;
    }
}

wold_status wold_arima_forecast(wold_workspace *workspace, const wold_arima *model,
                                const wold_state *state, const double *exog, int64_t steps,
                                double *mean, double *error) {
    const int64_t length = steps > state->size ? steps : state->size;
    wold_expanded polynomials;
    if (!wold_expand_one(&polynomials, model, &workspace->arena)) return WOLD_NO_MEMORY;
    double *v = wold_take_doubles(&workspace->arena, 2 * length);
    if (!v) return WOLD_NO_MEMORY;
    double *b = v + length;
    const wold_sparse *integrated_ar = &polynomials.integrated_ar;

    read_row(workspace, state, 0, integrated_ar, wold_intercept(&polynomials, model), length, v);
    for (int64_t h = 0; h < steps; h++) {
        mean[h] = v[h] + (exog ? wold_regression_at(model, exog + h * model->regressors) : 0);
        error[h] = 0;
    }
    for (int c = 0; c < state->rank && !workspace->stopped; c++) {
        read_row(workspace, state, 3 + c, integrated_ar, 0, length, v);
        for (int64_t h = 0; h < steps; h++) error[h] += v[h] * v[h];
    }
    read_row(workspace, state, 1, integrated_ar, 0, length, v);
    read_row(workspace, state, 2, integrated_ar, 0, length, b);
    add_innovations(workspace, state->size, v, b, steps, error);
    bool finite = true;
    for (int64_t h = 0; h < steps; h++) {
        error[h] = model->sigma * sqrt(error[h]);
        finite = finite && isfinite(mean[h]) && isfinite(error[h]);
    }
    wold_report_work(workspace, (double)length * (3 + state->rank) * 4);
    return wold_unless_cut_short(workspace, finite ? WOLD_OK : WOLD_NON_FINITE);
}

wold_status wold_arima_forecast_series(wold_workspace *workspace, const wold_arima *model,
                                       wold_data data, const double *future_exog, int64_t steps,
                                       double *means, double *errors) {
    int64_t origin;
    wold_arena_reset(&workspace->kept);
    wold_state state = {wold_state_size(model)};
    state.rank = wold_state_rank(state.size, model->regular.q, wold_count_gaps(data));
    state.rows = wold_take_doubles(&workspace->kept, (3 + (int64_t)state.rank) * state.size);
    if (!errors) errors = wold_take_doubles(&workspace->kept, steps);
    if (workspace->kept.failed) return WOLD_NO_MEMORY;
    wold_status status = wold_arima_state(workspace, model, data, &origin, &state);
    if (status != WOLD_OK) return status;
    return wold_arima_forecast(workspace, model, &state, model->regressors ? future_exog : NULL,
                               steps, means, errors);
}

/* A path of errors is a random sum of the columns whose squares forecast.c adds up:
 *     error = sum over c of z[c] factor[c] + sum over h of z[rank + h] B^h g_h / sqrt(g_h[0]),
 * where g_h is the first generator after h steps of Schur's algorithm. Each column follows the AR
 * recursion past the state's size, so the AR polynomial cuts it off there. The sum is taken of
 * those short columns, and one recursion for each path undoes the polynomial. */
#include "sample_paths.h"

#include <math.h>
#include <string.h>

#include "expand.h"

static void apply_polynomial(const wold_sparse *ar, const double *row, int size, double *out) {
    memcpy(out, row, (size_t)size * sizeof *out);
    for (int k = 0; k < ar->count; k++) {
        for (int j = ar->lags[k]; j < size; j++) out[j] -= ar->values[k] * row[j - ar->lags[k]];
    }
}

/* One step of Schur's algorithm, as in kernels/kalman/filter.h. */
static void advance_generators(int size, double *g, double *b) {
    const double partial = b[0] / g[0];
    g[0] -= partial * b[0];
    for (int j = 1; j < size; j++) {
        b[j - 1] = b[j] - partial * g[j];
        g[j] -= partial * b[j];
    }
    b[size - 1] = 0;
}

wold_status wold_arima_forecast_errors(wold_workspace *workspace, const wold_arima *model,
                                       const wold_state *state, const double *draws, int64_t paths,
                                       int64_t steps, double *errors) {
    const int size = state->size, rank = state->rank;
    wold_expanded polynomials;
    if (!wold_expand_one(&polynomials, model, &workspace->arena)) return WOLD_NO_MEMORY;
    double *g = wold_take_doubles(&workspace->arena, 3 * (int64_t)size);
    if (!g) return WOLD_NO_MEMORY;
    double *b = g + size, *factor = b + size;
    const wold_sparse *ar = &polynomials.integrated_ar;
    apply_polynomial(ar, state->rows + size, size, g);
    apply_polynomial(ar, state->rows + 2 * (int64_t)size, size, b);

    memset(errors, 0, (size_t)(paths * steps) * sizeof *errors);
    for (int64_t c = 0; c < rank + steps; c++) {
        const bool is_factor = c < rank;
        const int64_t first = is_factor ? 0 : c - rank;
        const int64_t length = steps - first < size ? steps - first : size;
        if (is_factor) apply_polynomial(ar, state->rows + (3 + c) * size, size, factor);
        const double *column = is_factor ? factor : g;
        const double scale = is_factor ? model->sigma : model->sigma / sqrt(g[0]);
        for (int64_t path = 0; path < paths; path++) {
            double *error = errors + path * steps + first;
            const double weight = scale * draws[path * (rank + steps) + c];
            for (int64_t j = 0; j < length; j++) error[j] += weight * column[j];
        }
        if (!is_factor) advance_generators(size, g, b);
        if (wold_report_work(workspace, (double)(paths + 2) * (4 + size))) return WOLD_INTERRUPTED;
    }
    for (int64_t path = 0; path < paths && !workspace->stopped; path++)
        wold_ar_recursion(workspace, ar, 1, 0, true, errors + path * steps, 0, steps);
    return wold_unless_cut_short(workspace, WOLD_OK);
}

#include "long_state.h"

#include <string.h>

#include "likelihood/smoothing.h"

/* `values` holds the last `size` values, and gets the next `size` after them. `reversed_z` is
 * overwritten. */
static void forecast(const wold_smoother *smoother, double *reversed_z, int size, double *values) {
    const wold_sparse *ma = &smoother->polynomials.ma;
    double *next = values + size;
    wold_smooth_backwards(smoother, reversed_z, size);
    memset(next, 0, (size_t)size * sizeof *next);
    for (int k = 0; k < ma->count && !wold_report_work(smoother->workspace, size); k++) {
        for (int j = 0; j < ma->lags[k]; j++)
            next[j] += ma->values[k] * reversed_z[ma->lags[k] - 1 - j];
    }
    wold_ar_recursion(smoother->workspace, &smoother->polynomials.ar, 1, 0, true, values, size,
                      2 * size);
}

bool wold_find_state_by_smoothing(wold_workspace *workspace, const wold_arima *model,
                                  const double *w, int64_t n, double mean, wold_kalman_state *end) {
    const int size = end->size;
    wold_smoother smoother;
    if (n <= 2 * (int64_t)size || !wold_smoother_init(&smoother, workspace, model, n, 2))
        return false;
    double *z = wold_take_doubles(&workspace->arena, n + 1),
           *values = wold_take_doubles(&workspace->arena, 2 * size);
    if (workspace->arena.failed) return false;
    const double *next = values + size;
    double *g = end->generators, *b = g + size;

    wold_kernels()->scale_and_shift(w, n, 1, -mean, z);
    memcpy(values, z + n - size, (size_t)size * sizeof *z);
    if (!wold_solve_covariance(&smoother, z, n)) return false;
    wold_reverse(z + n - size, size);
    forecast(&smoother, z + n - size, size, values);
    wold_kernels()->scale_and_shift(next, size, 1, mean, end->predictions);

    /* The inverse is symmetric about both diagonals, so its last column is its first in reverse. */
    for (int64_t t = 0; t <= n; t++) z[t] = t == 0;
    if (!wold_solve_covariance(&smoother, z, n + 1)) return false;
    const double variance = 1 / z[0];
    for (int j = 0; j < size; j++) values[j] = j == size - 1;
    forecast(&smoother, z, size, values);
    for (int j = 0; j < size; j++) g[j] = variance * next[j - 1];

    for (int j = 0; j < size; j++) values[j] = 0;
    wold_reverse(z + n + 1 - size, size);
    forecast(&smoother, z + n + 1 - size, size, values);
    for (int j = 0; j < size; j++) b[j] = variance * next[j];
    memset(end->factors, 0, (size_t)end->room * (size_t)size * sizeof *end->factors);
    return !workspace->stopped;
}

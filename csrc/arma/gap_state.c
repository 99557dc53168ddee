#include "gap_state.h"

#include <string.h>

#include "apply.h"
#include "base/algebra.h"
#include "loglik.h"

/* Below this size the Kalman filter is quick, and above the other the matrices here are
 * too large. */
enum { SMALLEST_STATE = 16, LARGEST_STATE = 2000 };

/* The next `size` values that a unit impulse `age` steps before the first of them leads to. They
 * make the filter's output 0, so they are the model's psi weights applied to the rest of the
 * filter. */
static void find_effect(wold_workspace *workspace, const wold_expanded *polynomials,
                        const wold_normal_equations *equations, int64_t age, int size,
                        double *effect) {
    const wold_sparse *ma = &polynomials->ma;
    const int64_t terms = equations->reach - age < size ? equations->reach - age : size;
    for (int j = 0; j < size; j++) effect[j] = j < terms ? equations->predictor[age + j] : 0;
    for (int k = 0; k < ma->count; k++) {
        const int64_t room = size - ma->lags[k];
        if (room > 0)
            wold_kernels()->add_scaled(effect + ma->lags[k], ma->values[k],
                                       equations->predictor + age, terms < room ? terms : room);
    }
    wold_ar_recursion(workspace, &polynomials->integrated_ar, 1, 0, true, effect, 0, size);
}

/* Returns the rows of inverse(L) J' for the gaps from `first` on, with L their block of
 * M's factor. */
static double *find_factors(const wold_design *design, const wold_normal_equations *equations,
                            const wold_arima *model, int64_t first, int size) {
    wold_workspace *workspace = design->workspace;
    const int64_t levels = design->n + design->differencing.degree;
    wold_expanded polynomials;
    wold_expanded_init(&polynomials, model, 1, &workspace->arena);
    double *rows = wold_take_doubles(&workspace->arena, (design->gap_count - first) * size + 1);
    if (workspace->arena.failed) return NULL;
    wold_expand(&polynomials, 0, model, true);
    for (int64_t i = first; i < design->gap_count; i++) {
        double *row = rows + (i - first) * size;
        if (wold_report_work(workspace, (double)(i - first) * size)) return NULL;
        find_effect(workspace, &polynomials, equations, levels - design->gaps[i], size, row);
        for (int64_t k = first; k < i; k++)
            wold_kernels()->add_scaled(row, -*wold_skyline_entry(&equations->factor, i, k),
                                       rows + (k - first) * size, size);
        wold_kernels()->scale_and_shift(row, size,
                                        1 / *wold_skyline_entry(&equations->factor, i, i), 0, row);
    }
    return rows;
}

/* Writes `size` factors with the same sum of outer products as the `count` > size rows. */
static void merge_into(wold_workspace *workspace, const double *rows, int64_t count, int size,
                       double *factors) {
    double *sum = wold_take_doubles(&workspace->arena, (int64_t)size * size);
    if (!sum) return;
    for (int j = 0; j < size; j++) {
        double *line = sum + (int64_t)j * size;
        if (wold_report_work(workspace, (double)count * j)) return;
        memset(line, 0, (size_t)size * sizeof *line);
        for (const double *row = rows; row < rows + count * size; row += size)
            wold_kernels()->add_scaled(line, row[j], row, j + 1);
        line[j] *= 1 + 4 * size * DBL_EPSILON; /* keeps the matrix definite through rounding */
    }
    wold_cholesky(sum, size, size, 0);
    for (int c = 0; c < size; c++) {
        for (int j = 0; j < size; j++)
            factors[(int64_t)c * size + j] = j < c ? 0 : sum[(int64_t)j * size + c];
    }
}

bool wold_try_state_by_indicators(wold_workspace *workspace, const wold_arima *model,
                                  wold_data data, wold_series *series, wold_state *state,
                                  wold_status *status) {
    const int size = state->size;
    if (wold_state_size(model) < SMALLEST_STATE || size > LARGEST_STATE ||
        !wold_is_invertible(model) || wold_count_gaps(data) == 0)
        return false;
    /* The filter stands for the forecasts' weights only if it has died away within the series. Half
     * its memory leaves 1e-7 of it, and only the gaps' share of the variances depends on that. */
    int64_t begin, stop;
    wold_trim(data.values, data.length, &begin, &stop);
    const int64_t levels = stop - begin, memory = wold_model_memory(model, 2 * levels) / 2 + size;
    if (memory > levels) return false;

    wold_known_problem known;

    *status = wold_known_problem_init(&known, workspace, model, data);
    const bool solved = *status == WOLD_OK &&
                        wold_regression_solve(&known.regression, &known.models, &known.scores);
    *series = known.series;
    *status = wold_unless_cut_short(workspace, *status);
    if (wold_is_cut_short(workspace)) return true;
    const wold_design *design = &known.regression.design;
    const wold_normal_equations *equations = &known.regression.equations;
    if (!solved) return false;

    int64_t first = design->gap_count;
    while (first > 0 && levels - design->gaps[first - 1] <
                            (memory < equations->reach ? memory : equations->reach))
        first--;
    const int64_t count = design->gap_count - first;
    const double *rows = find_factors(design, equations, model, first, size);

    wold_arima filled = *model;
    filled.regressors = 0;
    filled.mean = model->mean / series->scale;
    wold_kalman_state end = wold_as_kalman_state(state);
    if (rows)
        *status = wold_run_kalman(workspace, &filled, (wold_data){design->levels, levels}, 1, NULL,
                                  &(wold_kalman_outputs){.end = &end});
    if (rows && *status == WOLD_OK) {
        wold_kernels()->scale_and_shift(end.predictions, size, series->scale, 0, end.predictions);
        if (count > size) merge_into(workspace, rows, count, size, end.factors);
        else memcpy(end.factors, rows, (size_t)(count * size) * sizeof *rows);
    }
    *status = wold_unless_cut_short(workspace, *status);
    return true;
}

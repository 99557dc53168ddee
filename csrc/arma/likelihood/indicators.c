#include "indicators.h"

#include <string.h>

#include "arma/polynomial.h"
#include "precision.h"

enum { ROWS = WOLD_PANEL_ROWS };
#define ENTRY(row, column) (*wold_skyline_entry(&equations->factor, row, column))

/* The matrix may take this many doubles, or a few times the series if that is more. */
static const double LARGEST_MATRIX = 3e7;

static int64_t level_count(const wold_design *design) {
    return design->n + design->differencing.degree;
}

double wold_indicator_cost(const wold_design *design, const wold_active_factors *active, int used,
                           double tail) {
    const double n = (double)design->n, m = (double)design->gap_count;
    wold_split split;
    const double passes = ceil((used + (m > 0)) / (double)wold_kernels()->lanes);
    double cost = passes * (2 * wold_plan_cycles(active, design->n, 1, &split) + 10 * n) +
                  n * used * (2 + used / 5.0);
    if (m == 0) return cost;

    const double degree = active->ar_degree + design->differencing.degree;
    const double reach = fmin(1 + degree - log(tail) / WOLD_NEGLIGIBLE_LOG * active->total_memory,
                              (double)level_count(design));
    double entries = 0;
    for (int64_t j = 0, i = 0; j < design->gap_count; j++) {
        while ((double)(design->gaps[j] - design->gaps[i]) >= reach) i++;
        const double width = (double)(j - i + ROWS + used);
        entries += width;
        cost += width * (12 + width / 12);
    }
    if (entries > LARGEST_MATRIX + 4 * n) return INFINITY;
    return cost + wold_precision_cost(&(wold_precision){NULL, (int64_t)reach, level_count(design),
                                                        design->gaps, design->gap_count}) /
                      4;
}

/* Multiplies n differences by the transpose of the differencing matrix, in place. */
static void undo_onto_levels(const wold_arima *model, double *z, int64_t n) {
    for (int f = 0; f < wold_factor_count(model); f++) {
        const int64_t lag = wold_factor_period(model, f);
        for (int k = 0; k < wold_factor_differences(model, f); k++) {
            for (int64_t t = n; t < n + lag; t++) z[t] = 0;
            n += lag;
            for (int64_t t = n - 1; t >= lag; t--) z[t] = z[t - lag] - z[t];
            for (int64_t t = 0; t < lag; t++) z[t] = -z[t];
        }
    }
}

/* Multiplies the used columns by the inverse covariance matrix and, if there are gaps, then a unit
 * impulse at the first difference. Returns them, with room for the levels, or NULL. */
static double **solve_columns(const wold_design *design, const wold_active_factors *active,
                              int index, int used, wold_scores *scores) {
    wold_workspace *workspace = design->workspace;
    const int64_t n = design->n, levels = level_count(design);
    const int count = used + (design->gap_count > 0);
    double **solved = wold_take_briefly(workspace, count, sizeof *solved);
    if (!solved) return NULL;
    for (int c = 0; c < count; c++) {
        const double *column = c < used ? design->columns[design->count - used + c] : NULL;
        solved[c] = wold_take_briefly(
            workspace, c < used ? levels : levels + WOLD_PRECISION_PADDING, sizeof **solved);
        if (!solved[c]) return NULL;
        if (column) memcpy(solved[c], column, (size_t)n * sizeof *column);
        for (int64_t t = 0; !column && t < n; t++) solved[c][t] = c < used || t == 0;
    }
    return wold_solve_columns(workspace, active, index, solved, count, n, scores) ? solved : NULL;
}

/* Turns the solved impulse into the filter `a` of precision.h, and cuts it off. Returns its length,
 * and sets `left` to the share of its norm that was cut. */
static int64_t make_predictor(const wold_design *design, double *a, double tail, int64_t reach,
                              double *left) {
    const wold_kernel_table *kernels = wold_kernels();
    const int64_t levels = level_count(design);
    kernels->scale_and_shift(a, design->n, 1 / sqrt(a[0]), 0, a);
    undo_onto_levels(&design->differences, a, design->n);
    const double squares = kernels->dot(a, a, levels);
    if (reach == 0) {
        double cut = 0;
        for (reach = levels; reach > 1; reach--) {
            cut += a[reach - 1] * a[reach - 1];
            if (!(cut <= tail * tail * squares)) break;
        }
    }
    *left = sqrt(kernels->dot(a + reach, a + reach, levels - reach) / squares);
    memset(a + reach, 0, WOLD_PRECISION_PADDING * sizeof *a);
    return reach;
}

/* The rows are the gaps, the used columns, and last a row of ones against the gaps. */
static bool make_matrix(const wold_design *design, wold_normal_equations *equations) {
    const int64_t m = design->gap_count, size = m + equations->used + 1,
                  panel_count = wold_round_up(size, ROWS) / ROWS;
    wold_panel *panels = wold_take_briefly(design->workspace, panel_count, sizeof *panels);
    if (!panels) return false;
    int64_t entries = 0;
    for (int64_t row = 0, i = 0; row < size; row += ROWS) {
        const bool only_gaps = row + ROWS <= m;
        while (only_gaps && design->gaps[row] - design->gaps[i] >= equations->reach) i++;
        panels[row / ROWS].first = only_gaps ? i / ROWS * ROWS : 0;
        entries += (row + ROWS - panels[row / ROWS].first) * ROWS;
    }
    double *values = wold_take_briefly(design->workspace, entries, sizeof *values);
    if (!values) return false;
    memset(values, 0, (size_t)entries * sizeof *values);
    for (int64_t row = 0; row < size; row += ROWS) {
        panels[row / ROWS].values = values;
        values += (row + ROWS - panels[row / ROWS].first) * ROWS;
    }
    equations->factor = (wold_skyline){size, panels};
    return true;
}

static void add_columns(const wold_design *design, double **solved,
                        wold_normal_equations *equations) {
    const wold_kernel_table *kernels = wold_kernels();
    const int64_t m = design->gap_count, n = design->n;
    const int used = equations->used;
    enum { STRETCH = 1024 }; /* of every column, which then stay in the cache */
    for (int64_t t = 0; t < n; t += STRETCH) {
        const int64_t count = n - t < STRETCH ? n - t : STRETCH;
        for (int c = 0; c < used; c++) {
            if (wold_report_work(design->workspace, (double)count * c)) return;
            for (int j = 0; j <= c; j++) {
                const double *column = design->columns[design->count - used + j];
                const double part = column ? kernels->dot(solved[c] + t, column + t, count)
                                           : kernels->survey(solved[c] + t, count).sum;
                ENTRY(m + c, m + j) = t > 0 ? ENTRY(m + c, m + j) + part : part;
            }
        }
    }
    for (int c = 0; c < used; c++) {
        if (m > 0) undo_onto_levels(&design->differences, solved[c], n);
        for (int64_t i = 0; i < m; i++) ENTRY(m + c, i) = solved[c][design->gaps[i]];
    }
    for (int64_t i = 0; i < m; i++) ENTRY(m + used, i) = 1;
}

static double squares_against_gaps(const wold_normal_equations *equations, int64_t row, int64_t m) {
    double squares = 0;
    for (int64_t i = 0; i < m; i++) squares += ENTRY(row, i) * ENTRY(row, i);
    return squares;
}

/* Adds the gaps' share to D and to the errors. `diagonal` is the size of the entries of X'Z X, and
 * `left` the share of the filter that was cut off. */
static void account_for_gaps(const wold_design *design, const double *inverse_diagonal,
                             double diagonal, double left, double variance,
                             wold_normal_equations *equations, double *log_det, double *error) {
    const int64_t m = design->gap_count;
    double least;
    *log_det -= 2 * wold_kernels()->log_sum(inverse_diagonal, m, &least);
    /* Errors in the entries are magnified as far as the gaps' conditional variances and covariances
     * exceed those of a lone gap. That is far in a long outage. */
    const double magnified =
        diagonal * fmax(squares_against_gaps(equations, m + equations->used, m),
                        wold_kernels()->dot(inverse_diagonal, inverse_diagonal, m));
    const double per_gap = magnified / (double)m;
    *error += least > 0 ? 4 * DBL_EPSILON * magnified : INFINITY;
    const double moved = squares_against_gaps(equations, m + equations->used - 1, m) / variance;
    equations->from_fill = 3 * left * moved * per_gap / sqrt((double)m);
    equations->truncation =
        equations->from_fill + left * left * magnified * per_gap + left * fmax(per_gap - 8, 0);
}

bool wold_score_by_indicators(const wold_design *design, const wold_active_factors *active,
                              int index, int used, double tail, int64_t reach,
                              wold_normal_equations *equations, wold_scores *scores) {
    wold_workspace *workspace = design->workspace;
    const int64_t m = design->gap_count, data = m + used - 1;
    wold_arena_reset(&workspace->brief);
    double **solved = solve_columns(design, active, index, used, scores);
    if (!solved) return false;

    double left = 0;
    *equations = (wold_normal_equations){.used = used};
    if (m > 0) {
        equations->reach = make_predictor(design, solved[used], tail, reach, &left);
        equations->predictor = solved[used];
    }
    double *inverse_diagonal = wold_take_briefly(workspace, m + used + 1 + ROWS, sizeof(double));
    if (!inverse_diagonal || !make_matrix(design, equations)) return false;
    double diagonal = 0;
    if (m > 0) {
        wold_add_precision(
            workspace,
            &(wold_precision){solved[used], equations->reach, level_count(design), design->gaps, m},
            &equations->factor);
        diagonal = wold_kernels()->dot(solved[used], solved[used], equations->reach);
    }
    add_columns(design, solved, equations);
    if (wold_is_cut_short(workspace)) return false;
    const double before = fabs(ENTRY(data, data)), largest_term = before * scores->squares[index];
    wold_begin_flushing(workspace);
    wold_kernels()->factor_skyline(wold_interrupt_of(workspace), &equations->factor,
                                   inverse_diagonal);
    wold_end_flushing(workspace);
    if (workspace->stopped) return false;

    const double nobs = (double)(design->n - m);
    const double squares = fmax(ENTRY(data, data) * ENTRY(data, data),
                                DBL_EPSILON / 2 * largest_term + WOLD_SQUARES_FLOOR);
    if (m > 0)
        account_for_gaps(design, inverse_diagonal, diagonal, left, squares / nobs, equations,
                         scores->log_det + index, scores->error + index);
    scores->squares[index] = squares;
    scores->objective[index] =
        isfinite(before) ? 0.5 * (nobs * log(squares) + scores->log_det[index]) : NAN;
    scores->error[index] += nobs * DBL_EPSILON * (4 + largest_term / squares);
    return true;
}

/* Solves L' x = v in place, for the leading `size` rows. An unknown whose column is 0 becomes 0. */
static void substitute_back(const wold_normal_equations *equations, int64_t size, double *v) {
    for (int64_t row = size - 1; row >= 0; row--) {
        const int64_t first = equations->factor.panels[row / ROWS].first;
        const double *entries = &ENTRY(row, first), pivot = ENTRY(row, row);
        const double x = pivot > 0 ? v[row] / pivot : 0;
        for (int64_t k = first; k < row; k++) v[k] -= x * entries[(k - first) * ROWS];
        v[row] = x;
    }
}

/* Adds scale changes[i] to the level at gap i, in a column of differences. */
static void change_levels(const wold_design *design, double scale, const double *changes,
                          double *column) {
    const wold_sparse *terms = &design->differencing;
    for (int64_t i = 0; i < design->gap_count; i++) {
        for (int k = -1; k < terms->count; k++) {
            const int64_t t = design->gaps[i] - terms->degree + (k < 0 ? 0 : terms->lags[k]);
            if (t >= 0 && t < design->n)
                column[t] += scale * changes[i] * (k < 0 ? 1 : -terms->values[k]);
        }
    }
}

/* 1 or -1, from a hash of `index`. Only its mean and variance matter. */
static double random_sign(uint64_t index) {
    uint64_t bits = (index + 1) * UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 32) * UINT64_C(0xd6e8feb86659fd93);
    bits = (bits ^ bits >> 32) * UINT64_C(0xd6e8feb86659fd93);
    return bits >> 63 ? 1 : -1;
}

void wold_fill_gaps(wold_design *design, const wold_normal_equations *equations,
                    double *residuals) {
    const int64_t m = design->gap_count, data = m + equations->used - 1;
    double *column = design->columns[design->count - 1];
    double *coefficients = wold_take_briefly(design->workspace, data + 1, sizeof *coefficients);
    if (!coefficients) return;
    for (int64_t i = 0; i < data; i++) coefficients[i] = ENTRY(data, i);
    substitute_back(equations, data, coefficients);
    change_levels(design, -1, coefficients, column);
    for (int64_t i = 0; design->levels && i < m; i++)
        design->levels[design->gaps[i]] -= coefficients[i];
    if (!residuals) return;

    memcpy(residuals, column, (size_t)design->n * sizeof *column);
    for (int c = 0; c + 1 < equations->used; c++) {
        const double *regressor = design->columns[design->count - equations->used + c];
        if (regressor)
            wold_kernels()->add_scaled(residuals, -coefficients[m + c], regressor, design->n);
    }
    for (int64_t i = 0; i < m; i++) coefficients[i] = random_sign((uint64_t)i);
    substitute_back(equations, m, coefficients);
    change_levels(design, ENTRY(data, data) / sqrt((double)(design->n - m)), coefficients,
                  residuals);
}

/* With cov(w) = L L', the columns become L^-1 times themselves, and R is the triangle of their QR
 * factorisation. L is found a column at a time and R a block of rows at a time, so the memory does
 * not grow with n.
 *
 * L comes from rotations of the MA coefficients themselves. Working from the autocovariances would
 * lose twice the digits, which with a repeated root on the unit circle is all of them. */
#include "summary.h"

#include <string.h>

#include "base/algebra.h"

enum { BLOCK_ROWS = 64 }; /* they stay in the first cache for small p */

wold_summariser wold_summariser_new(wold_workspace *workspace, wold_fixed_ma model) {
    wold_arena *arena = &workspace->arena;
    const int p = model.p, q = model.q, columns = p + 2;
    wold_summariser s = {workspace, model};
    s.root = wold_take(arena, columns * columns, sizeof(group));
    s.shocks = wold_take(arena, q * columns + 1, sizeof(group));
    s.last_values = wold_take(arena, p + 1, sizeof(group));
    s.rows = wold_take(arena, (BLOCK_ROWS + q) * columns, sizeof(group));
    s.shock_cov = wold_take_doubles(arena, q * q + 1);
    s.column = wold_take_doubles(arena, q + 1);
    s.sources = wold_take_doubles(arena, q * (BLOCK_ROWS + q) + 1);
    s.loadings = wold_take_doubles(arena, q * q + 1);
    return s;
}

wold_summary wold_summary_new(wold_arena *arena, wold_fixed_ma model, int64_t n) {
    const int p = model.p, q = model.q;
    wold_summary summary = {.n = (double)n};
    summary.root = wold_take_doubles(arena, (p + 2) * (p + 2));
    summary.shocks = wold_take_doubles(arena, q * (p + 2) + 1);
    summary.shock_cov = wold_take_doubles(arena, q * q + 1);
    summary.last_values = wold_take_doubles(arena, p + 1);
    summary.log_det = wold_take_doubles(arena, 1);
    return summary;
}

GROUP_INLINE group value_at(wold_group_values x, int64_t t) {
    return x.together ? x.together[t] : group_of(x.alone[t]);
}

/* What is still unknown of the shocks so far is q independent variables. Each has a row of
 * `sources`, with its effect on w at each time from the block's first. Row k of `loadings` is the
 * covariance of the common shocks with the k-th of the last q values of w. */
static void begin(wold_summariser *s) {
    const int q = s->model.q, columns = s->model.p + 2;
    const double *ma = s->model.ma;
    memset(s->root, 0, (size_t)(columns * columns) * sizeof(group));
    memset(s->shocks, 0, (size_t)(q * columns) * sizeof(group));
    memset(s->rows, 0, (size_t)(q * columns) * sizeof(group));
    for (int k = 0; k < q; k++) {
        for (int i = 0; i < q; i++) {
            s->sources[k * (BLOCK_ROWS + q) + i] = k + i < q ? ma[k + i] : 0;
            s->shock_cov[k * q + i] = k == i;
            s->loadings[k * q + i] = i + k >= q - 1 ? ma[2 * q - 2 - i - k] : 0;
        }
    }
    s->log_det = 0;
}

/* Sets `column` to that of L for the block's time t, from its diagonal down. It begins as the
 * effect of that time's shock, and Givens rotations gather into it all else that affects w[t]. */
static void next_column(wold_summariser *s, int t) {
    const int q = s->model.q;
    double *column = s->column;
    column[0] = 1;
    for (int j = 0; j < q; j++) column[j + 1] = s->model.ma[j];
    for (int k = 0; k < q; k++) {
        double *source = s->sources + k * (BLOCK_ROWS + q) + t;
        source[q] = 0;
        if (source[0] == 0) continue;
        const double norm = sqrt(column[0] * column[0] + source[0] * source[0]);
        const double cosine = column[0] / norm, sine = source[0] / norm;
        column[0] = norm;
        for (int j = 1; j <= q; j++) {
            const double held = column[j];
            column[j] = cosine * held + sine * source[j];
            source[j] = cosine * source[j] - sine * held;
        }
    }
}

/* Learns about the shocks from `row`, the k-th of the last q whitened rows. */
static void observe_shocks(wold_summariser *s, int k, const group *row, double weight) {
    const int q = s->model.q, columns = s->model.p + 2;
    double *loadings = s->loadings + k * q;
    for (int i = 0; i < q; i++) loadings[i] *= weight;
    for (int j = 1; k + j < q; j++) {
        if (s->column[j] != 0) wold_add_scaled(loadings + j * q, -s->column[j], loadings, q);
    }
    for (int i = 0; i < q; i++) {
        if (loadings[i] == 0) continue;
        wold_add_scaled(s->shock_cov + i * q, -loadings[i], loadings, q);
        const group loading = group_of(loadings[i]);
        group *shocks = s->shocks + i * columns;
        for (int c = 0; c < columns; c++) shocks[c] = plus(shocks[c], times(loading, row[c]));
    }
}

/* Fills `count` rows from the time `first` on. The first q rows come, and the q after `count`
 * leave, holding what earlier rows predict of them. */
static void whiten_block(wold_summariser *s, wold_group_values x, int64_t first, int count) {
    const int p = s->model.p, q = s->model.q, columns = p + 2;
    memset(s->rows + q * columns, 0, (size_t)(count * columns) * sizeof(group));
    double product = 1;
    for (int t = 0; t < count; t++) {
        group *row = s->rows + t * columns;
        next_column(s, t);
        const double weight = 1 / s->column[0];
        for (int c = 0; c < columns; c++) {
            const group value = c <= p ? value_at(x, first + t + c) : group_of(1);
            row[c] = times(minus(value, row[c]), group_of(weight));
        }
        for (int j = 1; j <= q; j++) {
            if (s->column[j] == 0) continue;
            const group factor = group_of(s->column[j]);
            group *later = row + j * columns;
            for (int c = 0; c < columns; c++) later[c] = plus(later[c], times(factor, row[c]));
        }
        const int64_t left = x.n - p - first - t;
        if (left <= q) observe_shocks(s, q - (int)left, row, weight);
        product *= s->column[0];
        if (product > 1e100 || t == count - 1) {
            s->log_det += 2 * log(product);
            product = 1;
        }
    }
    memmove(s->sources, s->sources + count,
            (size_t)((q - 1) * (BLOCK_ROWS + q) + q) * sizeof(double));
}

/* Without an MA part there is nothing to whiten. */
static void copy_block(wold_summariser *s, wold_group_values x, int64_t first, int count) {
    const int p = s->model.p;
    for (int t = 0; t < count; t++) {
        group *row = s->rows + t * (p + 2);
        for (int c = 0; c <= p; c++) row[c] = value_at(x, first + t + c);
        row[p + 1] = group_of(1);
    }
}

GROUP_INLINE group column_product(const group *a, const group *b, int count, int stride) {
    group sum = group_of(0);
    for (int t = 0; t < count * stride; t += stride) sum = plus(sum, times(a[t], b[t]));
    return sum;
}

/* Householder's reflections, on R stacked above `count` rows. */
static void absorb_block(wold_summariser *s, int count) {
    const int columns = s->model.p + 2;
    const group tiny = group_of(1e-300); /* turns 0 / 0 into 0 for a column of zeros */
    for (int k = 0; k < columns; k++) {
        group *above = s->root + k * columns;
        const group *pivots = s->rows + k, old = above[k];
        const group squares = column_product(pivots, pivots, count, columns);
        const group norm = above[k] = group_sqrt(plus(times(old, old), squares));
        const group per_norm = over(group_of(1), plus(norm, tiny));
        const group per_sum = over(group_of(1), plus(plus(norm, old), tiny));
        for (int j = k + 1; j < columns; j++) {
            const group before = above[j];
            const group products = column_product(pivots, s->rows + j, count, columns);
            above[j] = times(plus(times(old, before), products), per_norm);
            const group share = times(plus(before, above[j]), per_sum);
            for (int t = 0; t < count * columns; t += columns) {
                s->rows[t + j] = minus(s->rows[t + j], times(share, pivots[t]));
            }
        }
    }
}

void wold_summarise_group(wold_summariser *s, wold_group_values x) {
    const int p = s->model.p, q = s->model.q, columns = p + 2;
    begin(s);
    for (int k = 0; k < p; k++) s->last_values[k] = value_at(x, x.n - 1 - k);
    wold_begin_flushing(s->workspace);
    for (int64_t first = 0; first < x.n - p; first += BLOCK_ROWS) {
        const int count = x.n - p - first < BLOCK_ROWS ? (int)(x.n - p - first) : BLOCK_ROWS;
        const double work_per_row = (double)GROUP * columns * (columns + q) + (double)q * q;
        if (wold_report_work(s->workspace, count * work_per_row)) break;
        if (q) whiten_block(s, x, first, count);
        else copy_block(s, x, first, count);
        absorb_block(s, count);
        memmove(s->rows, s->rows + count * columns, (size_t)(q * columns) * sizeof(group));
    }
    wold_end_flushing(s->workspace);
}

void wold_summary_of_member(const wold_summariser *s, int member, wold_summary summary) {
    const int p = s->model.p, q = s->model.q, columns = p + 2;
    for (int k = 0; k < columns * columns; k++) summary.root[k] = MEMBER(s->root[k], member);
    for (int k = 0; k < q * columns; k++) summary.shocks[k] = MEMBER(s->shocks[k], member);
    for (int k = 0; k < q * q; k++) summary.shock_cov[k] = s->shock_cov[k];
    for (int k = 0; k < p; k++) summary.last_values[k] = MEMBER(s->last_values[k], member);
    *summary.log_det = s->log_det;
}

wold_status wold_fixed_ma_summarise(wold_workspace *workspace, wold_fixed_ma model, const double *x,
                                    int64_t n, wold_summary summary) {
    wold_arena_reset(&workspace->arena);
    wold_summariser summariser = wold_summariser_new(workspace, model);
    if (workspace->arena.failed) return WOLD_NO_MEMORY;
    wold_summarise_group(&summariser, (wold_group_values){NULL, x, n});
    wold_summary_of_member(&summariser, 0, summary);
    return wold_unless_cut_short(workspace, WOLD_OK);
}

#include "products.h"

#include "arma/polynomial.h"

_Static_assert(1 + WOLD_MAX_SEASONS <= WOLD_MOST_FACTORS, "a table holds every factor");

void wold_products_init(wold_products *models, const wold_arima *largest, wold_arena *arena) {
    *models =
        (wold_products){.stride = WOLD_MOST_MODELS, .factor_count = wold_factor_count(largest)};
    for (int f = 0; f < models->factor_count; f++) {
        const wold_arma arma = wold_factor(largest, f);
        double *ar = wold_take_doubles(arena, arma.p * models->stride);
        double *ma = wold_take_doubles(arena, arma.q * models->stride);
        models->factors[f] =
            (wold_factor_table){wold_factor_period(largest, f), arma.p, arma.q, ar, ma};
    }
}

void wold_products_set_orders(wold_products *models, const wold_arima *model) {
    for (int f = 0; f < models->factor_count; f++) {
        const wold_arma arma =
            f < wold_factor_count(model) ? wold_factor(model, f) : (wold_arma){0};
        models->factors[f].p = arma.p;
        models->factors[f].q = arma.q;
    }
}

void wold_products_put(wold_products *models, int index, const wold_arima *model) {
    for (int f = 0; f < wold_factor_count(model); f++) {
        const wold_arma arma = wold_factor(model, f);
        wold_factor_table *table = &models->factors[f];
        for (int k = 0; k < arma.p; k++) table->ar[k * models->stride + index] = arma.ar[k];
        for (int k = 0; k < arma.q; k++) table->ma[k * models->stride + index] = arma.ma[k];
    }
}

void wold_products_get(const wold_products *models, int index, wold_arima *model) {
    for (int f = 0; f < models->factor_count; f++) {
        wold_arma *arma = f == 0 ? &model->regular : &model->seasons[f - 1].arma;
        const wold_factor_table *table = &models->factors[f];
        arma->p = table->p;
        arma->q = table->q;
        for (int k = 0; k < arma->p; k++) arma->ar[k] = table->ar[k * models->stride + index];
        for (int k = 0; k < arma->q; k++) arma->ma[k] = table->ma[k * models->stride + index];
    }
}

void wold_products_set_model(wold_products *models, const wold_arima *model) {
    wold_products_set_orders(models, model);
    for (int i = 0; i < WOLD_MAX_LANES; i++) wold_products_put(models, i, model);
    models->count = 1;
}

wold_active_factors wold_find_active_factors(const wold_products *models, int64_t n) {
    wold_active_factors active = {{models->count, models->stride}};
    wold_factor_table *sorted = active.models.factors;
    for (int f = 0; f < models->factor_count; f++) {
        const wold_factor_table *table = &models->factors[f];
        if (table->p + table->q == 0) continue;
        int at = active.models.factor_count++;
        for (; at > 0 && sorted[at - 1].period > table->period; at--) sorted[at] = sorted[at - 1];
        sorted[at] = *table;
    }
    if (active.models.factor_count == 0) sorted[active.models.factor_count++] = models->factors[0];
    for (int f = 0; f < active.models.factor_count; f++) {
        const wold_factor_table *table = &sorted[f];
        double ma[WOLD_MAX_ORDER];
        for (int k = 0; k < table->q; k++) ma[k] = table->ma[k * models->stride];
        /* A memory far beyond the series need not be told from an endless one. */
        const int64_t cycles = wold_decay_length(ma, table->q, 64 * (n / table->period + 1));
        active.memory[f] = (double)cycles * table->period;
        active.total_memory += active.memory[f];
        active.ar_degree += (double)table->p * table->period;
        active.ma_degree += (double)table->q * table->period;
    }
    return active;
}

static wold_split split_at(const wold_active_factors *active, int period, int64_t n) {
    wold_split split = {period};
    double memory = 0;
    for (int f = 0; f < active->models.factor_count; f++) {
        const wold_factor_table *table = &active->models.factors[f];
        if (wold_is_outer(&split, table->period)) {
            split.P += table->p * (table->period / period);
            split.Q += table->q * (table->period / period);
        } else {
            split.p += table->p * table->period;
            split.q += table->q * table->period;
            memory += active->memory[f];
        }
    }
    split.memory = (int64_t)fmin(memory + fmax(split.p, split.q), (double)n);
    return split;
}

/* Past these the small matrices of the cycles path take too much memory, and too long
 * to interrupt. */
enum { LARGEST_SPLIT_ORDER = 400, MOST_SPLIT_STATES = 1 << 21 };

static double cycles_cost(const wold_split *split, int64_t length, int data_columns) {
    const double n = (double)length, inner = fmax(split->p, split->q),
                 outer = fmax(split->P, split->Q);
    const double states = outer * split->period, columns = data_columns + split->q;
    if (n <= inner || fmax(inner, outer) > LARGEST_SPLIT_ORDER ||
        states * (inner + 1) > MOST_SPLIT_STATES)
        return INFINITY;
    const double per_column = outer <= 2 ? 1.5 + outer : 3 + 2 * outer;
    return n * (fmax(4, inner <= 5 ? inner : 2 * inner) + data_columns * per_column) +
           (double)split->memory * (4 + split->q * per_column + columns * columns / 2) +
           (outer > 0 ? n / split->period * (40 + 20 * columns + 5 * outer * outer) : 0) +
           states * inner * (6 + 1.5 * inner + outer) + 8 * inner * inner * inner +
           3 * outer * outer * outer + 800;
}

double wold_plan_cycles(const wold_active_factors *active, int64_t n, int data_columns,
                        wold_split *split) {
    *split = split_at(active, 0, n);
    double least = cycles_cost(split, n, data_columns);
    for (int f = active->models.factor_count - 1, common = 0; f >= 0; f--) {
        const int period = active->models.factors[f].period;
        common = wold_common_divisor(common, period);
        const int candidates[] = {period, common};
        for (int i = 0; i < (common < period ? 2 : 1) && candidates[i] > 1; i++) {
            const wold_split candidate = split_at(active, candidates[i], n);
            const double cost = cycles_cost(&candidate, n, data_columns);
            if (cost < least) {
                least = cost;
                *split = candidate;
            }
        }
    }
    return least;
}

bool wold_solve_columns(wold_workspace *workspace, const wold_active_factors *active, int index,
                        double *const *columns, int count, int64_t n, wold_scores *scores) {
    wold_split split;
    wold_plan_cycles(active, n, 1, &split);
    const int64_t vectors =
        wold_cycles_scratch_vectors(&split, n) + wold_solve_extra_vectors(&split, n);
    void *scratch =
        wold_take_briefly(workspace, vectors, (size_t)wold_kernels()->lanes * sizeof(double));
    if (!scratch) return false;
    wold_begin_flushing(workspace);
    wold_kernels()->solve_by_cycles(wold_interrupt_of(workspace), &active->models, index, &split,
                                    columns, count, n, scores, scratch);
    wold_end_flushing(workspace);
    return !workspace->stopped;
}

double wold_kalman_cost(const wold_active_factors *active, int64_t length, int columns,
                        int64_t gaps, int lost) {
    const double n = (double)length, size = fmax(active->ar_degree + lost, active->ma_degree + 1);
    /* A gap's factor lasts a little over half the memory, and merging keeps their number near
     * `size`. */
    const double lasting = fmin(size + 0.6 * active->total_memory, n / 2);
    const double factor_steps = fmin((double)gaps * lasting, 1.1 * size * n);
    const double per_column =
        columns <= 2 ? (size <= 4 ? 4 : 8 + 0.6 * size) : 10 + 1.2 * size + columns;
    return n * (per_column * columns + (size > 4 ? 8 + size : 0)) +
           fmin(factor_steps, n) * (60 + 5 * size) + factor_steps * (10 + 2.5 * size) +
           (double)gaps * 2 * size * size * ((double)gaps > size) +
           4 * active->ar_degree * active->ar_degree + 2000;
}

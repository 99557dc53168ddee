#include "precision.h"

#include <math.h>
#include <string.h>

static int64_t smaller(int64_t a, int64_t b) { return a < b ? a : b; }

/* The first position less than `reach` before position j, given that it is not before `from`. */
static int64_t first_partner(const wold_precision *z, int64_t j, int64_t from) {
    while (z->positions[j] - z->positions[from] >= z->reach) from++;
    return from;
}

/* How many lags the pairs span. */
static int64_t lags_needed(const wold_precision *z) {
    return smaller(z->reach, z->positions[z->count - 1] - z->positions[0] + 1);
}

/* A few positions are cheapest pair by pair, and many by one run through `a` for all lags. */

static double cost_by_pairs(const wold_precision *z) {
    double cost = 0;
    for (int64_t j = 0, i = 0; j < z->count; j++) {
        i = first_partner(z, j, i);
        cost += (double)(j - i + 1) * (0.7 * (double)z->reach + 100);
    }
    return cost;
}

static double cost_by_run(const wold_precision *z) {
    const double lags = (double)lags_needed(z), reach = (double)z->reach;
    const double stops = fmin((double)z->count, 2 * reach * (double)z->count / (double)z->levels);
    return lags * (reach - lags / 2 + 2 * stops);
}

double wold_precision_cost(const wold_precision *z) {
    return fmin(cost_by_pairs(z), cost_by_run(z));
}

static void add_by_pairs(wold_workspace *workspace, const wold_precision *z, wold_skyline *matrix) {
    const wold_kernel_table *kernels = wold_kernels();
    for (int64_t j = 0; j < z->count; j++) {
        const int64_t after = z->levels - z->positions[j];
        for (int64_t i = j; i >= 0 && z->positions[j] - z->positions[i] < z->reach; i--) {
            const int64_t lag = z->positions[j] - z->positions[i], terms = z->reach - lag;
            if (wold_report_work(workspace, (double)terms)) return;
            double entry = kernels->dot(z->a, z->a + lag, smaller(z->positions[i] + 1, terms));
            if (after < terms)
                entry -= kernels->dot(z->a + after, z->a + after + lag, terms - after);
            *wold_skyline_entry(matrix, j, i) += entry;
        }
    }
}

/* Takes sums[d] from C(d, *done) on to C(d, until). False if it was interrupted. */
static bool run_until(wold_workspace *workspace, const wold_precision *z, int64_t until,
                      int64_t *done, double *sums) {

    for (int64_t steps; *done < until; *done += steps) {
        const int64_t lags = smaller(lags_needed(z), z->reach - *done);
        steps = smaller(WOLD_PRECISION_STRETCH, until - *done);
        if (wold_report_work(workspace, (double)(lags * steps))) return false;
        wold_kernels()->add_running_products(sums, lags, z->a + *done, steps);
    }
    return true;
}

/* Adds sign sums[distance] to the entries of row j in the columns from `first` up to `end`. */
static void add_to_row(const int64_t *at, const double *sums, double sign, int64_t j, int64_t first,
                       int64_t end, wold_skyline *matrix) {
    double *entries = wold_skyline_entry(matrix, j, first);
    const int64_t own = at[j];
    for (int64_t i = first; i < end; i++)
        entries[(i - first) * WOLD_PANEL_ROWS] += sign * sums[own - at[i]];
}

static void add_to_column(const wold_precision *z, const double *sums, int64_t i,
                          wold_skyline *matrix) {
    const int64_t *at = z->positions, limit = at[i] + z->reach;
    for (int64_t j = i; j < z->count && at[j] < limit;) {
        const int64_t end = smaller(z->count, wold_round_up(j + 1, WOLD_PANEL_ROWS));
        for (double *entry = wold_skyline_entry(matrix, j, i); j < end && at[j] < limit; j++)
            *entry++ += sums[at[j] - at[i]];
    }
}

static void add_by_run(wold_workspace *workspace, const wold_precision *z, wold_skyline *matrix) {
    const int64_t *at = z->positions, reach = z->reach, size = lags_needed(z) + WOLD_RUNNING_BLOCK;
    double *sums = wold_take_briefly(workspace, size, sizeof *sums);
    if (!sums) return;
    memset(sums, 0, (size_t)size * sizeof *sums);

    /* The run stops for each position near an end. Those before `early` and after `late`
     * are done. */
    int64_t early = 0, late = z->count - 1, partner = late, done = 0;
    for (;;) {
        const int64_t from_start = early < z->count ? at[early] + 1 : reach;
        const int64_t from_end = late >= 0 ? z->levels - at[late] : reach;
        const int64_t next = smaller(smaller(from_start, from_end), reach);
        if (!run_until(workspace, z, next, &done, sums)) return;
        if (next == reach) break;
        if (from_start == next) {
            add_to_column(z, sums, early, matrix);
            early++;
        } else {
            while (partner > 0 && at[late] - at[partner - 1] < reach) partner--;
            add_to_row(at, sums, 1, late, partner, late + 1, matrix);
            late--;
        }
    }
    /* `sums` is now C(d, infinity), which stands in for each stop that an entry did not get. */
    for (int64_t j = 0, first = 0; j < z->count; j++) {
        first = first_partner(z, j, first);
        if (j > late) add_to_row(at, sums, -1, j, first, smaller(early, j + 1), matrix);
        else if (early <= j)
            add_to_row(at, sums, 1, j, first > early ? first : early, j + 1, matrix);
    }
}

void wold_add_precision(wold_workspace *workspace, const wold_precision *z, wold_skyline *matrix) {
    if (cost_by_pairs(z) < cost_by_run(z)) add_by_pairs(workspace, z, matrix);
    else add_by_run(workspace, z, matrix);
}

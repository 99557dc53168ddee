#include "precision.h"

#include <math.h>
#include <string.h>

static int64_t smaller(int64_t a, int64_t b) { return a < b ? a : b; }

/* How many lags the pairs span. */
static int64_t lags_needed(const wold_precision *z) {
    return smaller(z->reach, z->positions[z->count - 1] - z->positions[0] + 1);
}

/* A few positions are cheapest pair by pair, and many by one run through `a` for all lags. */

static double cost_by_pairs(const wold_precision *z) {
    double cost = 0;
    for (int64_t j = 0, i = 0; j < z->count; j++) {
        while (z->positions[j] - z->positions[i] >= z->reach) i++;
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

static void add_by_run(wold_workspace *workspace, const wold_precision *z, wold_skyline *matrix) {
    const int64_t *at = z->positions, reach = z->reach, size = lags_needed(z) + WOLD_RUNNING_BLOCK;
    double *sums = wold_take_briefly(workspace, size, sizeof *sums);
    if (!sums) return;
    memset(sums, 0, (size_t)size * sizeof *sums);

    /* The run stops for each position near an end. Those before `early` and after `late` are done.
     */
    int64_t early = 0, late = z->count - 1, done = 0;
    for (;;) {
        const int64_t from_start = early < z->count ? at[early] + 1 : reach;
        const int64_t from_end = late >= 0 ? z->levels - at[late] : reach;
        const int64_t next = smaller(smaller(from_start, from_end), reach);
        if (!run_until(workspace, z, next, &done, sums)) return;
        if (next == reach) break;
        if (from_start == next) {
            for (int64_t j = early; j < z->count && at[j] - at[early] < reach; j++)
                *wold_skyline_entry(matrix, j, early) += sums[at[j] - at[early]];
            early++;
        } else {
            for (int64_t i = late; i >= 0 && at[late] - at[i] < reach; i--)
                *wold_skyline_entry(matrix, late, i) += sums[at[late] - at[i]];
            late--;
        }
    }
    for (int64_t j = 0; j < z->count; j++) {
        double *entry = wold_skyline_entry(matrix, j, j);
        const int of_row = j <= late ? 0 : -1;
        for (int64_t i = j; i >= 0 && at[j] - at[i] < reach; i--)
            entry[(i - j) * WOLD_PANEL_ROWS] += (of_row + (i >= early)) * sums[at[j] - at[i]];
    }
}

void wold_add_precision(wold_workspace *workspace, const wold_precision *z, wold_skyline *matrix) {
    if (cost_by_pairs(z) < cost_by_run(z)) add_by_pairs(workspace, z, matrix);
    else add_by_run(workspace, z, matrix);
}

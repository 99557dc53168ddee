/* The likelihood of a product of ARMA factors, for a series without gaps, at a cost that does
 * not grow with the periods. */
#ifndef WOLD_KERNELS_SEASONAL_H
#define WOLD_KERNELS_SEASONAL_H

#include "kernels/plain/plain.h"

enum { WOLD_MOST_FACTORS = 8 };

/* One factor (1 - ar[0] B^period - ...) / (1 + ma[0] B^period + ...) of several models. Row k of a
 * table holds one coefficient of every model. */
typedef struct {
    int period, p, q;
    double *ar, *ma;
} wold_factor_table;

/* `count` models. Rows are `stride` apart, and entries past `count` repeat a valid model. */
typedef struct {
    int count, stride, factor_count;
    wold_factor_table factors[WOLD_MOST_FACTORS];
} wold_products;

/* How far summary.c follows the factors' impulse responses, in steps. Entry f of an array is for
 * the factors up to f together. */
typedef struct {
    int64_t lags[WOLD_MOST_FACTORS];   /* through the lag products; the last is below n */
    int64_t values[WOLD_MOST_FACTORS]; /* back from each end of the series; at most n */
    int64_t run_out;                   /* on past each end */
} wold_reach;

/* How cycles.h splits a model. The factors whose period is a multiple of `period` make its outer
 * part, an ARMA(P, Q) in B^period. The others make its inner part, an ARMA(p, q). */
typedef struct {
    int period; /* 0 if there is no outer part */
    int p, q, P, Q;
    int64_t memory; /* of the inner MA part: at least max(p, q), and at most n */
} wold_split;

static inline int wold_common_divisor(int a, int b) {
    return b == 0 ? a : wold_common_divisor(b, a % b);
}

static inline bool wold_is_outer(const wold_split *split, int period) {
    return split->period > 0 && period % split->period == 0;
}

enum { WOLD_FILTER_STEPS = 128 }; /* that pass through all factors together, in the first cache */

static inline int64_t wold_summary_scratch_vectors(const wold_products *models,
                                                   const wold_reach *reach) {
    const int top = models->factor_count - 1;
    int64_t vectors = WOLD_FILTER_STEPS + 2 * (top > 0 ? reach->lags[top - 1] : 0) + 1, largest = 0;
    for (int f = 0; f <= top; f++) {
        const wold_factor_table *factor = &models->factors[f];
        const int64_t order = factor->p > factor->q ? factor->p : factor->q;
        vectors += order * (factor->period + 6);
        largest = order > largest ? order : largest;
    }
    return vectors + 4 * (largest + 4) * (largest + 4);
}

/* The inner filter's output is made again for each window, so that memory does not grow with n. */
static inline int64_t wold_cycles_window(const wold_split *split, int64_t n) {
    const int64_t window = 2048 + 16 * split->memory;
    return 2 * window < n ? window : n;
}

/* For scoring; solving needs wold_solve_extra_vectors more. */
static inline int64_t wold_cycles_scratch_vectors(const wold_split *split, int64_t n) {
    const int64_t inner = split->p > split->q ? split->p : split->q;
    const int64_t outer = split->P > split->Q ? split->P : split->Q;
    return wold_cycles_window(split, n) + 2 * split->memory +
           (2 * inner + 3) * (outer * split->period + WOLD_FILTER_STEPS) +
           12 * (inner + outer + 3) * (inner + outer + 3);
}

static inline int64_t wold_solve_extra_vectors(const wold_split *split, int64_t n) {
    const int64_t outer = split->P > split->Q ? split->P : split->Q;
    return n + (outer + 1) * (outer > 0 ? n / split->period + 1 : 1);
}

#define WOLD_SEASONAL_KERNELS(X)                                                                   \
    X(factors_from_angles, void, (const double *angles, wold_products *models, void *scratch))     \
    X(score_product_by_summary, double,                                                            \
      (const wold_sample *sample, const wold_products *models, const wold_reach *reach,            \
       wold_scores *scores, void *scratch))                                                        \
    X(score_by_cycles, void,                                                                       \
      (const wold_sample *sample, const wold_products *models, const wold_split *split,            \
       wold_scores *scores, void *scratch))                                                        \
    X(solve_by_cycles, void,                                                                       \
      (wold_interrupt interrupt, const wold_products *models, int index, const wold_split *split,  \
       double *const *columns, int count, int64_t n, wold_scores *scores, void *scratch))
WOLD_SEASONAL_KERNELS(WOLD_KERNEL_PROTOTYPE)

#endif

/* The sums of steady.h from a one-pass summary of the series, at a cost independent of n.
 *
 * Run the filter from value 0 and on past the end, fed zeros. Its output a has
 *     sum of a[t]^2 = sum over |k| < memory of g[k] lags[|k|],
 * where g is the autocorrelation sequence of its impulse response. What remains is to take off the
 * first p outputs and the run-out: what the filter still puts out after the end. Each sum over
 * `memory` terms has weights that obey the recursion of theta, so Clenshaw's rule needs q
 * multiply-adds a term and never forms them.
 *
 * sample->x: n values, padded.   models, scores: models->count of each.
 * scratch: wold_arma_scratch_size bytes.
 *
 * Needs MA roots outside the unit circle, h negligible after `memory` steps,
 * 2 (p + q) < memory <= n - 2 (p + q), and lags[0 .. memory). */
#ifndef WOLD_KERNELS_PLAIN_SUMMARY_H
#define WOLD_KERNELS_PLAIN_SUMMARY_H

#include "steady.h"
#include "weights.h"

INLINE void summary_sums(int p, int q, const wold_sample *sample, int64_t memory, presample *o,
                         steady_sums *sums, lanes *scratch) {
    const int m = p + q, r = p > q ? p : q;
    const double *x = sample->x, *end = x + sample->n;
    const lanes *ar = o->ar;
    if (interrupted(sample->interrupt, memory + 100 + p * m / 4, 3 * q)) memory = 0;

    WORKING_VECTORS(work, 4 * q, 4 * LARGEST_FIXED_Q, scratch);
    lanes *ma = work, *over_lags = work + q, *over_head = work + 2 * q, *over_tail = work + 3 * q;
    for (int i = 0; i < q; i++) {
        ma[i] = o->ma[i];
        over_lags[i] = over_head[i] = over_tail[i] = splat(0);
    }
    UNROLL_2 for (int64_t k = q > 0 ? memory - 1 : 0; k > m; k--) {
        recur(q, ma, over_lags, splat(sample->lags[k]));
        recur(q, ma, over_head, splat(x[k - 1]));
        recur(q, ma, over_tail, splat(end[-k]));
    }

    filter_weights weights = weigh_filter(p, q, ar, ma, &scratch);
    const lanes *gamma = weights.gamma, *half = weights.half;
    lanes *a = carve(&scratch, m) + q;
    lanes *u = carve(&scratch, m) + m;
    lanes *run_out = carve(&scratch, r);
    lanes squares = weighted_lags(p, q, ma, &weights, sample->lags, over_lags);

    /* The first p outputs; `total` becomes theta(1) times the sum of outputs p to n - 1. */
    lanes total = o->ar_at_one * sample->sum, ma_at_one = splat(1);
    for (int j = 0; j < q; j++) {
        a[-1 - j] = splat(0);
        ma_at_one += ma[j];
    }
    for (int t = 0; t < p; t++) {
        lanes w = ar_filter(t, ar, x + t);
        a[t] = w + carry_from(q, ma, a + t, 0);
        squares -= a[t] * a[t];
        total -= w;
    }

    /* A constant w of phi(1) settles at `level`, so start it there. */
    lanes gain = 1 / ma_at_one, level = o->ar_at_one * gain, later_ma = ma_at_one - 1;
    for (int i = 0; i < q; i++) {
        lanes carry = carry_from(q, ma, a + p, i);
        total += carry;
        o->carry[i * COLUMNS + DATA] -= carry;
        o->carry[i * COLUMNS + CONSTANT] += level * later_ma;
        later_ma -= ma[i];
        for (int j = 0; j < q; j++) sums->with_h[i * COLUMNS + j] = gamma[distance(i - j)];
        sums->with_h[i * COLUMNS + CONSTANT] = level * gain;
        sums->with_h[i * COLUMNS + DATA] = clenshaw(q, ma, half + q - i, x + m, m, over_head);
    }

    /* The run-out is 1 / theta(B) applied to r inputs that the last values leave behind. */
    for (int t = -m; t < 0; t++) u[t] = recur(q, ma, over_tail, splat(end[t]));
    for (int t = -q; t < 0; t++) {
        a[t] = u[t];
        for (int j = 0; j < p; j++) a[t] -= ar[j] * u[t - 1 - j];
    }
    for (int i = 0; i < r; i++) {
        run_out[i] = carry_from(q, ma, a, i);
        for (int j = i; j < p; j++) run_out[i] -= ar[j] * end[i - 1 - j];
        lanes earlier = {0};
        for (int j = 0; j < i; j++) earlier += gamma[i - j] * run_out[j];
        squares -= run_out[i] * (gamma[0] * run_out[i] + 2 * earlier);
        total -= run_out[i];
    }

    sums->constant_squares = (double)(sample->n - p) * level * level;
    sums->cross = level * gain * total;
    sums->data_squares = squares;
    sums->largest_term = weights.size * sample->lags[0];
}

#endif

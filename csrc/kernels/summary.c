/* The sums of steady.h from a one-pass summary of the series, at a cost independent of n.
 *
 * Run the filter from value 0 and on past the end, fed zeros. Its output a has
 *     sum of a[t]^2 = sum over |k| < memory of g[k] lags[|k|],
 * where g is the autocorrelation sequence of its impulse response. What remains is to take off the
 * first p outputs and the ring after the end. Each sum over `memory` terms has weights that obey
 * the recursion of theta, so Clenshaw's rule needs q multiply-adds a term and never forms them.
 *
 * Needs MA roots outside the unit circle, h negligible after `memory` steps,
 * 2 (p + q) < memory <= n - 2 (p + q), and lags[0 .. memory). */
#include "steady.h"

/* gamma[k] = sum of h[t] h[t + k] for k < count, where count > q: Levinson-Durbin on theta, down to
 * its partial autocorrelations and up again. */
INLINE void impulse_autocovariances(int q, const lanes *ma, int count, lanes *gamma,
                                    lanes *scratch) {
    lanes *a = carve(&scratch, q), variance = splat(1);
    for (int j = 0; j < q; j++) a[j] = -ma[j];
    for (int k = q - 1; k >= 0; k--) {
        lanes partial = a[k], growth = 1 / ((1 - partial) * (1 + partial));
        step_up(a, k, -partial);
        for (int j = 0; j < k; j++) a[j] *= growth;
        a[k] = partial;
        variance *= growth;
    }
    gamma[0] = variance;
    for (int k = 1; k < count; k++) {
        if (k <= q) step_up(a, k - 1, a[k - 1]);
        gamma[k] = splat(0);
        for (int j = 0; j < (k < q ? k : q); j++) gamma[k] += a[j] * gamma[k - 1 - j];
    }
}

/* The sum of weight[d] x[d] from d = -before on. Weights from 0 on follow from the earlier ones by
 * the recursion of theta, and `backward` is that recursion run from the far end of x down to 0. */
INLINE lanes clenshaw(int q, const lanes *ma, const lanes *weight, const double *x, int before,
                      const lanes *backward) {
    lanes sum = {0};
    for (int d = 1; d <= before; d++) sum += weight[-d] * x[-d];
    for (int i = 0; i < q; i++) sum += carry_from(q, ma, weight, i) * backward[i];
    return sum;
}

INLINE int distance(int lag) { return lag < 0 ? -lag : lag; }

INLINE void summary_sums(int p, int q, const wold_sample *sample, int64_t memory, opening *o,
                         steady_sums *sums, lanes *scratch) {
    const int m = p + q, r = p > q ? p : q;
    const double *x = sample->x, *end = x + sample->n;
    const lanes *ar = o->ar;
    if (give_up(sample, memory + 100 + p * m / 4, 3 * q)) memory = 0;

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

    /* half[d] = sum of phi[j] gamma[d + j] for |d| <= m, and g applies phi to that in turn. */
    lanes *gamma = carve(&scratch, m + p + 1), *half = carve(&scratch, 2 * m + 1) + m;
    lanes *g = carve(&scratch, m + 1), *a = carve(&scratch, m) + q, *u = carve(&scratch, m) + m;
    lanes *ring = carve(&scratch, r);
    impulse_autocovariances(q, ma, m + p + 1, gamma, scratch);
    for (int d = -m; d <= m; d++) {
        half[d] = gamma[distance(d)];
        for (int j = 0; j < p; j++) half[d] -= ar[j] * gamma[distance(d + j + 1)];
    }
    for (int k = 0; k <= m; k++) {
        g[k] = half[k];
        for (int j = 0; j < p; j++) g[k] -= ar[j] * half[k - j - 1];
    }
    lanes squares =
        g[0] * sample->lags[0] + 2 * clenshaw(q, ma, g + m + 1, sample->lags + m + 1, m, over_lags);

    /* The first p outputs; `total` becomes theta(1) times the sum of the outputs from p to n - 1.
     */
    lanes total = o->ar_at_one * sample->sum, ma_at_one = splat(1), ar_squares = splat(1);
    for (int j = 0; j < q; j++) a[-1 - j] = splat(0), ma_at_one += ma[j];
    for (int t = 0; t < p; t++) {
        lanes w = ar_filter(t, ar, x + t);
        a[t] = w + carry_from(q, ma, a + t, 0);
        squares -= a[t] * a[t];
        total -= w;
        ar_squares += ar[t] * ar[t];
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

    /* The ring is 1 / theta(B) applied to r inputs that the last values leave behind. */
    for (int t = -m; t < 0; t++) u[t] = recur(q, ma, over_tail, splat(end[t]));
    for (int t = -q; t < 0; t++) {
        a[t] = u[t];
        for (int j = 0; j < p; j++) a[t] -= ar[j] * u[t - 1 - j];
    }
    for (int i = 0; i < r; i++) {
        ring[i] = carry_from(q, ma, a, i);
        for (int j = i; j < p; j++) ring[i] -= ar[j] * end[i - 1 - j];
        lanes earlier = {0};
        for (int j = 0; j < i; j++) earlier += gamma[i - j] * ring[j];
        squares -= ring[i] * (gamma[0] * ring[i] + 2 * earlier);
        total -= ring[i];
    }

    sums->constant_squares = (double)(sample->n - p) * level * level;
    sums->cross = level * gain * total;
    sums->data_squares = squares;
    sums->largest_term = gamma[0] * ar_squares * sample->lags[0];
}

STEADY_KERNEL(score_by_summary, summary_sums)

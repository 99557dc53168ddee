/* Whittle's objective, with I the periodogram:
 *     S = sum over the nonzero Fourier frequencies of I |phi / theta|^2,   D = 0.
 *
 * With `memory` above 0 it comes from sample->circular_lags[0 .. memory), under the conditions of
 * summary.h. Otherwise it is summed over sample->periodogram[0 .. n / 2].
 *
 * models, scores: models->count of each.   scratch: wold_arma_scratch_size bytes. */
#include "kernels/complex_lanes.h"
#include "weights.h"

/* |1 + sign (c[0] z + c[1] z^2 + ...)|^2 */
INLINE lanes squared_modulus_at(const lanes *c, int n, double sign, pair z) {
    pair sum = {0};
    for (int j = n - 1; j >= 0; j--) sum = times((pair){sum.re + c[j], sum.im}, z);
    return squared_modulus(plus_scaled((pair){splat(1)}, sign, sum));
}

static lanes sum_over_frequencies(int p, int q, const lanes *ar, const lanes *ma,
                                  const wold_sample *sample) {
    lanes sum = {0};
    for (int64_t j = 1; 2 * j <= sample->n; j++) {
        if (j % STEPS_BETWEEN_REPORTS == 1 &&
            interrupted(sample->interrupt, at_most(STEPS_BETWEEN_REPORTS, sample->n), 4 * (p + q)))
            break;
        pair z = splat_pair(sample->roots + 2 * j);
        double weight = sample->periodogram[j] * (2 * j < sample->n ? 2 : 1);
        sum +=
            weight * squared_modulus_at(ar, p, -1, z) / (squared_modulus_at(ma, q, 1, z) + 1e-100);
    }
    return sum;
}

void KERNEL(score_by_whittle)(const wold_sample *sample, const wold_models *models, int64_t memory,
                              wold_scores *scores, void *space) {
    const int p = models->p, q = models->q, stride = models->stride;

    for (int first = 0; first < models->count; first += LANES) {
        lanes *scratch = space;
        lanes *ar = carve(&scratch, p);
        lanes *ma = carve(&scratch, q);
        lanes *backward = carve(&scratch, q);
        for (int k = 0; k < p; k++) step_up(ar, k, load(models->ar_pacf + k * stride + first));
        for (int k = 0; k < q; k++) {
            ma[k] = load(models->ma + k * stride + first);
            backward[k] = splat(0);
        }

        lanes squares = {0};
        lanes largest_term = {0};
        if (memory == 0) {
            squares = sum_over_frequencies(p, q, ar, ma, sample);
        } else if (!interrupted(sample->interrupt, memory + p * (p + q), q)) {
            const double *lags = sample->circular_lags;
            for (int64_t k = memory - 1; k > p + q; k--) recur(q, ma, backward, splat(lags[k]));
            filter_weights weights = weigh_filter(p, q, ar, ma, &scratch);
            squares = weighted_lags(p, q, ma, &weights, lags, backward);
            largest_term = weights.size * sample->lags[0];
        }
        write_scores(sample->n, squares, splat(0), largest_term, scores, first);
        store(scores->mean + first, splat(0));
        store(scores->mean_precision + first, splat(0));
    }
}

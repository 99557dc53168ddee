/* A model's residuals by band: their periodogram, or their sums over blocks of time. */
#include <math.h>

#include "kernels/complex_lanes.h"
#include "series.h"

/* |1 + sign (c[0] z + c[1] z^2 + ...)|^2 at z and at -z. */
INLINE void squared_moduli(const double *c, int n, double sign, pair z, lanes out[2]) {
    pair power = z, even = {splat(1)}, odd = {0};
    for (int j = 0; j < n; j++) {
        if (j > 0) power = times(power, z);
        if (j % 2) even = plus_scaled(even, sign * c[j], power);
        else odd = plus_scaled(odd, sign * c[j], power);
    }
    out[0] = squared_modulus(plus(even, odd));
    out[1] = squared_modulus(minus(even, odd));
}

/* out[k] = power[k] |phi / theta|^2 at the angle pi k / pairs, for k <= pairs.
 *
 * pairs and roots are as for unfold_real. */
void KERNEL(whiten)(const double *power, int64_t pairs, const wold_roots *roots,
                    const wold_arma *model, double *out) {
    for (int64_t k = 0; 2 * k <= pairs; k += LANES) {
        pair z = roots_from(roots, k);
        lanes ar[2], ma[2];
        squared_moduli(model->ar, model->p, -1, z, ar);
        squared_moduli(model->ma, model->q, 1, z, ma);
        ma[0] += 1e-30;
        ma[1] += 1e-30; /* a root may lie on a frequency */
        lanes inverse = 1 / (ma[0] * ma[1]);
        int64_t mirror = pairs - k - (LANES - 1);
        store(out + k, load(power + k) * (ar[0] * ma[1] * inverse));
        store(out + mirror, load(power + mirror) * reversed(ar[1] * ma[0] * inverse));
    }
}

/* out[w][k] = sum over j < taps of weights[w taps + j] x[k step + j], for w < 2 and k < count.
 * `taps` is a multiple of WOLD_LAG_BLOCK. */
void KERNEL(decimate)(const double *x, int64_t step, int64_t count, const double *weights,
                      int64_t taps, double *const out[2]) {
    for (int64_t k = 0; k < count; k++, x += step) {
        lanes sums[2][2] = {0};
        for (int64_t j = 0; j < taps; j += 2 * LANES) {
            UNROLL for (int half = 0; half < 2; half++) {
                const int64_t at = j + half * LANES;
                sums[0][half] += load(weights + at) * load(x + at);
                sums[1][half] += load(weights + taps + at) * load(x + at);
            }
        }
        out[0][k] = lane_sum(sums[0][0] + sums[0][1]);
        out[1][k] = lane_sum(sums[1][0] + sums[1][1]);
    }
}

/* sums[k] = x[2 k] + x[2 k + 1] for k < count, and range is their least and greatest. */
void KERNEL(add_neighbours)(const double *x, int64_t count, double *sums, double range[2]) {
    lanes negated_least = splat(-INFINITY);
    lanes greatest = splat(-INFINITY);
    for (int64_t k = 0; k < count;) {
        lanes sum;
        if (k + LANES <= count) {
            lanes a = load(x + 2 * k);
            lanes b = load(x + 2 * k + LANES);
            sum = evens(a, b) + odds(a, b);
            store(sums + k, sum);
            k += LANES;
        } else {
            sums[k] = x[2 * k] + x[2 * k + 1];
            sum = splat(sums[k]);
            k++;
        }
        negated_least = larger(-sum, negated_least);
        greatest = larger(sum, greatest);
    }
    range[0] = -largest_lane(negated_least);
    range[1] = largest_lane(greatest);
}
